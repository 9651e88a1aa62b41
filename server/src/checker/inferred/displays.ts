import type { Expression, Node } from '../../syntax/nodes';
import { type LayoutBuilder, MAX_LAYOUT_KEYS, layout } from '../../types/layouts';
import { type Instance, type Shape, type Type, isNone, membersOf, unknown } from '../../types/model';
import { keysOf, shapesOf } from '../../types/shapes';
import { settle } from '../../types/unions';
import { memoTable } from '../cache';
import { infer } from '../expressions/infer';
import { type Entry, keysNamedBy, writtenEntries } from '../shapes/entries';

const valueTypes = memoTable<Type>();

/** A key's type, computed on first use. It guards against a cycle, as a write may be computed from the key that it gives. */
export function lazyType(value: Node, compute: () => Type): () => Type {
  return () => valueTypes(value).guarded(value, unknown('cycle'), compute);
}

export function layoutOfEntries(node: Expression, entries: readonly Entry[]): Shape | undefined {
  if (entries.length > MAX_LAYOUT_KEYS) return undefined;
  const isTable = entries.length > 0 && entries.every(({ kind }) => kind === 'computed') && node.kind === 'Dict';
  const origin =
    node.kind === 'Binary' ? 'a merge of dicts' : node.kind === 'Call' ? 'a dict() call' : 'a dict display';
  return isTable
    ? undefined
    : layout(node, origin, (builder) => {
        addEntries(builder, entries, true);
      });
}

/** `isSure` is false where the entries are given on some paths only. */
export function addEntries(
  builder: LayoutBuilder,
  entries: readonly Entry[],
  isSure: boolean,
  replaces = isSure,
): void {
  for (const entry of entries) {
    const { node, value } = entry;
    if (entry.kind === 'spread') {
      addSpread(builder, value, isSure);
      continue;
    }
    const names = entry.kind === 'key' ? [entry.name] : keysNamedBy(entry.node);
    builder.isIncomplete ||= !names;
    // The one item of a comprehension gives each key that it runs through.
    const isRequired = isSure && (entry.kind === 'key' || node.parent?.parent?.kind === 'Comprehension');
    for (const name of names ?? [])
      builder.set(
        { name, type: lazyType(value, () => infer(value)), isRequired, declarations: [node] },
        replaces && isRequired,
      );
  }
}

function addSpread(builder: LayoutBuilder, source: Expression, isSure: boolean): void {
  const written = writtenEntries(source);
  if (written) {
    addEntries(builder, written, isSure);
    return;
  }
  const cases = membersOf(infer(source)).filter((one) => !isNone(one));
  const shapes = cases.flatMap(shapesOf);
  const isKnown = shapes.length === cases.length;
  builder.isIncomplete ||=
    !isKnown ||
    shapes.some(
      ({ definition }) =>
        definition.isIncomplete || (definition.extraItems && definition.extraItems.type.kind !== 'never'),
    );
  builder.addEither(shapes.map(keysOf), isSure && isKnown);
}

/** The type of `d["k"]` for a plain dict; nothing if its layout has no say. */
export function layoutItemType({ layout: shape, isInferred }: Instance, index: Expression): Type | undefined {
  const names = shape && keysNamedBy(index);
  if (!shape || !names) return undefined;
  const types = names.map((name) => keysOf(shape).get(name)?.type());
  if (!types.every((type) => type !== undefined)) return isInferred ? unknown('mixed') : undefined;
  return settle(types);
}
