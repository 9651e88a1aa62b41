import { charAt, isQuote, quoteLengthAt } from './characters';
import type { Cursor } from './cursor';
import type { Argument, Comprehension, Constant, DictItem, Expression, ForClause } from './nodes';
import {
  atExpression,
  checkTarget,
  parseDisjunction,
  parseNamed,
  parseStarOrNamed,
  parseTarget,
  parseTest,
  parseTuple,
  parseValue,
} from './parse-expressions';
import { BAD_ESCAPE_MESSAGE, decodeString, isBadEscape } from './strings';
import { Token } from './tokens';

export const NONE: readonly never[] = [];

/** An array that grew by `push` has room for 17 items or more, and most lists in a tree hold one or two. */
export function trimmed<Item>(items: readonly Item[]): readonly Item[] {
  return items.length === 0 ? NONE : items.slice();
}

const LOOSE_KINDS = new Set<Expression['kind']>(['Compare', 'Logical', 'Conditional', 'Lambda']);

export function parseAtom(cursor: Cursor): Expression {
  switch (cursor.kind) {
    case Token.String:
    case Token.OpenString:
    case Token.FStringStart:
      return parseStrings(cursor);
    case Token.Number:
      return parseNumber(cursor);
    case Token.None:
      return parseConstant(cursor, 'None');
    case Token.True:
      return parseConstant(cursor, 'True');
    case Token.False:
      return parseConstant(cursor, 'False');
    case Token.Ellipsis:
      return parseConstant(cursor, '...');
    case Token.OpenParen:
      return parseParenthesized(cursor);
    case Token.OpenBracket:
      return parseList(cursor);
    case Token.OpenBrace:
      return parseBraces(cursor);
    default:
      return cursor.missing('Expected an expression.');
  }
}

function parseConstant(cursor: Cursor, value: Constant['value']): Expression {
  const { start, end } = cursor;
  cursor.advance();
  return { kind: 'Constant', start, end, parent: undefined, scope: undefined, value };
}

function parseNumber(cursor: Cursor): Expression {
  const { start, end } = cursor;
  const text = cursor.text.slice(start, end);
  let form: 'int' | 'float' | 'complex' = 'int';
  if (text.length > 1 && !/^0[xX]/.test(text)) {
    if (/[jJ]$/.test(text)) form = 'complex';
    else if (/[.eE]/.test(text)) form = 'float';
    else if (/^0[\d_]*[1-9]/.test(text))
      cursor.fail('A decimal number cannot start with 0. Octal numbers start with 0o.');
  }
  cursor.advance();
  return { kind: 'Number', start, end, parent: undefined, scope: undefined, form, text };
}

const NOT_ASCII = /[\x80-\uffff]/;

function parseStrings(cursor: Cursor): Expression {
  const { start, text } = cursor;
  let fields: Expression[] | undefined;
  let value = '';
  let isBytes = false;
  let isTemplate = false;
  let isClosed = true;
  let contentStart = -1;
  let contentEnd = -1;
  while (isClosed && (cursor.at(Token.String) || cursor.at(Token.OpenString) || cursor.at(Token.FStringStart))) {
    // An open string on a new line is a key that is being typed above its neighbour's comma, not a continuation.
    if (cursor.at(Token.OpenString) && cursor.start > start) break;
    let quote = cursor.start;
    while (!isQuote(charAt(text, quote))) quote++;
    const prefix = quote === cursor.start ? '' : text.slice(cursor.start, quote).toLowerCase();
    if (cursor.start > start && prefix.includes('b') !== isBytes) cursor.fail('Bytes and text cannot be joined.');
    if (cursor.start > start && prefix.includes('t') !== isTemplate) cursor.fail('A t-string joins only another.');
    isBytes = prefix !== '' && prefix.includes('b');
    isTemplate = prefix !== '' && prefix.includes('t');
    if (cursor.take(Token.FStringStart)) {
      parseFields(cursor, (fields ??= []));
      cursor.close(Token.FStringEnd);
      continue;
    }
    const quoteLength = quoteLengthAt(text, quote);
    isClosed = cursor.at(Token.String);
    if (contentStart < 0) contentStart = quote + quoteLength;
    contentEnd = cursor.end - (isClosed ? quoteLength : 0);
    const content = text.slice(quote + quoteLength, contentEnd);
    const isRaw = prefix !== '' && prefix.includes('r');
    if (isBytes && NOT_ASCII.test(content)) cursor.fail('Bytes can hold only ASCII characters.');
    if (!isRaw) checkEscapes(cursor, content, quote + quoteLength, isBytes);
    value += decodeString(content, isRaw, isBytes);
    cursor.advance();
  }
  const end = cursor.previousEnd;
  if (fields) return { kind: 'FString', start, end, parent: undefined, scope: undefined, isTemplate, fields };
  return {
    kind: 'String',
    start,
    end,
    parent: undefined,
    scope: undefined,
    value,
    isBytes,
    contentStart,
    contentEnd,
    isClosed,
  };
}

