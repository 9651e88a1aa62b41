// What is known of a Python environment from its files alone. Python is never run.
import { compareVersions, type PythonVersion } from '../../../shared/settings';
import type { Disk } from './disk';
import { baseName, childPath, isAbsolute, parentPath, resolvePath } from './paths';

export interface Environment {
  /** As in `sys.prefix`. */
  readonly prefix: string;
  readonly version: PythonVersion | undefined;
  /** In the order in which Python searches them. */
  readonly sitePackages: readonly string[];
}

const VERSIONED_NAME = /^(?:python|pypy)(\d)\.(\d+)t?(?:\.exe)?$/;

export function isSitePackages(folder: string): boolean {
  return /\/(site|dist)-packages$/.test(folder);
}

/** Whether the folder is a virtual or a conda environment. */
export function isEnvironmentFolder(disk: Disk, folder: string): boolean {
  return (
    disk.kindOf(folder) === 'directory' &&
    (disk.kindOf(childPath(folder, 'pyvenv.cfg')) === 'file' ||
      disk.kindOf(childPath(folder, 'conda-meta')) === 'directory')
  );
}

/** The environment of an interpreter or a folder, if it is one. */
export function environmentAt(disk: Disk, path: string): Environment | undefined {
  const kind = disk.kindOf(path);
  if (kind === 'directory') {
    if (isSitePackages(path)) {
      return { prefix: path, version: versionInName(baseName(parentPath(path))), sitePackages: [path] };
    }
    return environmentOfPrefix(disk, path) ?? environmentOfPrefix(disk, prefixOfScripts(path));
  }
  if (!/^(python|pypy|graalpy)/i.test(baseName(path))) return undefined;
  // A virtual environment's interpreter is a link out of it, which may even be broken.
  const prefix = prefixOfScripts(parentPath(path));
  const exists = kind === 'file' || disk.isLink(parentPath(path), baseName(path));
  if (exists && configOf(disk, prefix)) return environmentOfPrefix(disk, prefix);
  if (kind !== 'file') return undefined;
  const real = disk.host.realPath(path);
  return environmentOfPrefix(disk, prefixOfScripts(parentPath(real)), versionInName(baseName(real)));
}

export function homeFolder(disk: Disk): string | undefined {
  return folderInVariable(disk, 'HOME') ?? folderInVariable(disk, 'USERPROFILE');
}

export function folderInVariable(disk: Disk, name: string): string | undefined {
  const value = disk.host.environmentVariable(name);
  return value !== undefined && isAbsolute(value) ? resolvePath('/', value) : undefined;
}

/** The folders of a variable such as PATH. Relative ones start at `base`, and are left out if there is none. */
export function foldersInVariable(disk: Disk, name: string, base?: string): string[] {
  const value = disk.host.environmentVariable(name);
  const folders = value ? value.split(disk.host.platform === 'win32' ? ';' : ':') : [];
  return folders.filter((folder) => base !== undefined || isAbsolute(folder)).map((each) => pathFrom(disk, base, each));
}

/** A path that a user wrote, which may start with `~/` or be relative to `base`. */
export function pathFrom(disk: Disk, base: string | undefined, written: string): string {
  const path = disk.host.platform === 'win32' ? written.replaceAll('\\', '/') : written;
  const home = path.startsWith('~/') ? homeFolder(disk) : undefined;
  return home === undefined ? resolvePath(base ?? '/', path) : resolvePath(home, path.slice(2));
}

function prefixOfScripts(folder: string): string {
  return /^(bin|scripts)$/i.test(baseName(folder)) ? parentPath(folder) : folder;
}

