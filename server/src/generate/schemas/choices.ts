/** `oneOf` and `anyOf`. Types cannot say "exactly one", so both are a union; `overlaps.ts` adds to that of `anyOf`. */
import type { Naming } from '../drafts';
import { isObject, member, stringAt, type Json } from '../../schema/readers/json';
import { Kind } from '../kinds';
import { pascalCase } from '../names';
import { ARRAY_KEYWORDS, CHOICE_KEYWORDS, conjunctionOf, hasAny, type Conjunction } from './conjunction';
import { allowedValues, isBinary, listAt, schemaListAt, schemaMapAt } from './keywords';
import { REFERENCE_KEYWORDS, titleOf, type Resolver } from './resolver';
import type { Schema } from './schema';

export interface Choice {
  readonly owner: Schema;
  /** The list as it stands in the document, which is the choice's identity. */
  readonly list: Json[];
  readonly branches: readonly Schema[];
  /** Whether a value may match several branches: it may with `anyOf`, unless a discriminator picks one. */
  readonly mayOverlap: boolean;
}

const TYPE_KEYWORDS = [
  ...REFERENCE_KEYWORDS,
  ...CHOICE_KEYWORDS,
  ...ARRAY_KEYWORDS,
  'allOf',
  'type',
  'enum',
  'const',
  'properties',
  'additionalProperties',
  'patternProperties',
];

/** The choices of a conjunction that bear on its type and are still to be made. */
export function openChoices({ parts, all }: Conjunction, made: readonly Json[][], resolver: Resolver): Choice[] {
  const choices: Choice[] = [];
  for (const owner of parts) {
    for (const keyword of CHOICE_KEYWORDS) {
      const list = listAt(owner, keyword);
      if (!list || made.includes(list)) continue;
      const branches = schemaListAt(owner, keyword);
      // Branches that only say which keys are required would give many copies of one class.
      if (!branches.some((branch) => hasAny(branch, TYPE_KEYWORDS) || isBinary(branch))) continue;
      // Pet is one of Cat and Dog, and Cat is all of Pet and more: for a Cat, the choice is made.
      const chosen = new Set(branches.map((branch) => resolver.follow(branch, '$ref')?.node));
      const mayOverlap = keyword === 'anyOf' && !owner.node.has('discriminator');
      if (!all.some(({ node }) => chosen.has(node))) choices.push({ owner, list, branches, mayOverlap });
    }
  }
  return choices;
}

/** What to call the class of each branch, where the whole is called `whole`. */
export function branchNamings({ branches }: Choice, whole: Naming, resolver: Resolver): Naming[] {
  const conjunctions = branches.map((branch) => conjunctionOf([branch], resolver));
  const objectCount = conjunctions.filter(({ kinds }) => kinds & Kind.object).length;
  const properties = conjunctions.map(({ parts }) => parts.flatMap((part) => schemaMapAt(part, 'properties')));
  const keyCounts = new Map<string, number>();
  for (const [key] of properties.flat()) keyCounts.set(key, (keyCounts.get(key) ?? 0) + 1);

  return branches.map((branch, index) => {
    const title = pascalCase(titleOf(branch) ?? '');
    if (title) return { name: title, owner: whole.owner };
    if (objectCount <= 1) return whole;
    const own = properties[index] ?? [];
    const tag = pascalCase(tagOf(own) ?? '');
    if (/^\D/.test(tag)) return { ...whole, name: tag + whole.name };
    const label = pascalCase(conjunctions[index]?.targets[0]?.label ?? '');
    const ownKey = pascalCase(own.find(([key]) => keyCounts.get(key) === 1)?.[0] ?? '');
    return { ...whole, name: whole.name + (label || (ownKey ? `With${ownKey}` : `Variant${index + 1}`)) };
  });
}

/** The value of the first key that can have only one. */
function tagOf(properties: readonly [string, Schema][]): string | undefined {
  for (const [, property] of properties) {
    const values = allowedValues(property);
    if (values?.length === 1 && typeof values[0] === 'string') return values[0];
  }
  return undefined;
}

/** The key and values that OpenAPI's `discriminator` gives a branch. Without a mapping, the value is the schema's name. */
export function discriminationOf(
  { owner }: Choice,
  branch: Schema,
  resolver: Resolver,
): { key: string; values: string[] } | undefined {
  const discriminator = owner.node.get('discriminator');
  const key = stringAt(discriminator, 'propertyName');
  const target = resolver.follow(branch, '$ref');
  if (key === undefined || !target) return undefined;
  const mapping = member(discriminator, 'mapping');
  const leadsHere = (to: Json): boolean =>
    typeof to === 'string' &&
    (to === target.label ||
      (/[#/]|\.(?:json|ya?ml)$/.test(to) && resolver.resolve(owner, 'discriminator', to).node === target.node));
  const values = [...(isObject(mapping) ? mapping : [])].filter(([, to]) => leadsHere(to)).map(([value]) => value);
  if (values.length > 0) return { key, values };
  return stringAt(branch.node, '$ref')?.includes('#/') ? { key, values: [target.label] } : undefined;
}