function checkEscapes(cursor: Cursor, content: string, offset: number, isBytes: boolean): void {
  for (let at = content.indexOf('\\'); at >= 0; at = content.indexOf('\\', at + 2)) {
    if (isBadEscape(content, at, isBytes)) cursor.fail(BAD_ESCAPE_MESSAGE, offset + at, offset + at + 2);
  }
}

function parseFields(cursor: Cursor, fields: Expression[]): void {
  while (cursor.take(Token.FieldStart)) {
    const { start } = cursor;
    const value = parseValue(cursor);
    fields.push(atClause(cursor) ? parseComprehension(cursor, 'generator', start, value) : value);
    cursor.take(Token.Assign);
    if (cursor.take(Token.Exclamation)) {
      const isAdjacent = cursor.start === cursor.previousEnd;
      if (!/^[rsa]$/.test(cursor.takeIdentifier()) || !isAdjacent) cursor.fail('Expected "r", "s" or "a" after "!".');
    }
    if (cursor.take(Token.FormatSpecification)) parseFields(cursor, fields);
    cursor.close(Token.FieldEnd);
  }
}

function parseParenthesized(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.advance();
  let elements: readonly Expression[] = NONE;
  if (!cursor.at(Token.CloseParen)) {
    const isYield = cursor.at(Token.Yield);
    const first = isYield ? parseValue(cursor) : parseStarOrNamed(cursor);
    if (!isYield && atClause(cursor)) return parseComprehension(cursor, 'generator', start, first, Token.CloseParen);
    if (isYield || !cursor.at(Token.Comma)) {
      if (first.kind === 'Starred') cursor.failAt(first, 'A starred expression needs a comma after it here.');
      cursor.close(Token.CloseParen);
      return first;
    }
    elements = parseElements(cursor, first, Token.CloseParen);
  }
  cursor.close(Token.CloseParen);
  return { kind: 'Tuple', start, end: cursor.previousEnd, parent: undefined, scope: undefined, elements };
}

function parseElements(cursor: Cursor, first: Expression, closer: Token): readonly Expression[] {
  const elements = [first];
  while (cursor.takeSeparator(closer)) elements.push(parseStarOrNamed(cursor));
  for (const element of elements) checkUnpacked(cursor, element);
  return trimmed(elements);
}

/** In a display, `*` and `**` bind more tightly than comparisons do: `{**a or {}}` is not valid. */
function checkUnpacked(cursor: Cursor, item: Expression | DictItem): void {
  if (item.kind !== 'Starred' && (item.kind !== 'DictItem' || item.key)) return;
  const { value } = item;
  const isLoose = value.kind === 'Unary' ? value.operator === 'not' : LOOSE_KINDS.has(value.kind);
  if (isLoose && value.end === item.end) cursor.failAt(value, 'To be unpacked, this expression needs parentheses.');
}

