// Where an environment's `.pth` files and editable installs lead.
import type { Disk } from './disk';
import { childPath, isWithin, pathBelow, resolvePath } from './paths';

export interface InstalledPaths {
  /** Those of PYTHONPATH, then each site-packages folder, followed by the folders that its `.pth` files add. */
  readonly folders: readonly string[];
  /** The modules that an editable install maps one by one: from a dotted name to its paths, without a suffix. */
  readonly mappedModules: ReadonlyMap<string, readonly string[]>;
  /** The `a` of an install that maps only `a.b`, by a path that stands for it. It may have no folder of its own. */
  readonly mappedNamespaces: ReadonlyMap<string, string>;
}

const STRING = String.raw`(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")`;
/** An entry of the MAPPING that setuptools writes, or the arguments of the `map_module` call that `editables` does. */
const STRING_PAIR = new RegExp(String.raw`${STRING}\s*[:,]\s*${STRING}`, 'g');
/** `site.addsitedir("…")`, by which `uv run --with` lays one environment over another. */
const ADDED_SITE = new RegExp(String.raw`\baddsitedir\((?:[\w.]+\(["']os["']\)\.fsdecode\()?([br]?)${STRING}`, 'g');
const MAPPINGS = /^MAPPING\b[^=\n]*=\s*\{[^]*?\}\s*$|\bmap_module\(.*/gm;

export function findInstalledPaths(
  disk: Disk,
  pythonPath: readonly string[],
  sitePackages: readonly string[],
  workspaceFolders: readonly string[],
): InstalledPaths {
  const respell = (path: string): string => asInWorkspace(disk, workspaceFolders, path);
  const folders = new Set(pythonPath.map(respell));
  const mappedModules = new Map<string, string[]>();
  const mappedNamespaces = new Map<string, string>();
  const sites = new Set<string>();
  const addSite = (site: string): void => {
    if (sites.has(site)) return;
    sites.add(site);
    folders.add(site);
    const pthFiles = [...disk.list(site).keys()].filter((name) => name.endsWith('.pth')).sort();
    for (const line of pthFiles.flatMap((name) => disk.text(childPath(site, name))?.split(/[\r\n]+/) ?? [])) {
      const finder = /^import\s+(_\w*editable\w*)/.exec(line)?.[1];
      if (finder !== undefined) {
        for (const [name, path] of mappingsIn(disk.text(childPath(site, `${finder}.py`)) ?? '')) {
          const module = respell(resolvePath(site, path)).replace(/(\/__init__)?\.pyi?$/, '');
          mappedModules.set(name, [...(mappedModules.get(name) ?? []), module]);
          const parts = name.split('.');
          while (parts.pop() !== undefined && parts.length > 0) {
            mappedNamespaces.set(childPath(site, parts.join('/')), parts.join('.'));
          }
        }
      } else if (/^import\s/.test(line)) {
        for (const [, prefix, single, double] of line.matchAll(ADDED_SITE)) {
          addSite(resolvePath(site, stringValue(single ?? double, prefix)));
        }
      } else if (!/^(#|\s*$)/.test(line)) {
        const folder = resolvePath(site, line.trimEnd());
        if (disk.kindOf(folder) === 'directory') folders.add(respell(folder));
      }
    }
  };
  sitePackages.forEach(addSite);
  return { folders: [...folders], mappedModules, mappedNamespaces };
}

/** The dotted name of a package's folder, if an editable install maps it or one above it. */
export function mappedNameOf({ mappedModules, mappedNamespaces }: InstalledPaths, folder: string): string | undefined {
  for (const [name, paths] of mappedModules) {
    const path = paths.find((each) => isWithin(folder, each));
    if (path !== undefined) return path === folder ? name : `${name}.${pathBelow(folder, path).replaceAll('/', '.')}`;
  }
  return mappedNamespaces.get(folder);
}

/** An editable install records the real path of a project that the editor may have opened through a link. */
function asInWorkspace(disk: Disk, workspaceFolders: readonly string[], path: string): string {
  const real = disk.host.realPath(path);
  for (const folder of workspaceFolders) {
    const realFolder = disk.host.realPath(folder);
    if (isWithin(real, realFolder)) return resolvePath(folder, pathBelow(real, realFolder));
  }
  return path;
}

function* mappingsIn(finderSource: string): Generator<[name: string, path: string]> {
  for (const [mapping] of finderSource.matchAll(MAPPINGS)) {
    for (const pair of mapping.matchAll(STRING_PAIR))
      yield [stringValue(pair[1] ?? pair[2]), stringValue(pair[3] ?? pair[4])];
  }
}

/** The value of a Python literal that holds a path, from the text between its quotes. Bytes are taken as UTF-8. */
function stringValue(written = '', prefix = ''): string {
  if (prefix === 'r') return written;
  return written.replace(/(?:\\x[\da-f]{2})+|\\(.)/gi, (escapes, plain?: string) => {
    if (plain !== undefined) return plain;
    const codes = Uint8Array.from(escapes.split('\\x').slice(1), (digits) => Number.parseInt(digits, 16));
    return new TextDecoder(prefix === 'b' ? 'utf-8' : 'latin1').decode(codes);
  });
}
