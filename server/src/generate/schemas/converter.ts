/** Turns schemas into types, and into drafts of the definitions that those types name. */
import type { Draft, Naming } from '../drafts';
import { stringAt, type Json, type JsonObject } from '../input/json';
import { ALL_KINDS, Kind, scalarTypes } from '../kinds';
import {
  ANY,
  dictOf,
  isNone,
  listOf,
  membersOf,
  named,
  NONE,
  partsOf,
  unionOf,
  type Field,
  type TypeExpr,
} from '../model';
import { elementName, pascalCase } from '../names';
import { branchNamings, discriminationOf, openChoices, type Choice } from './choices';
import {
  ARRAY_KEYWORDS,
  conjunctionOf,
  failAsTooLong,
  hasAny,
  MAX_CHAIN_LENGTH,
  OBJECT_KEYWORDS,
  type Conjunction,
} from './conjunction';
import { extraValuesOf, itemsOf, keysOf, type AllOf, type Key } from './containers';
import type { Discrimination } from './refine';
import { titleOf, type Resolver, type Target } from './resolver';
import { fail, NOTHING, type Schema } from './schema';
import { typeOfValues } from './values';

/** Several `oneOf` that apply at once multiply. Past this many combinations the value is `Any`. */
export const MAX_COMBINATIONS = 256;
/** Combining schemas can take exponential time. GitHub's API description takes a twentieth of this. */
export const MAX_STEPS = 2_000_000;
/** A type with more parts gets an alias, so that one used in many places cannot blow up the output. */
const MAX_INLINE_PARTS = 32;

/** A conjunction, with what decides its type. */
interface Analysis extends Conjunction {
  readonly choices: readonly Choice[];
  /** Equal for conjunctions that have the same type, null apart. */
  readonly signature: string;
}

/** A type that is being worked out. If it turns out to hold itself, it is given an alias. */
interface Unfinished {
  readonly kind: 'unfinished';
  readonly standIn: string;
  readonly containerDepth: number;
  isRecursive: boolean;
}

export class Converter {
  readonly drafts = new Map<string, Draft>();
  readonly discriminations: Discrimination[] = [];
  /** For each shape, the declared types that it is all of, outer ones first. */
  readonly possibleBases = new Map<string, TypeExpr[]>();

