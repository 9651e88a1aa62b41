/**
 * Splits CSV into records as Python's `csv` module does. The libraries for Node differ from it on the quotes and
 * spaces that real headers have (`"a" ,b`), and do not say where a field stands.
 */
import type { Span } from './key-spans';

export interface CsvDialect {
  readonly delimiter: string;
  /** Python's `quotechar`: `"` unless given, and null for `QUOTE_NONE`. */
  readonly quote?: string | null;
  /** Python's `skipinitialspace`. */
  readonly skipsSpace?: boolean;
}

export interface CsvField extends Span {
  readonly text: string;
}

export interface CsvRecord {
  /** An empty line has none. */
  readonly fields: readonly CsvField[];
  /** The offset after the record's line end. */
  readonly next: number;
  /** Whether the text ends inside a quoted field. */
  readonly isUnclosed: boolean;
}

export function recordAt(text: string, from: number, dialect: CsvDialect): CsvRecord {
  const { delimiter, quote = '"', skipsSpace = false } = dialect;
  const endsLine = (offset: number): boolean => offset >= text.length || text[offset] === '\n' || text[offset] === '\r';
  const fields: CsvField[] = [];
  let offset = from;
  let isUnclosed = false;
  for (let hasField = !endsLine(offset); hasField;) {
    while (skipsSpace && text[offset] === ' ') offset++;
    let start = offset;
    let quoted = '';
    let closing: number | undefined;
    if (quote && text.startsWith(quote, offset)) {
      start += quote.length;
      closing = closingQuote(text, start, quote);
      isUnclosed = closing === text.length;
      quoted = text
        .slice(start, closing)
        .split(quote + quote)
        .join(quote);
      offset = Math.min(closing + quote.length, text.length);
    }
    // What follows a closing quote belongs to the field too.
    const plainStart = offset;
    while (!endsLine(offset) && !text.startsWith(delimiter, offset)) offset++;
    const plain = text.slice(plainStart, offset);
    fields.push({ text: quoted + plain, start, end: plain === '' ? (closing ?? offset) : offset });
    hasField = !endsLine(offset);
    if (hasField) offset += delimiter.length;
  }
  return { fields, next: Math.min(offset + (text.startsWith('\r\n', offset) ? 2 : 1), text.length), isUnclosed };
}

/** A doubled quote stands for one. Gives the end of the text if there is no closing quote. */
function closingQuote(text: string, from: number, quote: string): number {
  let index = text.indexOf(quote, from);
  while (index >= 0 && text.startsWith(quote, index + quote.length))
    index = text.indexOf(quote, index + 2 * quote.length);
  return index < 0 ? text.length : index;
}
