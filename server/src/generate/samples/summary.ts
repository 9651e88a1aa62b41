/**
 * What has been seen at each place in the samples. Its size depends on how varied they are, not on how many.
 * Every operation only widens it, so each sample fits the final types whatever the heuristics decide.
 */
import { isObject, otherEntriesOf, Row, type Json, type JsonObject } from '../../schema/readers/json';
import { Kind, kindOf } from '../../schema/kinds';
import { looksLikeMap } from './maps';
import { profileOf } from './profile';
import { isTagValue, MAX_TAG_VALUES, tagCandidatesOf, weakestCandidate } from './tags';

/** An object with more keys than this is a `dict`, whatever they look like. */
export const MAX_KEYS = 1000;
/** From this many keys on, and at each doubling, a growing object is tested for being a map, to free its keys early. */
const FIRST_MAP_TEST = 64;

/** One place: the root, a key, or the items of an array. */
export class Slot {
  count = 0;
  kinds = 0;
  items: Slot | undefined;
  private ownObjects: Objects | undefined;

  get objects(): Objects | undefined {
    while (this.ownObjects?.mergedInto) this.ownObjects = this.ownObjects.mergedInto;
    return this.ownObjects;
  }

  set objects(objects: Objects | undefined) {
    this.ownObjects = objects;
  }

  /** The objects here and in the arrays here, each with the number of arrays around it. */
  nestedObjects(depth = 0): { objects: Objects; depth: number }[] {
    const inner = this.items?.nestedObjects(depth + 1) ?? [];
    return this.objects ? [{ objects: this.objects, depth }, ...inner] : inner;
  }
}

/** The objects of one place that agree on the value of every possible tag. */
export class Variant {
  count = 0;
  readonly fields = new Map<string, Slot>();
  /** Once the tag is chosen: its values in the variants that were merged into this one. */
  readonly moreTagValues = new Set<string>();
  nextMapTest = FIRST_MAP_TEST;

  constructor(public tagValues: readonly string[]) {}
}

/** The objects of one place: a map, or records sorted into variants. */
export class Objects {
  variants = new Map<string, Variant>();
  mapValues: Slot | undefined;
  mergedInto: Objects | undefined;
  /** The kinds of the keys. Any but a string makes this a map, as no TypedDict can have such a key. */
  keyKinds = 0;
  /** Whether the keys are known to be the names of columns. */
  holdsRows = false;

  /** `tagKeys` are the keys that may yet prove to tell variants apart. */
  constructor(public tagKeys: readonly string[]) {}

  /** The places directly inside, with their keys; a map's values have none. */
  children(): [key: string | undefined, slot: Slot][] {
    if (this.mapValues) return [[undefined, this.mapValues]];
    return [...this.variants.values()].flatMap((variant) => [...variant.fields]);
  }
}

/** Visits every place's objects once, outer ones first. What is inside is looked up after `visit`, which may change it. */
export function forEachObjects(root: Slot, visit: (objects: Objects) => void): void {
  const queue = new Set(root.nestedObjects().map(({ objects }) => objects));
  for (const objects of queue) {
    if (!objects.mergedInto) visit(objects);
    for (const [, slot] of current(objects).children()) {
      for (const inner of slot.nestedObjects()) queue.add(inner.objects);
    }
  }
}

/** Gives the number of values added, the inner ones included. */
export function addValue(slot: Slot, value: Json): number {
  let added = 1;
  slot.count++;
  slot.kinds |= kindOf(value);
  if (Array.isArray(value)) {
    slot.items ??= new Slot();
    for (const item of value) added += addValue(slot.items, item);
  } else if (isObject(value)) {
    slot.objects ??= new Objects(tagCandidatesOf(value).map(detach));
    added += addObject(slot.objects, value);
  }
  return added;
}

function addObject(objects: Objects, object: JsonObject): number {
  let added = 0;
  const otherEntries = otherEntriesOf(object);
  if (object.size > 0) objects.keyKinds |= Kind.string;
  objects.holdsRows ||= object instanceof Row;
  if (object.size > MAX_KEYS || otherEntries.length > 0) makeMap(objects);
  if (objects.mapValues) {
    for (const value of object.values()) added += addValue(objects.mapValues, value);
    for (const [key, value] of otherEntries) {
      objects.keyKinds |= kindOf(key);
      added += addValue(objects.mapValues, value);
    }
    return added;
  }
  const variant = variantFor(objects, object);
  variant.count++;
  for (const [key, value] of object) {
    let field = variant.fields.get(key);
    if (!field) variant.fields.set(detach(key), (field = new Slot()));
    added += addValue(field, value);
  }
  if (variant.fields.size >= variant.nextMapTest) {
    variant.nextMapTest = Math.min(variant.fields.size * 2, MAX_KEYS + 1);
    if (variant.fields.size > MAX_KEYS || (!objects.holdsRows && looksLikeMap(profileOf([variant])))) makeMap(objects);
  }
  while (objects.variants.size > MAX_TAG_VALUES) {
    const weakest = weakestCandidate(objects);
    keepTagKeys(objects, (key) => key !== weakest);
  }
  return added;
}

