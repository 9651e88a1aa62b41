import { type Cursor, isCloser, isOpener } from './cursor';
import type { Branch, Case, Expression, Handler, SkippedBody, Statement, WithItem } from './nodes';
import { NONE, parseArguments, trimmed } from './parse-atoms';
import {
  atExpression,
  checkTarget,
  parseNamed,
  parseStarOrNamed,
  parseStarOrTest,
  parseTarget,
  parseTest,
  parseTuple,
} from './parse-expressions';
import { parseParameters, parseTypeParameters } from './parse-parameters';
import { parseCasePattern } from './parse-patterns';
import { parseSimpleStatements } from './parse-simple-statements';
import { Token } from './tokens';

/** Statements up to the end of the current block. */
export function parseStatements(cursor: Cursor, into: Statement[] = []): Statement[] {
  while (!cursor.at(Token.End) && !cursor.take(Token.Dedent)) parseStatement(cursor, into);
  return into;
}

function parseStatement(cursor: Cursor, into: Statement[]): void {
  const { start } = cursor;
  const keyword = cursor.at(Token.Async) ? cursor.peek() : cursor.kind;
  switch (keyword) {
    case Token.If:
      into.push(parseIf(cursor));
      return;
    case Token.While: {
      cursor.advance();
      const test = parseNamed(cursor);
      const body = parseBlock(cursor);
      const orElse = parseClause(cursor, Token.Else);
      into.push({
        kind: 'While',
        start,
        end: endOfBlock(cursor),
        parent: undefined,
        scope: undefined,
        test,
        body,
        orElse,
      });
      return;
    }
    case Token.For:
      into.push(parseFor(cursor));
      return;
    case Token.With:
      into.push(parseWith(cursor));
      return;
    case Token.Try:
      into.push(parseTry(cursor));
      return;
    case Token.At:
    case Token.Def:
    case Token.Class:
      parseDefinition(cursor, into);
      return;
    case Token.Indent:
      if (!cursor.hasFailedBefore(cursor.index - 1))
        cursor.fail('Unexpected indentation.', start, cursor.tokens.endAt(cursor.index + 1));
      cursor.advance();
      parseStatements(cursor, into);
      return;
    case Token.SkippedBody:
      cursor.advance();
      return;
    default:
      if (cursor.atWord('match') && startsMatch(cursor)) into.push(parseMatch(cursor));
      else parseSimpleStatements(cursor, into);
  }
}

/** The end of the last token of code, which layout tokens may follow. */
function endOfBlock({ tokens, index }: Cursor): number {
  let last = index - 1;
  while (last > 0 && tokens.kindAt(last) <= Token.Dedent) last--;
  return tokens.endAt(last);
}

function takeHeaderEnd(cursor: Cursor): void {
  if (cursor.expect(Token.Colon, ':')) return;
  while (!cursor.take(Token.Colon) && !cursor.at(Token.Newline) && !cursor.at(Token.End)) cursor.skipItem();
}

function takeIndent(cursor: Cursor): boolean {
  if (cursor.peek() !== Token.Indent) cursor.fail('Expected an indented block.');
  cursor.advance();
  return cursor.take(Token.Indent);
}

function parseSuite(cursor: Cursor): readonly Statement[] {
  const body: Statement[] = [];
  if (!cursor.at(Token.Newline)) parseSimpleStatements(cursor, body);
  else if (takeIndent(cursor)) parseStatements(cursor, body);
  return trimmed(body);
}

function parseBlock(cursor: Cursor): readonly Statement[] {
  takeHeaderEnd(cursor);
  return parseSuite(cursor);
}

function parseClause(cursor: Cursor, keyword: Token): readonly Statement[] {
  return cursor.take(keyword) ? parseBlock(cursor) : NONE;
}

function parseIf(cursor: Cursor): Statement {
  const first = cursor.start;
  const branches: Branch[] = [];
  do {
    const { start } = cursor;
    cursor.advance();
    const test = parseNamed(cursor);
    const body = parseBlock(cursor);
    branches.push({ kind: 'Branch', start, end: endOfBlock(cursor), parent: undefined, scope: undefined, test, body });
  } while (cursor.at(Token.Elif));
  const orElse = parseClause(cursor, Token.Else);
  return {
    kind: 'If',
    start: first,
    end: endOfBlock(cursor),
    parent: undefined,
    scope: undefined,
    branches: trimmed(branches),
    orElse,
  };
}

