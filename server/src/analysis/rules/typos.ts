/**
 * `probable-typo`: a key that is spelt almost nowhere, and is one slip from a key for which there is evidence. The
 * nearer the evidence is to this very dict, the less the slip itself has to look like one.
 */

import type { SourceFile } from '../../binder/source-file';
import { infer } from '../../checker/expressions/infer';
import { textOf } from '../../checker/names/definitions';
import { quoteKey } from '../../checker/rules/wording';
import { enter } from '../../checker/session';
import { entriesOfValue } from '../../dictflow/entries';
import type { FlowNode } from '../../dictflow/frames';
import { isMappingType } from '../../dictflow/typed';
import { type Container, type ContainerEntry, type Opaque, type Value, holdsItems } from '../../dictflow/values';
import { askedKeys } from '../../dictflow/wanted';
import type { Expression, Node, Span } from '../../syntax/nodes';
import { forEachChild, isExpression } from '../../syntax/walk';
import { nodeOfText } from '../flow-layouts';
import type { Inquiry } from '../inquiry';
import { type GroupedKey, keyGroupsOf, textsIn } from '../key-groups';
import { type Location, locationOfText } from '../locations';
import { locationOf, placesOf } from '../sites/identity';
import { mayHaveKeys } from '../sites/key-site';
import { keyedBy } from '../sites/resolve';
import type { PlainDictFinding } from './finding';
import { slipBetween, wordAround } from './slips';
import type { WorkspaceSpelling } from './workspace-spelling';

export interface SuspectKey {
  /** The string that holds the key, which for a format string holds more. */
  readonly text: FlowNode;
  readonly name: string;
  readonly span: Span;
}

interface Evidence {
  readonly name: string;
  readonly place: Location;
  /** Ends the sentence "The key … ". */
  readonly says: string;
}

/** `values` are what the dict may be, and none is seen to be given the key. */
export function typoOfRead(
  suspect: SuspectKey,
  values: readonly Value[],
  isComplete: boolean,
  inquiry: Inquiry,
  spelling: WorkspaceSpelling,
): PlainDictFinding | undefined {
  const { name, text } = suspect;
  const dicts = values.filter(holdsItems).filter((value) => value.kind === 'opaque' || value.form === 'dict');
  const node = nodeOfText(text);
  const base = node.kind === 'String' ? keyedBy(node) : undefined;
  enter(text.file);
  // `"word" in text` is no test of a key, and nor is a search of a list.
  if (base && (!mayHaveKeys(infer(base)) || (node.parent?.kind === 'Compare' && !isUsedAsDict(text, dicts))))
    return undefined;
  const entries = dicts.flatMap((dict) => [...entriesOfValue(dict).items]);
  const isWhole = isComplete && dicts.length > 0 && entries.every(({ key }) => key !== undefined);
  const isUnique = spelling.isUnique(name);
  const isWrittenElsewhere = !isUnique && spelling.usageOf(name).writers.length > 0;
  const given = entries.flatMap((entry): Evidence[] => {
    const slip = typeof entry.key === 'string' ? slipBetween(name, entry.key) : undefined;
    const isListed = entry.text?.declared !== undefined;
    const isLikely =
      slip &&
      (slip === 'form'
        ? isWhole && isUnique
        : isUnique || (!isWrittenElsewhere && (isWhole || isListed || slip === 'plain')));
    const place = isLikely ? placeOfEntry(entry, text.file) : undefined;
    return place && typeof entry.key === 'string'
      ? [{ name: entry.key, place, says: isListed ? 'is declared here' : 'is written here' }]
      : [];
  });
  const outweighs = (near: Evidence): boolean =>
    isUnique || spelling.mentions(near.name) !== 1 || near.says !== 'is written here';
  const evidence =
    given.find(outweighs) ??
    (isUnique && !isWhole ? (fromReaders(suspect, dicts, inquiry) ?? fromWorkspace(suspect, spelling)) : undefined);
  if (!evidence || isMeantBeside(node, base, evidence.name)) return undefined;
  return typoFinding(suspect, node, evidence);
}

function isUsedAsDict(text: FlowNode, dicts: readonly (Container | Opaque)[]): boolean {
  const { unit } = text.frame;
  const isTest = ({ slot }: GroupedKey): boolean =>
    unit.usersOf(slot).some((user) => {
      const fact = unit.fact(user);
      return fact.kind === 'call' && fact.method === '__contains__';
    });
  const uses = [...(keyGroupsOf(unit).ofText.get(text.slot)?.keys.values() ?? [])].flat();
  return (
    dicts.some((dict) => dict.kind === 'container' || (dict.type && isMappingType(dict.type))) || !uses.every(isTest)
  );
}

function placeOfEntry({ text }: ContainerEntry, reader: SourceFile): Location | undefined {
  if (text?.origin) return locationOfText(text.origin.inUserCode);
  const key = text?.declared?.key;
  return key && (placesOf(reader, key)[0] ?? locationOf(key.owner.declaration));
}

