/**
 * Carries DataFrames through the solver. A table is a value like any other, made at the call that gives it, so the
 * solver tells which tables reach a place and what is done with each. Their columns are read off afterwards
 * (`column-reader.ts`), because they depend on the order of those uses.
 */

import type { CallFact, Slot } from '../../facts/model';
import { tableFunctionNamed } from '../../sources/tables';
import { ACCESSORS, CallArguments } from '../../sources/tables/call-arguments';
import type { Columns } from '../../sources/tables/columns';
import type { TableForm, TableLibrary, TableMethod } from '../../sources/tables/library';
import { invocationOf } from '../calls';
import { type FlowNode, opaqueAt } from '../frames';
import { modelOf } from '../standard-library';
import { expressionAt } from '../typed';
import type { Trace } from '../uses';
import type { CallTarget, Opaque, Value } from '../values';

export interface TableKind {
  readonly library: TableLibrary;
  readonly form: TableForm;
}

/** How a table is made: by a function of its library, or by a method of the tables of the form `from`. */
export interface TableMaking extends TableKind {
  readonly method: TableMethod;
  readonly from?: TableForm | undefined;
  /** The columns that a shape comment gives it. */
  readonly given?: Columns | undefined;
}

export interface Table extends Opaque {
  readonly table: TableMaking;
}

type AddTarget = (target: CallTarget) => void;

export function isTable(value: Value): value is Table {
  return value.kind === 'opaque' && value.table !== undefined;
}

export function tableAt(origin: FlowNode, table: TableMaking): Table {
  const { library, form, from } = table;
  return origin.once(`${library.name} ${form} ${from ?? (table.given ? 'given' : '')}`, () => {
    return {
      kind: 'opaque',
      why: 'library',
      origin,
      name: `${library.name} ${form}`,
      type: undefined,
      depth: 0,
      table,
    };
  });
}

/** The slot that holds the receiver of a call, a slice or an assignment to an attribute. */
export function receiverOf({ fact }: FlowNode): Slot | undefined {
  if (fact.kind === 'join') return fact.parts[0];
  return fact.kind === 'call' ? fact.callee : fact.kind === 'store' ? fact.base : undefined;
}

/** The row of the library's description for such a use of a table. */
export function methodAt(node: FlowNode, { library, form }: TableKind): TableMethod | undefined {
  const { fact } = node;
  const slot = receiverOf(node);
  const base = slot === undefined ? undefined : node.at(slot);
  const name = fact.kind === 'call' ? fact.method : fact.kind === 'store' ? `${fact.name}=` : '__slice__';
  const accessor =
    fact.kind === 'call' && base?.fact.kind === 'attribute' && isAccessor(base) ? `${base.fact.name}.` : '';
  return library.methods[form]?.get(accessor + (name ?? ''));
}

export function argumentsAt(node: FlowNode, method: TableMethod): CallArguments | undefined {
  const written = expressionAt(node.inUserCode);
  return written && new CallArguments(written, method);
}

/** The `df.loc` of `df.loc[…]`, which stands for the table itself. */
export function isAccessor({ fact, frame: { unit }, slot }: FlowNode): boolean {
  const isIndexed = (user: Slot): boolean => {
    const use = unit.fact(user);
    return use.kind === 'join' || (use.kind === 'call' && use.callee === slot);
  };
  return fact.kind === 'attribute' && ACCESSORS.test(fact.name) && unit.usersOf(slot).every(isIndexed);
}

/** Says whether the callee is a function that makes a table. */
export function callTableFunction(call: FlowNode, name: string, add: AddTarget): boolean {
  const found = call.isInModel ? undefined : tableFunctionNamed(name);
  if (found) add(libraryTarget(tableAt(call, { ...found, form: 'table' })));
  return found !== undefined;
}

export function callOnTable(call: FlowNode, fact: CallFact, receiver: Table, add: AddTarget): void {
  const method = methodAt(call, receiver.table);
  const decide = <Answer>(rule: Answer | ((args: CallArguments) => Answer)): Answer | undefined => {
    const args = rule instanceof Function && method ? argumentsAt(call, method) : undefined;
    return rule instanceof Function ? args && rule(args) : rule;
  };
  const [form, model] = [decide(method?.gives), decide(method?.model)];
  if (model !== undefined) {
    const invocation = invocationOf(modelOf(call, 'table', model), call, receiver, fact.args);
    add(call.once(invocation, () => ({ kind: 'function', invocation })));
  }
  const { library, form: from } = receiver.table;
  if (method && form) add(libraryTarget(tableAt(call, { library, form, method, from })));
  else if (model === undefined) add(libraryTarget(opaqueAt(call, 'library')));
}

export function libraryTarget(result: Opaque): CallTarget {
  return { kind: 'library', callee: undefined, reach: 'reads', result, isOfTables: true };
}

/** What a slice, `+` or `|` makes of a table. */
export function joinedTable(node: FlowNode, operand: Table): Opaque {
  const { library, form: from } = operand.table;
  const isSlice = node.fact.kind === 'join' && node.fact.parts.length === 1;
  const method = isSlice ? methodAt(node, operand.table) : undefined;
  return method ? tableAt(node, { library, form: 'table', method, from }) : opaqueAt(node, 'library');
}

/** Forward through the uses that only a table has. Says whether this is one. */
export function useAsTable(trace: Trace, user: FlowNode, slot: Slot): boolean {
  const { fact } = user;
  if (isAccessor(user)) trace.reach(user);
  else if (fact.kind === 'join' || (fact.kind === 'store' && fact.base === slot))
    trace.emit({ kind: 'table', at: user });
  else {
    if (fact.kind === 'call' && fact.callee === slot) trace.emit({ kind: 'table', at: user });
    return false;
  }
  return true;
}
