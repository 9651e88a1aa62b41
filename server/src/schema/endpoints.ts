// The operation of an OpenAPI description that an HTTP call reaches, and its parts as outlines.
import { type Address, fixedSegments, parseAddress, pathsBelow, withHoles } from './addresses';
import { type ParsedFile, parsedFile } from './documents';
import { isOpenApi } from './json-schema/detect';
import { schemaAt } from './json-schema/keywords';
import { SchemaOutliner } from './json-schema/outlines';
import { stepInto } from './json-schema/resolver';
import type { Schema } from './json-schema/schema';
import type { DataOutline, OutlineEntry, ReadFile, TextFile } from './outline';
import { InputError, unlessThrown } from './readers/input-error';
import { type Json, isObject, member, otherEntriesOf, stringAt } from './readers/json';

export interface HttpCall {
  /** In lower case. */
  readonly method: string;
  readonly address: string;
}

/** `any reply` takes in the replies that tell of an error. */
export type EndpointPart = 'reply' | 'any reply' | 'body' | 'query';

export interface EndpointShape {
  readonly outline: DataOutline;
  readonly path: string;
  readonly file: TextFile;
}

/** Nothing if no path matches, or if two match equally well. */
export function endpointShape(
  descriptions: readonly TextFile[],
  { method, address }: HttpCall,
  part: EndpointPart,
  read: ReadFile,
): EndpointShape | undefined {
  const matches = descriptions.flatMap(
    (file) => unlessThrown(InputError, () => matchesIn(file, parseAddress(address))) ?? [],
  );
  const operations = matches.flatMap(
    (match) =>
      unlessThrown(InputError, () => {
        const endpoint = new Endpoint(new SchemaOutliner(match.parsed, read), match.path, method);
        return endpoint.operation && { ...match, endpoint };
      }) ?? [],
  );
  const [best, second] = operations.sort((a, b) => b.fixed - a.fixed);
  if (!best || second?.fixed === best.fixed) return undefined;
  const outline = unlessThrown(InputError, () => best.endpoint.outlineOf(part));
  return outline && { outline, path: best.path, file: best.parsed.file };
}

function matchesIn(file: TextFile, address: Address): { parsed: ParsedFile; path: string; fixed: number }[] {
  const parsed = parsedFile(file);
  const paths = member(parsed.root, 'paths');
  if (!isOpenApi(parsed.root) || !isObject(paths)) return [];
  const below = (servers: readonly string[]): (readonly string[])[] =>
    servers.flatMap((url) => pathsBelow(address, parseAddress(withHoles(url))));
  const host = stringAt(parsed.root, 'host');
  const ofSwagger = (host === undefined ? '' : `//${host}`) + (stringAt(parsed.root, 'basePath') ?? '');
  const common = below(serversOf(parsed.root) ?? [ofSwagger]);
  return [...paths].flatMap(([path, item]) => {
    const own = serversOf(item);
    const fixed = Math.max(0, ...(own ? below(own) : common).map((segments) => fixedSegments(segments, path)));
    return fixed > 0 ? [{ parsed, path, fixed }] : [];
  });
}

/** A description lists a few. Each is tried with every path. */
const MAX_SERVERS = 50;

function serversOf(holder: Json): string[] | undefined {
  const servers = member(holder, 'servers');
  const urls = Array.isArray(servers) ? servers.flatMap((server) => stringAt(server, 'url') ?? []) : [];
  return urls.length > 0 ? urls.slice(0, MAX_SERVERS) : undefined;
}

class Endpoint {
  readonly operation: Schema | undefined;
  private readonly item: Schema | undefined;

  constructor(
    private readonly outliner: SchemaOutliner,
    path: string,
    method: string,
  ) {
    this.item = this.at(this.at(outliner.root, 'paths'), path);
    this.operation = this.at(this.item, method);
  }

  outlineOf(part: EndpointPart): DataOutline | undefined {
    if (part === 'query') return this.query();
    const holders =
      part === 'body'
        ? [this.at(this.operation, 'requestBody'), ...this.parametersIn('body')]
        : this.replies(part === 'any reply');
    const cases = holders.flatMap((holder) => this.schemaOf(holder) ?? []).map((one) => this.outliner.outlineOf(one));
    return cases.length > 0 ? { cases } : undefined;
  }

  /** The object under a key, with its reference followed. */
  private at(parent: Schema | undefined, key: string): Schema | undefined {
    return parent && this.followed(stepInto(parent.node, key), parent);
  }

  private followed(node: Json | undefined, { scope }: Schema): Schema | undefined {
    return isObject(node) ? (this.outliner.resolver.follow({ node, scope }, '$ref') ?? { node, scope }) : undefined;
  }

  /** Swagger 2 has the schema in the holder itself. */
  private schemaOf(holder: Schema | undefined): Schema | undefined {
    const content = this.at(holder, 'content');
    const types = [...(content?.node.keys() ?? [])];
    const type = types.find((one) => one.startsWith('application/json')) ?? types.find((one) => /json|\*/.test(one));
    const media = content ? this.at(content, type ?? '') : holder;
    return media && schemaAt(media, 'schema');
  }

  private replies(withErrors: boolean): (Schema | undefined)[] {
    const responses = this.at(this.operation, 'responses');
    if (!responses) return [];
    const numbered = otherEntriesOf(responses.node).flatMap(([key]) => (typeof key === 'number' ? String(key) : []));
    const statuses = [...numbered, ...responses.node.keys()].filter((status) => !status.startsWith('x-'));
    const successes = statuses.filter((status) => status.startsWith('2'));
    const wanted = withErrors ? statuses : successes.length > 0 ? successes : ['default'];
    return wanted.map((status) => this.at(responses, status));
  }

  /** Those of the operation come last, as they replace those of the path. */
  private parametersIn(place: string): Schema[] {
    return [this.item, this.operation]
      .flatMap((holder) => {
        const listed = holder?.node.get('parameters');
        return holder && Array.isArray(listed) ? listed.flatMap((one) => this.followed(one, holder) ?? []) : [];
      })
      .filter(({ node }) => node.get('in') === place);
  }

  private query(): DataOutline | undefined {
    const entries = new Map<string, OutlineEntry>();
    for (const parameter of this.parametersIn('query')) {
      const { node, scope } = parameter;
      const name = stringAt(node, 'name');
      // In Swagger 2 the parameter has its own `type`, beside a `required` that no schema may have.
      const schema = this.schemaOf(parameter) ?? {
        node: new Map([...node].filter(([key]) => key !== 'required')),
        scope,
      };
      const key = { options: [[schema]], required: node.get('required') === true };
      if (name !== undefined)
        entries.set(name, this.outliner.entryOf(parameter, 'name', key, stringAt(node, 'description')));
    }
    return entries.size > 0 ? { entries, unnamed: [], isDescribed: true } : undefined;
  }
}
