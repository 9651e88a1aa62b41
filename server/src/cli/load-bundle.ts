// Loads a bundle through V8's code cache, which spares most of the compiling at start-up.
//
// A cache is executable, so it lives only beside its bundle, and is used only if nobody but the bundle's owner can
// have written it. Whatever goes wrong with a cache, the bundle is compiled from its text instead.
import { closeSync, fstatSync, openSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';

/** A bundle's first line is this and a hash of its text. V8 itself compares only the lengths of two texts. */
export const STAMP_PREFIX = '// build ';

const WRITABLE_BY_OTHERS = 0o022;

export interface Bundle {
  readonly exports: unknown;
  /** Keeps the code compiled so far for later runs, unless a cache was used. Call it after typical work. */
  saveCache(): void;
}

export function cachePrefix(name: string): string {
  return `${name}.code-cache.`;
}

export function loadBundle(folder: string, name: string): Bundle {
  const filename = join(folder, `${name}.js`);
  const source = readFileSync(filename, 'utf8');
  const stamp = source.slice(STAMP_PREFIX.length, source.indexOf('\n'));
  const cachePath = join(folder, `${cachePrefix(name)}${stamp}-${process.versions.v8}-${process.arch}`);
  const owner = statSync(filename).uid;
  const cachedData = readCache(cachePath, owner);

  const wrapped = `(function (module, exports, require, __filename, __dirname) {${source}\n})`;
  const script = new Script(wrapped, { filename, cachedData });
  const module = { exports: {} };
  (script.runInThisContext() as (...values: unknown[]) => void)(module, module.exports, require, filename, folder);

  let isWanted = (!cachedData || script.cachedDataRejected === true) && (process.geteuid?.() ?? owner) === owner;
  return {
    exports: module.exports,
    saveCache(): void {
      if (isWanted) writeCache(cachePath, script);
      isWanted = false;
    },
  };
}

function readCache(path: string, owner: number): Buffer | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    const { uid, mode } = fstatSync(descriptor);
    // Windows has no such bits: there a file takes the rights of its folder, as the bundle did.
    const isTrusted = process.platform === 'win32' || (uid === owner && (mode & WRITABLE_BY_OTHERS) === 0);
    return isTrusted ? readFileSync(descriptor) : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

function writeCache(path: string, script: Script): void {
  const temporary = `${path}.${process.pid}.tmp`;
  let descriptor: number;
  try {
    descriptor = openSync(temporary, 'wx', 0o644);
  } catch {
    return; // A read-only installation runs without a cache.
  }
  try {
    try {
      writeFileSync(descriptor, script.createCachedData());
    } finally {
      closeSync(descriptor);
    }
    renameSync(temporary, path);
  } catch {
    rmSync(temporary, { force: true });
  }
}
