// The operations of pandas that move columns into the index and out of it: grouping, aggregation and melting.

import type { Expression } from '../../syntax/nodes';
import type { CallArguments } from './call-arguments';
import {
  type Column,
  type Columns,
  UNKNOWN_COLUMNS,
  atMost,
  columnNamed,
  columnOf,
  either,
  madeUp,
  mapped,
  opened,
  picked,
  selected,
  tableOf,
  thinned,
  unsure,
  untyped,
  withColumns,
  without,
} from './columns';
import { type TableCall, type TableForm, labelOfKeyword } from './library';

export function indexed(call: TableCall): Columns {
  const { args, receiver } = call;
  const labels = call.labels(args.get('keys'));
  const [drops, appends] = [args.flag('drop', true), args.flag('append', false)];
  if (!labels || drops === undefined) return { ...thinned(receiver), index: undefined };
  const index = appends === false ? labels.map((label) => picked(receiver, label)) : undefined;
  return { ...(drops ? without(receiver, labels) : receiver), index };
}

export function unindexed({ args, receiver }: TableCall, columns = receiver): Columns {
  const drops = args.flag('drop', false);
  if (drops) return { ...columns, index: args.has('level') ? undefined : [] };
  if (!columns.index || drops === undefined || args.has('level', 'names'))
    return { ...opened(columns), index: undefined };
  const levels = columns.index.length > 0 ? tableOf(columns.index) : unnamedLevel(columns);
  return { ...withColumns({ ...columns, all: levels.all }, columns.all), index: [] };
}

function unnamedLevel(columns: Columns): Columns {
  const [first, second] = [tableOf([madeUp('index')]), tableOf([madeUp('level_0')])];
  const taken = columnNamed(columns, 'index');
  return !taken ? first : taken.isRequired ? second : either([first, second]);
}

/** The keys of the grouping take the place of the index. */
export function grouped(call: TableCall): Columns {
  const { args, receiver } = call;
  const keepsKeys = args.flag('as_index', true) === false;
  const labels = args.has('level', 'axis') ? undefined : call.labels(args.get('by'));
  const keys = args.flag('as_index', true) === undefined ? undefined : labels?.map((one) => picked(receiver, one));
  // A list as long as the table may hold the group of each row instead.
  const index = keys && keys.length > 1 && !keys.some(({ name }) => columnNamed(receiver, name)) ? undefined : keys;
  return { ...receiver, index, keepsKeys };
}

export function ungrouped({ receiver }: TableCall): Columns {
  return { ...receiver, index: undefined, keepsKeys: false };
}

/** A key that is selected is aggregated as well, which later steps cannot tell. */
export function narrowed(call: TableCall): Columns {
  const { args, receiver } = call;
  const labels = call.labels(args.get('key'));
  if (!labels) return unsure(receiver);
  const hasKey = receiver.index?.some((key) => labels.some(({ name }) => name === key.name));
  return hasKey ? unsure(selected(receiver, labels)) : selected(receiver, labels);
}

/** The result of an aggregation that gives these columns. */
function withKeys({ index, keepsKeys }: Columns, values: Columns): Columns {
  if (!index) return { ...opened(values), index: undefined, keepsKeys: false };
  if (!keepsKeys) return { ...values, index, keepsKeys: false };
  return { ...withColumns({ ...values, all: index, removed: [] }, values.all), index: [], keepsKeys: false };
}

export function reduced({ args, receiver }: TableCall): Columns {
  const values = mapped(without(receiver, receiver.index), untyped);
  return withKeys(receiver, args.flag('numeric_only', false) === false ? values : thinned(values));
}

/** With `as_index=False` the result is a table already, which a series cannot stand for. */
export function reducedSeries({ receiver }: TableCall): Columns {
  return receiver.keepsKeys ? UNKNOWN_COLUMNS : mapped(receiver, untyped);
}

export function counted({ receiver }: TableCall): Columns {
  return receiver.keepsKeys ? UNKNOWN_COLUMNS : { ...tableOf([]), index: receiver.index };
}

function isOneFunction(given: Expression | undefined): boolean {
  return given?.kind === 'String' || given?.kind === 'Lambda' || given?.kind === 'Attribute';
}

function named({ args, receiver }: TableCall): Columns {
  return withKeys(receiver, tableOf(args.keywords.map((one) => columnOf(labelOfKeyword(one)))));
}

export function aggregated(call: TableCall): Columns {
  const { args, receiver } = call;
  const given = args.get('func');
  if (!given) return named(call);
  const items = call.items(given);
  // A list of functions gives columns of two levels.
  if (!items?.every(([, value]) => isOneFunction(value))) return UNKNOWN_COLUMNS;
  return withKeys(receiver, tableOf(items.map(([label]) => untyped(picked(receiver, label)))));
}

export function formOfAggregatedSeries(args: CallArguments): TableForm | undefined {
  const given = args.get('func');
  return !given || given.kind === 'List' ? 'table' : given.kind === 'String' ? 'series' : undefined;
}

export function aggregatedSeries(call: TableCall): Columns {
  const given = call.args.get('func');
  if (!given) return named(call);
  if (given.kind !== 'List')
    return /^(?:sum|mean|median|min|max|count|std)$/.test(call.text(given) ?? '')
      ? reducedSeries(call)
      : UNKNOWN_COLUMNS;
  const columns = call.labels(given)?.map((label) => madeUp(label.name, columnOf(label)));
  return columns ? withKeys(call.receiver, tableOf(columns)) : UNKNOWN_COLUMNS;
}

/** Before version 2, pandas named both the index and the counts otherwise, so nothing is taken to be absent. */
export function valuesCounted({ args, receiver }: TableCall): Columns {
  const name = args.flag('normalize', false) === false ? 'count' : 'proportion';
  return { ...tableOf([madeUp(name)], 'open'), index: receiver.all.length === 1 ? receiver.all : undefined };
}

/** A series as a table of one column. With no name, that column is the number 0. */
export function framed(call: TableCall): Columns {
  const { args, receiver } = call;
  if (!args.has('name')) return receiver.all.length === 0 ? opened(receiver) : receiver;
  const columns = call.labels(args.get('name'))?.map((label) => columnOf(label));
  return { ...(columns ? tableOf(columns) : UNKNOWN_COLUMNS), index: receiver.index };
}

/** `names` are the parameters for the identifying columns, the variable and the value. */
export function melted(call: TableCall, source: Columns, names = ['id_vars', 'var_name', 'value_name']): Columns {
  const { args } = call;
  const [ids = '', variable = '', value = ''] = names;
  const given = (parameter: string, fallback: string): Column[] | undefined =>
    args.has(parameter) ? call.labels(args.get(parameter))?.map((label) => columnOf(label)) : [madeUp(fallback)];
  const kept = args.has(ids) ? selected(source, call.labels(args.get(ids))) : tableOf([]);
  const added = [given(variable, 'variable'), given(value, 'value')];
  const columns = withColumns(
    kept,
    added.flatMap((one) => one ?? []),
  );
  // Columns that have a name as a whole, as a pivot's do, give it to the variable.
  const mayBeNamed = ids === 'id_vars' && !args.has(variable) && !source.index;
  return {
    ...(added.includes(undefined) || mayBeNamed ? opened(columns) : atMost(columns, 'fixed')),
    index: args.has('ignore_index') ? undefined : [],
  };
}
