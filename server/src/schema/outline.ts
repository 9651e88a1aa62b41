// What is kept of a data file: its keys and the kinds of its values. The values themselves may be secrets.

export type Scalar = 'str' | 'int' | 'float' | 'bool' | 'None' | 'date' | 'datetime' | 'time' | 'other';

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

export type DataFormat =
  | { readonly name: 'json' | 'json-lines' | 'toml' | 'yaml' | 'yaml-documents' }
  | { readonly name: 'csv'; readonly delimiter: string; readonly skipsSpace: boolean };

/** Nothing for a file that is malformed or past a limit. */
export type DataParser = (text: string, format: DataFormat) => DataOutline | undefined;

/** No file that a person reads is nested this deep, and the parsers recurse. */
export const MAX_DATA_DEPTH = 64;

export function emptyTable(): OutlineTable {
  return { entries: new Map(), unnamed: [] };
}

export function isTable(outline: DataOutline | undefined): outline is OutlineTable {
  return typeof outline === 'object' && 'entries' in outline;
}

export function isList(outline: DataOutline | undefined): outline is OutlineList {
  return typeof outline === 'object' && 'items' in outline;
}
