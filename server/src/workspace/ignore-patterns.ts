// The patterns of `.gitignore` files and of the `exclude` setting.
import ignore, { type Ignore } from 'ignore';
import type { Disk } from './disk';
import { childPath, foldersUpFrom, isWithin, parentPath, pathBelow } from './paths';
import type { Projects } from './projects';

/** Patterns in the syntax of `.gitignore`, and the folder that they start at. */
export interface Patterns {
  readonly base: string;
  readonly matcher: Ignore;
}

/** The innermost first, up to the root of the repository, or else of the project. */
export function gitignoresAbove(disk: Disk, projects: Projects, start: string): Patterns[] {
  const repository = [...foldersUpFrom(start)].find((folder) => disk.kindOf(childPath(folder, '.git')) !== undefined);
  const top = repository ?? projects.at(start).top ?? start;
  const above = [...foldersUpFrom(parentPath(start))].filter((folder) => folder !== start && isWithin(folder, top));
  const local = repository === undefined ? undefined : disk.text(childPath(repository, '.git/info/exclude'));
  return [...above.flatMap((folder) => gitignoreIn(disk, folder)), ...patternsOf(repository, local)];
}

export function gitignoreIn(disk: Disk, folder: string): Patterns[] {
  return patternsOf(folder, disk.text(childPath(folder, '.gitignore')));
}

export function patternsOf(base: string | undefined, text: string | undefined): Patterns[] {
  if (base === undefined || !text) return [];
  return [{ base, matcher: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** The first of `layers` that speaks of the path decides. */
export function isIgnored(layers: readonly Patterns[], path: string, isFolder: boolean): boolean {
  for (const { base, matcher } of layers) {
    if (path === base || !isWithin(path, base)) continue;
    const { ignored, unignored } = matcher.test(pathBelow(path, base) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
