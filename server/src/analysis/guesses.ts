/**
 * Keys that a dict probably has, though no code is seen to give them to it. A dict is probably like another that goes
 * by the same name or shares its keys. Guesses serve completion, hover and definition, and never a report or an edit.
 */

import { eachItem, entriesOfValue } from '../dictflow/entries';
import type { FlowNode } from '../dictflow/frames';
import { type SlotRef, isOwnFile } from '../dictflow/links';
import { usesOfValue } from '../dictflow/uses';
import { type Container, type ContainerEntry, type Opaque, holdsItems, isDictValue } from '../dictflow/values';
import { type AskedKey, askedKeys } from '../dictflow/wanted';
import type { Slot } from '../facts/model';
import { FileFacts } from '../facts/units';
import { WORD } from '../syntax/mentions';
import { type Type, unknown } from '../types/model';
import { isDeclared, shapesOf } from '../types/shapes';
import { FlowLayout } from './flow-layouts';
import { type Hint, hintsFor } from './hints';
import { EFFORTS, type Inquiry } from './inquiry';
import { type KeyGroup, keyGroupsOf, looksLikeKey, pathsSpelling, textsIn } from './key-groups';
import type { KeySite } from './sites/key-site';
import { textNodeOf, valuesOfSubject } from './sites/with-flow';

export type GuessEvidence =
  'same dict' | 'reader' | 'parameter' | 'same keys' | 'same name' | 'same file' | Hint['evidence'];

export interface KeyGuess {
  readonly name: string;
  readonly evidence: GuessEvidence;
  /** The string or the parameter that spells it. */
  readonly place: SlotRef;
}

/** Only the nearest of the files that hold a name, or a key, are looked through while the user waits. */
const MAX_FILES_PER_WORD = 60;
/** The rarest of a dict's keys say most of what it is. */
const MAX_TELLING_KEYS = 4;
/** Keys with no more evidence than a name or a file in common are cut off here. Those of a matching shape never are. */
const MAX_WEAK_GUESSES = 150;
/** A writer of a common key is no help past this many. */
const MAX_GUESSED_WRITERS = 20;

/** The likeliest first. */
export function guessKeys(site: KeySite, inquiry: Inquiry): KeyGuess[] {
  const { subject } = site;
  if (!subject || site.shapes.some(isDeclared)) return [];
  const values = valuesOfSubject(site, subject, inquiry).filter(holdsItems);
  const own = textNodeOf(inquiry.solver, site.node);
  const isOpen =
    subject.kind === 'built' ||
    values.length === 0 ||
    site.shapes.length === 0 ||
    site.shapes.some(({ definition }) => definition.isIncomplete);
  const asked = askedOf(values, inquiry);
  // Where every key is known, only code that allows for a key's absence can mean another.
  const usable = asked.filter(
    ({ method, at }) => !method || (method.needsKey ? isOpen : looksLikeKey(at.fact, undefined)),
  );
  const distance = ({ at }: AskedKey): number =>
    at.file === own?.file ? Math.abs(at.span.start - site.start) : Number.MAX_SAFE_INTEGER;
  if (subject.kind !== 'built') usable.sort((a, b) => distance(a) - distance(b));
  const guesses = usable.map(({ name, at, method }): KeyGuess => {
    const evidence = !method ? 'parameter' : subject.kind === 'built' ? 'reader' : 'same dict';
    return { name, evidence, place: { unit: at.frame.unit, slot: at.slot } };
  });
  const group = own && keyGroupsOf(own.frame.unit).ofText.get(own.slot);
  if (subject.kind === 'built') {
    const others = [...(group?.keys.keys() ?? [])].filter((name) => name !== site.name);
    const alike =
      group && site.shapes.every(({ definition }) => definition instanceof FlowLayout)
        ? fromLikeGroups(group, new Set(others), own.slot, inquiry)
        : [];
    return distinctGuesses([
      ...guesses,
      ...keysOfFellowRecords(values, inquiry),
      ...alike.filter(({ evidence }) => evidence !== 'same file'),
    ]);
  }
  if (!group || (!isOpen && site.access === 'read' && site.form === 'subscript')) return distinctGuesses(guesses);
  const nearFirst = [...group.keys].flatMap(([name, places]) =>
    places.filter(({ slot }) => slot !== own.slot).map(({ slot }) => ({ name, slot })),
  );
  nearFirst.sort((a, b) => Math.abs(a.slot - own.slot) - Math.abs(b.slot - own.slot));
  const same = nearFirst.map(({ name, slot }): KeyGuess => ({
    name,
    evidence: 'same dict',
    place: { unit: group.unit, slot },
  }));
  // A file or a library has said what the keys are.
  if (
    values.length > 0 &&
    values.every((value) => value.kind === 'opaque' && value.type && shapesOf(value.type).length > 0)
  )
    return distinctGuesses([...same, ...guesses]);
  const siblings = new Set([...same, ...guesses].map(({ name }) => name));
  for (const shape of site.shapes) for (const name of shape.definition.keys.keys()) siblings.add(name);
  return distinctGuesses([
    ...same,
    ...guesses,
    ...hintsFor(values, group),
    ...fromLikeGroups(group, siblings, own.slot, inquiry),
  ]);
}

