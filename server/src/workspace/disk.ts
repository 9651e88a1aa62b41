import { type SettingsFormat, withNamesOnly } from '../schema/setting-names';
import { decodeText } from '../syntax/decode';
import type { FileKind, FileStatus, Host } from './host';
import { childPath, foldersUpFrom, isAbsolute, isWithin, parentPath, pathBelow } from './paths';

/** Well above the largest generated modules, and small enough to be checked in seconds. */
export const MAX_SOURCE_BYTES = 16 * 2 ** 20;
/** Notebooks carry their outputs, images included. */
export const MAX_NOTEBOOK_BYTES = 128 * 2 ** 20;
/** Configuration and data files stay in memory, and a data file is parsed while the user types. */
export const MAX_TEXT_BYTES = 4 * 2 ** 20;

const API_MARK = /\b(?:openapi|swagger)["']?\s*:\s*["']?\d/;

/** The names in a folder, with links followed. */
export type Listing = ReadonlyMap<string, FileKind>;

/** Makes a set of names from a file that is too large to keep. It never throws. */
export type SetReader = (host: Host, path: string) => ReadonlySet<string>;

export interface DiskChanges {
  /** Source files whose text may differ. */
  readonly sources: readonly string[];
  /** Whether anything differs that settings, environments, imports or data depend on. */
  readonly structure: boolean;
}

/** The answers to one kind of question about paths, each with the state of its path when it was given. */
class Observations<Value> {
  readonly known = new Map<string, { readonly stamp: string; readonly value: Value }>();

  constructor(
    private readonly host: Host,
    private readonly read: (path: string, status: FileStatus | undefined) => Value,
    private readonly isSame: (a: Value, b: Value) => boolean,
  ) {}

  get(path: string): Value {
    let observation = this.known.get(path);
    if (!observation) {
      const status = this.host.stat(path);
      this.known.set(path, (observation = { stamp: stampOf(status), value: this.read(path, status) }));
    }
    return observation.value;
  }

  /** Asks again, and says whether the answer changed. */
  refresh(path: string): boolean {
    const old = this.known.get(path);
    return old !== undefined && this.known.delete(path) && !this.isSame(old.value, this.get(path));
  }
}

/** The file system as the workspace has seen it. It answers from memory, and can tell which answers are out of date. */
export class Disk {
  private readonly kinds: Observations<FileKind | undefined>;
  private readonly listings: Observations<Listing>;
  private readonly hiddenFolders: Observations<Listing>;
  private readonly versions: Observations<string>;
  private readonly texts: Observations<string | Error>;
  private readonly sets = new Map<SetReader, Observations<ReadonlySet<string>>>();
  private readonly settings = new Map<SettingsFormat, Observations<string>>();
  private readonly contents: Observations<Uint8Array | undefined>;
  private readonly apiMarks: Observations<boolean>;
  /** The text of a source file is its SourceFile's to keep. */
  private readonly sourceStamps = new Map<string, string>();
  private readonly links = new WeakMap<Listing, ReadonlySet<string>>();

  /** An open document is listed in its folder even before it is saved. */
  constructor(
    readonly host: Host,
    private readonly openPaths: () => Iterable<string> = () => [],
  ) {
    this.kinds = new Observations(host, (_, status) => status?.kind, Object.is);
    this.listings = new Observations(host, (path, status) => this.readListing(path, status), isSameListing);
    this.hiddenFolders = new Observations(host, (path) => readHiddenFolders(host, path), isSameListing);
    this.versions = new Observations(host, (_, status) => stampOf(status), Object.is);
    this.contents = new Observations(
      host,
      (path, status) => bytesOrNothing(host, path, status, MAX_SOURCE_BYTES),
      Object.is,
    );
    this.apiMarks = new Observations(
      host,
      (path, status) => API_MARK.test(new TextDecoder().decode(bytesOrNothing(host, path, status, MAX_TEXT_BYTES))),
      Object.is,
    );
    this.texts = new Observations(
      host,
      (path, status) => attempt(() => decodeText(readBytes(host, path, status, MAX_TEXT_BYTES))),
      (a, b) => String(a) === String(b),
    );
  }

  kindOf(path: string): FileKind | undefined {
    return this.kinds.get(path);
  }

  list(folder: string): Listing {
    return this.listings.get(folder);
  }

  /** The folders whose names start with a dot, which `list` leaves out. */
  hiddenFoldersIn(folder: string): Iterable<string> {
    return this.hiddenFolders.get(folder).keys();
  }

  isLink(folder: string, name: string): boolean {
    return this.links.get(this.list(folder))?.has(name) ?? false;
  }

  /** A small file that is not Python source, or the reason why it cannot be read. */
  textOrError(path: string): string | Error {
    return this.texts.get(path);
  }

  text(path: string): string | undefined {
    const text = this.texts.get(path);
    return typeof text === 'string' ? text : undefined;
  }

  /** The values are dropped before anything is kept. Empty for a file that cannot be read. */
  settingNames(path: string, format: SettingsFormat): string {
    const read = (each: string, status: FileStatus | undefined): string => {
      const text = attempt(() => decodeText(readBytes(this.host, each, status, MAX_TEXT_BYTES)));
      return text instanceof Error ? '' : withNamesOnly(text, format);
    };
    const known = this.settings.get(format) ?? new Observations(this.host, read, Object.is);
    this.settings.set(format, known);
    return known.get(path);
  }

  /** Changes whenever the file does, for an answer that rests on a part of it. */
  versionOf(path: string): string {
    return this.versions.get(path);
  }

  /** The first bytes of a regular file or, if `length` is negative, its last. Nothing if it cannot be read. */
  endOf(path: string, length: number): Uint8Array | undefined {
    const status = this.host.stat(path);
    if (status?.kind !== 'file') return undefined;
    const count = Math.min(Math.abs(length), status.size);
    const bytes = attempt(() => this.host.readPart(path, length < 0 ? status.size - count : 0, count));
    return bytes instanceof Error ? undefined : bytes;
  }

  bytes(path: string): Uint8Array | undefined {
    return this.contents.get(path);
  }

  /** The file's text is not kept, since most files that are asked about are something else. */
  mayDescribeApi(path: string): boolean {
    return this.apiMarks.get(path);
  }

  startsWithMark(path: string): boolean {
    const bytes = attempt(() => readBytes(this.host, path, this.host.stat(path), MAX_TEXT_BYTES));
    return !(bytes instanceof Error) && bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
  }

  /** A file that is written again with the same set, as git's index often is, counts as unchanged. */
  setIn(path: string, read: SetReader): ReadonlySet<string> {
    let sets = this.sets.get(read);
    if (!sets) this.sets.set(read, (sets = new Observations(this.host, (each) => read(this.host, each), isSameSet)));
    return sets.get(path);
  }

  /** Throws an Error that names the cause. */
  readSource(path: string, maxBytes: number): Uint8Array {
    const status = this.host.stat(path);
    this.sourceStamps.set(path, stampOf(status));
    return readBytes(this.host, path, status, maxBytes);
  }

  /** Takes in that these files or folders were created, changed or deleted. */
  refresh(paths: readonly string[]): DiskChanges {
    const stale = new Set<string>();
    const maybeFolders = new Set<string>();
    for (const path of paths) {
      for (const each of foldersUpFrom(path)) stale.add(each);
      if (!/\.pyi?$/.test(path)) maybeFolders.add(path);
    }
    for (const [path] of maybeFolders.size > 0 ? this.stamps() : []) {
      if (hasAncestorIn(path, maybeFolders)) stale.add(path);
    }
    return this.refreshExactly(stale);
  }

  /** Looks at every path that an answer rests on. */
  poll(): DiskChanges {
    const stale = new Set<string>();
    for (const [path, stamp] of this.stamps()) {
      if (!isWithin(path, this.host.typeshedRoot) && stampOf(this.host.stat(path)) !== stamp) stale.add(path);
    }
    return this.refreshExactly(stale);
  }

  /** Takes in that a document was opened or closed, and says whether a listing changed. */
  refreshListingsAbove(path: string): boolean {
    if (!isAbsolute(path) || this.host.stat(path)?.kind === 'file') return false;
    return [...foldersUpFrom(parentPath(path))].filter((folder) => this.listings.refresh(folder)).length > 0;
  }

  private get observations(): Pick<Observations<unknown>, 'known' | 'refresh'>[] {
    return [
      this.kinds,
      this.listings,
      this.hiddenFolders,
      this.texts,
      this.contents,
      this.apiMarks,
      this.versions,
      ...this.sets.values(),
      ...this.settings.values(),
    ];
  }

  private refreshExactly(paths: ReadonlySet<string>): DiskChanges {
    const sources: string[] = [];
    let structure = false;
    for (const path of paths) {
      if (this.sourceStamps.delete(path)) sources.push(path);
      for (const observations of this.observations) {
        if (observations.refresh(path)) structure = true;
      }
    }
    return { sources, structure };
  }

  private *stamps(): Generator<[path: string, stamp: string]> {
    yield* this.sourceStamps;
    for (const observations of this.observations) {
      for (const [path, { stamp }] of observations.known) yield [path, stamp];
    }
  }

  private readListing(folder: string, status: FileStatus | undefined): Listing {
    const listing = new Map<string, FileKind>();
    const links = new Set<string>();
    for (const { name, kind } of status?.kind === 'directory' ? this.host.readDirectory(folder) : []) {
      // Nothing is imported by such names, and editors and tools create them all the time.
      if ((name.startsWith('.') && name !== '.gitignore' && name !== '.git') || name === '__pycache__') continue;
      const target = kind === 'link' ? this.host.stat(childPath(folder, name))?.kind : kind;
      if (target) listing.set(name, target);
      if (kind === 'link') links.add(name);
    }
    if (links.size > 0) this.links.set(listing, links);
    for (const path of this.openPaths()) {
      if (path === folder || !isWithin(path, folder)) continue;
      const [name = '', ...deeper] = pathBelow(path, folder).split('/');
      if (!listing.has(name)) listing.set(name, deeper.length > 0 ? 'directory' : 'file');
    }
    return listing;
  }
}

/** Throws an Error that names the cause. */
export function readBytes(host: Host, path: string, status: FileStatus | undefined, maxBytes: number): Uint8Array {
  if (!status) throw new Error('The file does not exist, or is out of reach.');
  if (status.kind !== 'file') throw new Error('This is not a regular file.');
  if (status.size > maxBytes) throw new Error(tooLarge(status.size, maxBytes));
  try {
    return host.readFile(path);
  } catch (error) {
    throw new Error(`The file cannot be read: ${asError(error).message.replace(/\.$/, '')}.`, { cause: error });
  }
}

function bytesOrNothing(...args: Parameters<typeof readBytes>): Uint8Array | undefined {
  const bytes = attempt(() => readBytes(...args));
  return bytes instanceof Error ? undefined : bytes;
}

export function tooLarge(size: number, limit: number): string {
  const mebibytes = (bytes: number): string => `${Math.ceil((bytes / 2 ** 20) * 10) / 10} MiB`;
  return `The file is ${mebibytes(size)}, past the limit of ${mebibytes(limit)}.`;
}

export function attempt<Value>(action: () => Value): Value | Error {
  try {
    return action();
  } catch (error) {
    return asError(error);
  }
}

export function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown));
}

function readHiddenFolders(host: Host, folder: string): Listing {
  const names = host.readDirectory(folder).flatMap(({ name }) => (/^\.(?!.*cache$)/.test(name) ? [name] : []));
  const folders = names.filter((name) => host.stat(childPath(folder, name))?.kind === 'directory');
  return new Map(folders.map((name) => [name, 'directory']));
}

function stampOf(status: FileStatus | undefined): string {
  return status ? `${status.modified} ${status.size}` : '';
}

function hasAncestorIn(path: string, folders: ReadonlySet<string>): boolean {
  for (const folder of foldersUpFrom(path)) if (folders.has(folder)) return true;
  return false;
}

function isSameSet(a: ReadonlySet<string>, b: ReadonlySet<string>): boolean {
  return a.size === b.size && [...a].every((name) => b.has(name));
}

function isSameListing(a: Listing, b: Listing): boolean {
  if (a.size !== b.size) return false;
  for (const [name, kind] of a) if (b.get(name) !== kind) return false;
  return true;
}
