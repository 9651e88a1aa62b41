// Reads a data file into its outline.
import type { CsvFormat, DataFormat, DataOutline, OutlineTable, Scalar } from './outline';
import { recordAt } from './readers/csv';
import { isObject, JsonFloat, otherEntriesOf, PythonObject, type Json, type JsonObject } from './readers/json';
import { JsonParser } from './readers/json-parser';
import { KeySpans } from './readers/key-spans';
import { parseYamlLeniently } from './readers/pyyaml';
import { parseToml } from './readers/toml';

/** A file is parsed while the user waits for a completion. Of a file of rows, only this much is read. */
export const MAX_DATA_LENGTH = 2 ** 20;

const BYTE_ORDER_MARK = '\ufeff';

/** The text has no byte-order mark. Nothing for a file that is malformed or past a limit. */
export function parseData(text: string, format: DataFormat): DataOutline | undefined {
  const isTooLong = text.length > MAX_DATA_LENGTH;
  if (isTooLong && format.name !== 'csv' && format.name !== 'json-lines') return undefined;
  const head = isTooLong ? text.slice(0, text.lastIndexOf('\n', MAX_DATA_LENGTH) + 1) : text;
  const spans = new KeySpans();
  try {
    const value = readData(head, format, spans);
    return value === undefined ? undefined : new Outliner(spans).outlineOf(value);
  } catch {
    // The file is malformed, and the reader's message may quote it.
    return undefined;
  }
}

export function readData(text: string, format: DataFormat, spans: KeySpans): Json | undefined {
  switch (format.name) {
    case 'csv':
      return csvRow(text, format, spans);
    case 'toml':
      return parseToml(text, spans);
    case 'json':
      return only(jsonValues(text, spans));
    case 'json-lines':
      return jsonValues(text, spans);
    case 'yaml':
      return only(parseYamlLeniently(text, spans));
    case 'yaml-documents':
      return parseYamlLeniently(text, spans);
  }
}

function only(values: readonly Json[]): Json | undefined {
  return values.length === 1 ? values[0] : undefined;
}

function jsonValues(text: string, spans: KeySpans): Json[] {
  const parser = new JsonParser(text, spans);
  const values: Json[] = [];
  while (!Number.isNaN(parser.peek())) values.push(parser.value());
  return values;
}

/** Any row after the header. */
function csvRow(text: string, format: CsvFormat, spans: KeySpans): JsonObject | undefined {
  if (text === '' || format.delimiter === '') return undefined;
  const mark = format.keepsMark ? BYTE_ORDER_MARK : '';
  const inText = (offset: number): number => Math.max(0, offset - mark.length);
  const row: JsonObject = new Map();
  for (const { text: name, start, end } of recordAt(mark + text, 0, format).fields) {
    row.set(name, '');
    spans.set(row, name, { start: inText(start), end: inText(end) });
  }
  return row;
}

/** Drops the values and keeps their types. What YAML's aliases share stays shared. */
export class Outliner {
  private readonly known = new Map<Json, DataOutline>();

  constructor(private readonly spans: KeySpans) {}

  outlineOf(value: Json): DataOutline {
    if (!isObject(value) && !Array.isArray(value)) return scalarOf(value);
    const outline =
      this.known.get(value) ??
      (isObject(value) ? this.tableOf(value) : { items: value.map((item) => this.outlineOf(item)) });
    this.known.set(value, outline);
    return outline;
  }

  private tableOf(object: JsonObject): OutlineTable {
    const unnamed = otherEntriesOf(object).map(([, value]) => this.outlineOf(value));
    const table: OutlineTable = { entries: new Map(), unnamed };
    for (const [key, value] of object) {
      const { start = 0, end = 0 } = this.spans.get(object, key) ?? {};
      table.entries.set(key, { start, end, value: this.outlineOf(value) });
    }
    return table;
  }
}

function scalarOf(value: Exclude<Json, Json[] | JsonObject>): Scalar {
  if (value === null) return 'None';
  if (value instanceof JsonFloat) return 'float';
  if (value instanceof PythonObject) {
    return value.type === 'set' || value.type === 'tuple' || value.type === 'unknown' ? 'other' : value.type;
  }
  return typeof value === 'string' ? 'str' : typeof value === 'number' ? 'int' : 'bool';
}
