/** Turns schemas into types, and into drafts of the definitions that those types name. */
import type { Draft, Naming } from '../drafts';
import { stringAt, type JsonObject } from '../../schema/readers/json';
import { ALL_KINDS, Kind } from '../../schema/kinds';
import { ANY, dictOf, isNone, listOf, membersOf, named, NONE, unionOf, type Field, type TypeExpr } from '../model';
import { elementName, pascalCase } from '../names';
import { Analyser, type Analysis } from '../../schema/json-schema/analysis';
import { branchNamings, discriminationOf } from './branch-names';
import type { Choice } from '../../schema/json-schema/choices';
import {
  failAsTooLong,
  hasAny,
  MAX_CHAIN_LENGTH,
  OBJECT_KEYWORDS,
  type Conjunction,
} from '../../schema/json-schema/conjunction';
import { extraValuesOf, itemsOf, keysOf, type AllOf, type Key } from '../../schema/json-schema/containers';
import { OverlapFinder } from './overlaps';
import type { Discrimination } from './refine';
import { titleOf, type Resolver, type Target } from '../../schema/json-schema/resolver';
import { NOTHING, type Schema } from '../../schema/json-schema/schema';
import { TypeTable } from './type-table';
import { scalarTypes, typeOfValues } from '../value-types';

/** Several `oneOf` that apply at once multiply. Past this many combinations the value is `Any`. */
export const MAX_COMBINATIONS = 256;

export class Converter {
  readonly drafts = new Map<string, Draft>();
  readonly discriminations: Discrimination[] = [];
  /** For each shape, the declared types that it is all of, outer ones first. */
  readonly possibleBases = new Map<string, TypeExpr[]>();

  private readonly table = new TypeTable(this.drafts);
  private readonly analyser: Analyser;
  private readonly overlaps: OverlapFinder;
  /** Shapes get their fields later, which is what lets them refer to one another. */
  private readonly unfilled: (() => void)[] = [];
  /** Schemas whose description is the docstring of a key, and so is not repeated on their class. */
  private readonly describedAtKey = new Set<JsonObject>();
  private depth = 0;

  constructor(
    private readonly resolver: Resolver,
    private readonly writesExtraItems: boolean,
    private readonly isApi: boolean,
  ) {
    this.analyser = new Analyser(resolver);
    this.overlaps = new OverlapFinder(this.analyser, resolver);
  }

