import { type Cursor, isCloser } from './cursor';
import type { BinaryOperator, CompareOperator, Expression, Starred } from './nodes';
import { parseArguments, parseAtom, parseSubscriptIndex } from './parse-atoms';
import { parseParameters } from './parse-parameters';
import { Token } from './tokens';

/** Every later pass recurses on the tree. Real code stays far below this, and CPython itself fails not far above. */
const MAX_EXPRESSION_DEPTH = 1000;

const PRECEDENCE = new Uint8Array(Token.With + 1);
const SPELLING: BinaryOperator[] = [];
// prettier-ignore
const BINARY_LEVELS: readonly (readonly [Token, BinaryOperator])[][] = [
  [[Token.Pipe, '|']], [[Token.Caret, '^']], [[Token.Ampersand, '&']],
  [[Token.ShiftLeft, '<<'], [Token.ShiftRight, '>>']], [[Token.Plus, '+'], [Token.Minus, '-']],
  [[Token.Star, '*'], [Token.Slash, '/'], [Token.DoubleSlash, '//'], [Token.Percent, '%'], [Token.At, '@']],
];
BINARY_LEVELS.forEach((operators, level) => {
  for (const [token, spelling] of operators) [PRECEDENCE[token], SPELLING[token]] = [level + 1, spelling];
});

const COMPARISONS: readonly CompareOperator[] = ['==', '!=', '<', '<=', '>', '>='];

const STARTS_EXPRESSION = new Uint8Array(Token.With + 1);
// prettier-ignore
for (const token of [
  Token.Name, Token.Number, Token.String, Token.OpenString, Token.FStringStart, Token.OpenParen, Token.OpenBracket,
  Token.OpenBrace, Token.Ellipsis, Token.Tilde, Token.Plus, Token.Minus, Token.Star, Token.False, Token.None,
  Token.True, Token.Await, Token.Lambda, Token.Not,
]) STARTS_EXPRESSION[token] = 1;

const ENDS_EXPRESSION = new Uint8Array(Token.With + 1);
// prettier-ignore
for (const token of [
  Token.Newline, Token.Comma, Token.Colon, Token.Assign, Token.CloseParen, Token.CloseBracket, Token.CloseBrace,
]) ENDS_EXPRESSION[token] = 1;

export function atExpression(cursor: Cursor): boolean {
  return STARTS_EXPRESSION[cursor.kind] === 1;
}

/** What may follow `=`: a `yield`, or expressions with commas. */
export function parseValue(cursor: Cursor): Expression {
  const { start } = cursor;
  if (!cursor.take(Token.Yield)) return parseTuple(cursor, parseStarOrTest);
  if (cursor.take(Token.From)) {
    const value = parseTest(cursor);
    return { kind: 'YieldFrom', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value };
  }
  const value = atExpression(cursor) ? parseTuple(cursor, parseStarOrTest) : undefined;
  return { kind: 'Yield', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value };
}

/** One element, or a tuple of them without parentheses. */
export function parseTuple(cursor: Cursor, parseElement: (cursor: Cursor) => Expression): Expression {
  const { start } = cursor;
  const first = parseElement(cursor);
  if (!cursor.at(Token.Comma)) return first;
  const elements = [first];
  while (cursor.take(Token.Comma) && atExpression(cursor)) elements.push(parseElement(cursor));
  return {
    kind: 'Tuple',
    start: Math.min(start, first.start),
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    elements,
  };
}

export function parseStarOrTest(cursor: Cursor): Expression {
  return cursor.at(Token.Star) ? parseStarred(cursor, parseOperand) : parseTest(cursor);
}

export function parseStarOrNamed(cursor: Cursor): Expression {
  return cursor.at(Token.Star) ? parseStarred(cursor, parseTest) : parseNamed(cursor);
}

/** A target of `for`, `with` or `del`, which stops before `in`. */
export function parseTarget(cursor: Cursor): Expression {
  return cursor.at(Token.Star) ? parseStarred(cursor, parseOperand) : parseOperand(cursor);
}

function parseStarred(cursor: Cursor, parseInner: (cursor: Cursor) => Expression): Starred {
  const { start } = cursor;
  cursor.advance();
  const value = parseInner(cursor);
  return { kind: 'Starred', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value };
}

