import type { Argument, Expression, Node } from '../../syntax/nodes';
import type { Guard, Shape, Signature, SignatureParameter, Type } from '../../types/model';
import { type Finding, NO_FINDINGS } from '../findings';

/** An argument as written, one item of an unpacked tuple or TypedDict, or one that Python passes by itself. */
export interface CallArgument {
  readonly name: string | undefined;
  readonly stars: 0 | 1 | 2;
  /** Absent where only the type is known. */
  readonly value: Expression | undefined;
  readonly type: Type | undefined;
  readonly node: Argument | Expression | undefined;
  /** The TypedDict whose key it is. */
  readonly spreadFrom: Shape | undefined;
}

export interface ArgumentBinding {
  readonly argument: CallArgument;
  readonly parameter: SignatureParameter;
  /** The parameter's type, with the type variables of the call filled in. */
  readonly expected: Type;
}

export interface CallResult {
  readonly type: Type;
  readonly findings: readonly Finding[];
  readonly bindings: readonly ArgumentBinding[];
  /** The overload that was chosen, or that came nearest. */
  readonly signature: Signature | undefined;
  readonly guard: Guard | undefined;
  /** The TypedDict that is called. */
  readonly constructs: Shape | undefined;
  /** The type that is expected of the call may change its result. */
  readonly usesContext: boolean;
}

export function resultOf(type: Type, findings = NO_FINDINGS, bindings: readonly ArgumentBinding[] = []): CallResult {
  return {
    type,
    findings,
    bindings,
    signature: undefined,
    guard: undefined,
    constructs: undefined,
    usesContext: false,
  };
}

export function writtenArgument(node: Argument): CallArgument {
  return { name: node.name, stars: node.stars, value: node.value, type: undefined, node, spreadFrom: undefined };
}

export function operandArgument(value: Expression): CallArgument {
  return { name: undefined, stars: 0, value, type: undefined, node: value, spreadFrom: undefined };
}

export function typedArgument(type: Type): CallArgument {
  return { name: undefined, stars: 0, value: undefined, type, node: undefined, spreadFrom: undefined };
}

/** For the methods of a shape, which have no signature: says what is expected of an argument. */
export function expecting(node: Argument, expected: Type): ArgumentBinding {
  const parameter: SignatureParameter = {
    name: node.name ?? '',
    form: 'standard',
    hasDefault: false,
    type: () => expected,
  };
  return { argument: writtenArgument(node), parameter, expected };
}

/** What a call is judged in: the node that findings stand on when no argument is at fault. */
export interface CallSite {
  readonly node: Node;
  readonly args: readonly CallArgument[];
  readonly expected: Type | undefined;
  /** A later call will give the arguments that are missing. */
  readonly isPartial?: boolean;
}
