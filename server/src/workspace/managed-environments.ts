// Where Poetry, Hatch and Pipenv keep a project's environment: outside it, under a name with a hash of its path.
import type { Disk } from './disk';
import { folderInVariable, homeFolder, pathFrom } from './environment';
import { baseName, childPath, isWithin } from './paths';
import { stringAt, tomlIn, valueAt } from './pyproject';

/** The folders that may be environments of the project in `root`, the likeliest first. */
export function managedEnvironments(disk: Disk, root: string, pyproject: unknown): string[] {
  const poetry = poetryEnvironments(disk, root, pyproject);
  return [...poetry, ...pipenvEnvironments(disk, root), ...hatchEnvironments(disk, root, pyproject)];
}

/** The folder of virtualenvwrapper, in which Pipenv keeps its environments. */
export function workonHome(disk: Disk, root: string): string | undefined {
  const chosen = variable(disk, 'WORKON_HOME');
  if (chosen !== undefined) return pathFrom(disk, root, chosen);
  if (disk.host.platform === 'win32') return below(homeFolder(disk), '.virtualenvs');
  return below(folderInVariable(disk, 'XDG_DATA_HOME') ?? below(homeFolder(disk), '.local/share'), 'virtualenvs');
}

function poetryEnvironments(disk: Disk, root: string, pyproject: unknown): string[] {
  if (pyproject === undefined) return [];
  const configFolder = folderInVariable(disk, 'POETRY_CONFIG_DIR') ?? userFolder(disk, 'roaming', 'pypoetry');
  const configs = [tomlAt(disk, root, 'poetry.toml'), tomlAt(disk, configFolder, 'config.toml')];
  const setting = (name: string, ...keys: string[]): string | undefined =>
    variable(disk, name) ?? configs.map((config) => stringAt(config, ...keys)).find(Boolean);
  const cache = setting('POETRY_CACHE_DIR', 'cache-dir') ?? userFolder(disk, 'cache', 'pypoetry');
  const written = setting('POETRY_VIRTUALENVS_PATH', 'virtualenvs', 'path') ?? '{cache-dir}/virtualenvs';
  const filled = written.replace('{cache-dir}', () => cache ?? '');
  const store = pathFrom(disk, root, filled);
  const names = [...disk.list(store).keys()];
  if (names.length === 0) return [];

  const real = nativePath(disk, disk.host.realPath(root));
  const hash = shortHash(disk, disk.host.platform === 'win32' ? real.toLowerCase() : real);
  // The hash alone tells the project, however a version of Poetry spelt its name.
  const own = names.filter((name) => name.includes(`-${hash}-py`));
  const chosen = own.length > 1 ? tomlAt(disk, store, 'envs.toml') : undefined;
  const rank = (name: string): number => {
    const [, project = '', version = ''] = /^(.*)-py(.*)$/.exec(name) ?? [];
    return stringAt(chosen, project, 'minor') === version ? Infinity : Number.parseInt(version.split('.')[1] ?? '0');
  };
  return own.sort((a, b) => rank(b) - rank(a)).map((name) => childPath(store, name));
}

function pipenvEnvironments(disk: Disk, root: string): string[] {
  const store = disk.list(root).has('Pipfile') ? workonHome(disk, root) : undefined;
  if (store === undefined) return [];
  const custom = variable(disk, 'PIPENV_CUSTOM_VENV_NAME');
  if (custom !== undefined) return [childPath(store, custom)];
  const hashes = spellingsOf(disk, root).map((path) => shortHash(disk, nativePath(disk, childPath(path, 'Pipfile'))));
  // PIPENV_PYTHON adds a suffix after the hash.
  const own = [...disk.list(store).keys()].filter((name) => hashes.some((hash) => name.includes(`-${hash}`)));
  return own.sort().map((name) => childPath(store, name));
}