export function parseNamed(cursor: Cursor): Expression {
  if (!cursor.at(Token.Name) || cursor.peek() !== Token.Walrus) return parseTest(cursor);
  const target = cursor.takeName();
  cursor.advance();
  const value = parseTest(cursor);
  return {
    kind: 'Walrus',
    start: target.start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    target,
    value,
  };
}

export function parseTest(cursor: Cursor): Expression {
  // Most expressions are one token, and need not pass through every level of precedence.
  if (ENDS_EXPRESSION[cursor.peek()] === 1) {
    if (cursor.at(Token.Name)) return cursor.takeName();
    if (cursor.at(Token.String)) return parseAtom(cursor);
  }
  const { start, depth } = cursor;
  if (!descend(cursor)) return refuseDepth(cursor, depth);
  let result: Expression;
  if (cursor.take(Token.Lambda)) {
    const parameters = parseParameters(cursor, Token.Colon);
    const body = cursor.expect(Token.Colon, ':') ? parseTest(cursor) : cursor.missing('Expected an expression.');
    result = { kind: 'Lambda', start, end: cursor.previousEnd, parent: undefined, scope: undefined, parameters, body };
  } else {
    result = parseDisjunction(cursor);
    if (cursor.take(Token.If)) {
      const test = parseDisjunction(cursor);
      const whenFalse = cursor.take(Token.Else) ? parseTest(cursor) : cursor.missing('Expected "else".');
      const end = cursor.previousEnd;
      result = {
        kind: 'Conditional',
        start,
        end,
        parent: undefined,
        scope: undefined,
        test,
        whenTrue: result,
        whenFalse,
      };
    }
  }
  cursor.depth = depth;
  return result;
}

function descend(cursor: Cursor): boolean {
  return ++cursor.depth <= MAX_EXPRESSION_DEPTH;
}

function refuseDepth(cursor: Cursor, depth: number): Expression {
  const missing = cursor.missing(`This expression is nested more than ${String(MAX_EXPRESSION_DEPTH)} deep.`);
  while (!cursor.at(Token.Newline) && !cursor.at(Token.End) && !isCloser(cursor.kind)) cursor.skipItem();
  cursor.depth = depth;
  return missing;
}

export function parseDisjunction(cursor: Cursor): Expression {
  const { start } = cursor;
  const first = parseConjunction(cursor);
  return cursor.at(Token.Or) ? parseLogical(cursor, start, first, Token.Or) : first;
}

function parseConjunction(cursor: Cursor): Expression {
  const { start } = cursor;
  const first = parseInversion(cursor);
  return cursor.at(Token.And) ? parseLogical(cursor, start, first, Token.And) : first;
}

function parseLogical(cursor: Cursor, start: number, first: Expression, token: Token): Expression {
  const operands = [first];
  while (cursor.take(token)) operands.push(token === Token.Or ? parseConjunction(cursor) : parseInversion(cursor));
  const operator = token === Token.Or ? 'or' : 'and';
  return { kind: 'Logical', start, end: cursor.previousEnd, parent: undefined, scope: undefined, operator, operands };
}

function parseInversion(cursor: Cursor): Expression {
  if (cursor.at(Token.Not)) return parseUnary(cursor, 'not', parseInversion);
  const { start } = cursor;
  const left = parseOperand(cursor);
  let operator = takeComparison(cursor);
  if (operator === undefined) return left;
  const operators = [operator];
  const rights = [parseOperand(cursor)];
  while ((operator = takeComparison(cursor)) !== undefined) {
    operators.push(operator);
    rights.push(parseOperand(cursor));
  }
  const end = cursor.previousEnd;
  return {
    kind: 'Compare',
    start: Math.min(start, left.start),
    end,
    parent: undefined,
    scope: undefined,
    left,
    operators,
    rights,
  };
}

