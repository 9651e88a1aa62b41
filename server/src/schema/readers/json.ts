/** JSON as Python sees it: `1.0` is a float, and keys keep their order. A plain `number` is an integer. */
export type Json = null | boolean | string | number | JsonFloat | Json[] | JsonObject;
export type JsonObject = Map<string, Json>;

export class JsonFloat {
  constructor(readonly value: number) {}
}

/** Every walk over a value is recursive. Real documents stay under 50 levels. */
export const MAX_NESTING = 200;
/** One value is held in memory whole, at up to about 16 times the size of its text. Streams of values have no limit. */
export const MAX_VALUE_LENGTH = 128 * 1024 * 1024;
/** An object takes hundreds of bytes however short its text, so length alone would not keep Node within its heap. */
export const MAX_CONTAINERS = 3_000_000;

export function isObject(value: Json | undefined): value is JsonObject {
  return value instanceof Map;
}

/** The value at a key, if `value` is an object. */
export function member(value: Json | undefined, key: string): Json | undefined {
  return isObject(value) ? value.get(key) : undefined;
}

export function stringAt(value: Json | undefined, key: string): string | undefined {
  const found = member(value, key);
  return typeof found === 'string' ? found : undefined;
}

/** For a message: "a list", "null". */
export function describe(value: Json): string {
  if (value === null || typeof value === 'boolean') return String(value);
  if (typeof value === 'string') return 'a string';
  if (Array.isArray(value)) return 'a list';
  return isObject(value) ? 'an object' : 'a number';
}
