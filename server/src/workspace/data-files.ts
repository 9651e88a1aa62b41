import type { Disk } from './disk';
import { baseName, childPath, foldersUpFrom, isAbsolute, isWithin, parentPath, resolvePath } from './paths';
import type { Projects } from './projects';
import { filesMatchingIn } from './python-files';

/**
 * The file that code in `reader` means by a path. A relative path starts at the folder that the code is run from,
 * which may be its own or any above it. Nothing outside the workspace is found, not even through a link.
 */
export function findDataFile(disk: Disk, projects: Projects, reader: string, written: string): string | undefined {
  const folder = isAbsolute(reader) ? parentPath(reader) : projects.folders[0];
  if (folder === undefined || written.includes('\0')) return undefined;
  const top = projects.at(folder).top ?? folder;
  const slashed = disk.host.platform === 'win32' ? written.replaceAll('\\', '/') : written;
  for (const start of foldersUpFrom(folder)) {
    const path = resolvePath(start, slashed);
    if (isWithin(path, top) && disk.kindOf(path) === 'file') {
      return isWithin(disk.host.realPath(path), disk.host.realPath(top)) ? path : undefined;
    }
    if (start === top) break;
  }
  return undefined;
}

/** A change to any folder makes a new `Projects`, so a list holds as long as its key. */
const listed = new WeakMap<Projects, Map<string, readonly string[]>>();

export function listDataFiles(
  disk: Disk,
  projects: Projects,
  reader: string,
  endings: readonly string[],
): readonly string[] {
  const folder = isAbsolute(reader) ? parentPath(reader) : projects.folders[0];
  if (folder === undefined) return [];
  const { top } = projects.at(folder);
  const pattern = new RegExp(`(?:${endings.map((ending) => ending.replaceAll('.', '\\.')).join('|')})$`);
  const lists = listed.get(projects) ?? new Map<string, readonly string[]>();
  const id = `${pattern.source} ${top ?? folder}`;
  // A lone script may lie in a home folder, which is too large to walk.
  const beside = (): string[] =>
    [...disk.list(folder).keys()]
      .filter((name) => pattern.test(name))
      .map((name) => childPath(folder, name))
      .sort();
  const paths = lists.get(id) ?? (top === undefined ? beside() : filesMatchingIn(disk, projects, top, pattern));
  listed.set(projects, lists.set(id, paths));
  return paths;
}

/** Each file must be read to see whether it describes an API. Those whose paths say so come first, and this many in all. */
const MAX_API_CANDIDATES = 500;
const describing = new WeakMap<readonly string[], readonly string[]>();

export function listApiDescriptions(disk: Disk, projects: Projects, reader: string): readonly string[] {
  const paths = listDataFiles(disk, projects, reader, ['.json', '.yaml', '.yml']);
  const rank = (path: string): number => (/openapi|swagger/i.test(path) ? 0 : /api|spec/i.test(baseName(path)) ? 1 : 2);
  const found =
    describing.get(paths) ??
    [0, 1, 2]
      .flatMap((wanted) => paths.filter((path) => rank(path) === wanted))
      .slice(0, MAX_API_CANDIDATES)
      .filter((path) => disk.mayDescribeApi(path));
  describing.set(paths, found);
  return found;
}
