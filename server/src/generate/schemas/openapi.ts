/** Finds the schemas of an OpenAPI description, and names them. */
import { isObject, stringAt } from '../../schema/readers/json';
import { pascalCase } from '../names';
import { objectAt, schemaAt, schemaMapAt } from './keywords';
import { openApiVersionOf, type Resolver } from './resolver';
import { fail, type Schema } from './schema';

export interface Declaration {
  readonly schema: Schema;
  readonly name: string;
  /** A body such as `list[Pet]` needs no name of its own: it is written only if it brings a new shape. */
  readonly isBody?: boolean;
}

const METHODS = ['get', 'put', 'post', 'delete', 'options', 'head', 'patch', 'trace'];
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
  for (const [name, schema] of components ? schemaMapAt(components, 'schemas') : []) {
    declarations.push({ schema, name: pascalCase(name) });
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
  const addBody = (holder: Schema | undefined, stem: string, suffix: string): void => {
    const contents = entriesAt(holder, 'content');
    const [, media] = MEDIA_TYPES.flatMap((pattern) => contents.filter(([type]) => pattern.test(type)))[0] ?? [];
    const schema = media && schemaAt(media, 'schema');
    const name = pascalCase(stem);
    if (schema) declarations.push({ schema, name: name.endsWith(suffix) ? name : name + suffix, isBody: true });
  };

  for (const [name, body] of entriesAt(components, 'requestBodies')) addBody(body, name, 'Request');
  for (const [name, response] of entriesAt(components, 'responses')) addBody(response, name, 'Response');
  // `x-webhooks` is how descriptions in 3.0 commonly spell 3.1's `webhooks`.
  const sections = ['paths', 'webhooks', ...(isObject(api.node.get('x-webhooks')) ? ['x-webhooks'] : [])];
  for (const [path, item] of sections.flatMap((section) => entriesAt(api, section))) {
    for (const method of METHODS) {
      const operation = follow(item, method);
      if (!operation) continue;
      const stem = stringAt(operation.node, 'operationId') ?? `${method} ${path.replaceAll('{', 'by ')}`;
      addBody(follow(operation, 'requestBody'), stem, 'Request');
      const responses = entriesAt(operation, 'responses');
      const success = responses.find(([status]) => status.startsWith('2'));
      for (const [status, response] of responses) {
        addBody(response, stem, status === success?.[0] ? 'Response' : `Response${pascalCase(status)}`);
      }
    }
  }
  return declarations;
}
