import { innerScope } from '../../binder/binder';
import { type Binding, type Declaration, lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Name, Node } from '../../syntax/nodes';
import { type ModuleType, type Unknown, unknown } from '../../types/model';
import { classModelOf } from '../annotations/type-names';
import { fact } from '../cache';
import { findMember } from '../classes/members';
import { type Referent, builtinBinding, importedReferent, isBinding, moduleMember, outerReferent } from './modules';

/** Where a dotted name leads, through imports and plain aliases, without the type of any value. */
export type NameDefinition = Name | ModuleType | Unknown;

export function definitionOf(expression: Expression): NameDefinition {
  const only = expression.kind === 'Name' ? plainDeclarationOf(expression) : undefined;
  return only ? definitionOfDeclaration(only) : definitionAt(expression);
}

/** The commonest names mean one declaration wherever they stand, and so need no cache of their own. */
function plainDeclarationOf(name: Name): Declaration | undefined {
  const scope = scopeOf(name);
  const { file } = scope;
  const own = lookUp(scope, name.id);
  const binding = own ?? (file.scope.starImports ? undefined : builtinBinding(file, name.id));
  const only = binding?.declarations.length === 1 ? binding.declarations[0] : undefined;
  const isFromOutside = binding?.scope !== scope && binding?.scope.kind !== 'class';
  return isFromOutside || only?.kind === 'ImportedName' ? only : undefined;
}

const definitionAt = fact(
  (expression: Expression): NameDefinition => {
    if (expression.kind === 'Name') return definitionOfReferent(referentForType(expression), expression);
    if (expression.kind !== 'Attribute') return unknown('dynamic');
    const base = definitionOf(expression.value);
    if (base.kind === 'unknown') return base;
    if (base.kind === 'module')
      return definitionOfReferent(moduleMember(scopeOf(expression).file, base.file, expression.name));
    if (base.parent?.kind !== 'ClassDef') return unknown('dynamic');
    const own = innerScope(base.parent).bindings.get(expression.name);
    const cls = own ? undefined : classModelOf(base);
    return definitionOfReferent(own ?? (cls && findMember(cls, expression.name)?.member.binding) ?? unknown('dynamic'));
  },
  () => unknown('cycle'),
);

/** In `date: date`, and after `def list(self)`, the name in an annotation does not mean the class's own member. */
function referentForType(name: Name): Referent | undefined {
  const scope = scopeOf(name);
  let binding = lookUp(scope, name.id);
  while (binding?.scope.kind === 'class' && !binding.declarations.some((declaration) => isVisible(declaration, name))) {
    let around = binding.scope.parent;
    while (around?.kind === 'class') around = around.parent;
    const outer = around && lookUp(around, name.id);
    if (!outer) return outerReferent(scope.file, name.id) ?? binding;
    binding = outer;
  }
  const only = binding?.declarations.length === 1 ? binding.declarations[0]?.parent : undefined;
  // `class int(int)` and `TypedDict = TypedDict` mean the built-in or starred name.
  const isOwnHeader = only && binding?.scope === scope && name.flow && contains(only, name) && isPlainReference(name);
  return (
    (isOwnHeader ? outerReferent(scope.file, name.id) : undefined) ?? binding ?? outerReferent(scope.file, name.id)
  );
}

function isPlainReference({ parent }: Name): boolean {
  return parent?.kind === 'Assign' || parent?.parent?.kind === 'ClassDef';
}

function isVisible({ parent }: Declaration, use: Name): boolean {
  if (!parent || parent.kind === 'ClassDef') return !parent || !contains(parent, use) || use.start > parent.bodyStart;
  if (parent.kind === 'FunctionDef')
    return use.parent?.kind === 'Assign' || use.parent?.kind === 'Attribute' || use.parent?.kind === 'Call';
  if (parent.kind === 'AnnotatedAssign')
    return parent.end < use.start && /TypeAlias|Final/.test(textOf(parent.annotation));
  return !contains(parent, use) && (parent.end < use.start || !use.flow || scopeOf(use).file.isStub);
}

export function contains(outer: Node, inner: Node): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

export function textOf(node: Node): string {
  return scopeOf(node).file.text.slice(node.start, node.end);
}

export function definitionOfReferent(referent: Referent | undefined, use?: Name): NameDefinition {
  if (!referent) return unknown('undefined');
  if (!isBinding(referent)) return referent;
  const candidates = candidatesOf(referent, use);
  if (candidates.length === 1 && candidates[0]) return definitionOfDeclaration(candidates[0]);
  const [first, ...others] = candidates.map(definitionOfDeclaration).filter(({ kind }) => kind !== 'unknown');
  if (!first) return candidates[0] ? definitionOfDeclaration(candidates[0]) : unknown('undefined');
  const agrees = (other: NameDefinition): boolean =>
    other === first ||
    (other.kind === 'Name' && first.kind === 'Name' && other.id === first.id && isStandard(other) && isStandard(first));
  return others.every(agrees) ? first : unknown('dynamic');
}