function askedOf(values: readonly (Container | Opaque)[], inquiry: Inquiry): AskedKey[] {
  const cells = values.map(askedKeys);
  inquiry.run(EFFORTS.brief.budget);
  return cells.flatMap(({ items }) => [...items]).filter(({ at }) => !at.isInModel && !inquiry.isBeingTyped(at));
}

/** The keys of the other dicts in the list or the table that a dict is put into. */
function keysOfFellowRecords(values: readonly (Container | Opaque)[], inquiry: Inquiry): KeyGuess[] {
  const stores = values.flatMap((value) => [...usesOfValue(value).items]);
  const fellows = inquiry.collect((add) => {
    for (const use of stores)
      if (use.kind === 'stored' && use.container.kind === 'container' && !use.container.origin.isInModel)
        eachItem(use.container, use.container.origin.fact.kind === 'make' ? undefined : use.key, add);
  }, EFFORTS.glance.budget);
  return fellows
    .filter((fellow): fellow is Container => isDictValue(fellow) && !values.includes(fellow))
    .flatMap((fellow) => [...entriesOfValue(fellow).items])
    .flatMap(({ text }): KeyGuess[] =>
      text?.origin
        ? [{ name: text.value, evidence: 'same keys', place: { unit: text.origin.frame.unit, slot: text.origin.slot } }]
        : [],
    );
}

function distinctGuesses(guesses: readonly KeyGuess[]): KeyGuess[] {
  const byName = new Map<string, KeyGuess>();
  for (const guess of guesses) if (guess.name !== '' && !byName.has(guess.name)) byName.set(guess.name, guess);
  return [...byName.values()];
}

/** The groups of its own file, and those elsewhere that go by one of its names or have one of its rarer keys. */
function groupsLike(group: KeyGroup, siblings: ReadonlySet<string>, { solver }: Inquiry): Set<KeyGroup> {
  const { file, owner } = group.unit;
  const units = new Set(owner.units);
  const firstWord = (text: string): string[] => text.match(WORD)?.slice(0, 1) ?? [];
  const spread = (word: string): number => solver.links.pathsNear(file, word).length;
  const telling = [...siblings]
    .slice(0, MAX_GUESSED_WRITERS)
    .flatMap(firstWord)
    .filter((word) => spread(word) > 1)
    .sort((a, b) => spread(a) - spread(b));
  const names = [...group.names].slice(0, MAX_TELLING_KEYS).flatMap(firstWord);
  for (const word of new Set([...names, ...names.map((name) => `_${name}`), ...telling.slice(0, MAX_TELLING_KEYS)])) {
    for (const path of solver.links.pathsNear(file, word).slice(0, MAX_FILES_PER_WORD)) {
      const other = solver.program.workspaceFile(path);
      if (isOwnFile(other)) for (const unit of FileFacts.of(other).unitsMentioning(word, 'any')) units.add(unit);
    }
  }
  const groups = new Set<KeyGroup>();
  for (const unit of units) for (const other of keyGroupsOf(unit).all) if (other !== group) groups.add(other);
  return groups;
}

interface Likeness {
  readonly score: number;
  readonly evidence: 'same keys' | 'same name' | 'same file';
}

function likenessOf(other: KeyGroup, group: KeyGroup, siblings: ReadonlySet<string>): Likeness | undefined {
  let shared = 0;
  for (const name of other.keys.size < siblings.size ? other.keys.keys() : siblings)
    if (siblings.has(name) && other.keys.has(name)) shared++;
  const isNamesake = [...group.names].some((name) => other.names.has(name));
  const isInFile = other.unit.file === group.unit.file;
  if (shared === 0 && !isNamesake && !isInFile) return undefined;
  const overlap = shared === 0 ? 0 : shared / Math.sqrt(siblings.size * other.keys.size);
  const nearness = other.unit === group.unit ? 6 : isInFile ? 4 : 1;
  const score =
    (overlap * 3 * Math.min(shared, 3) +
      (Number(isNamesake) + Number(other.spelling === group.spelling)) * (1 + overlap * 4) +
      0.02) *
    nearness;
  const isMatch = shared >= 2 || (shared === siblings.size && shared > 0);
  return {
    score,
    evidence: isMatch || (shared > 0 && !isNamesake) ? 'same keys' : isNamesake ? 'same name' : 'same file',
  };
}

