import { JsonFloat, type Json } from '../schema/readers/json';
import { BOOL, FLOAT, INT, NONE, STR, type TypeExpr } from './model';

/** The kinds of JSON value, as bits, so that a set of them is a number. */
export const Kind = { string: 1, int: 2, float: 4, bool: 8, array: 16, object: 32, null: 64 } as const;
export const NUMBER = Kind.int | Kind.float;
export const ALL_KINDS = 127;

export function kindOf(value: Json): number {
  if (typeof value === 'string') return Kind.string;
  if (typeof value === 'number') return Kind.int;
  if (typeof value === 'boolean') return Kind.bool;
  if (value === null) return Kind.null;
  if (value instanceof JsonFloat) return Kind.float;
  return Array.isArray(value) ? Kind.array : Kind.object;
}

const SCALARS: readonly (readonly [number, TypeExpr])[] = [
  [Kind.string, STR],
  [Kind.int, INT],
  [Kind.float, FLOAT],
  [Kind.bool, BOOL],
  [Kind.null, NONE],
];

/** The Python types of those kinds that are no containers. */
export function scalarTypes(kinds: number): TypeExpr[] {
  return SCALARS.filter(([kind]) => kinds & kind).map(([, type]) => type);
}
