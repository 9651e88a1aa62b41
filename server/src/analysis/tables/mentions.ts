// The places where code may name a column, by syntax alone. Whether the receiver is a table is the flow's to say.

import { importedNameOf } from '../../checker/names/definitions';
import { TABLE_LIBRARIES, tableFunctionNamed } from '../../sources/tables';
import { CallArguments, methodCalledBy } from '../../sources/tables/call-arguments';
import type { ColumnRole, TableMethod } from '../../sources/tables/library';
import { isExpressionChain, readsColumns } from '../../sources/tables/polars-expressions';
import { dataOfPlot } from '../../sources/tables/plots';
import type { Argument, Expression, Node } from '../../syntax/nodes';
import { accessOf, isExpression } from '../../syntax/walk';

export interface ColumnMention {
  /** The call or subscript that it is an argument of. */
  readonly call: Expression;
  readonly table: Expression;
  /** For a key of a join: the other table, which has it too. */
  readonly alsoOf?: Expression | undefined;
  /** What it is if the receiver has this method. Without `methods`, it is that for any table. */
  readonly role: ColumnRole;
  readonly methods?: readonly TableMethod[];
  /** The list or dict that it stands in. */
  readonly among?: Node | undefined;
}

/** `key` is a string, or what stands where one could. */
export function mentionAt(key: Expression): ColumnMention | undefined {
  const { parent } = key;
  const searched = parent?.kind === 'Compare' && parent.left === key && /in$/.test(parent.operators[0] ?? '');
  const holder = searched ? parent.rights[0] : undefined;
  if (holder && parent?.kind === 'Compare')
    return {
      call: parent,
      role: 'optional',
      table: holder.kind === 'Attribute' && holder.name === 'columns' ? holder.value : holder,
    };
  if (parent?.kind === 'DictItem')
    return parent.key === key && parent.parent?.kind === 'Dict'
      ? mentionIn(parent.parent, '{}', parent.parent)
      : undefined;
  // Until its first colon is typed, a dict display reads as a set.
  if (parent?.kind === 'Set') return mentionIn(parent, '{}', parent);
  if (parent?.kind === 'List') return mentionIn(parent, '', parent);
  const isPair = parent?.kind === 'Tuple' && parent.parent?.kind === 'Argument' && parent.elements[0] === key;
  return isPair ? mentionIn(parent, '()') : mentionIn(key, '');
}

/** `part` says which part of the argument the string is: the argument or its items, a key, or the first of a pair. */
function mentionIn(value: Expression, part: '' | '{}' | '()', among?: Node): ColumnMention | undefined {
  const around = value.parent?.kind === 'Tuple' ? value.parent : value;
  const argument = value.parent?.kind === 'Argument' ? value.parent : undefined;
  const call = argument
    ? argument.parent
    : around.parent?.kind === 'Subscript' && around.parent.index === around
      ? around.parent
      : undefined;
  if (!call || !isExpression(call)) return undefined;
  if (call.kind === 'Call' && argument && part === '') {
    if (argument.name === undefined && readsColumns(call)) return mentionInExpression(call, among);
    const data = dataOfPlot(call, argument);
    if (data) return { call, table: data, role: 'optional', among };
  }
  const found = candidatesOf(call).flatMap(({ method, receiver }) => {
    const args = new CallArguments(call, method);
    const roles = method.names instanceof Function ? method.names(args) : (method.names ?? {});
    const parameter =
      argument && args.keywords.includes(argument) && method.ownKeywords ? '**' : args.parameterOf(value);
    const role = Object.hasOwn(roles, `${parameter}${part}`) ? roles[`${parameter}${part}`] : undefined;
    const table = role === 'right' ? args.get('right') : (receiver ?? args.get('left'));
    // Where a subscript has more parts than parameters, the columns have several levels.
    const isLevel = call.kind === 'Subscript' && args.rest.length > 0;
    return role && table && !isLevel
      ? { method, role, table, alsoOf: role === 'joint' ? args.get('right') : undefined }
      : [];
  });
  const [first] = found;
  return first && { ...first, call, among, methods: found.map(({ method }) => method) };
}

/** The rows that a call may be of. A function has no receiver. */
function candidatesOf(call: Expression): { method: TableMethod; receiver?: Expression }[] {
  const own = call.kind === 'Call' ? tableFunctionNamed(importedNameOf(call.callee) ?? '') : undefined;
  if (own) return [own];
  const { receiver, name = '' } = methodCalledBy(call) ?? {};
  return TABLE_LIBRARIES.flatMap(({ methods }) => Object.values(methods)).flatMap((ofForm) => {
    const method = ofForm.get(name);
    return method ? { method, receiver } : [];
  });
}

export function takesExpressions(call: Expression): boolean {
  return candidatesOf(call).some(({ method }) => method.takesExpressions);
}

/** An expression of polars names the columns of the table whose method it is given to. */
function mentionInExpression(start: Expression, among: Node | undefined): ColumnMention | undefined {
  for (let part: Node = start; part.parent && part.kind !== 'Lambda'; part = part.parent) {
    const call = part.parent;
    if (!isExpression(call) && call.kind !== 'Argument') return undefined;
    if (call.kind !== 'Call' || part.kind !== 'Argument' || isExpressionChain(call)) continue;
    const found = candidatesOf(call).filter(({ method }) => method.takesExpressions);
    const table = found[0]?.receiver;
    return table && { call, table, among, role: 'column', methods: found.map(({ method }) => method) };
  }
  return undefined;
}

export function accessOfMention({ role, call }: ColumnMention): 'read' | 'write' | 'remove' | 'test' {
  if (role === 'new') return 'write';
  return call.kind === 'Subscript' && accessOf(call) === 'remove' ? 'remove' : role === 'optional' ? 'test' : 'read';
}

/** The call whose result may have a column that this string or keyword gives: `assign(total=…)`, `alias("total")`. */
export function makerAround(node: Expression | Argument): Expression | undefined {
  for (let part: Node = node; part.parent && part.kind !== 'Lambda'; part = part.parent) {
    const { parent } = part;
    if (parent.kind === 'Assign') {
      const [target] = parent.targets;
      return target?.kind === 'Attribute' && target.name === 'columns' ? target : undefined;
    }
    if (!isExpression(parent) && parent.kind !== 'Argument' && parent.kind !== 'DictItem') return undefined;
    if (parent.kind !== 'Call' || part.kind !== 'Argument' || isExpressionChain(parent)) continue;
    if (parent.callee.kind === 'Attribute' && parent.callee.name === 'alias') continue;
    return candidatesOf(parent).some(({ method }) => method.columns) ? parent : undefined;
  }
  return undefined;
}
