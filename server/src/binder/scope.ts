/**
 * Scopes, the names that they bind, and the lookup of a name by Python's rules. Scopes are grouped in units: each
 * outermost function is one, and the rest of the file, called its outline, is another.
 */

import type {
  Attribute,
  ClassDef,
  Comprehension,
  FunctionDef,
  ImportFrom,
  ImportedName,
  Lambda,
  Module,
  Name,
  Node,
  Return,
  Statement,
  TypeAlias,
  Yield,
  YieldFrom,
} from '../syntax/nodes';
import { type Flow, UNREACHABLE } from './flow';
import type { SourceFile } from './source-file';

/** The place that binds a name or an attribute of `self`. Its parent says in which way. */
export type Declaration = Name | ImportedName | Attribute;

export interface Binding {
  readonly name: string;
  readonly scope: Scope;
  /** In source order, without those in code that the Python version or the platform rules out. */
  readonly declarations: Declaration[];
  /** Another scope assigns it, through `global` or `nonlocal`. */
  isShared: boolean;
}

/** What is bound, cached and freed as one: the outline of a file, or the body of an outermost function. */
export class Unit {
  /** The references that some test may narrow. */
  readonly tested = new Set<string>();
  /** The last parts of the attributes and items that are tested or assigned, as a quick first filter. */
  readonly trackedParts = new Set<string>();
  /** The first statement of each block that plainly cannot run. */
  readonly deadStatements = new Set<Statement>();
  /** The checker's cache. */
  cache: unknown;
}

export type ScopeKind = 'module' | 'class' | 'function' | 'lambda' | 'comprehension' | 'type-parameters';

export class Scope {
  readonly bindings = new Map<string, Binding>();
  directives: Map<string, 'global' | 'nonlocal'> | undefined;
  starImports: ImportFrom[] | undefined;
  /** Of a module: the statements that build `__all__`. */
  exportStatements: Statement[] | undefined;
  /** Of a method: assignments to attributes of its first parameter. */
  selfAttributes: Map<string, Attribute[]> | undefined;
  returns: Return[] | undefined;
  yields: (Yield | YieldFrom)[] | undefined;
  endFlow: Flow = UNREACHABLE;

  constructor(
    readonly kind: ScopeKind,
    readonly node: Module | ClassDef | FunctionDef | Lambda | Comprehension | TypeAlias,
    readonly parent: Scope | undefined,
    readonly file: SourceFile,
    readonly unit: Unit,
  ) {}
}

/** The scope in which a node is evaluated. Every node of a bound body has one. */
export function scopeOf(node: Node): Scope {
  return node.scope as Scope;
}

export function fileOf(node: Node): SourceFile {
  return scopeOf(node).file;
}

/** Absent in a quoted annotation, which has no place in the flow. */
export function flowOf(name: Name): Flow | undefined {
  return name.flow as Flow | undefined;
}

/** The binding that a name has in the file, by Python's rules. Star imports and built-ins are the checker's. */
export function lookUp(from: Scope, name: string): Binding | undefined {
  let seesClass = true;
  for (let scope: Scope | undefined = from; scope; scope = scope.parent) {
    if (scope.directives?.get(name) === 'global') return from.file.scope.bindings.get(name);
    const binding = seesClass || scope.kind !== 'class' ? scope.bindings.get(name) : undefined;
    if (binding) return binding;
    if (scope.kind !== 'type-parameters') seesClass = false;
  }
  return undefined;
}

/** The class in whose body a function is defined. */
export function classOfMethod(method: FunctionDef): ClassDef | undefined {
  const { kind, node } = scopeOf(method);
  return kind === 'class' && node.kind === 'ClassDef' ? node : undefined;
}
