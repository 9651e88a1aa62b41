// The shapes of an AWS service's model, as outlines.
import {
  type DataOutline,
  MAX_KEYLESS_NESTING,
  MAX_LISTED_VALUES,
  type OutlineEntry,
  type OutlineTable,
  type Scalar,
  lazyEntry,
} from '../outline';
import { type Json, isObject, member, stringAt } from '../readers/json';
import { COPY_SOURCE, DECODED_SHAPES } from './added-keys';
import type { ModelFile } from './model-file';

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

const byModel = new WeakMap<ModelFile, ServiceShapes>();

export class ServiceShapes {
  private readonly structures = new Map<string, OutlineTable>();

  /** `files` are the model, and what the SDK adds to it. */
  private constructor(
    private readonly name: string,
    private readonly files: readonly ModelFile[],
  ) {}

  static of(name: string, model: ModelFile, extras: ModelFile | undefined): ServiceShapes {
    const known = byModel.get(model);
    const shapes =
      known && known.files[1] === extras ? known : new ServiceShapes(name, extras ? [model, extras] : [model]);
    byModel.set(model, shapes);
    return shapes;
  }

  /** `reference` names a shape, and may add traits to it. */
  outlineOf(reference: Json | undefined, isReply: boolean, nesting: number): DataOutline {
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
      const id = `${name} ${String(isReply)}`;
      const table = this.structures.get(id) ?? this.structure(name, isReply);
      this.structures.set(id, table);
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
