// The requests and replies of an AWS service, as outlines, from botocore's model of it.
import {
  type DataOutline,
  MAX_KEYLESS_NESTING,
  MAX_LISTED_VALUES,
  type OutlineEntry,
  type OutlineTable,
  type Scalar,
  lazyEntry,
  tablesOf,
} from '../outline';
import { type Json, isObject, member, stringAt } from '../readers/json';
import { ADDED_TO_PAGINATE, ADDED_TO_REPLY, ADDED_TO_WAIT, ALIASES, COPY_SOURCE, DECODED_SHAPES } from './added-keys';
import { ModelFile, type PackedFile } from './model-file';

/** A file of the service's folder, by its name without `.json` or `.json.gz`. */
export type ReadPacked = (stem: string) => PackedFile | undefined;

/** How a client runs an operation. */
export type AwsStyle = 'call' | 'paginate' | 'wait';

const SCALARS: ReadonlyMap<string, Scalar> = new Map([
  ['string', 'str'],
  ['character', 'str'],
  ['integer', 'int'],
  ['long', 'int'],
  ['float', 'float'],
  ['double', 'float'],
  ['boolean', 'bool'],
  ['timestamp', 'datetime'],
  ['blob', 'bytes'],
]);

const ENTITIES: Readonly<Record<string, string>> = { lt: '<', gt: '>', amp: '&', quot: '"', apos: "'", nbsp: ' ' };
/** Some keys have pages of documentation. */
const MAX_DOC_LENGTH = 1500;

export class AwsService {
  /** The model, and what the SDK adds to it. */
  private readonly files: readonly ModelFile[];

  constructor(
    private readonly name: string,
    private readonly read: ReadPacked,
  ) {
    this.files = ['service-2', 'service-2.sdk-extras'].flatMap((stem) => this.open(stem) ?? []);
  }

  /** The operation behind a client's method, or behind the name of a paginator or a waiter. */
  operationNamed(pythonName: string, style: AwsStyle): string | undefined {
    const wanted = pythonName.replaceAll('_', '');
    const find = (names: Iterable<string> = []): string | undefined =>
      [...names].find((name) => name.length === wanted.length && name.toLowerCase() === wanted);
    if (style !== 'wait') return find(this.files[0]?.namesIn('operations'));
    const waiters = this.open('waiters-2');
    return stringAt(waiters?.entry('waiters', find(waiters.namesIn('waiters')) ?? ''), 'operation');
  }

  reply(operation: string): OutlineTable {
    return this.message(operation, 'output', ADDED_TO_REPLY.entries);
  }

  /** The keyword arguments. */
  request(operation: string, style: AwsStyle): OutlineTable {
    const added = style === 'call' ? [] : (style === 'wait' ? ADDED_TO_WAIT : ADDED_TO_PAGINATE).entries;
    const table = this.message(operation, 'input', added);
    const [original = '', alias = ''] = ALIASES[this.name] ?? [];
    const aliased = table.entries.get(original);
    if (aliased) table.entries.set(alias, aliased);
    return table;
  }

  private open(stem: string): ModelFile | undefined {
    const packed = this.read(stem);
    return packed && ModelFile.of(packed);
  }

  private message(operation: string, side: string, added: Iterable<[string, OutlineEntry]>): OutlineTable {
    const reference = member(this.files[0]?.entry('operations', operation), side);
    const own = tablesOf(this.outlineOf(reference, side === 'output', 0)).flatMap(({ entries }) => [...entries]);
    return { entries: new Map([...own, ...added]), unnamed: [], isDescribed: true };
  }

  /** `reference` names a shape, and may add traits to it. */
  private outlineOf(reference: Json | undefined, isReply: boolean, nesting: number): DataOutline {
    const name = stringAt(reference, 'shape') ?? '';
    const shape = this.shapeNamed(name);
    const has = (trait: string): boolean => (member(reference, trait) ?? member(shape, trait)) === true;
    if (nesting > MAX_KEYLESS_NESTING || has('document') || has('jsonvalue') || has('streaming')) return 'other';
    if (isReply && DECODED_SHAPES.test(`${this.name}.${name}`)) return 'other';
    if (this.name === 's3' && name === 'CopySource') return COPY_SOURCE;
    const inner = (key: string): DataOutline[] => [this.outlineOf(member(shape, key), isReply, nesting + 1)];
    const type = stringAt(shape, 'type') ?? '';
    if (type === 'list') return { items: inner('member') };
    if (type === 'map') return { entries: new Map(), unnamed: inner('value'), isDescribed: true };
    if (type === 'structure') {
      const table = this.structure(name, isReply);
      return has('eventstream') ? { items: [table], isStream: true } : table;
    }
    const listed = member(shape, 'enum');
    const values = Array.isArray(listed) ? listed.filter((one) => typeof one === 'string') : [];
    if (values.length > 0 && values.length <= MAX_LISTED_VALUES)
      return { cases: values.map((literal) => ({ literal })) };
    return SCALARS.get(type) ?? 'other';
  }

  /** Where the SDK's extras give a shape another type, theirs counts. */
  private shapeNamed(name: string): Json | undefined {
    return this.files.map((file) => file.entry('shapes', name)).findLast((shape) => member(shape, 'type'));
  }

  private structure(name: string, isReply: boolean): OutlineTable {
    const entries = new Map<string, OutlineEntry>();
    const required = member(this.files[0]?.entry('shapes', name), 'required');
    for (const model of this.files) {
      const members = member(model.entry('shapes', name), 'members');
      if (!isObject(members)) continue;
      for (const [key, reference] of members) {
        const shape = stringAt(reference, 'shape');
        if (shape === undefined) continue;
        const facts = {
          ...(model.spans.get(members, key) ?? { start: 0, end: 0 }),
          file: model.file,
          isOptional: !(Array.isArray(required) && required.includes(key)),
          doc: plainText(stringAt(reference, 'documentation') ?? stringAt(this.shapeNamed(shape), 'documentation')),
        };
        entries.set(
          key,
          lazyEntry(facts, () => this.outlineOf(reference, isReply, 0)),
        );
      }
    }
    return { entries, unnamed: [], isDescribed: true };
  }
}

/** The models' documentation is HTML. */
function plainText(html = ''): string | undefined {
  const text = html
    .slice(0, 4 * MAX_DOC_LENGTH)
    .replace(/<li>\s*(?:<p>)?/g, '\n- ')
    .replace(/<\/p>\s*(?=<(?!\/))/g, '\n\n')
    .replace(/<[^<>]*(?:>|$)/g, '')
    .replace(/&(\w+);/g, (entity, name: string) => (Object.hasOwn(ENTITIES, name) ? ENTITIES[name] : entity) ?? '')
    .replace(/ +/g, ' ')
    .replace(/ ?\n ?/g, '\n')
    .trim();
  return text.length > MAX_DOC_LENGTH ? `${text.slice(0, MAX_DOC_LENGTH).replace(/\p{Cs}$/u, '')}…` : text || undefined;
}
