// What is kept of a data file: its keys and the kinds of its values. The values themselves may be secrets.
import type { CsvDialect } from './readers/csv';

export type Scalar = 'str' | 'int' | 'float' | 'bool' | 'None' | 'date' | 'datetime' | 'time' | 'bytes' | 'other';

export interface OutlineList {
  readonly items: DataOutline[];
}

export interface OutlineTable {
  readonly entries: Map<string, OutlineEntry>;
  /** The values under keys that are not strings. */
  readonly unnamed: DataOutline[];
}

export interface OutlineEntry {
  /** The key in the text, without its quotes. */
  readonly start: number;
  readonly end: number;
  readonly value: DataOutline;
}

/** YAML's aliases share their part, but no part holds itself. */
export type DataOutline = Scalar | OutlineList | OutlineTable;

export type DataFormat = { readonly name: 'json' | 'json-lines' | 'toml' | 'yaml' | 'yaml-documents' } | CsvFormat;

export interface CsvFormat extends CsvDialect {
  readonly name: 'csv';
  /** The file has a byte-order mark and is not opened as `utf-8-sig`, so that the mark is part of the first key. */
  readonly keepsMark?: boolean;
}

/** The text has no byte-order mark. Nothing for a file that is malformed or past a limit. */
export type DataParser = (text: string, format: DataFormat) => DataOutline | undefined;

/** No file that a person reads is nested this deep. What lies deeper gets no type. */
export const MAX_DATA_DEPTH = 64;

export function isTable(outline: DataOutline | undefined): outline is OutlineTable {
  return typeof outline === 'object' && 'entries' in outline;
}

export function isList(outline: DataOutline | undefined): outline is OutlineList {
  return typeof outline === 'object' && 'items' in outline;
}
