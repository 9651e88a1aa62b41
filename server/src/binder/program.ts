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
  functionsExtracted: number;
}

export interface DataFile {
  readonly path: string;
  readonly text: string;
  /** The file starts with a byte-order mark, which `text` leaves out. */
  readonly hasMark?: boolean;
}

/** All that the core asks of the world around a file. The workspace layer implements it. */
export interface Program {
  readonly target: Target;
  /** Whether `"k" in d` keeps the open TypedDicts of a union that do not declare the key. */
  readonly strictKeyNarrowing: boolean;
  readonly work: WorkCounts;
  /** Changes whenever any file does. The links between files last only that long. */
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
  /** Why `readDataFile` gave nothing, as a sentence. */
  whyUnreadable(reader: SourceFile, path: string): string;
  /** The files in the project of `reader` that look like OpenAPI descriptions. */
  apiDescriptions(reader: SourceFile): readonly string[];

  /** For the data that an installed package ships: the sorted names in a folder, and a file unless it is too large. */
  namesInFolder(folder: string): readonly string[];
  readPackageData(path: string): Uint8Array | undefined;

  /** A `.env` or INI file, found as a data file is. Its text has only the names, where they stood. */
  readSettingNames(reader: SourceFile, path: string, format: 'env' | 'ini'): DataFile | undefined;

  /** The files with one of these endings in the project of `reader`, sorted, without those that `check` would skip. */
  dataPaths(reader: SourceFile, endings: readonly string[]): readonly string[];

  /** The first bytes of such a file of any size or, if `length` is negative, its last. */
  readDataEnd(reader: SourceFile, path: string, length: number): { path: string; bytes: Uint8Array } | undefined;

  /** The workspace's Python files and open documents that hold a word, sorted. Every one of them holds the empty word. */
  pathsWith(word: string): readonly string[];
  workspaceFile(path: string): SourceFile;
  isOpen(path: string): boolean;

  /** The same among a few files: those in a file's folder, and in the folders of the packages above it. */
  neighboursContaining(file: SourceFile, needle: string): SourceFile[];
}
