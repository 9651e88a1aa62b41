/** Which module to import a definition from, and whether Python can do so without a cycle. */
import { fileOf } from '../../../binder/scope';
import type { SourceFile } from '../../../binder/source-file';
import { definitionOfReferent, importedModule, moduleMember, TYPING_MODULES } from '../../../analysis';
import { isIdentifier } from '../../../generate/python/identifiers';
import { importFor } from '../../../generate/python/imports';
import type { Name, Node } from '../../../syntax/nodes';
import { lastNameOf } from '../../../syntax/walk';
import { isTypeCheckingTest } from './imports';

/** Past this many modules we stop looking for a cycle, and take it that there is one. */
const MAX_SEARCHED_MODULES = 200;

// prettier-ignore
const ABSTRACT_COLLECTIONS = new Set([
  'AsyncGenerator', 'AsyncIterable', 'AsyncIterator', 'Awaitable', 'Collection', 'Container', 'Coroutine', 'Generator',
  'Hashable', 'ItemsView', 'Iterable', 'Iterator', 'KeysView', 'Mapping', 'MutableMapping', 'MutableSequence',
  'MutableSet', 'Reversible', 'Sequence', 'Sized', 'ValuesView', 'Callable',
]);

export function isTypingFile(file: SourceFile): boolean {
  return file.origin === 'typeshed' && TYPING_MODULES.has(file.moduleName);
}

/** Where the target version of Python has a name that typeshed declares in `typing` or `typing_extensions`. */
export function typingModuleOf(name: string, { program }: SourceFile): string {
  const version = program.target.pythonVersion;
  if (ABSTRACT_COLLECTIONS.has(name) && version[1] >= 9) return 'collections.abc';
  return program.standardModule('typing')?.scope.bindings.has(name)
    ? importFor(name, version).module
    : 'typing_extensions';
}

/** Nothing if no import can reach it, as for a class that exists only in a stub. */
export function moduleOffering(definition: Name, importer: SourceFile): string | undefined {
  const home = fileOf(definition);
  const { program } = importer;
  if (isForStubsOnly(definition)) return undefined;
  if (home.origin === 'workspace') return moduleNameFor(home, importer);
  const isPrivate = (name: string): boolean => /(?:^|\.)_/.test(name);
  const parts = home.moduleName.split('.');
  const outwardNames = parts.map((_, index) =>
    parts
      .slice(0, index + 1)
      .join('.')
      .replace(/^_/, ''),
  );
  const offering = outwardNames.find((name) => {
    const module = isPrivate(name) ? undefined : program.resolveImport(importer, 0, name);
    return module && offersAtRunTime(module, definition, importer);
  });
  return offering ?? (home.origin === 'package' ? home.moduleName : undefined);
}

/** How a file spells a module of the workspace. Nothing if no import reaches that. */
export function moduleNameFor(home: SourceFile, importer: SourceFile): string | undefined {
  const relative = relativeNameOf(home, importer);
  const isReached = (name: string): boolean => {
    const dotted = name.replace(/^\.+/, '');
    const isSpeltRight = dotted === '' || dotted.split('.').every(isIdentifier);
    return (
      isSpeltRight && importer.program.resolveImport(importer, name.length - dotted.length, dotted)?.path === home.path
    );
  };
  const prefersRelative = importer.tree.body.some(
    (statement) => statement.kind === 'ImportFrom' && statement.level > 0,
  );
  const names = prefersRelative ? [relative, home.moduleName] : [home.moduleName, relative];
  return names.find((name) => name !== undefined && isReached(name));
}

/** A stub's private names are often made up, to describe something that has no name in Python. */
export function isForStubsOnly(definition: Name): boolean {
  const { parent, id } = definition;
  const isMarked =
    parent?.kind === 'ClassDef' && parent.decorators.some((one) => lastNameOf(one) === 'type_check_only');
  return isMarked || (fileOf(definition).isStub && id.startsWith('_'));
}

/** A module may have a name for type checkers alone, as the stub of `hashlib` has `HASH`. */
export function offersAtRunTime(module: SourceFile, definition: Name, importer: SourceFile): boolean {
  const { id } = definition;
  if (definitionOfReferent(moduleMember(importer, module, id)) !== definition) return false;
  const { bindings, starImports = [], exportStatements = [] } = module.scope;
  const isListed = exportStatements.some(({ start, end }) => module.text.slice(start, end).split(/["']/).includes(id));
  const isKept = (one: Node): boolean =>
    one.kind !== 'ImportedName' || (module.isStub ? one.alias === one.name || isListed : !isUnderTypeChecking(one));
  return bindings.get(id)?.declarations.some(isKept) ?? !starImports.every(isUnderTypeChecking);
}

function relativeNameOf(module: SourceFile, importer: SourceFile): string | undefined {
  const from = importer.moduleName.split('.').slice(0, importer.isPackage ? undefined : -1);
  const to = module.moduleName.split('.');
  let shared = 0;
  while (shared < from.length && from[shared] === to[shared]) shared++;
  return shared === 0 ? undefined : '.'.repeat(from.length - shared + 1) + to.slice(shared).join('.');
}

export function isUnderTypeChecking(node: Node): boolean {
  for (let above = node.parent; above; above = above.parent) {
    if (above.kind === 'Branch' && isTypeCheckingTest(above.test, fileOf(node))) return true;
  }
  return false;
}

/** Whether running `module` may import `importer`, which then cannot import it in turn. */
export function mayImport(module: SourceFile, importer: SourceFile): boolean {
  const reached = new Set([module]);
  // A Set's iterator also visits what is added on the way.
  for (const file of reached) {
    if (file.path === importer.path || reached.size > MAX_SEARCHED_MODULES) return true;
    if (file.origin !== 'workspace') continue;
    for (const next of [...packagesAbove(file, importer), ...modulesImportedBy(file)])
      if (next?.origin === 'workspace') reached.add(next);
  }
  return false;
}

/** An import runs these first, except those that hold the importer too, and so have begun to run already. */
function packagesAbove(file: SourceFile, importer: SourceFile): (SourceFile | undefined)[] {
  const parts = file.moduleName.split('.');
  const names = parts.slice(1).map((_, index) => parts.slice(0, index + 1).join('.'));
  return names
    .filter((name) => !`${importer.moduleName}.`.startsWith(`${name}.`))
    .map((name) => file.program.resolveImport(file, 0, name));
}

function modulesImportedBy(file: SourceFile): (SourceFile | undefined)[] {
  const { program, scope } = file;
  const names = [...scope.bindings.values()].flatMap(({ declarations }) => declarations);
  return [
    ...(scope.starImports ?? []).map(importedModule),
    ...names.flatMap((imported) => {
      if (imported.kind !== 'ImportedName' || isUnderTypeChecking(imported)) return [];
      if (imported.parent?.kind !== 'ImportFrom') return [program.resolveImport(file, 0, imported.name)];
      const module = importedModule(imported.parent);
      return [module, module?.isPackage ? program.resolveSubmodule(file, module, imported.name) : undefined];
    }),
  ];
}
