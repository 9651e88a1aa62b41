// What polars does with columns. A lazy frame has the columns of an eager one.

import {
  type Columns,
  UNKNOWN_COLUMNS,
  columnNamed,
  columnOf,
  joinedWith,
  madeUp,
  mapped,
  opened,
  selected,
  tableOf,
  thinned,
  united,
  unsure,
  untyped,
  withColumns,
  without,
} from './columns';
import {
  COMMON_METHODS,
  GIVES_GROUPS,
  GIVES_ROWS,
  type TableCall,
  type TableLibrary,
  type TableMethod,
  labelOfKeyword,
  methodsOf,
} from './library';
import { ROW } from './pandas';
import { removedItem, renamedByDict } from './pandas-edits';
import { melted } from './pandas-groups';
import { columnsOfData } from './pandas-making';
import { isExpressionChain, isPattern, outputsOf } from './polars-expressions';
import { headerColumns, jsonColumns, parquetColumns, sqlColumns } from './readers';

/** With any of these, a reader adds columns that the file does not have. */
const ADDING_OPTIONS = 'row_index_name include_file_paths hive_partitioning';

const KEEPS: TableMethod = { gives: 'table' };
const MAKES_OTHERS: TableMethod = { gives: 'table', columns: () => UNKNOWN_COLUMNS };
const COMPUTES: TableMethod = {
  gives: 'table',
  takesExpressions: true,
  names: { '*': 'column', '**': 'column' },
  ownKeywords: [],
};
const SORTS: TableMethod = {
  ...KEEPS,
  takesExpressions: true,
  names: { '*': 'column', by: 'column', subset: 'column' },
};
const CHANGES_IN_PLACE: TableMethod = { mutates: true, columns: ({ receiver }) => unsure(receiver) };
const UNPIVOT = { index: 'column', on: 'column' } as const;

const TABLE = methodsOf({
  ...COMMON_METHODS,
  'lazy collect clone cache head tail limit slice sample reverse shift rechunk clear gather_every fill_nan fill_null interpolate':
    KEEPS,
  'cast sum mean median min max std var null_count count': {
    gives: 'table',
    columns: ({ receiver }) => mapped(receiver, untyped),
  },
  'filter remove': { ...KEEPS, takesExpressions: true, names: { '*': 'column' } },
  'sort top_k bottom_k unique drop_nulls drop_nans explode set_sorted': SORTS,
  'transpose to_dummies describe unnest join_asof join_where sql': MAKES_OTHERS,
  pivot: { ...MAKES_OTHERS, parameters: 'on', names: { ...UNPIVOT, values: 'column' } },
  'get_column get_column_index partition_by': { names: { '*': 'column' } },
  __getitem__: {
    parameters: 'key',
    names: { key: 'column' },
    gives: (args) => (args.rest.length === 0 && args.get('key')?.kind === 'List' ? 'table' : undefined),
    columns: (call) => selected(call.receiver, call.labels(call.args.get('key'))),
  },
  'select select_seq': { ...COMPUTES, columns: computed },
  'with_columns with_columns_seq': { ...COMPUTES, columns: (call) => added(call.receiver, computed(call)) },
  drop: { gives: 'table', names: (args) => ({ '*': args.has('strict') ? 'optional' : 'column' }), columns: dropped },
  rename: {
    gives: 'table',
    parameters: 'mapping',
    names: (args) => ({ 'mapping{}': args.has('strict') ? 'optional' : 'column' }),
    columns: (call) => renamedByDict(call, call.args.get('mapping')),
  },
  with_row_index: {
    gives: 'table',
    parameters: 'name',
    columns: (call) => added(call.receiver, namedBy(call, 'index')),
  },
  group_by: { ...COMPUTES, gives: 'grouped', ownKeywords: ['maintain_order'], columns: grouped },
  join: {
    gives: 'table',
    parameters: 'right/other on how',
    names: { on: 'joint', left_on: 'column', right_on: 'right' },
    columns: joined,
  },
  unpivot: {
    gives: 'table',
    parameters: 'on',
    names: UNPIVOT,
    columns: (call) => melted(call, call.receiver, ['index', 'variable_name', 'value_name']),
  },
  vstack: KEEPS,
  hstack: {
    gives: 'table',
    parameters: 'right/columns',
    columns: (call) => united([call.receiver, call.table(call.args.get('right'))]),
  },
  drop_in_place: { parameters: 'key/name', names: { key: 'column' }, mutates: true, columns: removedItem },
  'insert_column replace_column __setitem__ columns=': CHANGES_IN_PLACE,
  to_dicts: { model: GIVES_ROWS },
  'iter_rows rows': { model: (args) => (args.flag('named', false) ? GIVES_ROWS : undefined) },
  row: { gives: (args) => (args.flag('named', false) ? 'row' : undefined) },
});

const GROUPED = methodsOf({
  __table__: KEEPS,
  __each__: { model: GIVES_GROUPS },
  agg: { ...COMPUTES, columns: (call) => withKeys(call, computed(call)) },
  len: { gives: 'table', parameters: 'name', columns: (call) => withKeys(call, namedBy(call, 'len')) },
  'sum mean median min max first last n_unique all head tail': {
    gives: 'table',
    columns: (call) => withKeys(call, mapped(call.receiver, untyped)),
  },
});

