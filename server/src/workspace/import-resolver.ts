import type { Disk } from './disk';
import { isSitePackages } from './environment';
import { findModule, type FoundModule, initFileOf, type SearchFolder, STUBS_SUFFIX } from './module-search';
import { mappedNameOf } from './installed-paths';
import {
  baseName,
  childPath,
  foldersUpFrom,
  innermostFolder,
  isAbsolute,
  isWithin,
  parentPath,
  pathBelow,
} from './paths';
import type { Project, Projects } from './projects';
import { besideScript } from './script-imports';
import { Typeshed } from './typeshed';

/** Where the absolute imports of the files in one folder are looked for. */
interface SearchPath {
  /** Before the standard library: `extra-paths`, then the project's own code. */
  readonly front: readonly string[];
  /** After it: the folder that holds the importer's top-level package, if that is plainly a root. */
  readonly own: string | undefined;
  /** What has been found, by dotted name. Folders with the same search path share it. */
  readonly found: Map<string, FoundModule | undefined>;
}

const BUILD_FILES = ['pyproject.toml', 'setup.py', 'setup.cfg'];
const IDENTIFIER = /^[\p{ID_Start}_]\p{ID_Continue}*$/u;

/** Maps imports to paths and paths to module names, for one environment and one state of the disk. */
export class ImportResolver {
  readonly typeshed: Typeshed;
  private readonly searchPathsByFolder = new Map<string, SearchPath>();
  private readonly searchPaths = new Map<string, SearchPath>();
  private readonly packageNames = new Map<string, string>();

  /** `project` gives the environment and the extra paths. Each importer brings the roots of its own project. */
  constructor(
    private readonly disk: Disk,
    private readonly projects: Projects,
    private readonly project: Project,
  ) {
    this.typeshed = new Typeshed(disk, project.target.pythonVersion);
  }

  /** Whatever the target version, since the checker may need a class that the user cannot import. */
  standard(dottedName: string): FoundModule | undefined {
    let found: FoundModule | undefined;
    for (const name of dottedName.split('.')) {
      found = findModule(this.disk, placesIn(found?.folders ?? this.typeshed.folders, name));
      if (!found) return undefined;
    }
    return found;
  }

  /** `from ..a.b import x` in the file `importer`. */
  resolve(importer: string, level: number, dottedName: string): FoundModule | undefined {
    const folder = this.folderOf(importer);
    if (level === 0) return this.absolute(importer, dottedName);
    if (folder === undefined) return undefined;
    let base = folder;
    for (let up = 1; up < level; up++) base = parentPath(base);
    const init = initFileOf(this.disk, base);
    let found: FoundModule | undefined = { path: init ?? base, isNamespace: init === undefined, folders: [base] };
    for (const name of dottedName === '' ? [] : dottedName.split('.')) {
      const inner: string | undefined = found?.folders[0];
      found = inner === undefined ? undefined : this.submodule(importer, inner, name);
    }
    return found;
  }

  /** A module of the package that has a portion in `packageFolder`. */
  submodule(importer: string, packageFolder: string, name: string): FoundModule | undefined {
    const near = findModule(this.disk, [{ folder: packageFolder, name }]);
    if (near && !near.isNamespace) return this.isAbsentFromTarget(near) ? undefined : near;
    // The other portions of a namespace package, or what partial stubs leave to the package itself.
    const packageName = mappedNameOf(this.project.installed, packageFolder) ?? this.packageName(packageFolder);
    const whole = packageName === '' ? undefined : this.absolute(importer, packageName);
    const isSamePackage = whole && (whole.folders.includes(packageFolder) || whole.path === packageFolder);
    return (isSamePackage ? this.absolute(importer, `${packageName}.${name}`) : undefined) ?? near;
  }

  /** It depends on the path alone, and not on the import that first reached the file. */
  moduleName(path: string, isNamespace: boolean): string {
    if (isNamespace) return this.packageName(path) || baseName(path);
    const stem = baseName(path).replace(/\..*/s, '');
    const packageName = isAbsolute(path) ? this.packageName(parentPath(path)) : '';
    if (packageName === '') return stem;
    return stem === '__init__' ? packageName : `${packageName}.${stem}`;
  }

