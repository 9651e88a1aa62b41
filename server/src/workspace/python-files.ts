// Which files below a folder are the user's Python.
import ignore, { type Ignore } from 'ignore';
import type { Disk } from './disk';
import { childPath, foldersUpFrom, isWithin, parentPath, pathBelow } from './paths';
import type { Project, Projects } from './projects';

const PYTHON_FILE = /\.(pyi?|ipynb)$/;
const FOREIGN_FOLDERS = new Set(['__pypackages__', 'dist-packages', 'node_modules', 'site-packages']);

/** Patterns in the syntax of `.gitignore`, and the folder that they start at. */
interface Patterns {
  readonly base: string;
  readonly matcher: Ignore;
}

/** Sorted. A folder that is itself ignored or excluded was asked for by name, so it is searched all the same. */
export function pythonFilesIn(disk: Disk, projects: Projects, start: string): string[] {
  const files: string[] = [];
  const links: { path: string; visit: () => void }[] = [];
  const sparesStart = (patterns: Patterns): boolean => !isIgnored([patterns], start, true);
  const excludes = new Map<Project, Patterns[]>();

  function excludeOf(project: Project): Patterns[] {
    let patterns = excludes.get(project);
    if (!patterns) {
      const lines = project.settings.exclude.map((pattern) => pattern.replace(/^\.\//, '/'));
      excludes.set(project, (patterns = patternsOf(project.excludeBase, lines.join('\n')).filter(sparesStart)));
    }
    return patterns;
  }

  function walk(folder: string, inherited: readonly Patterns[]): void {
    const listing = disk.list(folder);
    if (folder !== start && (listing.has('pyvenv.cfg') || listing.has('conda-meta'))) return;
    const ignores = listing.has('.gitignore') ? [...gitignoreIn(disk, folder), ...inherited] : inherited;
    const exclude = excludeOf(projects.at(folder));
    for (const [name, kind] of listing) {
      const isFolder = kind === 'directory';
      if (isFolder ? FOREIGN_FOLDERS.has(name) : kind !== 'file' || !PYTHON_FILE.test(name)) continue;
      const path = childPath(folder, name);
      if (isIgnored(ignores, path, isFolder) || isIgnored(exclude, path, isFolder)) continue;
      const visit = (): void => (isFolder ? walk(path, ignores) : void files.push(path));
      if (disk.isLink(folder, name)) links.push({ path, visit });
      else visit();
    }
  }

  walk(start, gitignoresAbove(disk, projects, start).filter(sparesStart));

  // A link counts only if it leads somewhere new, which ends loops and keeps a file from being listed twice.
  const reached = [disk.host.realPath(start)];
  while (links.length > 0) {
    for (const { path, visit } of links.splice(0).sort((a, b) => (a.path < b.path ? -1 : 1))) {
      const real = disk.host.realPath(path);
      if (reached.some((each) => isWithin(real, each) || isWithin(each, real))) continue;
      reached.push(real);
      visit();
    }
  }
  return files.sort();
}

/** The innermost first, up to the root of the repository, or else of the project. */
function gitignoresAbove(disk: Disk, projects: Projects, start: string): Patterns[] {
  const repository = [...foldersUpFrom(start)].find((folder) => disk.kindOf(childPath(folder, '.git')) !== undefined);
  const top = repository ?? projects.at(start).top ?? start;
  const above = [...foldersUpFrom(parentPath(start))].filter((folder) => folder !== start && isWithin(folder, top));
  const local = repository === undefined ? undefined : disk.text(childPath(repository, '.git/info/exclude'));
  return [...above.flatMap((folder) => gitignoreIn(disk, folder)), ...patternsOf(repository, local)];
}

function gitignoreIn(disk: Disk, folder: string): Patterns[] {
  return patternsOf(folder, disk.text(childPath(folder, '.gitignore')));
}

function patternsOf(base: string | undefined, text: string | undefined): Patterns[] {
  if (base === undefined || !text) return [];
  return [{ base, matcher: ignore({ ignorecase: false, allowRelativePaths: true }).add(text) }];
}

/** The first of `layers` that speaks of the path decides. */
function isIgnored(layers: readonly Patterns[], path: string, isFolder: boolean): boolean {
  for (const { base, matcher } of layers) {
    if (path === base || !isWithin(path, base)) continue;
    const { ignored, unignored } = matcher.test(pathBelow(path, base) + (isFolder ? '/' : ''));
    if (ignored || unignored) return ignored;
  }
  return false;
}
