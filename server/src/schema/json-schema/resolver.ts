/** Finds what a `$ref` points to, in the documents given and in local files. */
import type { Document } from '../readers/document';
import { InputError } from '../readers/input-error';
import {
  describe,
  isObject,
  JsonFloat,
  member,
  otherEntriesOf,
  stringAt,
  type Json,
  type JsonObject,
} from '../readers/json';
import { ANYTHING, enter, fail, NOTHING, parseUrl, quoted, withoutFragment, type Schema, type Scope } from './schema';

/** Gives undefined if there is no file at the `file:` URL, and throws an InputError if it cannot be read. */
export type ReadDocument = (url: string) => Document | undefined;

export interface Target extends Schema {
  /** The last part of the reference, as a source for a name. */
  readonly label: string;
  /** Whether it was declared to be referred to: in `$defs`, `components` or a file of its own. */
  readonly isDeclared: boolean;
}

export const REFERENCE_KEYWORDS = ['$ref', '$dynamicRef', '$recursiveRef'] as const;

/** An `$id` seldom has the extension of the file that holds it. */
const EXTENSIONS = ['', '.json', '.yaml', '.yml'];
const DATA_KEYWORDS = new Set(['enum', 'const', 'default', 'example', 'examples']);
const NAME_MAPS = new Set([
  'properties',
  'patternProperties',
  '$defs',
  'definitions',
  'dependentSchemas',
  'schemas',
  'responses',
]);

export class Resolver {
  /** By URL: documents, schemas with an `$id`, and anchors. */
  private readonly known = new Map<string, Schema>();
  /** Searching a document for `$id`s and anchors takes a walk over it, which most documents never need. */
  private readonly unsearched: Schema[] = [];
  private readonly targets = new Map<JsonObject, Map<string, Target>>();
  private readonly entries: Schema[] = [];

  constructor(private readonly read: ReadDocument) {}

  /** Takes in a document that the user named. */
  addEntry(document: Document): Schema {
    const entry = this.known.get(document.url) ?? this.add(document);
    this.entries.push(entry);
    return entry;
  }

  follow(from: Schema, keyword: (typeof REFERENCE_KEYWORDS)[number]): Target | undefined {
    const reference = from.node.get(keyword);
    if (reference === undefined) return undefined;
    if (typeof reference !== 'string')
      fail(from, [keyword], `${keyword} must be a string, not ${describe(reference)}.`);
    const target = this.resolve(from, keyword, reference);
    if (keyword === '$ref') return target;
    // The outermost schema with the same dynamic anchor wins, and the outermost are those that the user named.
    const anchorKeyword = keyword === '$dynamicRef' ? '$dynamicAnchor' : '$recursiveAnchor';
    const anchor = target.node.get(anchorKeyword);
    const outermost = anchor && this.entries.find(({ node }) => node.get(anchorKeyword) === anchor);
    return outermost ? { ...target, ...outermost } : target;
  }

  /** `keyword` is where a fault is reported. */
  resolve(from: Schema, keyword: string, reference: string): Target {
    const resource = isObject(from.scope.resource) ? from.scope.resource : from.node;
    let targets = this.targets.get(resource);
    if (!targets) this.targets.set(resource, (targets = new Map<string, Target>()));
    let target = targets.get(reference);
    if (!target) {
      const refuse = (cause: string): never => fail(from, [keyword], `The reference ${quoted(reference)} ${cause}`);
      targets.set(reference, (target = this.find(reference, { node: resource, scope: from.scope }, refuse)));
    }
    return target;
  }

  private find(reference: string, here: Schema, refuse: (cause: string) => never): Target {
    const hash = reference.includes('#') ? reference.indexOf('#') : reference.length;
    const fragment = decode(reference.slice(hash + 1));
    const resource = hash === 0 ? here : this.findResource(reference.slice(0, hash), here.scope, refuse);
    if (fragment === '') return { ...resource, label: labelOf(resource), isDeclared: true };
    if (!fragment.startsWith('/')) {
      const anchored =
        this.search(`${resource.scope.base}#${fragment}`) ?? refuse('names no anchor. A path starts with "#/".');
      return { ...anchored, label: fragment, isDeclared: true };
    }

    const steps = pointerSteps(reference.slice(hash + 1));
    let value: Json | undefined = resource.node;
    let { scope } = resource;
    for (const step of steps) {
      value = stepInto(value, step);
      if (value === undefined) return refuse(`leads nowhere: there is no ${quoted(step)}.`);
      if (isObject(value)) scope = enter(value, scope).scope;
    }
    const node = typeof value === 'boolean' ? (value ? ANYTHING : NOTHING) : value;
    if (!isObject(node)) return refuse(`leads to ${describe(node)}, not to a schema.`);
    const isDeclared = steps.length === 1 || /^(?:\$defs|definitions|schemas)$/.test(steps.at(-2) ?? '');
    const label = isDeclared
      ? steps.at(-1)
      : steps.findLast((step) => !/^(?:\d+|items|schema|allOf|anyOf|oneOf)$/.test(step));
    return { node, scope, label: label ?? '', isDeclared };
  }

