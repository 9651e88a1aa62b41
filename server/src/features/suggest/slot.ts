// The text that a completion replaces, and how a string is written there.
import { fitsFStrings, fitsRaw, freeQuote, quotingOf, unescapedLiteral } from '../../analysis/quoting';
import { fileOf } from '../../binder/scope';
import { endOfLine, endOfString } from '../../syntax/characters';
import type { Node, Span, StringLiteral } from '../../syntax/nodes';
import { escapeString } from '../../syntax/strings';
import type { Completion } from '../results';

export interface Slot {
  readonly node: Node;
  readonly span: Span;
  readonly quote: string;
  /** Whether the opening quote is typed, and whether the closing one is. */
  readonly isOpened: boolean;
  readonly isClosed: boolean;
  readonly isRaw: boolean;
}

/** In `f(d["‸], "x")` the quote that seems to close the key opens the next string, and this follows the cursor. */
const CODE_AFTER_CURSOR = /^[\w.-]*\s*[\]),:}]/;

/** Nothing if the cursor is in a later part of strings that are written side by side. */
export function slotInString(node: StringLiteral, offset: number, isKnown: boolean): Slot | undefined {
  const { text } = fileOf(node);
  const { quote, isRaw } = quotingOf(node);
  const start = node.contentStart;
  const lineEnd = endOfLine(text, start);
  const after = endOfString(text, start - quote.length, lineEnd);
  const end = after < 0 ? lineEnd : after - quote.length;
  if (offset < start || offset > end) return undefined;
  const rest = text.slice(offset, end);
  const isClosed = after >= 0 && (isKnown || !CODE_AFTER_CURSOR.test(rest));
  const wordEnd = offset + (/^\w*/.exec(rest)?.[0].length ?? 0);
  return { node, span: { start, end: isClosed ? end : wordEnd }, quote, isOpened: true, isClosed, isRaw };
}

/** Where no quote is typed yet. Inside an f-string it takes the quote that the f-string does not. */
export function bareSlot(node: Node, span: Span): Slot {
  return { node, span, quote: freeQuote(node, '"'), isOpened: false, isClosed: false, isRaw: false };
}

export type Insertion = Pick<Completion, 'span' | 'insert' | 'filterText'>;

/** Where the slot's string ends, with its closing quote if that is typed. */
export function endOfSlot({ span, isClosed, quote }: Slot): number {
  return span.end + (isClosed ? quote.length : 0);
}

/** What makes the slot hold `value`. Nothing if a raw string, or the f-string around it, cannot hold that. */
export function writeInSlot(slot: Slot, value: string): Insertion | undefined {
  const { node, span, quote, isOpened, isClosed, isRaw } = slot;
  if (isRaw && !fitsRaw(value, quote)) return undefined;
  const content = isRaw ? value : escapeString(value, quote);
  if (fitsFStrings(node, quote + content + quote)) {
    const text = (isOpened ? '' : quote) + content + (isClosed ? '' : quote);
    return { span, insert: [text], filterText: isOpened ? content : labelOf(value) };
  }
  const literal = unescapedLiteral(node, value);
  if (literal === undefined) return undefined;
  const start = isOpened ? node.start : span.start;
  const opening = fileOf(node).text.slice(start, span.start);
  return { span: { start, end: endOfSlot(slot) }, insert: [literal], filterText: opening + value };
}

/** The text itself, unless it has characters that a one-line list cannot show. */
export function labelOf(value: string): string {
  return value === '' ? '""' : value.replace(/[^\\"']+/g, (part) => escapeString(part));
}
