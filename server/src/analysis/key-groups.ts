/**
 * The keys that one function uses on one dict, told by how the code spells that dict and by nothing else. Where the
 * flow is lost, these groups are what the workspace knows of its shapes.
 */

import type { Program } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import type { SlotRef } from '../dictflow/links';
import { CONTAINER_METHODS } from '../facts/methods';
import type { Fact, Slot } from '../facts/model';
import { type CodeUnit, FileFacts } from '../facts/units';
import { WORD } from '../syntax/mentions';
import { MAX_LAYOUT_KEYS } from '../types/layouts';

export interface GroupedKey {
  readonly slot: Slot;
  readonly isWritten: boolean;
}

export interface KeyGroup {
  readonly unit: CodeUnit;
  /** As the code writes it, such as `self.config`. */
  readonly spelling: string;
  /** The words that the dict goes by: `config` for `self._config`, `rows[]` for an item of `rows`. */
  readonly names: Set<string>;
  readonly keys: Map<string, GroupedKey[]>;
}

interface UnitGroups {
  readonly all: readonly KeyGroup[];
  readonly ofText: ReadonlyMap<Slot, KeyGroup>;
}

/** A variable that is made from a variable is followed this far for more names. */
const MAX_SPELLING_DEPTH = 5;
/** These give back the items, or the keys, of their first argument. */
const PASSES_ON = /^(?:list|sorted|reversed|deepcopy|copy|tuple|iter|enumerate)$/;
/** Two results of these have nothing in common. */
const SAYS_NOTHING = /^(?:\w*[dD]ict|loads?|safe_load|json|next|vars)$/;

const known = new WeakMap<CodeUnit, UnitGroups>();

export function keyGroupsOf(unit: CodeUnit): UnitGroups {
  let groups = known.get(unit);
  if (!groups) known.set(unit, (groups = groupKeys(unit)));
  return groups;
}

function groupKeys(unit: CodeUnit): UnitGroups {
  const byIdentity = new Map<string, KeyGroup>();
  const ofText = new Map<Slot, KeyGroup>();
  const note = (spellings: readonly string[], key: Slot | undefined, isWritten: boolean, fallback: Slot): void => {
    const fact = key === undefined ? undefined : unit.fact(key);
    if (key === undefined || fact?.kind !== 'text') return;
    const identity = spellings[0] ?? `${unit.start} ${fallback}`;
    const group = byIdentity.get(identity) ?? {
      unit,
      spelling: identity,
      names: new Set<string>(),
      keys: new Map<string, GroupedKey[]>(),
    };
    for (const spelling of spellings) group.names.add(lastWordOf(spelling));
    if (group.keys.get(fact.value)?.push({ slot: key, isWritten }) === undefined)
      group.keys.set(fact.value, [{ slot: key, isWritten }]);
    byIdentity.set(identity, group);
    ofText.set(key, group);
  };
  for (const [slot, fact] of unit.data.facts.entries()) {
    if (fact.kind === 'make' && fact.container === 'dict' && fact.entries.length > 0) {
      const spellings = spellingsOfBuilt(unit, slot, 0);
      for (const { key } of fact.entries) note(spellings, key, true, slot);
    } else if (fact.kind === 'call') {
      const method = CONTAINER_METHODS.get(fact.method ?? '');
      const key = method?.access ? fact.args[0]?.value : undefined;
      if (key !== undefined && looksLikeKey(unit.fact(key), fact.method))
        note(spellingsOf(unit, fact.callee, 0), key, method?.access === 'write', fact.callee);
      for (const { keyword } of method?.merges ? fact.args : [])
        note(spellingsOf(unit, fact.callee, 0), keyword, true, fact.callee);
    }
  }
  return { all: [...byIdentity.values()], ofText };
}

/** `client.get("/path")` and `"two words" in text` name no key. */
export function looksLikeKey(key: Fact, method: string | undefined): boolean {
  return (
    key.kind === 'text' &&
    (key.value === '' || method?.endsWith('item__') === true || /^[\w-]+(?:[.:][\w-]+)*$/.test(key.value))
  );
}

function lastWordOf(spelling: string): string {
  return spelling.slice(spelling.lastIndexOf('.') + 1).replace(/^_+(?=\w)/, '');
}

