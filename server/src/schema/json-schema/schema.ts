import type { Document, Path } from '../readers/document';
import { InputError } from '../readers/input-error';
import { isObject, type Json, type JsonObject } from '../readers/json';

/** What a part of a document inherits from around it. */
export interface Scope {
  readonly document: Document;
  /** The nearest enclosing schema with an `$id`, or else the document: what `#` means. */
  readonly resource: Json;
  /** The URL of that resource. */
  readonly base: string;
  /** Up to draft 7 and in OpenAPI 3.0, the keywords beside a `$ref` mean nothing. */
  readonly refStandsAlone: boolean;
  /** `id` in draft 4. */
  readonly idKeyword: string;
}

/** An object in a document, most often a schema. Its `node` is its identity. */
export interface Schema {
  readonly node: JsonObject;
  readonly scope: Scope;
}

/** The schemas `true` and `false`, as objects so that all schemas are alike. */
export const ANYTHING: JsonObject = new Map();
export const NOTHING: JsonObject = new Map();

export function parseUrl(reference: string, base: string): URL | undefined {
  try {
    return new URL(reference, base);
  } catch {
    return undefined;
  }
}

export function withoutFragment(url: URL): string {
  return url.href.replace(/#.*/, '');
}

/** An object inside `outer`, with a scope of its own if it has an `$id`. */
export function enter(node: JsonObject, outer: Scope): Schema {
  const id = node.get(outer.idKeyword);
  const url = typeof id === 'string' && !id.startsWith('#') && node !== outer.resource && parseUrl(id, outer.base);
  return { node, scope: url ? { ...outer, resource: node, base: withoutFragment(url) } : outer };
}

/** Reports a fault at `path` below a schema, with the file and line. */
export function fail({ node, scope: { document } }: Schema, path: Path, cause: string): never {
  const position = document.locate([...(pathTo(node, document.root) ?? []), ...path]);
  throw new InputError(cause, position, document.name);
}

function pathTo(target: JsonObject, value: Json): Path | undefined {
  if (value === target) return [];
  if (!isObject(value) && !Array.isArray(value)) return undefined;
  for (const [step, inner] of value.entries()) {
    const rest = pathTo(target, inner);
    if (rest) return [step, ...rest];
  }
  return undefined;
}

/** Enough of a reference or a name to recognise it in a message. */
const MAX_QUOTED_LENGTH = 200;

export function quoted(text: string): string {
  return JSON.stringify(text.length > MAX_QUOTED_LENGTH ? `${text.slice(0, MAX_QUOTED_LENGTH)}…` : text);
}
