/** What the flow shows of the values at one place, before they have a named type. */

import type { SourceFile } from '../../binder/source-file';
import type { FlowNode } from '../../dictflow/frames';
import type { AnnotatedAssign, Assign, Expression, FunctionDef, Parameter } from '../../syntax/nodes';
import type { Type } from '../../types/model';

/** What may carry an annotation. A function stands for its result. An `Assign` must have one target. */
export type Annotatable = Assign | AnnotatedAssign | Parameter | FunctionDef;

/** A variable, an attribute, a parameter or a result that a dict reaches, alone or inside other containers. */
export interface Holder {
  /** Absent where no annotation can stand, as for the variable of a loop or the argument of a library's function. */
  readonly node: Annotatable | undefined;
  /** Its annotation allows a plain dict there and no TypedDict, as `dict[str, Any]` does. */
  readonly refusesTypedDict: boolean;
}

/** Where a value comes from: the code that gives it, or only a type. */
export type Source = { readonly flow: FlowNode | undefined; readonly written: Expression | undefined } | Type;

export class Sketch {
  /** The values that are neither plain dicts nor plain lists. One of them is unknown if not all are found. */
  readonly types: Type[] = [];
  /** The expressions that give it values. */
  readonly expressions: Expression[] = [];
  /** What the code that reads the value takes it for. It counts only where nothing else is known. */
  guess: Type | undefined;
  dicts: DictSketch | undefined;
  items: Sketch | undefined;
  /** False if it is only iterated or indexed, as a string may be too. */
  isSurelyList = false;
}

export class KeySketch {
  readonly sources: Source[] = [];
  /** The reads of the key, where those must tell what its value is. */
  readonly reads: FlowNode[] = [];
  isRequired = false;
  private made: Sketch | undefined;

  constructor(private readonly make: (key: KeySketch) => Sketch) {}

  get sketch(): Sketch {
    return (this.made ??= this.make(this));
  }
}

/** The plain dicts that meet at one place. */
export interface DictSketch {
  /** Where each is made. It is empty for a value that is known only by its reads. */
  readonly origins: readonly DictOrigin[];
  readonly keys: Map<string, KeySketch>;
  /** Some key is computed or is no string, so no TypedDict fits. */
  readonly isTable: boolean;
  /** All keys and all values, as `dict[K, V]` needs them. */
  readonly anyKey: KeySketch;
  readonly anyValue: KeySketch;
  /** The keys that the code reads, tests or removes by name. */
  readonly namedKeys: ReadonlySet<string>;
  /** Their keys mean something elsewhere: they are passed with `**`, merged into another dict or serialised. */
  readonly isHandedOn: boolean;
  /** Every write and every use is found, and each is one that a TypedDict allows. */
  readonly isComplete: boolean;
  readonly holders: readonly Holder[];
  /** The files in which the dicts are used. */
  readonly files: ReadonlySet<SourceFile>;
}

export interface DictOrigin {
  /** The same text for the same place in the source. */
  readonly id: string;
  readonly node: Expression;
  /** The keys that it is made with or given. */
  readonly keys: ReadonlySet<string>;
}

export function idOf({ path }: SourceFile, { start, end }: { start: number; end: number }): string {
  return `${path}:${start}:${end}`;
}

/** Whether it is a display or a call of `dict`, by its syntax. */
export function isDictDisplay(node: Expression): boolean {
  return node.kind === 'Dict' || (node.kind === 'Call' && node.callee.kind === 'Name' && node.callee.id === 'dict');
}

export function isListDisplay(node: Expression): boolean {
  return node.kind === 'List' || (node.kind === 'Comprehension' && node.form === 'list');
}
