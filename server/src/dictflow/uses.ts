/** Forward: every slot that a value reaches, and what is done with it there. */

import type { EscapeReach } from '../facts/methods';
import { type CallArgumentFact, type Fact, type Slot, operandsOf } from '../facts/model';
import { unknown } from '../types/model';
import { type Caller, callersOf, targetsAt } from './calls';
import { eachKeyAt, listsKeys } from './entries';
import { type FlowNode, containerAt } from './frames';
import { formOfDisplay, joined, valuesAt } from './origins';
import { shapeByComment } from './outside';
import { SharedNames } from './shared-names';
import type { FlowSolver } from './solver';
import { isTable, useAsTable } from './tables/carry';
import { annotatedAt, itemTypeOf } from './typed';
import { nameOfCallee, useAsArgument, useAsCallee, useAsKeyword } from './uses-in-calls';
import {
  type Container,
  type ItemKey,
  type Opaque,
  type Value,
  type ValueUse,
  holdsItems,
  isDictValue,
} from './values';
import type { Cell } from './worklist';

export function usesOfValue(value: Value, solver = solverOf(value)): Cell<ValueUse> {
  return solver.once(value, 'uses', () => solver.cell<ValueUse>((cell) => new Trace(solver, value, cell.add).start()));
}

function solverOf(value: Value): FlowSolver {
  const origin =
    value.kind === 'text'
      ? (value.origin ?? value.declared?.holder.origin)
      : 'origin' in value
        ? value.origin
        : undefined;
  if (!origin) throw new Error(`A value of kind ${value.kind} belongs to no solver.`);
  return origin.frame.solver;
}

export class Trace {
  readonly reached = new Set<FlowNode>();
  private readonly holders = new Map<Container | Opaque, Set<ItemKey | false>>();
  readonly names: SharedNames = new SharedNames(this);

  constructor(
    readonly solver: FlowSolver,
    readonly value: Value,
    readonly emit: (use: ValueUse) => void,
  ) {}

  start(): void {
    const { value } = this;
    if (value.kind === 'class' || value.kind === 'instance') this.names.startObject(value);
    else if (value.kind === 'text' && value.declared)
      this.becomeKey(value.declared.holder, value.declared.holder.origin);
    else if (value.kind === 'opaque' && value.parent) {
      const { value: parent, step, key } = value.parent;
      if (step === 'item') return this.followItem(parent, key);
      if (value.origin.fact.kind === 'import' && value.depth === 1 && value.origin.fact.name !== undefined)
        return this.reach(value.origin);
      usesOfValue(parent).each((use) => {
        if (use.kind === 'attribute' && use.name === key) this.reach(use.at);
      });
    } else if ('origin' in value && value.origin) this.reach(value.origin);
  }

  readonly reach = (node: FlowNode): void => {
    if (this.reached.has(node)) return;
    this.reached.add(node);
    this.solver.work.soon(() => {
      const { frame, slot } = node;
      for (const user of frame.unit.usersOf(slot)) this.useBy(node.at(user), slot);
      if (frame.function?.result === slot) this.leave(node);
    });
  };

  escape(at: FlowNode, to: string, reach: EscapeReach = 'holds'): void {
    this.emit({ kind: 'escape', at, reach, to });
  }

  private leave(result: FlowNode): void {
    const { invocation, closure } = result.frame;
    const returnTo = (caller: Caller): void => {
      // Whoever drives a generator can change what it has yielded before it goes on.
      if (typeof caller !== 'string' && 'signature' in caller)
        this.emit({ kind: 'declared', at: result, type: caller.signature.returns() });
      else if (caller === 'outside' || (caller === 'nobody' && result.frame.function?.isGenerator))
        this.escape(closure?.origin ?? result, `the callers of ${result.frame.function?.name ?? ''}`);
      else if (caller !== 'nobody' && !caller.isConstructor) this.reach(caller.call);
    };
    if (invocation) returnTo(invocation);
    else if (closure) {
      this.emit({ kind: 'shared', at: result });
      callersOf(closure).each(returnTo);
    }
  }