function hatchEnvironments(disk: Disk, root: string, pyproject: unknown): string[] {
  const hatchToml = tomlAt(disk, root, 'hatch.toml');
  if (pyproject === undefined && hatchToml === undefined) return [];
  const wanted = variable(disk, 'HATCH_ENV') ?? 'default';
  const environments = valueAt(hatchToml, 'envs') ?? valueAt(pyproject, 'tool', 'hatch', 'envs');
  const explicit = variable(disk, 'HATCH_ENV_TYPE_VIRTUAL_PATH') ?? stringAt(environments, wanted, 'path');
  if (explicit !== undefined) return [pathFrom(disk, root, explicit)];

  const configFile = variable(disk, 'HATCH_CONFIG') ?? below(userFolder(disk, 'config', 'hatch'), 'config.toml');
  const config = configFile === undefined ? undefined : tomlIn(disk.text(pathFrom(disk, root, configFile)));
  const data =
    variable(disk, 'HATCH_DATA_DIR') ?? stringAt(config, 'dirs', 'data') ?? userFolder(disk, 'data', 'hatch');
  const written = stringAt(config, 'dirs', 'env', 'virtual') ?? below(data, 'env/virtual');
  if (written === undefined) return [];
  const store = pathFrom(disk, root, written);
  if (disk.kindOf(store) !== 'directory') return [];

  const declaredName = stringAt(pyproject, 'project', 'name')
    ?.replace(/[-_.]+/g, '-')
    .toLowerCase();
  const isFlat = isWithin(store, root) || store === below(homeFolder(disk), '.virtualenvs');
  return spellingsOf(disk, root).flatMap((path) => {
    const native = nativePath(disk, path);
    const hash = shortHash(disk, ['win32', 'darwin'].includes(disk.host.platform) ? native.toLowerCase() : native);
    const name = declaredName ?? `${hash}-unmanaged`;
    const folder = isFlat ? store : childPath(store, `${name}/${hash}`);
    const first = childPath(folder, wanted === 'default' ? name : wanted);
    // A matrix has no plain default, and the environments of `hatch test` hold the project's dependencies too.
    const others = isFlat ? [] : [...disk.list(folder).keys()].map((each) => childPath(folder, each));
    return [first, ...others.filter((each) => /^(?:(?:hatch-)?test\.)?py\d/.test(baseName(each))).sort()];
  });
}

/** A tool's folder for this user, by the conventions of each platform. Only Windows tells `roaming` from `config`. */
function userFolder(disk: Disk, kind: 'cache' | 'config' | 'roaming' | 'data', tool: string): string | undefined {
  const { platform } = disk.host;
  if (platform === 'win32') {
    const folder = below(folderInVariable(disk, kind === 'roaming' ? 'APPDATA' : 'LOCALAPPDATA'), tool);
    return kind === 'cache' ? below(folder, 'Cache') : folder;
  }
  const [name, onLinux, onMac] = {
    cache: ['XDG_CACHE_HOME', '.cache', 'Library/Caches'] as const,
    config: ['XDG_CONFIG_HOME', '.config', 'Library/Application Support'] as const,
    data: ['XDG_DATA_HOME', '.local/share', 'Library/Application Support'] as const,
  }[kind === 'roaming' ? 'config' : kind];
  const usual = below(homeFolder(disk), `${platform === 'darwin' ? onMac : onLinux}/${tool}`);
  const moved = below(folderInVariable(disk, name), tool);
  // On macOS, only newer versions of these tools follow the variables.
  return moved !== undefined && (platform !== 'darwin' || disk.kindOf(moved) === 'directory') ? moved : usual;
}

function shortHash(disk: Disk, path: string): string {
  return disk.host.sha256(path).slice(0, 8);
}

/** A tool that ran in a linked folder may have hashed either path. */
function spellingsOf(disk: Disk, root: string): string[] {
  return [...new Set([disk.host.realPath(root), root])];
}

function nativePath(disk: Disk, path: string): string {
  return disk.host.platform === 'win32' ? path.replaceAll('/', '\\') : path;
}

function tomlAt(disk: Disk, folder: string | undefined, name: string): unknown {
  return folder === undefined ? undefined : tomlIn(disk.text(childPath(folder, name)));
}

function below(folder: string | undefined, path: string): string | undefined {
  return folder === undefined ? undefined : childPath(folder, path);
}

function variable(disk: Disk, name: string): string | undefined {
  const value = disk.host.environmentVariable(name);
  return value === '' ? undefined : value;
}