function parseFor(cursor: Cursor): Statement {
  const { start } = cursor;
  const isAsync = cursor.take(Token.Async);
  cursor.advance();
  const target = checkTarget(cursor, parseTuple(cursor, parseTarget));
  cursor.expect(Token.In, 'in');
  const iterable = parseTuple(cursor, parseStarOrTest);
  const body = parseBlock(cursor);
  const orElse = parseClause(cursor, Token.Else);
  return {
    kind: 'For',
    start,
    end: endOfBlock(cursor),
    parent: undefined,
    scope: undefined,
    isAsync,
    target,
    iterable,
    body,
    orElse,
  };
}

function parseWith(cursor: Cursor): Statement {
  const { start } = cursor;
  const isAsync = cursor.take(Token.Async);
  cursor.advance();
  const isBracketed = bracketsHoldItems(cursor) && cursor.take(Token.OpenParen);
  const items: WithItem[] = [];
  do {
    const itemStart = cursor.start;
    const manager = parseTest(cursor);
    const target = cursor.take(Token.As) ? checkTarget(cursor, parseTarget(cursor)) : undefined;
    items.push({
      kind: 'WithItem',
      start: Math.min(itemStart, manager.start),
      end: cursor.previousEnd,
      parent: undefined,
      scope: undefined,
      manager,
      target,
    });
  } while (isBracketed ? cursor.takeSeparator(Token.CloseParen) : cursor.take(Token.Comma));
  if (isBracketed) cursor.close(Token.CloseParen);
  const body = parseBlock(cursor);
  return { kind: 'With', start, end: endOfBlock(cursor), parent: undefined, scope: undefined, isAsync, items, body };
}

const NOT_IN_WITH_ITEM = new Set([Token.For, Token.Walrus, Token.Yield]);

/** Whether the parenthesis here encloses the items of a `with`, and not just the start of the first. */
function bracketsHoldItems(cursor: Cursor): boolean {
  if (!cursor.at(Token.OpenParen) || cursor.peek() === Token.CloseParen) return false;
  let distance = 1;
  for (let depth = 1; depth > 0; distance++) {
    const kind = cursor.peek(distance);
    if (isOpener(kind)) depth++;
    else if (isCloser(kind)) depth--;
    else if (kind === Token.End || (depth === 1 && NOT_IN_WITH_ITEM.has(kind))) return false;
    else if (depth === 1 && kind === Token.Star && (distance === 1 || cursor.peek(distance - 1) === Token.Comma))
      return false;
  }
  return cursor.peek(distance) === Token.Colon;
}

function parseTry(cursor: Cursor): Statement {
  const { start, end } = cursor;
  cursor.advance();
  const body = parseBlock(cursor);
  const handlers: Handler[] = [];
  while (cursor.at(Token.Except)) handlers.push(parseHandler(cursor, handlers[0]));
  if (body.length > 0 && handlers.length === 0 && !cursor.at(Token.Finally)) {
    cursor.problems.push({ start, end, message: 'This "try" needs an "except" or a "finally".' });
  }
  const orElse = parseClause(cursor, Token.Else);
  const finalBody = parseClause(cursor, Token.Finally);
  return {
    kind: 'Try',
    start,
    end: endOfBlock(cursor),
    parent: undefined,
    scope: undefined,
    body,
    handlers,
    orElse,
    finalBody,
  };
}

function parseHandler(cursor: Cursor, first: Handler | undefined): Handler {
  const { start } = cursor;
  cursor.advance();
  const isStar = cursor.take(Token.Star);
  if (first && first.isStar !== isStar) {
    cursor.fail('One "try" cannot have both "except" and "except*".', start, cursor.previousEnd);
  }
  const hasTypes = isStar || atExpression(cursor) || cursor.at(Token.As);
  const exception = hasTypes ? parseExceptionTypes(cursor) : undefined;
  const name = cursor.take(Token.As) ? cursor.takeName() : undefined;
  const body = parseBlock(cursor);
  return {
    kind: 'Handler',
    start,
    end: endOfBlock(cursor),
    parent: undefined,
    scope: undefined,
    isStar,
    exception,
    name,
    body,
  };
}

function parseExceptionTypes(cursor: Cursor): Expression {
  let count = 0;
  const types = parseTuple(cursor, () => {
    count++;
    return parseTest(cursor);
  });
  if (count > 1 && cursor.at(Token.As)) cursor.failAt(types, 'Before "as", several types need parentheses.');
  return types;
}

/** `match` is a keyword only on a line that opens a block, or that would if it were finished. */
function startsMatch(cursor: Cursor): boolean {
  let distance = 1;
  while (cursor.peek(distance) !== Token.Newline && cursor.peek(distance) !== Token.End) distance++;
  if (distance === 1 || cursor.peek() === Token.Colon) return false;
  return cursor.peek(distance - 1) === Token.Colon || cursor.peek() === Token.Name;
}

