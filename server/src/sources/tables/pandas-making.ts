// The operations of pandas that make a table: from data, from a file, or from other tables.

import {
  type Columns,
  NO_COLUMNS,
  UNKNOWN_COLUMNS,
  columnNamed,
  columnOf,
  joinedWith,
  madeUp,
  opened,
  picked,
  selected,
  tableOf,
  thinned,
  united,
  unsure,
  without,
} from './columns';
import type { TableCall } from './library';
import { headerColumns, jsonColumns, parquetColumns } from './readers';

/** With any of these, the header is not simply the first line, or the columns are not simply the header. */
const UNREAD_CSV_OPTIONS = 'dialect delim_whitespace quoting escapechar lineterminator chunksize iterator'.split(' ');

/** The columns of a dict of columns, of a list of records, or of another table. */
export function columnsOfData(call: TableCall): Columns {
  const data = call.args.get('data');
  if (!data) return NO_COLUMNS;
  const kind = call.kindOf(data);
  if (kind === 'dict' || kind === 'table') return call.table(data);
  return kind === 'list' ? call.records(data) : UNKNOWN_COLUMNS;
}

export function constructed(call: TableCall): Columns {
  const { args } = call;
  const data = columnsOfData(call);
  const index = args.has('index') ? undefined : data.index;
  if (!args.has('columns')) return { ...data, index };
  const labels = call.labels(args.get('columns'));
  if (!labels) return UNKNOWN_COLUMNS;
  const isPlain = !args.has('index') && args.get('data')?.kind === 'List';
  const columns = labels.map((label) => ({ ...(columnNamed(data, label.name) ?? columnOf(label)), isRequired: true }));
  return { ...tableOf(columns), index: isPlain ? [] : index };
}

export function fromRecords(call: TableCall): Columns {
  return call.args.has('index', 'exclude') ? thinned(constructed(call)) : constructed(call);
}

export function fromDict(call: TableCall): Columns {
  return call.args.word('orient', 'columns') === 'columns' || call.args.has('columns')
    ? constructed(call)
    : UNKNOWN_COLUMNS;
}

/** A nested dict gives columns with dotted names in place of its own. */
export function normalized(call: TableCall): Columns {
  return call.args.has('record_path') ? UNKNOWN_COLUMNS : unsure(columnsOfData(call));
}

export function fromCsv(call: TableCall, defaultSeparator: string): Columns {
  const { args } = call;
  const dates = args.get('parse_dates');
  const joinsDates = dates?.kind === 'Dict' || (dates?.kind === 'List' && dates.elements[0]?.kind === 'List');
  if (args.has(...UNREAD_CSV_OPTIONS) || joinsDates) return UNKNOWN_COLUMNS;
  const all = args.has('names') ? namedColumns(call) : columnsInHeader(call, defaultSeparator);
  if (!args.has('usecols')) return withIndexColumn(call, all);
  const used = call.labels(args.get('usecols'));
  const chosen = { ...selected(all, used), index: [] };
  // A position among the used columns counts in the order of the file.
  return args.get('index_col')?.kind === 'Number'
    ? { ...thinned(chosen), index: undefined }
    : withIndexColumn(call, chosen);
}

function namedColumns(call: TableCall): Columns {
  const labels = call.labels(call.args.get('names'));
  return labels ? { ...tableOf(labels.map((label) => columnOf(label))), index: undefined } : UNKNOWN_COLUMNS;
}

function columnsInHeader(call: TableCall, defaultSeparator: string): Columns {
  const { args } = call;
  const option = (name: string, fallback: string): string | undefined =>
    args.written(name) ? call.text(args.get(name)) : fallback;
  const header = args.written('header') && !args.has('header') ? undefined : args.word('header', '0');
  const separator = option(args.has('delimiter') ? 'delimiter' : 'sep', defaultSeparator);
  const columns = headerColumns(call, {
    delimiter: separator === '\\t' ? '\t' : separator,
    quote: option('quotechar', '"'),
    comment: option('comment', ''),
    encoding: option('encoding', 'utf-8'),
    skipsSpace: args.flag('skipinitialspace', false),
    skippedLines: Number(args.word('skiprows', '0')),
    skippedRecords: header === 'infer' ? 0 : Number(header),
  });
  const counts = new Map<string, number>();
  const all = columns?.map((column, position) => {
    const count = counts.get(column.name) ?? 0;
    counts.set(column.name, count + 1);
    if (column.name === '') return madeUp(`Unnamed: ${position}`, column);
    return count === 0 ? column : madeUp(`${column.name}.${count}`, column);
  });
  return all ? tableOf(all, 'listed') : UNKNOWN_COLUMNS;
}

