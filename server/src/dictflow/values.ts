// The values that the flow analysis follows, and what can be learnt of them.

import type { SourceFile } from '../binder/source-file';
import type { ContainerMethod, EscapeReach } from '../facts/methods';
import type { CallArgumentFact, ContainerKind, ScalarType } from '../facts/model';
import type { CodeUnit } from '../facts/units';
import type { Key, Type } from '../types/model';
import type { FlowNode } from './frames';
import type { WorkspaceClass } from './links';
import type { TableMaking } from './tables/carry';

export type Value =
  | ScalarValue
  | TextValue
  | Container
  | Closure
  | BoundMethod
  | ClassValue
  | InstanceValue
  | SuperValue
  | ModuleValue
  | Opaque;

export interface ScalarValue {
  readonly kind: 'scalar';
  readonly type: ScalarType;
}

/** A string or a keyword as it is written, or the name of a key that a type declares. */
export interface TextValue {
  readonly kind: 'text';
  readonly value: string;
  readonly origin: FlowNode | undefined;
  /** For a key that a type declares: that key, and the value that has it. */
  readonly declared?: { readonly key: Key; readonly holder: Opaque };
  /** Set where the value is only made from that string, as by `+` or `strip`. It is then no known key. */
  readonly whole?: TextValue;
}

/** A dict, a list or a tuple that the workspace makes. Sets, queues and generators count as lists. */
export interface Container {
  readonly kind: 'container';
  readonly form: ContainerKind;
  /** The display, the copy, or the parameter `*args` or `**kwargs`. */
  readonly origin: FlowNode;
}

export interface Closure {
  readonly kind: 'function';
  readonly unit: CodeUnit;
  readonly index: number;
  readonly origin: FlowNode;
}

export interface BoundMethod {
  readonly kind: 'method';
  readonly closure: Closure;
  readonly receiver: Value;
}

export interface ClassValue {
  readonly kind: 'class';
  readonly cls: WorkspaceClass;
}

/** All instances of a class are one value. An open one may be of a subclass too, as `self` may. */
export interface InstanceValue {
  readonly kind: 'instance';
  readonly cls: WorkspaceClass;
  readonly isOpen: boolean;
}

export interface SuperValue {
  readonly kind: 'super';
  readonly after: WorkspaceClass;
  readonly receiver: InstanceValue | ClassValue;
}

export interface ModuleValue {
  readonly kind: 'module';
  readonly file: SourceFile;
}

/** Why the flow does not show where a value comes from. */
export type GapReason =
  | 'library'
  | 'unresolved import'
  /** A parameter of a function that a library calls, or that nothing does. */
  | 'outside caller'
  /** `getattr` with a computed name, `vars`, `pickle` and their like, which can give out anything that is stored. */
  | 'reflection'
  /** The result of a method on `self`, which a subclass outside the workspace may override. */
  | 'override'
  /** A value of which the annotation says all that is needed. */
  | 'annotation'
  | 'unknown';

/** A value whose making is not seen. It is still followed forward, and a type may say which keys it has. */
export interface Opaque {
  readonly kind: 'opaque';
  readonly why: GapReason;
  /** Where it first appears. */
  readonly origin: FlowNode;
  /** How the code reaches it from a library, as in `logging.getLogger().info`. */
  readonly name: string | undefined;
  readonly type: Type | undefined;
  /** For an item or an attribute of another such value. */
  readonly parent?: { readonly value: Opaque; readonly step: 'item' | 'attribute'; readonly key: ItemKey };
  readonly depth: number;
  /** For the result of a library's call: what was called. */
  readonly callee?: Opaque | undefined;
  /** For a DataFrame, or a row or a grouping of one. */
  readonly table?: TableMaking;
}

/** A key, a position in a tuple, or nothing for any item. */
export type ItemKey = string | number | undefined;

/** Something that a container is given. */
export interface ContainerEntry {
  readonly key: ItemKey;
  /** The string that spells the key. */
  readonly text?: TextValue | undefined;
  /** The display or the write that gives it. */
  readonly at?: FlowNode;
  /** Where its value comes from: a slot, a value, or the same item of a value whose making is not seen. */
  readonly slot?: FlowNode | undefined;
  readonly value?: Value;
  readonly from?: Opaque;
}

/** A call of a function of the workspace, or of a model of a library's. */
export interface Invocation {
  readonly closure: Closure;
  readonly call: FlowNode;
  readonly receiver: Value | undefined;
  readonly args: readonly CallArgumentFact[];
  /** The call gives the receiver, and not what the function returns. */
  readonly isConstructor: boolean;
}

/** One thing that a call may do. */
export type CallTarget =
  | { readonly kind: 'function'; readonly invocation: Invocation }
  | { readonly kind: 'container'; readonly receiver: Container | Opaque; readonly method: ContainerMethod }
  | { readonly kind: 'format'; readonly template: Value }
  /** The result is known, and the arguments are not looked at. */
  | { readonly kind: 'value'; readonly result: Value }
  /** The arguments go to code that is not followed. `result` is set where more is known of that than its callee tells. */
  | {
      readonly kind: 'library';
      readonly callee: Opaque | undefined;
      readonly reach: EscapeReach;
      readonly result?: Value;
      /** It is a library of DataFrames, whose use of the arguments is known. */
      readonly isOfTables?: boolean;
    };

/** One thing that is done with a value, at `at`. `isNested` says that it is done to a container that holds the value. */
export type ValueUse = { readonly at: FlowNode; readonly isNested?: boolean } & (
  | {
      readonly kind: 'access';
      readonly method: ContainerMethod;
      /** The slot of the key; or the key itself, where an unpacking takes one item. */
      readonly keySlot?: FlowNode | undefined;
      readonly key?: ItemKey;
      readonly stored?: FlowNode | undefined;
      /** Where the item goes. */
      readonly target?: FlowNode | undefined;
    }
  | { readonly kind: 'merge'; readonly source: FlowNode }
  /** Its items go into another container. `moved` gives an item's key there, or false if it is left out. */
  | { readonly kind: 'copy'; readonly into: Container | Opaque; readonly moved?: (key: ItemKey) => ItemKey | false }
  | { readonly kind: 'stored'; readonly container: Container | Opaque; readonly key: ItemKey }
  /** A string is used as a key. */
  | { readonly kind: 'key'; readonly dict: Container | Opaque }
  /** It is passed with `**`. */
  | { readonly kind: 'unpack'; readonly target: CallTarget }
  | { readonly kind: 'compare'; readonly other: FlowNode }
  | { readonly kind: 'format' }
  /** It is the receiver or an `argument` of something that a library of DataFrames does. */
  | { readonly kind: 'table'; readonly argument?: CallArgumentFact }
  | { readonly kind: 'call' }
  | { readonly kind: 'attribute'; readonly name: string }
  | { readonly kind: 'declared'; readonly type: Type }
  /** It outlives the function: in an attribute, in a name of a module, or as a result for any caller. */
  | { readonly kind: 'shared' }
  | {
      readonly kind: 'escape';
      readonly reach: EscapeReach;
      readonly to: string;
      readonly argument?: CallArgumentFact;
      readonly wanted?: Type | undefined;
    }
);

const scalars = new Map<ScalarType, ScalarValue>();

export function scalarValue(type: ScalarType): ScalarValue {
  let value = scalars.get(type);
  if (!value) scalars.set(type, (value = { kind: 'scalar', type }));
  return value;
}

export function holdsItems(value: Value): value is Container | Opaque {
  return value.kind === 'container' || value.kind === 'opaque';
}

export function isDictValue(value: Value): value is Container {
  return value.kind === 'container' && value.form === 'dict';
}
