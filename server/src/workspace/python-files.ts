// Which files below a folder are the user's Python. One walk serves `check`, which passes over ignored files, and
// rename, which must know of them too.
import { type Disk, attempt, readBytes } from './disk';
import { isSitePackages } from './environment';
import { Gitignores } from './gitignores';
import type { FileKind } from './host';
import { type Patterns, isIgnored, patternsOf } from './ignore-patterns';
import { initFileOf } from './module-search';
import { childPath, foldersUpFrom, isAbsolute, isWithin, parentPath } from './paths';
import type { Project, Projects } from './projects';
import { finish } from './steps';

/** Why `check` passes over a file. `linked` is for a link to a folder that holds the target of another link. */
export type SkipReason = 'ignored' | 'excluded' | 'hidden' | 'extensionless' | 'linked';

export interface UserSource {
  readonly path: string;
  /** The reason of the outermost skipped folder above the file, or else its own. Nothing if `check` reads it. */
  readonly skipped: SkipReason | undefined;
  readonly isNotebook: boolean;
  /** Whether the path passes through a symbolic link below the workspace folder. */
  readonly isLinked: boolean;
}

export interface UserSources {
  /** Sorted, with one path for each real file. */
  readonly files: readonly UserSource[];
  /** Skipped folders that were too large to list to their end, so that `files` may lack some of their sources. */
  readonly unfinished: readonly string[];
}

/** An ignored folder of data may hold millions of files. This many entries are listed in about a tenth of a second. */
export const MAX_SKIPPED_ENTRIES = 20_000;
/** A larger file with no extension is a binary or data, and is not read to look for a shebang. */
const MAX_SCRIPT_BYTES = 2 ** 20;
/** Linux reads no more of a shebang than this. */
const SHEBANG_BYTES = 256;

const PYTHON_FILE = /\.(pyi?|ipynb)$/;
const PYTHON_SHEBANG = /^#!.*\b(?:python|pypy|uv run\b|pipx run\b)/;
const FOREIGN_FOLDERS = new Set(['__pycache__', '__pypackages__', 'dist-packages', 'node_modules', 'site-packages']);
const ENVIRONMENT_MARKS = ['pyvenv.cfg', 'conda-meta'];
/** Build output and tools' own folders. The names count only where `check` skips the folder anyway. */
const GENERATED_FOLDER =
  /^(?:_?build|dist|htmlcov|cdk\.out|bazel-.*|.*\.egg(?:-info)?|\.(?:git|hg|svn|jj|tox|nox|eggs|pixi|direnv|history|ipynb_checkpoints|aws-sam|serverless|terraform|.*cache))$/;

interface Entry {
  readonly kind: FileKind | undefined;
  readonly isLink: boolean;
}

/** A file or folder that the walk has come to. */
interface Visit {
  readonly path: string;
  readonly real: string;
  readonly isFolder: boolean;
  readonly isLinked: boolean;
  /** The rules of the folder that holds it. */
  readonly ignores: Gitignores;
  /** Shared by all that lies in one skipped folder. */
  readonly skip: { readonly reason: SkipReason; readonly top: string; entries: number } | undefined;
}

/** Sorted. A folder that is itself ignored or excluded was asked for by name, so it is searched all the same. */
export function pythonFilesIn(disk: Disk, projects: Projects, start: string): string[] {
  return finish(listingSteps(disk, projects, start));
}

function* listingSteps(disk: Disk, projects: Projects, start: string): Generator<void, string[], void> {
  const { files } = yield* new Walk(disk, projects, start, false).steps();
  return files.map(({ path }) => path).sort();
}

/** The same for the files whose paths match a pattern. */
export function filesMatchingIn(disk: Disk, projects: Projects, start: string, pattern: RegExp): string[] {
  const { files } = finish(new Walk(disk, projects, start, false, pattern).steps());
  return files.map(({ path }) => path).sort();
}

