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
import { type GroupedKey, keyGroupsOf } from '../key-groups';
import { type Location, locationOfText } from '../locations';
import { locationOf, placesOf } from '../sites/identity';
import { mayHaveKeys } from '../sites/key-site';
import { keyedBy } from '../sites/resolve';
import type { PlainDictFinding } from './finding';
import { slipBetween } from './slips';
import { fromWorkspace } from './spelling-evidence';
import type { WorkspaceSpelling } from './workspace-spelling';

export interface SuspectKey {
  /** The string that holds the key, which for a format string holds more. */
  readonly text: FlowNode;
  readonly name: string;
  readonly span: Span;
}

export interface TypoEvidence {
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
  const given = entries.flatMap((entry): TypoEvidence[] => {
    const slip = typeof entry.key === 'string' ? slipBetween(name, entry.key) : undefined;
    const isListed = entry.text?.declared !== undefined;
    const isLikely =
      slip &&
      (slip === 'form'
        ? isWhole && isUnique && node.parent?.kind !== 'Compare'
        : isUnique || (!isWrittenElsewhere && (isWhole || isListed || slip === 'plain')));
    const place = isLikely ? placeOfEntry(entry, text.file) : undefined;
    return place && typeof entry.key === 'string'
      ? [{ name: entry.key, place, says: isListed ? 'is declared here' : 'is written here' }]
      : [];
  });
  const outweighs = (near: TypoEvidence): boolean =>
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
): TypoEvidence | undefined {
  const cells = dicts.map(askedKeys);
  inquiry.run();
  const asked = cells.flatMap(({ items }) => [...items]).filter(({ at, method }) => method && !at.isInModel);
  const near = asked.find((other) => {
    const slip = slipBetween(name, other.name);
    // Of two keys that are each read once, either may be the slip.
    return (
      slip &&
      slip !== 'form' &&
      asked.some(({ name: key, at }) => key === other.name && at.span.start !== other.at.span.start)
    );
  });
  return near && { name: near.name, place: locationOfText(near.at), says: 'is used on the same dict here' };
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
  { name: meant, place, says }: TypoEvidence,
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
