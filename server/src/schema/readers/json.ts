/**
 * What every reader gives: JSON as Python sees it, and the little that YAML and TOML add to it. `1.0` is a float, a
 * plain `number` is an integer, and keys keep their order.
 */
export type Json = null | boolean | string | number | JsonFloat | PythonObject | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

export class JsonFloat {
  constructor(readonly value: number) {}
}

/** A value that JSON lacks. Only its class matters, though a message may quote a TOML `date`. */
export class PythonObject {
  constructor(
    readonly type: 'bytes' | 'date' | 'datetime' | 'time' | 'set' | 'tuple' | 'unknown',
    readonly date?: Date,
  ) {}
}

/** A YAML mapping, which may have keys that are no strings, such as `200:`. The map itself holds only the strings. */
export class Mapping extends Map<string, Json> {
  otherEntries: readonly (readonly [key: Json, value: Json])[] = [];
}

/** A row of a table. Its keys are the names of columns, however much they look like data. */
export class Row extends Map<string, Json> {}

/** Every walk over a value is recursive. Real documents stay under 50 levels. */
export const MAX_NESTING = 200;
/** One value is held in memory whole, at up to about 16 times the size of its text. Streams of values have no limit. */
export const MAX_VALUE_LENGTH = 128 * 1024 * 1024;
/** An object takes hundreds of bytes however short its text, so length alone would not keep Node within its heap. */
export const MAX_CONTAINERS = 3_000_000;

export function isObject(value: Json | undefined): value is JsonObject {
  return value instanceof Map;
}

export function otherEntriesOf(object: JsonObject): Mapping['otherEntries'] {
  return object instanceof Mapping ? object.otherEntries : [];
}

/** The value at a key, if `value` is an object. */
export function member(value: Json | undefined, key: string): Json | undefined {
  return isObject(value) ? value.get(key) : undefined;
}

export function stringAt(value: Json | undefined, key: string): string | undefined {
  const found = member(value, key);
  return typeof found === 'string' ? found : undefined;
}

/** The value as plain objects, arrays, numbers and dates. */
export function toPlain(value: Json): unknown {
  if (isObject(value)) return Object.fromEntries(Array.from(value, ([key, inner]) => [key, toPlain(inner)]));
  if (Array.isArray(value)) return value.map(toPlain);
  if (value instanceof PythonObject) return value.date;
  return value instanceof JsonFloat ? value.value : value;
}

/** For a message: "a list", "null". */
export function describe(value: Json): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return 'a string';
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : 'a number';
}
