/** Turns schemas into types, and into drafts of the definitions that those types name. */
import type { Draft, Naming } from '../drafts';
import { stringAt, type Json, type JsonObject } from '../../schema/readers/json';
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
import { Analyser, type Analysis } from './analysis';
import { branchNamings, discriminationOf, type Choice } from './choices';
import { failAsTooLong, hasAny, MAX_CHAIN_LENGTH, OBJECT_KEYWORDS, type Conjunction } from './conjunction';
import { extraValuesOf, itemsOf, keysOf, type AllOf, type Key } from './containers';
import type { Discrimination } from './refine';
import { titleOf, type Resolver, type Target } from './resolver';
import { NOTHING, type Schema } from './schema';
import { typeOfValues } from './values';

/** Several `oneOf` that apply at once multiply. Past this many combinations the value is `Any`. */
export const MAX_COMBINATIONS = 256;
/** A type with more parts gets an alias, so that one used in many places cannot blow up the output. */
const MAX_INLINE_PARTS = 32;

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
  private readonly analyser: Analyser;
  /** Shapes get their fields later, which is what lets them refer to one another. */
  private readonly unfilled: (() => void)[] = [];
  /** Schemas whose description is the docstring of a key, and so is not repeated on their class. */
  private readonly describedAtKey = new Set<JsonObject>();
  private standIns = 0;
  private depth = 0;
  private containerDepth = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly writesExtraItems: boolean,
  ) {
    this.analyser = new Analyser(resolver);
  }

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
    return this.typeOfAnalysis(this.analyser.analyse(schemas, made), naming);
  }

  private typeOfAnalysis(analysis: Analysis, naming: Naming): TypeExpr {
    const { all, kinds, isNullable } = analysis.conjunction;
    // Each link of a chain is entered twice: as a reference, and as what it refers to.
    if (++this.depth > 2 * MAX_CHAIN_LENGTH && all[0]) failAsTooLong(all[0]);
    const same = this.analyser.sameTarget(analysis);
    const type = same
      ? this.declareTarget(same)
      : this.once(`${analysis.signature} ${kinds & Kind.null}`, (alias) => {
          const built = this.build(analysis, naming);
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

  private build(analysis: Analysis, naming: Naming): TypeExpr {
    const { choices, conjunction, impliedKinds: kinds } = analysis;
    const [choice] = choices;
    if (choice) {
      const combinations = choices.reduce((product, { branches }) => product * branches.length, 1);
      return choices.length > 1 && combinations > MAX_COMBINATIONS ? ANY : this.choose(choice, analysis, naming);
    }
    const values = typeOfValues(conjunction.parts, conjunction.kinds);
    if (values) return values;
    if (kinds === ALL_KINDS) return ANY;
    const members = scalarTypes(kinds);
    if (kinds & Kind.object) members.unshift(this.typeOfObject(conjunction, naming));
    if (kinds & Kind.array) members.push(listOf(this.typeOfElement(itemsOf(conjunction.parts), naming, 'Item')));
    return unionOf(members);
  }

  private choose(choice: Choice, { schemas, made }: Analysis, naming: Naming): TypeExpr {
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
    if (options.length === 0) return ANY;
    this.containerDepth++;
    const naming = { ...container, name: elementName(container.name, suffix) };
    const types = options.map((schemas) => this.typeOf(schemas, titled(schemas, naming)));
    this.containerDepth--;
    return unionOf(types);
  }

  private typeOfObject(conjunction: Conjunction, naming: Naming): TypeExpr {
    const parts = conjunction.parts.filter((part) => hasAny(part, OBJECT_KEYWORDS));
    const keys = keysOf(parts, this.resolver);
    if (keys.size === 0) {
      const values = this.typeOfElement(extraValuesOf(parts), naming, 'Value');
      if (values.kind !== 'never') return dictOf(values);
    }
    return this.once(`shape ${this.analyser.idsOf(parts.map(({ node }) => node))}`, ({ standIn }) => {
      const own = parts.at(-1)?.node;
      const doc = own && !this.describedAtKey.has(own) ? stringAt(own, 'description') : undefined;
      this.drafts.set(standIn, { definition: { kind: 'shape', name: standIn, fields: [], doc }, naming });
      this.unfilled.push(() => this.fill(standIn, keys, conjunction));
      return named(standIn);
    });
  }

  private fill(standIn: string, keys: ReadonlyMap<string, Key>, { parts, targets }: Conjunction): void {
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
      const analysis = this.analyser.analyse(schemas);
      const { all, targets } = analysis.conjunction;
      // What a declared schema says of itself stands at its own definition.
      const described =
        all.findLast(({ node }) => node.has('description') && schemas.some((schema) => schema.node === node)) ??
        (targets.some(({ isDeclared }) => isDeclared) ? undefined : all.find(({ node }) => node.has('description')));
      if (described) this.describedAtKey.add(described.node);
      doc ??= stringAt(described?.node, 'description');
      readOnly ||= all.some(({ node }) => node.get('readOnly') === true);
      const type = this.typeOfAnalysis(analysis, titled(schemas, naming));
      // Authors use `allOf` to override a key, though it cannot. Refusing every value would help nobody.
      const isOverridden = type.kind === 'never' && schemas.length > 1 && !all.some(({ node }) => node === NOTHING);
      return isOverridden ? unionOf(schemas.map((schema) => this.typeOf([schema], naming))) : type;
    });
    return { key, type: options.length > 0 ? unionOf(types) : ANY, required, readOnly, doc };
  }
}

/** A title is a better name than a key. */
function titled(schemas: AllOf, naming: Naming): Naming {
  const name = pascalCase(schemas.map(titleOf).find(Boolean) ?? '');
  return name ? { name, owner: naming.owner } : naming;
}