function environmentOfPrefix(disk: Disk, prefix: string, namedVersion?: PythonVersion): Environment | undefined {
  const config = configOf(disk, prefix);
  const version =
    versionIn(config?.get('version_info') ?? config?.get('version')) ?? namedVersion ?? versionOfPrefix(disk, prefix);
  const own = sitePackagesOf(disk, prefix, version);
  if (!config && !version && own.length === 0) return undefined;
  const sitePackages = config ? [...own] : [...userSitePackages(disk, version), ...own];
  const home = config?.get('home');
  if (home !== undefined && config?.get('include-system-site-packages')?.toLowerCase() === 'true') {
    const base = prefixOfScripts(resolvePath(prefix, home));
    sitePackages.push(...userSitePackages(disk, version), ...sitePackagesOf(disk, base, version));
  }
  return { prefix, version, sitePackages };
}

function configOf(disk: Disk, prefix: string): Map<string, string> | undefined {
  const text = disk.text(childPath(prefix, 'pyvenv.cfg'));
  if (text === undefined) return undefined;
  const pairs = [...text.matchAll(/^([^=\r\n]+)=(.*)$/gm)];
  return new Map(pairs.map(([, key = '', value = '']) => [key.trim().toLowerCase(), value.trim()]));
}

function versionOfPrefix(disk: Disk, prefix: string): PythonVersion | undefined {
  const newest = (folder: string, pattern: RegExp): PythonVersion | undefined =>
    [...disk.list(folder).keys()]
      .flatMap((name) => {
        const version = versionInName(name, pattern);
        return version ? [version] : [];
      })
      .sort(compareVersions)
      .at(-1);
  // Conda links lib/python3.1 to lib/python3.10, so its own record comes first.
  return (
    newest(childPath(prefix, 'conda-meta'), /^python-(\d)\.(\d+)\./) ??
    newest(childPath(prefix, 'lib'), VERSIONED_NAME) ??
    newest(childPath(prefix, 'lib64'), VERSIONED_NAME) ??
    newest(prefix, /^python(\d)(\d+)t?\.dll$/i)
  );
}

function sitePackagesOf(disk: Disk, prefix: string, version: PythonVersion | undefined): string[] {
  const places = ['Lib/site-packages'];
  if (version) {
    const python = `python${version.join('.')}`;
    places.push(
      `lib/${python}/site-packages`,
      `lib/${python}t/site-packages`,
      `lib/pypy${version.join('.')}/site-packages`,
      `lib64/${python}/site-packages`,
      `lib/${python}/dist-packages`,
      'lib/python3/dist-packages',
    );
    // Debian and Fedora keep what pip installs apart from their own packages, and search it first.
    places.unshift(
      `local/lib/${python}/dist-packages`,
      `local/lib/${python}/site-packages`,
      `local/lib64/${python}/site-packages`,
    );
  }
  const found = new Map<string, string>();
  for (const folder of places.map((place) => childPath(prefix, place))) {
    if (disk.kindOf(folder) !== 'directory') continue;
    // lib64 is often a link to lib.
    const real = disk.host.realPath(folder);
    if (!found.has(real)) found.set(real, folder);
  }
  return [...found.values()];
}

function userSitePackages(disk: Disk, version: PythonVersion | undefined): string[] {
  if (!version || disk.host.environmentVariable('PYTHONNOUSERSITE')) return [];
  const home = homeFolder(disk);
  const appData = folderInVariable(disk, 'APPDATA');
  const places = [
    home && childPath(home, `.local/lib/python${version.join('.')}/site-packages`),
    home && childPath(home, `Library/Python/${version.join('.')}/lib/python/site-packages`),
    appData && childPath(appData, `Python/Python${version.join('')}/site-packages`),
  ];
  return places.filter((place): place is string => place !== undefined && disk.kindOf(place) === 'directory');
}

function versionIn(text: string | undefined): PythonVersion | undefined {
  return text === undefined ? undefined : versionInName(text, /^(\d)\.(\d+)/);
}

function versionInName(name: string, pattern = VERSIONED_NAME): PythonVersion | undefined {
  const match = pattern.exec(name);
  return match ? [Number(match[1]), Number(match[2])] : undefined;
}
