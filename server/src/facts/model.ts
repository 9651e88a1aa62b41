/**
 * Facts say what a piece of code does with values, as plain data: no node, no type and no other file.
 * Each fact describes one value, and its index is that value's slot. Syntax that means a method call is written as
 * one, so `d["k"]`, `"k" in d` and `for x in d` are all facts of kind `call`.
 */

import type { ParameterForm } from '../syntax/nodes';

export type Slot = number;

export type ContainerKind = 'dict' | 'list' | 'tuple';
export type ScalarType = 'int' | 'float' | 'bool' | 'None' | 'str' | 'other';
export type MethodBinding = 'instance' | 'class' | 'static' | 'property';

/** Stands for the name in `getattr(x, computed)`, `setattr(x, computed, v)` and `x.__dict__`. */
export const ANY_ATTRIBUTE = '*';

export interface CallArgumentFact {
  readonly value: Slot;
  readonly stars: 0 | 1 | 2;
  /** The keyword, as a fact of kind `text`. */
  readonly keyword?: Slot;
}

export interface EntryFact {
  /** Absent in a list, and where `value` is unpacked. */
  readonly key?: Slot;
  readonly value: Slot;
  readonly isUnpacked?: boolean;
}

export interface CallFact {
  readonly kind: 'call';
  /** What is called or, if there is a `method`, its receiver. */
  readonly callee: Slot;
  readonly method: string | undefined;
  readonly args: readonly CallArgumentFact[];
  readonly isDecorator?: boolean;
}

export type Fact =
  /** A string, or the name of a keyword argument. */
  | { readonly kind: 'text'; readonly value: string; readonly isKeyword: boolean }
  /** A value that holds no dict, made from `parts`. `index` is set for a whole number that may pick from a tuple. */
  | { readonly kind: 'scalar'; readonly type: ScalarType; readonly parts: readonly Slot[]; readonly index?: number }
  /** Any one of some values: a variable, a conditional, or the results of a function. */
  | { readonly kind: 'either'; readonly sources: Slot[]; readonly name?: string }
  /** `a + b`, `a | b`, `a * n` or a slice: a new container with the items of its parts, or a longer string. */
  | { readonly kind: 'join'; readonly parts: readonly Slot[]; readonly operator: '+' | '|' }
  | { readonly kind: 'make'; readonly container: ContainerKind; readonly entries: EntryFact[] }
  | { readonly kind: 'parameter'; readonly index: number; readonly name: string; readonly fallback?: Slot | undefined }
  /** A name of the module or of `builtins`, read where its latest assignment is not known. */
  | { readonly kind: 'global'; readonly name: string }
  /** A module, or with `name` one of its members. */
  | { readonly kind: 'import'; readonly level: number; readonly module: string; readonly name: string | undefined }
  /** An assignment to a name of the module or, with `cls`, of a class. */
  | {
      readonly kind: 'bind';
      readonly name: string;
      readonly value: Slot;
      readonly cls?: number;
      readonly binding?: MethodBinding;
    }
  | { readonly kind: 'attribute'; readonly base: Slot; readonly name: string }
  | { readonly kind: 'store'; readonly base: Slot; readonly name: string; readonly value: Slot }
  | CallFact
  | { readonly kind: 'compare'; readonly left: Slot; readonly right: Slot }
  /** `index` counts the functions of this unit or, if `isOutermost`, the bodies of the file. */
  | {
      readonly kind: 'function';
      readonly index: number;
      readonly isOutermost: boolean;
      readonly cls: number | undefined;
      readonly binding: MethodBinding;
    }
  | { readonly kind: 'class'; readonly index: number; readonly bases: readonly Slot[] }
  | { readonly kind: 'super'; readonly self: Slot }
  /** A value under an annotation that may name a class. Its span is that of the annotation. */
  | { readonly kind: 'declared'; readonly source: Slot | undefined }
  /** A value under a `# dictshape: shape` comment, whose text is `reference`. */
  | { readonly kind: 'shaped'; readonly source: Slot | undefined; readonly reference: string }
  /** A value that the code does not show, such as a caught exception. Its `parts` go where they cannot be followed. */
  | { readonly kind: 'lost'; readonly parts: readonly Slot[] };

export interface ParameterFacts {
  readonly name: string;
  readonly form: ParameterForm;
  readonly slot: Slot;
  readonly fallback: Slot | undefined;
}

export interface FunctionFacts {
  readonly name: string;
  /** The function around it, or `TOP`. */
  readonly parent: number;
  /** Its fact of kind `function`. That of an outermost function is in the file's outline. */
  slot: Slot | undefined;
  readonly parameters: ParameterFacts[];
  result: Slot;
  isGenerator: boolean;
  /** A decorator keeps its result, so all its callers get the same object. */
  isCached: boolean;
  /** The constructor that a dataclass or its like is given. Its parameters are the class's own fields. */
  readonly isSynthesized: boolean;
}

export interface ClassFacts {
  readonly name: string;
  readonly slot: Slot;
}

/** The owner of the slots that lie in no function. */
export const TOP = -1;

/** The facts of a file's outline, or of one outermost function with all that it holds. */
export interface UnitFacts {
  readonly facts: Fact[];
  /** For each slot: its span, counted from the start of the unit, and the function that it lies in. */
  readonly starts: number[];
  readonly ends: number[];
  readonly owners: number[];
  readonly functions: FunctionFacts[];
  readonly classes: ClassFacts[];
  readonly starImports: { readonly level: number; readonly module: string }[];
}

/** The slots that a fact is made from. */
export function operandsOf(fact: Fact): readonly Slot[] {
  switch (fact.kind) {
    case 'either':
      return fact.sources;
    case 'scalar':
    case 'join':
    case 'lost':
      return fact.parts;
    case 'make':
      return fact.entries.flatMap(({ key, value }) => (key === undefined ? [value] : [key, value]));
    case 'bind':
      return [fact.value];
    case 'attribute':
      return [fact.base];
    case 'store':
      return [fact.base, fact.value];
    case 'call':
      return [
        fact.callee,
        ...fact.args.flatMap(({ keyword, value }) => (keyword === undefined ? [value] : [keyword, value])),
      ];
    case 'compare':
      return [fact.left, fact.right];
    case 'class':
      return fact.bases;
    case 'declared':
    case 'shaped':
      return fact.source === undefined ? [] : [fact.source];
    case 'parameter':
      return fact.fallback === undefined ? [] : [fact.fallback];
    case 'text':
    case 'global':
    case 'import':
    case 'function':
    case 'super':
      return [];
  }
}
