/** The Python types of kinds of value, and of the values that a schema lists. */
import type { Json } from '../schema/readers/json';
import { Kind, kindOf } from '../schema/kinds';
import type { Schema } from '../schema/json-schema/schema';
import { commonValues } from '../schema/json-schema/values';
import { ANY, BOOL, dictOf, FLOAT, INT, listOf, literalOf, NONE, STR, unionOf, type TypeExpr } from './model';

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

/** The type of the values that every part allows, or undefined if none lists any. */
export function typeOfValues(parts: readonly Schema[], kinds: number): TypeExpr | undefined {
  const values = commonValues(parts, kinds);
  return values && unionOf(values.map(typeOfValue));
}

function typeOfValue(value: Json): TypeExpr {
  if (typeof value === 'string' || typeof value === 'boolean') return literalOf([value]);
  if (typeof value === 'number' && Number.isSafeInteger(value)) return literalOf([value]);
  const kind = kindOf(value);
  if (kind === Kind.array) return listOf(ANY);
  return kind === Kind.object ? dictOf(ANY) : unionOf(scalarTypes(kind));
}
