import { type Binding, type Scope, fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import type { Expression, ImportFrom, ImportedName, Module } from '../../syntax/nodes';
import { type ModuleType, type Unknown, unknown } from '../../types/model';
import { fact } from '../cache';

/** What a name stands for before its type is asked. */
export type Referent = Binding | ModuleType | Unknown;

export function isBinding(referent: Referent): referent is Binding {
  return 'declarations' in referent;
}

function moduleType(file: SourceFile | undefined, importer: SourceFile): ModuleType | undefined {
  return file && { kind: 'module', file, importer };
}

export const importedModule = fact((statement: ImportFrom): SourceFile | undefined => {
  const file = fileOf(statement);
  return file.program.resolveImport(file, statement.level, statement.module);
});

/** What an import brings in, one step away: it may itself be an import there. */
export const importedReferent = fact((imported: ImportedName): Referent => {
  const file = fileOf(imported);
  const { program } = file;
  const statement = imported.parent;
  if (statement?.kind !== 'ImportFrom') {
    const name = imported.alias === undefined ? (imported.name.split('.')[0] ?? '') : imported.name;
    return moduleType(program.resolveImport(file, 0, name), file) ?? unknown('unresolved-import');
  }
  const module = importedModule(statement);
  // In a package's `__init__`, `from . import a` is itself the binding that a search for `a` would find.
  const submodule = module === file ? submoduleOf(file, module, imported.name) : undefined;
  return submodule ?? (module && moduleMember(file, module, imported.name)) ?? unknown('unresolved-import');
});

function submoduleOf(user: SourceFile, module: SourceFile, name: string): ModuleType | undefined {
  return module.isPackage ? moduleType(user.program.resolveSubmodule(user, module, name), user) : undefined;
}

export function moduleMember(user: SourceFile, module: SourceFile, name: string): Referent | undefined {
  return ownMember(user, module, name, []) ?? submoduleOf(user, module, name);
}

function ownMember(user: SourceFile, module: SourceFile, name: string, path: SourceFile[]): Referent | undefined {
  if (module !== user && module.origin !== 'typeshed') user.program.noteUse(user, module, name);
  return module.scope.bindings.get(name) ?? starMember(module, name, path);
}

/** `path` holds the modules that were searched already, since star imports may form cycles. */
function starMember(file: SourceFile, name: string, path: SourceFile[]): Referent | undefined {
  const { starImports } = file.scope;
  if (!starImports || path.includes(file)) return undefined;
  path.push(file);
  for (const statement of starImports.toReversed()) {
    const module = importedModule(statement);
    if (!module) continue;
    const listed = exportsOf(file, module);
    if (listed ? !listed.has(name) : name.startsWith('_')) continue;
    const found = ownMember(file, module, name, path) ?? (listed ? submoduleOf(file, module, name) : undefined);
    if (found && (listed || !isPrivateImport(found))) return found;
  }
  return undefined;
}

/** A stub passes on only what it imports `as` the same name. */
function isPrivateImport(referent: Referent): boolean {
  const declaration = isBinding(referent) ? referent.declarations[0] : undefined;
  return declaration?.kind === 'ImportedName' && declaration.alias !== declaration.name && fileOf(declaration).isStub;
}

function exportsOf(user: SourceFile, module: SourceFile): ReadonlySet<string> | undefined {
  if (module !== user && module.origin !== 'typeshed') user.program.noteUse(user, module, '*');
  return module.scope.bindings.has('__all__') ? listedExports(module.tree) : undefined;
}

/** The names in `__all__`, or nothing if it is built in a way that we cannot follow. */
const listedExports = fact(
  (tree: Module): ReadonlySet<string> | undefined => {
    const scope = scopeOf(tree);
    const first = scope.bindings.get('__all__')?.declarations[0];
    let names = first?.kind === 'ImportedName' ? exportsNamedBy(first) : [];
    for (const statement of scope.exportStatements ?? []) {
      const value = 'value' in statement ? statement.value : undefined;
      if (!value) continue;
      const isMethod = statement.kind === 'ExpressionStatement' && value.kind === 'Call';
      const given = listedIn(isMethod ? value.args[0]?.value : value);
      if (!given || !names) return undefined;
      if (isMethod && value.callee.kind === 'Attribute' && value.callee.name === 'remove') continue;
      names = [...names, ...given];
    }
    return names && new Set(names);
  },
  () => undefined,
);

function exportsNamedBy(imported: ImportedName): string[] | undefined {
  const referent = importedReferent(imported);
  const module = isBinding(referent) ? referent.scope.file : referent.kind === 'module' ? referent.file : undefined;
  const names = module && exportsOf(fileOf(imported), module);
  return names && [...names];
}

function listedIn(expression: Expression | undefined): string[] | undefined {
  switch (expression?.kind) {
    case 'String':
      return [expression.value];
    case 'Starred':
      return listedIn(expression.value);
    case 'List':
    case 'Tuple':
    case 'Binary': {
      const parts = (expression.kind === 'Binary' ? [expression.left, expression.right] : expression.elements).map(
        listedIn,
      );
      return parts.every((part) => part !== undefined) ? parts.flat() : undefined;
    }
    case 'Attribute': {
      if (expression.name !== '__all__' || expression.value.kind !== 'Name') return undefined;
      const declaration = lookUp(scopeOf(expression), expression.value.id)?.declarations[0];
      return declaration?.kind === 'ImportedName' && !declaration.name.includes('.')
        ? exportsNamedBy(declaration)
        : undefined;
    }
    default:
      return undefined;
  }
}

/** What a name stands for when no scope of its file binds it. */
export function outerReferent(file: SourceFile, name: string): Referent | undefined {
  return starMember(file, name, []) ?? builtinBinding(file, name) ?? submoduleOf(file, file, name);
}

export function builtinBinding({ program }: SourceFile, name: string): Binding | undefined {
  const builtin = program.standardModule('builtins')?.scope.bindings.get(name);
  return builtin && !(name[0] === '_' && name[1] !== '_') && !isPrivateImport(builtin) ? builtin : undefined;
}

export function referentOf(scope: Scope, name: string): Referent | undefined {
  return lookUp(scope, name) ?? outerReferent(scope.file, name);
}

/** Whether a module may have names that its text does not bind. */
export function hasHiddenNames(file: SourceFile, path: SourceFile[] = []): boolean {
  if (path.includes(file)) return false;
  const { bindings, starImports = [] } = file.scope;
  if (bindings.has('__getattr__') || file.isNotebook) return true;
  if (!file.isStub && mayDefineNamesAtRunTime(file.text)) return true;
  return starImports.some((statement) => {
    const module = importedModule(statement);
    return !module || hasHiddenNames(module, [...path, file]);
  });
}

export const DEFINES_NAMES_AT_RUN_TIME =
  /\b(?:globals|locals|vars)\(\)|\bsys\.modules\b|\bexec\(|\._convert_\(|global_enum/;

export function mayDefineNamesAtRunTime(text: string): boolean {
  return DEFINES_NAMES_AT_RUN_TIME.test(text);
}