function parseMatch(cursor: Cursor): Statement {
  const { start } = cursor;
  cursor.advance();
  const subject = parseTuple(cursor, parseStarOrNamed);
  if (subject.kind === 'Starred') cursor.failAt(subject, 'A starred expression needs a comma after it here.');
  takeHeaderEnd(cursor);
  if (!cursor.at(Token.Newline)) cursor.fail('Expected "case" on a new line.');
  const cases: Case[] = [];
  if (cursor.at(Token.Newline) && takeIndent(cursor)) {
    while (!cursor.at(Token.End) && !cursor.take(Token.Dedent)) {
      if (cursor.atWord('case')) cases.push(parseCase(cursor));
      else {
        cursor.fail('Expected "case".');
        parseStatement(cursor, []);
      }
    }
  }
  return { kind: 'Match', start, end: endOfBlock(cursor), parent: undefined, scope: undefined, subject, cases };
}

function parseCase(cursor: Cursor): Case {
  const { start } = cursor;
  cursor.advance();
  const pattern = parseCasePattern(cursor);
  const guard = cursor.take(Token.If) ? parseNamed(cursor) : undefined;
  const body = parseBlock(cursor);
  return {
    kind: 'Case',
    start,
    end: Math.max(pattern.end, endOfBlock(cursor)),
    parent: undefined,
    scope: undefined,
    pattern,
    guard,
    body,
  };
}

function parseDecorators(cursor: Cursor): readonly Expression[] {
  if (!cursor.at(Token.At)) return NONE;
  const decorators: Expression[] = [];
  while (cursor.take(Token.At)) {
    decorators.push(parseNamed(cursor));
    if (!cursor.at(Token.Newline)) cursor.fail('Expected the end of the decorator.');
    while (!cursor.take(Token.Newline) && !cursor.at(Token.End)) cursor.skipItem();
  }
  return trimmed(decorators);
}

function parseDefinition(cursor: Cursor, into: Statement[]): void {
  const { start, end: firstEnd } = cursor;
  const decorators = parseDecorators(cursor);
  const keywordStart = cursor.start;
  const isAsync = cursor.peek() === Token.Def && cursor.take(Token.Async);
  const isClass = cursor.take(Token.Class);
  if (!isClass && !cursor.take(Token.Def)) {
    if (!cursor.hasFailedBefore(cursor.index - 1)) {
      cursor.problems.push({ start, end: firstEnd, message: 'Expected "def" or "class" after this decorator.' });
    }
    for (const value of decorators) {
      into.push({
        kind: 'ExpressionStatement',
        start: value.start,
        end: value.end,
        parent: undefined,
        scope: undefined,
        value,
      });
    }
    if (decorators.length === 0) cursor.advance();
    return;
  }
  const name = cursor.takeName();
  const typeParameters = parseTypeParameters(cursor);
  const open = cursor.start;
  const hasParentheses = isClass ? cursor.take(Token.OpenParen) : cursor.expect(Token.OpenParen, '(');
  const args = isClass && hasParentheses ? parseArguments(cursor) : NONE;
  if (args[0]?.start === open) cursor.failAt(args[0], 'A generator cannot be a base class.');
  const parameters = !isClass && hasParentheses ? parseParameters(cursor, Token.CloseParen) : NONE;
  if (!isClass && hasParentheses) cursor.close(Token.CloseParen);
  const returns = !isClass && cursor.take(Token.Arrow) ? parseTest(cursor) : undefined;
  takeHeaderEnd(cursor);
  const bodyStart = cursor.previousEnd;
  const skipped = takeSkippedBody(cursor);
  const body = skipped ? undefined : parseSuite(cursor);
  const end = endOfBlock(cursor);
  // prettier-ignore
  into.push(isClass
    ? { kind: 'ClassDef', start, end, parent: undefined, scope: undefined, keywordStart, decorators, name,
        typeParameters, bodyStart, body, skipped, inner: undefined, args }
    : { kind: 'FunctionDef', start, end, parent: undefined, scope: undefined, keywordStart, decorators, name,
        typeParameters, bodyStart, body, skipped, inner: undefined, isAsync, parameters, returns });
}

function takeSkippedBody(cursor: Cursor): SkippedBody | undefined {
  if (cursor.peek() !== Token.SkippedBody || !cursor.take(Token.Newline)) return undefined;
  const { start, end, text } = cursor;
  cursor.advance();
  return { start, end, text, problems: NONE };
}