function fromReaders(
  { name }: SuspectKey,
  dicts: readonly (Container | Opaque)[],
  inquiry: Inquiry,
): Evidence | undefined {
  const cells = dicts.map(askedKeys);
  inquiry.run();
  const asked = cells.flatMap(({ items }) => [...items]).filter(({ at, method }) => method && !at.isInModel);
  const near = asked.find((other) => {
    const slip = slipBetween(name, other.name);
    // Of two keys that are each read once, either may be the slip.
    return slip && slip !== 'form' && asked.filter((one) => one.name === other.name).length > 1;
  });
  return near && { name: near.name, place: locationOfText(near.at), says: 'is used on the same dict here' };
}

function fromWorkspace({ name, text }: SuspectKey, spelling: WorkspaceSpelling): Evidence | undefined {
  const candidates = spelling.neighbours(name).flatMap((other) => {
    const slip = slipBetween(name, other);
    if (slip === 'form' || isAnotherWord(name, other, spelling)) return [];
    const isUsedHere = textsIn(text.file, other).length > 0;
    const isShortWord =
      name.length <= MIN_LENGTH_FOR_EDGE && (name.length === other.length || other.length < MIN_SHORTENED_LENGTH);
    if (((!isUsedHere || isShortWord) && hasOwnAffix(name, other)) || (!isUsedHere && hasOwnVocabulary(text, spelling)))
      return [];
    const { places, writers, others } = spelling.usageOf(other);
    const ref = writers[0] ?? places[0] ?? others[0];
    const weight = places.length + writers.length + others.length / 2;
    const isEnough =
      name.slice(1) === other && name[0] !== name[1]
        ? false
        : slip === 'plain'
          ? weight >= 0.5
          : weight >= 2 || (weight >= 0.5 && name.length >= MIN_LENGTH_FOR_EDGE);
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

/** A shorter key whose first or last letter differs is too often another word. */
const MIN_LENGTH_FOR_EDGE = 6;

/** A longer key has no room for another ending that makes sense. */
const MIN_LENGTH_FOR_ENDING = 9;
/** This many keys that are spelt nowhere else show that a dict comes from outside. */
const MIN_FOREIGN_KEYS = 3;

/** As in `href`, `vcodec` or `followee`: a letter of its own at either end, or in a short key, often makes another word. */
function hasOwnAffix(name: string, other: string): boolean {
  if (name.length < other.length) return name.length < MIN_SHORTENED_LENGTH;
  const isAtEnd = name.slice(0, -1) === other.slice(0, name.length - 1);
  return (
    other.endsWith(name.slice(1)) ||
    (isAtEnd && name.length < MIN_LENGTH_FOR_ENDING) ||
    other.length < MIN_SHORTENED_LENGTH
  );
}
const MIN_SHORTENED_LENGTH = 4;

/** The workspace's spelling says nothing of data in another program's words, or in another language. */
function hasOwnVocabulary({ frame, slot }: FlowNode, spelling: WorkspaceSpelling): boolean {
  const keys = [...(keyGroupsOf(frame.unit).ofText.get(slot)?.keys.keys() ?? [])];
  const foreign = keys.filter((key) => spelling.isUnique(key)).length;
  return foreign >= MIN_FOREIGN_KEYS && foreign * 2 > keys.length;
}

/** As `max_size` is to `min_size`, or `set_path` to `get_path`: the part that differs is a word in both. */
function isAnotherWord(name: string, other: string, spelling: WorkspaceSpelling): boolean {
  let at = 0;
  while (name[at] === other[at]) at++;
  const word = wordAround(name, at);

  return word.length > 2 && word !== wordAround(other, at) && spelling.isKnownWord(word);
}

/** Code that tries both spellings in one statement means both. */
function isMeantBeside(key: Node, base: Expression | undefined, other: string): boolean {
  let outer = key;
  while (outer.parent && (isExpression(outer.parent) || outer.parent.kind === 'Argument')) outer = outer.parent;
  const tries = (node: Node): boolean => {
    const holder = node.kind === 'String' && node.value === other ? keyedBy(node) : undefined;
    let found = holder !== undefined && base !== undefined && textOf(holder) === textOf(base);
    forEachChild(node, (child) => (found ||= tries(child)));
    return found;
  };
  const call = key.parent?.parent;
  const isAlternative =
    call?.kind === 'Call' &&
    (call.parent?.kind === 'Logical' || call.parent?.kind === 'Argument' || call.args.length > 1);
  return isAlternative && tries(outer);
}

export function typoFinding(
  { name, span }: SuspectKey,
  node: Node,
  { name: meant, place, says }: Evidence,
  subject = 'Nothing is known to give this dict the key',
): PlainDictFinding {
  return {
    code: 'probable-typo',
    node,
    start: span.start,
    end: span.end,
    key: name,
    meant: [meant],
    message: `${subject} ${quoteKey(name)}. Did you mean ${quoteKey(meant)}?`,
    evidence: { file: place.file, start: place.start, end: place.end, message: `${quoteKey(meant)} ${says}.` },
  };
}
