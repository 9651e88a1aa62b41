import { isObject, JsonFloat, type Json } from '../../server/src/schema/readers/json';
import { parseJson } from '../../server/src/schema/readers/json-stream';
import { quoteString } from '../../server/src/generate/python/text';

/** One annotated assignment for each JSON value in the text. */
export function assignments(typeName: string, json: string): string {
  return parseJson(json)
    .map((value, index) => `sample_${index}: ${typeName} = ${literal(value)}\n`)
    .join('');
}

function literal(value: Json): string {
  if (value === null) return 'None';
  if (typeof value === 'boolean') return value ? 'True' : 'False';
  if (typeof value === 'string') return quoteString(value);
  if (value instanceof JsonFloat) return value.value.toExponential();
  if (isObject(value))
    return `{${[...value].map(([key, inner]) => `${quoteString(key)}: ${literal(inner)}`).join(', ')}}`;
  return Array.isArray(value) ? `[${value.map(literal).join(', ')}]` : BigInt(value as number).toString();
}