  private findResource(address: string, scope: Scope, refuse: (cause: string) => never): Schema {
    const url = parseUrl(address, scope.base);
    const identified = url && this.search(withoutFragment(url));
    if (identified) return identified;

    // A schema that is published under one URL is read from disk with its neighbours in the same places.
    const published = parseUrl('.', scope.base)?.href;
    const relative = published && url?.href.startsWith(published) ? `./${url.href.slice(published.length)}` : address;
    const file = parseUrl(relative, scope.document.url);
    const isLocal =
      file?.protocol === 'file:' && file.host === new URL(scope.document.url).host && !file.pathname.startsWith('//');
    for (const extension of isLocal ? EXTENSIONS : []) {
      const href = `${file?.href ?? ''}${extension}`;
      const known = this.known.get(href);
      if (known) return known;
      const document = this.read(href);
      if (document) return this.add(document, scope);
    }
    if (isLocal && parseUrl(address, scope.document.url)?.protocol === 'file:')
      return refuse('names a file that does not exist.');
    return refuse(
      'is remote, and dictshape never uses the network. Save that schema, then refer to the file, or name the file on the command line too if that address is its $id.',
    );
  }

  /** A file that does not say which draft it follows is taken to follow that of the file that refers to it. */
  private add(document: Document, referrer?: Scope): Schema {
    const { root, url } = document;
    const node = typeof root === 'boolean' ? (root ? ANYTHING : NOTHING) : root;
    if (!isObject(node)) {
      throw new InputError(`A schema must be an object, not ${describe(node)}.`, document.locate([]), document.name);
    }
    const dialect = dialectOf(node) ?? referrer ?? { refStandsAlone: false, idKeyword: '$id' };
    const { scope } = enter(node, { ...dialect, document, base: url, resource: null });
    const schema = { node, scope: { ...scope, resource: node } };
    this.known.set(url, schema);
    this.unsearched.push(schema);
    return schema;
  }

  private search(url: string): Schema | undefined {
    if (!this.known.has(url)) for (const { node, scope } of this.unsearched.splice(0)) this.index(node, scope, false);
    return this.known.get(url);
  }

  private index(value: Json, outer: Scope, isNameMap: boolean): void {
    if (Array.isArray(value)) for (const item of value) this.index(item, outer, false);
    if (!isObject(value)) return;
    const schema = enter(value, outer);
    const { base, resource, idKeyword } = schema.scope;
    const oldAnchor = /^#(.+)/.exec(stringAt(value, idKeyword) ?? '')?.[1];
    const anchors = [stringAt(value, '$anchor'), stringAt(value, '$dynamicAnchor'), oldAnchor];
    for (const anchor of anchors) if (anchor !== undefined) this.known.set(`${base}#${anchor}`, schema);
    if (resource === value && !this.known.has(base)) this.known.set(base, schema);
    for (const [key, inner] of value) {
      if (isNameMap || !DATA_KEYWORDS.has(key)) this.index(inner, schema.scope, !isNameMap && NAME_MAPS.has(key));
    }
  }
}

/** The keys and indexes of a JSON Pointer, as it is written after a `#`. */
export function pointerSteps(pointer: string): string[] {
  return decode(pointer)
    .split('/')
    .slice(1)
    .map((step) => step.replaceAll('~1', '/').replaceAll('~0', '~'));
}

export function stepInto(value: Json, step: string): Json | undefined {
  if (!/^\d+$/.test(step)) return member(value, step);
  if (Array.isArray(value)) return value[Number(step)];
  // PyYAML reads the key of `200:` as a number.
  const numbered = isObject(value) ? otherEntriesOf(value).find(([key]) => key === Number(step)) : undefined;
  return numbered ? numbered[1] : member(value, step);
}

/** `openapi: 3.0` in YAML is a number. */
export function openApiVersionOf(root: JsonObject): string | undefined {
  const version = root.get('openapi');
  return version instanceof JsonFloat ? version.value.toFixed(1) : stringAt(root, 'openapi');
}

function dialectOf(root: JsonObject): Pick<Scope, 'refStandsAlone' | 'idKeyword'> | undefined {
  const openApi = openApiVersionOf(root);
  if (openApi !== undefined) return { refStandsAlone: openApi.startsWith('3.0'), idKeyword: '$id' };
  const dialect = stringAt(root, '$schema');
  if (dialect === undefined) return undefined;
  return { refStandsAlone: dialect.includes('/draft-0'), idKeyword: /\/draft-0[34]/.test(dialect) ? 'id' : '$id' };
}

/** A title longer than this is a sentence, not a name. */
const MAX_TITLE_LENGTH = 40;

export function titleOf({ node }: Schema): string | undefined {
  const title = stringAt(node, 'title');
  return title && title.length <= MAX_TITLE_LENGTH ? title : undefined;
}

/** What a whole file or resource is called: its title, or else `order` for `…/order.schema.json`. */
export function labelOf(resource: Schema): string {
  const { document, base } = resource.scope;
  const file = (resource.node === document.root ? document.url : base).split(/[/:]/).at(-1) ?? '';
  return titleOf(resource) ?? decode(file).replace(/(?:\.schema)?(?:\.(?:json|ya?ml))?$/i, '');
}

function decode(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    // A bare `%` can only mean itself.
    return text;
  }
}
