// What pandas does with columns.

import { COMMON_METHODS, GIVES_GROUPS, GIVES_ROWS, type TableLibrary, type TableMethod, methodsOf } from './library';
import { UNKNOWN_COLUMNS, mapped, respelt, thinned, unsure, untyped } from './columns';
import * as edits from './pandas-edits';
import * as groups from './pandas-groups';
import * as making from './pandas-making';
import { sqlColumns } from './readers';

const KEEPS: TableMethod = { gives: 'table' };
const KEEPS_NAMES: TableMethod = { gives: 'table', columns: ({ receiver }) => mapped(receiver, untyped) };
const CHANGES_INDEX: TableMethod = { gives: 'table', columns: ({ receiver }) => ({ ...receiver, index: undefined }) };
const MAKES_OTHERS: TableMethod = { gives: 'table', columns: () => UNKNOWN_COLUMNS };
const KEEPS_SOME: TableMethod = { gives: 'table', columns: ({ receiver }) => thinned(mapped(receiver, untyped)) };
const KEEPS_SERIES: TableMethod = { gives: 'series', columns: KEEPS_NAMES.columns };
const READS_ITEM: TableMethod = { parameters: 'key', names: { key: 'column' } };
const READS_IF_THERE: TableMethod = { parameters: 'key', names: { key: 'optional' } };
const WRITES_ITEM: TableMethod = { parameters: 'key', names: { key: 'new' }, mutates: true, columns: edits.written };
const REMOVES_ITEM: TableMethod = { ...READS_ITEM, mutates: true, columns: edits.removedItem };
const JOIN_KEYS = { on: 'joint', left_on: 'label', right_on: 'right' } as const;
const PIVOT = { index: 'label', columns: 'label', values: 'column' } as const;
const REDUCTIONS = 'sum prod mean median min max std var sem skew count nunique first last any all idxmin idxmax';