function isStandard(name: Name): boolean {
  return scopeOf(name).file.origin === 'typeshed';
}

/** The declarations that may be in force. There are several only where a condition that we cannot decide chooses. */
function candidatesOf({ declarations, scope }: Binding, use: Name | undefined): readonly Declaration[] {
  if (declarations.length === 1) return declarations;
  const statementOf = ({ parent }: Declaration): Node | undefined => parent;
  const limit = use && scopeOf(use).unit === scope.unit ? use.start : Infinity;
  const isBefore = (declaration: Declaration): boolean => {
    const statement = statementOf(declaration);
    const isOpen = statement?.kind === 'ClassDef' || statement?.kind === 'FunctionDef';
    return (isOpen ? statement.bodyStart : (statement?.end ?? 0)) <= limit && statement?.kind !== 'Delete';
  };
  const before = declarations.filter(isBefore);
  const pool = before.length > 0 ? before : declarations.slice(0, 1);
  const last = pool.at(-1);
  if (!last) return pool;
  const block = statementOf(last)?.parent;
  const holdsUse = use !== undefined && block !== undefined && scopeOf(use).file === scope.file && contains(block, use);
  if (block === scope.node || scope.file.isStub || (holdsUse && block.kind !== 'Try')) return [last];
  // A fallback under `except ImportError` stands in for the real thing, and says nothing of it.
  const real = pool.filter((declaration) => !isUnderHandler(declaration));
  const lastOfBlock = (declaration: Declaration, index: number): boolean =>
    statementOf(real[index + 1] ?? declaration)?.parent !== statementOf(declaration)?.parent ||
    index === real.length - 1;
  const chosen = real.filter(lastOfBlock);
  const isUnresolved = chosen.every((declaration) => definitionOfDeclaration(declaration).kind === 'unknown');
  return isUnresolved ? pool.filter(({ kind }) => kind === 'ImportedName') : chosen;
}

function isUnderHandler(declaration: Declaration): boolean {
  for (let node = declaration.parent; node && node !== scopeOf(declaration).node; node = node.parent) {
    if (node.kind === 'Handler') return true;
  }
  return false;
}

export const definitionOfDeclaration = fact(
  (declaration: Declaration): NameDefinition => {
    if (declaration.kind === 'Attribute') return unknown('dynamic');
    if (declaration.kind === 'ImportedName') return definitionOfReferent(importedReferent(declaration));
    const statement = declaration.parent;
    if (isStandard(declaration) && TYPING_MODULES.has(scopeOf(declaration).file.moduleName)) return declaration;
    const isAlias =
      statement?.kind === 'Assign' ||
      (statement?.kind === 'AnnotatedAssign' && textOf(statement.annotation).endsWith('TypeAlias'));
    const value = isAlias ? statement.value : undefined;
    if (value?.kind !== 'Name' && value?.kind !== 'Attribute') return declaration;
    const aliased = definitionOf(value);
    // An alias of a type variable or of an enum's member is a thing of its own.
    return aliased.kind === 'unknown' && aliased.reason === 'dynamic' ? declaration : aliased;
  },
  () => unknown('cycle'),
);

export const TYPING_MODULES: ReadonlySet<string> = new Set(['typing', 'typing_extensions', 'mypy_extensions']);

/** Such as `dataclasses.field`. The names of `typing_extensions` and `mypy_extensions` count as those of `typing`. */
export function qualifiedName(definition: NameDefinition): string | undefined {
  if (definition.kind !== 'Name') return undefined;
  const { kind, file } = scopeOf(definition);
  if (kind !== 'module') return undefined;
  return `${TYPING_MODULES.has(file.moduleName) ? 'typing' : file.moduleName}.${definition.id}`;
}

export function qualifiedNameOf(expression: Expression): string | undefined {
  return expression.kind === 'Name' || expression.kind === 'Attribute'
    ? qualifiedName(definitionOf(expression))
    : undefined;
}

/** Such as `os.path.join`, as the imports of the file spell it. A name that the file does not bind stands for itself. */
export function importedNameOf(expression: Expression): string | undefined {
  if (expression.kind === 'Attribute') {
    const base = importedNameOf(expression.value);
    return base && `${base}.${expression.name}`;
  }
  if (expression.kind !== 'Name') return undefined;
  const first = lookUp(scopeOf(expression), expression.id)?.declarations[0];
  if (!first) return expression.id;
  if (first.kind !== 'ImportedName') return undefined;
  if (first.parent?.kind !== 'ImportFrom') return first.alias === undefined ? expression.id : first.name;
  return `${'.'.repeat(first.parent.level)}${first.parent.module}.${first.name}`;
}
