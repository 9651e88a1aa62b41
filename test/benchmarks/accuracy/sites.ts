// The places where an application names keys, and the changing of them.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/** A key's text without its quotes. Lines and columns count from 0, as in LSP. */
export interface Site {
  readonly key: string;
  /** Relative to the project. */
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface Sites {
  readonly lineCount: number;
  /** Each `d["k"]` and `d.get("k")` whose key the application spells elsewhere too. */
  readonly reads: readonly Site[];
  /** The writers of those keys that the application writes in one place only. */
  readonly onlyWriters: readonly Site[];
}

/** Another word in place of a key. */
export interface Change extends Site {
  readonly word: string;
}

export function findSites(folder: string): Sites {
  const script = join(__dirname, 'find_keys.py');
  const output = execFileSync('python3', ['-W', 'ignore', script, folder], {
    encoding: 'utf8',
    maxBuffer: Infinity,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  return JSON.parse(output) as Sites;
}

export function filesOf(places: readonly { readonly file: string }[]): string[] {
  return [...new Set(places.map(({ file }) => file))].sort();
}

export function textOf(root: string, file: string): string {
  return readFileSync(join(root, file), 'utf8');
}

/** As `file:line: remark | source line`. */
export function describe(root: string, { file, line }: Pick<Site, 'file' | 'line'>, remark: string): string {
  return `${file}:${line + 1}: ${remark} | ${textOf(root, file).split('\n')[line]?.trim() ?? ''}`;
}

export function changedText(text: string, changes: readonly Change[]): string {
  const lines = text.split('\n');
  for (const { key, word, file, line, column } of changes.toSorted((a, b) => b.column - a.column)) {
    const old = lines[line] ?? '';
    if (!old.startsWith(key, column)) throw new Error(`${file}:${line + 1} has no "${key}" at column ${column + 1}.`);
    lines[line] = old.slice(0, column) + word + old.slice(column + key.length);
  }
  return lines.join('\n');
}

/** Where a site is, and what it says, once the changes are made. */
export function siteAfter(site: Site, changes: readonly Change[]): Site {
  let { key, column } = site;
  for (const change of changes) {
    if (change.file !== site.file || change.line !== site.line) continue;
    if (change.column < site.column) column += change.word.length - change.key.length;
    if (change.column === site.column) key = change.word;
  }
  return { ...site, key, column };
}

/** Makes the changes on disk for as long as `act` runs. */
export function withChanges<Result>(root: string, changes: readonly Change[], act: () => Result): Result {
  const originals = filesOf(changes).map((file) => ({ file, text: textOf(root, file) }));
  try {
    for (const { file, text } of originals) {
      const own = changes.filter((change) => change.file === file);
      writeFileSync(join(root, file), changedText(text, own));
    }
    return act();
  } finally {
    for (const { file, text } of originals) writeFileSync(join(root, file), text);
  }
}
