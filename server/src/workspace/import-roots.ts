// The folders of a project in which its own top-level modules and its stubs are.
import type { Disk } from './disk';
import { isSitePackages } from './environment';
import { initFileOf, STUBS_FOLDER } from './module-search';
import { childPath, foldersUpFrom, resolvePath } from './paths';
import type { Pyproject } from './pyproject';

export function importRootsOf(disk: Disk, root: string, pyproject: Pyproject | undefined): string[] {
  const declared = (pyproject?.sourceFolders ?? []).map((folder) => resolvePath(root, folder));
  return [...new Set([...declared, childPath(root, 'src'), root])].filter((folder) => isOwnCode(disk, folder));
}

/** The `typings` in each of these folders. One with modules in it is a package of the user's that has that name. */
export function stubFoldersIn(disk: Disk, folders: readonly string[]): string[] {
  return folders
    .map((folder) => childPath(folder, STUBS_FOLDER))
    .filter((folder) => isOwnCode(disk, folder) && ![...disk.list(folder).keys()].some((name) => name.endsWith('.py')));
}

/** A package's modules, installed ones and a copy of the standard library must not come before typeshed's stubs. */
function isOwnCode(disk: Disk, folder: string): boolean {
  const listing = disk.list(folder);
  const isStandardLibrary = listing.has('builtins.pyi') || (listing.has('os.py') && listing.has('abc.py'));
  const isInstalled = [...foldersUpFrom(folder)].some(isSitePackages);
  return listing.size > 0 && !isStandardLibrary && !isInstalled && initFileOf(disk, folder) === undefined;
}
