/** Fixes that make a key required, `NotRequired`, `ReadOnly` or writable. */
import { fileOf } from '../../../binder/scope';
import type { SourceFile } from '../../../binder/source-file';
import { PLAIN } from '../../../types/assignability';
import type { Key, Shape } from '../../../types/model';
import { extraItem, itemMismatch } from '../../../types/shape-relation';
import { type Item, keysOf } from '../../../types/shapes';
import { type Offer, keysInTitle, shapeInTitle } from '../offer';
import { type KeyFlags, declarationOf, editableShape, setFlags } from '../source/keys';
import { Patch } from '../source/patch';

interface Change {
  readonly words: string;
  readonly flags: Partial<KeyFlags>;
}

export const NOT_REQUIRED: Change = { words: 'NotRequired', flags: { isRequired: false } };
export const REQUIRED: Change = { words: 'required', flags: { isRequired: true } };
export const WRITABLE: Change = { words: 'writable', flags: { isReadOnly: false } };
const READ_ONLY: Change = { words: 'ReadOnly', flags: { isReadOnly: true } };
const LOOSE: Change = { words: 'ReadOnly and NotRequired', flags: { isReadOnly: true, isRequired: false } };

export function changeKeys(shape: Shape, names: readonly string[], change: Change): Offer[] {
  return offerFor(
    names.flatMap((name) => keysOf(shape).get(name) ?? []),
    change,
  );
}

function offerFor(keys: readonly Key[], { words, flags }: Change): Offer[] {
  const patches = new Map<SourceFile, Patch>();
  const isDone = keys.every((key) => {
    const [shape, declaration] = [editableShape(key.owner), declarationOf(key)];
    const wanted = { ...key, ...flags };
    if (!shape || !declaration || (wanted.isRequired === key.isRequired && wanted.isReadOnly === key.isReadOnly))
      return false;
    const file = fileOf(declaration.annotation);
    const patch = patches.get(file) ?? new Patch(file);
    patches.set(file, patch);
    return !breaksOverride(wanted) && setFlags(patch, shape, declaration, wanted);
  });
  const [first] = keys;
  if (!first || !isDone) return [];
  const owner = keys.every((key) => key.owner === first.owner) ? ` of ${shapeInTitle(first.owner)}` : '';
  return [
    {
      name: 'change-qualifier',
      title: `Make ${keysInTitle(keys.map(({ name }) => name))}${owner} ${words}`,
      patches: [...patches.values()],
    },
  ];
}

function breaksOverride(key: Key): boolean {
  return key.owner.bases.some((base) => {
    const inherited = keysOf(base).get(key.name);
    return inherited !== undefined && itemMismatch(key, inherited, PLAIN) !== undefined;
  });
}

interface Pair {
  /** Absent where the shape does not declare the key, and `item` is what it may hold there. */
  readonly given: Key | undefined;
  readonly item: Item;
  readonly wanted: Key;
}

/** Each change, to one side alone, after which every key that did not fit does. */
function reconcile(pairs: readonly Pair[]): Offer[] {
  const unfit = pairs.filter(({ item, wanted }) => itemMismatch(item, wanted, PLAIN));
  const loosening = [READ_ONLY, NOT_REQUIRED, LOOSE].find(({ flags }) =>
    unfit.every(({ item, wanted }) => !itemMismatch(item, { ...wanted, ...flags }, PLAIN)),
  );
  const matching = [REQUIRED, NOT_REQUIRED, WRITABLE].find(({ flags }) =>
    unfit.every(({ given, wanted }) => given && !itemMismatch({ ...given, ...flags }, wanted, PLAIN)),
  );
  return [
    ...(loosening
      ? offerFor(
          unfit.map(({ wanted }) => wanted),
          loosening,
        )
      : []),
    ...(matching
      ? offerFor(
          unfit.flatMap(({ given }) => given ?? []),
          matching,
        )
      : []),
  ];
}

export function overrideFixes(key: Key, inherited: Key): Offer[] {
  return reconcile([{ given: key, item: key, wanted: inherited }]);
}

export function compatibilityFixes(source: Shape, target: Shape): Offer[] {
  return reconcile(
    [...keysOf(target).values()].map((wanted) => {
      const given = keysOf(source).get(wanted.name);
      return { given, item: given ?? extraItem(source), wanted };
    }),
  );
}
