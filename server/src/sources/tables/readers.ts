// The columns of data files and queries. Of a file only the head is read, or for Parquet the footer.

import { fileOf } from '../../binder/scope';
import { type Scalar, isList, isTable } from '../../schema/outline';
import { type CsvField, recordAt } from '../../schema/readers/csv';
import { standard } from '../../types/environment';
import type { Type } from '../../types/model';
import { keysOf, shapesOf } from '../../types/shapes';
import { outlineOf } from '../data-files/files';
import { headOf } from '../data-files/heads';
import { PathReader } from '../data-files/paths';
import { readers } from '../readers';
import { columnsOfQuery } from '../sql/columns';
import { ANY_CELL, type Column, type Columns, UNKNOWN_COLUMNS, tableOf } from './columns';
import type { TableCall } from './library';

/** The type of a column of a CSV file is judged by this many rows. */
const MAX_TYPED_ROWS = 50;
const COMPRESSED = /\.(?:gz|bz2|zip|xz|zst|tar)$/i;

/** A Parquet file ends with the length of its footer and a mark. */
const PARQUET_END_BYTES = 8;
/** A footer grows with the columns and the row groups. A larger one takes too long to parse while the user types. */
const MAX_FOOTER_BYTES = 4 * 2 ** 20;

/** An option that is absent is one whose value the code does not show. */
export interface HeaderOptions {
  readonly delimiter: string | undefined;
  readonly quote: string | undefined;
  /** Empty if the file has no comments. */
  readonly comment: string | undefined;
  readonly encoding: string | undefined;
  readonly skipsSpace: boolean | undefined;
  readonly skippedLines: number;
  /** Skipped after those lines, not counting blank ones. */
  readonly skippedRecords: number;
}

function pathOf({ args, passed }: TableCall): string | undefined {
  const reader = new PathReader(passed);
  const path = reader.pathOf(args.get('path')) ?? reader.sourceOf(args.get('path'));
  return path === undefined || COMPRESSED.test(path) ? undefined : path;
}

/** The names as the file has them, which may be empty or come twice. */
export function headerColumns(call: TableCall, options: HeaderOptions): Column[] | undefined {
  const { delimiter, quote, comment, encoding, skipsSpace, skippedLines, skippedRecords } = options;
  const [written, reader] = [pathOf(call), fileOf(call.node)];
  if (written === undefined || delimiter?.length !== 1 || !quote || comment === undefined || !encoding)
    return undefined;
  if (skipsSpace === undefined || Number.isNaN(skippedLines + skippedRecords)) return undefined;
  const head = headOf(reader, written, encoding);
  if (!head) return undefined;
  const { path, text, isCut } = head;
  const records: (readonly CsvField[])[] = [];
  for (let at = 0, line = 0; at < text.length && records.length <= skippedRecords + MAX_TYPED_ROWS; line++) {
    const { fields, next, isUnclosed } = recordAt(text, at, { delimiter, quote, skipsSpace });
    if (isUnclosed || (isCut && next >= text.length)) break;
    const isBlank = text.slice(at, next).trim() === '';
    if (line >= skippedLines && !isBlank && !(comment && text.startsWith(comment, at))) records.push(fields);
    at = next;
  }
  const [header, ...rows] = records.slice(skippedRecords);
  if (!header || (comment && header.some(({ text: name }) => name.includes(comment)))) return undefined;
  // Git LFS leaves such a pointer in place of a file that is not fetched.
  if (text.startsWith('version https://git-lfs')) return undefined;
  return header.map(({ text: name, start, end }, position) => ({
    name,
    type: typeOfScalar(scalarOfCells(rows.map((row) => row[position]?.text.trim() ?? ''))),
    isRequired: true,
    declarations: [],
    dataLocation: { path, start, end },
  }));
}

/** Text that starts with a digit may be a date or a number of another locale, and so has no plain type. */
function scalarOfCells(cells: readonly string[]): Scalar {
  const filled = cells.filter((cell) => !/^(?:NA|N\/A|NaN|null|None|)$/i.test(cell));
  const areAll = (pattern: RegExp): boolean => filled.length > 0 && filled.every((cell) => pattern.test(cell));
  if (areAll(/^[-+]?\d+$/)) return filled.length === cells.length ? 'int' : 'other';
  if (areAll(/^[-+]?(?:\d+\.?\d*|\.\d+)(?:e[-+]?\d+)?$/i)) return 'float';
  return areAll(/^(?:true|false)$/i) ? 'bool' : areAll(/^\p{L}/u) ? 'str' : 'other';
}

