/** Flattens `$ref` and `allOf` into the plain list of schemas that one value must satisfy. */
import { ALL_KINDS, Kind } from '../kinds';
import type { JsonObject } from '../readers/json';
import { declaredKinds, schemaListAt } from './keywords';
import { REFERENCE_KEYWORDS, type Resolver, type Target } from './resolver';
import { fail, NOTHING, type Schema } from './schema';

/** Following references is recursive. Only an object with properties ends a chain, and real ones have under ten links. */
export const MAX_CHAIN_LENGTH = 200;

export const OBJECT_KEYWORDS = [
  'properties',
  'required',
  'additionalProperties',
  'unevaluatedProperties',
  'patternProperties',
  'then',
  'else',
  'dependentSchemas',
  'dependencies',
];
export const ARRAY_KEYWORDS = ['items', 'prefixItems', 'unevaluatedItems'];
export const CHOICE_KEYWORDS = ['oneOf', 'anyOf'];
const STRUCTURAL_KEYWORDS = [...OBJECT_KEYWORDS, ...ARRAY_KEYWORDS, ...CHOICE_KEYWORDS, 'enum', 'const'];

export function hasAny({ node }: Schema, keywords: readonly string[]): boolean {
  return keywords.some((keyword) => node.has(keyword));
}

export interface Conjunction {
  /** Every schema reached, outer ones first. */
  readonly all: readonly Schema[];
  /** Those that say more than `type`, with what they build on first. */
  readonly parts: readonly Schema[];
  /** Those that were reached through a reference, outer ones first. */
  readonly targets: readonly Target[];
  /** What every `type` allows. */
  readonly kinds: number;
  /** OpenAPI's `nullable`, which is meant to add null even to an `enum` or to the `allOf` beside it. */
  readonly isNullable: boolean;
}

interface Allowed {
  readonly kinds: number;
  readonly isNullable: boolean;
}

export function conjunctionOf(schemas: readonly Schema[], resolver: Resolver): Conjunction {
  const all: Schema[] = [];
  const parts: Schema[] = [];
  const targets: Target[] = [];
  const visited = new Map<JsonObject, Allowed | 'open'>();

  const visit = (schema: Schema, depth: number): Allowed => {
    const { node } = schema;
    const known = visited.get(node);
    if (known === 'open')
      fail(schema, [], 'The schema is defined by itself alone: its $ref or allOf leads back to it.');
    if (known) return known;
    if (depth > MAX_CHAIN_LENGTH) failAsTooLong(schema);
    visited.set(node, 'open');
    all.push(schema);

    const allowed: Allowed[] = [];
    for (const keyword of REFERENCE_KEYWORDS) {
      const target = resolver.follow(schema, keyword);
      if (!target) continue;
      if (target.node.size > 0) targets.push(target);
      allowed.push(visit(target, depth + 1));
    }
    if (!(schema.scope.refStandsAlone && node.has('$ref'))) {
      for (const inner of schemaListAt(schema, 'allOf')) allowed.push(visit(inner, depth + 1));
      allowed.push({ kinds: node === NOTHING ? 0 : (declaredKinds(schema) ?? ALL_KINDS), isNullable: false });
      // On a string or a number nothing else would read it, and the key would silently be optional.
      if (typeof node.get('required') === 'boolean') {
        fail(
          schema,
          ['required'],
          '"required" must be a list of keys, beside "properties". Only draft 3 took true or false.',
        );
      }
      if (hasAny(schema, STRUCTURAL_KEYWORDS)) parts.push(schema);
    }
    const both = intersect(allowed);
    const result = addsNull(schema) ? { kinds: both.kinds | Kind.null, isNullable: true } : both;
    visited.set(node, result);
    return result;
  };

  const { kinds, isNullable } = intersect(schemas.map((schema) => visit(schema, 0)));
  return { all, parts, targets, kinds, isNullable };
}

/** `type: [object, "null"]` beside a reference is how tools translate `nullable`, though strictly it adds nothing. */
function addsNull(schema: Schema): boolean {
  if (schema.node.get('nullable') === true) return true;
  const type = schema.node.get('type');
  return Array.isArray(type) && type.includes('null') && hasAny(schema, ['$ref', 'allOf', ...CHOICE_KEYWORDS]);
}

export function failAsTooLong(schema: Schema): never {
  fail(schema, [], `More than ${MAX_CHAIN_LENGTH} schemas lead one to the next, with no object's properties between.`);
}

function intersect(allowed: readonly Allowed[]): Allowed {
  const kinds = allowed.reduce((common, each) => common & each.kinds, ALL_KINDS);
  return { kinds, isNullable: (kinds & Kind.null) !== 0 && allowed.some(({ isNullable }) => isNullable) };
}
