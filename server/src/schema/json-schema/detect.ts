import { isObject, member, stringAt, type Json } from '../readers/json';
import { KINDS_BY_TYPE_NAME } from './keywords';

const ROOT_KEYWORDS = new Set(
  `$schema $id id $ref $defs definitions $comment $anchor title description type properties required items prefixItems
  additionalProperties unevaluatedProperties patternProperties propertyNames minProperties maxProperties minItems
  maxItems uniqueItems allOf anyOf oneOf not if then else dependencies dependentRequired dependentSchemas enum default
  examples example nullable discriminator deprecated readOnly`.split(/\s+/),
);

export function isOpenApi(root: Json): boolean {
  return (
    isObject(root) &&
    (root.has('openapi') || root.has('swagger')) &&
    ['info', 'paths', 'components'].some((key) => isObject(root.get(key)))
  );
}

/** Whether a document is a schema rather than a sample. Data may have a `$schema` too, but not one of json-schema.org. */
export function looksLikeSchema(root: Json): boolean {
  if (!isObject(root)) return false;
  if (isOpenApi(root) || /^https?:\/\/json-schema\.org\//.test(stringAt(root, '$schema') ?? '')) return true;

  const holdsSchemas = (key: string): boolean => {
    const value = root.get(key);
    const inner = isObject(value) ? [...value.values()] : Array.isArray(value) ? value : [];
    return inner.some(isObject);
  };
  const type = root.get('type');
  const types = Array.isArray(type) ? type : type === undefined ? [] : [type];
  if (!types.every((name) => typeof name === 'string' && KINDS_BY_TYPE_NAME.has(name))) return false;
  if (types.includes('object') && holdsSchemas('properties')) return true;

  if (![...root.keys()].every((key) => ROOT_KEYWORDS.has(key) || key.startsWith('x-'))) return false;
  if (['$defs', 'allOf', 'anyOf', 'oneOf'].some(holdsSchemas) || typeof root.get('$ref') === 'string') return true;
  if (types.length > 0)
    return (
      ['properties', 'items', 'additionalProperties', 'patternProperties'].some((key) => isObject(root.get(key))) ||
      root.has('enum')
    );
  const typesItsEntries = (key: string): boolean => {
    const entries = root.get(key);
    return (
      isObject(entries) &&
      [...entries.values()].some(
        (entry) => KINDS_BY_TYPE_NAME.has(stringAt(entry, 'type') ?? '') || member(entry, '$ref') !== undefined,
      )
    );
  };
  return typesItsEntries('properties') || typesItsEntries('definitions');
}
