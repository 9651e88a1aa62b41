// Columns as key sites, and tables as shapes, so that every feature reads them as it reads the keys of a dict.

import { nodeSpanning } from '../../binder/find';
import { fileOf } from '../../binder/scope';
import { enter } from '../../checker/session';
import { valuesAt } from '../../dictflow/origins';
import type { FlowSolver } from '../../dictflow/solver';
import { type Table, isTable, methodAt } from '../../dictflow/tables/carry';
import { ColumnReader } from '../../dictflow/tables/column-reader';
import type { Moment } from '../../dictflow/tables/order';
import type { Value } from '../../dictflow/values';
import { methodCalledBy } from '../../sources/tables/call-arguments';
import { type Columns, UNKNOWN_COLUMNS, united } from '../../sources/tables/columns';
import type { Argument, Expression, Node } from '../../syntax/nodes';
import { isExpression, statementAround } from '../../syntax/walk';
import { layout } from '../../types/layouts';
import type { Shape } from '../../types/model';
import { Inquiry } from '../inquiry';
import { type KeyPlace, type KeySite, NO_SIBLINGS } from '../sites/key-site';
import { type ColumnMention, accessOfMention, makerAround, mentionAt } from './mentions';

/** Ends the sentence "Shape inferred from …". */
const FROM_TABLE = 'the columns of a DataFrame';

/** The place of a string that is a key only if it turns out to be used on a table, or to give one a column. */
export function columnPlace(key: Expression | Argument): KeyPlace | undefined {
  const mention = key.kind === 'Argument' ? undefined : mentionAt(key);
  if (!mention && !makerAround(key)) return undefined;
  const among = mention?.among;
  const others =
    among?.kind === 'Dict' ? among.items.map((item) => item.key) : among && 'elements' in among ? among.elements : [];
  const names = others.flatMap((other) => (other !== key && other?.kind === 'String' ? other.value : []));
  return {
    form: key.kind === 'Argument' ? 'keyword' : among?.kind === 'Dict' || among?.kind === 'Set' ? 'display' : 'column',
    access: mention ? accessOfMention(mention) : 'read',
    shapes: [],
    siblings: names.length > 0 ? new Set(names) : NO_SIBLINGS,
    subject: { kind: 'column' },
  };
}

/** The tables that a place names a column of, and their columns there. */
export interface ColumnsAtPlace {
  readonly tables: readonly Table[];
  readonly columns: Columns;
  /** Something that is no table may be there too. */
  readonly hasOthers?: boolean;
}

/** Nothing unless the receiver is a table that has the method. */
export function columnsOfMention(mention: ColumnMention, solver: FlowSolver): ColumnsAtPlace | undefined {
  const { table, call, methods, role } = mention;
  const reader = ColumnReader.of(solver);
  const [node, at] = [solver.nodeOf(table), solver.nodeOf(call)];
  const values = node ? reader.settled(valuesAt(node)) : [];
  const isOwn = call.kind === 'Call' && role !== 'right' && table.end <= call.callee.end;
  const fits = (value: Value): value is Table => {
    if (!isTable(value) || value.table.form.endsWith('series')) return false;
    const method = isOwn && at ? methodAt(at, value.table) : undefined;
    return !isOwn || !methods || (method !== undefined && methods.includes(method));
  };
  const tables = values.filter(fits);
  if (!node || tables.length === 0) return undefined;
  const moment: Moment = { frame: (at ?? node).frame, node: table, time: call.end - 1 };
  const columns = reader.columnsOf(tables, moment);
  const hasOthers = values.some((value) => !fits(value) && !(value.kind === 'scalar' && value.type === 'None'));
  return { tables, hasOthers, columns: hasOthers ? united([columns, UNKNOWN_COLUMNS]) : columns };
}

/** What has the columns that a call gives: its result or, if it works in place, its receiver. */
function holdersOf(maker: Expression | undefined): Expression[] {
  const receiver = maker && methodCalledBy(maker)?.receiver;
  return [...(maker?.kind === 'Call' ? [maker] : []), ...(receiver ? [receiver] : [])];
}