export function withIndexColumn(call: TableCall, columns: Columns): Columns {
  const { args } = call;
  if (args.has('chunksize')) return UNKNOWN_COLUMNS;
  if (args.flag('index_col', false) === false) return columns;
  const given = args.get('index_col');
  const atPosition = given?.kind === 'Number' ? columns.all[Number(given.text)] : undefined;
  const index = atPosition ? [atPosition] : call.labels(given)?.map((label) => picked(columns, label));
  if (!index) return { ...thinned(columns), index: undefined };
  // A position may mean another column in another file.
  const rest = { ...without(columns, index), ...(atPosition && { removed: [] }) };
  return { ...rest, index: index.some(({ isMadeUp }) => isMadeUp) ? undefined : index };
}

export function fromJson(call: TableCall): Columns {
  const { args } = call;
  const hasLines = args.flag('lines', false);
  const isPlain = /^(?:records|columns)$/.test(args.word('orient', 'records') ?? '') && !args.has('typ', 'chunksize');
  return isPlain && hasLines !== undefined ? jsonColumns(call, hasLines) : UNKNOWN_COLUMNS;
}

export function fromParquet(call: TableCall): Columns {
  const columns = parquetColumns(call, true);
  return call.args.has('columns') ? selected(columns, call.labels(call.args.get('columns'))) : columns;
}

export function concatenated(call: TableCall): Columns {
  const { args } = call;
  const parts = args.get('objs');
  if (call.kindOf(parts) !== 'list' || (args.has('keys') && args.axis !== 'rows')) return UNKNOWN_COLUMNS;
  const ignoresIndex = args.flag('ignore_index', false);
  if (ignoresIndex !== false && args.axis !== 'rows') return UNKNOWN_COLUMNS;
  const all = call.records(parts);
  const index = ignoresIndex ? [] : args.has('keys', 'ignore_index') ? undefined : all.index;
  return { ...(args.word('join', 'outer') === 'outer' ? all : thinned(all)), index };
}

export function merged(call: TableCall, left: Columns): Columns {
  const { args } = call;
  const right = call.table(args.get('right'));
  const names = (parameter: string): string[] | undefined =>
    args.has(parameter) ? call.labels(args.get(parameter))?.map(({ name }) => name) : [];
  const [on, leftOn, rightOn] = [names('on'), names('left_on'), names('right_on')];
  const suffixes = suffixesOf(call);
  const how = args.word('how', 'inner');
  if (!on || !leftOn || !rightOn || !suffixes || how === undefined) return unsure(united([left, right]));
  const usesIndex = args.has('left_index', 'right_index');
  const isNatural = !usesIndex && how !== 'cross' && !args.has('on', 'left_on');
  const shared = [...on, ...leftOn.filter((name, position) => rightOn[position] === name)];
  const columns = isNatural ? united([left, right]) : joinedWith([left, right], shared, suffixes);
  // A key that is a level of an index may become a column, or stay where it is.
  const isOnColumns =
    [...on, ...leftOn].every((name) => columnNamed(left, name)) &&
    [...on, ...rightOn].every((name) => columnNamed(right, name));
  const result = { ...columns, removed: [], index: usesIndex || !isOnColumns ? undefined : [] };
  if (!isOnColumns || (usesIndex && args.has('left_on', 'right_on'))) return opened(result);
  return args.flag('indicator', false) === false ? result : withIndicator(call, result);
}

function withIndicator(call: TableCall, columns: Columns): Columns {
  const [label] = call.labels(call.args.get('indicator')) ?? [];
  const added = label ? columnOf(label) : call.args.flag('indicator', false) ? madeUp('_merge') : undefined;
  return added ? { ...columns, all: [...columns.all, added] } : opened(columns);
}

function suffixesOf(call: TableCall): [string, string] | undefined {
  if (!call.args.has('suffixes')) return ['_x', '_y'];
  const pair = call.literal(call.args.get('suffixes'));
  const [left, right] = (pair && 'elements' in pair ? pair.elements : []).map((one) =>
    one.kind === 'Constant' && one.value === 'None' ? '' : call.text(one),
  );
  return left === undefined || right === undefined ? undefined : [left, right];
}

export function joined(call: TableCall): Columns {
  const { args, receiver } = call;
  const right = call.table(args.get('right'));
  const [leftSuffix, rightSuffix] = ['lsuffix', 'rsuffix'].map((one) =>
    args.has(one) ? call.text(args.get(one)) : '',
  );
  if (leftSuffix === undefined || rightSuffix === undefined) return unsure(united([receiver, right]));
  const columns = { ...joinedWith([receiver, right], [], [leftSuffix, rightSuffix]), index: undefined };
  const keepsRows = /^(?:left|inner)$/.test(args.word('how', 'left') ?? '');
  const isKeySuffixed = call.labels(args.get('on'))?.some(({ name }) => !columnNamed(columns, name)) ?? true;
  return args.has('on') && (!keepsRows || isKeySuffixed) ? opened(columns) : columns;
}
