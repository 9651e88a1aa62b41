/** The names and the tags of the branches of a `oneOf` or an `anyOf`. */
import { isObject, member, stringAt, type Json } from '../../schema/readers/json';
import type { Naming } from '../drafts';
import { Kind } from '../../schema/kinds';
import { pascalCase } from '../names';
import type { Choice } from '../../schema/json-schema/choices';
import { conjunctionOf } from '../../schema/json-schema/conjunction';
import { allowedValues, schemaMapAt } from '../../schema/json-schema/keywords';
import { titleOf, type Resolver } from '../../schema/json-schema/resolver';
import type { Schema } from '../../schema/json-schema/schema';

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
