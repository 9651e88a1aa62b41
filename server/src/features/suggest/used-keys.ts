import type { SourceFile } from '../../binder/source-file';
import { type UsedKey, usedKeysOf } from '../../checker/inferred/used-keys';
import { nodeBeingTyped } from '../../checker/sites/at-cursor';
import { keyedBy } from '../../checker/sites/resolve';
import { placeName } from '../describe/key-text';
import type { Completion } from '../results';
import { labelOf, slotInString, writeInSlot } from './slot';

const EVIDENCE: Record<UsedKey['evidence'], string> = {
  'same dict': 'The code uses this key on this dict',
  'same name': 'The code uses this key on a dict of the same name',
  group: 'A regular expression has a group of this name',
  option: 'The command line has an option of this name',
  ingredient: 'The call that made this dict is given this key',
};

/** Adds, after the keys that a plain dict is known to have, those that the code uses on it elsewhere. */
export function withUsedKeys(known: Completion[], file: SourceFile, offset: number): Completion[] {
  // Until a quote is typed, nothing says that a key is wanted.
  const node = nodeBeingTyped(file, offset);
  if (node.kind !== 'String' || node.isBytes || known.some(({ kind }) => kind === 'value')) return known;
  const dict = keyedBy(node);
  const used = dict ? usedKeysOf(dict, node) : [];
  const isKnown = used.some(({ name }) => name === node.value);
  const slot = slotInString(node, offset, isKnown);
  if (!slot) return known;
  const taken = new Set(known.map(({ label }) => label));
  const guesses = used.flatMap(({ name, evidence, ...source }): Completion[] => {
    const [label, insertion] = [labelOf(name), writeInSlot(slot, name)];
    if (!insertion || taken.has(label)) return [];
    const place = placeName(source.file, source.offset);
    return [
      {
        label,
        kind: 'key',
        detail: `used at ${place}`,
        blocks: [{ kind: 'text', text: `${EVIDENCE[evidence]} at ${place}.` }],
        ...insertion,
      },
    ];
  });
  return [...known, ...guesses];
}
