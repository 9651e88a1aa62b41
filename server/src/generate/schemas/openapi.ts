/** Finds the schemas of an OpenAPI description, and names them. */
import { isObject, member, stringAt, type Json } from '../../schema/readers/json';
import { pascalCase } from '../names';
import type { Direction } from './directions';
import { objectAt, schemaAt, schemaMapAt } from '../../schema/json-schema/keywords';
import { openApiVersionOf, type Resolver } from '../../schema/json-schema/resolver';
import { fail, type Schema } from '../../schema/json-schema/schema';

export interface Declaration {
  readonly schema: Schema;
  readonly name: string;
  /** A body such as `list[Pet]` needs no name of its own: it is written only if it brings a new shape. */
  readonly isBody?: boolean;
  /** Which ways the operations send it. What it holds goes the same ways. */
  readonly directions?: readonly Direction[];
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
const COMPONENT = /^#\/components\/(\w+)\/([^/]+)$/;
/** In order of preference. */
const MEDIA_TYPES = [/^application\/json\b/, /json/, /form|^\*\/\*$/];

export function openApiDeclarations(api: Schema, resolver: Resolver): Declaration[] {
  if (!/^3\.\d/.test(openApiVersionOf(api.node) ?? '')) {
    fail(
      api,
      [api.node.has('swagger') ? 'swagger' : 'openapi'],
      'Only OpenAPI 3 is supported. Convert the description to 3.0 or 3.1.',
    );
  }
  const components = objectAt(api, 'components');
  const declarations: Declaration[] = [];
  const uses = componentUses(api);
  for (const [name, schema] of components ? schemaMapAt(components, 'schemas') : []) {
    declarations.push({ schema, name: pascalCase(name), directions: [...(uses.get(name) ?? [])] });
  }

  /** The entries of a map such as `paths`, with references followed. */
  const entriesAt = (parent: Schema | undefined, key: string): [string, Schema][] => {
    const map = parent && objectAt(parent, key);
    const names = [...(map?.node.keys() ?? [])].filter((name) => !name.startsWith('x-'));
    return names.flatMap((name) => {
      const entry = map && follow(map, name);
      return entry ? [[name, entry]] : [];
    });
  };
  const follow = (parent: Schema, key: string): Schema | undefined => {
    const entry = objectAt(parent, key);
    return entry && (resolver.follow(entry, '$ref') ?? entry);
  };
  const addBody = (holder: Schema | undefined, stem: string, suffix: string, direction?: Direction): void => {
    const contents = entriesAt(holder, 'content');
    const [, media] = MEDIA_TYPES.flatMap((pattern) => contents.filter(([type]) => pattern.test(type)))[0] ?? [];
    const schema = media && schemaAt(media, 'schema');
    const name = pascalCase(stem);
    const directions = direction ? [direction] : [];
    if (schema)
      declarations.push({ schema, name: name.endsWith(suffix) ? name : name + suffix, isBody: true, directions });
  };

  // These go whichever way the operations that refer to them send them.
  for (const [name, body] of entriesAt(components, 'requestBodies')) addBody(body, name, 'Request');
  for (const [name, response] of entriesAt(components, 'responses')) addBody(response, name, 'Response');
  // `x-webhooks` is how descriptions in 3.0 commonly spell 3.1's `webhooks`.
  const sections = ['paths', 'webhooks', ...(isObject(api.node.get('x-webhooks')) ? ['x-webhooks'] : [])];
  const items = sections.flatMap((section) => entriesAt(api, section).map(([path, item]) => ({ section, path, item })));
  for (const { section, path, item } of items) {
    const isHook = section !== 'paths';
    for (const method of METHODS) {
      const operation = follow(item, method);
      if (!operation) continue;
      const stem = stringAt(operation.node, 'operationId') ?? `${method} ${path.replaceAll('{', 'by ')}`;
      addBody(follow(operation, 'requestBody'), stem, 'Request', directionOf('requestBody', isHook));
      const responses = entriesAt(operation, 'responses');
      const success = responses.find(([status]) => status.startsWith('2'));
      for (const [status, response] of responses) {
        const suffix = status === success?.[0] ? 'Response' : `Response${pascalCase(status)}`;
        addBody(response, stem, suffix, directionOf('responses', isHook));
      }
    }
  }
  return declarations;
}

/** The API itself sends the request of a webhook or a callback, so that has the keys of a reply, and the other way round. */
function directionOf(key: string, isHook: boolean): Direction | undefined {
  if (key === 'requestBody' || key === 'parameters') return isHook ? 'Response' : 'Request';
  if (key === 'responses') return isHook ? 'Request' : 'Response';
  return undefined;
}

/**
 * The ways in which operations send each component that is not inside an object. This finds the uses that get no type of their own:
 * callbacks, parameters, and every media type but the preferred one.
 */
function componentUses(api: Schema): Map<string, Set<Direction>> {
  const uses = new Map<string, Set<Direction>>();
  const followed = new Set<string>();
  const visit = (value: Json | undefined, direction: Direction | undefined, isHook: boolean): void => {
    if (Array.isArray(value)) for (const item of value) visit(item, direction, isHook);
    if (!isObject(value)) return;
    const [, section = '', name = ''] = COMPONENT.exec(stringAt(value, '$ref') ?? '') ?? [];
    const step = section && JSON.stringify([section, name, direction, isHook]);
    if (section === 'schemas' && direction) uses.set(name, (uses.get(name) ?? new Set<Direction>()).add(direction));
    else if (section !== '' && !followed.has(step)) {
      followed.add(step);
      waiting.push([member(member(api.node.get('components'), section), name), direction, isHook]);
    }
    for (const [key, inner] of value) {
      if (/^(?:components|properties|examples?)$/.test(key)) continue;
      visit(inner, direction ?? directionOf(key, isHook), isHook || /^(?:(?:x-)?webhooks|callbacks)$/.test(key));
    }
  };
  const waiting: Parameters<typeof visit>[] = [[api.node, undefined, false]];
  for (const next of waiting) visit(...next);
  return uses;
}
