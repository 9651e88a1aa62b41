import {
  compareVersions,
  mergeSettings,
  NEWEST_PYTHON,
  OLDEST_PYTHON,
  type PythonVersion,
  type Settings,
} from '../../../shared/settings';
import type { Target } from '../binder/program';
import type { Disk } from './disk';
import { type Environment, foldersInVariable, homeFolder, isSitePackages } from './environment';
import { environmentBehind, environmentFolderIn, environmentOnPath, findEnvironment } from './find-environment';
import { findInstalledPaths, type InstalledPaths } from './installed-paths';
import { initFileOf } from './module-search';
import {
  childPath,
  foldersUpFrom,
  innermostFolder,
  isAbsolute,
  isWithin,
  parentPath,
  pathBelow,
  resolvePath,
} from './paths';
import { parsePyproject, type Pyproject } from './pyproject';

export interface ConfigurationProblem {
  /** The `pyproject.toml` at fault, or nothing for a flag or an editor setting. */
  readonly path: string | undefined;
  /** One line, which does not repeat the path. */
  readonly message: string;
}

/** What the editor or the command line says. The maps go by workspace folder, with `ALL_FOLDERS` for the rest. */
export interface Client {
  folders: readonly string[];
  readonly overrides: Map<string, Partial<Settings>>;
  readonly selectedPython: Map<string, string | undefined>;
}

export const ALL_FOLDERS = '';

/** All that governs the files of a folder, and of the folders below it that have nothing of their own. */
export interface Project {
  /** Their `baseline` is an absolute path. */
  readonly settings: Settings;
  readonly environment: Environment | undefined;
  readonly installed: InstalledPaths;
  readonly target: Target;
  readonly extraPaths: readonly string[];
  /** Where the project's own top-level modules are. */
  readonly importRoots: readonly string[];
  /** The outermost folder that is still the user's: the workspace folder, or a project that holds it. */
  readonly top: string | undefined;
  /** The folder that the patterns of `exclude` start at. */
  readonly excludeBase: string | undefined;
  /** Equal for projects in which every file would get the same types, and which can therefore share a Program. */
  readonly programKey: string;
}

/** Settings, and the place that their relative paths start at. */
interface Layer {
  readonly settings: Partial<Settings>;
  readonly base: string | undefined;
  readonly file: string | undefined;
}

/** Finds the project of each folder, for one state of the disk and of the client's settings. */
export class Projects {
  private readonly byFolder = new Map<string | undefined, Project>();
  private readonly pyprojects = new Map<string, Pyproject | undefined>();
  private readonly installedPaths = new Map<string, InstalledPaths>();
  private readonly problemsFound = new Map<string, ConfigurationProblem>();

  constructor(
    private readonly disk: Disk,
    private readonly client: Client,
  ) {}

  get folders(): readonly string[] {
    return this.client.folders;
  }

  get problems(): ConfigurationProblem[] {
    return [...this.problemsFound.values()];
  }

  /** A buffer that has no file belongs to the first workspace folder. */
  of(path: string): Project {
    return this.at(isAbsolute(path) ? parentPath(path) : this.folders[0]);
  }

  at(folder: string | undefined): Project {
    let project = this.byFolder.get(folder);
    if (!project) {
      const parent = folder === undefined || parentPath(folder) === folder ? undefined : parentPath(folder);
      project = folder === undefined || this.startsProject(folder) ? this.create(folder) : this.at(parent);
      this.byFolder.set(folder, project);
    }
    return project;
  }

  private startsProject(folder: string): boolean {
    return (
      this.folders.includes(folder) ||
      this.pyprojectIn(folder) !== undefined ||
      environmentFolderIn(this.disk, folder) !== undefined
    );
  }

  private create(root: string | undefined): Project {
    const above = root === undefined ? [] : [...foldersUpFrom(root)];
    const folder = root === undefined ? undefined : innermostFolder(root, this.folders);
    const base = folder ?? this.folders[0];
    const layers = this.layersOf(above, folder, base);
    const layerOf = (name: keyof Settings): Layer | undefined =>
      layers.findLast((layer) => layer.settings[name] !== undefined);
    const settings = mergeSettings(...layers.map((layer) => layer.settings));

    const places = [root, base].filter((place) => place !== undefined);
    const selected = this.client.selectedPython.get(base ?? ALL_FOLDERS) ?? this.client.selectedPython.get(ALL_FOLDERS);
    const environment =
      this.configuredEnvironment(layerOf('python'), places) ??
      (selected === undefined ? undefined : this.namedEnvironment(selected, base, places)) ??
      findEnvironment(this.disk, places);
    const target: Target = {
      pythonVersion: settings.pythonVersion ?? supportedVersion(environment?.version),
      platform: settings.pythonPlatform ?? this.disk.host.platform,
    };
    const extraPaths = this.extraPathsOf(layerOf('extraPaths'));
    const nearest = above.find((each) => this.pyprojectIn(each));
    return {
      settings: {
        ...settings,
        baseline: settings.baseline && this.pathFrom(layerOf('baseline')?.base, settings.baseline),
      },
      environment,
      installed: this.installedIn(environment),
      target,
      extraPaths,
      importRoots: this.importRootsOf(nearest ?? (folder === undefined ? undefined : root)),
      top: folder === undefined || (nearest !== undefined && isWithin(folder, nearest)) ? nearest : folder,
      excludeBase: layerOf('exclude')?.base,
      programKey: JSON.stringify([target, settings.strictKeyNarrowing, environment?.sitePackages, extraPaths]),
    };
  }