const FUNCTIONS = methodsOf({
  'DataFrame LazyFrame from_dict from_dicts from_records': {
    gives: 'table',
    parameters: 'data schema',
    columns: constructed,
  },
  'read_csv scan_csv': { gives: 'table', parameters: 'path/source', columns: (call) => read(call, fromCsv(call)) },
  read_json: { gives: 'table', parameters: 'path/source', columns: (call) => read(call, jsonColumns(call, false)) },
  'read_ndjson scan_ndjson': {
    gives: 'table',
    parameters: 'path/source',
    columns: (call) => read(call, jsonColumns(call, true)),
  },
  'read_parquet scan_parquet': {
    gives: 'table',
    parameters: 'path/source',
    columns: (call) => read(call, parquetColumns(call, false)),
  },
  'read_database read_database_uri': {
    gives: 'table',
    parameters: 'query',
    columns: (call) => (call.args.has('iter_batches') ? UNKNOWN_COLUMNS : sqlColumns(call)),
  },
  from_pandas: {
    gives: 'table',
    parameters: 'data',
    columns: (call) => (call.args.has('include_index') ? opened(columnsOfData(call)) : columnsOfData(call)),
  },
  'read_excel read_ipc scan_ipc read_avro read_delta scan_delta from_arrow from_numpy': MAKES_OTHERS,
  concat: { gives: 'table', parameters: 'items', columns: (call) => call.records(call.args.get('items')) },
});

export const polars: TableLibrary = {
  name: 'polars',
  functions: FUNCTIONS,
  methods: { table: TABLE, grouped: GROUPED, row: ROW },
};

/** The columns that the arguments of `select` make. Where some are not known, any of the receiver's may be among them. */
function computed(call: TableCall): Columns {
  const { args, receiver } = call;
  const parts = args.rest.map((one) => outputsOf(call, one));
  const named = args.keywords.map((one) => ({
    ...columnOf(labelOfKeyword(one), call.cellType(one.value)),
    // An expression on a pattern that matches nothing gives no column.
    isRequired: !isExpressionChain(one.value) || outputsOf(call, one.value) !== undefined,
  }));
  const known = [...parts.flatMap((part) => part ?? []), ...named];
  return parts.includes(undefined) || args.isUnpacked ? withColumns(unsure(receiver), known) : tableOf(known);
}

function added(columns: Columns, more: Columns): Columns {
  return withColumns(more.certainty === 'fixed' ? columns : opened(columns), more.all);
}

function namedBy(call: TableCall, fallback: string): Columns {
  const given = call.args.get('name');
  const columns = given ? call.labels(given)?.map((label) => columnOf(label)) : [madeUp(fallback)];
  return columns ? tableOf(columns) : UNKNOWN_COLUMNS;
}

function dropped(call: TableCall): Columns {
  return call.args.rest.reduce((columns, given) => {
    const labels = call.labels(given);
    return without(columns, labels?.some(({ name }) => isPattern(name)) ? undefined : labels);
  }, call.receiver);
}

function grouped(call: TableCall): Columns {
  const keys = computed(call);
  return { ...call.receiver, index: keys.certainty === 'fixed' ? keys.all : undefined };
}

function withKeys({ receiver }: TableCall, values: Columns): Columns {
  const columns = { ...values, removed: [] };
  return receiver.index ? united([tableOf(receiver.index), columns]) : added(unsure(receiver), columns);
}

function joined(call: TableCall): Columns {
  const { args, receiver } = call;
  const right = call.table(args.get('right'));
  const how = args.word('how', 'inner');
  if (how === 'semi' || how === 'anti') return receiver;
  const keys = how === 'cross' ? [] : call.labels(args.get('on') ?? args.get('right_on'));
  const suffix = args.has('suffix') ? call.text(args.get('suffix')) : '_right';
  const coalesces = args.flag('coalesce', how !== 'full');
  const isOnColumns = !args.has('left_on') || call.labels(args.get('left_on')) !== undefined;
  if (!/^(?:inner|left|full|cross)$/.test(how ?? '') || !keys || !suffix || coalesces === undefined || !isOnColumns)
    return unsure(united([receiver, right]));
  return joinedWith([receiver, coalesces ? without(right, keys) : right], [], ['', suffix]);
}

function constructed(call: TableCall): Columns {
  const schema = call.args.get('schema');
  if (!schema) return columnsOfData(call);
  const labels = call.labels(schema) ?? call.items(schema)?.map(([label]) => label);
  const data = columnsOfData(call);
  const columns = labels?.map((label) => ({ ...(columnNamed(data, label.name) ?? columnOf(label)), isRequired: true }));
  return columns ? tableOf(columns) : UNKNOWN_COLUMNS;
}

function read(call: TableCall, columns: Columns): Columns {
  const { args } = call;
  if (args.has('new_columns', 'with_column_names', 'schema')) return UNKNOWN_COLUMNS;
  const labels = call.labels(args.get('columns'));
  const chosen = !args.has('columns') ? columns : labels ? selected(columns, labels) : thinned(columns);
  return args.has(...ADDING_OPTIONS.split(' ')) ? opened(chosen) : chosen;
}

function fromCsv(call: TableCall): Columns {
  const { args } = call;
  if (args.flag('has_header', true) !== true || args.has('skip_lines', 'eol_char')) return UNKNOWN_COLUMNS;
  const option = (name: string, fallback: string): string | undefined =>
    args.written(name) ? call.text(args.get(name)) : fallback;
  const columns = headerColumns(call, {
    delimiter: option('separator', ','),
    quote: option('quote_char', '"'),
    comment: option('comment_prefix', ''),
    encoding: option('encoding', 'utf-8')?.replace('-lossy', ''),
    skipsSpace: false,
    skippedLines: Number(args.word('skip_rows', '0')),
    skippedRecords: 0,
  });
  if (!columns) return UNKNOWN_COLUMNS;
  // polars numbers a name that comes twice.
  return tableOf(columns, new Set(columns.map(({ name }) => name)).size < columns.length ? 'open' : 'listed');
}
