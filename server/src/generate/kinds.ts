import { JsonFloat, PythonObject, type Json } from '../schema/readers/json';
import { ANY, BOOL, FLOAT, INT, NONE, STR, type TypeExpr } from './model';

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

const SCALARS: readonly (readonly [number, TypeExpr])[] = [
  [Kind.string, STR],
  [Kind.int, INT],
  [Kind.float, FLOAT],
  [Kind.bool, BOOL],
  [Kind.bytes, { kind: 'builtin', name: 'bytes' }],
  [Kind.date, { kind: 'builtin', name: 'datetime.date' }],
  [Kind.datetime, { kind: 'builtin', name: 'datetime.datetime' }],
  [Kind.time, { kind: 'builtin', name: 'datetime.time' }],
  [Kind.set, { kind: 'builtin', name: 'set' }],
  [Kind.tuple, { kind: 'builtin', name: 'tuple' }],
  [Kind.unknown, ANY],
  [Kind.null, NONE],
];

/** The Python types of those kinds, apart from arrays and objects. */
export function scalarTypes(kinds: number): TypeExpr[] {
  return SCALARS.filter(([kind]) => kinds & kind).map(([, type]) => type);
}
