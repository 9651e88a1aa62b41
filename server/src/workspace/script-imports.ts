// Python puts a script's folder first on its path. A folder with no `__init__.py` may as well be a namespace package,
// whose modules are imported from the root, so the files themselves are asked which it is.
import type { Disk } from './disk';
import { findModule, type FoundModule } from './module-search';
import { baseName, childPath, isWithin, parentPath } from './paths';

/** The module that an import finds in `scriptFolder`, which holds the importer or the importer's top-level package. */
export function besideScript(
  disk: Disk,
  scriptFolder: string,
  importer: string,
  dottedName: string,
): FoundModule | undefined {
  const [first = '', ...rest] = dottedName.split('.');
  let found = findModule(disk, [{ folder: scriptFolder, name: first }]);
  // A module that imports its own name, as `api/auth.py` or `tests/shop/` may, means the one in the root.
  if (!found || found.path === importer || isWithin(importer, childPath(scriptFolder, first))) return undefined;
  const isPlainModule = !found.isNamespace && found.folders.length === 0;
  if (isPlainModule && importedNames(disk, found.path).some(([name]) => name === first)) return undefined;
  const isImportedAsPackage = importedNames(disk, importer).some(
    (names) => names.includes(baseName(scriptFolder)) || (names[0] === '' && parentPath(importer) === scriptFolder),
  );
  if (isImportedAsPackage) return undefined;
  for (const name of rest) {
    const places = found?.folders.map((folder) => ({ folder, name })) ?? [];
    found = findModule(disk, places);
  }
  return found?.isNamespace ? undefined : found;
}

/** The parts of each module name that the saved file imports. A relative name starts with an empty part. */
function importedNames(disk: Disk, path: string): string[][] {
  const imports = (disk.text(path) ?? '').matchAll(/^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+import|import[ \t]+([\w.]+))/gm);
  return [...imports].map(([, from, plain]) => (from ?? plain ?? '').split('.'));
}
