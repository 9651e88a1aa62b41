/**
 * Builds layouts. A layout is the shape of a plain dict: the keys that code or a data file is seen to give it. It has
 * the interface of a TypedDict, so features treat both alike.
 */

import type { Node } from '../syntax/nodes';
import { type Key, type Shape, type ShapeDefinition, type Type, instance, shapeOf, tuple } from './model';
import { union } from './unions';

/** A display or a data file with more keys than this is a table of data, and is typed as a plain `dict`. */
export const MAX_LAYOUT_KEYS = 2000;
/** Where more dicts than this meet, the rest are left out and the layout is incomplete. */
const MAX_MERGED_LAYOUTS = 200;

export type KeyFacts = Omit<Key, 'owner' | 'isReadOnly'>;

/** Collects the keys of a plain dict in the order in which the code gives them. */
export class LayoutBuilder {
  readonly keys = new Map<string, Key>();
  isIncomplete = false;

  constructor(private readonly owner: ShapeDefinition) {}

  /** A key that is surely given replaces the earlier value; one that may be given adds a case. */
  set(facts: KeyFacts, replaces = facts.isRequired): void {
    const earlier = this.keys.get(facts.name);
    if (!earlier && this.keys.size >= MAX_LAYOUT_KEYS) {
      this.isIncomplete = true;
      return;
    }
    const types = earlier && !replaces ? [...(this.cases.get(facts.name) ?? []), facts.type] : [facts.type];
    this.cases.set(facts.name, types.slice(0, MAX_MERGED_LAYOUTS));
    this.keys.set(facts.name, {
      ...earlier,
      ...facts,
      type: types.length === 1 ? facts.type : () => union(types.map((type) => type())),
      isRequired: facts.isRequired || (earlier?.isRequired ?? false),
      isReadOnly: false,
      declarations: earlier ? [...new Set([...earlier.declarations, ...facts.declarations])] : facts.declarations,
      owner: this.owner,
    });
  }

  makeOptional(name: string): void {
    const key = this.keys.get(name);
    if (key) this.keys.set(name, { ...key, isRequired: false });
  }

  /** Adds the keys of one of several dicts: only those that all have are surely given. */
  addEither(alternatives: readonly ReadonlyMap<string, Key>[], isSure = true): void {
    const isInAll = (name: string): boolean => isSure && alternatives.every((keys) => keys.get(name)?.isRequired);
    const seen = new Set<string>();
    for (const keys of alternatives) {
      for (const key of keys.values()) {
        const isRequired = !seen.has(key.name) && isInAll(key.name);
        seen.add(key.name);
        this.set({ ...key, isRequired });
      }
    }
  }

  private readonly cases = new Map<string, (() => Type)[]>();
}

/** The keys are collected when first asked for, which for most dicts is never. */
class Layout implements ShapeDefinition {
  readonly name = '';
  readonly typeParameters = [];
  readonly bases = [];
  readonly extraItems = undefined;
  private builder: LayoutBuilder | undefined;
  private isCollecting = false;

  constructor(
    readonly declaration: Node,
    readonly inferredFrom: string,
    private readonly collect: (builder: LayoutBuilder) => void,
    readonly merged?: readonly ShapeDefinition[],
  ) {}

  get keys(): ReadonlyMap<string, Key> {
    return this.built().keys;
  }

  get isIncomplete(): boolean {
    return this.built().isIncomplete || this.isCollecting;
  }

  private built(): LayoutBuilder {
    if (this.builder) return this.builder;
    const builder = (this.builder = new LayoutBuilder(this));
    if (collectDepth >= MAX_COLLECT_DEPTH) builder.isIncomplete = true;
    else {
      collectDepth++;
      this.isCollecting = true;
      try {
        this.collect(builder);
      } finally {
        collectDepth--;
        this.isCollecting = false;
      }
    }
    return builder;
  }
}

/** A dict built from a dict built from a dict: past this many, the oldest keys are forgotten. */
const MAX_COLLECT_DEPTH = 40;
let collectDepth = 0;

export function layout(declaration: Node, inferredFrom: string, collect: (builder: LayoutBuilder) => void): Shape {
  return shapeOf(new Layout(declaration, inferredFrom, collect));
}

function partsOf({ definition }: Shape): readonly ShapeDefinition[] {
  return (definition instanceof Layout ? definition.merged : undefined) ?? [definition];
}

/** The layout of a dict that is one or the other. */
export function eitherLayout(a: Shape, b: Shape): Shape {
  const known = partsOf(a);
  if (known.length > MAX_MERGED_LAYOUTS) return a;
  const parts = [...new Set([...known, ...partsOf(b)])];
  if (parts.length === known.length) return a;
  const collect = (builder: LayoutBuilder): void => {
    builder.addEither(parts.map(({ keys }) => keys));
    builder.isIncomplete ||= parts.length > MAX_MERGED_LAYOUTS || parts.some(({ isIncomplete }) => isIncomplete);
  };
  return shapeOf(new Layout(a.definition.declaration, a.definition.inferredFrom ?? '', collect, parts));
}

export function withOneLayout(shapes: Shape[]): Shape[] {
  const layouts = shapes.length > 1 ? shapes.filter(({ definition }) => definition instanceof Layout) : [];
  if (layouts.length < 2) return shapes;
  return [...shapes.filter(({ definition }) => !(definition instanceof Layout)), layouts.reduce(eitherLayout)];
}

/** Of two types that are the same, one that has the layouts of both, at any depth. */
export function mergeLayouts(kept: Type, other: Type): Type {
  if (kept === other) return kept;
  if (kept.kind === 'tuple' && other.kind === 'tuple') {
    const elements = mergeEach(kept.elements, other.elements);
    return elements === kept.elements ? kept : tuple(elements, kept.restIndex);
  }
  if (kept.kind !== 'instance' || other.kind !== 'instance') return kept;
  const args = mergeEach(kept.args, other.args);
  const known = kept.layout ?? other.layout;
  let merged = kept.layout && other.layout ? eitherLayout(kept.layout, other.layout) : undefined;
  if (known && !merged) merged = eitherLayout(known, unknownLayout(known));
  const isInferred = kept.isInferred || other.isInferred;
  return args === kept.args && merged === kept.layout && isInferred === kept.isInferred
    ? kept
    : instance(kept.cls, args, isInferred, merged);
}

/** Stands for a dict of which nothing is known, where it meets one that has a layout. */
function unknownLayout({ definition }: Shape): Shape {
  return layout(definition.declaration, '', (builder) => {
    builder.isIncomplete = true;
  });
}

function mergeEach(kept: readonly Type[], others: readonly Type[]): readonly Type[] {
  const merged = kept.map((type, index) => mergeLayouts(type, others[index] ?? type));
  return merged.every((type, index) => type === kept[index]) ? kept : merged;
}
