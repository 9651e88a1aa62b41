/**
 * What the server and the commands hold on to. A workspace is told of open documents, settings and changes on disk, and
 * is asked for files and their reports. It keeps one program (`program.ts`) for each Python environment and target, and
 * joins the checker's reports with the warnings on plain dicts.
 */

import { RULES, type RuleCode, type Severity } from '../../../shared/rules';
import type { Settings } from '../../../shared/settings';
import { FLOW_RULES, diagnosticOfPlainDict } from '../analysis/rules/finding';
import { plainDictChecks } from '../analysis/rules/plain-dicts';
import { shapeCommentDiagnostics } from '../analysis/rules/shape-comments';
import type { WorkCounts } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import type { Diagnostic, RelatedPlace } from '../checker/diagnostic';
import { allowSurvey } from '../checker/rules/survey';
import { type DiskChanges, attempt } from './disk';
import type { Environment } from './environment';
import { RESIDENT_TEXT_BUDGET } from './eviction';
import { FileCheck, internalError } from './file-check';
import type { Host } from './host';
import { type Cell, Notebook } from './notebook';
import { isAbsolute } from './paths';
import { type Surroundings, WorkspaceProgram } from './program';
import { ALL_FOLDERS, type Client, type ConfigurationProblem, Projects } from './projects';
import { type UserSources, pythonFilesAround, pythonFilesIn, userSourcesIn } from './python-files';
import { Sources } from './sources';
import { finish } from './steps';
import { unsuppressed } from './suppression';
import { WordSearch } from './word-search';

export type { ConfigurationProblem };

/** A diagnostic that the user is to see. Offsets are in `file(path).text`; `linesOf(file)` makes them positions. */
export interface Report {
  readonly code: RuleCode;
  readonly severity: Severity;
  readonly start: number;
  readonly end: number;
  readonly message: string;
  readonly related?: readonly RelatedPlace[];
}

export interface WorkspaceOptions {
  /** The editor's workspace folders, or the current folder of a command. */
  readonly folders?: readonly string[];
  /** Files and folders that may lie outside those, and whose projects are searched too. */
  readonly alsoSearched?: readonly string[];
  /** Flags or editor settings. Their relative paths start at the workspace folder. */
  readonly overrides?: Partial<Settings>;
  /** Hears of each exception that became an `internal-error` report, for the log. */
  readonly onInternalError?: (error: unknown, path: string) => void;
  /** How many characters of source may stay loaded before cold files are evicted. */
  readonly residentTextBudget?: number;
}

/**
 * The files, settings and environments that a server or a command works on. Changes are only noted when they come,
 * and taken in by the next question. Paths are as `normalizePath` gives them. No method throws on account of a
 * user's file.
 */
export class Workspace {
  readonly work: WorkCounts = {
    filesParsed: 0,
    bodiesParsed: 0,
    bodiesChecked: 0,
    expressionsInferred: 0,
    functionsExtracted: 0,
  };
  private readonly sources: Sources;
  private readonly client: Client;
  private readonly surroundings: Surroundings;
  private readonly programs = new Map<string, WorkspaceProgram>();
  /** Absent when settings or the layout of the disk have changed since it was made. */
  private projects: Projects | undefined;
  private readonly changedPaths = new Set<string>();
  private readonly flowReports = new WeakMap<SourceFile, { revision: number; diagnostics: readonly Diagnostic[] }>();

  constructor(
    host: Host,
    private readonly options: WorkspaceOptions = {},
  ) {
    this.sources = new Sources(host);
    this.client = {
      folders: options.folders ?? [],
      overrides: new Map([[ALL_FOLDERS, options.overrides ?? {}]]),
      selectedPython: new Map(),
    };
    this.surroundings = {
      sources: this.sources,
      work: this.work,
      residentTextBudget: options.residentTextBudget ?? RESIDENT_TEXT_BUDGET,
      revision: 0,
      words: new WordSearch(
        () => this.allPaths(),
        (path) => this.sources.read(path).text,
      ),
    };
  }

