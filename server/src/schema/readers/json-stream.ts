import type { Path } from './document';
import { InputError, positionAt, type Position } from './input-error';
import { MAX_VALUE_LENGTH, type Json } from './json';
import { JsonParser, JsonSyntaxError } from './json-parser';

/** An unfinished value is parsed again only when the text has grown this many times, which keeps the work linear. */
const RETRY_GROWTH = 8;

/**
 * Reads JSON values from text that arrives in pieces: one document, JSON Lines, or indented values one after another
 * as `jq` prints them. It holds only the text of the value that it is in.
 */
export class JsonStream {
  private pending = '';
  private origin: Position = { line: 1, column: 1 };
  private retryAt = 0;
  private isStalled = false;
  private count = 0;

  constructor(private readonly onValue: (value: Json) => void) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < this.retryAt) return;
    const { pending } = this;
    // An indented document cannot have ended before one of its lines starts at the margin again.
    const cannotHaveEnded = this.isStalled && pending.length <= MAX_VALUE_LENGTH && !/[\r\n]\S/.test(pending);
    // No token spans lines, so up to a line end the only thing that can be cut short is a container.
    const lastLineEnd = Math.max(pending.lastIndexOf('\n'), pending.slice(0, -1).lastIndexOf('\r'));
    if (!cannotHaveEnded) this.parse(lastLineEnd + 1, false);
    this.isStalled = this.pending.length === pending.length;
    if (this.pending.length > MAX_VALUE_LENGTH) {
      const limit = `${MAX_VALUE_LENGTH / 1024 / 1024} MB`;
      throw new InputError(`One value is larger than ${limit}. Give its records as JSON Lines.`, this.origin);
    }
    this.retryAt = Math.min(this.pending.length * RETRY_GROWTH, MAX_VALUE_LENGTH + 1);
  }

  end(): void {
    this.parse(this.pending.length, true);
    if (this.count === 0) throw new InputError('There is no JSON value: the input is empty.', { line: 1, column: 1 });
  }

  private parse(length: number, isLast: boolean): void {
    const text = this.pending.slice(0, length);
    const parser = new JsonParser(text);
    let start = 0;
    try {
      for (parser.peek(); (start = parser.offset) < length;) {
        const value = parser.value();
        const end = parser.offset;
        parser.peek();
        if (parser.offset < length && !/[\r\n]/.test(text.slice(end, parser.offset))) {
          throw new JsonSyntaxError(
            'Unexpected text after the value. Each value must start a new line.',
            parser.offset,
          );
        }
        this.count++;
        this.onValue(value);
      }
    } catch (error) {
      if (!(error instanceof JsonSyntaxError)) throw error;
      if (isLast || error.offset < length) throw this.explain(error, text, start);
    }
    this.origin = positionAt(text, start, this.origin);
    this.pending = this.pending.slice(start);
  }

  private explain(error: JsonSyntaxError, text: string, start: number): InputError {
    const position = positionAt(text, Math.min(error.offset, text.trimEnd().length), this.origin);
    // A record that was cut short shows only on the next line.
    const { line } = positionAt(text, start, this.origin);
    const context = this.count > 0 && line < position.line ? ` The value starts on line ${line}.` : '';
    return new InputError(error.message + context, position);
  }
}

/** Every value of a text that is already in memory. */
export function parseJson(text: string): Json[] {
  const values: Json[] = [];
  const stream = new JsonStream((value) => values.push(value));
  stream.write(text.replace(/^\ufeff/, ''));
  stream.end();
  return values;
}

/** Where a value stands in a valid JSON document. */
export function locateInJson(text: string, path: Path): Position {
  const parser = new JsonParser(text);
  for (const step of path) parser.enter(step);
  parser.peek();
  return positionAt(text, parser.offset);
}
