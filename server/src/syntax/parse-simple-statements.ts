import type { Cursor } from './cursor';
import type { BinaryOperator, Expression, ImportedName, Name, Statement } from './nodes';
import { trimmed } from './parse-atoms';
import {
  atExpression,
  checkTarget,
  isSingleTarget,
  parseStarOrTest,
  parseTarget,
  parseTest,
  parseTuple,
  parseValue,
} from './parse-expressions';
import { parseTypeParameters } from './parse-parameters';
import { Token } from './tokens';

/** The statements of one logical line. */
export function parseSimpleStatements(cursor: Cursor, into: Statement[]): void {
  do {
    const before = cursor.index;
    const statement = parseSimpleStatement(cursor);
    if (cursor.index > before) into.push(statement);
    if (cursor.take(Token.Semicolon) || cursor.at(Token.Newline) || cursor.at(Token.End)) continue;
    cursor.fail('Expected the end of the statement.');
    // What follows is still read, as it may hold the key that is being typed.
    if (cursor.index === before || !atExpression(cursor)) cursor.skipItem();
  } while (!cursor.take(Token.Newline) && !cursor.at(Token.End));
}

function parseSimpleStatement(cursor: Cursor): Statement {
  const { start, end } = cursor;
  if (cursor.at(Token.Name)) {
    const next = cursor.peek();
    if (next === Token.Name && cursor.atWord('type')) return parseTypeAlias(cursor);
    if ((next !== Token.Import && next !== Token.From) || !cursor.atWord('lazy')) return parseAssignment(cursor);
    cursor.advance();
  }
  switch (cursor.kind) {
    case Token.Pass:
    case Token.Break:
    case Token.Continue: {
      const kind = cursor.at(Token.Pass) ? 'Pass' : cursor.at(Token.Break) ? 'Break' : 'Continue';
      cursor.advance();
      return { kind, start, end, parent: undefined, scope: undefined };
    }
    case Token.Return: {
      cursor.advance();
      const value = atExpression(cursor) ? parseTuple(cursor, parseStarOrTest) : undefined;
      return { kind: 'Return', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value };
    }
    case Token.Raise: {
      cursor.advance();
      const exception = atExpression(cursor) ? parseTest(cursor) : undefined;
      const cause = exception && cursor.take(Token.From) ? parseTest(cursor) : undefined;
      return { kind: 'Raise', start, end: cursor.previousEnd, parent: undefined, scope: undefined, exception, cause };
    }
    case Token.Assert: {
      cursor.advance();
      const test = parseTest(cursor);
      const message = cursor.take(Token.Comma) ? parseTest(cursor) : undefined;
      return { kind: 'Assert', start, end: cursor.previousEnd, parent: undefined, scope: undefined, test, message };
    }
    case Token.Del: {
      cursor.advance();
      const targets: Expression[] = [];
      do targets.push(checkTarget(cursor, parseTarget(cursor), false));
      while (cursor.take(Token.Comma) && atExpression(cursor));
      return { kind: 'Delete', start, end: cursor.previousEnd, parent: undefined, scope: undefined, targets };
    }
    case Token.Global:
    case Token.Nonlocal: {
      const keyword = cursor.at(Token.Global) ? 'global' : 'nonlocal';
      cursor.advance();
      const names: Name[] = [];
      do names.push(cursor.takeName());
      while (cursor.take(Token.Comma));
      return {
        kind: 'ScopeDirective',
        start,
        end: cursor.previousEnd,
        parent: undefined,
        scope: undefined,
        keyword,
        names,
      };
    }
    case Token.Import: {
      cursor.advance();
      const names: ImportedName[] = [];
      do names.push(parseImportedName(cursor, takeDottedName));
      while (cursor.take(Token.Comma));
      return { kind: 'Import', start, end: cursor.previousEnd, parent: undefined, scope: undefined, names };
    }
    case Token.From:
      return parseImportFrom(cursor, start);
    default:
      return parseAssignment(cursor);
  }
}

function parseAssignment(cursor: Cursor): Statement {
  const { start } = cursor;
  let value = parseValue(cursor);
  if (cursor.take(Token.Assign)) {
    const targets = [checkTarget(cursor, value)];
    value = parseValue(cursor);
    while (cursor.take(Token.Assign)) {
      targets.push(checkTarget(cursor, value));
      value = parseValue(cursor);
    }
    return { kind: 'Assign', start, end: cursor.previousEnd, parent: undefined, scope: undefined, targets, value };
  }
  if (!cursor.at(Token.Colon) && !cursor.at(Token.AugmentedAssign)) {
    return { kind: 'ExpressionStatement', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value };
  }
  const target = value;
  if (!isSingleTarget(target)) cursor.fail('This expression cannot be a target.', target.start, target.end);
  if (cursor.take(Token.Colon)) {
    const annotation = parseTest(cursor);
    const assigned = cursor.take(Token.Assign) ? parseValue(cursor) : undefined;
    const end = cursor.previousEnd;
    return {
      kind: 'AnnotatedAssign',
      start,
      end,
      parent: undefined,
      scope: undefined,
      target,
      annotation,
      value: assigned,
    };
  }
  const operator = cursor.text.slice(cursor.start, cursor.end - 1) as BinaryOperator;
  cursor.advance();
  value = parseValue(cursor);
  return {
    kind: 'AugmentedAssign',
    start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    target,
    operator,
    value,
  };
}

function parseTypeAlias(cursor: Cursor): Statement {
  const { start } = cursor;
  cursor.advance();
  const name = cursor.takeName();
  const typeParameters = parseTypeParameters(cursor);
  cursor.expect(Token.Assign, '=');
  const value = parseTest(cursor);
  return {
    kind: 'TypeAlias',
    start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    name,
    typeParameters,
    value,
  };
}

function takeDottedName(cursor: Cursor): string {
  let name = cursor.takeIdentifier();
  while (cursor.take(Token.Dot)) name += `.${cursor.takeIdentifier()}`;
  return name;
}

function takeMemberName(cursor: Cursor): string {
  return cursor.take(Token.Star) ? '*' : cursor.takeIdentifier();
}

function parseImportedName(cursor: Cursor, takeName: (cursor: Cursor) => string): ImportedName {
  const { start } = cursor;
  const name = takeName(cursor);
  const alias = cursor.take(Token.As) ? cursor.takeIdentifier() : undefined;
  const end = Math.max(start, cursor.previousEnd);
  return { kind: 'ImportedName', start, end, parent: undefined, scope: undefined, name, alias };
}

function parseImportFrom(cursor: Cursor, start: number): Statement {
  cursor.advance();
  let level = 0;
  while (cursor.at(Token.Dot) || cursor.at(Token.Ellipsis)) {
    level += cursor.end - cursor.start;
    cursor.advance();
  }
  const module = level > 0 && cursor.at(Token.Import) ? '' : takeDottedName(cursor);
  const names: ImportedName[] = [];
  if (cursor.expect(Token.Import, 'import')) {
    const isBracketed = cursor.take(Token.OpenParen);
    do names.push(parseImportedName(cursor, takeMemberName));
    while (isBracketed ? cursor.takeSeparator(Token.CloseParen) : cursor.take(Token.Comma));
    const star = names.find(({ name }) => name === '*');
    if (star && (isBracketed || names.length > 1 || star.alias !== undefined)) {
      cursor.failAt(star, '"*" must be all that follows "import".');
    }
    if (isBracketed) cursor.close(Token.CloseParen);
  }
  return {
    kind: 'ImportFrom',
    start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    level,
    module,
    names: trimmed(names),
  };
}