/** As it is written, and then with each variable in it replaced by what it was given. A key is spelt like an attribute. */
function spellingsOf(unit: CodeUnit, slot: Slot | undefined, depth: number): string[] {
  if (slot === undefined || depth > MAX_SPELLING_DEPTH) return [];
  const fact = unit.fact(slot);
  const inner = (part: Slot | undefined): string[] => spellingsOf(unit, part, depth + 1);
  const below = (base: Slot, name: string): string[] => [`${inner(base)[0] ?? ''}.${name}`];
  switch (fact.kind) {
    case 'either':
      return [
        ...new Set([...(fact.name === undefined ? [] : [fact.name]), ...fact.sources.slice(0, 2).flatMap(inner)]),
      ];
    case 'parameter':
    case 'global':
      return [fact.name];
    case 'declared':
    case 'shaped':
      return inner(fact.source);
    case 'attribute':
      return below(fact.base, fact.name);
    case 'make':
      return fact.entries
        .filter(({ isUnpacked }) => isUnpacked)
        .slice(0, 1)
        .flatMap(({ value }) => inner(value));
    case 'call': {
      const first = fact.args[0]?.value;
      const key = first === undefined ? undefined : unit.fact(first);
      const method = CONTAINER_METHODS.get(fact.method ?? '');
      if (method?.access && key?.kind === 'text') return below(fact.callee, key.value);
      if (method?.gives === 'item' || method?.gives === 'each')
        return inner(fact.callee).map((one) => (one.endsWith('[]') ? one : `${one}[]`));
      if (method || /^(?:values|items)$/.test(fact.method ?? '')) return inner(fact.callee);
      const name = fact.method ?? inner(fact.callee)[0] ?? '';
      return PASSES_ON.test(name) ? inner(first) : SAYS_NOTHING.test(name) || name === '' ? [] : [`${name}()`];
    }
    default:
      return [];
  }
}

/** The names that a display is given. */
function spellingsOfBuilt(unit: CodeUnit, slot: Slot, depth: number): string[] {
  if (depth > MAX_SPELLING_DEPTH) return [];
  const textOfSlot = (text: Slot | undefined): string[] => {
    const fact = text === undefined ? undefined : unit.fact(text);
    return fact?.kind === 'text' ? [`${String(slot)}.${fact.value}`] : [];
  };
  return unit
    .usersOf(slot)
    .slice(0, 2)
    .flatMap((user): string[] => {
      const fact = unit.fact(user);
      const outer = (): string[] => spellingsOfBuilt(unit, user, depth + 1);
      const result = unit.data.functions.find((one) => one.result === user);
      if (result) return [`${String(slot)}.${result.name}()`];
      switch (fact.kind) {
        case 'either':
          return fact.name === undefined ? outer() : [fact.name];
        case 'declared':
        case 'shaped':
          return outer();
        case 'bind':
          return [fact.name];
        case 'store':
          return [`${spellingsOf(unit, fact.base, 0)[0] ?? ''}.${fact.name}`];
        case 'make': {
          const named =
            fact.entries.length <= MAX_LAYOUT_KEYS
              ? textOfSlot(fact.entries.find(({ value }) => value === slot)?.key)
              : [];
          return [...named, ...outer().map((one) => `${String(slot)}.${one}[]`)];
        }
        case 'call': {
          const method = CONTAINER_METHODS.get(fact.method ?? '');
          if (method?.merges) return spellingsOf(unit, fact.callee, 0);
          const items = method?.stores ? spellingsOf(unit, fact.callee, 0).map((one) => `${one}[]`) : [];
          return [
            ...textOfSlot(
              method?.access ? fact.args[0]?.value : fact.args.find(({ value }) => value === slot)?.keyword,
            ),
            ...items,
          ];
        }
        default:
          return [];
      }
    });
}

/** The files that may spell a key. Letters that need an escape are not in the index, so such a key may be anywhere. */
export function pathsSpelling(program: Program, key: string): readonly string[] {
  const words = /[\\\p{Cc}]/u.test(key) ? [] : (key.match(WORD) ?? []);
  const [first = program.pathsWith(''), ...others] = words
    .map((word) => program.pathsWith(word))
    .sort((a, b) => a.length - b.length);
  const required = others.map((paths) => new Set(paths));
  return first.filter((path) => required.every((paths) => paths.has(path)));
}

/** The strings and keywords of a file that are this text. */
export function textsIn(file: SourceFile, text: string): SlotRef[] {
  const facts = FileFacts.of(file);
  const word = /[\\\p{Cc}]/u.test(text) ? undefined : text.match(WORD)?.[0];
  const units = word === undefined ? facts.units : facts.unitsMentioning(word, 'any');
  return units.flatMap((unit) =>
    unit.named(text).flatMap((slot) => (unit.fact(slot).kind === 'text' ? { unit, slot } : [])),
  );
}
