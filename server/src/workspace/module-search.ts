// One step of an import: finding one name in a list of places, as Python does, with the rules of stubs added.
import type { Disk } from './disk';
import { baseName, childPath, foldersUpFrom } from './paths';

export interface FoundModule {
  /** A file, or the first folder of a namespace package. */
  readonly path: string;
  readonly isNamespace: boolean;
  /** Where its submodules are, as in `__path__`. */
  readonly folders: readonly string[];
}

/** Where a module may be: `name` in `folder`, as a package or as a file with a suffix. */
export interface SearchFolder {
  readonly folder: string;
  readonly name: string;
}

export const COMPILED_SUFFIX = /\.(so|pyd|pyx)$/;
export const STUBS_SUFFIX = '-stubs';
/** Where a project keeps its own stubs of other packages. They may cover a package in part. */
export const STUBS_FOLDER = 'typings';

/** What makes a package with an `__init__.py` a namespace package of the old kind. */
const EXTENDS_ITS_PATH = /\b(extend_path|declare_namespace)\s*\(/;

export function initFileOf(disk: Disk, folder: string): string | undefined {
  return sourceIn(disk, folder, '__init__');
}

/** The first module or regular package wins. Bare folders make a namespace package only if there is none. */
export function findModule(disk: Disk, places: readonly SearchFolder[]): FoundModule | undefined {
  let init: string | undefined;
  const folders: string[] = [];
  const bareFolders: string[] = [];
  let isClosed = (): boolean => false;
  for (const { folder, name } of places) {
    const inner = disk.list(folder).get(name) === 'directory' ? childPath(folder, name) : undefined;
    const innerInit = inner === undefined ? undefined : initFileOf(disk, inner);
    const file = innerInit === undefined ? sourceIn(disk, folder, name) : undefined;
    if (file !== undefined) {
      if (init === undefined) return { path: file, isNamespace: false, folders };
    } else if (inner !== undefined) {
      // Asked only now, when another portion turns up, because the answer costs a read.
      if (isClosed()) break;
      bareFolders.push(inner);
      if (init !== undefined || innerInit !== undefined || stubPackageOf(inner) !== undefined) folders.push(inner);
      if (innerInit !== undefined) isClosed = () => !admitsMorePortions(disk, inner, innerInit);
      init ??= innerInit;
    }
  }
  if (init !== undefined) return { path: init, isNamespace: false, folders };
  const compiled = findCompiled(disk, places);
  if (compiled !== undefined) return { path: compiled, isNamespace: false, folders: [] };
  return bareFolders[0] === undefined ? undefined : { path: bareFolders[0], isNamespace: true, folders: bareFolders };
}

function sourceIn(disk: Disk, folder: string, name: string): string | undefined {
  const listing = disk.list(folder);
  if (listing.get(`${name}.pyi`) === 'file') return childPath(folder, `${name}.pyi`);
  return listing.get(`${name}.py`) === 'file' ? childPath(folder, `${name}.py`) : undefined;
}

const compiledModules = new WeakMap<object, Map<string, string>>();

/** `name.cpython-312-x86_64-linux-gnu.so` and its like. */
function findCompiled(disk: Disk, places: readonly SearchFolder[]): string | undefined {
  for (const { folder, name } of places) {
    const listing = disk.list(folder);
    let files = compiledModules.get(listing);
    if (!files) {
      const compiled = [...listing.keys()].filter((each) => COMPILED_SUFFIX.test(each)).sort();
      compiledModules.set(listing, (files = new Map(compiled.map((each) => [each.slice(0, each.indexOf('.')), each]))));
    }
    const file = files.get(name);
    if (file !== undefined) return childPath(folder, file);
  }
  return undefined;
}

function stubPackageOf(folder: string): string | undefined {
  if (!folder.includes(STUBS_SUFFIX)) return undefined;
  for (const each of foldersUpFrom(folder)) {
    const name = baseName(each);
    if (/^\w+-stubs$/.test(name)) return each;
    // A checkout such as `django-stubs/` may hold an environment or a project, which are not stubs.
    if (!/^\w+$/.test(name)) return undefined;
  }
  return undefined;
}

function admitsMorePortions(disk: Disk, folder: string, init: string): boolean {
  if (init.endsWith('.pyi') && init.includes(`/${STUBS_FOLDER}/`)) return true;
  const stubPackage = stubPackageOf(folder);
  if (stubPackage === undefined) return init.endsWith('.py') && EXTENDS_ITS_PATH.test(disk.text(init) ?? '');
  for (const each of foldersUpFrom(folder)) {
    if (disk.list(each).has('py.typed')) return /^partial\s*$/m.test(disk.text(childPath(each, 'py.typed')) ?? '');
    if (each === stubPackage) break;
  }
  return false;
}