/** An open document stands for its real file, since it has the newest text. */
export function userSourcesIn(
  disk: Disk,
  projects: Projects,
  folders: readonly string[],
  openPaths: readonly string[],
): UserSources {
  const walks = folders.map((folder) => finish(new Walk(disk, projects, folder, true).steps()));
  const byReal = new Map<string, Omit<UserSource, 'isNotebook'>>();
  for (const { path, real, skip, isLinked } of walks.flatMap(({ files }) => files)) {
    const known = byReal.get(real);
    if (!known || (known.skipped && !skip)) byReal.set(real, { path, skipped: skip?.reason, isLinked });
  }
  for (const path of openPaths) {
    const real = isAbsolute(path) ? disk.host.realPath(path) : path;
    const known = byReal.get(real);
    if (known?.path !== path) byReal.set(real, { path, skipped: known?.skipped, isLinked: path !== real });
  }
  const files = [...byReal.values()].map((file) => ({ ...file, isNotebook: file.path.endsWith('.ipynb') }));
  return { files: files.sort(byPath), unfinished: [...new Set(walks.flatMap((walk) => [...walk.unfinished]))].sort() };
}

class Walk {
  readonly files: Visit[] = [];
  readonly unfinished = new Set<string>();
  private readonly links: Visit[] = [];
  /** The real paths of the start, and of each link that was followed. */
  private readonly reached: string[] = [];
  private readonly excludes = new Map<Project, Patterns[]>();

  constructor(
    private readonly disk: Disk,
    private readonly projects: Projects,
    private readonly start: string,
    private readonly listsSkipped: boolean,
    private readonly wanted = PYTHON_FILE,
  ) {}

  /** Yields before each folder. */
  *steps(): Generator<void, this, void> {
    const { disk, projects, start } = this;
    const real = disk.host.realPath(start);
    const ignores = Gitignores.around(disk, start, projects.at(start).top ?? start);
    this.reached.push(real);
    yield* this.enter({ path: start, real, isFolder: true, isLinked: false, ignores, skip: undefined });
    yield* this.followLinks(real);
    return this;
  }

  private *visit(visit: Visit): Generator<void, void, void> {
    if (visit.isFolder) yield* this.enter(visit);
    else if (this.wanted.test(visit.path) || this.hasPythonShebang(visit.path)) this.files.push(visit);
  }

  private *enter(folder: Visit): Generator<void, void, void> {
    yield;
    const { skip } = folder;
    if (skip && this.unfinished.has(skip.top)) return;
    const entries = this.entriesOf(folder.path);
    if (folder.path !== this.start && ENVIRONMENT_MARKS.some((name) => entries.has(name))) return;
    // A cache says so itself, and a hidden folder with a repository of its own is another checkout.
    if (skip && (entries.has('CACHEDIR.TAG') || (skip.reason === 'hidden' && entries.has('.git')))) return;
    if (skip && (skip.entries += entries.size) > MAX_SKIPPED_ENTRIES) {
      this.unfinished.add(skip.top);
      return;
    }
    const ignores = skip ? folder.ignores : folder.ignores.inside(folder.path, (name) => entries.has(name));
    const exclude = skip ? [] : this.excludeOf(this.projects.at(folder.path));

    for (const [name, { kind, isLink }] of entries) {
      const isFolder = kind === 'directory';
      const mayBeScript = this.listsSkipped && !isFolder && !name.includes('.');
      if (isFolder ? FOREIGN_FOLDERS.has(name) : kind !== 'file' || !(mayBeScript || this.wanted.test(name))) continue;
      if (name.startsWith('.') && !this.listsSkipped) continue;
      const path = childPath(folder.path, name);
      let reason: SkipReason | undefined;
      if (skip) reason = skip.reason;
      else if (ignores.ignores(path, isFolder)) reason = 'ignored';
      else if (isIgnored(exclude, path, isFolder)) reason = 'excluded';
      else if (name.startsWith('.')) reason = 'hidden';
      else if (mayBeScript) reason = 'extensionless';
      if (reason && (!this.listsSkipped || (isFolder && GENERATED_FOLDER.test(name)))) continue;

      const real = isLink ? this.disk.host.realPath(path) : childPath(folder.real, name);
      const isLinked = isLink || folder.isLinked;
      const ownSkip = skip ?? (reason && { reason, top: path, entries: 0 });
      const visit = { path, real, isFolder, isLinked, ignores, skip: ownSkip };
      if (isLink) this.links.push(visit);
      else if (!isLinked || !this.reached.includes(real)) yield* this.visit(visit);
    }
  }

