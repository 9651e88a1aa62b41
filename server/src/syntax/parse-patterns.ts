import type { Cursor } from './cursor';
import type { Expression, MappingEntry, Name, NumberLiteral, Pattern, PatternArgument } from './nodes';
import { atExpression, parseOperand } from './parse-expressions';
import { Token } from './tokens';

/** Binds more tightly than `|`, which separates alternatives here. */
const ABOVE_OR = 2;
const NOT_A_VALUE = 'Expected a literal or a dotted name.';

/** What follows `case`, where a sequence needs no brackets. */
export function parseCasePattern(cursor: Cursor): Pattern {
  const { start } = cursor;
  const first = parsePattern(cursor);
  if (!cursor.at(Token.Comma)) return refuseStar(cursor, first);
  const patterns = [first];
  while (cursor.take(Token.Comma) && atExpression(cursor)) patterns.push(parsePattern(cursor));
  return { kind: 'SequencePattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, patterns };
}

function refuseStar(cursor: Cursor, pattern: Pattern): Pattern {
  if (pattern.kind === 'StarPattern') cursor.failAt(pattern, 'A starred pattern can stand only in a sequence.');
  return pattern;
}

function parsePattern(cursor: Cursor): Pattern {
  const { start } = cursor;
  if (cursor.take(Token.Star)) {
    const name = takeCapture(cursor);
    return { kind: 'StarPattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, name };
  }
  let pattern = parseClosedPattern(cursor);
  if (cursor.at(Token.Pipe)) {
    const patterns = [pattern];
    while (cursor.take(Token.Pipe)) patterns.push(parseClosedPattern(cursor));
    pattern = { kind: 'OrPattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, patterns };
  }
  if (!cursor.take(Token.As)) return pattern;
  const name = takeTarget(cursor);
  return { kind: 'CapturePattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, pattern, name };
}

function takeTarget(cursor: Cursor): Name {
  if (cursor.atWord('_')) cursor.fail('"_" cannot be a target here.');
  return cursor.takeName();
}

function takeCapture(cursor: Cursor): Name | undefined {
  const name = cursor.takeName();
  return name.id === '_' ? undefined : name;
}

function parseClosedPattern(cursor: Cursor): Pattern {
  const { start } = cursor;
  if (cursor.take(Token.OpenBracket)) return parseSequence(cursor, start, Token.CloseBracket);
  if (cursor.take(Token.OpenParen)) return parseSequence(cursor, start, Token.CloseParen);
  if (cursor.take(Token.OpenBrace)) return parseMapping(cursor, start);
  if (cursor.at(Token.Name) && cursor.peek() !== Token.Dot && cursor.peek() !== Token.OpenParen) {
    const name = takeCapture(cursor);
    return {
      kind: 'CapturePattern',
      start,
      end: cursor.previousEnd,
      parent: undefined,
      scope: undefined,
      pattern: undefined,
      name,
    };
  }
  const value = parsePatternValue(cursor);
  return cursor.take(Token.OpenParen) ? parseClass(cursor, value) : valuePattern(value);
}

function valuePattern(value: Expression): Pattern {
  return { kind: 'ValuePattern', start: value.start, end: value.end, parent: undefined, scope: undefined, value };
}

function parsePatternValue(cursor: Cursor): Expression {
  if (!cursor.at(Token.Name)) {
    const literal = parseOperand(cursor, ABOVE_OR);
    if (!isLiteral(literal)) cursor.failAt(literal, NOT_A_VALUE);
    return literal;
  }
  let value: Expression = cursor.takeName();
  while (cursor.take(Token.Dot)) {
    const name = cursor.takeIdentifier();
    value = {
      kind: 'Attribute',
      start: value.start,
      end: cursor.previousEnd,
      parent: undefined,
      scope: undefined,
      value,
      name,
    };
  }
  return value;
}

function isLiteral(value: Expression): boolean {
  if (value.kind === 'Constant') return value.value !== '...';
  if (value.kind !== 'Binary') return value.kind === 'String' || numberForm(value) !== undefined;
  const { left, operator, right } = value;
  const isReal = numberForm(left) === 'int' || numberForm(left) === 'float';
  return isReal && (operator === '+' || operator === '-') && right.kind === 'Number' && right.form === 'complex';
}

function numberForm(value: Expression): NumberLiteral['form'] | undefined {
  const isSigned = value.kind === 'Unary' && (value.operator === '-' || value.operator === '+');
  const number = isSigned ? value.operand : value;
  return number.kind === 'Number' ? number.form : undefined;
}

function parseSequence(cursor: Cursor, start: number, closer: Token): Pattern {
  const patterns: Pattern[] = [];
  if (!cursor.at(closer)) {
    const first = parsePattern(cursor);
    if (closer === Token.CloseParen && cursor.take(closer)) return refuseStar(cursor, first);
    patterns.push(first);
    while (cursor.takeSeparator(closer)) patterns.push(parsePattern(cursor));
  }
  cursor.close(closer);
  return { kind: 'SequencePattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, patterns };
}

function parseMapping(cursor: Cursor, start: number): Pattern {
  const entries: MappingEntry[] = [];
  let rest: Name | undefined;
  for (let more = !cursor.at(Token.CloseBrace); more; more = cursor.takeSeparator(Token.CloseBrace)) {
    if (rest) cursor.fail('Nothing can follow the "**" pattern.');
    if (cursor.take(Token.DoubleStar)) {
      rest = takeTarget(cursor);
      continue;
    }
    const key = parsePatternValue(cursor);
    if (key.kind === 'Name') cursor.failAt(key, NOT_A_VALUE);
    const pattern = cursor.take(Token.Colon) ? parsePattern(cursor) : valuePattern(cursor.missing('Expected ":".'));
    refuseStar(cursor, pattern);
    const end = Math.max(pattern.end, cursor.previousEnd);
    entries.push({ kind: 'MappingEntry', start: key.start, end, parent: undefined, scope: undefined, key, pattern });
  }
  cursor.close(Token.CloseBrace);
  return { kind: 'MappingPattern', start, end: cursor.previousEnd, parent: undefined, scope: undefined, entries, rest };
}

function parseClass(cursor: Cursor, cls: Expression): Pattern {
  const args: PatternArgument[] = [];
  for (let more = !cursor.at(Token.CloseParen); more; more = cursor.takeSeparator(Token.CloseParen)) {
    const { start } = cursor;
    const name = cursor.at(Token.Name) && cursor.peek() === Token.Assign ? cursor.takeIdentifier() : undefined;
    if (name !== undefined) cursor.advance();
    else if (args.at(-1)?.name !== undefined) cursor.fail('A positional pattern cannot follow a keyword.');
    const pattern = refuseStar(cursor, parsePattern(cursor));
    args.push({
      kind: 'PatternArgument',
      start: Math.min(start, pattern.start),
      end: cursor.previousEnd,
      parent: undefined,
      scope: undefined,
      name,
      pattern,
    });
  }
  cursor.close(Token.CloseParen);
  return {
    kind: 'ClassPattern',
    start: cls.start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    cls,
    args,
  };
}
