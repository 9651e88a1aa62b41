// Which environment a folder's code runs in.
import type { Disk } from './disk';
import {
  type Environment,
  environmentAt,
  folderInVariable,
  foldersInVariable,
  isEnvironmentFolder,
} from './environment';
import { baseName, childPath, foldersUpFrom, parentPath } from './paths';

const ENVIRONMENT_FOLDER_NAMES = ['.venv', 'venv', 'env'];

/** The environment that lies directly in a folder, under one of the usual names. */
export function environmentFolderIn(disk: Disk, folder: string): string | undefined {
  return ENVIRONMENT_FOLDER_NAMES.map((name) => childPath(folder, name)).find((path) =>
    isEnvironmentFolder(disk, path),
  );
}

/** `folders` are the places where a `.venv` or a `.python-version` counts, each with the folders above it. */
export function findEnvironment(disk: Disk, folders: readonly string[]): Environment | undefined {
  const places = folders.flatMap((folder) => [...foldersUpFrom(folder)]);
  for (const path of candidates(disk, places)) {
    const environment = path === undefined ? undefined : environmentAt(disk, path);
    if (environment) return environment;
  }
  return environmentOnPath(disk, ['python3', 'python'], places);
}

/** The environment of the first of these commands that PATH leads to. */
export function environmentOnPath(
  disk: Disk,
  commands: readonly string[],
  places: readonly string[],
): Environment | undefined {
  const suffixes = disk.host.platform === 'win32' ? ['.exe', '.bat', ''] : [''];
  const names = commands.flatMap((command) => suffixes.map((suffix) => command + suffix));
  for (const folder of foldersInVariable(disk, 'PATH')) {
    const interpreter = names.map((name) => childPath(folder, name)).find((path) => disk.kindOf(path) === 'file');
    const environment = interpreter === undefined ? undefined : environmentBehind(disk, interpreter, places);
    if (environment && environment.version?.[0] !== 2) return environment;
  }
  return undefined;
}

/** As `environmentAt`, but it sees through the shims of pyenv. */
export function environmentBehind(disk: Disk, path: string, places: readonly string[]): Environment | undefined {
  const folder = parentPath(path);
  if (baseName(folder) !== 'shims') return environmentAt(disk, path);
  const root = parentPath(folder);
  const versions = childPath(root, 'versions');
  const patchOf = (name: string): number => Number.parseInt(name.split('.')[2] ?? '0');
  const installed = [...disk.list(versions).keys()].sort((a, b) => patchOf(b) - patchOf(a));
  const ofCommand = /\d\.\d+/.exec(baseName(path))?.[0];
  for (const wanted of pyenvChoices(disk, root, places)) {
    const name = installed.find((each) => each === wanted) ?? installed.find((each) => each.startsWith(`${wanted}.`));
    const environment = name === undefined ? undefined : environmentAt(disk, childPath(versions, name));
    if (environment && (!ofCommand || environment.version?.join('.') === ofCommand)) return environment;
  }
  return undefined;
}

function* candidates(disk: Disk, places: readonly string[]): Generator<string | undefined> {
  yield folderInVariable(disk, 'VIRTUAL_ENV');
  // Conda activates its base environment in every shell, so that one says little about the project.
  const conda = folderInVariable(disk, 'CONDA_PREFIX');
  if (conda !== undefined && !isBaseConda(disk, conda)) yield conda;
  for (const place of places) yield environmentFolderIn(disk, place);
  yield conda;
}

function isBaseConda(disk: Disk, prefix: string): boolean {
  const name = disk.host.environmentVariable('CONDA_DEFAULT_ENV');
  return name === undefined ? baseName(parentPath(prefix)) !== 'envs' : name === 'base' || name === 'root';
}

function pyenvChoices(disk: Disk, root: string, places: readonly string[]): string[] {
  const chosen = disk.host.environmentVariable('PYENV_VERSION');
  if (chosen) return chosen.split(':');
  for (const path of [...places.map((place) => childPath(place, '.python-version')), childPath(root, 'version')]) {
    const choices = disk.text(path)?.replace(/#.*/g, '').match(/\S+/g);
    if (choices) return choices;
  }
  return [];
}
