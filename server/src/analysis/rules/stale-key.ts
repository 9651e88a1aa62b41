/**
 * `stale-key`: what a half-done rename leaves behind, where the dict goes too far for a proof. One key is read and
 * written nowhere, another is written and read nowhere, and the same code gives the dict all else that is read of it.
 */

import { quoteKey } from '../../checker/rules/wording';
import { entriesOfValue } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import { type Value, holdsItems } from '../../dictflow/values';
import { askedKeys } from '../../dictflow/wanted';
import { MAX_LAYOUT_KEYS } from '../../types/layouts';
import { nodeOfText } from '../flow-layouts';
import type { Inquiry } from '../inquiry';
import { locationOfText } from '../locations';
import { allowsForAbsence } from './absent-key';
import type { PlainDictFinding } from './finding';
import type { WorkspaceSpelling } from './workspace-spelling';

/** With fewer, nothing shows that the workspace is where this dict gets its keys. */
const MIN_KEYS_EXPLAINED = 2;
/** A dict with more keys that nothing reads is data for other programs. */
const MAX_UNREAD_KEYS = 2;
const BUDGET_FOR_READERS = 1500;

/** `values` are what the dict may be, and no code in the workspace writes the key. */
export function staleKeyFinding(
  text: FlowNode,
  values: readonly Value[],
  inquiry: Inquiry,
  spelling: WorkspaceSpelling,
): PlainDictFinding | undefined {
  const { value: name } = textAt(text);
  const holders = values.filter(holdsItems);
  const entries = holders.flatMap((dict) => [...entriesOfValue(dict).items]);
  if (entries.some((entry) => entry.text?.declared)) return undefined;
  const written = new Map(
    entries.flatMap(({ text: key }) =>
      key?.origin && !key.origin.isInModel ? [[key.value, key.origin] as const] : [],
    ),
  );
  const unread =
    written.size > MIN_KEYS_EXPLAINED && written.size <= MAX_LAYOUT_KEYS
      ? [...written].filter(([key]) => spelling.isUnique(key))
      : [];
  const [first] = unread;
  if (!first || unread.length > MAX_UNREAD_KEYS) return undefined;

  const cells = holders.map(askedKeys);
  inquiry.run(BUDGET_FOR_READERS);
  const asked = cells
    .flatMap(({ items }) => [...items])
    .filter((one) => one.name !== name && one.method?.access !== 'write');
  const explained = new Set(asked.map((one) => one.name).filter((key) => written.has(key)));
  const isFilledElsewhere = asked.some((one) => one.method?.needsKey && !written.has(one.name));
  // The search may have gone on far enough to find the key.
  const isGiven = holders.some((dict) => [...entriesOfValue(dict).items].some(({ key }) => key === name));
  const node = nodeOfText(text);
  if (explained.size < MIN_KEYS_EXPLAINED || isFilledElsewhere || isGiven || allowsForAbsence(node)) return undefined;

  const [other, origin] = first;
  return {
    code: 'stale-key',
    node,
    start: node.start,
    end: node.end,
    key: name,
    meant: unread.map(([key]) => key),
    message: `No code in the workspace writes the key ${quoteKey(name)}. This dict is given ${quoteKey(other)}, which nothing reads. Was the key renamed?`,
    evidence: { ...locationOfText(origin), message: `${quoteKey(other)} is written here.` },
  };
}
