/** `other` is a pipe, a socket or a device, which must never be read: the read could block for ever. */
export type FileKind = 'file' | 'directory' | 'other';

export interface DirectoryEntry {
  readonly name: string;
  /** A `link` is a symbolic link, not followed. */
  readonly kind: FileKind | 'link';
}

export interface FileStatus {
  readonly kind: FileKind;
  readonly size: number;
  /** Any number that changes when a file's content, or a directory's list of names, does. */
  readonly modified: number;
}

/** The world outside the process. Every path, in and out, is in the form that `normalizePath` gives. */
export interface Host {
  /** The folder that holds typeshed's `stdlib/` and `stubs/`. */
  readonly typeshedRoot: string;
  /** As in `sys.platform`, which Node's `process.platform` agrees with. */
  readonly platform: string;

  environmentVariable(name: string): string | undefined;

  /** Follows links. Nothing for a path that is absent, out of reach or a loop of links. */
  stat(path: string): FileStatus | undefined;

  /** Throws an Error whose message names the cause. */
  readFile(path: string): Uint8Array;

  /** At most `length` bytes from `start`. Throws as `readFile` does. */
  readPart(path: string, start: number, length: number): Uint8Array;

  /** In any order. Empty for a folder that is absent or cannot be listed. */
  readDirectory(path: string): readonly DirectoryEntry[];

  /** The path with every link resolved, or the path itself if that fails. */
  realPath(path: string): string;

  /** The digest of the text's UTF-8, in the Base64 of URLs. */
  sha256(text: string): string;
}
