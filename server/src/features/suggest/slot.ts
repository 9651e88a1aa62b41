// The text that a completion replaces, and how a string is written there.
import { fileOf } from '../../binder/scope';
import { endOfLine, endOfString } from '../../syntax/characters';
import type { Node, StringLiteral } from '../../syntax/nodes';
import { escapeString } from '../../syntax/strings';
import type { Span } from '../results';
import { fitsRaw, quotesAround, quotingOf } from '../quoting';

export interface Slot {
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
  return { span: { start, end: isClosed ? end : wordEnd }, quote, isOpened: true, isClosed, isRaw };
}

/** Where no quote is typed yet. Inside an f-string it takes the quote that the f-string does not. */
export function bareSlot(node: Node, span: Span): Slot {
  const taken = quotesAround(node);
  const quote = taken.includes('"') && !taken.includes("'") ? "'" : '"';
  return { span, quote, isOpened: false, isClosed: false, isRaw: false };
}

/** What to insert so that the slot holds `value`; nothing if a raw string cannot hold it. */
export function writeInSlot({ quote, isOpened, isClosed, isRaw }: Slot, value: string): string | undefined {
  if (isRaw && !fitsRaw(value, quote)) return undefined;
  return (isOpened ? '' : quote) + (isRaw ? value : escapeString(value, quote)) + (isClosed ? '' : quote);
}

/** The text itself, unless it has characters that a one-line list cannot show. */
export function labelOf(value: string): string {
  return value === '' ? '""' : value.replace(/[^\\"']+/g, (part) => escapeString(part));
}