function fromLikeGroups(group: KeyGroup, siblings: ReadonlySet<string>, own: Slot, inquiry: Inquiry): KeyGuess[] {
  const scored = new Map<string, { total: number; best: number; guess: KeyGuess }>();
  const here = group.unit.spanOf(own).start;
  let closest: { score: number; group: KeyGroup } | undefined;
  for (const other of groupsLike(group, siblings, inquiry)) {
    const likeness = likenessOf(other, group, siblings);
    if (!likeness) continue;
    const { unit } = other;
    if (likeness.evidence !== 'same file' && likeness.score > (closest?.score ?? 0))
      closest = { score: likeness.score, group: other };
    for (const [name, [first]] of other.keys) {
      if (!first) continue;
      const distance = unit.file === group.unit.file ? Math.abs(unit.spanOf(first.slot).start - here) : Infinity;
      const score = likeness.score * (1 + 1000 / (distance + 500));
      const known = scored.get(name);
      const guess =
        known && known.best >= score
          ? known.guess
          : { name, evidence: likeness.evidence, place: { unit, slot: first.slot } };
      scored.set(name, { total: (known?.total ?? 0) + score, best: Math.max(known?.best ?? 0, score), guess });
    }
  }
  const ranked = [...scored.values()].sort((a, b) => b.total + b.best - a.total - a.best).map(({ guess }) => guess);
  return ranked.filter(({ name }, rank) => rank < MAX_WEAK_GUESSES || closest?.group.keys.has(name));
}

export interface GuessedWriters {
  /** `same keys` if their dict has other keys that this one is seen to have. */
  readonly evidence: 'same keys' | 'workspace';
  readonly writers: readonly FlowNode[];
}

/** Where a key that the flow cannot trace is probably written. */
export function guessWriters(site: KeySite, inquiry: Inquiry): GuessedWriters | undefined {
  const { solver } = inquiry;
  const own =
    site.subject?.kind === 'value' && !site.shapes.some(isDeclared) ? textNodeOf(solver, site.node) : undefined;
  const group = own && keyGroupsOf(own.frame.unit).ofText.get(own.slot);
  const isProven = site.shapes.length > 0 && site.shapes.every(({ definition }) => !definition.isIncomplete);
  if (!group || (isProven && site.form === 'subscript')) return undefined;
  const siblings = new Set([...group.keys.keys()].filter((name) => name !== site.name));
  const found = pathsSpelling(solver.program, site.name)
    .map((path) => solver.program.workspaceFile(path))
    .filter(isOwnFile)
    .flatMap((file) => textsIn(file, site.name))
    .flatMap(({ unit, slot }) => {
      const other = keyGroupsOf(unit).ofText.get(slot);
      if (!other?.keys.get(site.name)?.some((one) => one.slot === slot && one.isWritten)) return [];
      const shared = other === group ? Infinity : [...siblings].filter((name) => other.keys.has(name)).length;
      return { unit, slot, score: shared + Number([...group.names].some((name) => other.names.has(name))) / 2 };
    })
    .sort((a, b) => b.score - a.score || 0);
  const best = found[0]?.score;
  if (best === undefined) return undefined;
  const writers = found.filter(({ score }) => best < 1 || score === best).slice(0, MAX_GUESSED_WRITERS);
  return {
    evidence: best < 1 ? 'workspace' : 'same keys',
    writers: writers.map(({ unit, slot }) => solver.nodeAt(unit, slot)),
  };
}

/** What a guessed writer gives the key. */
export function typeWrittenAt(writer: FlowNode, inquiry: Inquiry): Type {
  const { unit } = writer.frame;
  const entries = unit.usersOf(writer.slot).flatMap((user): ContainerEntry[] => {
    const fact = unit.fact(user);
    const given =
      fact.kind === 'make'
        ? fact.entries.find(({ key }) => key === writer.slot)
        : fact.kind === 'call'
          ? (fact.args.find(({ keyword }) => keyword === writer.slot) ?? fact.args[1])
          : undefined;
    return given ? [{ key: undefined, slot: writer.at(given.value) }] : [];
  });
  return entries.length > 0 ? inquiry.typeOfEntries(entries) : unknown('unannotated');
}
