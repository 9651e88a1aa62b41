// Which environment a folder's code runs in.
import type { Disk } from './disk';
import { type Environment, environmentAt, folderInVariable, foldersInVariable, pathFrom } from './environment';
import { baseName, childPath, isWithin, parentPath } from './paths';

/** A folder that holds the code, or lies above it. */
export interface EnclosingFolder {
  readonly path: string;
  /** Whether it lies below the workspace folder, as a member of a monorepo does. */
  readonly isSubProject: boolean;
  readonly hasPyproject: boolean;
  /** The best first. */
  ownEnvironments(): readonly Environment[];
}

/** The environment that the editor, the shell or the project has chosen. `folders` start with the nearest. */
export function chosenEnvironment(
  disk: Disk,
  folders: readonly EnclosingFolder[],
  selected: Environment | undefined,
): Environment | undefined {
  const active = selected ?? activeEnvironment(disk);
  const forUv = folders.some(({ hasPyproject }) => hasPyproject)
    ? inVariable(disk, 'UV_PROJECT_ENVIRONMENT')
    : undefined;
  const general = active ?? forUv;
  for (const folder of folders) {
    if (general && !folder.isSubProject) break;
    const own = folder.ownEnvironments();
    if (own.length === 0) continue;
    // What was chosen for a whole monorepo gives way to a member's own environment, unless it is that member's too.
    const isOwn =
      general && (isWithin(general.prefix, folder.path) || own.some(({ prefix }) => prefix === general.prefix));
    return isOwn ? general : own[0];
  }
  return general;
}

/** The Python that merely happens to be there: conda's `base`, or else the one on PATH. */
export function ambientEnvironment(disk: Disk, places: readonly string[]): Environment | undefined {
  return inVariable(disk, 'CONDA_PREFIX') ?? environmentOnPath(disk, ['python3', 'python'], places);
}

/** By a path that starts at `base`, or by a command such as `python3.12`. */
export function namedEnvironment(
  disk: Disk,
  python: string,
  base: string | undefined,
  places: readonly string[],
): Environment | undefined {
  const found = environmentBehind(disk, pathFrom(disk, base, python), places);
  return found ?? (/[\\/]/.test(python) ? undefined : environmentOnPath(disk, [python], places));
}

/** The environment of the first of these commands that PATH leads to. */
function environmentOnPath(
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
function environmentBehind(disk: Disk, path: string, places: readonly string[]): Environment | undefined {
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

function activeEnvironment(disk: Disk): Environment | undefined {
  // Conda activates its base environment in every shell, so that one says little about the project.
  const conda = folderInVariable(disk, 'CONDA_PREFIX');
  const isNamedConda = conda !== undefined && !isBaseConda(disk, conda);
  return inVariable(disk, 'VIRTUAL_ENV') ?? (isNamedConda ? environmentAt(disk, conda) : undefined);
}

function inVariable(disk: Disk, name: string): Environment | undefined {
  const folder = folderInVariable(disk, name);
  return folder === undefined ? undefined : environmentAt(disk, folder);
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