  isInstalled(path: string): boolean {
    const folder = innermostFolder(path, this.projects.folders);
    if (/(^|\/)(site|dist)-packages\//.test(folder === undefined ? path : pathBelow(path, folder))) return true;
    const { folders, mappedModules } = this.project.installed;
    return folder === undefined && innermostFolder(path, [folders, ...mappedModules.values()].flat()) !== undefined;
  }

  private folderOf(importer: string): string | undefined {
    return isAbsolute(importer) ? parentPath(importer) : this.projects.folders[0];
  }

  private absolute(importer: string, dottedName: string): FoundModule | undefined {
    const folder = this.folderOf(importer);
    const found = this.onSearchPath(this.searchPathOf(folder), dottedName);
    if (folder === undefined || this.typeshed.holds(folder)) return found;
    if (found && !found.isNamespace) return this.beforeRoot(importer, folder, dottedName, found) ?? found;
    const near = this.nearby(folder, dottedName);
    // A `redis.py` that says `import redis` means the library, even one that is not installed.
    if (near?.path === importer && near.folders.length === 0 && !dottedName.includes('.')) return found;
    // A bare folder that happens to have the name must not hide the module beside a script.
    const isBetter = near && !near.isNamespace && initFileOf(this.disk, folder) === undefined;
    return isBetter ? near : (found ?? near);
  }

  /** The module beside a script, if it hides one that was found in the project's root. */
  private beforeRoot(importer: string, folder: string, name: string, found: FoundModule): FoundModule | undefined {
    const { importRoots } = this.projects.at(folder);
    const isInRoot = importRoots.includes(
      innermostFolder(found.path, [...importRoots, ...this.project.extraPaths]) ?? '',
    );
    if (!isInRoot || this.typeshed.holds(found.path) || this.isInstalled(found.path)) return undefined;
    const scriptFolder = this.abovePackages(folder);
    const isBelowRoot = !importRoots.includes(scriptFolder) && innermostFolder(scriptFolder, importRoots) !== undefined;
    return isBelowRoot && !this.isInstalled(importer)
      ? besideScript(this.disk, scriptFolder, importer, name)
      : undefined;
  }

  private onSearchPath(searchPath: SearchPath, dottedName: string): FoundModule | undefined {
    if (searchPath.found.has(dottedName)) return searchPath.found.get(dottedName);
    const dot = dottedName.lastIndexOf('.');
    const places =
      dot < 0
        ? this.topLevelPlaces(searchPath, dottedName)
        : placesIn(this.onSearchPath(searchPath, dottedName.slice(0, dot))?.folders ?? [], dottedName.slice(dot + 1));
    for (const mapped of this.project.installed.mappedModules.get(dottedName) ?? []) {
      places.push({ folder: parentPath(mapped), name: baseName(mapped) });
    }
    let found = findModule(this.disk, places) ?? this.mappedNamespace(dottedName);
    if (found && dot >= 0 && this.isAbsentFromTarget(found)) found = undefined;
    searchPath.found.set(dottedName, found);
    return found;
  }

  /** The order of the typing specification. */
  private topLevelPlaces({ front, own }: SearchPath, name: string): SearchFolder[] {
    const standard = placesIn(this.typeshed.isAbsent(name) ? [] : this.typeshed.folders, name);
    if (this.typeshed.isUnshadowable(name)) return standard;
    const stubs = name + STUBS_SUFFIX;
    const { folders: installed } = this.project.installed;
    const ownFolders = own === undefined || installed.includes(own) ? [] : [own];
    const stubsFirst = (folders: readonly string[]): SearchFolder[] => [
      ...placesIn(folders, stubs),
      ...placesIn(folders, name),
    ];
    return [
      ...front.flatMap((folder) => stubsFirst([folder])),
      ...standard,
      ...stubsFirst(ownFolders),
      ...stubsFirst(installed),
    ];
  }

  private mappedNamespace(dottedName: string): FoundModule | undefined {
    const [path] = [...this.project.installed.mappedNamespaces].find(([, name]) => name === dottedName) ?? [];
    return path === undefined ? undefined : { path, isNamespace: true, folders: [] };
  }

  /** The last resort: a script's own folder and those above it, any of which it may be run from. */
  private nearby(importerFolder: string, dottedName: string): FoundModule | undefined {
    const [first = '', ...rest] = dottedName.split('.');
    const top = this.projects.at(importerFolder).top;
    for (const folder of foldersUpFrom(importerFolder)) {
      const isTop = folder === top || isSitePackages(folder);
      if (!isTop && parentPath(folder) === folder) break;
      // A package's modules are not top-level ones, but a project's root may have a stray `__init__.py`.
      if (!isTop && initFileOf(this.disk, folder) !== undefined) continue;
      const hasSrc = this.disk.list(folder).has('src');
      let found = findModule(this.disk, placesIn(hasSrc ? [folder, childPath(folder, 'src')] : [folder], first));
      for (const name of rest) found &&= findModule(this.disk, placesIn(found.folders, name));
      if (found) return found;
      if (isTop) break;
    }
    return undefined;
  }

  private searchPathOf(folder: string | undefined): SearchPath {
    let searchPath = this.searchPathsByFolder.get(folder ?? '');
    if (searchPath) return searchPath;
    const isStandard = folder !== undefined && this.typeshed.holds(folder);
    const front = isStandard ? [] : [...this.project.extraPaths];
    let own: string | undefined;
    if (folder !== undefined && !isStandard) {
      if (!this.isInstalled(childPath(folder, ''))) front.push(...this.projects.at(folder).importRoots);
      own = this.ownRoot(folder);
    }
    const key = [own, ...front].join('\0');
    searchPath = this.searchPaths.get(key) ?? { front, own, found: new Map() };
    this.searchPaths.set(key, searchPath);
    this.searchPathsByFolder.set(folder ?? '', searchPath);
    return searchPath;
  }

  /** The folder above a file's packages, if something shows that it is a root and not a namespace package. */
  private ownRoot(folder: string): string | undefined {
    const site = [...foldersUpFrom(folder)].find(isSitePackages);
    if (site !== undefined) return site;
    const above = this.abovePackages(folder);
    const listing = this.disk.list(above);
    const isRoot =
      this.projects.at(above).top === undefined ||
      baseName(above) === 'src' ||
      this.projects.folders.includes(above) ||
      BUILD_FILES.some((name) => listing.has(name)) ||
      [...listing.keys()].some((name) => name.endsWith('.dist-info'));
    return isRoot ? above : undefined;
  }

  /** Skips the folders that have an `__init__.py`, and a folder without one that lies directly in a package. */
  private abovePackages(start: string): string {
    for (const folder of foldersUpFrom(start)) {
      if (
        !this.isPackage(folder) &&
        !(folder !== parentPath(folder) && this.isPackage(parentPath(folder)) && isPackageName(folder))
      )
        return folder;
    }
    return start;
  }

  private isPackage(folder: string): boolean {
    return isPackageName(folder) && initFileOf(this.disk, folder) !== undefined;
  }

  /** Empty for a folder whose files are top-level modules. */
  private packageName(folder: string): string {
    let name = this.packageNames.get(folder);
    if (name === undefined) {
      const { front, own } = this.searchPathOf(folder);
      const roots = [...this.typeshed.folders, ...front, ...this.project.installed.folders];
      let root = innermostFolder(folder, own === undefined ? roots : [...roots, own]);
      if (root === undefined || (root !== folder && !pathBelow(folder, root).split('/').every(isPackageName))) {
        root = this.abovePackages(folder);
      }
      name = root === folder ? '' : pathBelow(folder, root).replace(STUBS_SUFFIX, '').replaceAll('/', '.');
      this.packageNames.set(folder, name);
    }
    return name;
  }

  private isAbsentFromTarget({ path, isNamespace }: FoundModule): boolean {
    return isWithin(path, this.typeshed.folders[0]) && this.typeshed.isAbsent(this.moduleName(path, isNamespace));
  }
}

function placesIn(folders: readonly string[], name: string): SearchFolder[] {
  return folders.map((folder) => ({ folder, name }));
}

function isPackageName(folder: string): boolean {
  return IDENTIFIER.test(baseName(folder).replace(STUBS_SUFFIX, ''));
}