const TABLE = methodsOf({
  ...COMMON_METHODS,
  'copy head tail sample query sort_index ffill bfill abs round clip infer_objects convert_dtypes tz_localize tz_convert truncate asfreq at_time between_time':
    KEEPS,
  'replace where mask interpolate isna isnull notna notnull isin map applymap cumsum cumprod cummin cummax diff pct_change':
    KEEPS_NAMES,
  'rank select_dtypes': KEEPS_SOME,
  'rename_axis swaplevel reorder_levels to_period to_timestamp': {
    ...CHANGES_INDEX,
    columns: (call) =>
      call.args.has('axis', 'columns') ? unsure(call.receiver) : { ...call.receiver, index: undefined },
  },
  'describe corr cov': {
    gives: 'table',
    columns: ({ receiver }) => ({ ...thinned(mapped(receiver, untyped)), index: undefined }),
  },
  'unstack transpose': MAKES_OTHERS,
  pivot: { ...MAKES_OTHERS, names: PIVOT },
  pivot_table: { ...MAKES_OTHERS, parameters: 'values index columns', names: PIVOT },
  eval: { gives: 'table', columns: ({ receiver }) => unsure(receiver) },
  astype: { ...KEEPS_NAMES, parameters: 'dtype', names: { 'dtype{}': 'column' } },
  fillna: { ...KEEPS, parameters: 'value', names: { 'value{}': 'optional' } },
  sort_values: {
    ...KEEPS,
    parameters: 'by',
    names: (args) => (args.axis === 'rows' ? { by: 'label' } : {}),
    columns: edits.reordered,
  },
  'nlargest nsmallest': { ...KEEPS, parameters: 'n columns', names: { columns: 'column' } },
  drop_duplicates: { ...KEEPS, parameters: 'subset', names: { subset: 'column' }, columns: edits.reordered },
  explode: { ...KEEPS, parameters: 'column', names: { column: 'column' }, columns: edits.reordered },
  dropna: {
    ...KEEPS,
    names: (args) => (args.axis === 'rows' ? { subset: 'column' } : {}),
    columns: edits.withoutMissing,
  },
  duplicated: { parameters: 'subset', names: { subset: 'column' } },
  value_counts: { parameters: 'subset', names: { subset: 'label' } },
  'to_csv to_excel to_string to_html': { names: { columns: 'column' } },
  'plot hist boxplot plot.line plot.bar plot.barh plot.scatter plot.area plot.pie plot.hexbin plot.box plot.hist': {
    names: { x: 'optional', y: 'optional', by: 'optional', column: 'optional' },
  },

  __getitem__: { ...READS_ITEM, gives: edits.formOfItem, columns: edits.item },
  'loc.__getitem__': {
    parameters: 'rows key',
    names: { key: 'column' },
    gives: edits.formOfLocated,
    columns: edits.located,
  },
  'iloc.__getitem__': { parameters: 'rows key', gives: edits.formOfPositioned, columns: edits.positioned },
  'at.__getitem__': { parameters: 'rows key', names: { key: 'column' } },
  get: READS_IF_THERE,
  __setitem__: WRITES_ITEM,
  'loc.__setitem__ at.__setitem__': { ...WRITES_ITEM, parameters: 'rows key', columns: edits.writtenAt },
  '__delitem__ pop': REMOVES_ITEM,
  'columns=': { mutates: true, columns: edits.relabelled },
  'index=': { mutates: true, columns: CHANGES_INDEX.columns },
  insert: { ...WRITES_ITEM, parameters: 'loc key/column value' },
  assign: {
    gives: 'table',
    ownKeywords: [],
    columns: edits.assigned,
    model: 'def _(self, **columns): columns.__item__()(self.__assigning__())',
  },
  __assigning__: { gives: 'table', columns: (call) => thinned(edits.assigned(call)) },
  rename: {
    gives: 'table',
    parameters: 'mapper',
    names: (args) => ({ 'columns{}': 'optional', ...(args.axis === 'columns' && { 'mapper{}': 'optional' }) }),
    columns: edits.renamedBy,
  },
  drop: { gives: 'table', parameters: 'labels axis', names: edits.rolesInDrop, columns: edits.dropped },
  filter: {
    gives: 'table',
    parameters: 'items',
    names: (args) => (args.has('axis') ? {} : { items: 'optional' }),
    columns: edits.filtered,
  },
  reindex: { gives: 'table', names: { columns: 'new' }, columns: edits.reindexed },
  add_prefix: {
    gives: 'table',
    parameters: 'text/prefix axis',
    columns: (call) => edits.affixed(call, (text) => respelt(call.receiver, (name) => text + name)),
  },
  add_suffix: {
    gives: 'table',
    parameters: 'text/suffix axis',
    columns: (call) => edits.affixed(call, (text) => respelt(call.receiver, (name) => name + text)),
  },

  set_index: { gives: 'table', parameters: 'keys', names: { keys: 'column' }, columns: groups.indexed },
  reset_index: { gives: 'table', parameters: 'level', columns: groups.unindexed },
  groupby: { gives: 'grouped', parameters: 'by', names: { by: 'label' }, columns: groups.grouped },
  melt: {
    gives: 'table',
    parameters: 'id_vars value_vars var_name value_name',
    names: { id_vars: 'column', value_vars: 'column' },
    columns: (call) => groups.melted(call, call.receiver),
  },
  merge: {
    gives: 'table',
    parameters: 'right how on left_on right_on',
    names: JOIN_KEYS,
    columns: (call) => making.merged(call, call.receiver),
  },
  join: {
    gives: 'table',
    parameters: 'right/other on how lsuffix rsuffix',
    names: { on: 'label' },
    columns: making.joined,
  },
  'agg aggregate': { parameters: 'func', names: (args) => (args.axis === 'rows' ? { 'func{}': 'column' } : {}) },

  iterrows: { model: 'def _(self): return [(0, self.__row__())]' },
  apply: {
    parameters: 'func axis',
    model: (args) =>
      args.axis === 'columns'
        ? 'def _(self, func, axis=1, args=(), result_type=None, **options): func(self.__row__(), *args, **options); return self.__other__()'
        : undefined,
  },
  to_dict: { parameters: 'orient', model: (args) => (args.word('orient', '') === 'records' ? GIVES_ROWS : undefined) },
});

