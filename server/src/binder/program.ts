import type { SourceFile } from './source-file';

/** What `sys.version_info` and `sys.platform` are taken to be. */
export interface Target {
  readonly pythonVersion: readonly [major: number, minor: number];
  readonly platform: string;
}

/** Tests count work instead of timing it. */
export interface WorkCounts {
  filesParsed: number;
  bodiesParsed: number;
  bodiesChecked: number;
  expressionsInferred: number;
}

export interface DataFile {
  readonly path: string;
  readonly text: string;
}

/** All that the core asks of the world around a file. The workspace layer implements it. */
export interface Program {
  readonly target: Target;
  /** Whether `"k" in d` keeps the open TypedDicts of a union that do not declare the key. */
  readonly strictKeyNarrowing: boolean;
  readonly work: WorkCounts;
  /** Changes whenever any file does. Editor help draws on callers too, so its cache lasts only that long. */
  readonly revision: number;

  /** A module of the bundled typeshed, which no file of the user can shadow. */
  standardModule(dottedName: string): SourceFile | undefined;

  /**
   * The module of `from ..a.b import x`, where `level` counts the dots and `dottedName` may be empty.
   * A namespace package is a file with no text.
   */
  resolveImport(importer: SourceFile, level: number, dottedName: string): SourceFile | undefined;

  resolveSubmodule(importer: SourceFile, parent: SourceFile, name: string): SourceFile | undefined;

  /** Records that `user` looked up a top-level name of `used`, whether or not it is there. */
  noteUse(user: SourceFile, used: SourceFile, name: string): void;

  /** A workspace file that `reader` opens by a path written in its code, or nothing if it is absent or too large. */
  readDataFile(reader: SourceFile, path: string): DataFile | undefined;

  /** The Python files of the workspace whose text holds `needle`. Only editor help asks, never diagnostics. */
  filesContaining(needle: string): Iterable<SourceFile>;

  /** The same among a few files: those in a file's folder, and in the folders of the packages above it. */
  neighboursContaining(file: SourceFile, needle: string): SourceFile[];
}
