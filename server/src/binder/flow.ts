import type { Call, Case, Expression, ImportedName, Subscript, With } from '../syntax/nodes';
import type { Scope } from './scope';

/** The control-flow graph. Edges point backward, from a place to what ran before it. */
export type Flow =
  | StartFlow
  | UnreachableFlow
  | AssignmentFlow
  | ConditionFlow
  | PatternFlow
  | CallFlow
  | ReadFlow
  | JoinFlow
  | LoopFlow
  | FinallyFlow
  | SwallowFlow;

export interface StartFlow {
  readonly kind: 'start';
  readonly scope: Scope;
  /** Where a lambda or a nested function is defined. */
  readonly outer: Flow | undefined;
}

export interface UnreachableFlow {
  readonly kind: 'unreachable';
}

/** A name, attribute or item is assigned or deleted. */
export interface AssignmentFlow {
  readonly kind: 'assignment';
  readonly key: string;
  readonly target: Expression | ImportedName;
  readonly previous: Flow;
}

interface Test {
  /** The references that the test may narrow. */
  readonly keys: readonly string[];
  readonly holds: boolean;
  /** No branch was taken and there is no `else`: dead if the tests before it left no case. */
  isFallThrough: boolean;
  readonly previous: Flow;
}

export interface ConditionFlow extends Test {
  readonly kind: 'condition';
  readonly test: Expression;
}

export interface PatternFlow extends Test {
  readonly kind: 'pattern';
  readonly subject: Expression;
  readonly clause: Case;
}

/** A call that ends a block, and so may never return, or a call of a method that adds or removes keys. */
export interface CallFlow {
  readonly kind: 'call';
  readonly call: Call;
  /** The reference whose keys it changes. */
  readonly key: string | undefined;
  readonly previous: Flow;
}

/** An item was read, so from here on its key is known to be there. */
export interface ReadFlow {
  readonly kind: 'read';
  readonly item: Subscript;
  readonly previous: Flow;
}

export interface JoinFlow {
  readonly kind: 'join';
  readonly sources: readonly Flow[];
}

export interface LoopFlow {
  readonly kind: 'loop';
  readonly entry: Flow;
  readonly repeats: Flow[];
  /** Any other reference has the same type on every turn. */
  readonly assigned: Set<string>;
}

/** After a `finally`, which exceptions enter too but only the `normal` path leaves. */
export interface FinallyFlow {
  readonly kind: 'finally';
  readonly normal: Flow;
  readonly previous: Flow;
  readonly assigned: Set<string>;
}

/** After a `with` whose body never ends normally: alive only if a manager swallows exceptions. */
export interface SwallowFlow {
  readonly kind: 'swallow';
  readonly statement: With;
  readonly previous: Flow;
}

export const UNREACHABLE: UnreachableFlow = { kind: 'unreachable' };

export function join(flows: readonly Flow[]): Flow {
  const alive = flows.filter((flow) => flow !== UNREACHABLE);
  const sources = alive.length > 2 || alive[0] === alive[1] ? [...new Set(alive)] : alive;
  return sources.length > 1 ? { kind: 'join', sources } : (sources[0] ?? UNREACHABLE);
}