function takeComparison(cursor: Cursor): CompareOperator | undefined {
  const { kind } = cursor;
  if (kind < Token.Equal) return undefined;
  if (kind <= Token.GreaterEqual) {
    cursor.advance();
    return COMPARISONS[kind - Token.Equal];
  }
  if (cursor.take(Token.In)) return 'in';
  if (cursor.take(Token.Is)) return cursor.take(Token.Not) ? 'is not' : 'is';
  if (kind !== Token.Not || cursor.peek() !== Token.In) return undefined;
  cursor.advance();
  cursor.advance();
  return 'not in';
}

/** An expression of arithmetic and bitwise operators that bind at least as tightly as `minimum`. */
export function parseOperand(cursor: Cursor, minimum = 1): Expression {
  const { start, depth } = cursor;
  let left = parseFactor(cursor);
  for (let precedence; (precedence = PRECEDENCE[cursor.kind] ?? 0) >= minimum;) {
    if (!descend(cursor)) return refuseDepth(cursor, depth);
    const operator = SPELLING[cursor.kind] ?? '|';
    cursor.advance();
    const right = parseOperand(cursor, precedence + 1);
    left = {
      kind: 'Binary',
      start,
      end: cursor.previousEnd,
      parent: undefined,
      scope: undefined,
      left,
      operator,
      right,
    };
  }
  cursor.depth = depth;
  return left;
}

function parseUnary(
  cursor: Cursor,
  operator: '+' | '-' | '~' | 'not',
  parseInner: (cursor: Cursor) => Expression,
): Expression {
  const { start, depth } = cursor;
  if (!descend(cursor)) return refuseDepth(cursor, depth);
  cursor.advance();
  const operand = parseInner(cursor);
  cursor.depth = depth;
  return { kind: 'Unary', start, end: cursor.previousEnd, parent: undefined, scope: undefined, operator, operand };
}

function parseFactor(cursor: Cursor): Expression {
  const { start, kind, depth } = cursor;
  if (kind === Token.Minus) return parseUnary(cursor, '-', parseFactor);
  if (kind === Token.Plus) return parseUnary(cursor, '+', parseFactor);
  if (kind === Token.Tilde) return parseUnary(cursor, '~', parseFactor);
  const isAwaited = cursor.take(Token.Await);
  let left = parsePrimary(cursor);
  if (isAwaited)
    left = { kind: 'Await', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value: left };
  if (!cursor.take(Token.DoubleStar)) return left;
  if (!descend(cursor)) return refuseDepth(cursor, depth);
  const right = parseFactor(cursor);
  cursor.depth = depth;
  return {
    kind: 'Binary',
    start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    left,
    operator: '**',
    right,
  };
}

function parsePrimary(cursor: Cursor): Expression {
  const { start, depth } = cursor;
  let value = cursor.at(Token.Name) ? cursor.takeName() : parseAtom(cursor);
  for (;;) {
    const { kind, start: open } = cursor;
    if (kind !== Token.Dot && kind !== Token.OpenParen && kind !== Token.OpenBracket) break;
    if (!descend(cursor)) return refuseDepth(cursor, depth);
    cursor.advance();
    if (kind === Token.Dot) {
      const name = cursor.takeIdentifier();
      value = { kind: 'Attribute', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value, name };
    } else if (kind === Token.OpenParen) {
      const args = parseArguments(cursor);
      value = {
        kind: 'Call',
        start,
        end: cursor.previousEnd,
        parent: undefined,
        scope: undefined,
        callee: value,
        args,
        open,
      };
    } else {
      const index = parseSubscriptIndex(cursor);
      value = { kind: 'Subscript', start, end: cursor.previousEnd, parent: undefined, scope: undefined, value, index };
    }
  }
  cursor.depth = depth;
  return value;
}

/** Reports a target that cannot be assigned or deleted. */
export function checkTarget(cursor: Cursor, target: Expression, allowsStar = true): Expression {
  if (target.kind === 'Tuple' || target.kind === 'List')
    for (const element of target.elements) checkTarget(cursor, element, allowsStar);
  else if (target.kind === 'Starred' && allowsStar) checkTarget(cursor, target.value);
  else if (!isSingleTarget(target)) cursor.fail('This expression cannot be a target.', target.start, target.end);
  return target;
}

export function isSingleTarget({ kind }: Expression): boolean {
  return kind === 'Name' || kind === 'Attribute' || kind === 'Subscript';
}
