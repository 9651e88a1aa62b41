/** Finds the key whose value says which other keys an object has. */
import type { Json, JsonObject } from '../../schema/readers/json';
import { looksLikeMap } from './maps';
import { innerProfile, kindsClash, overlap, profileOf, variantsByTag, type Profile } from './profile';
import type { Objects } from './summary';

/** A key with more values than this is data, not a tag. */
export const MAX_TAG_VALUES = 128;
/** Each possible tag splits the summary further, so only the most promising few are followed. */
const MAX_CANDIDATES = 4;
/** How far below two variants to look for a difference between them. */
const MAX_COMPARED_DEPTH = 3;

const TAG_VALUE = /^[A-Za-z_$@][\w.:/#$@ -]{0,63}$/;
const PLAIN_TAG_NAME =
  /^[_$@]*(?:type|typename|kind|tag|event|action|op|object)_*$|[_-](?:type|kind)$|[a-z](?:Type|Kind)$/;
const LIKELY_TAG_NAME = /^(?:status|state|result|method|command|cmd|operation|role|shape|variant|category|mode|t)$/;

/** How much a key's name says for it. The less, the more the samples must show. */
const Odds = { none: 0, likely: 1, plain: 2 } as const;

function oddsOf(key: string): number {
  const name = /^[A-Z][a-z]+$/.test(key) ? key.toLowerCase() : key;
  if (PLAIN_TAG_NAME.test(name)) return Odds.plain;
  return LIKELY_TAG_NAME.test(name) ? Odds.likely : Odds.none;
}

export function isNamedLikeTag(key: string): boolean {
  return oddsOf(key) === Odds.plain;
}

export function isTagValue(value: Json | undefined): value is string {
  return typeof value === 'string' && TAG_VALUE.test(value);
}

/** The most promising first. */
export function tagCandidatesOf(object: JsonObject): string[] {
  const keys = [...object.keys()].filter((key) => isTagValue(object.get(key)));
  return keys.sort((a, b) => oddsOf(b) - oddsOf(a)).slice(0, MAX_CANDIDATES);
}

/** The candidate to give up when there are too many variants: of those that vary, the least promising and most varied. */
export function weakestCandidate(objects: Objects): string | undefined {
  const varying = objects.tagKeys
    .map((key) => ({ key, values: variantsByTag(objects, key).size }))
    .filter(({ values }) => values > 1);
  return varying.sort((a, b) => oddsOf(a.key) - oddsOf(b.key) || b.values - a.values)[0]?.key;
}

export interface Tag {
  readonly key: string;
  /** Values whose objects look the same share a class. */
  readonly groups: readonly (readonly string[])[];
}

export function findTag(objects: Objects): Tag | undefined {
  if (objects.variants.size < 2) return undefined;
  for (const key of objects.tagKeys) {
    const odds = oddsOf(key);
    const profiles = [...variantsByTag(objects, key)].map(([value, variants]) => ({ value, ...profileOf(variants) }));
    if (odds === Odds.none && profiles.some(({ count }) => count < 2)) continue;

    const groups: { profile: Profile; values: string[] }[] = [];
    for (const profile of profiles) {
      const group = groups.find((other) => overlap(other.profile, profile) === 1 && !differ(other.profile, profile));
      if (group) group.values.push(profile.value);
      else groups.push({ profile, values: [profile.value] });
    }
    const pairs = groups.flatMap((a, index) => groups.slice(0, index).map((b) => [a.profile, b.profile] as const));
    const isConvincing =
      odds === Odds.plain
        ? pairs.some(([a, b]) => differ(a, b) || addsKeys(a, b) || addsKeys(b, a))
        : pairs.length > 0 && pairs.every(([a, b]) => differ(a, b));
    if (isConvincing) return { key, groups: groups.map(({ values }) => values) };
  }
  return undefined;
}

/** Whether optional keys cannot explain the difference: each always has something that the other never has. */
export function differ(a: Profile, b: Profile, depth = 0): boolean {
  if ((ownKeyCount(a, b) > 0 && ownKeyCount(b, a) > 0) || kindsClash(a, b)) return true;
  if (depth >= MAX_COMPARED_DEPTH) return false;
  return [...a.keys].some(([key, entry]) => {
    const other = b.keys.get(key);
    if (!other) return false;
    const [inA, inB] = [innerProfile(entry), innerProfile(other)];
    return inA.count > 0 && inB.count > 0 && !looksLikeMap(inA) && !looksLikeMap(inB) && differ(inA, inB, depth + 1);
  });
}

/** Whether `a` adds keys to `b` in a way that is no accident: repeatedly, or with as many keys again. */
function addsKeys(a: Profile, b: Profile): boolean {
  const added = ownKeyCount(a, b);
  return added > 0 && ((a.count > 1 && b.count > 1) || added >= b.keys.size);
}

/** The number of keys that every object of `a` has and none of `b`. */
function ownKeyCount(a: Profile, b: Profile): number {
  return [...a.keys].filter(([key, { count }]) => count === a.count && !b.keys.has(key)).length;
}
