/**
 * `stale-key`: what a half-done rename leaves behind, where the dict goes too far for a proof. One key is read and
 * written nowhere, another is written and read nowhere, and the same code gives the dict all else that is read of it.
 */

import { quoteKey } from '../../checker/rules/wording';
import { entriesOfValue } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import type { SlotRef } from '../../dictflow/links';
import { type Container, type ContainerEntry, type Opaque, type Value, holdsItems } from '../../dictflow/values';
import { askedKeys } from '../../dictflow/wanted';
import { MAX_LAYOUT_KEYS } from '../../types/layouts';
import { nodeOfText } from '../flow-layouts';
import type { Inquiry } from '../inquiry';
import { keyGroupsOf } from '../key-groups';
import { locationOfText } from '../locations';
import { allowsForAbsence } from './absent-key';
import type { PlainDictFinding } from './finding';
import type { WorkspaceSpelling } from './workspace-spelling';

/** With fewer, nothing shows that the workspace is where this dict gets its keys. */
const MIN_KEYS_EXPLAINED = 2;
/** A dict with more keys that nothing reads is data for other programs. */
const MAX_UNREAD_KEYS = 2;
const BUDGET_FOR_READERS = 1500;

/** Where no flow links two dicts, more keys must, and some of those must be written nowhere else. */
const MIN_KEYS_OF_TWIN = 3;
const MIN_TELLING_KEYS = 2;

/** The keys that some code gives a dict, each with a string that spells it. */
type Written = ReadonlyMap<string, SlotRef>;

/** `values` are what the dict may be, and no code in the workspace writes the key. */
export function staleKeyFinding(
  text: FlowNode,
  values: readonly Value[],
  inquiry: Inquiry,
  spelling: WorkspaceSpelling,
): PlainDictFinding | undefined {
  const { value: name } = textAt(text);
  const holders = values.filter(holdsItems);
  if (holders.some((dict) => [...entriesOfValue(dict).items].some((entry) => entry.text?.declared))) return undefined;
  // Defaults that are merged with outside data, or written by computed keys, are seen to get more keys than they spell.
  const filled = holders.filter(
    (dict) =>
      dict.kind === 'container' &&
      [...entriesOfValue(dict).items].some(({ key, at, from }) => key === undefined && !(at && from)),
  );
  const isOfFilled = ({ unit, slot }: SlotRef): boolean =>
    filled.some(({ origin }) => origin.frame.unit === unit && unit.usersOf(slot).includes(origin.slot));
  const unread =
    (filled.length > 0 ? undefined : unreadByFlow(name, holders, inquiry, spelling)) ?? unreadOfTwin(text, spelling);
  if ([...(unread?.values() ?? [])].some(isOfFilled)) return undefined;
  const [first] = unread ?? [];
  const node = first && nodeOfText(text);
  if (!unread || !first || !node || allowsForAbsence(node)) return undefined;
  const [other, { unit, slot }] = first;
  return {
    code: 'stale-key',
    node,
    start: node.start,
    end: node.end,
    key: name,
    meant: [...unread.keys()],
    message: `No code in the workspace writes the key ${quoteKey(name)}. The code that writes this dict's other keys has ${quoteKey(other)}, which nothing reads. Was the key renamed?`,
    evidence: { ...locationOfText(inquiry.solver.nodeAt(unit, slot)), message: `${quoteKey(other)} is written here.` },
  };
}

function unreadAmong(written: Written, spelling: WorkspaceSpelling): Written | undefined {
  const unread = written.size <= MAX_LAYOUT_KEYS ? [...written].filter(([key]) => spelling.isUnique(key)) : [];
  return unread.length > 0 && unread.length <= MAX_UNREAD_KEYS ? new Map(unread) : undefined;
}

function unreadByFlow(
  name: string,
  holders: readonly (Container | Opaque)[],
  inquiry: Inquiry,
  spelling: WorkspaceSpelling,
): Written | undefined {
  const entries = (): ContainerEntry[] => holders.flatMap((dict) => [...entriesOfValue(dict).items]);
  const written = new Map<string, SlotRef>();
  for (const { text } of entries())
    if (text?.origin && !text.origin.isInModel)
      written.set(text.value, { unit: text.origin.frame.unit, slot: text.origin.slot });
  const unread = written.size > MIN_KEYS_EXPLAINED ? unreadAmong(written, spelling) : undefined;
  if (!unread) return undefined;
  const cells = holders.map(askedKeys);
  inquiry.run(BUDGET_FOR_READERS);
  const asked = cells
    .flatMap(({ items }) => [...items])
    .filter((one) => one.name !== name && one.method?.access !== 'write');
  const explained = new Set(asked.map((one) => one.name).filter((key) => written.has(key)));
  const isFilledElsewhere = asked.some((one) => one.method?.needsKey && !written.has(one.name));
  // The search may have gone on far enough to find the key.
  const isGiven = entries().some(({ key }) => key === name);
  return explained.size < MIN_KEYS_EXPLAINED || isFilledElsewhere || isGiven ? undefined : unread;
}

/** A dict that goes through JSON, a queue or a library is told by its keys: one display has all the others that are read here. */
function unreadOfTwin(text: FlowNode, spelling: WorkspaceSpelling): Written | undefined {
  const { unit } = text.frame;
  const group = keyGroupsOf(unit).ofText.get(text.slot);
  const siblings = [...(group?.keys ?? [])].flatMap(([key, uses]) =>
    key === textAt(text).value || uses.some((use) => use.isWritten) ? [] : key,
  );
  if (siblings.length < MIN_KEYS_OF_TWIN || siblings.some((key) => spelling.isUnwritten(key))) return undefined;
  const soleWriters = siblings.flatMap((key) => {
    const [only, second] = spelling.writersOf(key) ?? [];
    return (only && !second ? keyGroupsOf(only.unit).ofText.get(only.slot) : undefined) ?? [];
  });
  const twin = soleWriters.find((one) => soleWriters.filter((other) => other === one).length >= MIN_TELLING_KEYS);
  if (!twin || twin === group) return undefined;
  const written = new Map<string, SlotRef>();
  for (const [key, uses] of twin.keys)
    for (const { slot, isWritten } of uses) if (isWritten) written.set(key, { unit: twin.unit, slot });
  // A dict that is built from these reads, or after them, is their product and not their source.
  const firstRead = Math.min(...[...(group?.keys.values() ?? [])].flat().map(({ slot }) => slot));
  const isProduct = twin.unit === unit && [...written.values()].some(({ slot }) => slot > firstRead);
  const missing = siblings.filter((key) => !written.has(key));
  return isProduct || missing.length * MIN_KEYS_OF_TWIN * 2 > siblings.length
    ? undefined
    : unreadAmong(written, spelling);
}
