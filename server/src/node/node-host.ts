import {
  closeSync,
  type Dirent,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  realpathSync,
  type Stats,
  statSync,
} from 'node:fs';
import { join } from 'node:path';
import type { DirectoryEntry, FileKind, FileStatus, Host } from '../workspace/host';
import { normalizePath } from '../workspace/paths';
import { causeOf, errorCode } from './system-error';

/** The build puts typeshed beside the bundles. */
const BUNDLED_TYPESHED = join(__dirname, 'typeshed');

export interface NodeHost extends Host {
  /** The folders that exist but could not be listed, with the cause. To the core they looked empty. */
  readonly unlistedFolders: ReadonlyMap<string, string>;
}

export function createNodeHost(typeshedRoot = BUNDLED_TYPESHED): NodeHost {
  const unlistedFolders = new Map<string, string>();
  return {
    typeshedRoot: normalizePath(typeshedRoot),
    platform: process.platform,
    unlistedFolders,
    environmentVariable: (name) => process.env[name],
    stat,
    readFile,
    readPart,
    realPath,
    sha256,
    readDirectory(path): DirectoryEntry[] {
      unlistedFolders.delete(path);
      try {
        return readdirSync(path, { withFileTypes: true }).map(toEntry);
      } catch (error) {
        if (errorCode(error) !== 'ENOENT' && errorCode(error) !== 'ENOTDIR') unlistedFolders.set(path, causeOf(error));
        return [];
      }
    },
  };
}

function stat(path: string): FileStatus | undefined {
  try {
    // Most probes of an import search miss, and an exception costs far more than the call.
    const status = statSync(path, { throwIfNoEntry: false });
    // Unlike the time of modification, the time of change moves when `cp -p` or `tar` replaces a file.
    return status && { kind: kindOf(status), size: status.size, modified: status.mtimeMs + status.ctimeMs };
  } catch {
    return undefined;
  }
}

function readFile(path: string): Uint8Array {
  try {
    return readFileSync(path);
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  }
}

function readPart(path: string, start: number, length: number): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readSync(descriptor, bytes, 0, length, start));
  } catch (error) {
    throw new Error(causeOf(error), { cause: error });
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function realPath(path: string): string {
  try {
    return normalizePath(realpathSync.native(path));
  } catch {
    return path;
  }
}

function sha256(text: string): string {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- few runs need it, and it takes 4 ms to load
  return (require('node:crypto') as typeof import('node:crypto')).createHash('sha256').update(text).digest('base64url');
}

function toEntry(entry: Dirent): DirectoryEntry {
  return { name: entry.name, kind: entry.isSymbolicLink() ? 'link' : kindOf(entry) };
}

function kindOf(entry: Stats | Dirent): FileKind {
  return entry.isFile() ? 'file' : entry.isDirectory() ? 'directory' : 'other';
}