  /** The weakest first. */
  private layersOf(above: readonly string[], folder: string | undefined, base: string | undefined): Layer[] {
    const layers: Layer[] = [];
    for (const each of above) {
      const settings = this.pyprojectIn(each)?.settings;
      if (!settings) continue;
      layers.push({ settings, base: each, file: childPath(each, 'pyproject.toml') });
      break;
    }
    for (const key of folder === undefined ? [ALL_FOLDERS] : [ALL_FOLDERS, folder]) {
      layers.push({ settings: this.client.overrides.get(key) ?? {}, base, file: undefined });
    }
    return layers;
  }

  private pyprojectIn(folder: string): Pyproject | undefined {
    if (this.pyprojects.has(folder)) return this.pyprojects.get(folder);
    const path = childPath(folder, 'pyproject.toml');
    // One that a wheel left in site-packages configures nothing of the user's.
    const isPresent = !/\/(site|dist)-packages(\/|$)/.test(folder) && this.disk.kindOf(path) === 'file';
    const pyproject = isPresent ? parsePyproject(this.disk.textOrError(path)) : undefined;
    for (const message of pyproject?.problems ?? []) this.report(path, message);
    this.pyprojects.set(folder, pyproject);
    return pyproject;
  }

  private configuredEnvironment(layer: Layer | undefined, places: readonly string[]): Environment | undefined {
    const python = layer?.settings.python;
    if (!layer || python === undefined) return undefined;
    const environment = this.namedEnvironment(python, layer.base, places);
    if (environment) return environment;
    const exists = this.disk.kindOf(this.pathFrom(layer.base, python)) !== undefined;
    const fault = exists ? 'is neither a Python interpreter nor an environment folder' : 'does not exist';
    this.report(layer.file, `python names ${JSON.stringify(python)}, which ${fault}.`);
    return undefined;
  }

  /** By a path, or by a command such as `python3.12`. */
  private namedEnvironment(
    python: string,
    base: string | undefined,
    places: readonly string[],
  ): Environment | undefined {
    const above = places.flatMap((place) => [...foldersUpFrom(place)]);
    const found = environmentBehind(this.disk, this.pathFrom(base, python), above);
    return found ?? (/[\\/]/.test(python) ? undefined : environmentOnPath(this.disk, [python], above));
  }

  private extraPathsOf(layer: Layer | undefined): string[] {
    return (layer?.settings.extraPaths ?? []).flatMap((written) => {
      const path = this.pathFrom(layer?.base, written);
      if (this.disk.kindOf(path) === 'directory') return [path];
      this.report(layer?.file, `extra-paths names ${JSON.stringify(written)}, which is not a folder.`);
      return [];
    });
  }

  private importRootsOf(root: string | undefined): string[] {
    if (root === undefined) return [];
    const declared = (this.pyprojectIn(root)?.sourceFolders ?? []).map((folder) => resolvePath(root, folder));
    return [...new Set([...declared, childPath(root, 'src'), root])].filter((folder) => this.isOwnCode(folder));
  }

  /** A package's modules, installed ones and a copy of the standard library must not come before typeshed's stubs. */
  private isOwnCode(folder: string): boolean {
    const listing = this.disk.list(folder);
    const isStandardLibrary = listing.has('builtins.pyi') || (listing.has('os.py') && listing.has('abc.py'));
    const isInstalled = [...foldersUpFrom(folder)].some(isSitePackages);
    return listing.size > 0 && !isStandardLibrary && !isInstalled && initFileOf(this.disk, folder) === undefined;
  }

  private installedIn(environment: Environment | undefined): InstalledPaths {
    const sitePackages = environment?.sitePackages ?? [];
    const key = sitePackages.join('\0');
    let installed = this.installedPaths.get(key);
    if (!installed) {
      const { folders, mappedModules } = findInstalledPaths(this.disk, sitePackages, (path) => this.respell(path));
      const pythonPath = foldersInVariable(this.disk, 'PYTHONPATH').map((path) => this.respell(path));
      this.installedPaths.set(key, (installed = { folders: [...pythonPath, ...folders], mappedModules }));
    }
    return installed;
  }

  /** An editable install records the real path of a project that the editor may have opened through a link. */
  private respell(path: string): string {
    const real = this.disk.host.realPath(path);
    for (const folder of this.folders) {
      const realFolder = this.disk.host.realPath(folder);
      if (isWithin(real, realFolder)) return resolvePath(folder, pathBelow(real, realFolder));
    }
    return path;
  }

  private pathFrom(base: string | undefined, written: string): string {
    const path = this.disk.host.platform === 'win32' ? written.replaceAll('\\', '/') : written;
    const home = path.startsWith('~/') ? homeFolder(this.disk) : undefined;
    return home === undefined ? resolvePath(base ?? '/', path) : resolvePath(home, path.slice(2));
  }

  private report(path: string | undefined, message: string): void {
    this.problemsFound.set(`${path ?? ''}\0${message}`, { path, message });
  }
}

function supportedVersion(version: PythonVersion | undefined): PythonVersion {
  if (!version || compareVersions(version, NEWEST_PYTHON) > 0) return NEWEST_PYTHON;
  return compareVersions(version, OLDEST_PYTHON) < 0 ? OLDEST_PYTHON : version;
}
