// The warnings on columns: `absent-key` where the code itself rules a column out, and `probable-typo` on a near miss.

import { nodeSpanning } from '../../binder/find';
import { expectsKeyError } from '../../checker/flow/presence';
import { isCaught } from '../../checker/rules/check-expressions';
import { didYouMean, listOf, quoteKey } from '../../checker/rules/wording';
import { enter } from '../../checker/session';
import { nearestKeys } from '../../checker/spelling';
import { FlowSolver } from '../../dictflow/solver';
import { ColumnReader } from '../../dictflow/tables/column-reader';
import type { Slot } from '../../facts/model';
import type { CodeUnit } from '../../facts/units';
import { type Column, type Columns, columnNamed } from '../../sources/tables/columns';
import { mayPickLevels } from '../../sources/tables/pandas-edits';
import { isPattern } from '../../sources/tables/polars-expressions';
import type { StringLiteral } from '../../syntax/nodes';
import { EFFORTS, Inquiry } from '../inquiry';
import { isUnderTestOf } from '../rules/absent-key';
import type { PlainDictFinding } from '../rules/finding';
import { mayNotebookGive } from '../rules/notebooks';
import { slipBetween } from '../rules/slips';
import type { WorkspaceSpelling } from '../rules/workspace-spelling';
import { locationOf } from '../sites/identity';
import { columnsOfMention, tablesAt } from './column-sites';
import { type ColumnMention, mentionAt } from './mentions';

/** No more than this many columns are named in a message. */
const MAX_NAMED_COLUMNS = 12;

function mayHoldColumns({ file: { program } }: Pick<CodeUnit, 'file'>): boolean {
  return program.pathsWith('pandas').length > 0 || program.pathsWith('polars').length > 0;
}

/** Gives the findings of one string at a time, so that the caller can pause. */
export function* columnFindings(unit: CodeUnit, spelling: WorkspaceSpelling): Generator<PlainDictFinding[]> {
  if (!mayHoldColumns(unit)) return;
  const { program } = unit.file;
  const solver = new FlowSolver(program);
  const glances = new Map<Slot | undefined, FlowSolver | undefined>();
  // Most receivers are dicts, and most columns are plainly there. Neither is worth following a table to all its uses.
  const isSuspect = (mention: ColumnMention, key: string): boolean => {
    const { slot } = unit.owner.slotOf(mention.table) ?? {};
    if (!glances.has(slot)) {
      const inquiry = new Inquiry(program, 'brief');
      ColumnReader.of(inquiry.solver, EFFORTS.brief.budget);
      glances.set(slot, tablesAt(mention.table, inquiry).length > 0 ? inquiry.solver : undefined);
    }
    const glance = glances.get(slot);
    const columns = glance && columnsOfMention(mention, glance)?.columns;
    return (
      columns !== undefined &&
      !columnNamed(columns, key) &&
      (columns.all.length > 0 || columns.removed.length > 0 || columns.certainty === 'fixed')
    );
  };
  const findingsAt = (slot: Slot, key: string): PlainDictFinding[] => {
    enter(unit.file);
    const node = nodeSpanning(unit.file, unit.spanOf(slot));
    const mention = node.kind === 'String' && node.isClosed ? mentionAt(node) : undefined;
    if (node.kind !== 'String' || !mention || /^(?:new|optional)$/.test(mention.role) || !isSuspect(mention, key))
      return [];
    const { tables = [], columns } = columnsOfMention(mention, solver) ?? {};
    // Cells are run in any order, so a column that a table has at any time counts.
    const ever = unit.file.isNotebook ? ColumnReader.of(solver).columnsOf(tables, undefined) : undefined;
    if (ever && (columnNamed(ever, key) ?? mayNotebookGive(mention.table, key))) return [];
    enter(unit.file);
    const finding = columns && ColumnReader.of(solver).isComplete && findingOn(node, mention, columns, spelling);
    return finding ? [finding] : [];
  };
  for (const [slot, fact] of unit.data.facts.entries())
    if (fact.kind === 'text' && !fact.isKeyword && !isPattern(fact.value)) yield findingsAt(slot, fact.value);
}

function findingOn(
  node: StringLiteral,
  { role, table, call, among }: ColumnMention,
  columns: Columns,
  spelling: WorkspaceSpelling,
): PlainDictFinding | undefined {
  const { value: key, start, end } = node;
  const takesLevels = role !== 'column';
  const known = [...columns.all, ...(takesLevels ? (columns.index ?? []) : [])];
  if (known.some(({ name }) => name === key)) return undefined;
  if (call.kind === 'Call' && call.args.some(({ stars }) => stars === 2)) return undefined;
  if (mayPickLevels(call, columns)) return undefined;
  if (expectsKeyError(node) || isCaught(node, 'ColumnNotFound') || isUnderTestOf(table, node)) return undefined;
  const names = known.map(({ name }) => name);
  // A list with no column in it, where labels are wanted, may hold a value for each row.
  const listed = takesLevels && among?.kind === 'List' && among.elements.length > 1 ? among.elements : undefined;
  if (listed?.every((one) => one.kind === 'String' && !names.includes(one.value))) return undefined;
  const certainty = takesLevels && !columns.index ? 'open' : columns.certainty;
  const isRemoved = columns.removed.includes(key) && !(takesLevels && !columns.index);
  if (certainty === 'fixed' || isRemoved) {
    const isShort = names.length > 0 && names.length <= MAX_NAMED_COLUMNS && certainty === 'fixed';
    const advice = didYouMean(key, names) || (isShort ? ` Its columns are ${listOf(names.map(quoteKey))}.` : '');
    const message = `This DataFrame has no column ${quoteKey(key)}${isRemoved ? ' any more' : ''}.${advice}`;
    return { code: 'absent-key', node, start, end, key, meant: nearestKeys(key, names), message };
  }
  const isSlipFor = ({ name }: Column): boolean => {
    const slip = slipBetween(key, name);
    if (certainty === 'open') return slip === 'plain' && spelling.isUnique(key);
    return (slip !== undefined || name.trim().toLowerCase() === key.trim().toLowerCase()) && spelling.isRare(key);
  };
  const meant = known.find(isSlipFor);
  if (!meant) return undefined;
  const [declaration] = meant.declarations;
  return {
    code: 'probable-typo',
    node,
    start,
    end,
    key,
    meant: [meant.name],
    message: `Nothing is known to give this DataFrame the column ${quoteKey(key)}. Did you mean ${quoteKey(meant.name)}?`,
    evidence: declaration && { ...locationOf(declaration), message: `${quoteKey(meant.name)} is written here.` },
  };
}
