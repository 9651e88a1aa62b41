// Judges the keys that one function reads on one value.

import { nodeSpanning } from '../../binder/find';
import { enter } from '../../checker/session';
import { entriesOfValue } from '../../dictflow/entries';
import type { FlowNode } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import { isTable } from '../../dictflow/tables/carry';
import { holdsItems, isDictValue } from '../../dictflow/values';
import type { Slot } from '../../facts/model';
import type { CodeUnit } from '../../facts/units';
import { declaredShapesOf } from '../../types/shapes';
import { Inquiry } from '../inquiry';
import { isOfDeclaredShape } from '../renaming/key-trace';
import { formatSites } from '../sites/format-fields';
import { valuesOfSubject } from '../sites/with-flow';
import { absentKeyFinding } from './absent-key';
import type { PlainDictFinding } from './finding';
import { staleKeyFinding } from './stale-key';
import { typoOfRead } from './typos';
import type { WorkspaceSpelling } from './workspace-spelling';

export interface KeyRead {
  readonly name: string;
  /** The string that spells it. */
  readonly text: Slot;
  /** The read raises `KeyError` if the key is absent. */
  readonly mustExist: boolean;
}

/** Most proofs fail at once or end soon. One that takes more steps than this is given up. */
const BUDGET_FOR_PROOF = 5000;

export function readFindings(
  unit: CodeUnit,
  base: Slot,
  reads: readonly KeyRead[],
  spelling: WorkspaceSpelling,
): PlainDictFinding[] {
  const suspects = reads.filter(({ name }) => spelling.isRare(name));
  const open = new Set([...reads.filter(({ mustExist }) => mustExist), ...suspects].map(({ name }) => name));
  if (open.size === 0) return [];
  const inquiry = new Inquiry(unit.file.program, 'brief');
  const { solver } = inquiry;
  const dict = solver.nodeAt(unit, base);
  const rare = new Set(suspects.map(({ name }) => name));
  const settle = (names: Iterable<string>): void => {
    for (const name of names) open.delete(name);
    if (open.size === 0) solver.work.stop();
  };

  let hasGap = false;
  const unwritten = new Set<string>();
  // Past a gap there is no proof, and only a key that is rare or that nothing writes is worth following further.
  const noteGap = (): void => {
    if (hasGap) return;
    hasGap = true;
    for (const name of open) if (spelling.isUnwritten(name)) unwritten.add(name);
    settle([...open].filter((name) => !rare.has(name) && !unwritten.has(name)));
  };
  const values = valuesAt(dict);
  values.each((value) => {
    // Columns have rules of their own.
    if (isTable(value)) return settle(open);
    if (
      value.kind === 'opaque' &&
      value.type &&
      declaredShapesOf(value.type).length > 0 &&
      isCheckedAsShape(dict, unit, reads)
    )
      settle(open);
    else if (!isDictValue(value) && !(value.kind === 'scalar' && value.type === 'None')) noteGap();
    if (!holdsItems(value)) return;
    entriesOfValue(value).each(({ key, at, from }) => {
      if (typeof key === 'string') settle([key]);
      // What happens after the read may not count, which the proof decides.
      else if (key === undefined && !(from && at)) noteGap();
    });
  });
  const isSettled = inquiry.run(BUDGET_FOR_PROOF);
  const found = [...values.items];
  return reads.flatMap((read) => {
    if (!open.has(read.name)) return [];
    const text = solver.nodeAt(unit, read.text);
    if (isOfDeclaredShape(text)) return [];
    const absent = isSettled && read.mustExist ? absentKeyFinding(text, found) : undefined;
    if (absent) return absent;
    const typo = rare.has(read.name)
      ? typoOfRead({ text, name: read.name, span: text.span }, found, isSettled, inquiry, spelling)
      : undefined;
    const mayBeStale = !typo && read.mustExist && (hasGap ? unwritten.has(read.name) : spelling.isUnwritten(read.name));
    return typo ?? (mayBeStale ? staleKeyFinding(text, found, inquiry, spelling) : undefined) ?? [];
  });
}

function isCheckedAsShape({ frame: { solver } }: FlowNode, unit: CodeUnit, [first]: readonly KeyRead[]): boolean {
  return first !== undefined && isOfDeclaredShape(solver.nodeAt(unit, first.text));
}

/** The fields of a format string are reads too. */
export function fieldFindings(unit: CodeUnit, template: Slot, spelling: WorkspaceSpelling): PlainDictFinding[] {
  const fact = unit.fact(template);
  const words = fact.kind === 'text' ? (fact.value.match(/(?<=[{[]|%\()[a-zA-Z_]\w+/g) ?? []) : [];
  if (!words.some((word) => spelling.isRare(word))) return [];
  const node = nodeSpanning(unit.file, unit.spanOf(template));
  enter(unit.file);
  return (node.kind === 'String' ? formatSites(node) : []).flatMap((site) => {
    const { name, subject, shapes } = site;
    if (!subject || shapes.length > 0 || !spelling.isRare(name)) return [];
    const inquiry = new Inquiry(unit.file.program, 'brief');
    const values = valuesOfSubject(site, subject, inquiry);
    if (values.filter(holdsItems).some((value) => [...entriesOfValue(value).items].some(({ key }) => key === name)))
      return [];
    return (
      typoOfRead(
        { text: inquiry.solver.nodeAt(unit, template), name, span: site },
        values,
        inquiry.isSettled,
        inquiry,
        spelling,
      ) ?? []
    );
  });
}
