/** Finds shapes that hold themselves (trees, linked lists, expressions), and ties the knot. */
import { innerProfile, kindsClash, overlap, profileOf, sharedKeys, variantsByTag, type Profile } from './profile';
import { mergeObjects, type Objects, type Slot } from './summary';
import { isNamedLikeTag } from './tags';

const RECURSIVE_KEY = /^(?:child(?:ren)?|kids|parent|next|prev(?:ious)?|left|right|replies|nodes|sub[_-]?\w+s)$/i;
/** The overlap needed when the inner object holds the same link again, or the link's name says that it would. */
const ALIKE = 0.5;
/** With neither sign, `{id, name}` inside `{id, name, owner}` is chance: it takes this many keys, nearly all shared. */
const MANY_SHARED_KEYS = 5;
const NEARLY_SAME = 0.75;
/** Tying one knot can reveal another, but seldom more than once or twice. */
const MAX_PASSES = 4;

interface Ancestor {
  readonly objects: Objects;
  readonly profile: Profile;
  /** The key through which the walk went down. */
  readonly link: string;
}

export function foldRecursion(root: Slot): void {
  for (let pass = 0; pass < MAX_PASSES; pass++) {
    const folds: [outer: Objects, inner: Objects][] = [];
    findFolds(root, [], new Set(), folds);
    if (folds.length === 0) return;
    for (const [outer, inner] of folds) mergeObjects(outer, inner);
  }
}

function findFolds(slot: Slot, ancestors: Ancestor[], seen: Set<Objects>, folds: [Objects, Objects][]): void {
  for (const { objects } of slot.nestedObjects()) {
    if (seen.has(objects)) continue;
    seen.add(objects);
    const profile = profileOf(objects.variants.values());
    const outer = ancestors.findLast(
      (ancestor) => sharesVariant(ancestor.objects, objects) || repeats(ancestor, profile),
    );
    if (outer) folds.push([outer.objects, objects]);
    for (const [link, child] of objects.children()) {
      if (link !== undefined) ancestors.push({ objects, profile, link });
      findFolds(child, ancestors, seen, folds);
      if (link !== undefined) ancestors.pop();
    }
  }
}

function repeats({ profile: outer, link }: Ancestor, inner: Profile): boolean {
  const shared = sharedKeys(inner, outer).length;
  if (shared === 0 || kindsClash(inner, outer)) return false;
  const isAlike = (other: Profile, threshold: number): boolean =>
    overlap(without(outer, link), without(other, link)) >= threshold;
  const again = inner.keys.get(link);
  if (RECURSIVE_KEY.test(link)) return isAlike(inner, ALIKE) || (again !== undefined && outer.keys.size === 1);
  if (!again) return shared >= MANY_SHARED_KEYS && isAlike(inner, NEARLY_SAME);
  // Whatever the inner link holds will become this shape too, so it must fit as well.
  const below = innerProfile(again);
  return isAlike(inner, ALIKE) && (below.count === 0 || isAlike(below, ALIKE));
}

/** Whether both places hold objects with the same tag value and much the same keys. */
function sharesVariant(outer: Objects, inner: Objects): boolean {
  const key = inner.tagKeys.find((candidate) => isNamedLikeTag(candidate) && outer.tagKeys.includes(candidate));
  if (key === undefined) return false;
  const outerVariants = variantsByTag(outer, key);
  return [...variantsByTag(inner, key)].some(([value, variants]) => {
    const [a, b] = [profileOf(variants), profileOf(outerVariants.get(value) ?? [])];
    return overlap(a, b) >= NEARLY_SAME && !kindsClash(a, b);
  });
}

function without({ count, keys }: Profile, key: string): Profile {
  const rest = new Map(keys);
  rest.delete(key);
  return { count, keys: rest };
}
