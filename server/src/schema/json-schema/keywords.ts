/** Reads the keywords of one schema, and refuses those that are malformed. */
import type { Path } from '../readers/document';
import { describe, isObject, type Json } from '../readers/json';
import { Kind, NUMBER } from '../kinds';
import { ANYTHING, enter, fail, NOTHING, quoted, type Schema } from './schema';

export const KINDS_BY_TYPE_NAME: ReadonlyMap<string, number> = new Map([
  ['string', Kind.string],
  ['integer', Kind.int],
  ['number', NUMBER],
  ['boolean', Kind.bool],
  ['array', Kind.array],
  ['object', Kind.object],
  ['null', Kind.null],
]);

/** The schema that stands at `path` below `parent`. */
export function asSchema(value: Json, parent: Schema, path: Path): Schema {
  if (typeof value === 'boolean') return { node: value ? ANYTHING : NOTHING, scope: parent.scope };
  if (!isObject(value)) fail(parent, path, `A schema must be an object, true or false, not ${describe(value)}.`);
  return enter(value, parent.scope);
}

export function schemaAt(parent: Schema, keyword: string): Schema | undefined {
  const value = parent.node.get(keyword);
  return value === undefined ? undefined : asSchema(value, parent, [keyword]);
}

export function listAt(parent: Schema, keyword: string): Json[] | undefined {
  const value = parent.node.get(keyword);
  if (value === undefined || Array.isArray(value)) return value;
  return fail(parent, [keyword], `${quoted(keyword)} must be a list, not ${describe(value)}.`);
}

export function schemaListAt(parent: Schema, keyword: string): Schema[] {
  return listAt(parent, keyword)?.map((value, index) => asSchema(value, parent, [keyword, index])) ?? [];
}

/** An object that is no schema itself, such as `properties` or an OpenAPI operation. */
export function objectAt(parent: Schema, key: string): Schema | undefined {
  const node = parent.node.get(key);
  if (node === undefined) return undefined;
  if (!isObject(node)) fail(parent, [key], `${quoted(key)} must be an object, not ${describe(node)}.`);
  return { node, scope: parent.scope };
}

export function schemaMapAt(parent: Schema, keyword: string): [name: string, schema: Schema][] {
  const map = objectAt(parent, keyword);
  return map ? [...map.node].map(([name, value]) => [name, asSchema(value, map, [name])]) : [];
}

/** The kinds that `type` allows, if it is there. */
export function declaredKinds(schema: Schema): number | undefined {
  const type = schema.node.get('type');
  if (type === undefined) return undefined;
  let kinds = 0;
  for (const name of Array.isArray(type) ? type : [type]) {
    // An unquoted `null` in YAML is the value, but can only mean the type.
    const kind = name === null ? Kind.null : typeof name === 'string' ? KINDS_BY_TYPE_NAME.get(name) : undefined;
    if (kind === undefined) {
      const found = typeof name === 'string' ? quoted(name) : describe(name);
      fail(schema, ['type'], `"type" must be one of ${[...KINDS_BY_TYPE_NAME.keys()].join(', ')}, not ${found}.`);
    }
    kinds |= kind;
  }
  return kinds;
}

/** OpenAPI's way to say that a string is the content of a file. */
export function isBinary({ node, scope }: Schema): boolean {
  return node.get('format') === 'binary' && !(scope.refStandsAlone && node.has('$ref'));
}

export function requiredKeys(schema: Schema): string[] {
  return (listAt(schema, 'required') ?? []).map((key, index) => {
    if (typeof key === 'string') return key;
    // YAML reads `required: [200]` as a number, and the key `200:` as a string.
    return typeof key === 'number'
      ? String(key)
      : fail(schema, ['required', index], `A required key must be a string, not ${describe(key)}.`);
  });
}

/** The values that `enum` or `const` allows, if either is there. */
export function allowedValues(schema: Schema): Json[] | undefined {
  const constant = schema.node.get('const');
  return constant === undefined ? listAt(schema, 'enum') : [constant];
}
