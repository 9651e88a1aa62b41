import { JsonFloat, PythonObject, type Json } from './readers/json';

/** The kinds of value, as bits, so that a set of them is a number. JSON has those up to `null`. */
export const Kind = {
  string: 1,
  int: 2,
  float: 4,
  bool: 8,
  array: 16,
  object: 32,
  null: 64,
  bytes: 128,
  date: 256,
  datetime: 512,
  time: 1024,
  set: 2048,
  tuple: 4096,
  unknown: 8192,
} as const;
export const NUMBER = Kind.int | Kind.float;
/** All that JSON has, and so all that a schema can allow. */
export const ALL_KINDS = 127;

export function kindOf(value: Json): number {
  if (typeof value === 'string') return Kind.string;
  if (typeof value === 'number') return Kind.int;
  if (typeof value === 'boolean') return Kind.bool;
  if (value === null) return Kind.null;
  if (value instanceof JsonFloat) return Kind.float;
  if (value instanceof PythonObject) return Kind[value.type];
  return Array.isArray(value) ? Kind.array : Kind.object;
}