const GROUPED = methodsOf({
  __table__: { gives: 'table', columns: groups.ungrouped },
  'head tail filter get_group sample': { gives: 'table', columns: groups.ungrouped },
  __each__: { model: GIVES_GROUPS },
  __getitem__: {
    parameters: 'key',
    names: { key: 'label' },
    gives: (args) => (edits.formOfItem(args) === 'series' ? 'grouped series' : 'grouped'),
    columns: groups.narrowed,
  },
  [REDUCTIONS]: { gives: 'table', parameters: 'numeric_only', columns: groups.reduced },
  size: { gives: 'series', columns: groups.counted },
  'agg aggregate': {
    gives: 'table',
    parameters: 'func',
    names: { 'func{}': 'column', '**()': 'column' },
    ownKeywords: ['engine', 'engine_kwargs'],
    columns: groups.aggregated,
  },
  apply: {
    model:
      'def _(self, func, *args, include_groups=None, **options): func(self.__table__(), *args, **options); return self.__other__()',
  },
});

const GROUPED_SERIES = methodsOf({
  [REDUCTIONS]: { gives: 'series', columns: groups.reducedSeries },
  'agg aggregate': {
    gives: groups.formOfAggregatedSeries,
    parameters: 'func',
    ownKeywords: ['engine', 'engine_kwargs'],
    columns: groups.aggregatedSeries,
  },
});

const SERIES = methodsOf({
  'copy head tail round abs fillna astype nlargest nsmallest sort_index': KEEPS_SERIES,
  'sort_values dropna': { gives: 'series', columns: edits.reordered },
  value_counts: { gives: 'series', parameters: 'normalize', columns: groups.valuesCounted },
  to_frame: { gives: 'table', parameters: 'name', columns: groups.framed },
  reset_index: {
    gives: (args) => (args.has('drop') ? undefined : 'table'),
    parameters: 'level',
    columns: (call) => groups.unindexed(call, groups.framed(call)),
  },
});

/** A row of pandas is a series, and one of `to_dict` or of polars is a dict. */
export const ROW = methodsOf({
  __getitem__: READS_ITEM,
  'get __contains__': READS_IF_THERE,
  '__setitem__ setdefault loc.__setitem__ at.__setitem__': WRITES_ITEM,
  '__delitem__ pop': { ...REMOVES_ITEM, names: { key: 'optional' } },
  'copy to_dict __same__': { gives: 'row' },
  'update __ior__ index=': { mutates: true, columns: ({ receiver }) => unsure(receiver) },
});

const FUNCTIONS = methodsOf({
  DataFrame: { gives: 'table', parameters: 'data index columns', columns: making.constructed },
  'DataFrame.from_records': { gives: 'table', parameters: 'data index exclude columns', columns: making.fromRecords },
  'DataFrame.from_dict': { gives: 'table', parameters: 'data orient dtype columns', columns: making.fromDict },
  json_normalize: { gives: 'table', parameters: 'data record_path', columns: making.normalized },
  read_csv: { gives: 'table', parameters: 'path/filepath_or_buffer', columns: (call) => making.fromCsv(call, ',') },
  read_table: { gives: 'table', parameters: 'path/filepath_or_buffer', columns: (call) => making.fromCsv(call, '\t') },
  read_json: { gives: 'table', parameters: 'path/path_or_buf', columns: making.fromJson },
  read_parquet: { gives: 'table', parameters: 'path engine columns', columns: making.fromParquet },
  'read_sql read_sql_query': {
    gives: 'table',
    parameters: 'query/sql con index_col',
    columns: (call) => making.withIndexColumn(call, sqlColumns(call)),
  },
  'read_excel read_feather read_pickle read_fwf read_stata read_orc read_hdf read_xml read_sql_table read_clipboard get_dummies crosstab pivot pivot_table wide_to_long merge_asof merge_ordered':
    MAKES_OTHERS,
  concat: { gives: 'table', parameters: 'objs', columns: making.concatenated },
  merge: {
    gives: 'table',
    parameters: 'left right how on left_on right_on',
    names: JOIN_KEYS,
    columns: (call) => making.merged(call, call.table(call.args.get('left'))),
  },
  melt: {
    gives: 'table',
    parameters: 'left/frame id_vars value_vars var_name value_name',
    names: { id_vars: 'column', value_vars: 'column' },
    columns: (call) => groups.melted(call, call.table(call.args.get('left'))),
  },
});

export const pandas: TableLibrary = {
  name: 'pandas',
  functions: FUNCTIONS,
  methods: { table: TABLE, grouped: GROUPED, 'grouped series': GROUPED_SERIES, series: SERIES, row: ROW },
};
