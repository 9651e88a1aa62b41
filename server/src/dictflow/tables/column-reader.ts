/**
 * Works out the columns of a table at a moment: those that it is made with, and then the changes that come before, in
 * their order. It asks the solver which values and uses there are, and so runs between the solver's tasks, never in one.
 */

import { textOf } from '../../checker/names/definitions';
import { methodCalledBy } from '../../sources/tables/call-arguments';
import { type Columns, UNKNOWN_COLUMNS, atMost, either, opened, unsure } from '../../sources/tables/columns';
import type { TableMethod } from '../../sources/tables/library';
import { isExpression } from '../../syntax/walk';
import type { FlowNode } from '../frames';
import { valuesAt } from '../origins';
import type { FlowSolver } from '../solver';
import { expressionAt } from '../typed';
import { usesOfValue } from '../uses';
import type { Value, ValueUse } from '../values';
import type { Cell } from '../worklist';
import { type Table, argumentsAt, isTable, methodAt, receiverOf } from './carry';
import { type Moment, isMadeRepeatedly, momentBefore, orderOf } from './order';
import { FlowTableCall } from './table-call';

/** The steps of the solver that all the tables of one question may take. */
const BUDGET = 20_000;
/** A table that is made from a longer chain of others has open columns, which keeps the stack short. */
const MAX_CHAIN = 150;
/** So has one that is changed or handed over in more places, since each read goes through them all. */
const MAX_CHANGES = 200;

interface Change {
  readonly at: FlowNode;
  readonly apply: (columns: Columns) => Columns;
  /** Whether it surely has its effect when it runs. */
  readonly isSure: boolean;
}

export class ColumnReader {
  private readonly made = new Map<Table, Columns>();
  private readonly changes = new Map<Table, readonly Change[]>();
  private readonly active = new Set<Table>();
  private isSettled = true;

  private constructor(
    readonly solver: FlowSolver,
    private stepsLeft: number,
  ) {}

  /** The first to ask sets the budget. */
  static of(solver: FlowSolver, budget = BUDGET): ColumnReader {
    return solver.once(solver, 'columns', () => new ColumnReader(solver, budget));
  }

  /** Whether the solver has left nothing undone, so that what it did not find is not there. */
  get isComplete(): boolean {
    return this.isSettled;
  }

  get isExhausted(): boolean {
    return this.stepsLeft <= 0;
  }

  settled<Item>(cell: Cell<Item>): Item[] {
    const { work } = this.solver;
    const before = work.stepsTaken;
    this.isSettled = this.solver.run(this.stepsLeft);
    this.stepsLeft -= work.stepsTaken - before;
    return [...cell.items];
  }

  /** The columns of what is one of some values. Any value but a table or `None` leaves them open. */
  columnsOf(values: readonly Value[], moment: Moment | undefined): Columns {
    const cases = values.flatMap((value) => {
      if (isTable(value)) return this.columnsAt(value, moment);
      return value.kind === 'scalar' && value.type === 'None' ? [] : UNKNOWN_COLUMNS;
    });
    return this.isSettled ? either(cases) : opened(either(cases));
  }

  /** The columns that a table is made with. */
  initialColumns(table: Table): Columns {
    let columns = table.table.given ?? this.made.get(table);
    if (!columns) {
      const { origin, table: making } = table;
      const slot = making.from && receiverOf(origin);
      const isSource = (value: Value): boolean =>
        isTable(value) && value.table.library === making.library && value.table.form === making.from;
      const sources = slot === undefined ? [] : this.settled(valuesAt(origin.at(slot))).filter(isSource);
      columns = this.applied(origin, making.method, this.columnsOf(sources, momentBefore(origin)));
      this.made.set(table, columns);
    }
    return columns;
  }

  private columnsAt(table: Table, moment: Moment | undefined): Columns {
    // A table that is made from itself, as in a loop, may have gained any columns on the way.
    if (this.active.has(table) || this.active.size > MAX_CHAIN) return UNKNOWN_COLUMNS;
    this.active.add(table);
    try {
      return this.changed(table, this.initialColumns(table), moment);
    } finally {
      this.active.delete(table);
    }
  }