  private useBy(user: FlowNode, slot: Slot): void {
    const { fact } = user;
    const { value } = this;
    if (isTable(value) && useAsTable(this, user, slot)) return;
    switch (fact.kind) {
      case 'either':
      case 'parameter':
        return this.reach(user);
      case 'declared':
        this.emit({ kind: 'declared', at: user, type: annotatedAt(user) });
        return this.reach(user);
      case 'shaped':
        this.emit({ kind: 'declared', at: user, type: shapeByComment(user) ?? unknown('unannotated') });
        return this.reach(user);
      case 'scalar':
        // Only an object's own method makes sense of `x << d`.
        return isDictValue(value) && fact.type === 'other'
          ? this.escape(user, 'an operator')
          : this.escape(user, 'a computed value', 'shows');
      case 'lost':
        return this.escape(user, 'code that is not followed');
      case 'compare':
        this.meetObjects(user);
        return this.emit({ kind: 'compare', at: user, other: user.at(fact.left === slot ? fact.right : fact.left) });
      case 'join': {
        const result = joined(user, value);
        this.meetObjects(user);
        if (result.kind === 'container') return this.emit({ kind: 'copy', at: user, into: result });
        this.escape(user, 'a computed value', 'shows');
        return value.kind === 'text' ? this.reach(user) : undefined;
      }
      case 'make':
        return this.enterDisplay(user, fact, slot);
      case 'bind':
      case 'store':
        if (fact.value === slot) this.names.assign(user);
        return;
      case 'attribute':
        if (value.kind === 'text' && fact.name === 'value') return this.reach(user);
        if (value.kind === 'container') return this.escape(user, `.${fact.name}`);
        return this.emit({ kind: 'attribute', at: user, name: fact.name });
      case 'class':
        return value.kind === 'class'
          ? this.names.startObject(this.solver.links.classAt(user.frame.unit, fact.index).value)
          : undefined;
      case 'call':
        if (fact.callee === slot) useAsCallee(this, user, fact);
        for (const argument of fact.args) {
          if (argument.value === slot) this.passAs(argument, user);
          if (argument.keyword === slot) targetsAt(user).each((target) => useAsKeyword(this, user, argument, target));
        }
        return;
      default:
    }
  }

  /** An object on the other side of an operator gets the dict in a method of its own. */
  private meetObjects(operation: FlowNode): void {
    if (!isDictValue(this.value) || operation.isInModel) return;
    for (const operand of operandsOf(operation.fact))
      valuesAt(operation.at(operand)).each((other) => {
        if (other.kind === 'instance') this.escape(operation, `an operator of ${other.cls.name}`);
      });
  }

  private passAs(argument: CallArgumentFact, call: FlowNode): void {
    const targets = targetsAt(call);
    targets.each((target) => useAsArgument(this, call, argument, target));
    if (call.isInModel || this.value.kind === 'text') return;
    // A callee for which no value is found is still given the argument.
    this.solver.work.whenIdle(() => {
      if (targets.items.size === 0) this.escape(call, nameOfCallee(call));
    });
  }

  private enterDisplay(display: FlowNode, fact: Fact & { kind: 'make' }, slot: Slot): void {
    const container = containerAt(display, formOfDisplay(fact));
    for (const index of entriesWith(fact, slot)) {
      const { key, isUnpacked } = fact.entries[index] ?? {};
      if (key === slot) this.becomeKey(container, display);
      else if (isUnpacked) this.copyInto(container, display);
      else if (key === undefined) this.store(container, container.form === 'tuple' ? index : undefined, display);
      else eachKeyAt(display.at(key), 'write', (name) => this.store(container, name, display));
    }
  }

  copyInto(into: Container | Opaque, at: FlowNode, moved?: (key: ItemKey) => ItemKey | false): void {
    const { value } = this;
    const isPairs = value.kind === 'container' && value.form !== 'dict' && isDictValue(into);
    if (isPairs) this.escape(at, 'a dict that is made from pairs', 'copies');
    else if (holdsItems(value)) this.emit({ kind: 'copy', at, into, moved });
    else if (value.kind === 'instance') this.escape(at, 'an unpacking');
  }

  store(container: Container | Opaque, key: ItemKey, at: FlowNode): void {
    if (!this.isNewIn(container, key)) return;
    this.emit({ kind: 'stored', at, container, key });
    if (container.kind === 'opaque' && container.why !== 'override') {
      const wanted = container.type && itemTypeOf(container.type, key);
      this.emit({ kind: 'escape', at, reach: 'holds', to: 'a container whose origin is not known', wanted });
    }
    this.followItem(container, key);
  }

