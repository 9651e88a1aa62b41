/**
 * Completion of keys and of their `Literal` values. The keys that the dict is known to have come first, and then
 * guesses, each with its evidence. `suggest/` works out the text that each item inserts.
 */

import type { GuessEvidence } from '../analysis/guesses';
import { type GuessedKey, completionSiteAt } from '../analysis/keys';
import { placeName } from '../analysis/locations';
import { nodeBeingTyped, startsItem } from '../analysis/sites/at-cursor';
import { type KeySite, keysAt } from '../analysis/sites/key-site';
import type { SourceFile } from '../binder/source-file';
import type { Workspace } from '../workspace/workspace';
import type { Completion } from './results';
import { withMissingCommas } from './suggest/commas';
import { fillCompletions } from './suggest/fill';
import { keyCompletions, spellKey } from './suggest/keys';
import { type Slot, bareSlot, labelOf, slotInString } from './suggest/slot';
import { elementTypesAt, valueCompletions, valueTypesAt } from './suggest/values';

/** `isAskedFor` is false if the editor may have opened the list by itself, on a character that was typed. */
export function complete(workspace: Workspace, typed: SourceFile, offset: number, isAskedFor = true): Completion[] {
  const file = withMissingCommas(typed, offset);
  const { site, guesses, isTyped } = completionSiteAt(file, offset);
  const { besideChecker } = workspace.settings(typed.path);
  if (besideChecker && isTyped) return [];
  const slot = site && site.form !== 'declaration' ? slotOf(site, offset) : undefined;
  const keys =
    site && slot
      ? withGuesses([...keyCompletions(site, slot), ...fillCompletions(site, slot)], site, slot, guesses)
      : [];
  // Enter often follows the bracket of a list, and would accept a value.
  if (keys.length === 0 && !isAskedFor && file.text.charAt(offset - 1) === '[') return [];
  return keys.length > 0 || besideChecker ? keys : completeValue(file, offset);
}

const EVIDENCE: Readonly<Record<GuessEvidence, string>> = {
  'same dict': 'The code uses this key on this dict',
  reader: 'The code that is given this dict reads this key',
  parameter: 'The dict is unpacked into this parameter',
  'same keys': 'A guess: a dict that shares other keys with this one has it',
  'same name': 'A guess: the code uses this key on a dict of the same name',
  'same file': 'A guess: this file uses the key on another dict',
  group: 'A guess: a regular expression has a group of this name',
  option: 'A guess: the command line has an option of this name',
  ingredient: 'A guess: the call that made this dict is given this key',
};

/** Adds, after the keys that a plain dict is known to have, those that it probably has. */
function withGuesses(
  known: Completion[],
  site: KeySite,
  slot: Slot,
  guesses: () => readonly GuessedKey[],
): Completion[] {
  // Until a quote is typed, only a display that is being built says that a key is wanted.
  if (site.spelling !== 'string' && site.subject?.kind !== 'built') return known;
  const taken = new Set(known.map(({ label }) => label));
  const guessed = guesses().flatMap(({ name, evidence, file, start }): Completion[] => {
    const label = labelOf(name);
    const insertion = taken.has(label) || site.siblings.has(name) ? undefined : spellKey(site, slot, name);
    if (!insertion) return [];
    const place = placeName(file, start);
    const blocks = [{ kind: 'text', text: `${EVIDENCE[evidence]} at ${place}.` }] as const;
    return [
      { label, kind: site.form === 'keyword' ? 'keyword' : 'key', detail: `used at ${place}`, blocks, ...insertion },
    ];
  });
  return [...known, ...guessed];
}

function slotOf(site: KeySite, offset: number): Slot | undefined {
  const { node, spelling, start, end } = site;
  if (node.kind !== 'String' || spelling !== 'string') return bareSlot(node, { start, end });
  const isKnown = keysAt(site).length > 0;
  return slotInString(node, offset, isKnown);
}

function completeValue(file: SourceFile, offset: number): Completion[] {
  const node = nodeBeingTyped(file, offset);
  const here = { start: offset, end: offset };
  switch (node.kind) {
    case 'String': {
      const slot = node.isBytes ? undefined : slotInString(node, offset, false);
      return slot ? valueCompletions(valueTypesAt(node), slot) : [];
    }
    case 'Name':
      return valueCompletions(valueTypesAt(node), bareSlot(node, { start: node.start, end: node.end }));
    case 'Missing':
      return valueCompletions(valueTypesAt(node), bareSlot(node, here));
    case 'List':
    case 'Tuple':
    case 'Set':
      return startsItem(file, node, offset) ? valueCompletions(elementTypesAt(node), bareSlot(node, here)) : [];
    default:
      return [];
  }
}