  /** Gives the schema a definition of this name: its class if it is an object, or else an alias. */
  declare(schema: Schema, name: string): TypeExpr {
    return this.table.once(schema.node, (alias) => {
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
      return this.table.addAlias(alias.standIn, type, { name, isDeclared: true }, doc);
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

  private typeOf(schemas: AllOf, naming: Naming): TypeExpr {
    return this.typeOfAnalysis(this.analyser.analyse(schemas), naming);
  }

  private typeOfAnalysis(analysis: Analysis, naming: Naming): TypeExpr {
    const { all, kinds, isNullable } = analysis.conjunction;
    // Each link of a chain is entered twice: as a reference, and as what it refers to.
    if (++this.depth > 2 * MAX_CHAIN_LENGTH && all[0]) failAsTooLong(all[0]);
    const same = this.analyser.sameTarget(analysis);
    const type = same
      ? this.declareTarget(same)
      : this.table.inlineOrAlias(`${analysis.signature} ${kinds & Kind.null}`, naming, () =>
          this.build(analysis, naming),
        );
    this.depth--;
    if (isNullable) return type.kind === 'any' ? type : unionOf([type, NONE]);
    return kinds & Kind.null ? type : unionOf(membersOf(type).filter((member) => !isNone(member)));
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
    const analyses: Analysis[] = [];
    const members = choice.branches.map((branch, index) => {
      const analysis = this.analyser.analyse([...schemas, branch], [...made, choice.list]);
      analyses.push(analysis);
      const type = this.typeOfAnalysis(analysis, namings[index] ?? naming);
      const discrimination = discriminationOf(choice, branch, this.resolver);
      if (discrimination) this.discriminations.push({ ...discrimination, type });
      return type;
    });
    return choice.mayOverlap ? this.unionWithOverlaps(members, analyses, naming) : unionOf(members);
  }

  /** The union of the types of `alternatives`, with more members for the values that match several of them. */
  private unionWithOverlaps(types: readonly TypeExpr[], alternatives: readonly Analysis[], naming: Naming): TypeExpr {
    const combined = this.overlaps.combinationsOf(alternatives).map((combination) => {
      const id = `combined ${combination.kind} ${combination.id}`;
      if (combination.kind === 'shape') {
        return this.shapeOf(id, combination.keys, { ...naming, name: `${naming.name}Combined` });
      }
      const [containerOf, suffix] = combination.kind === 'list' ? [listOf, 'Item'] : [dictOf, 'Value'];
      return this.table.inlineOrAlias(id, naming, () =>
        containerOf(this.typeOfElement(combination.options, naming, suffix, true)),
      );
    });
    return unionOf([...types, ...combined]);
  }

  private typeOfElement(options: readonly AllOf[], container: Naming, suffix: string, mayOverlap = false): TypeExpr {
    if (options.length === 0) return ANY;
    const naming = { ...container, name: elementName(container.name, suffix) };
    return this.table.insideContainer(() => {
      const types = options.map((schemas) => this.typeOf(schemas, titled(schemas, naming)));
      return this.unionOfOptions(types, mayOverlap ? options : [], naming);
    });
  }

  private unionOfOptions(types: readonly TypeExpr[], overlapping: readonly AllOf[], naming: Naming): TypeExpr {
    return this.unionWithOverlaps(
      types,
      overlapping.map((schemas) => this.analyser.analyse(schemas)),
      naming,
    );
  }

  private typeOfObject(conjunction: Conjunction, naming: Naming): TypeExpr {
    const parts = conjunction.parts.filter((part) => hasAny(part, OBJECT_KEYWORDS));
    const keys = keysOf(parts, this.resolver);
    if (keys.size === 0) {
      const values = this.typeOfElement(extraValuesOf(parts), naming, 'Value');
      if (values.kind !== 'never') return dictOf(values);
    }
    return this.shapeOf(`shape ${this.analyser.idsOf(parts.map(({ node }) => node))}`, keys, naming, conjunction);
  }

  /** A shape that combines branches has no one `conjunction`. */
  private shapeOf(id: string, keys: ReadonlyMap<string, Key>, naming: Naming, conjunction?: Conjunction): TypeExpr {
    return this.table.once(id, ({ standIn }) => {
      const own = conjunction?.parts.findLast((part) => hasAny(part, OBJECT_KEYWORDS))?.node;
      const doc = own && !this.describedAtKey.has(own) ? stringAt(own, 'description') : undefined;
      this.drafts.set(standIn, { definition: { kind: 'shape', name: standIn, fields: [], doc }, naming });
      this.unfilled.push(() => this.fill(standIn, keys, conjunction));
      return named(standIn);
    });
  }

  private fill(standIn: string, keys: ReadonlyMap<string, Key>, conjunction: Conjunction | undefined): void {
    const { parts = [], targets = [] } = conjunction ?? {};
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

  private fieldOf(key: string, { options, required, mayOverlap }: Key, owner: string): Field {
    const naming = { name: pascalCase(key) || 'Value', owner, needsOwner: true };
    let doc: string | undefined;
    let readOnly = false;
    let writeOnly = false;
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
      writeOnly ||= required && this.isApi && all.some(({ node }) => node.get('writeOnly') === true);
      const type = this.typeOfAnalysis(analysis, titled(schemas, naming));
      // Authors use `allOf` to override a key, though it cannot. Refusing every value would help nobody.
      const isOverridden = type.kind === 'never' && schemas.length > 1 && !all.some(({ node }) => node === NOTHING);
      return isOverridden ? unionOf(schemas.map((schema) => this.typeOf([schema], naming))) : type;
    });
    const type = options.length > 0 ? this.unionOfOptions(types, mayOverlap ? options : [], naming) : ANY;
    return { key, type, required, readOnly, writeOnly, doc };
  }
}

/** A title is a better name than a key. */
function titled(schemas: AllOf, naming: Naming): Naming {
  const name = pascalCase(schemas.map(titleOf).find(Boolean) ?? '');
  return name ? { name, owner: naming.owner } : naming;
}
