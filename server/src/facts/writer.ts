/** Collects the facts of one unit, and links each read of a variable to the assignments that can reach it. */

import type { Flow } from '../binder/flow';
import { type Binding, type Scope, type Unit, flowOf, lookUp, scopeOf } from '../binder/scope';
import type { Name, Node, Span } from '../syntax/nodes';
import { enclosing, lastNameOf } from '../syntax/walk';
import { type Fact, type MethodBinding, type ScalarType, type Slot, TOP, type UnitFacts } from './model';

/** A read in a longer stretch of code is linked to every assignment of its variable. */
const MAX_STEPS_BACK = 400;

interface Variable {
  /** Any of its values. */
  readonly all: Slot;
  readonly sources: Slot[];
  readonly byTarget: Map<Node, Slot>;
}

export class FactWriter {
  readonly unit: UnitFacts = {
    facts: [],
    starts: [],
    ends: [],
    owners: [],
    functions: [],
    classes: [],
    starImports: [],
  };
  /** The slot of each expression, and of each name that is assigned. */
  readonly slots = new Map<Node, Slot>();
  readonly functionIndexes = new Map<Node, number>();
  readonly classIndexes = new Map<Node, number>();
  /** The function whose code is being read. */
  owner = TOP;
  private readonly variables = new Map<Binding, Variable>();
  private readonly globals = new Map<string, Slot>();
  private readonly openReads: { name: Name; binding: Binding; sources: Slot[] }[] = [];
  private readonly exposures: { scope: Scope; parts: Slot[] }[] = [];

  constructor(
    private readonly bound: Unit,
    private readonly offset: number,
  ) {}

  add({ start, end }: Span, fact: Fact, owner = this.owner): Slot {
    const { facts, starts, ends, owners } = this.unit;
    starts.push(start - this.offset);
    ends.push(end - this.offset);
    owners.push(owner);
    return facts.push(fact) - 1;
  }

  method(at: Span, receiver: Slot, method: string, ...args: Slot[]): Slot {
    return this.add(at, { kind: 'call', callee: receiver, method, args: args.map((value) => ({ value, stars: 0 })) });
  }

  scalar(at: Span, type: ScalarType, parts: readonly Slot[] = []): Slot {
    return this.add(at, { kind: 'scalar', type, parts });
  }

  read(name: Name): Slot {
    const binding = lookUp(scopeOf(name), name.id);
    const isGlobal = binding?.scope.kind === 'module' && (this.owner !== TOP || binding.isShared);
    if (!binding || isGlobal || binding.scope.unit !== this.bound) return this.global(name);
    if (binding.declarations.length === 1) return this.variable(binding).all;
    const sources: Slot[] = [];
    this.openReads.push({ name, binding, sources });
    return this.add(name, { kind: 'either', sources, name: name.id });
  }

  assign(target: Node, name: string, value: Slot, binding?: MethodBinding): void {
    this.slots.set(target, value);
    const scope = scopeOf(target);
    const found = lookUp(scope, name);
    // The binder declares no name in the parts of a module or a class that cannot run here.
    const isOwn = scope.kind === 'class' && !scope.directives?.has(name);
    const home = isOwn ? scope : (found?.scope ?? scope.file.scope);
    if (home.kind === 'module') this.add(target, { kind: 'bind', name, value });
    else if (home.kind === 'class')
      this.add(target, { kind: 'bind', name, value, cls: this.classIndexes.get(home.node), binding });
    if (found?.scope !== home || home.unit !== this.bound) return;
    const { sources, byTarget } = this.variable(found);
    sources.push(value);
    byTarget.set(target, value);
  }

  /** For `locals()` and `eval`, which hand out every variable that is in sight. */
  expose(at: Node): Slot {
    const parts: Slot[] = [];
    this.exposures.push({ scope: scopeOf(at), parts });
    return this.add(at, { kind: 'lost', parts });
  }

  finish(): void {
    for (const { name, binding, sources } of this.openReads) {
      const variable = this.variable(binding);
      const isComplete = !binding.isShared && variable.byTarget.size <= binding.declarations.length;
      sources.push(...((isComplete ? assignmentsReaching(name, variable.byTarget) : undefined) ?? [variable.all]));
    }
    for (const { scope, parts } of this.exposures) {
      for (let around: Scope | undefined = scope; around?.unit === this.bound; around = around.parent)
        for (const binding of around.bindings.values()) parts.push(this.variable(binding).all);
    }
  }

  private global(name: Name): Slot {
    const key = `${this.owner} ${name.id}`;
    let slot = this.globals.get(key);
    if (slot === undefined) this.globals.set(key, (slot = this.add(name, { kind: 'global', name: name.id })));
    return slot;
  }

  private variable(binding: Binding): Variable {
    let variable = this.variables.get(binding);
    if (!variable) {
      const sources: Slot[] = [];
      const fact: Fact = { kind: 'either', sources, name: binding.name };
      const all = this.add(binding.declarations[0] ?? binding.scope.node, fact, this.ownerOf(binding.scope));
      this.variables.set(binding, (variable = { all, sources, byTarget: new Map() }));
    }
    return variable;
  }

  private ownerOf(scope: Scope | undefined): number {
    if (!scope) return TOP;
    const isFunction = scope.kind === 'function' || scope.kind === 'lambda';
    return (isFunction ? this.functionIndexes.get(scope.node) : undefined) ?? this.ownerOf(scope.parent);
  }
}

/** Nothing where the flow graph cannot tell: in a nested function, in code that does not run here, or past the limit. */
function assignmentsReaching(read: Name, byTarget: ReadonlyMap<Node, Slot>): Slot[] | undefined {
  const found = new Set<Slot>();
  const first = flowOf(read);
  const seen = new Set<Flow>(first ? [first] : []);
  for (const flow of seen) {
    if (seen.size > MAX_STEPS_BACK || flow.kind === 'unreachable') return undefined;
    if (flow.kind === 'start') {
      if (lookUp(flow.scope, read.id)?.scope !== flow.scope) return undefined;
    } else if (flow.kind === 'join') for (const source of flow.sources) seen.add(source);
    else if (flow.kind === 'loop') for (const source of [flow.entry, ...flow.repeats]) seen.add(source);
    else {
      const value = flow.kind === 'assignment' && flow.key === read.id ? byTarget.get(flow.target) : undefined;
      if (value !== undefined) found.add(value);
      if (value === undefined || (flow.kind === 'assignment' && mayBeSkipped(flow.target))) seen.add(flow.previous);
    }
  }
  return found.size > 0 ? [...found].sort((a, b) => a - b) : undefined;
}

/** The flow graph takes these for sure, but a comprehension may be empty and a manager may swallow an exception. */
function mayBeSkipped(target: Node): boolean {
  if (target.parent?.kind === 'Walrus') return scopeOf(target).kind === 'comprehension';
  const block = enclosing(target, 'With');
  return (
    block?.items.some(
      ({ manager }) => manager.kind === 'Call' && /suppress|raises/i.test(lastNameOf(manager.callee)),
    ) ?? false
  );
}