  /** Follows the value from where it lies in a container. */
  private followItem(container: Container | Opaque, key: ItemKey): void {
    eachUseOfItem(container, key, (use) => {
      if (use.kind === 'access') {
        const { gives } = use.method;
        if (use.target && (gives === 'item' || (gives === 'each' && !listsKeys(container)))) this.reach(use.target);
      } else if (use.kind === 'copy') {
        const moved = use.moved ? use.moved(key) : key;
        const takesKeys = listsKeys(container) && use.into.kind === 'container' && use.into.form !== 'dict';
        const isShuffled = container.kind === 'container' && container.form === 'list';
        if (moved !== false && !takesKeys) this.store(use.into, isShuffled ? undefined : moved, use.at);
      } else if (use.kind === 'shared') this.emit(use);
      else if (use.kind === 'compare' || use.kind === 'format' || use.kind === 'escape' || use.kind === 'table')
        this.emit(nested(this.solver, use));
    });
  }

  /** Follows a string from where it is a key: a loop over the dict gives it out again. */
  becomeKey(dict: Container | Opaque, at: FlowNode): void {
    if (this.value.kind !== 'text')
      return this.value.kind === 'opaque' ? undefined : this.escape(at, 'the keys of a dict');
    this.emit({ kind: 'key', at, dict });
    if (!this.isNewIn(dict, false)) return;
    const name = this.value.value;
    usesOfValue(dict).each((use) => {
      if (use.kind === 'access' && use.method.gives !== 'item' && use.target) this.reach(use.target);
      if (use.kind !== 'copy' || use.moved?.(name) === false) return;
      if (use.into.kind === 'opaque' || use.into.form === 'dict') {
        if (!this.holders.get(use.into)?.has(false)) this.becomeKey(use.into, use.at);
      } else this.store(use.into, undefined, use.at);
    });
  }

  /** `false` stands for being one of its keys. */
  private isNewIn(container: Container | Opaque, key: ItemKey | false): boolean {
    let keys = this.holders.get(container);
    if (!keys) this.holders.set(container, (keys = new Set()));
    return keys.size < keys.add(key).size;
  }
}

/** The uses of a container that can concern the item under a key. Each read goes only to the listeners of its own key. */
function eachUseOfItem(container: Container | Opaque, key: ItemKey, visit: (use: ValueUse) => void): void {
  const { solver } = container.origin.frame;
  const isKeyed = container.kind === 'opaque' || container.form !== 'list';
  if (key === undefined || !isKeyed) return usesOfValue(container).each(visit);
  const cellOf = solver.once(container, 'uses by key', () => {
    const cells = solver.cellsByKey<ValueUse>();
    usesOfValue(container).each((use) => {
      if (use.kind !== 'access') cells(undefined).add(use);
      else if (use.target && use.keySlot) eachKeyAt(use.keySlot, 'read', (read) => cells(read).add(use));
      else if (use.target) cells(use.key).add(use);
    });
    return cells;
  });
  cellOf(key).each(visit);
  cellOf(undefined).each(visit);
}

/** What a use of a container means for an item of it. A copy shares its items with the original. */
function nested(solver: FlowSolver, use: ValueUse): ValueUse {
  if (use.isNested) return use;
  return solver.once(use, 'nested', () =>
    use.kind === 'escape' && use.reach === 'copies'
      ? { ...use, reach: 'holds', isNested: true }
      : { ...use, isNested: true },
  );
}

const entryIndexes = new WeakMap<Fact, Map<Slot, number[]>>();

/** The entries of a display that use a slot, found without going through a large table for each. */
function entriesWith(display: Fact & { kind: 'make' }, slot: Slot): readonly number[] {
  let indexes = entryIndexes.get(display);
  if (!indexes) {
    entryIndexes.set(display, (indexes = new Map<Slot, number[]>()));
    for (const [index, { key, value }] of display.entries.entries()) {
      for (const used of key === undefined || key === value ? [value] : [key, value])
        if (indexes.get(used)?.push(index) === undefined) indexes.set(used, [index]);
    }
  }
  return indexes.get(slot) ?? [];
}
