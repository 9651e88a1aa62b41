/** Turns schemas into outlines. The value of a key is worked out when it is asked for, so a schema may hold itself. */
import { type ParsedFile, parsedFile, pathOfUrl } from '../documents';
import { ALL_KINDS, Kind } from '../kinds';
import {
  type DataOutline,
  MAX_KEYLESS_NESTING,
  MAX_LISTED_VALUES,
  type OutlineEntry,
  type OutlineTable,
  type ReadFile,
  type Scalar,
  lazyEntry,
} from '../outline';
import type { Document } from '../readers/document';
import { InputError } from '../readers/input-error';
import { stringAt } from '../readers/json';
import { checkedEventsOf } from '../readers/yaml';
import { Analyser } from './analysis';
import { type Branch, BranchReader, MAX_COMPARED_BRANCHES } from './branches';
import type { AllOf, Key } from './containers';
import { Resolver } from './resolver';
import type { Schema } from './schema';

/** The user waits for the answer, so one question gets fewer steps than `generate` does. */
const MAX_STEPS_FOR_QUESTION = 20_000;
/** Each fault costs a walk over its document. After this many, the rest of the schema is not read. */
const MAX_FAULTS = 20;

const SCALARS: readonly (readonly [kind: number, Scalar])[] = [
  [Kind.string, 'str'],
  [Kind.float, 'float'],
  [Kind.int, 'int'],
  [Kind.bool, 'bool'],
  [Kind.bytes, 'bytes'],
  [Kind.null, 'None'],
];

const checkedForAliases = new WeakSet<ParsedFile>();

export class SchemaOutliner {
  readonly resolver: Resolver;
  readonly root: Schema;
  private readonly analyser: Analyser;
  private readonly reader: BranchReader;
  private readonly files = new Map<Document, ParsedFile>();
  private faults = 0;

  /** `read` gives the files that references lead to. Throws an InputError if the file can be no schema. */
  constructor(main: ParsedFile, read: ReadFile) {
    this.resolver = new Resolver((url) => {
      const file = read(pathOfUrl(url));
      return file && this.admit(parsedFile(file));
    });
    this.root = this.resolver.addEntry(this.admit(main));
    this.analyser = new Analyser(this.resolver, MAX_STEPS_FOR_QUESTION);
    this.reader = new BranchReader(this.analyser, this.resolver);
  }

  /** A schema is walked as a tree, in which YAML's aliases of aliases would multiply. */
  private admit(parsed: ParsedFile): ParsedFile {
    const { path, text } = parsed.file;
    if (!checkedForAliases.has(parsed) && /\.ya?ml$/i.test(path) && /\s&\S/.test(text)) checkedEventsOf(text);
    checkedForAliases.add(parsed);
    this.files.set(parsed, parsed);
    return parsed;
  }

  /** Throws an InputError if the schema is malformed at its top. A fault further down makes only that value unknown. */
  outlineOf(schema: Schema): DataOutline {
    if (this.reader.branchesOf(this.analyser.analyse([schema]))) return this.ofOptions([[schema]], 0);
    throw new InputError(`The schema has more than ${MAX_COMPARED_BRANCHES} alternatives, or is one of its own.`);
  }

  /** The key `name` of the object `holder`, whose value satisfies one of `options`. */
  entryOf(holder: Schema | undefined, name: string, { options, required }: Key, doc?: string): OutlineEntry {
    const parsed = holder && this.files.get(holder.scope.document);
    const { start = 0, end = 0 } = (holder && parsed?.spans.get(holder.node, name)) ?? {};
    const described = (): string | undefined => {
      const schemas = this.analyser.analyse(options.flat().slice(0, 1)).conjunction.all;
      return schemas.map(({ node }) => stringAt(node, 'description')).find((text) => text !== undefined);
    };
    const facts = { start, end, file: parsed?.file, isOptional: !required, doc: doc ?? this.attempt(described) };
    return lazyEntry(facts, () => this.ofOptions(options, 0));
  }

  private attempt<Result>(action: () => Result): Result | undefined {
    try {
      return this.faults < MAX_FAULTS ? action() : undefined;
    } catch (error) {
      if (!(error instanceof InputError || error instanceof RangeError || error instanceof URIError)) throw error;
      this.faults++;
      return undefined;
    }
  }

  private ofOptions(options: readonly AllOf[], nesting: number): DataOutline {
    const found =
      nesting > MAX_KEYLESS_NESTING ? undefined : this.attempt(() => this.reader.branchesOfOptions(options));
    const branches = [...new Set(found)];
    if (branches.length === 0 || branches.length > MAX_COMPARED_BRANCHES) return 'other';
    const cases = branches.flatMap(scalarsOf);
    const ofKind = (kind: number): Branch[] => branches.filter((branch) => branch.kinds & kind && !isFree(branch));
    const [arrays, objects] = [ofKind(Kind.array), ofKind(Kind.object)];
    const inner = (lists: readonly (readonly AllOf[])[]): DataOutline[] =>
      lists.some(({ length }) => length > 0) ? [this.ofOptions(lists.flat(), nesting + 1)] : [];
    if (arrays.length > 0) cases.push({ items: inner(arrays.map(({ items }) => items)) });
    const unnamed = inner(objects.map(({ extras }) => extras));
    return { cases: [...cases, ...objects.map((branch) => this.tableOf(branch, unnamed))] };
  }

  private tableOf({ keys }: Branch, unnamed: DataOutline[]): OutlineTable {
    const entries = new Map([...keys].map(([name, key]) => [name, this.entryOf(key.holder, name, key)]));
    return { entries, unnamed, isDescribed: true };
  }
}

function isFree({ kinds, values }: Branch): boolean {
  return kinds === ALL_KINDS || values !== undefined;
}

function scalarsOf({ kinds, values }: Branch): DataOutline[] {
  if (values && values.length <= MAX_LISTED_VALUES && values.every((one) => typeof one === 'string' || one === null))
    return values.map((literal) => (literal === null ? 'None' : { literal }));
  if (kinds === ALL_KINDS) return ['other'];
  const plain = kinds & Kind.float ? kinds & ~Kind.int : kinds;
  return SCALARS.filter(([kind]) => plain & kind).map(([, scalar]) => scalar);
}
