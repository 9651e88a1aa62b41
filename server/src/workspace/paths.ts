/**
 * Paths in the core are absolute, with forward slashes and an upper-case drive letter: `/a/b`, `C:/a/b`,
 * `//server/share/a`. They compare with `===` and behave alike on every platform.
 * A buffer that has no file goes by its URI, such as `untitled:Untitled-1`, which is not absolute.
 */

const ROOT = /^(?:[A-Za-z]:(?:\/|$)|\/\/(?=[^/])|\/)/;
const WINDOWS_START = /^(?:[A-Za-z]:[\\/]|\\\\)/;

export function isAbsolute(path: string): boolean {
  return path.startsWith('/') || WINDOWS_START.test(path);
}

/** Brings a native absolute path into the core's form. Anything else is returned as it is. */
export function normalizePath(path: string): string {
  // Elsewhere than on Windows, a backslash is an ordinary character of a name.
  const slashed = WINDOWS_START.test(path) ? path.replaceAll('\\', '/') : path;
  const root = ROOT.exec(slashed)?.[0];
  if (root === undefined) return path;
  const names: string[] = [];
  for (const name of slashed.slice(root.length).split('/')) {
    if (name === '..') names.pop();
    else if (name !== '' && name !== '.') names.push(name);
  }
  return (root.endsWith('/') ? root : `${root}/`).toUpperCase() + names.join('/');
}

/** A path that a user wrote, which may be relative to `folder`. */
export function resolvePath(folder: string, path: string): string {
  return normalizePath(isAbsolute(path) ? path : childPath(folder, path));
}

export function childPath(folder: string, name: string): string {
  return folder.endsWith('/') ? folder + name : `${folder}/${name}`;
}

/** The parent of a root is the root itself. */
export function parentPath(path: string): string {
  const slash = path.lastIndexOf('/');
  if (slash < 0) return path;
  const endsAtRoot = slash === 0 || (slash === 2 && path[1] === ':') || (slash === 1 && path[0] === '/');
  return path.slice(0, endsAtRoot ? slash + 1 : slash);
}

export function baseName(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1);
}

/** Whether `path` is `folder` or lies below it. */
export function isWithin(path: string, folder: string): boolean {
  return (
    path.startsWith(folder) && (path.length === folder.length || path[folder.length] === '/' || folder.endsWith('/'))
  );
}

/** The part of `path` below `folder`, which must hold it. */
export function pathBelow(path: string, folder: string): string {
  return path.slice(folder.endsWith('/') ? folder.length : folder.length + 1);
}

/** `folder`, then each folder above it. */
export function* foldersUpFrom(folder: string): Generator<string> {
  for (let current = folder; ; current = parentPath(current)) {
    yield current;
    if (parentPath(current) === current) return;
  }
}

/** The deepest of `folders` that holds `path`. */
export function innermostFolder(path: string, folders: Iterable<string>): string | undefined {
  let best: string | undefined;
  for (const folder of folders) {
    if (isWithin(path, folder) && folder.length > (best?.length ?? 0)) best = folder;
  }
  return best;
}
