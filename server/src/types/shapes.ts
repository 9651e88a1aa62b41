import { assuming, isEquivalent } from './assignability';
import { standard } from './environment';
import { withOneLayout } from './layouts';
import { type ExtraItems, type Key, type Shape, type Type, unknown } from './model';
import { mappingOf, substitute } from './substitution';
import { union } from './unions';

/** The attributes that Python gives to the class of every TypedDict. */
export const OF_TYPEDDICT_CLASSES =
  /^__(?:total|closed|extra_items|orig_bases|(?:required|optional|readonly|mutable)_keys)__$/;

const specializedKeys = new WeakMap<Shape, ReadonlyMap<string, Key>>();

/** The keys of a shape, with its type arguments filled in. */
export function keysOf(shape: Shape): ReadonlyMap<string, Key> {
  const { definition, args } = shape;
  if (args.length === 0) return definition.keys;
  let keys = specializedKeys.get(shape);
  if (!keys) {
    const mapping = mappingOf(definition.typeParameters, args);
    keys = new Map(
      [...definition.keys].map(([name, key]) => [name, { ...key, type: () => substitute(key.type(), mapping) }]),
    );
    specializedKeys.set(shape, keys);
  }
  return keys;
}

export function extraItemsOf({ definition, args }: Shape): ExtraItems | undefined {
  const extra = definition.extraItems;
  if (!extra || args.length === 0) return extra;
  return { ...extra, type: substitute(extra.type, mappingOf(definition.typeParameters, args)) };
}

export function isClosed(shape: Shape): boolean {
  return shape.definition.extraItems?.type.kind === 'never';
}

/** What may be stored under a name: a declared key, or one of the extra items. */
export type Item = Pick<Key, 'type' | 'isRequired' | 'isReadOnly'>;

/** Nothing if the shape has no place for the name. */
export function itemOf(shape: Shape, name: string): Item | undefined {
  const key = keysOf(shape).get(name);
  if (key) return key;
  if (shape.definition.isIncomplete) return UNKNOWN_ITEM;
  const extra = extraItemsOf(shape);
  return extra && extra.type.kind !== 'never'
    ? { type: () => extra.type, isRequired: false, isReadOnly: extra.isReadOnly }
    : undefined;
}

const UNKNOWN_ITEM: Item = { type: () => unknown('dynamic'), isRequired: false, isReadOnly: false };

/** The type of any value in the shape. An open TypedDict may hold more keys than it declares, of any type. */
export function valueTypeOf(shape: Shape): Type {
  if (shape.definition.isIncomplete) return unknown('dynamic');
  const extra = extraItemsOf(shape);
  return extra ? union([...[...keysOf(shape).values()].map((key) => key.type()), extra.type]) : standard('object');
}

/** `V` if the shape is safe to use as a `dict[str, V]`: every item is optional, writable and of type `V`. */
export function dictValueType(shape: Shape): Type | undefined {
  const extra = extraItemsOf(shape);
  if (!extra || extra.isReadOnly || extra.type.kind === 'never') return undefined;
  const isAlike = (key: Key): boolean => !key.isRequired && !key.isReadOnly && isEquivalent(key.type(), extra.type);
  // A key that holds its own shape asks this question again.
  const isDict = assuming(shape, standard('dict', standard('str'), extra.type), () =>
    [...keysOf(shape).values()].every(isAlike),
  );
  return isDict ? extra.type : undefined;
}

function collectShapes(type: Type, withLayouts: boolean, into: Shape[]): Shape[] {
  if (type.kind === 'shape') into.push(type);
  else if (type.kind === 'union') for (const member of type.members) collectShapes(member, withLayouts, into);
  else if (type.kind === 'instance') {
    if (withLayouts && type.layout) into.push(type.layout);
  } else if (type.kind === 'variable' && type.definition.form === 'type') {
    const bound = type.definition.bound();
    if (bound && bound.kind !== 'variable') collectShapes(bound, false, into);
  }
  return into;
}

/** The TypedDicts that a value of this type may be, also through the bound of a type variable. */
export function declaredShapesOf(type: Type): Shape[] {
  return collectShapes(type, false, []);
}

/** Declared shapes, and one layout for all plain dicts, in which a key that only some have is optional. */
export function shapesOf(type: Type): Shape[] {
  return withOneLayout(collectShapes(type, true, []));
}

export interface ShapeKey {
  readonly shape: Shape;
  readonly key: Key;
}

/** Whether it is a TypedDict, and not the layout of a plain dict. */
export function isDeclared({ definition }: Shape): boolean {
  return definition.inferredFrom === undefined;
}
