// The expressions of polars: which columns they read, and what the columns that they make are called.

import { importedNameOf } from '../../checker/names/definitions';
import type { Call, Expression } from '../../syntax/nodes';
import { type Column, columnOf, madeUp, picked, untyped } from './columns';
import type { TableCall } from './library';

/** Functions whose strings are columns, and whose result is named after the first or, for these, after each. */
const OF_EACH = /^polars\.(?:col|sum|mean|median|min|max|n_unique|first|last|count)$/;
const OF_FIRST = /^polars\.(?:(?:sum|mean|min|max|any|all)_horizontal|concat_str|concat_list|coalesce|struct)$/;
/** Methods of an expression whose strings are columns. */
const TAKES_COLUMNS = /^(?:over|sort_by|then|otherwise)$/;
const KEEPS_NAME_ACCESSORS = /^(?:str|dt|list|arr|cat|bin)$/;
const CHANGES_NAME = /^(?:pipe|exclude|prefix|suffix|map_alias|keep_name)$/;

/** `*` and a regular expression stand for many columns. */
export function isPattern(name: string): boolean {
  return name === '*' || (name.startsWith('^') && name.endsWith('$'));
}

/** Whether the strings that a call is given by position are columns of the table that its expression is used on. */
export function readsColumns({ callee }: Call): boolean {
  const name = importedNameOf(callee) ?? '';
  if (OF_EACH.test(name) || OF_FIRST.test(name)) return true;
  return callee.kind === 'Attribute' && TAKES_COLUMNS.test(callee.name) && isExpressionChain(callee.value);
}

/** Whether it starts at a function that makes an expression, as `pl.col("a").sum()` does. */
export function isExpressionChain(node: Expression): boolean {
  if (node.kind === 'Attribute') return isExpressionChain(node.value);
  if (node.kind === 'Binary' || node.kind === 'Compare') return isExpressionChain(node.left);
  if (node.kind !== 'Call') return false;
  const name = importedNameOf(node.callee);
  if (name === undefined || !name.startsWith('polars.')) return isExpressionChain(node.callee);
  return OF_EACH.test(name) || OF_FIRST.test(name) || /^polars\.(?:when|lit|len|all|exclude)$/.test(name);
}

/** The columns that one argument of `select` makes. Nothing if their names are not sure. */
export function outputsOf(call: TableCall, node: Expression): Column[] | undefined {
  switch (node.kind) {
    case 'List':
    case 'Tuple':
      return allOf(node.elements.map((one) => outputsOf(call, one)));
    case 'Number':
    case 'Constant':
      return [madeUp('literal')];
    case 'Unary':
      return node.operator === '~' ? undefined : operandOutputs(call, node.operand, node.operand);
    case 'Binary':
      // Between selectors an operator works on sets of columns.
      return operandOutputs(call, node.left, node.right);
    case 'Compare':
      return isExpressionChain(node.left) ? operandOutputs(call, node.left, node.rights[0] ?? node.left) : undefined;
    case 'Call':
      return outputsOfCall(call, node);
    default: {
      const labels = call.labels(node);
      return labels?.some(({ name }) => isPattern(name)) ? undefined : labels?.map((one) => picked(call.receiver, one));
    }
  }
}

export function allOf(parts: readonly (Column[] | undefined)[]): Column[] | undefined {
  return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
}

function operandOutputs(call: TableCall, left: Expression, right: Expression): Column[] | undefined {
  if (left.kind === 'Number' && isExpressionChain(right)) return [madeUp('literal')];
  return isExpressionChain(left) ? outputsOf(call, left)?.map(untyped) : undefined;
}

function outputsOfCall(call: TableCall, node: Call): Column[] | undefined {
  const { callee, args } = node;
  const name = importedNameOf(callee) ?? '';
  const given = args.filter((one) => one.name === undefined).map(({ value }) => value);
  const [first] = given;
  if (name === 'polars.lit')
    return /^(?:String|Number|Constant)$/.test(first?.kind ?? '') ? [madeUp('literal')] : undefined;
  if (name === 'polars.len') return [madeUp('len')];
  if (OF_EACH.test(name) || OF_FIRST.test(name)) {
    const outputs = first && allOf(given.map((one) => outputsOf(call, one)));
    if (name === 'polars.col') return outputs;
    return (OF_FIRST.test(name) ? outputs?.slice(0, 1) : outputs)?.map(untyped);
  }
  if (callee.kind !== 'Attribute') return undefined;
  if (callee.name === 'alias') return call.labels(first)?.map((label) => columnOf(label));
  const base = callee.value;
  if (base.kind === 'Attribute' && base.name === 'name') {
    const text = /^(?:pre|suf)fix$/.test(callee.name) ? call.text(first) : undefined;
    // The affix goes on the name of the column that is read, whatever alias lies between.
    const outputs = text === undefined || !isPlainChain(base.value) ? undefined : outputsOf(call, base.value);
    return outputs?.map((one) => madeUp(callee.name === 'prefix' ? `${text}${one.name}` : `${one.name}${text}`, one));
  }
  if (!isExpressionChain(base) || CHANGES_NAME.test(callee.name)) return undefined;
  if (base.kind === 'Attribute')
    return KEEPS_NAME_ACCESSORS.test(base.name) ? outputsOf(call, base.value)?.map(untyped) : undefined;
  const startsBranches = base.kind === 'Call' && importedNameOf(base.callee) === 'polars.when';
  return (startsBranches ? first && outputsOf(call, first) : outputsOf(call, base))?.map(untyped);
}

/** Whether it is `pl.col(…)` with only methods after it that leave the name alone. */
function isPlainChain(node: Expression): boolean {
  if (node.kind !== 'Call') return false;
  const { callee } = node;
  if (importedNameOf(callee) === 'polars.col') return true;
  return callee.kind === 'Attribute' && callee.name !== 'alias' && isPlainChain(callee.value);
}
