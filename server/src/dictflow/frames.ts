/**
 * A frame is one run of a function: for one call, or for all its callers at once. Following a helper in the frame of
 * the call that reached it keeps its callers apart.
 */

import type { SourceFile } from '../binder/source-file';
import { type ContainerKind, type Fact, type FunctionFacts, type Slot, TOP } from '../facts/model';
import type { CodeUnit } from '../facts/units';
import type { Span } from '../syntax/nodes';
import type { Type } from '../types/model';
import type { FlowSolver } from './solver';
import type { CallTarget, Closure, Container, GapReason, Invocation, Opaque, TextValue, Value } from './values';
import type { Cell } from './worklist';

export class FlowFrame {
  private readonly nodes = new Map<Slot, FlowNode>();

  /** A file's outline has a frame with no closure. `depth` counts the calls that led here. */
  constructor(
    readonly solver: FlowSolver,
    readonly unit: CodeUnit,
    readonly closure?: Closure,
    readonly invocation?: Invocation,
    readonly depth = 0,
  ) {}

  get function(): FunctionFacts | undefined {
    return this.closure && this.unit.data.functions[this.closure.index];
  }

  /** A slot of the same unit, which may belong to a function around this one or inside it. */
  at(slot: Slot): FlowNode {
    const frame = this.frameOf(this.unit.data.owners[slot] ?? TOP);
    let node = frame.nodes.get(slot);
    if (!node) frame.nodes.set(slot, (node = new FlowNode(frame, slot, this.unit.fact(slot))));
    return node;
  }

  private frameOf(owner: number): FlowFrame {
    if ((this.closure?.index ?? TOP) === owner) return this;
    for (let around = this.closure?.origin.frame; around?.unit === this.unit; around = around.closure?.origin.frame)
      if ((around.closure?.index ?? TOP) === owner) return around;
    const slot = this.unit.data.functions[owner]?.slot;
    if (slot === undefined) throw new Error(`${this.unit.file.path} has no function ${owner} here.`);
    return this.solver.sharedFrame(closureAt(this.at(slot)));
  }
}

/** A slot in a frame. */
export class FlowNode {
  values: Cell<Value> | undefined;
  targets: Cell<CallTarget> | undefined;
  private made: Map<unknown, unknown> | undefined;

  constructor(
    readonly frame: FlowFrame,
    readonly slot: Slot,
    readonly fact: Fact,
  ) {}

  get file(): SourceFile {
    return this.frame.unit.file;
  }

  get span(): Span {
    return this.frame.unit.spanOf(this.slot);
  }

  get isInModel(): boolean {
    return this.file.origin === 'typeshed';
  }

  /** Itself or, inside a model of a library's function, the call in the user's code that led there. */
  get inUserCode(): FlowNode {
    let frame: FlowFrame | undefined = this.frame;
    while (this.isInModel && frame && !frame.invocation) frame = frame.closure?.origin.frame;
    return (this.isInModel ? frame?.invocation?.call.inUserCode : undefined) ?? this;
  }

  at(slot: Slot): FlowNode {
    return this.frame.at(slot);
  }

  /** Gives the same object for the same `key`, so that each value that is made here is made once. */
  once<Made>(key: unknown, make: () => Made): Made {
    this.made ??= new Map();
    if (!this.made.has(key)) this.made.set(key, make());
    return this.made.get(key) as Made;
  }
}

export function closureAt(origin: FlowNode): Closure {
  return origin.once('function', (): Closure => {
    const { fact, frame } = origin;
    if (fact.kind !== 'function') throw new Error('This fact makes no function.');
    const body = fact.isOutermost ? frame.unit.owner.bodies[fact.index] : undefined;
    return { kind: 'function', unit: body ?? frame.unit, index: body ? 0 : fact.index, origin };
  });
}

export function containerAt(origin: FlowNode, form: ContainerKind): Container {
  return origin.once(form, () => ({ kind: 'container', form, origin }));
}

export function textAt(origin: FlowNode): TextValue {
  return origin.once('text', () => ({
    kind: 'text',
    value: origin.fact.kind === 'text' ? origin.fact.value : '',
    origin,
  }));
}

export function opaqueAt(origin: FlowNode, why: GapReason, name?: string, type?: Type): Opaque {
  return origin.once(`${why} ${name ?? ''}`, () => ({ kind: 'opaque', why, origin, name, type, depth: 0 }));
}