  /** A link counts only if it leads somewhere new, which ends loops and keeps a file from being listed twice. */
  private *followLinks(realStart: string): Generator<void, void, void> {
    const skipped: Visit[] = [];
    // Those that `check` follows come first, so that a file keeps the path under which it is checked.
    while (this.links.length > 0 || skipped.length > 0) {
      const isLate = this.links.length === 0;
      for (const link of (isLate ? skipped : this.links).splice(0).sort(byPath)) {
        const { path, real, skip } = link;
        if (isWithin(realStart, real) || this.reached.some((each) => isWithin(real, each))) continue;
        if (!isLate && (skip || this.reached.some((each) => isWithin(each, real)))) {
          if (this.listsSkipped) skipped.push({ ...link, skip: skip ?? { reason: 'linked', top: path, entries: 0 } });
        } else if (!skip || !real.split('/').some((name) => FOREIGN_FOLDERS.has(name))) {
          this.reached.push(real);
          yield* this.visit(link);
        }
      }
    }
  }

  /** Skipped folders are listed past the Disk's memory, since it would watch them, and logs and caches change often. */
  private entriesOf(folder: string): Map<string, Entry> {
    const { disk } = this;
    const entries = new Map<string, Entry>();
    if (this.listsSkipped) {
      for (const { name, kind } of disk.host.readDirectory(folder)) {
        const isLink = kind === 'link';
        entries.set(name, { kind: isLink ? disk.host.stat(childPath(folder, name))?.kind : kind, isLink });
      }
    } else for (const [name, kind] of disk.list(folder)) entries.set(name, { kind, isLink: disk.isLink(folder, name) });
    return entries;
  }

  private hasPythonShebang(path: string): boolean {
    const { host } = this.disk;
    const bytes = attempt(() => readBytes(host, path, host.stat(path), MAX_SCRIPT_BYTES));
    return !(bytes instanceof Error) && PYTHON_SHEBANG.test(String.fromCharCode(...bytes.subarray(0, SHEBANG_BYTES)));
  }

  private excludeOf(project: Project): Patterns[] {
    let patterns = this.excludes.get(project);
    if (!patterns) {
      const lines = project.settings.exclude.map((pattern) => pattern.replace(/^\.\//, '/'));
      patterns = patternsOf(project.excludeBase, lines.join('\n')).filter((each) => this.sparesStart(each));
      this.excludes.set(project, patterns);
    }
    return patterns;
  }

  private sparesStart(patterns: Patterns): boolean {
    return !isIgnored([patterns], this.start, true);
  }
}

function byPath(a: { readonly path: string }, b: { readonly path: string }): number {
  return a.path < b.path ? -1 : 1;
}

/** The files that may use what some files or folders hold: those of their projects, packages or, failing both, folders. */
export function* pythonFilesAround(
  disk: Disk,
  projects: Projects,
  places: readonly string[],
): Generator<void, string[], void> {
  const [trees, folders] = [new Set<string>(), new Set<string>()];
  for (const place of places) {
    const isFolder = disk.kindOf(place) === 'directory';
    const folder = isFolder ? place : parentPath(place);
    if (!isFolder && [...foldersUpFrom(folder)].some(isSitePackages)) continue;
    let tree = projects.at(folder).top ?? (isFolder || initFileOf(disk, folder) ? folder : undefined);
    while (
      tree !== undefined &&
      parentPath(tree) !== tree &&
      initFileOf(disk, tree) &&
      initFileOf(disk, parentPath(tree))
    )
      tree = parentPath(tree);
    if (tree === undefined) folders.add(folder);
    else trees.add(tree);
  }
  // A lone script may lie in a home folder, which is too large to walk.
  const beside = [...folders].flatMap((folder) =>
    [...disk.list(folder).keys()].filter((name) => name.endsWith('.py')).map((name) => childPath(folder, name)),
  );
  const inTrees: string[][] = [];
  for (const tree of trees) inTrees.push(yield* listingSteps(disk, projects, tree));
  return [...inTrees.flat(), ...beside];
}
