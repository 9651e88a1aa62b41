// The operations of pandas that pick, add, rename and remove the columns of one table.

import { textOf } from '../../checker/names/definitions';
import type { Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { plainValueOf } from '../plain-values';
import type { CallArguments } from './call-arguments';
import {
  type Columns,
  type Label,
  UNKNOWN_COLUMNS,
  columnNamed,
  columnOf,
  either,
  opened,
  optional,
  picked,
  renamed,
  respelt,
  selected,
  tableOf,
  thinned,
  unsure,
  withColumns,
  without,
} from './columns';
import { type ColumnRoles, type TableCall, type TableForm, labelOfKeyword } from './library';

const MAKES_MASK =
  /^(?:isin|(?:is|not)(?:na|null)|between|duplicated|contains|(?:starts|ends)with|match|eq|ne|[lg][te])$/;

const TEXT_METHODS: Readonly<Record<string, (name: string, args: readonly string[]) => string>> = {
  lower: (name) => name.toLowerCase(),
  upper: (name) => name.toUpperCase(),
  strip: (name) => name.trim(),
  replace: (name, [from = '', to = '']) => name.split(from).join(to),
};

/** Whether an index picks rows, as a slice or a mask does. */
function picksRows(written: Expression | undefined): boolean {
  const index = written && plainValueOf(written);
  if (index?.kind === 'Binary') return /^[&|^]$/.test(index.operator) && [index.left, index.right].some(isPlainMask);
  return index !== undefined && (index.kind === 'Slice' || isPlainMask(index));
}

function isPlainMask(index: Expression): boolean {
  if (index.kind === 'Unary') return index.operator === '~';
  if (index.kind === 'Binary') return picksRows(index);
  return index.kind === 'Compare' || (index.kind === 'Call' && MAKES_MASK.test(lastNameOf(index.callee)));
}

function isOneLabel(written: Expression | undefined): boolean {
  return /^(?:F?String|Number)$/.test((written && plainValueOf(written).kind) ?? '');
}

export function formOfItem(args: CallArguments): TableForm | undefined {
  return args.rest.length > 0 ? undefined : isOneLabel(args.get('key')) ? 'series' : 'table';
}

/** An index that is not understood may be one name, and then what it gives has row labels for keys. */
export function item(call: TableCall): Columns {
  const key = call.args.get('key');
  if (picksRows(key)) return call.receiver;
  const labels = call.labels(key);
  if (!labels) return isOneLabel(key) ? UNKNOWN_COLUMNS : unsure(call.receiver);
  return call.text(key) === undefined || isOneLabel(key) ? selected(call.receiver, labels) : UNKNOWN_COLUMNS;
}

/** With several levels in the index, both parts of `loc[a, b]` may be row labels. */
export function mayPickLevels(subscript: Expression, { index }: Columns): boolean {
  const [rows, key] =
    subscript.kind === 'Subscript' && subscript.index.kind === 'Tuple' ? subscript.index.elements : [];
  return (
    key !== undefined && key.kind !== 'List' && key.kind !== 'Slice' && !picksRows(rows) && (index?.length ?? 2) > 1
  );
}

export function formOfLocated(args: CallArguments): TableForm | undefined {
  const isOneRow = isOneLabel(args.get('rows'));
  if (isOneLabel(args.get('key'))) return isOneRow ? undefined : 'series';
  return isOneRow ? 'row' : 'table';
}

export function located(call: TableCall): Columns {
  const { args, receiver } = call;
  const [rows, key] = [args.get('rows'), args.get('key')];
  const isAll = key?.kind === 'Slice' && !key.lower && !key.upper;
  const columns = !key || isAll ? receiver : picksRows(key) ? thinned(receiver) : item(call);
  if (picksRows(rows)) return columns;
  return mayPickLevels(call.node, receiver)
    ? UNKNOWN_COLUMNS
    : { ...(isOneLabel(rows) ? columns : opened(columns)), index: undefined };
}

export function formOfPositioned(args: CallArguments): TableForm | undefined {
  const [rows, key] = [args.get('rows'), args.get('key')];
  if (key && key.kind !== 'Slice' && key.kind !== 'List') return undefined;
  return rows?.kind === 'Number' || (rows?.kind === 'Unary' && rows.operator === '-') ? 'row' : 'table';
}

export function positioned({ args, receiver }: TableCall): Columns {
  const columns = args.has('key') ? thinned(receiver) : receiver;
  return /^(?:Slice|List|Number|Unary)$/.test(args.get('rows')?.kind ?? '') ? columns : opened(columns);
}

export function written(call: TableCall): Columns {
  const { args, receiver } = call;
  const key = args.get('key');
  const labels = args.rest.length > 0 ? undefined : call.labels(key);
  if (!labels) return picksRows(key) ? receiver : opened(receiver);
  const type = labels.length === 1 ? call.cellType(args.get('value')) : undefined;
  return withColumns(
    receiver,
    labels.map((label) => columnOf(label, type)),
  );
}

/** A table with no columns takes those of the first row that it is given. */
export function writtenAt(call: TableCall): Columns {
  if (call.args.has('key')) return written(call);
  return call.receiver.all.length === 0 ? opened(call.receiver) : call.receiver;
}

export function removedItem(call: TableCall): Columns {
  return without(call.receiver, call.labels(call.args.get('key')));
}

export function assigned(call: TableCall): Columns {
  const given = call.args.keywords.map((one) => columnOf(labelOfKeyword(one), call.cellType(one.value)));
  return withColumns(call.receiver, given);
}

/** `df.columns = …` */
export function relabelled(call: TableCall): Columns {
  const { args, receiver, node } = call;
  const labels = call.labels(args.get('value'));
  if (labels) return { ...tableOf(labels.map((label) => columnOf(label))), index: receiver.index };
  const change = textChangeOf(args.get('value'), textOf(node));
  return change ? respelt(receiver, change) : { ...UNKNOWN_COLUMNS, index: receiver.index };
}

/** What a chain such as `df.columns.str.strip().str.lower()` does to each name. */
function textChangeOf(chain: Expression | undefined, start: string): ((name: string) => string) | undefined {
  if (chain && textOf(chain) === start) return (name) => name;
  if (chain?.kind !== 'Call' || chain.callee.kind !== 'Attribute') return undefined;
  const { name: method, value: accessor } = chain.callee;
  const texts = chain.args.map(({ value }) => (value.kind === 'String' ? value.value : undefined));
  // Old versions read the first argument of `replace` as a pattern.
  const isPlain = method === 'replace' ? texts.length === 2 && /^[\w -]+$/.test(texts[0] ?? '') : texts.length === 0;
  const change = Object.hasOwn(TEXT_METHODS, method) ? TEXT_METHODS[method] : undefined;
  const earlier = accessor.kind === 'Attribute' && accessor.name === 'str' && textChangeOf(accessor.value, start);
  if (!isPlain || !change || !earlier || !texts.every((text) => text !== undefined)) return undefined;
  return (name) => change(earlier(name), texts);
}

export function renamedBy(call: TableCall): Columns {
  const { args, receiver } = call;
  if (args.axis === undefined) return unsure(receiver);
  const mapping = args.get('columns') ?? (args.axis === 'columns' ? args.get('mapper') : undefined);
  if (!mapping) return receiver;
  const method = /^str\.(lower|upper|strip)$/.exec(textOf(mapping))?.[1];
  const change = method === undefined ? undefined : TEXT_METHODS[method];
  if (change) return respelt(receiver, (name) => change(name, []));
  return args.has('level') ? unsure(receiver) : renamedByDict(call, mapping);
}

export function renamedByDict(call: TableCall, mapping: Expression | undefined): Columns {
  const pairs = call.items(mapping)?.map(([from, value]): readonly [Label, Label] | undefined => {
    const [to] = (call.text(value) === undefined ? undefined : call.labels(value)) ?? [];
    return to && [from, to];
  });
  return pairs?.every((pair) => pair !== undefined) ? renamed(call.receiver, pairs) : unsure(call.receiver);
}

export function rolesInDrop(args: CallArguments): ColumnRoles {
  const role = args.has('errors', 'level') ? 'optional' : 'column';
  return { columns: role, ...(args.axis === 'columns' && { labels: role }) };
}

export function dropped(call: TableCall): Columns {
  const { args, receiver } = call;
  if (args.axis === undefined || args.has('level')) return thinned(receiver);
  const labels = args.get('columns') ?? (args.axis === 'columns' ? args.get('labels') : undefined);
  return labels ? without(receiver, call.labels(labels)) : receiver;
}

export function reordered({ args, receiver }: TableCall): Columns {
  return args.flag('ignore_index', false) === false ? receiver : { ...receiver, index: undefined };
}

export function withoutMissing(call: TableCall): Columns {
  return call.args.axis === 'rows' ? reordered(call) : thinned(call.receiver);
}

export function filtered(call: TableCall): Columns {
  const { args, receiver } = call;
  const labels = args.has('axis') ? undefined : call.labels(args.get('items'));
  if (!labels) return thinned(receiver);
  const unseen = (label: Label): ReturnType<typeof picked>[] =>
    receiver.certainty === 'fixed' ? [] : [optional(picked(receiver, label))];
  return { ...tableOf(labels.flatMap((one) => columnNamed(receiver, one.name) ?? unseen(one))), index: receiver.index };
}

export function reindexed(call: TableCall): Columns {
  const { args, receiver } = call;
  if (args.has('axis', 'level')) return unsure(receiver);
  if (!args.has('columns')) return { ...receiver, index: undefined };
  const columns = call.labels(args.get('columns'))?.map((one) => columnNamed(receiver, one.name) ?? columnOf(one));
  return columns ? { ...tableOf(columns), index: undefined } : unsure(receiver);
}

export function affixed(call: TableCall, change: (text: string) => Columns): Columns {
  const text = call.text(call.args.get('text'));
  if (text === undefined) return UNKNOWN_COLUMNS;
  return call.args.has('axis') ? either([call.receiver, change(text)]) : change(text);
}