  private changed(table: Table, initial: Columns, moment: Moment | undefined): Columns {
    const ordered = this.changesOf(table).map((change) => ({ change, ...orderOf(change.at, moment, table.origin) }));
    const earlier = ordered.filter(({ when }) => when.endsWith('before')).sort((a, b) => a.time - b.time);
    const anyTime = ordered.filter(({ when }) => when === 'unordered');
    let columns = initial;
    for (const { change, when } of [...anyTime, ...earlier, ...anyTime]) {
      const isSure =
        change.apply === handedOver ||
        (when === 'surely before' && change.isSure && this.isChangeOf(table, change.at, moment));
      columns = isSure ? change.apply(columns) : either([columns, change.apply(columns)]);
    }
    return ordered.length > MAX_CHANGES ? opened(columns) : columns;
  }

  /** Whether the change is made to the very table that is read, and not to another that the value stands for. */
  private isChangeOf(table: Table, at: FlowNode, moment: Moment | undefined): boolean {
    const [changed, read] = [expressionAt(at), moment?.node].map((node) =>
      node && isExpression(node) ? (node.kind === 'Name' ? node : methodCalledBy(node)?.receiver) : undefined,
    );
    const slot = receiverOf(at);
    const receivers = slot === undefined ? [] : this.settled(valuesAt(at.at(slot)));
    if (!receivers.includes(table)) return false;
    if (changed?.kind === 'Name' && read && textOf(changed) === textOf(read)) return true;
    const isOnlyOne =
      changed?.kind === 'Name' && (!table.origin.frame.closure || table.origin.frame.unit === at.frame.unit);
    return receivers.length === 1 && isOnlyOne && !isMadeRepeatedly(table.origin);
  }

  private changesOf(table: Table): readonly Change[] {
    let changes = this.changes.get(table);
    if (!changes) {
      changes = this.settled(usesOfValue(table)).flatMap((use) => this.changeBy(table, use) ?? []);
      if (changes.length > MAX_CHANGES) changes = changes.slice(0, MAX_CHANGES + 1);
      this.changes.set(table, changes);
    }
    return changes;
  }

  private changeBy(table: Table, use: ValueUse): Change | undefined {
    const { at } = use;
    if (use.kind === 'escape' && (use.reach === 'holds' || use.reach === 'copies'))
      return { at, isSure: true, apply: handedOver };
    if (use.kind === 'attribute' && isChangedThrough(at)) return { at, isSure: true, apply: unsure };
    if (use.kind !== 'table' || use.argument || use.isNested || at.isInModel) return undefined;
    const method = methodAt(at, table.table);
    const args = argumentsAt(at, method ?? {});
    const isInPlace = args?.flag(args.has('in_place') ? 'in_place' : 'inplace', false);
    if (!method?.mutates && isInPlace === false && !(args?.isUnpacked && isStatement(at))) return undefined;
    const apply = (columns: Columns): Columns => (method ? this.applied(at, method, columns) : unsure(columns));
    return { at, apply, isSure: method?.mutates === true || isInPlace === true };
  }

  private applied(at: FlowNode, method: TableMethod, receiver: Columns): Columns {
    const node = expressionAt(at.inUserCode);
    if (!method.columns || !node) return node || !method.columns ? receiver : UNKNOWN_COLUMNS;
    const call = new FlowTableCall(this, at.inUserCode, node, method, receiver);
    const columns = method.columns(call);
    return call.args.isUnpacked ? { ...opened(columns), index: undefined } : columns;
  }
}

/** Code that is not followed seldom changes a table that it is given, but may. */
function handedOver(columns: Columns): Columns {
  return atMost(columns, 'listed');
}

/** `df.columns.values[0] = "a"` and `df.index.name = "a"` change the table through one of its attributes. */
function isChangedThrough(attribute: FlowNode): boolean {
  let outer = expressionAt(attribute);
  if (outer?.kind !== 'Attribute' || !/^(?:columns|index)$/.test(outer.name)) return false;
  while ((outer.parent?.kind === 'Attribute' || outer.parent?.kind === 'Subscript') && outer.parent.value === outer)
    outer = outer.parent;
  const { parent } = outer;
  if (parent?.kind === 'Call') return parent.args.some(({ name }) => name === 'inplace');
  return parent?.kind === 'Assign' && parent.value !== outer;
}

function isStatement(call: FlowNode): boolean {
  return expressionAt(call)?.parent?.kind === 'ExpressionStatement';
}