/** The same for a string or a keyword that gives a column: the columns once it has done so. */
function columnsMadeBy(node: Expression | Argument, solver: FlowSolver): ColumnsAtPlace | undefined {
  const maker = makerAround(node);
  const reader = ColumnReader.of(solver);
  for (const holder of holdersOf(maker)) {
    const at = solver.nodeOf(holder);
    const tables = at ? reader.settled(valuesAt(at)).filter(isTable) : [];
    if (!at || tables.length === 0) continue;
    const time = holder === maker ? holder.end : statementAround(holder).end;
    const { all, index = [], ...rest } = reader.columnsOf(tables, { frame: at.frame, node: holder, time });
    const columns = { ...rest, all: [...all, ...index] };
    if (columns.all.some(({ declarations }) => declarations.includes(node))) return { tables, columns };
  }
  return undefined;
}

export function columnsOfSite(
  { node }: Pick<KeySite, 'node'>,
  solver: FlowSolver,
  isTyping = false,
): ColumnsAtPlace | undefined {
  const isKey = node.kind === 'String' || node.kind === 'Name' || node.kind === 'Attribute' || node.kind === 'Missing';
  const mention = isKey ? mentionAt(node) : undefined;
  if (!mention)
    return !isTyping && (node.kind === 'String' || node.kind === 'Argument') ? columnsMadeBy(node, solver) : undefined;
  const found = columnsOfMention(mention, solver);
  const other =
    found && mention.alsoOf && !isTyping
      ? columnsOfMention({ ...mention, table: mention.alsoOf, role: 'right' }, solver)
      : undefined;
  if (!found) return undefined;
  const levels = mention.role === 'column' || mention.role === 'new' ? [] : (found.columns.index ?? []);
  const columns = united([found.columns, { ...found.columns, all: levels }, ...(other ? [other.columns] : [])]);
  return { ...found, tables: [...found.tables, ...(other?.tables ?? [])], columns };
}

/** The site with the shape of its table. Nothing if it names no column. */
export function withColumns(site: KeySite, inquiry: Inquiry): KeySite | undefined {
  const { node } = site;
  const { solver, typing } = inquiry;
  const mention = isExpression(node) ? mentionAt(node) : undefined;
  const maker = !mention && (node.kind === 'String' || node.kind === 'Argument') ? makerAround(node) : undefined;
  const holders = mention ? [mention.table] : holdersOf(maker);
  if (!holders.some((holder) => tablesAt(holder, inquiry).length > 0)) return undefined;
  const found = columnsOfSite(site, solver, typing !== undefined);
  enter(fileOf(node));
  return found && { ...site, shapes: [shapeOfColumns(found, typing)] };
}

export function isColumnSite({ shapes }: KeySite): boolean {
  return shapes.some(({ definition }) => definition.inferredFrom === FROM_TABLE);
}

/** Only once a table is found is more work spent than the inquiry would spend on a dict. */
export function tablesAt(expression: Expression, inquiry: Inquiry): Table[] {
  const node = inquiry.solver.nodeOf(expression);
  const values = node && valuesAt(node);
  if (values) inquiry.run();
  enter(fileOf(expression));
  return [...(values?.items ?? [])].filter(isTable).filter(({ table }) => !table.form.endsWith('series'));
}

/** The columns of an expression, if it is a DataFrame or a row of one. */
export function tableShapeOf(expression: Expression): { readonly shape: Shape; readonly isRow: boolean } | undefined {
  const inquiry = new Inquiry(fileOf(expression).program, 'brief');
  const tables = tablesAt(expression, inquiry);
  const frame = tables.length > 0 ? inquiry.solver.nodeOf(expression)?.frame : undefined;
  if (!frame) return undefined;
  const columns = ColumnReader.of(inquiry.solver).columnsOf(tables, { frame, node: expression, time: expression.end });
  enter(fileOf(expression));
  return { shape: shapeOfColumns({ tables, columns }), isRow: tables.every(({ table }) => table.form === 'row') };
}

function shapeOfColumns({ tables: [table], columns }: ColumnsAtPlace, typing?: Node): Shape {
  if (!table) throw new Error('A shape of columns has no table.');
  const { file, span } = table.origin.inUserCode;
  return layout(nodeSpanning(file, span), FROM_TABLE, (builder) => {
    builder.isIncomplete = columns.certainty !== 'fixed';
    for (const column of columns.all)
      if (column.declarations.length !== 1 || column.declarations[0] !== typing) builder.set(column);
  });
}