function typeOfScalar(scalar: Scalar | undefined): () => Type {
  return scalar === 'str' || scalar === 'int' || scalar === 'float' || scalar === 'bool'
    ? () => standard(scalar)
    : ANY_CELL;
}

/** A list of records, a record on each line, or an object of columns. */
export function jsonColumns(call: TableCall, hasLines: boolean): Columns {
  const [written, reader] = [pathOf(call), fileOf(call.node)];
  const head = written === undefined ? undefined : headOf(reader, written, 'utf-8');
  if (!head) return UNKNOWN_COLUMNS;
  const { path, text, isCut } = head;
  const whole = !isCut ? text : hasLines ? text.slice(0, text.lastIndexOf('\n') + 1) : firstRecordsOf(text);
  const outline = outlineOf(path, whole, { name: hasLines ? 'json-lines' : 'json' });
  const records = isList(outline) ? outline.items : [outline];
  if (!records.every(isTable)) return UNKNOWN_COLUMNS;
  const entries = new Map<string, Column & { scalars: Set<Scalar> }>();
  for (const [name, { start, end, value }] of records.flatMap((record) => [...record.entries])) {
    const scalars = entries.get(name)?.scalars ?? new Set<Scalar>();
    const type = (): Type => typeOfScalar(scalars.size === 1 ? [...scalars][0] : undefined)();
    scalars.add(typeof value === 'string' ? value : 'other');
    if (!entries.has(name))
      entries.set(name, {
        name,
        scalars,
        type,
        isRequired: true,
        declarations: [],
        dataLocation: { path, start, end },
      });
  }
  const columns = tableOf([...entries.values()], isCut ? 'open' : 'listed');
  return isList(outline) ? columns : { ...columns, index: undefined };
}

/** The head of a JSON list, closed after its last whole item. */
function firstRecordsOf(head: string): string {
  let [depth, end] = [0, 0];
  for (const { 0: token, index } of head.matchAll(/"(?:[^"\\]|\\.)*"?|[[\]{}]/g)) {
    if (token === '[' || token === '{') depth++;
    else if (!token.startsWith('"') && --depth === 1) end = index + 1;
  }
  return `${head.slice(0, end)}]`;
}

/** pandas keeps its index in the file as columns, and takes them out again. */
export function parquetColumns(call: TableCall, restoresIndex: boolean): Columns {
  const [written, reader] = [pathOf(call), fileOf(call.node)];
  const end = written === undefined ? undefined : reader.program.readDataEnd(reader, written, -PARQUET_END_BYTES);
  if (end?.bytes.length !== PARQUET_END_BYTES) return UNKNOWN_COLUMNS;
  const { path, bytes } = end;
  const length = new DataView(bytes.buffer, bytes.byteOffset).getUint32(0, true) + PARQUET_END_BYTES;
  const tail = length > MAX_FOOTER_BYTES ? undefined : reader.program.readDataEnd(reader, path, -length);
  const footer = tail && readers()?.readFooter(tail.bytes);
  if (!footer) return UNKNOWN_COLUMNS;
  const all = footer.columns.map(({ name, scalar }): Column => {
    return {
      name,
      type: typeOfScalar(scalar),
      isRequired: true,
      declarations: [],
      dataLocation: { path, start: 0, end: 0 },
    };
  });
  if (!restoresIndex) return tableOf(all, 'listed');
  const levels = all.filter(({ name }) => footer.index?.includes(name));
  const isNamed = footer.index !== undefined && !levels.some(({ name }) => name.startsWith('__index_level_'));
  return {
    ...tableOf(
      all.filter((one) => !levels.includes(one)),
      'listed',
    ),
    index: isNamed ? levels : undefined,
  };
}

/** A query may have columns that cannot be named, and a database may change the case of those that can. */
export function sqlColumns({ args, passed }: TableCall): Columns {
  const query = args.get('query');
  return tableOf((query && columnsOfQuery(query, passed)) ?? [], 'open');
}

/** The keys of a sample that is one record or a list of them, as a shape comment gives it. */
export function sampleColumns(sample: Type | undefined): Columns | undefined {
  const [shape] = (sample ? [sample, ...(sample.kind === 'instance' ? sample.args : [])] : []).flatMap(shapesOf);
  return shape && { ...tableOf([...keysOf(shape).values()], 'listed'), index: undefined };
}
