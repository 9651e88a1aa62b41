import { type Relation, fits, flipped } from './assignability';
import { standard } from './environment';
import { type Shape, type Type, isObject } from './model';
import { type Item, extraItemsOf, itemOf, keysOf } from './shapes';

/** Why one shape is not another. `key` is absent where the extra items are at fault. */
export type ShapeMismatch =
  | { readonly kind: 'missing-key'; readonly key: string; readonly isRequired: boolean }
  | { readonly kind: 'unknown-key'; readonly key: string }
  | { readonly kind: 'not-closed' }
  | ({ readonly key: string | undefined } & ItemMismatch);

export type ItemMismatch =
  | { readonly kind: 'not-required' | 'not-optional' | 'read-only' }
  /** `narrower-value` fits when read, but a write through the wider type would break it. */
  | { readonly kind: 'wrong-value' | 'narrower-value'; readonly expected: Type; readonly found: Type };

/** Whether `given` can stand for `wanted`: the rule for assigning a TypedDict, and for redeclaring a key. */
export function itemMismatch(given: Item, wanted: Item, relation: Relation): ItemMismatch | undefined {
  if (wanted.isRequired && !given.isRequired) return { kind: 'not-required' };
  const [found, expected] = [given.type(), wanted.type()];
  if (!fits(found, expected, relation)) return { kind: 'wrong-value', expected, found };
  if (wanted.isReadOnly) return undefined;
  if (given.isReadOnly) return { kind: 'read-only' };
  if (given.isRequired && !wanted.isRequired) return { kind: 'not-optional' };
  return fits(expected, found, flipped(relation)) ? undefined : { kind: 'narrower-value', expected, found };
}

/** The extra items as one item. An open TypedDict may hold any further key, which must not be written. */
export function extraItem(shape: Shape): Item {
  const extra = extraItemsOf(shape);
  return { type: () => extra?.type ?? standard('object'), isRequired: false, isReadOnly: extra?.isReadOnly ?? true };
}

export function shapeMismatch(source: Shape, target: Shape, relation: Relation): ShapeMismatch | undefined {
  const [given, wanted] = [keysOf(source), keysOf(target)];
  const givenExtra = extraItem(source);
  for (const [key, item] of wanted) {
    const own = given.get(key);
    if (!own && source.definition.isIncomplete) continue;
    const mismatch = itemMismatch(own ?? givenExtra, item, relation);
    if (mismatch) return own ? { ...mismatch, key } : { kind: 'missing-key', key, isRequired: item.isRequired };
  }
  if (!target.definition.extraItems || source.definition.isIncomplete || target.definition.isIncomplete)
    return undefined;
  const wantedExtra = extraItem(target);
  const isClosed = wantedExtra.type().kind === 'never';
  for (const [key, item] of given) {
    const mismatch = wanted.has(key) ? undefined : itemMismatch(item, wantedExtra, relation);
    if (mismatch) return isClosed ? { kind: 'unknown-key', key } : { ...mismatch, key };
  }
  if (isClosed && givenExtra.type().kind === 'never') return undefined;
  const mismatch = itemMismatch(givenExtra, wantedExtra, relation);
  return (
    mismatch && (source.definition.extraItems && !isClosed ? { ...mismatch, key: undefined } : { kind: 'not-closed' })
  );
}

/** A plain dict is judged as its display would be, and a key that only some paths give has the benefit of the doubt. */
export function layoutMismatch(layout: Shape, target: Shape, relation: Relation): ShapeMismatch | undefined {
  const given = keysOf(layout);
  for (const [key, { type, isRequired }] of given) {
    const expected = itemOf(target, key)?.type();
    if (!expected && isRequired) return { kind: 'unknown-key', key };
    // `object` is what the items of an open TypedDict are read as, whichever key they were under.
    if (expected && !isObject(type()) && !fits(type(), expected, relation))
      return { kind: 'wrong-value', key, expected, found: type() };
  }
  if (layout.definition.isIncomplete) return undefined;
  for (const [key, { isRequired }] of keysOf(target))
    if (isRequired && !given.has(key)) return { kind: 'missing-key', key, isRequired };
  return undefined;
}
