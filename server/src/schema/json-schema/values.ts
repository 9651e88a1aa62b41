/** `enum` and `const`. */
import { JsonFloat, type Json } from '../readers/json';
import { ALL_KINDS, kindOf } from '../kinds';
import { allowedValues, declaredKinds } from './keywords';
import type { Schema } from './schema';

export function commonValues(parts: readonly Schema[], kinds: number): Json[] | undefined {
  const [first, ...others] = parts.map(listedValues).filter((values) => values !== undefined);
  if (!first) return undefined;
  const otherSets = others.map((values) => new Set(values.map(identityOf)));
  const common = first.filter((value) => otherSets.every((set) => set.has(identityOf(value))));
  return common.filter((value) => kindOf(value) & kinds);
}

/** YAML makes `type: string, enum: [1, 2]` easy to write. The author cannot have meant "nothing", so `type` wins. */
function listedValues(schema: Schema): Json[] | undefined {
  const values = allowedValues(schema);
  const kinds = declaredKinds(schema) ?? ALL_KINDS;
  return values?.some((value) => value === null || kindOf(value) & kinds) ? values : undefined;
}

export function identityOf(value: Json): unknown {
  if (value instanceof JsonFloat) return value.value;
  // Containers are not compared: any one counts as equal to any other of its kind, which only widens the type.
  return typeof value === 'object' && value !== null ? value.constructor : value;
}
