/**
 * One question to the flow analysis, with its answers as types: a plain dict's keys become a layout, which every
 * feature reads as it reads a TypedDict.
 */

import type { Program } from '../binder/program';
import { fileOf } from '../binder/scope';
import { isTarget } from '../checker/expressions/context';
import { infer } from '../checker/expressions/infer';
import { eachItem, entriesOfValue } from '../dictflow/entries';
import type { FlowNode } from '../dictflow/frames';
import { valuesAt } from '../dictflow/origins';
import { FlowSolver } from '../dictflow/solver';
import { isTable } from '../dictflow/tables/carry';
import { expressionAt } from '../dictflow/typed';
import { type Container, type ContainerEntry, type ItemKey, type Value, holdsItems } from '../dictflow/values';
import type { ContainerKind } from '../facts/model';
import type { Node } from '../syntax/nodes';
import { none, standard, standardClass } from '../types/environment';
import { type Shape, type Type, instance, tuple, unknown } from '../types/model';
import { declaredShapesOf, isDeclared, shapesOf } from '../types/shapes';
import { union, widen } from '../types/unions';
import { layoutOfValues } from './flow-layouts';
import { isLoose, withKeysSeen } from './loose-types';

/** How hard a question is worked on: in steps of the solver, and whether other files are searched for uses. */
export const EFFORTS = {
  /** For a request that covers a whole file, or that an editor makes on every move of the cursor. */
  glance: { budget: 600, isLocal: true },
  /** For one of the many places that a search looks at. */
  brief: { budget: 1500, isLocal: false },
  /** For what the user waits for at the cursor. */
  full: { budget: 12_000, isLocal: false },
} as const;

export type Effort = keyof typeof EFFORTS;

/** Lists of lists are looked into this deep for the dicts that they hold. */
const MAX_CONTAINER_DEPTH = 3;
/** The type of a key is that of its first few values. */
const MAX_TYPED_WRITERS = 6;
/** Once the keys are known, the type of each is worth this many more steps. */
const BUDGET_FOR_TYPE = 300;

export class Inquiry {
  readonly solver: FlowSolver;
  /** Whether the last run left nothing undone. */
  isSettled = false;

  /** `typing` is the key under the cursor, which is no evidence for itself. */
  constructor(
    program: Program,
    readonly effort: Effort,
    readonly typing?: Node,
  ) {
    this.solver = new FlowSolver(program, EFFORTS[effort]);
  }

  run(budget: number = EFFORTS[this.effort].budget): boolean {
    return (this.isSettled = this.solver.run(budget));
  }

  /** The values of some expressions or patterns, with the entries of each that is a dict. */
  valuesOf(nodes: readonly Node[]): Value[] {
    return this.solve(nodes.flatMap((node) => this.solver.nodeOf(node) ?? []));
  }

  solve(nodes: readonly FlowNode[], budget?: number): Value[] {
    return this.collect((add) => nodes.forEach((node) => valuesAt(node).each(add)), budget);
  }

  collect(find: (add: (value: Value) => void) => void, budget?: number): Value[] {
    const values = new Set<Value>();
    find((value) => {
      values.add(value);
      if (holdsItems(value)) entriesOfValue(value);
    });
    this.run(budget);
    return [...values];
  }

  isBeingTyped({ file, span }: FlowNode): boolean {
    return this.typing !== undefined && file === fileOf(this.typing) && span.start === this.typing.start;
  }

  /** The TypedDicts among some values, and one layout for all the other dicts. */
  shapesOf(values: readonly Value[]): Shape[] {
    const typed = values.flatMap((value) =>
      value.kind === 'opaque' && value.type ? declaredShapesOf(value.type) : [],
    );
    const declared = [...new Map(typed.map((shape) => [shape.definition, shape])).values()];
    const plain = values
      .filter(holdsItems)
      .filter((value) => !isTable(value))
      .filter((value) =>
        value.kind === 'container' ? value.form === 'dict' : !value.type || declaredShapesOf(value.type).length === 0,
      );
    const layout = layoutOfValues(this, plain);
    return layout ? [...declared, layout] : declared;
  }

  /** The type of some values, as far as they are or hold dicts with known keys. */
  typeOf(values: readonly Value[], depth = 0): Type {
    const shapes = this.shapesOf(values);
    const types: Type[] = shapes.map((shape) =>
      isDeclared(shape) ? shape : instance(standardClass('dict'), [standard('str'), unknown('mixed')], true, shape),
    );
    const itemsOf = (form: ContainerKind, key?: ItemKey): Type | undefined => {
      const containers = values.filter(
        (value): value is Container => value.kind === 'container' && value.form === form,
      );
      if (containers.length === 0 || depth >= MAX_CONTAINER_DEPTH) return undefined;
      return this.typeOf(
        this.collect((add) => containers.forEach((one) => eachItem(one, key, add)), BUDGET_FOR_TYPE),
        depth + 1,
      );
    };
    const [element, record] = [itemsOf('list'), types.length === 0 ? itemsOf('dict') : undefined];
    if (element) types.push(instance(standardClass('list'), [element], true));
    if (record) types.push(instance(standardClass('dict'), [standard('str'), record], true));
    const length = Math.max(
      0,
      ...values.map((one) =>
        one.kind === 'container' && one.form === 'tuple' && one.origin.fact.kind === 'make'
          ? one.origin.fact.entries.length
          : 0,
      ),
    );
    if (length > 0 && length <= MAX_TYPED_WRITERS)
      types.push(tuple(Array.from({ length }, (_, at) => itemsOf('tuple', at) ?? unknown('limit'))));
    for (const value of values) {
      if (value.kind === 'text') types.push(standard('str'));
      else if (value.kind === 'scalar' && value.type !== 'other')
        types.push(value.type === 'None' ? none() : standard(value.type));
      else if (value.kind === 'opaque' && value.type && shapesOf(value.type).length === 0) types.push(value.type);
    }
    return types.length > 0 ? union(types) : unknown('unannotated');
  }

  /** The type of what some entries give a key: the checker's, with the keys that the flow adds to it. */
  typeOfEntries(entries: readonly ContainerEntry[]): Type {
    const types = entries.slice(0, MAX_TYPED_WRITERS).map(({ slot, text, value }): Type => {
      if (text?.declared) return text.declared.key.type();
      if (!slot) return this.typeOf(value ? [value] : []);
      const isPlain = slot.fact.kind === 'text' || (slot.fact.kind === 'scalar' && slot.fact.type !== 'other');
      const written = isPlain || slot.isInModel ? undefined : expressionAt(slot);
      const checked = written && !isTarget(written) ? widen(infer(written)) : unknown('unannotated');
      return isLoose(checked) ? withKeysSeen(checked, this.typeOf(this.solve([slot], BUDGET_FOR_TYPE))) : checked;
    });
    const known = types.filter(({ kind }) => kind !== 'unknown');
    return union(known.length > 0 ? known : types.slice(0, 1));
  }
}
