import { KEYWORDS } from './tokens';

// prettier-ignore
export const enum Char {
  None = 0, Tab = 9, LineFeed = 10, FormFeed = 12, Return = 13, Space = 32, Exclamation = 33, DoubleQuote = 34,
  Hash = 35, Percent = 37, Ampersand = 38, SingleQuote = 39, OpenParen = 40, CloseParen = 41, Star = 42, Plus = 43,
  Comma = 44, Minus = 45, Dot = 46, Slash = 47, Zero = 48, Nine = 57, Colon = 58, Semicolon = 59, Less = 60,
  Equals = 61, Greater = 62, Question = 63, At = 64, UpperN = 78, OpenBracket = 91, Backslash = 92, CloseBracket = 93,
  Caret = 94, OpenBrace = 123, Pipe = 124, CloseBrace = 125, Tilde = 126, FirstNonAscii = 128, ByteOrderMark = 0xfeff,
}

/** `charCodeAt`, typed so that it compares with `Char`. One call of it past the end would make V8 slow down all others. */
export function charAt(text: string, offset: number): Char {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- Char names only the codes that matter
  return offset < text.length ? text.charCodeAt(offset) : Char.None;
}

export const IS_NAME_CHAR = Uint8Array.from({ length: Char.FirstNonAscii }, (_, code) =>
  Number(/\w/.test(String.fromCharCode(code))),
);

export function isLineBreak(char: Char): boolean {
  return char === Char.LineFeed || char === Char.Return;
}

export function isQuote(char: Char): boolean {
  return char === Char.DoubleQuote || char === Char.SingleQuote;
}

export function isDigit(char: Char): boolean {
  return char >= Char.Zero && char <= Char.Nine;
}

export function endOfLine(text: string, from: number, limit = text.length): number {
  let at = from;
  while (at < limit && !isLineBreak(charAt(text, at))) at++;
  return at;
}

/** The offset after the line break that stands at `at`. */
export function afterLineBreak(text: string, at: number): number {
  return charAt(text, at) === Char.Return && charAt(text, at + 1) === Char.LineFeed ? at + 2 : at + 1;
}

/** Whether the backslash at `at` ends its line, and another line follows. */
export function continuesLine(text: string, at: number): boolean {
  return isLineBreak(charAt(text, at + 1)) && afterLineBreak(text, at + 1) < text.length;
}

export function quoteLengthAt(text: string, at: number): 1 | 3 {
  const quote = charAt(text, at);
  return charAt(text, at + 1) === quote && charAt(text, at + 2) === quote ? 3 : 1;
}

/** The offset after the plain string whose opening quote is at `at`, or -1 if it is never closed. */
export function endOfString(text: string, at: number, limit: number): number {
  const quote = charAt(text, at);
  if (quoteLengthAt(text, at) === 3) return endOfLongString(text, at + 3, limit, quote);
  for (let next = at + 1; next < limit; next++) {
    const char = charAt(text, next);
    if (char === quote) return next + 1;
    if (char === Char.Backslash) next = afterLineBreak(text, next + 1) - 1;
    else if (isLineBreak(char)) break;
  }
  return -1;
}

function endOfLongString(text: string, from: number, limit: number, quote: Char): number {
  const closer = quote === Char.DoubleQuote ? '"""' : "'''";
  for (let at = text.indexOf(closer, from); at >= 0 && at + 3 <= limit; at = text.indexOf(closer, at + 1)) {
    let before = at;
    while (charAt(text, before - 1) === Char.Backslash) before--;
    if ((at - before) % 2 === 0) return at + 3;
  }
  return -1;
}

export interface CodeLine {
  /** The offset of the line's first character that is not blank; the limit if there is no such line. */
  readonly offset: number;
  readonly lineStart: number;
  readonly column: number;
  /** The column if a tab were one wide. Python refuses a block whose depth depends on the width of a tab. */
  readonly narrowColumn: number;
}

const TAB_WIDTH = 8;

/** The next line that holds more than blanks and a comment, from the start of a line on. */
export function nextCodeLine(text: string, from: number, limit: number): CodeLine {
  let column = 0;
  let widening = 0;
  let lineStart = from;
  /** The column of a backslash that continues the indentation, which then is the column of the line. */
  let continued = 0;
  for (let at = from; at < limit; at++) {
    const char = charAt(text, at);
    if (char === Char.Space) column++;
    else if (isLineBreak(char)) {
      column = widening = continued = 0;
      lineStart = at + 1;
    } else if (char === Char.Hash) at = endOfLine(text, at, limit) - 1;
    else if (char === Char.Tab) {
      const width = TAB_WIDTH - (column % TAB_WIDTH);
      column += width;
      widening += width - 1;
    } else if (char === Char.FormFeed) column = widening = 0;
    else if (char === Char.Backslash && continuesLine(text, at)) {
      continued ||= column;
      at = afterLineBreak(text, at + 1) - 1;
    } else return { offset: at, lineStart, column: continued || column, narrowColumn: continued || column - widening };
  }
  return { offset: limit, lineStart: limit, column: 0, narrowColumn: 0 };
}

const IDENTIFIER = /^[\p{XID_Start}_]\p{XID_Continue}*$/u;

/** Whether Python reads `text`, unchanged, as a name. */
export function isIdentifier(text: string): boolean {
  return IDENTIFIER.test(text) && !KEYWORDS.has(text) && text.normalize('NFKC') === text;
}