function variantFor(objects: Objects, object: JsonObject): Variant {
  const isTag = (key: string): boolean => isTagValue(object.get(key));
  if (!objects.tagKeys.every(isTag)) keepTagKeys(objects, isTag);
  const tagValues = objects.tagKeys.map((key) => object.get(key) as string);
  const id = tagValues.join('\n');
  let variant = objects.variants.get(id);
  if (!variant) objects.variants.set(detach(id), (variant = new Variant(tagValues.map(detach))));
  return variant;
}

/** A copy, as a substring would keep the whole piece of input that it was cut from alive. */
function detach(text: string): string {
  return JSON.parse(JSON.stringify(text)) as string;
}

/** Gives up the other possible tags, and merges the variants that only those told apart. */
export function keepTagKeys(objects: Objects, keep: (key: string) => boolean): void {
  merging((merger) => merger.regroup(objects, objects.tagKeys.filter(keep)));
}

export function makeMap(objects: Objects): void {
  if (!objects.mapValues) merging((merger) => merger.makeMap(objects));
}

export function mergeObjects(into: Objects, from: Objects): void {
  merging((merger) => merger.waiting.push([into, from]));
}

/** Makes the given variants one, which stands for the tag values of them all. */
export function mergeVariants(objects: Objects, into: Variant, others: readonly Variant[]): void {
  merging((merger) => {
    for (const [id, variant] of objects.variants) {
      if (!others.includes(variant)) continue;
      objects.variants.delete(id);
      for (const value of variant.tagValues) into.moreTagValues.add(value);
      merger.mergeVariant(into, variant);
    }
  });
}

function merging(start: (merger: Merger) => unknown): void {
  const merger = new Merger();
  start(merger);
  merger.finish();
}

/** Inner objects wait their turn, as in a recursive shape they may be the very ones that are being merged. */
class Merger {
  readonly waiting: [into: Objects, from: Objects][] = [];

  finish(): void {
    for (const pair of this.waiting) {
      const [into, from] = [current(pair[0]), current(pair[1])];
      if (into === from) continue;
      from.mergedInto = into;
      into.keyKinds |= from.keyKinds;
      into.holdsRows ||= from.holdsRows;
      if (into.mapValues ?? from.mapValues) {
        this.mergeSlot(this.makeMap(into), this.makeMap(from));
        continue;
      }
      const tagKeys = into.tagKeys.filter((key) => from.tagKeys.includes(key));
      this.regroup(into, tagKeys);
      this.moveVariants(from.variants, from.tagKeys, into);
    }
  }

  regroup(objects: Objects, tagKeys: readonly string[]): void {
    const { variants, tagKeys: oldKeys } = objects;
    if (tagKeys.length === oldKeys.length) return;
    objects.tagKeys = tagKeys;
    objects.variants = new Map();
    this.moveVariants(variants, oldKeys, objects);
  }

  makeMap(objects: Objects): Slot {
    if (objects.mapValues) return objects.mapValues;
    const values = new Slot();
    for (const [, field] of objects.children()) this.mergeSlot(values, field);
    objects.variants.clear();
    objects.tagKeys = [];
    return (objects.mapValues = values);
  }

  mergeVariant(into: Variant, from: Variant): void {
    into.count += from.count;
    for (const value of from.moreTagValues) into.moreTagValues.add(value);
    for (const [key, field] of from.fields) {
      const existing = into.fields.get(key);
      if (existing) this.mergeSlot(existing, field);
      else into.fields.set(key, field);
    }
  }

  private moveVariants(variants: Map<string, Variant>, oldKeys: readonly string[], into: Objects): void {
    for (const variant of variants.values()) {
      const { tagValues } = variant;
      variant.tagValues = into.tagKeys.map((key) => tagValues[oldKeys.indexOf(key)] ?? '');
      const id = variant.tagValues.join('\n');
      const existing = into.variants.get(id);
      if (existing) this.mergeVariant(existing, variant);
      else into.variants.set(id, variant);
    }
    variants.clear();
  }

  private mergeSlot(into: Slot, from: Slot): void {
    into.count += from.count;
    into.kinds |= from.kinds;
    if (into.items && from.items) this.mergeSlot(into.items, from.items);
    else into.items ??= from.items;
    if (into.objects && from.objects) this.waiting.push([into.objects, from.objects]);
    else into.objects ??= from.objects;
  }
}

function current(objects: Objects): Objects {
  while (objects.mergedInto) objects = objects.mergedInto;
  return objects;
}
