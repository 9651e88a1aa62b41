import { createHash } from 'node:crypto';
import { readdirSync, readFileSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import type { DirectoryEntry, FileStatus, Host } from '../../server/src/workspace/host';
import {
  baseName,
  childPath,
  foldersUpFrom,
  isWithin,
  normalizePath,
  parentPath,
  resolvePath,
} from '../../server/src/workspace/paths';
import { Workspace } from '../../server/src/workspace/workspace';
import type { Settings } from '../../shared/settings';

/** The workspace folder of tests. Relative paths given to a MemoryHost start here. */
export const ROOT = '/project';

/** A file's content, a symbolic link, or the error that reading the file gives. */
export type Content = string | Uint8Array | { link: string } | Error;
export type Files = Record<string, Content>;

const TYPESHED = normalizePath(resolve(import.meta.dirname, '../../node_modules/pyright/dist/typeshed-fallback'));
const MAX_LINK_HOPS = 40;

export function pathOf(name: string): string {
  return resolvePath(ROOT, name);
}

/** `workspaceOf({ 'main.py': '…' }).diagnostics(pathOf('main.py'))`. An exception in the core fails the test. */
export function workspaceOf(files: Files | MemoryHost, overrides: Partial<Settings> = {}): Workspace {
  return new Workspace(files instanceof MemoryHost ? files : new MemoryHost(files), {
    folders: [ROOT],
    overrides,
    onInternalError: (error) => {
      throw error;
    },
  });
}

/** A file system in memory, but for typeshed. A folder exists while it holds a file. */
export class MemoryHost implements Host {
  readonly typeshedRoot = TYPESHED;
  platform = 'linux';
  /** The calls made so far outside typeshed, for tests that count work. */
  readonly calls = { stat: 0, readFile: 0, readDirectory: 0 };
  private readonly files = new Map<string, Content>();
  private readonly modified = new Map<string, number>();
  private clock = 0;

  constructor(
    files: Files = {},
    readonly variables: Record<string, string> = {},
  ) {
    for (const [name, content] of Object.entries(files)) this.write(name, content);
  }

  /** Returns the absolute path. */
  write(name: string, content: Content): string {
    const path = pathOf(name);
    this.touch(path);
    this.files.set(path, content);
    return path;
  }

  /** Removes a file or a folder, and returns its absolute path. */
  remove(name: string): string {
    const path = pathOf(name);
    for (const each of this.files.keys()) if (isWithin(each, path)) this.files.delete(each);
    this.touch(path);
    return path;
  }

  environmentVariable(name: string): string | undefined {
    return this.variables[name];
  }

  stat(path: string): FileStatus | undefined {
    if (isWithin(path, TYPESHED)) {
      const status = statSync(path, { throwIfNoEntry: false });
      return status && { kind: status.isDirectory() ? 'directory' : 'file', size: status.size, modified: 0 };
    }
    this.calls.stat++;
    const real = this.followLinks(path);
    if (real === undefined || !this.exists(real)) return undefined;
    const content = this.files.get(real);
    const modified = this.modified.get(real) ?? 0;
    if (content === undefined) return { kind: 'directory', size: 0, modified };
    return { kind: 'file', size: bytesOf(content).length, modified };
  }

  readFile(path: string): Uint8Array {
    if (isWithin(path, TYPESHED)) return readFileSync(path);
    this.calls.readFile++;
    const content = this.files.get(this.realPath(path)) ?? new Error('no such file');
    if (content instanceof Error) throw content;
    return bytesOf(content);
  }

  readPart(path: string, start: number, length: number): Uint8Array {
    const content = this.files.get(this.realPath(path)) ?? new Error('no such file');
    if (content instanceof Error) throw content;
    return bytesOf(content).slice(start, start + length);
  }

  readDirectory(path: string): DirectoryEntry[] {
    if (isWithin(path, TYPESHED)) {
      const entries = this.stat(path)?.kind === 'directory' ? readdirSync(path, { withFileTypes: true }) : [];
      return entries.map((entry) => ({ name: entry.name, kind: entry.isDirectory() ? 'directory' : 'file' }));
    }
    this.calls.readDirectory++;
    const prefix = childPath(this.realPath(path), '');
    const entries = new Map<string, DirectoryEntry>();
    for (const [each, content] of this.files) {
      if (!each.startsWith(prefix)) continue;
      const [name = '', ...deeper] = each.slice(prefix.length).split('/');
      entries.set(name, { name, kind: deeper.length > 0 ? 'directory' : isLink(content) ? 'link' : 'file' });
    }
    return [...entries.values()];
  }

  realPath(path: string): string {
    return this.followLinks(path) ?? path;
  }

  sha256(text: string): string {
    return createHash('sha256').update(text).digest('base64url');
  }

  private followLinks(path: string, hops = 0): string | undefined {
    if (hops > MAX_LINK_HOPS) return undefined;
    if (parentPath(path) === path) return path;
    const folder = this.followLinks(parentPath(path), hops);
    if (folder === undefined) return undefined;
    const direct = childPath(folder, baseName(path));
    const content = this.files.get(direct);
    return isLink(content) ? this.followLinks(resolvePath(folder, content.link), hops + 1) : direct;
  }

  private exists(path: string): boolean {
    return this.files.has(path) || [...this.files.keys()].some((each) => isWithin(each, path));
  }

  /** As on disk, a folder's time changes when one of its own names comes or goes. */
  private touch(path: string): void {
    for (const each of foldersUpFrom(path)) {
      this.modified.set(each, ++this.clock);
      if (this.exists(each)) return;
    }
  }
}

function isLink(content: Content | undefined): content is { link: string } {
  return typeof content === 'object' && 'link' in content;
}

function bytesOf(content: Content): Uint8Array {
  if (typeof content === 'string') return Buffer.from(content);
  return content instanceof Uint8Array ? content : new Uint8Array();
}
