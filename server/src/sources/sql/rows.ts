// The rows that a database driver gives for a query.
import { keywordOf } from '../../checker/annotations/variables';
import type { Call, Expression, Node } from '../../syntax/nodes';
import { lastNameOf, statementAround } from '../../syntax/walk';
import { standard, standardClass } from '../../types/environment';
import { layout } from '../../types/layouts';
import { type Type, instance, unknown } from '../../types/model';
import { firstArgumentOf } from '../data-files/paths';
import { declarationOf, methodCallsOn } from '../plain-values';
import { type CallView, type ShapeSource, callsLeadingTo } from '../source';
import { columnsOfQuery } from './columns';
import { driverOf } from './drivers';

const TAKES_QUERY = /^(?:execute|exec_driver_sql|fetch|fetchrow|prepare|cursor)$/;
const GIVES_ONE = /^(?:fetchone|fetchrow|first|one|one_or_none)$/;
const GIVES_LIST = /^(?:fetchall|fetchmany|fetch|all)$/;

export const sqlRows: ShapeSource = {
  triggers: /\.(?:execute|cursor|mappings|fetch(?:one|row|all|many)?|first|one|one_or_none|all)$/,
  shapeOf(view) {
    const { callee, parent } = view.call;
    const method = lastNameOf(callee);
    // `with` gives the cursor itself, whose rows `shapeInLoop` knows.
    if (callee.kind !== 'Attribute' || parent?.kind === 'WithItem') return undefined;
    const isNewCursor = method === 'cursor' && !view.name.startsWith('asyncpg');
    const row = isNewCursor ? undefined : rowOf(view, queriesOf(view));
    if (!row || GIVES_ONE.test(method)) return row;
    return GIVES_LIST.test(method) ? standard('list', row) : standard('Iterable', row);
  },
  shapeInLoop(view, iterable) {
    const executed = executedOn(iterable, view);
    const isEntered = view.call.parent?.kind === 'WithItem';
    return rowOf(view, executed.length === 0 && isEntered ? queriesOf(view) : executed);
  },
};

interface Query {
  readonly call: Call;
  readonly view: CallView;
}

/** The calls whose query a call gives the rows of: itself, one that it is chained to, or those just made on its cursor. */
function queriesOf(last: CallView): Query[] {
  for (const view of callsLeadingTo(last)) {
    const { call } = view;
    const method = lastNameOf(call.callee);
    const isPrepared = method !== 'execute' && lastNameOf(view.madeBy?.call.callee) === 'prepare';
    if (TAKES_QUERY.test(method) && queryArgumentOf(call) && !isPrepared) return [{ call, view }];
    const executed = call.callee.kind === 'Attribute' ? executedOn(call.callee.value, view) : [];
    if (executed.length > 0) return executed;
  }
  return [];
}

/** The last `execute` on a cursor before this use of it and, while that one may be skipped, the ones before. */
function executedOn(cursor: Expression, view: CallView): Query[] {
  const made = cursor.kind === 'Name' ? (declarationOf(cursor)?.start ?? 0) : 0;
  const calls = methodCallsOn(cursor, 'execute').filter(({ start, end }) => start > made && end <= cursor.start);
  const first = calls.findLastIndex((call) => isOnEveryWayTo(statementAround(call), cursor));
  return calls.slice(Math.max(first, 0)).map((call) => ({ call, view }));
}

function isOnEveryWayTo({ parent: block }: Node, use: Node): boolean {
  if (!block || (block.start <= use.start && use.end <= block.end)) return true;
  return block.kind === 'With' && isOnEveryWayTo(block, use);
}

function queryArgumentOf(call: Call): Expression | undefined {
  return keywordOf(call, 'query') ?? keywordOf(call, 'statement') ?? firstArgumentOf(call);
}

function rowOf(last: CallView, queries: readonly Query[]): Type | undefined {
  const driver = queries.length > 0 ? driverOf(last) : undefined;
  if (!driver) return undefined;
  const cases = queries.map(({ call, view }) => {
    const query = queryArgumentOf(call);
    return (query && columnsOfQuery(query, view.passed, driver.dialect)) ?? [];
  });
  if (cases.every((columns) => columns.length === 0)) return undefined;
  const shape = layout(last.call, 'the columns of an SQL query', (builder) => {
    // The database may have other columns than the workspace's files say.
    builder.isIncomplete = true;
    for (const column of cases.flat()) {
      const isRequired = cases.every((columns) => columns.some(({ name }) => name === column.name));
      builder.set({ ...column, isRequired }, false);
    }
  });
  return driver.isRecord
    ? instance(standardClass('Sequence'), [unknown('mixed')], true, shape)
    : instance(standardClass('dict'), [standard('str'), unknown('mixed')], true, shape);
}
