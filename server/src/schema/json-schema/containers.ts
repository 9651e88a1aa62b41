/** Gathers what the parts of a conjunction say about an object's keys and an array's items. */
import { isObject } from '../readers/json';
import { conjunctionOf } from './conjunction';
import { asSchema, objectAt, requiredKeys, schemaAt, schemaListAt, schemaMapAt } from './keywords';
import type { Resolver } from './resolver';
import type { Schema } from './schema';

/** Schemas of which a value must satisfy every one. */
export type AllOf = readonly Schema[];

export interface Key {
  /** The value satisfies at least one of these. None: nothing is said of it. */
  readonly options: AllOf[];
  readonly required: boolean;
  /** Whether the value may satisfy several options at once, as with `anyOf`. */
  readonly mayOverlap?: boolean;
  /** The `properties` that name it. */
  readonly holder?: Schema | undefined;
}

export function keysOf(parts: readonly Schema[], resolver: Resolver): Map<string, Key> {
  const declared = new Map<string, Schema[]>();
  for (const [key, schema] of parts.flatMap((part) => schemaMapAt(part, 'properties'))) {
    declared.set(key, [...(declared.get(key) ?? []), schema]);
  }
  const required = new Set(parts.flatMap(requiredKeys));
  const conditional = conditionalParts(parts, resolver);
  const holders = [...parts, ...conditional].flatMap((part) => objectAt(part, 'properties') ?? []);
  const keyOf = (key: string, options: AllOf[]): Key => ({
    options,
    required: required.has(key),
    holder: holders.find(({ node }) => node.has(key)),
  });
  const keys = new Map<string, Key>();
  for (const [key, schemas] of declared) keys.set(key, keyOf(key, [schemas]));

  for (const [key, schema] of conditional.flatMap((part) => schemaMapAt(part, 'properties'))) {
    if (declared.has(key)) continue;
    keys.set(key, keyOf(key, [...(keys.get(key)?.options ?? []), [schema]]));
  }
  // With no key described, `required` alone would give a class that refuses every other key.
  if (keys.size === 0) return keys;
  for (const key of required) if (!keys.has(key)) keys.set(key, { options: extraValuesOf(parts), required: true });
  return keys;
}

/** The schemas that apply only under some condition. Their keys may be there. */
function conditionalParts(parts: readonly Schema[], resolver: Resolver): Schema[] {
  const reached = new Map(parts.map((part) => [part.node, part]));
  for (const part of reached.values()) {
    const dependencies = objectAt(part, 'dependencies');
    const conditional = [
      schemaAt(part, 'then'),
      schemaAt(part, 'else'),
      ...schemaMapAt(part, 'dependentSchemas').map(([, schema]) => schema),
      ...[...(dependencies?.node ?? [])].map(([key, value]) =>
        isObject(value) ? asSchema(value, part, ['dependencies', key]) : undefined,
      ),
    ];
    for (const schema of conditional) {
      for (const inner of schema ? conjunctionOf([schema], resolver).parts : []) reached.set(inner.node, inner);
    }
  }
  return [...reached.values()].slice(parts.length);
}

/** The options for the value of a key that `properties` does not name. */
export function extraValuesOf(parts: readonly Schema[]): AllOf[] {
  const patterns = parts.flatMap((part) => schemaMapAt(part, 'patternProperties')).map(([, schema]) => [schema]);
  const others = parts.flatMap(
    (part) => schemaAt(part, 'additionalProperties') ?? schemaAt(part, 'unevaluatedProperties') ?? [],
  );
  return others.length > 0 ? [...patterns, others] : patterns;
}

/** The options for an item. JSON arrays load as lists, so a tuple is a list of any of its items. */
export function itemsOf(parts: readonly Schema[]): AllOf[] {
  const leading: Schema[] = [];
  const rest: Schema[] = [];
  for (const part of parts) {
    const isOldTuple = Array.isArray(part.node.get('items'));
    leading.push(...schemaListAt(part, isOldTuple ? 'items' : 'prefixItems'));
    const others = schemaAt(part, isOldTuple ? 'additionalItems' : 'items') ?? schemaAt(part, 'unevaluatedItems');
    if (others) rest.push(others);
  }
  const options = leading.map((schema) => [schema]);
  return rest.length > 0 ? [...options, rest] : options;
}
