import { recordAt, type CsvRecord } from './csv';
import { InputError, positionAt, type Position } from './input-error';
import { MAX_VALUE_LENGTH, Row } from './json';

const DELIMITERS = [',', ';', '\t', '|'];
/** Rows are read once this much text is at hand, and the first such piece decides the delimiter. */
const PIECE_LENGTH = 64 * 1024;
/** Excel's way to name the delimiter, on a line above the header. */
const DELIMITER_LINE = /^sep=([^\r\n])(?=[\r\n])/i;

/** Reads the rows that `csv.DictReader` gives, from text that arrives in pieces. It holds only the latest piece. */
export class CsvStream {
  private pending = '';
  private origin: Position = { line: 1, column: 1 };
  private readAt = PIECE_LENGTH;
  private header: readonly string[] | undefined;
  private hasRows = false;

  /** With no `delimiter`, the first rows decide. */
  constructor(
    private readonly onRow: (row: Row) => void,
    private delimiter?: string,
  ) {}

  write(text: string): void {
    this.pending += text;
    if (this.pending.length < this.readAt) return;
    this.read(false);
    if (this.pending.length > MAX_VALUE_LENGTH) {
      throw new InputError(
        `One row is larger than ${MAX_VALUE_LENGTH / 2 ** 20} MB. Is a quote left open?`,
        this.origin,
      );
    }
    // An unfinished row is read again only when the text has doubled, which keeps the work linear.
    this.readAt = Math.min(Math.max(PIECE_LENGTH, this.pending.length * 2), MAX_VALUE_LENGTH + 1);
  }

  end(): void {
    this.read(true);
    if (!this.header) throw new InputError('There is no header: the input is empty.', { line: 1, column: 1 });
    // The header alone says what a row would be.
    if (!this.hasRows) this.onRow(new Row(this.header.map((name) => [name, ''])));
  }

  private read(isLast: boolean): void {
    const text = this.pending;
    const declared = this.header ? null : DELIMITER_LINE.exec(text);
    const delimiter = this.delimiter ?? declared?.[1] ?? guessDelimiter(text, isLast);
    let rest = 0;
    for (const { start, record } of recordsOf(text, declared?.[0].length ?? 0, delimiter, isLast)) {
      const refuse = (cause: string): never => {
        throw new InputError(cause, { line: positionAt(text, start, this.origin).line });
      };
      if (record.isUnclosed) refuse('A quote that opens in this row is never closed.');
      this.delimiter = delimiter;
      this.add(record, refuse);
      rest = record.next;
    }
    this.origin = positionAt(text, rest, this.origin);
    this.pending = text.slice(rest);
  }

  private add({ fields }: CsvRecord, refuse: (cause: string) => never): void {
    const { header } = this;
    if (!header) {
      this.header = fields.map(({ text }) => text);
      if (this.header.every((name) => name.trim() === '')) refuse('The header names no column.');
      return;
    }
    if (fields.length > header.length) {
      refuse(
        `The row has ${fields.length} fields, but the header has ${header.length}. ` +
          'Remove any lines above the header, or name the delimiter with --delimiter.',
      );
    }
    this.hasRows = true;
    this.onRow(new Row(header.map((name, index) => [name, fields[index]?.text ?? null])));
  }
}

/** The records that are not empty. One that reaches the end of a piece may go on in the next, and so is left out. */
function* recordsOf(
  text: string,
  from: number,
  delimiter: string,
  isLast: boolean,
): Generator<{ start: number; record: CsvRecord }> {
  for (let start = from; start < text.length;) {
    const record = recordAt(text, start, { delimiter });
    if (record.next === text.length && !isLast) return;
    if (record.fields.length > 0) yield { start, record };
    start = record.next;
  }
}

/** The delimiter that splits the header. Of several, the one that gives each row as many fields as the header. */
function guessDelimiter(text: string, isLast: boolean): string {
  const splitting = DELIMITERS.flatMap((delimiter) => {
    const [header, ...rows] = Array.from(recordsOf(text, 0, delimiter, isLast), ({ record }) => record.fields);
    if (!header || header.length < 2) return [];
    // The wrong delimiter takes the quotes of `"a";"b,c"` for text.
    const strandsQuotes = header.some(
      ({ start, end }) => text[start - 1] !== '"' && isUnpaired(text.slice(start, end)),
    );
    return [{ delimiter, fits: !strandsQuotes && rows.every((row) => row.length === header.length) }];
  });
  const fitting = splitting.filter(({ fits }) => fits);
  const [first = ',', second] = (fitting.length > 0 ? fitting : splitting).map(({ delimiter }) => delimiter);
  if (second === undefined) return first;
  const both = `${JSON.stringify(first)} or ${JSON.stringify(second)}`;
  throw new InputError(`The delimiter may be ${both}. Name it with --delimiter.`, { line: 1 });
}

function isUnpaired(field: string): boolean {
  return field.split('"').length % 2 === 0;
}
