/** What a column counts: bytes, UTF-16 units or code points. The names are LSP's. */
export type ColumnEncoding = 'utf-8' | 'utf-16' | 'utf-32';

/** Both count from 0. The shape is LSP's. */
export interface Position {
  readonly line: number;
  readonly character: number;
}

const CARRIAGE_RETURN = 13;
const LINE_FEED = 10;

/** Converts between offsets (UTF-16 units) and positions. A line ends at LF, CRLF or CR. Input out of range is clamped. */
export class LineMap {
  private readonly starts: readonly number[];

  constructor(readonly text: string) {
    this.starts = findLineStarts(text);
  }

  get lineCount(): number {
    return this.starts.length;
  }

  lineStart(line: number): number {
    return this.starts[Math.max(line, 0)] ?? this.text.length;
  }

  /** The offset of the line's break, or of the end of the text. */
  lineEnd(line: number): number {
    const next = this.starts[Math.max(line, 0) + 1];
    if (next === undefined) return this.text.length;
    const isPair = this.text.charCodeAt(next - 1) === LINE_FEED && this.text.charCodeAt(next - 2) === CARRIAGE_RETURN;
    return next - (isPair ? 2 : 1);
  }

  lineText(line: number): string {
    return this.text.slice(this.lineStart(line), this.lineEnd(line));
  }

  lineAt(offset: number): number {
    let low = 0;
    let high = this.starts.length - 1;
    while (low < high) {
      const middle = (low + high + 1) >> 1;
      if (this.lineStart(middle) <= offset) low = middle;
      else high = middle - 1;
    }
    return low;
  }

  positionAt(offset: number, encoding: ColumnEncoding = 'utf-16'): Position {
    const line = this.lineAt(offset);
    const start = this.lineStart(line);
    const end = Math.min(Math.max(offset, start), this.lineEnd(line));
    if (encoding === 'utf-16') return { line, character: end - start };
    let character = 0;
    for (const symbol of this.text.slice(start, end)) character += widthOf(symbol, encoding);
    return { line, character };
  }

  /** A column inside a character stands for the start of that character. */
  offsetAt({ line, character }: Position, encoding: ColumnEncoding = 'utf-16'): number {
    if (line < 0) return 0;
    let offset = this.lineStart(line);
    let remaining = character;
    for (const symbol of this.lineText(line)) {
      remaining -= widthOf(symbol, encoding);
      if (remaining < 0) break;
      offset += symbol.length;
    }
    return offset;
  }
}

const lineMaps = new WeakMap<object, LineMap>();

/** The line map of a file, or of anything else whose text never changes, made once. */
export function linesOf(file: { readonly text: string }): LineMap {
  let lines = lineMaps.get(file);
  if (!lines) lineMaps.set(file, (lines = new LineMap(file.text)));
  return lines;
}

function findLineStarts(text: string): number[] {
  const starts = [0];
  if (text.includes('\r')) {
    for (const lineBreak of text.matchAll(/\r\n?|\n/g)) starts.push(lineBreak.index + lineBreak[0].length);
  } else {
    for (let at = text.indexOf('\n'); at >= 0; at = text.indexOf('\n', at + 1)) starts.push(at + 1);
  }
  return starts;
}

function widthOf(symbol: string, encoding: ColumnEncoding): number {
  if (encoding === 'utf-32') return 1;
  if (encoding === 'utf-16') return symbol.length;
  if (symbol.length === 2) return 4;
  const code = symbol.charCodeAt(0);
  return code < 0x80 ? 1 : code < 0x800 ? 2 : 3;
}
