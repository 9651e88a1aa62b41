// What is kept of a data file or a schema: its keys and the kinds of its values. A data file's values may be secrets.
import type { CsvDialect } from './readers/csv';

export type Scalar = 'str' | 'int' | 'float' | 'bool' | 'None' | 'date' | 'datetime' | 'time' | 'bytes' | 'other';

export interface OutlineList {
  readonly items: DataOutline[];
  /** It is no list, but gives its items to a loop. */
  readonly isStream?: boolean;
}

export interface OutlineTable {
  readonly entries: Map<string, OutlineEntry>;
  /** The values under keys that are not strings or, in a schema, under keys that it does not name. */
  readonly unnamed: DataOutline[];
  /** It comes from a schema, so its entries work out their values on demand, and may lead back to it. */
  readonly isDescribed?: boolean;
}

export interface OutlineEntry {
  /** The key in the text, without its quotes. */
  readonly start: number;
  readonly end: number;
  readonly value: DataOutline;
  /** The text of `start` and `end`, where that may be another than the outline's own. */
  readonly file?: TextFile | undefined;
  readonly isOptional?: boolean;
  /** What a schema says of the key. */
  readonly doc?: string | undefined;
}

/** Any one of some values. */
export interface OutlineChoice {
  readonly cases: readonly DataOutline[];
}

/** One of the strings that a schema lists. */
export interface OutlineLiteral {
  readonly literal: string;
}

/** YAML's aliases share their part, but no part of a data file holds itself. */
export type DataOutline = Scalar | OutlineList | OutlineTable | OutlineChoice | OutlineLiteral;

export interface TextFile {
  readonly path: string;
  readonly text: string;
}

export type ReadFile = (path: string) => TextFile | undefined;

export type DataFormat = { readonly name: 'json' | 'json-lines' | 'toml' | 'yaml' | 'yaml-documents' } | CsvFormat;

export interface CsvFormat extends CsvDialect {
  readonly name: 'csv';
  /** The file has a byte-order mark and is not opened as `utf-8-sig`, so that the mark is part of the first key. */
  readonly keepsMark?: boolean;
}

/** No file that a person reads is nested this deep. What lies deeper gets no type. */
export const MAX_DATA_DEPTH = 64;

/** A schema's lists and maps are followed this far into one another between two objects with keys. */
export const MAX_KEYLESS_NESTING = 5;
/** A schema's string with more possible values than this is a plain `str`. */
export const MAX_LISTED_VALUES = 40;

export function fileName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** The format that a file's extension names, or else JSON. */
export function formatOfPath(path: string): DataFormat {
  if (/\.[ct]sv$/i.test(path)) return { name: 'csv', delimiter: /\.csv$/i.test(path) ? ',' : '\t' };
  if (/\.(?:jsonl|ndjson)$/i.test(path)) return { name: 'json-lines' };
  return { name: /\.ya?ml$/i.test(path) ? 'yaml' : /\.toml$/i.test(path) ? 'toml' : 'json' };
}

export function lazyEntry(facts: Omit<OutlineEntry, 'value'>, compute: () => DataOutline): OutlineEntry {
  let known: DataOutline | undefined;
  return {
    ...facts,
    get value() {
      return (known ??= compute());
    },
  };
}

export function casesOf(outline: DataOutline): readonly Exclude<DataOutline, OutlineChoice>[] {
  return typeof outline === 'object' && 'cases' in outline ? outline.cases.flatMap(casesOf) : [outline];
}

export function tablesOf(outline: DataOutline): OutlineTable[] {
  return casesOf(outline).filter(isTable);
}

export function isTable(outline: DataOutline | undefined): outline is OutlineTable {
  return typeof outline === 'object' && 'entries' in outline;
}

export function isList(outline: DataOutline | undefined): outline is OutlineList {
  return typeof outline === 'object' && 'items' in outline;
}
