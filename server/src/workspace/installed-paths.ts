// Where an environment's `.pth` files and editable installs lead.
import type { Disk } from './disk';
import { childPath, resolvePath } from './paths';

export interface InstalledPaths {
  /** Each site-packages folder, followed by the folders that its `.pth` files add. */
  readonly folders: readonly string[];
  /** The modules that an editable install maps one by one: from a dotted name to a path without its suffix. */
  readonly mappedModules: ReadonlyMap<string, string>;
}

const STRING = String.raw`(?:'((?:[^'\\]|\\.)*)'|"((?:[^"\\]|\\.)*)")`;
/** An entry of the MAPPING that setuptools writes, or the arguments of the `map_module` call that `editables` does. */
const STRING_PAIR = new RegExp(String.raw`${STRING}\s*[:,]\s*${STRING}`, 'g');
const MAPPINGS = /^MAPPING\b[^=\n]*=\s*\{[^]*?\}\s*$|\bmap_module\(.*/gm;

/** `respell` gives the name by which the workspace knows a path that it may reach through a link. */
export function findInstalledPaths(
  disk: Disk,
  sitePackages: readonly string[],
  respell: (path: string) => string,
): InstalledPaths {
  const folders = new Set<string>();
  const mappedModules = new Map<string, string>();
  for (const site of sitePackages) {
    folders.add(site);
    const pthFiles = [...disk.list(site).keys()].filter((name) => name.endsWith('.pth')).sort();
    for (const line of pthFiles.flatMap((name) => disk.text(childPath(site, name))?.split(/[\r\n]+/) ?? [])) {
      const finder = /^import\s+(_\w*editable\w*)/.exec(line)?.[1];
      if (finder !== undefined) {
        for (const [name, path] of mappingsIn(disk.text(childPath(site, `${finder}.py`)) ?? '')) {
          mappedModules.set(name, respell(resolvePath(site, path)).replace(/(\/__init__)?\.pyi?$/, ''));
        }
      } else if (!/^(#|import\s|\s*$)/.test(line)) {
        const folder = resolvePath(site, line.trimEnd());
        if (disk.kindOf(folder) === 'directory') folders.add(respell(folder));
      }
    }
  }
  return { folders: [...folders], mappedModules };
}

function* mappingsIn(finderSource: string): Generator<[name: string, path: string]> {
  const unescaped = (text = ''): string => text.replace(/\\(.)/g, '$1');
  for (const [mapping] of finderSource.matchAll(MAPPINGS)) {
    for (const pair of mapping.matchAll(STRING_PAIR))
      yield [unescaped(pair[1] ?? pair[2]), unescaped(pair[3] ?? pair[4])];
  }
}
