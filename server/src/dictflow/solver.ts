/**
 * The flow analysis answers two questions, and each needs the other: which values can a slot hold (`origins.ts`), and
 * what is done with a value (`uses.ts`). The keys of a dict are what it is made with and what its uses write
 * (`entries.ts`). Nothing is followed until a question reaches it.
 *
 * A solver serves one request and is then dropped, so no answer depends on an earlier one. Only facts and the
 * links between files are kept.
 */

import type { Program } from '../binder/program';
import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import type { Slot } from '../facts/model';
import { type CodeUnit, FileFacts, type MentionRole } from '../facts/units';
import type { Node } from '../syntax/nodes';
import { FlowFrame, type FlowNode, closureAt } from './frames';
import { Links, type WorkspaceClass, isOwnFile } from './links';
import type { Closure, InstanceValue, Invocation, ItemKey } from './values';
import { Cell, Worklist } from './worklist';

/** A helper is followed apart for each call through this many levels of calls. Below that its callers are mixed. */
const MAX_CALL_DEPTH = 4;
/** The models of library functions have no callers of their own, so they may nest deeper. */
const MAX_MODEL_DEPTH = 12;
/** Looking through a function of another file costs about as much as this many steps. */
const STEPS_PER_UNIT = 4;

export class FlowSolver {
  readonly work: Worklist;
  readonly links: Links;
  private readonly outlines = new Map<CodeUnit, FlowFrame>();
  private readonly frames = new Map<Closure | Invocation, FlowFrame>();
  private readonly memos = new Map<object, Map<unknown, unknown>>();

  /** It searches no other file for uses, and so needs no index. */
  readonly isLocal: boolean;
  /** How many solvers wait for this one's answer. */
  readonly nesting: number;

  constructor(
    readonly program: Program,
    { isLocal = false, nesting = 0 } = {},
  ) {
    this.links = Links.of(program);
    [this.isLocal, this.nesting] = [isLocal, nesting];
    this.work = new Worklist(isLocal);
  }

  /** Says whether every answer so far is complete. */
  run(budget: number): boolean {
    return this.work.run(budget);
  }

  /** Whether two values may be the same object. */
  mayBeSame(a: InstanceValue, b: InstanceValue): boolean {
    const covers = (wide: InstanceValue, { lineage }: WorkspaceClass): boolean =>
      wide.isOpen && lineage.includes(wide.cls);
    if (a.cls === b.cls || covers(a, b.cls) || covers(b, a.cls)) return true;
    return a.isOpen && b.isOpen && !this.isLocal && this.links.shareSubclass(a.cls, b.cls);
  }

  cell<Item>(fill: (cell: Cell<Item>) => void): Cell<Item> {
    const cell = new Cell<Item>(this.work);
    this.work.soon(() => fill(cell));
    return cell;
  }

  /** A cell for each key of a container, made when it is first asked for. */
  cellsByKey<Item>(): (key: ItemKey) => Cell<Item> {
    const cells = new Map<ItemKey, Cell<Item>>();
    return (key) => {
      let cell = cells.get(key);
      if (!cell) cells.set(key, (cell = new Cell(this.work)));
      return cell;
    };
  }

  /** Gives the same object for the same two keys. */
  once<Made>(owner: object, key: unknown, make: () => Made): Made {
    let memo = this.memos.get(owner);
    if (!memo) this.memos.set(owner, (memo = new Map<unknown, unknown>()));
    if (!memo.has(key)) memo.set(key, make());
    return memo.get(key) as Made;
  }

  /** A slot as it is for all callers of the functions around it. */
  nodeAt(unit: CodeUnit, slot: Slot): FlowNode {
    const { outline } = unit.owner;
    let top = this.outlines.get(outline);
    if (!top) this.outlines.set(outline, (top = new FlowFrame(this, outline)));
    return (unit.slot === undefined ? top : this.sharedFrame(closureAt(top.at(unit.slot)))).at(slot);
  }

  /** Nothing for a node that has no value. */
  nodeOf(node: Node): FlowNode | undefined {
    const found = FileFacts.of(fileOf(node)).slotOf(node);
    return found && this.nodeAt(found.unit, found.slot);
  }

  sharedFrame(closure: Closure): FlowFrame {
    let frame = this.frames.get(closure);
    if (!frame)
      this.frames.set(
        closure,
        (frame = new FlowFrame(this, closure.unit, closure, undefined, closure.origin.frame.depth)),
      );
    return frame;
  }

  frameOf(invocation: Invocation): FlowFrame {
    let frame = this.frames.get(invocation);
    if (frame) return frame;
    const { closure, call } = invocation;
    const depth = Math.max(call.frame.depth, closure.origin.frame.depth) + 1;
    const { isInModel } = closure.origin;
    if (isInModel && depth > MAX_MODEL_DEPTH) this.work.isCutShort = true;
    frame =
      depth > (isInModel ? MAX_MODEL_DEPTH : MAX_CALL_DEPTH) || closure.unit.data.functions[closure.index]?.isCached
        ? this.sharedFrame(closure)
        : new FlowFrame(this, closure.unit, closure, invocation, depth);
    this.frames.set(invocation, frame);
    return frame;
  }

  /** The facts of one file that use a name. */
  eachInFile(file: SourceFile, name: string, role: MentionRole, visit: (node: FlowNode) => void): void {
    for (const unit of FileFacts.of(file).unitsMentioning(name, role)) {
      this.work.charge(STEPS_PER_UNIT);
      for (const slot of unit.named(name)) if (unit.fact(slot).kind !== 'text') visit(this.nodeAt(unit, slot));
    }
  }

  /** The same for the whole workspace: `near` at once, and then the other files, the nearest folders first. */
  eachInWorkspace(near: readonly SourceFile[], name: string, role: MentionRole, visit: (node: FlowNode) => void): void {
    const done = new Set(near);
    for (const file of done) this.eachInFile(file, name, role, visit);
    let paths: readonly string[] | undefined;
    let index = 0;
    // One file at a time, so that a common name does not hold up the other searches.
    const next = (): void => {
      const path = (paths ??= this.links.pathsNear(near[0], name))[index++];
      if (path === undefined) return;
      const file = this.program.workspaceFile(path);
      if (!done.has(file) && isOwnFile(file)) this.eachInFile(file, name, role, visit);
      this.work.later(next);
    };
    this.work.later(next);
  }
}