/** Refuses `*a` and `a := b` where they stand at `start`, outside any parentheses, before a colon. */
function checkBeforeColon(cursor: Cursor, value: Expression, start: number): void {
  if ((value.kind === 'Starred' || value.kind === 'Walrus') && value.start === start) {
    cursor.failAt(value, 'This expression cannot stand before a colon.');
  }
}

function parseList(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.advance();
  let elements: readonly Expression[] = NONE;
  if (!cursor.at(Token.CloseBracket)) {
    const first = parseStarOrNamed(cursor);
    if (atClause(cursor)) return parseComprehension(cursor, 'list', start, first, Token.CloseBracket);
    elements = parseElements(cursor, first, Token.CloseBracket);
  }
  cursor.close(Token.CloseBracket);
  return { kind: 'List', start, end: cursor.previousEnd, parent: undefined, scope: undefined, elements };
}

function parseBraces(cursor: Cursor): Expression {
  const { start } = cursor;
  cursor.advance();
  const entries: (Expression | DictItem)[] = [];
  if (!cursor.at(Token.CloseBrace)) {
    const first = parseBraceEntry(cursor);
    const form = first.kind === 'DictItem' ? 'dict' : 'set';
    if (atClause(cursor)) return parseComprehension(cursor, form, start, first, Token.CloseBrace);
    entries.push(first);
    while (cursor.takeSeparator(Token.CloseBrace)) entries.push(parseBraceEntry(cursor));
    for (const entry of entries) checkUnpacked(cursor, entry);
  }
  const elements = entries.filter((entry) => entry.kind !== 'DictItem');
  const isSet = elements.length > 0 && elements.length === entries.length;
  // A key that has no value yet leaves the display a dict, wherever in it the key stands.
  const items = isSet
    ? NONE
    : entries.map((entry) => (entry.kind === 'DictItem' ? entry : itemWithoutValue(cursor, entry)));
  cursor.close(Token.CloseBrace);
  const end = cursor.previousEnd;
  if (isSet) return { kind: 'Set', start, end, parent: undefined, scope: undefined, elements };
  return { kind: 'Dict', start, end, parent: undefined, scope: undefined, items };
}

function itemWithoutValue(cursor: Cursor, key: Expression): DictItem {
  const { start, end } = key;
  cursor.fail('Expected ":" and a value after this key.', start, end);
  const value: Expression = { kind: 'Missing', start: end, end, parent: undefined, scope: undefined };
  return { kind: 'DictItem', start, end, parent: undefined, scope: undefined, key, value };
}

function parseBraceEntry(cursor: Cursor): Expression | DictItem {
  const { start } = cursor;
  const key = cursor.take(Token.DoubleStar) ? undefined : parseStarOrNamed(cursor);
  if (key && !cursor.take(Token.Colon)) return key;
  if (key) checkBeforeColon(cursor, key, start);
  const value = parseTest(cursor);
  const end = Math.max(value.end, cursor.previousEnd);
  return { kind: 'DictItem', start, end, parent: undefined, scope: undefined, key, value };
}

function atClause(cursor: Cursor): boolean {
  return cursor.at(Token.For) || (cursor.at(Token.Async) && cursor.peek() === Token.For);
}

function parseComprehension(
  cursor: Cursor,
  form: Comprehension['form'],
  start: number,
  element: Expression | DictItem,
  closer?: Token,
): Comprehension {
  const clauses: ForClause[] = [];
  while (atClause(cursor)) {
    const clauseStart = cursor.start;
    const isAsync = cursor.take(Token.Async);
    cursor.advance();
    const target = checkTarget(cursor, parseTuple(cursor, parseTarget));
    cursor.expect(Token.In, 'in');
    const iterable = parseDisjunction(cursor);
    const conditions: Expression[] = [];
    while (cursor.take(Token.If)) conditions.push(parseDisjunction(cursor));
    const end = cursor.previousEnd;
    clauses.push({
      kind: 'ForClause',
      start: clauseStart,
      end,
      parent: undefined,
      scope: undefined,
      isAsync,
      target,
      iterable,
      conditions,
    });
  }
  if (closer !== undefined) cursor.close(closer);
  return {
    kind: 'Comprehension',
    start,
    end: cursor.previousEnd,
    parent: undefined,
    scope: undefined,
    form,
    element,
    clauses,
  };
}

