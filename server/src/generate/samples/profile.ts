/** A read-only view of several variants as if they were one, for the heuristics to compare. */
import { Kind, NUMBER } from '../../schema/kinds';
import type { Objects, Slot, Variant } from './summary';

export interface KeyProfile {
  count: number;
  /** Without null, which goes with anything, and with both kinds of number as one. */
  kinds: number;
  readonly slots: Slot[];
  inner?: Profile;
}

export interface Profile {
  readonly count: number;
  readonly keys: ReadonlyMap<string, KeyProfile>;
}

export function profileOf(variants: Iterable<Variant>): Profile {
  const keys = new Map<string, KeyProfile>();
  let count = 0;
  for (const variant of variants) {
    count += variant.count;
    for (const [key, slot] of variant.fields) {
      let entry = keys.get(key);
      if (!entry) keys.set(key, (entry = { count: 0, kinds: 0, slots: [] }));
      entry.count += slot.count;
      entry.kinds |= (slot.kinds & ~Kind.null) | (slot.kinds & NUMBER ? NUMBER : 0);
      entry.slots.push(slot);
    }
  }
  return { count, keys };
}

/** The records under a key, through any arrays. */
export function innerProfile(entry: KeyProfile): Profile {
  if (entry.inner) return entry.inner;
  const places = new Set(entry.slots.flatMap((slot) => slot.nestedObjects().map(({ objects }) => objects)));
  return (entry.inner = profileOf([...places].flatMap((objects) => [...objects.variants.values()])));
}

/** The variants of a place by their value of one possible tag. */
export function variantsByTag(objects: Objects, tagKey: string): Map<string, Variant[]> {
  const index = objects.tagKeys.indexOf(tagKey);
  const groups = new Map<string, Variant[]>();
  for (const variant of objects.variants.values()) {
    const value = variant.tagValues[index] ?? '';
    groups.set(value, [...(groups.get(value) ?? []), variant]);
  }
  return groups;
}

export function sharedKeys(a: Profile, b: Profile): string[] {
  return [...a.keys.keys()].filter((key) => b.keys.has(key));
}

/** The share of all their keys that both have, from 0 to 1. */
export function overlap(a: Profile, b: Profile): number {
  const shared = sharedKeys(a, b).length;
  return shared / Math.max(1, a.keys.size + b.keys.size - shared);
}

/** Whether some key always holds one kind of value in `a` and another in `b`. */
export function kindsClash(a: Profile, b: Profile): boolean {
  return [...a.keys].some(([key, { kinds }]) => {
    const others = b.keys.get(key)?.kinds ?? 0;
    return kinds !== 0 && others !== 0 && (kinds & others) === 0;
  });
}