  private readonly types = new Map<string | JsonObject, TypeExpr | Unfinished>();
  private readonly analyses = new Map<JsonObject, Analysis>();
  private readonly ids = new Map<object, number>();
  /** Shapes get their fields later, which is what lets them refer to one another. */
  private readonly unfilled: (() => void)[] = [];
  /** Schemas whose description is the docstring of a key, and so is not repeated on their class. */
  private readonly describedAtKey = new Set<JsonObject>();
  private standIns = 0;
  private steps = 0;
  private depth = 0;
  private containerDepth = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly writesExtraItems: boolean,
  ) {}

  /** Gives the schema a definition of this name: its class if it is an object, or else an alias. */
  declare(schema: Schema, name: string): TypeExpr {
    return this.once(schema.node, (alias) => {
      const naming = { name, owner: alias.standIn };
      const type = this.typeOf([schema], naming);
      const doc = stringAt(schema.node, 'description');
      const members = membersOf(type).filter((member) => !isNone(member));
      const drafts = members.flatMap((member) => (member.kind === 'named' && this.drafts.get(member.name)) || []);
      const [only] = members.length === 1 && !alias.isRecursive ? drafts : [];
      if (only?.naming.isDeclared && only.naming.name === name) return type;
      if (only && !only.naming.isDeclared) {
        this.drafts.set(only.definition.name, {
          definition: { ...only.definition, doc: doc ?? only.definition.doc },
          naming: { name, isDeclared: true },
        });
        return type;
      }
      for (const { definition } of drafts.filter((draft) => draft.naming === naming)) {
        this.drafts.set(definition.name, { definition, naming: { name: `${name}Object` } });
      }
      return this.addAlias(alias.standIn, type, { name, isDeclared: true }, doc);
    });
  }

  /** Completes the shapes met so far, and those that they lead to. */
  fillShapes(): void {
    for (const fill of this.unfilled) fill();
    this.unfilled.length = 0;
  }

  private declareTarget(target: Target): TypeExpr {
    return this.declare(target, pascalCase(target.label));
  }

  private typeOf(schemas: AllOf, naming: Naming, made: readonly Json[][] = []): TypeExpr {
    return this.typeOfAnalysis(this.analyse(schemas, made), schemas, naming, made);
  }

  private typeOfAnalysis(analysis: Analysis, schemas: AllOf, naming: Naming, made: readonly Json[][]): TypeExpr {
    const { all, kinds, isNullable, signature, targets } = analysis;
    if (++this.depth > 2 * MAX_CHAIN_LENGTH && all[0]) failAsTooLong(all[0]);
    const same = targets.find((target) => target.isDeclared && this.analyseTarget(target).signature === signature);
    const type = same
      ? this.declareTarget(same)
      : this.once(`${signature} ${kinds & Kind.null}`, (alias) => {
          const built = this.build(analysis, schemas, naming, made);
          const needsAlias = alias.isRecursive || partsOf(built).length > MAX_INLINE_PARTS;
          return needsAlias ? this.addAlias(alias.standIn, built, naming) : built;
        });
    this.depth--;
    if (isNullable) return type.kind === 'any' ? type : unionOf([type, NONE]);
    return kinds & Kind.null ? type : unionOf(membersOf(type).filter((member) => !isNone(member)));
  }

  private once(key: string | JsonObject, work: (alias: Unfinished) => TypeExpr): TypeExpr {
    const known = this.types.get(key);
    if (known?.kind === 'unfinished') {
      // A union that has itself as a member says nothing.
      if (known.containerDepth === this.containerDepth) return ANY;
      known.isRecursive = true;
      return named(known.standIn);
    }
    if (known) return known;
    const alias: Unfinished = {
      kind: 'unfinished',
      standIn: `#${this.standIns++}`,
      containerDepth: this.containerDepth,
      isRecursive: false,
    };
    this.types.set(key, alias);
    const type = work(alias);
    this.types.set(key, type);
    return type;
  }

  private addAlias(standIn: string, type: TypeExpr, naming: Naming, doc?: string): TypeExpr {
    this.drafts.set(standIn, { definition: { kind: 'alias', name: standIn, type, doc }, naming });
    return named(standIn);
  }

  private analyseTarget(target: Target): Analysis {
    let analysis = this.analyses.get(target.node);
    if (!analysis) this.analyses.set(target.node, (analysis = this.analyse([target], [])));
    return analysis;
  }

  private analyse(schemas: AllOf, made: readonly Json[][]): Analysis {
    const conjunction = conjunctionOf(schemas, this.resolver);
    this.steps += conjunction.all.length;
    if (this.steps > MAX_STEPS && schemas[0]) {
      fail(
        schemas[0],
        [],
        `The schemas combine in too many ways: over ${MAX_STEPS.toLocaleString('en')} steps were not enough.`,
      );
    }
    const choices = openChoices(conjunction, made, this.resolver);
    const shaping = conjunction.parts.filter((part) => hasAny(part, SHAPING_KEYWORDS));
    const ids = this.idsOf([...shaping.map(({ node }) => node), ...choices.map(({ list }) => list)]);
    return { ...conjunction, choices, signature: `${impliedKinds(conjunction) & ~Kind.null}:${ids}` };
  }

  private idsOf(objects: readonly object[]): string {
    for (const object of objects) if (!this.ids.has(object)) this.ids.set(object, this.ids.size);
    return objects
      .map((object) => this.ids.get(object))
      .sort()
      .join();
  }

  private build(analysis: Analysis, schemas: AllOf, naming: Naming, made: readonly Json[][]): TypeExpr {
    const { choices, parts } = analysis;
    const [choice] = choices;
    if (choice) {
      const combinations = choices.reduce((product, { branches }) => product * branches.length, 1);
      return choices.length > 1 && combinations > MAX_COMBINATIONS ? ANY : this.choose(choice, schemas, naming, made);
    }
    const values = typeOfValues(parts, analysis.kinds);
    if (values) return values;
    const kinds = impliedKinds(analysis);
    if (kinds === ALL_KINDS) return ANY;
    const members = scalarTypes(kinds);
    if (kinds & Kind.object) members.unshift(this.typeOfObject(analysis, naming));
    if (kinds & Kind.array) members.push(listOf(this.typeOfElement(itemsOf(parts), naming, 'Item')));
    return unionOf(members);
  }

  private choose(choice: Choice, schemas: AllOf, naming: Naming, made: readonly Json[][]): TypeExpr {
    const namings = branchNamings(choice, naming, this.resolver);
    const members = choice.branches.map((branch, index) => {
      const type = this.typeOf([...schemas, branch], namings[index] ?? naming, [...made, choice.list]);
      const discrimination = discriminationOf(choice, branch, this.resolver);
      if (discrimination) this.discriminations.push({ ...discrimination, type });
      return type;
    });
    return unionOf(members);
  }

  private typeOfElement(options: readonly AllOf[], container: Naming, suffix: string): TypeExpr {
    this.containerDepth++;
    const naming = { ...container, name: elementName(container.name, suffix) };
    const types = options.map((schemas) => this.typeOf(schemas, titled(schemas, naming)));
    this.containerDepth--;
    return options.length > 0 ? unionOf(types) : ANY;
  }

  private typeOfObject(analysis: Analysis, naming: Naming): TypeExpr {
    const parts = analysis.parts.filter((part) => hasAny(part, OBJECT_KEYWORDS));
    const keys = keysOf(parts, this.resolver);
    if (keys.size === 0) {
      const values = this.typeOfElement(extraValuesOf(parts), naming, 'Value');
      if (values.kind !== 'never') return dictOf(values);
    }
    return this.once(`shape ${this.idsOf(parts.map(({ node }) => node))}`, ({ standIn }) => {
      const own = parts.at(-1)?.node;
      const doc = own && !this.describedAtKey.has(own) ? stringAt(own, 'description') : undefined;
      this.drafts.set(standIn, { definition: { kind: 'shape', name: standIn, fields: [], doc }, naming });
      this.unfilled.push(() => this.fill(standIn, keys, analysis));
      return named(standIn);
    });
  }

  private fill(standIn: string, keys: ReadonlyMap<string, Key>, { parts, targets }: Analysis): void {
    const fields = [...keys]
      .map(([key, entry]) => this.fieldOf(key, entry, standIn))
      .filter(({ type, required }) => required || type.kind !== 'never');
    const extras = this.writesExtraItems ? extraValuesOf(parts) : [];
    const extraItems = this.typeOfElement(extras, { name: 'Extra', owner: standIn, needsOwner: true }, 'Value');
    this.possibleBases.set(
      standIn,
      targets.filter(({ isDeclared }) => isDeclared).map((target) => this.declareTarget(target)),
    );
    const draft = this.drafts.get(standIn);
    if (draft?.definition.kind !== 'shape') return;
    this.drafts.set(standIn, {
      ...draft,
      definition: { ...draft.definition, fields, extraItems: extraItems.kind === 'any' ? undefined : extraItems },
    });
  }

  private fieldOf(key: string, { options, required }: Key, owner: string): Field {
    const naming = { name: pascalCase(key) || 'Value', owner, needsOwner: true };
    let doc: string | undefined;
    let readOnly = false;
    const types = options.map((schemas) => {
      const analysis = this.analyse(schemas, []);
      const { all, targets } = analysis;
      // What a declared schema says of itself stands at its own definition.
      const described =
        all.findLast(({ node }) => node.has('description') && schemas.some((schema) => schema.node === node)) ??
        (targets.some(({ isDeclared }) => isDeclared) ? undefined : all.find(({ node }) => node.has('description')));
      if (described) this.describedAtKey.add(described.node);
      doc ??= stringAt(described?.node, 'description');
      readOnly ||= all.some(({ node }) => node.get('readOnly') === true);
      const type = this.typeOfAnalysis(analysis, schemas, titled(schemas, naming), []);
      // Authors use `allOf` to override a key, though it cannot. Refusing every value would help nobody.
      const isOverridden = type.kind === 'never' && schemas.length > 1 && !all.some(({ node }) => node === NOTHING);
      return isOverridden ? unionOf(schemas.map((schema) => this.typeOf([schema], naming))) : type;
    });
    return { key, type: options.length > 0 ? unionOf(types) : ANY, required, readOnly, doc };
  }
}

const SHAPING_KEYWORDS = [...OBJECT_KEYWORDS, ...ARRAY_KEYWORDS, 'enum', 'const'];

/** Strictly, `properties` without `type` allows a number too. Nobody means that. */
function impliedKinds({ kinds, parts }: Conjunction): number {
  if (kinds !== ALL_KINDS) return kinds;
  const isObject = parts.some((part) =>
    hasAny(
      part,
      OBJECT_KEYWORDS.filter((keyword) => keyword !== 'then' && keyword !== 'else'),
    ),
  );
  const isArray = parts.some((part) => hasAny(part, ARRAY_KEYWORDS));
  return (isObject ? Kind.object : 0) | (isArray ? Kind.array : 0) || ALL_KINDS;
}

/** A title is a better name than a key. */
function titled(schemas: AllOf, naming: Naming): Naming {
  const name = pascalCase(schemas.map(titleOf).find(Boolean) ?? '');
  return name ? { name, owner: naming.owner } : naming;
}
