// What a git repository says about ignoring, apart from its `.gitignore` files.
import type { Disk, SetReader } from './disk';
import { folderInVariable, homeFolder, pathFrom } from './environment';
import { readTrackedPaths } from './git-index';
import { childPath, parentPath, pathBelow, resolvePath } from './paths';

export interface Repository {
  readonly ignoresCase: boolean;
  /** The texts of `info/exclude` and of the user's own list, the stronger first. */
  readonly excludes: readonly (string | undefined)[];
  /** Whether this is a tracked Python file or submodule, or a folder that holds one. */
  tracks(path: string): boolean;
}

/** Git's own limit. */
const MAX_INCLUDE_DEPTH = 10;

const READ_SHA1_INDEX: SetReader = (host, path) => readTrackedPaths(host, path, 20);
const READ_SHA256_INDEX: SetReader = (host, path) => readTrackedPaths(host, path, 32);

/** `root` holds a `.git`: a folder, or in a submodule or a further worktree a file that names one. */
export function repositoryAt(disk: Disk, root: string): Repository {
  const dotGit = childPath(root, '.git');
  const named = disk.kindOf(dotGit) === 'file' ? /^gitdir: *(.+)/.exec(disk.text(dotGit) ?? '')?.[1] : undefined;
  const own = named === undefined ? dotGit : resolvePath(root, named.trim());
  const common = resolvePath(own, disk.text(childPath(own, 'commondir'))?.trim() ?? '.');

  const home = homeFolder(disk);
  const configHome = folderInVariable(disk, 'XDG_CONFIG_HOME') ?? (home && childPath(home, '.config'));
  const chosen = folderInVariable(disk, 'GIT_CONFIG_GLOBAL');
  const usersFiles = chosen ? [chosen] : [configHome && `${configHome}/git/config`, home && `${home}/.gitconfig`];
  const config = new Map([...usersFiles, childPath(common, 'config')].flatMap((path) => settingsIn(disk, path)));
  const usersList = config.get('core.excludesfile') ?? (configHome && `${configHome}/git/ignore`);
  const readIndex = config.get('extensions.objectformat') === 'sha256' ? READ_SHA256_INDEX : READ_SHA1_INDEX;
  return {
    ignoresCase: /^(true|yes|on|1)$/i.test(config.get('core.ignorecase') ?? ''),
    excludes: [disk.text(childPath(common, 'info/exclude')), usersList && disk.text(pathFrom(disk, root, usersList))],
    tracks: (path) => disk.setIn(childPath(own, 'index'), readIndex).has(pathBelow(path, root)),
  };
}

/** The settings of a configuration file and of those that it always includes, in order. */
function settingsIn(disk: Disk, path: string | undefined, depth = 0): [name: string, value: string][] {
  if (!path || depth > MAX_INCLUDE_DEPTH) return [];
  let section = '';
  return (disk.text(path) ?? '').split(/[\r\n]+/).flatMap((line): [string, string][] => {
    const [, header, key, written = 'true'] = /^\s*(?:\[([^\]]*)\])?\s*(?:([\w-]+)\s*(?:=(.*))?)?/.exec(line) ?? [];
    section = header ?? section;
    if (key === undefined) return [];
    const name = `${section}.${key}`.toLowerCase();
    const value = written
      .replace(/"((?:[^"\\]|\\.)*)"|[#;].*/g, '$1')
      .replace(/\\(.)/g, '$1')
      .trim();
    return name === 'include.path'
      ? settingsIn(disk, pathFrom(disk, parentPath(path), value), depth + 1)
      : [[name, value]];
  });
}