  get folders(): readonly string[] {
    return this.client.folders;
  }

  setFolders(folders: readonly string[]): void {
    this.client.folders = folders;
    this.projects = undefined;
  }

  /** For all folders, or on top of those for one folder. */
  setOverrides(overrides: Partial<Settings>, folder = ALL_FOLDERS): void {
    this.client.overrides.set(folder, overrides);
    this.projects = undefined;
  }

  /** The interpreter chosen in the editor. It ranks below the `python` setting and above discovery. */
  setSelectedPython(python: string | undefined, folder = ALL_FOLDERS): void {
    this.client.selectedPython.set(folder, python);
    this.projects = undefined;
  }

  /** Opens or changes a document. */
  setDocument(path: string, text: string): void {
    this.setOpen(path, text);
  }

  /** Opens or changes a notebook, given its Python code cells in order. */
  setNotebook(path: string, cells: readonly Cell[]): void {
    this.setOpen(path, new Notebook(cells));
  }

  closeDocument(path: string): void {
    this.setOpen(path, undefined);
  }

  /** Files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void {
    this.noteDiskChanges(this.sources.disk.refresh(paths));
    // A file that was never loaded may hold a new caller.
    this.surroundings.revision++;
  }

  /** Looks for changes that no watcher reports, such as an install. Says whether diagnostics may have changed. */
  pollDisk(): boolean {
    const changes = this.sources.disk.poll();
    this.noteDiskChanges(changes);
    return changes.structure || changes.sources.length > 0;
  }

  /** Reads these files again, whatever their times and sizes say. Says whether any of them had changed. */
  reread(paths: Iterable<string>): boolean {
    const changed = [...new Set(paths)].filter(
      (path) => !this.sources.open.has(path) && this.sources.currentText(path) !== this.file(path).text,
    );
    if (changed.length > 0) this.filesChanged(changed);
    return changed.length > 0;
  }

  /** A file that cannot be read has no text, and an `unreadable-file` report. */
  file(path: string): SourceFile {
    const program = this.programOf(path);
    return program.load(program.record(path)).file;
  }

  notebook(path: string): Notebook | undefined {
    const program = this.programOf(path);
    return program.load(program.record(path)).source.notebook;
  }

  settings(path: string): Settings {
    return this.catchUp().of(path).settings;
  }

  environment(path: string): Environment | undefined {
    return this.catchUp().of(path).environment;
  }

  /** Sorted, with suppressed ones left out. Nothing is checked again that no change has reached. */
  diagnostics(path: string): Report[] {
    return finish(this.diagnosticSteps(path));
  }

  /** For a caller that checks many files once: learns whether this one can meet a TypedDict at all, and may then do far less. */
  survey(path: string): void {
    if (this.settings(path).scope === 'shapes') allowSurvey(this.file(path));
  }

  /** Yields between function bodies. It may be abandoned at any step, and follows changes made between steps. */
  *diagnosticSteps(path: string): Generator<void, Report[], void> {
    for (;;) {
      const own = yield* this.checkerSteps(path);
      const { revision } = this.surroundings;
      const ofFlow = yield* this.flowSteps(path);
      if (!ofFlow || revision !== this.surroundings.revision) continue;
      const file = this.file(path);
      if (!this.sources.open.has(path)) file.releaseBodies();
      return reportsOf(file, [...own, ...ofFlow], this.settings(path));
    }
  }

  /** The reports that need no search of the workspace, which an editor shows first. */
  *quickDiagnosticSteps(path: string): Generator<void, Report[], void> {
    const diagnostics = yield* this.checkerSteps(path);
    return reportsOf(this.file(path), diagnostics, this.settings(path));
  }

