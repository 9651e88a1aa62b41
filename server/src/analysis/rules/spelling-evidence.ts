/**
 * Where the flow is lost, the only evidence for a typo is a near key somewhere in the workspace. Among thousands of
 * keys some are near by chance, so this evidence is refused wherever the rare key looks meant.
 */

import type { SourceFile } from '../../binder/source-file';
import type { FlowNode } from '../../dictflow/frames';
import { FileFacts } from '../../facts/units';
import { type GroupedKey, keyGroupsOf, pathsSpelling, textsIn } from '../key-groups';
import { slipBetween, wordAround } from './slips';
import type { SuspectKey, TypoEvidence } from './typos';
import type { WorkspaceSpelling } from './workspace-spelling';

/** A shorter key whose first or last letter differs is too often another word. */
const MIN_LENGTH_FOR_EDGE = 6;
/** A longer key has no room for another ending that makes sense. */
const MIN_LENGTH_FOR_ENDING = 9;
/** Shorter keys, and shorter words in a key, are abbreviations, of which any may be meant. */
const MIN_WORD_LENGTH = 4;
/** This many keys of one dict that are spelt nowhere else show that it is in another program's words. */
const MIN_FOREIGN_KEYS = 3;
/** In a file that reads such words, a near key from other files must be in this many. */
const MIN_FILES_OF_COMMON_KEY = 4;

export function fromWorkspace({ name, text }: SuspectKey, spelling: WorkspaceSpelling): TypoEvidence | undefined {
  const candidates = spelling.neighbours(name).flatMap((other) => {
    const slip = slipBetween(name, other);
    if (slip === 'form' || looksMeant(name, other, text, spelling)) return [];
    const { places, writers, others } = spelling.usageOf(other);
    const ref = writers[0] ?? places[0] ?? others[0];
    const weight = places.length + writers.length + others.length / 2;
    const isEnough = weight >= (slip === 'plain' || name.length >= MIN_LENGTH_FOR_EDGE ? 0.5 : 2);
    return ref && isEnough ? [{ name: other, weight, ref, isWritten: writers.length > 0 }] : [];
  });
  const [best] = candidates.sort((a, b) => b.weight - a.weight);
  return (
    best && {
      name: best.name,
      place: { file: best.ref.unit.file, ...best.ref.unit.spanOf(best.ref.slot) },
      says: best.isWritten ? 'is written here' : 'is used here',
    }
  );
}

function looksMeant(name: string, other: string, text: FlowNode, spelling: WorkspaceSpelling): boolean {
  const {
    file,
    frame: { unit },
    slot,
  } = text;
  const siblings = [...(keyGroupsOf(unit).ofText.get(slot)?.keys.keys() ?? [])];
  const hasPrefix = name.slice(1) === other && name[0] !== name[1];
  const isShort =
    name.length <= MIN_LENGTH_FOR_EDGE && (name.length === other.length || other.length < MIN_WORD_LENGTH);
  if (
    hasPrefix ||
    (isShort && !isSwap(name, other) && hasOwnAffix(name, other)) ||
    isAnotherWord(name, other, file, spelling)
  )
    return true;
  // Two keys that one dict is read by, each once, are a pair such as `srcUID` and `srcVID`.
  if (textsIn(file, other).length > 0)
    return siblings.includes(other) && spelling.isUnique(other) && name.length === other.length && !isSwap(name, other);
  const foreign = siblings.filter((key) => spelling.isUnique(key)).length;
  if (foreign >= MIN_FOREIGN_KEYS && foreign * 2 > siblings.length) return true;
  const at = firstDifference(name, other);
  if (name.length === other.length && !isSwap(name, other) && /[^a-z]/i.test(other.charAt(at))) return true;
  // As `followee` is to `followed`.
  if (name.length === other.length && at === name.length - 1 && name.length < MIN_LENGTH_FOR_ENDING) return true;
  const isAbbreviation = name.length <= MIN_WORD_LENGTH && name.length === other.length && !isSwap(name, other);
  if (!isAbbreviation && !readsForeignKeys(file, spelling)) return false;
  if (hasOwnAffix(name, other)) return true;
  const isCommon =
    pathsSpelling(file.program, other).length >= MIN_FILES_OF_COMMON_KEY && spelling.usageOf(other).places.length > 1;
  const isSlipOfFingers =
    name.length < other.length ||
    isSwap(name, other) ||
    /(.)\1/.test(name.slice(Math.max(0, firstDifference(name, other) - 1)).slice(0, 2));
  return !isCommon && !(isSlipOfFingers && name.length >= MIN_LENGTH_FOR_EDGE);
}

function firstDifference(name: string, other: string): number {
  let at = 0;
  while (name[at] === other[at]) at++;
  return at;
}

export function isSwap(name: string, other: string): boolean {
  const at = firstDifference(name, other);
  return name.length === other.length && name[at] === other[at + 1] && name[at + 1] === other[at];
}

/** As in `href`, `vcodec` or `followee`: a letter of its own at either end, or in a short key, often makes another word. */
function hasOwnAffix(name: string, other: string): boolean {
  if (name.length < other.length) return name.length < MIN_WORD_LENGTH;
  const isAtEnd = name.slice(0, -1) === other.slice(0, name.length - 1);
  return (
    other.endsWith(name.slice(1)) || (isAtEnd && name.length < MIN_LENGTH_FOR_ENDING) || other.length < MIN_WORD_LENGTH
  );
}

/** As `max_size` is to `min_size`, or `tv_name` to `tz_name`: the part that differs is a word in both. */
function isAnotherWord(name: string, other: string, file: SourceFile, spelling: WorkspaceSpelling): boolean {
  const at = firstDifference(name, other);
  const [word, theirs] = [wordAround(name, at), wordAround(other, at)];
  if (word === theirs) return false;
  if (word.length <= 2) return word.length === theirs.length ? !isSwap(name, other) : /^id$/i.test(word);
  // In a key such as `data-uvid` the word stands by itself once already.
  const own = Number(/\W/.test(name));
  return (
    spelling.isKnownWord(word) ||
    (word !== name && FileFacts.of(file).offsetsOf(word).length > own && spelling.mentions(word) > own)
  );
}

const foreignByFile = new WeakMap<SourceFile, { revision: number; isForeign: boolean }>();

/** Whether a file reads keys that are spelt nowhere else and are like no other. One more such key is no surprise there. */
function readsForeignKeys(file: SourceFile, spelling: WorkspaceSpelling): boolean {
  const { revision } = file.program;
  const known = foreignByFile.get(file);
  if (known?.revision === revision) return known.isForeign;
  const isForeignKey = ([key, uses]: readonly [string, readonly GroupedKey[]]): boolean =>
    !uses.some(({ isWritten }) => isWritten) && spelling.isUnique(key) && spelling.neighbours(key).length === 0;
  const isForeign = FileFacts.of(file).units.some((unit) =>
    keyGroupsOf(unit).all.some(({ keys }) => [...keys].some(isForeignKey)),
  );
  foreignByFile.set(file, { revision, isForeign });
  return isForeign;
}
