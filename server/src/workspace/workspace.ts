import type { RuleCode, Severity } from '../../../shared/rules';
import type { Settings } from '../../../shared/settings';
import type { WorkCounts } from '../binder/program';
import type { SourceFile } from '../binder/source-file';
import type { Host } from './host';
import type { Cell, Notebook } from './notebook';

/** A diagnostic that the user is to see. Offsets are in `file(path).text`; `linesOf(file)` makes them positions. */
export interface Report {
  readonly code: RuleCode;
  readonly severity: Severity;
  readonly start: number;
  readonly end: number;
  readonly message: string;
}

export interface ConfigurationProblem {
  /** The `pyproject.toml` at fault, or nothing for a flag or an editor setting. */
  readonly path: string | undefined;
  /** One line, which does not repeat the path. */
  readonly message: string;
}

export interface WorkspaceOptions {
  /** The editor's workspace folders, or the current folder of a command. */
  readonly folders?: readonly string[];
  /** Flags or editor settings. Their relative paths start at the workspace folder. */
  readonly overrides?: Partial<Settings>;
  /** Hears of each exception that became an `internal-error` report, for the log. */
  readonly onInternalError?: (error: unknown, path: string) => void;
}

/** Paths are as `normalizePath` gives them. No method throws on account of a user's file. */
export declare class Workspace {
  constructor(host: Host, options?: WorkspaceOptions);
  readonly work: WorkCounts;

  setFolders(folders: readonly string[]): void;
  /** For all folders, or on top of those for one folder. */
  setOverrides(overrides: Partial<Settings>, folder?: string): void;
  /** The interpreter chosen in the editor. It ranks below the `python` setting and above discovery. */
  setSelectedPython(python: string | undefined, folder?: string): void;

  /** Opens or changes a document. This is cheap: the work is done by the next question. */
  setDocument(path: string, text: string): void;
  /** Opens or changes a notebook, given its Python code cells in order. */
  setNotebook(path: string, cells: readonly Cell[]): void;
  closeDocument(path: string): void;
  /** Files or folders that were created, changed or deleted on disk. */
  filesChanged(paths: readonly string[]): void;
  /** Looks for changes that no watcher reports, such as an install. Says whether diagnostics may have changed. */
  pollDisk(): boolean;

  /** A file that cannot be read has no text, and an `unreadable-file` report. */
  file(path: string): SourceFile;
  notebook(path: string): Notebook | undefined;
  settings(path: string): Settings;
  /** Sorted, with suppressed ones left out. Free when nothing that the file depends on has changed. */
  diagnostics(path: string): Report[];
  /** Yields between function bodies. It may be abandoned at any step, and starts again if the workspace changes. */
  diagnosticSteps(path: string): Generator<void, Report[], void>;
  /** The problems of every configuration read so far. `settings(path)` reads a path's. */
  configurationProblems(): ConfigurationProblem[];

  /** The `.py`, `.pyi` and `.ipynb` files below a folder, sorted, less ignored and excluded ones and environments. */
  pythonFilesIn(folder: string): string[];
  /** The workspace's files and open documents whose text holds `needle`. Nothing is indexed. */
  filesContaining(needle: string): Iterable<SourceFile>;
}