/** From after the opening parenthesis to after the closing one. */
export function parseArguments(cursor: Cursor): readonly Argument[] {
  const open = cursor.previousEnd - 1;
  if (cursor.take(Token.CloseParen)) return NONE;
  const args: Argument[] = [];
  let sawKeyword = false;
  let sawMapping = false;
  do {
    let { start } = cursor;
    let name: string | undefined;
    const stars = cursor.take(Token.Star) ? 1 : cursor.take(Token.DoubleStar) ? 2 : 0;
    if (stars === 0 && cursor.at(Token.Name) && cursor.peek() === Token.Assign) {
      name = cursor.takeIdentifier();
      cursor.advance();
    }
    let value = stars === 0 && name === undefined ? parseNamed(cursor) : parseTest(cursor);
    if (atClause(cursor)) {
      if (name !== undefined || stars === 2) cursor.fail('This generator needs its own parentheses.');
      // The parentheses of the call are those of the generator too.
      if (stars === 1) value = { kind: 'Starred', start, end: value.end, parent: undefined, scope: undefined, value };
      value = parseComprehension(cursor, 'generator', (start = args.length === 0 ? open : start), value);
      if (args.length === 0 && cursor.at(Token.CloseParen)) value.end = cursor.end;
      else cursor.fail('A generator beside other arguments needs its own parentheses.');
      args.push({
        kind: 'Argument',
        start,
        end: value.end,
        parent: undefined,
        scope: undefined,
        name: undefined,
        stars: 0,
        value,
      });
      continue;
    }
    if (name !== undefined || stars === 2) sawKeyword = true;
    else if (sawKeyword && stars === 0) cursor.fail('A positional argument cannot follow a keyword.', start, value.end);
    else if (sawMapping) cursor.fail('A "*" argument cannot follow a "**" argument.', start, value.end);
    sawMapping ||= stars === 2;
    const end = Math.max(value.end, cursor.previousEnd);
    args.push({
      kind: 'Argument',
      start: Math.min(start, value.start),
      end,
      parent: undefined,
      scope: undefined,
      name,
      stars,
      value,
    });
  } while (cursor.takeSeparator(Token.CloseParen));
  cursor.close(Token.CloseParen);
  return trimmed(args);
}

/** From after the opening bracket to after the closing one. */
export function parseSubscriptIndex(cursor: Cursor): Expression {
  const { start } = cursor;
  let index = parseSlice(cursor);
  if (cursor.at(Token.Comma) || index.kind === 'Starred') {
    const slices = [index];
    while (cursor.takeSeparator(Token.CloseBracket)) slices.push(parseSlice(cursor));
    const elements = trimmed(slices);
    index = { kind: 'Tuple', start, end: cursor.previousEnd, parent: undefined, scope: undefined, elements };
  }
  cursor.close(Token.CloseBracket);
  return index;
}

function parseSlice(cursor: Cursor): Expression {
  const { start } = cursor;
  const lower = cursor.at(Token.Colon) ? undefined : parseStarOrNamed(cursor);
  if (!cursor.take(Token.Colon) && lower) return lower;
  if (lower) checkBeforeColon(cursor, lower, start);
  const upper = atExpression(cursor) ? parseTest(cursor) : undefined;
  const step = cursor.take(Token.Colon) && atExpression(cursor) ? parseTest(cursor) : undefined;
  return { kind: 'Slice', start, end: cursor.previousEnd, parent: undefined, scope: undefined, lower, upper, step };
}
