/**
 * Finds the project that a file belongs to, and with it the file's settings, Python environment and import roots. It
 * merges the nearest `pyproject.toml` with what the editor or the command line says.
 */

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
import { type Environment, foldersInVariable, pathFrom } from './environment';
import { ambientEnvironment, chosenEnvironment, namedEnvironment } from './find-environment';
import { importRootsOf, stubFoldersIn } from './import-roots';
import { findInstalledPaths, type InstalledPaths } from './installed-paths';
import { ownEnvironments } from './own-environments';
import { childPath, foldersUpFrom, innermostFolder, isAbsolute, isWithin, parentPath } from './paths';
import { parsePyproject, type Pyproject } from './pyproject';
import { nearestAllowedPython } from './requires-python';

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
  /** Those of the setting, then the project's folders of stubs. */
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
  private readonly environments = new Map<string, readonly Environment[]>();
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
      this.folders.includes(folder) || this.pyprojectIn(folder) !== undefined || this.environmentsOf(folder).length > 0
    );
  }

  private environmentsOf(folder: string): readonly Environment[] {
    let environments = this.environments.get(folder);
    if (!environments) {
      environments = ownEnvironments(
        this.disk,
        folder,
        this.pyprojectIn(folder),
        innermostFolder(folder, this.folders),
      );
      this.environments.set(folder, environments);
    }
    return environments;
  }

  private create(root: string | undefined): Project {
    const above = root === undefined ? [] : [...foldersUpFrom(root)];
    const folder = root === undefined ? undefined : innermostFolder(root, this.folders);
    const base = folder ?? this.folders[0];
    const layers = this.layersOf(above, folder, base);
    const layerOf = (name: keyof Settings): Layer | undefined =>
      layers.findLast((layer) => layer.settings[name] !== undefined);
    const settings = mergeSettings(...layers.map((layer) => layer.settings));

    const places = [...new Set([...above, ...(base === undefined ? [] : foldersUpFrom(base))])];
    const chosen = this.configuredEnvironment(layerOf('python'), places) ?? this.chosenEnvironment(places, base);
    const environment = chosen ?? ambientEnvironment(this.disk, places);
    const found = supportedVersion(environment?.version);
    const required = above.map((each) => this.pyprojectIn(each)?.requiresPython).find(Boolean);
    const target: Target = {
      pythonVersion: settings.pythonVersion ?? (chosen?.version ? found : nearestAllowedPython(required, found)),
      platform: settings.pythonPlatform ?? this.disk.host.platform,
    };
    const nearest = above.find((each) => this.pyprojectIn(each));
    const top = folder === undefined || (nearest !== undefined && isWithin(folder, nearest)) ? nearest : folder;
    const ownFolders = above.filter((each) => top !== undefined && isWithin(each, top));
    const extraPaths = [...this.extraPathsOf(layerOf('extraPaths')), ...stubFoldersIn(this.disk, ownFolders)];
    const codeRoot = nearest ?? (folder === undefined ? undefined : root);
    const pythonPath = foldersInVariable(this.disk, 'PYTHONPATH', base);
    return {
      settings: {
        ...settings,
        baseline: settings.baseline && pathFrom(this.disk, layerOf('baseline')?.base, settings.baseline),
      },
      environment,
      installed: this.installedIn(environment, pythonPath),
      target,
      extraPaths,
      importRoots: codeRoot === undefined ? [] : importRootsOf(this.disk, codeRoot, this.pyprojectIn(codeRoot)),
      top,
      excludeBase: layerOf('exclude')?.base,
      programKey: JSON.stringify([
        target,
        settings.strictKeyNarrowing,
        environment?.sitePackages,
        extraPaths,
        pythonPath,
      ]),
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
    // Projects that work on such files keep broken ones among their tests.
    const isPassedOver = pyproject?.isBrokenForOthers && this.isSubProject(folder);
    if (!isPassedOver) for (const message of pyproject?.problems ?? []) this.report(path, message);
    this.pyprojects.set(folder, pyproject);
    return pyproject;
  }

  private isSubProject(folder: string): boolean {
    return (innermostFolder(folder, this.folders) ?? folder) !== folder;
  }

  private chosenEnvironment(places: readonly string[], base: string | undefined): Environment | undefined {
    const { selectedPython } = this.client;
    const selected = selectedPython.get(base ?? ALL_FOLDERS) ?? selectedPython.get(ALL_FOLDERS);
    const folders = places.map((path) => ({
      path,
      isSubProject: this.isSubProject(path) && base !== undefined && isWithin(path, base),
      hasPyproject: this.pyprojectIn(path) !== undefined,
      ownEnvironments: () => this.environmentsOf(path),
    }));
    return chosenEnvironment(
      this.disk,
      folders,
      selected ? namedEnvironment(this.disk, selected, base, places) : undefined,
    );
  }

  private configuredEnvironment(layer: Layer | undefined, places: readonly string[]): Environment | undefined {
    const python = layer?.settings.python;
    if (!layer || python === undefined) return undefined;
    const environment = namedEnvironment(this.disk, python, layer.base, places);
    if (environment) return environment;
    const exists = this.disk.kindOf(pathFrom(this.disk, layer.base, python)) !== undefined;
    const fault = exists ? 'is neither a Python interpreter nor an environment folder' : 'does not exist';
    this.report(layer.file, `python names ${JSON.stringify(python)}, which ${fault}.`);
    return undefined;
  }

  private extraPathsOf(layer: Layer | undefined): string[] {
    return (layer?.settings.extraPaths ?? []).flatMap((written) => {
      const path = pathFrom(this.disk, layer?.base, written);
      if (this.disk.kindOf(path) === 'directory') return [path];
      this.report(layer?.file, `extra-paths names ${JSON.stringify(written)}, which is not a folder.`);
      return [];
    });
  }

  private installedIn(environment: Environment | undefined, pythonPath: readonly string[]): InstalledPaths {
    const sitePackages = environment?.sitePackages ?? [];
    const key = JSON.stringify([pythonPath, sitePackages]);
    let installed = this.installedPaths.get(key);
    if (!installed) {
      installed = findInstalledPaths(this.disk, pythonPath, sitePackages, this.folders);
      this.installedPaths.set(key, installed);
    }
    return installed;
  }

  private report(path: string | undefined, message: string): void {
    this.problemsFound.set(`${path ?? ''}\0${message}`, { path, message });
  }
}

function supportedVersion(version: PythonVersion | undefined): PythonVersion {
  if (!version || compareVersions(version, NEWEST_PYTHON) > 0) return NEWEST_PYTHON;
  return compareVersions(version, OLDEST_PYTHON) < 0 ? OLDEST_PYTHON : version;
}