  /** Whether all the workspace's Python is at most this many characters. It reads about that many to find out. */
  isSmallerThan(size: number): boolean {
    this.catchUp();
    return this.surroundings.words.isSmallerThan(size);
  }

  /** The warnings on plain dicts. Any file may have a say in them, so they last until any changes; nothing if one just did. */
  private *flowSteps(path: string): Generator<void, readonly Diagnostic[] | undefined, void> {
    const file = this.file(path);
    const { rules } = this.settings(path);
    const { revision, words } = this.surroundings;
    const known = this.flowReports.get(file);
    if (known?.revision === revision) return known.diagnostics;
    const ofComments = attempt(() => shapeCommentDiagnostics(file));
    const diagnostics =
      ofComments instanceof Error ? [internalError(ofComments, 'file', { start: 0, end: 0 })] : ofComments;
    const isWanted = FLOW_RULES.some((code) => rules[code] !== 'off');
    const steps = attempt(() => (isWanted ? plainDictChecks(file) : []));
    // The checker has met the same fault, and reported it.
    if (steps instanceof Error) return [];
    const isStale = (): boolean => this.file(path) !== file || this.surroundings.revision !== revision;
    for (const step of steps) {
      while (words.advance()) {
        yield;
        if (isStale()) return undefined;
      }
      try {
        for (const findings of step.run()) {
          diagnostics.push(...findings.map(diagnosticOfPlainDict));
          yield;
          if (isStale()) return undefined;
        }
      } catch (error) {
        diagnostics.push(internalError(error, 'function', step.span));
        this.noteInternalError(error, path);
      }
      yield;
      if (isStale()) return undefined;
    }
    this.flowReports.set(file, { revision, diagnostics });
    return diagnostics;
  }

  private *checkerSteps(path: string): Generator<void, readonly Diagnostic[], void> {
    let renewedAt: number | undefined;
    for (;;) {
      const settings = this.settings(path);
      const program = this.programOf(path);
      const module = program.record(path);
      const { file, source } = program.load(module);
      if (source.problem !== undefined) {
        const unreadable: Diagnostic = {
          code: 'unreadable-file',
          start: 0,
          end: 0,
          message: source.problem,
          alsoAt: [],
        };
        return [unreadable];
      }
      if (module.check?.scope !== settings.scope) module.check = new FileCheck(settings.scope);
      const { check } = module;
      const isOpen = this.sources.open.has(path);
      if (!check.isDone) {
        // In an editor a request may be paused just now, so there memory is freed by the next change.
        if (!isOpen) program.freeMemory(module);
        check.advance(file, (error) => this.noteInternalError(error, path));
      }
      const { revision } = this.surroundings;
      if (check.isDone && renewedAt !== revision && check.forgetOutdated((each) => this.hasMovedPlace(each))) {
        renewedAt = revision;
      }
      if (check.isDone) return check.diagnostics;
      yield;
    }
  }

  /** Takes in an exception that the core threw on a file, so that work on other files can go on. */
  noteInternalError(error: unknown, path: string): void {
    this.programOf(path).dropAllTypes();
    this.options.onInternalError?.(error, path);
  }

  /** Those of the open documents' settings, and of every path whose settings were needed since the last change. */
  configurationProblems(): ConfigurationProblem[] {
    const projects = this.catchUp();
    for (const path of this.sources.open.keys()) projects.of(path);
    return projects.problems;
  }

  /** The `.py`, `.pyi` and `.ipynb` files below a folder, sorted, less ignored and excluded ones and environments. */
  pythonFilesIn(folder: string): string[] {
    return pythonFilesIn(this.sources.disk, this.catchUp(), folder);
  }

  /** The workspace's files and open documents whose text holds `needle`: as a whole word, if it is one. */
  *filesContaining(needle: string): Generator<SourceFile> {
    this.catchUp();
    for (const path of /^\w+$/.test(needle) ? this.surroundings.words.pathsWith(needle) : finish(this.allPaths())) {
      const file = this.fileIfContaining(path, needle);
      if (file) yield file;
    }
  }

