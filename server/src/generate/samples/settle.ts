/** Decides, once all samples are in, what each place holds: a map, one record, or a tagged union of records. */
import { looksLikeMap } from './maps';
import { profileOf, type Profile } from './profile';
import { foldRecursion } from './recursion';
import { forEachObjects, keepTagKeys, makeMap, mergeObjects, mergeVariants, type Objects, type Slot } from './summary';
import { differ, findTag } from './tags';

/** One key in common says nothing: `{id}` here and `{id}` there stay apart. */
const MIN_REPEATED_KEYS = 2;
/** A place is compared with at most this many others that have its keys but differ inside, to keep the work linear. */
const MAX_LOOKALIKES = 16;

export function settle(root: Slot): void {
  foldRecursion(root);
  decideAll(root);
  shareRepeats(root);
  decideAll(root);
}

/** A decision merges inner places, which in a recursive shape may be decided already. Each one shrinks the summary. */
function decideAll(root: Slot): void {
  let changes: number;
  do {
    changes = 0;
    forEachObjects(root, (objects) => {
      if (decide(objects)) changes++;
    });
  } while (changes > 0);
}

function decide(objects: Objects): boolean {
  if (objects.mapValues) return false;
  if (!objects.holdsRows && looksLikeMap(profileOf(objects.variants.values()))) {
    makeMap(objects);
    return true;
  }
  const tag = findTag(objects);
  if (objects.tagKeys.some((key) => key !== tag?.key)) {
    keepTagKeys(objects, (key) => key === tag?.key);
    return true;
  }
  const group = tag?.groups.filter((values) => values.length > 1) ?? [];
  for (const values of group) {
    const [first, ...others] = values.flatMap((value) => objects.variants.get(value) ?? []);
    if (first) mergeVariants(objects, first, others);
  }
  return group.length > 0;
}

/** Gives places with the same keys one class, as for `author` and `assignee`. */
function shareRepeats(root: Slot): void {
  const bySignature = new Map<string, { objects: Objects; profile: Profile }[]>();
  const repeats: [Objects, Objects][] = [];
  forEachObjects(root, (objects) => {
    const profile = profileOf(objects.variants.values());
    if (profile.keys.size < MIN_REPEATED_KEYS) return;
    const signature = JSON.stringify([
      [...profile.keys.keys()].sort(),
      objects.tagKeys,
      [...objects.variants.keys()].sort(),
    ]);
    const lookalikes = bySignature.get(signature) ?? [];
    const same = lookalikes.find((other) => !differ(other.profile, profile));
    if (same) repeats.push([same.objects, objects]);
    else if (lookalikes.length < MAX_LOOKALIKES) bySignature.set(signature, [...lookalikes, { objects, profile }]);
  });
  for (const [first, repeat] of repeats) mergeObjects(first, repeat);
}