  /** All of the user's Python, with what `check` skips, for rename and references. It lists the folders anew each time. */
  userSources(): UserSources {
    const open = [...this.sources.open.keys()].filter((path) => this.file(path).origin === 'workspace');
    return userSourcesIn(this.sources.disk, this.catchUp(), this.client.folders, open);
  }

  /** A file that does not hold `needle` is neither kept in memory nor watched. */
  fileIfContaining(path: string, needle: string): SourceFile | undefined {
    return this.programOf(path).fileIfContaining(path, needle);
  }

  /** The path with every symbolic link resolved. */
  realPath(path: string): string {
    return isAbsolute(path) ? this.sources.disk.host.realPath(path) : path;
  }

  /** The JSON of a notebook as it is on disk now, or the reason why it cannot be read. */
  notebookJson(path: string): string | Error {
    return this.sources.notebookJson(path);
  }

  private hasMovedPlace({ related = [] }: Diagnostic): boolean {
    return related.some(({ file }) => this.file(file.path).text !== file.text);
  }

  private *allPaths(): Generator<void, string[], void> {
    const places = [...this.client.folders, ...(this.options.alsoSearched ?? []), ...this.sources.open.keys()];
    const onDisk = yield* pythonFilesAround(this.sources.disk, this.catchUp(), places.filter(isAbsolute));
    return [...new Set([...onDisk, ...this.sources.open.keys()])].sort();
  }

  private setOpen(path: string, content: string | Notebook | undefined): void {
    const { open, disk } = this.sources;
    const wasOpen = open.has(path);
    if (content === undefined) open.delete(path);
    else open.set(path, content);
    this.changedPaths.add(path);
    this.surroundings.words.noteChanges([], wasOpen !== open.has(path));
    if (wasOpen !== open.has(path) && disk.refreshListingsAbove(path)) this.projects = undefined;
  }

  private noteDiskChanges({ sources, structure }: DiskChanges): void {
    for (const path of sources) this.changedPaths.add(path);
    if (structure) this.projects = undefined;
  }

  private programOf(path: string): WorkspaceProgram {
    const projects = this.catchUp();
    const key = projects.of(path).programKey;
    let program = this.programs.get(key);
    if (!program) this.programs.set(key, (program = new WorkspaceProgram(this.surroundings, projects, path)));
    return program;
  }

  /** Takes in all changes noted since the last question. */
  private catchUp(): Projects {
    if (this.projects && this.changedPaths.size === 0) return this.projects;
    this.surroundings.words.noteChanges(this.changedPaths, !this.projects);
    const projects = (this.projects ??= new Projects(this.sources.disk, this.client));
    const paths = [...this.changedPaths];
    this.surroundings.revision++;
    this.changedPaths.clear();
    for (const [key, program] of this.programs) {
      if (projects.of(program.anchor).programKey !== key || program.isOutdatedBy(paths)) this.programs.delete(key);
      else program.update(paths, projects);
    }
    return projects;
  }
}

function reportsOf(file: SourceFile, diagnostics: readonly Diagnostic[], settings: Settings): Report[] {
  const reports: Report[] = [];
  for (const diagnostic of unsuppressed(file, diagnostics, settings.respectOtherIgnores)) {
    const { code, start, end, message, isOptIn, related } = diagnostic;
    const severity = settings.rules[code] ?? (isOptIn ? 'off' : RULES[code].severity);
    if (severity !== 'off') reports.push({ code, severity, start, end, message, ...(related && { related }) });
  }
  return reports.sort(compareReports);
}

export function compareReports(a: Report, b: Report): number {
  const compare = (one: string, other: string): number => Number(one > other) - Number(one < other);
  return a.start - b.start || a.end - b.end || compare(a.code, b.code) || compare(a.message, b.message);
}
