// Applies baselines to the results of a check, and writes them. Each project of a monorepo may have its own.
import { existsSync, lstatSync, mkdirSync, readFileSync, accessSync, constants } from 'node:fs';
import { causeOf, errorCode } from '../../node/system-error';
import { type Baselines, NoBaseline } from '../../workspace/baseline/baselines';
import { type Entry, newEntries } from '../../workspace/baseline/entries';
import { type Baseline, formatBaseline } from '../../workspace/baseline/format';
import { parentPath, resolvePath } from '../../workspace/paths';
import { replaceBytes } from '../replace-file';
import { CommandFailure, counted, printable } from '../terminal';
import type { FileChecker, FileResult } from './file-checker';
import { type Finding, relativePath } from './finding';
import type { CheckOptions } from './options';

export interface BaselineOutcome {
  /** Those that no baseline accepts. */
  readonly findings: readonly Finding[];
  /** Lines for the summary. */
  readonly notes: readonly string[];
}

/** The baselines of one run. Making it throws a CommandFailure if one cannot be used, before any file is checked. */
export class BaselineRun {
  private readonly pathByFile = new Map<string, string>();
  private readonly paths: ReadonlySet<string>;

  constructor(
    private readonly checker: FileChecker,
    private readonly baselines: Baselines,
    files: readonly string[],
    private readonly use: CheckOptions['baselineUse'],
  ) {
    const { workspace, setup } = checker;
    for (const file of use === 'ignore' ? [] : files) {
      const { baseline } = workspace.settings(file);
      if (baseline !== undefined) this.pathByFile.set(file, baseline);
    }
    // With no file to check, the baseline is that of any file in the current folder.
    const fallback =
      files.length === 0 && use !== 'ignore'
        ? workspace.settings(resolvePath(setup.folder, 'any.py')).baseline
        : undefined;
    this.paths = new Set(fallback === undefined ? this.pathByFile.values() : [fallback]);
    if (use === 'update' && this.paths.size === 0) {
      throw new CommandFailure('--update-baseline needs --baseline FILE, or the baseline setting.');
    }
    for (const path of this.paths) this.read(path);
  }

  /** First writes the baselines, if that was asked for. */
  apply(results: readonly FileResult[]): BaselineOutcome {
    if (this.use === 'update') for (const path of this.paths) this.update(path, results);
    let hidden = 0;
    let gone = 0;
    const findings = results.flatMap(({ path, findings: found }) => {
      const baselinePath = this.pathByFile.get(path);
      if (baselinePath === undefined) return found;
      const known = this.baselines.entriesFor(baselinePath, path);
      const entries = found.flatMap(({ entry }) => entry ?? []);
      const fresh = newEntries(entries, known);
      hidden += entries.length - fresh.size;
      gone += known.length - (entries.length - fresh.size);
      return found.filter(({ entry }) => !entry || fresh.has(entry));
    });
    const notes = [];
    if (hidden > 0) notes.push(`The baseline hides ${counted(hidden, 'report')}.`);
    if (gone > 0) notes.push(`The baseline lists ${counted(gone, 'report')} no longer found: run --update-baseline.`);
    return { findings, notes };
  }

  private read(path: string): Baseline | undefined {
    const baseline = this.baselines.read(path);
    if (!(baseline instanceof Error)) return baseline;
    if (baseline instanceof NoBaseline && this.use === 'update') return undefined;
    throw new CommandFailure(`cannot use the baseline ${relativePath(path)}: ${baseline.message}`);
  }

  /** Files that this run did not check keep their entries, unless they are gone. */
  private update(path: string, results: readonly FileResult[]): void {
    const old = this.read(path);
    try {
      // Names that start with `..` are worked out from the folder's real path, so it must be there.
      mkdirSync(parentPath(path), { recursive: true });
      const folder = this.checker.host.realPath(parentPath(path));
      const updated = new Map([...(old ?? [])].filter(([name]) => !isGone(resolvePath(folder, name))));
      for (const result of results) {
        if (this.pathByFile.get(result.path) !== path) continue;
        const name = this.baselines.nameIn(path, result.path);
        updated.set(name, entriesToKeep(result, old?.get(name) ?? []));
      }
      const text = formatBaseline(updated);
      const isChanged = !old || formatBaseline(old) !== text;
      if (isChanged) write(path, text);
      const count = counted([...updated.values()].flat().length, 'report');
      const name = printable(relativePath(path));
      process.stderr.write(isChanged ? `Wrote ${count} to ${name}\n` : `${name} is up to date, with ${count}\n`);
    } catch (error) {
      throw new CommandFailure(`cannot write the baseline ${relativePath(path)}: ${causeOf(error)}.`);
    }
  }
}

/** A failure of ours is never accepted. A file that was not checked in full also keeps what was known of it. */
function entriesToKeep({ findings }: FileResult, known: readonly Entry[]): Entry[] {
  const entries = findings.flatMap(({ code, entry }) => (entry && code !== 'internal-error' ? [entry] : []));
  const isPartial = findings.some(({ code }) => code === 'internal-error' || code === 'unreadable-file');
  return isPartial ? [...known, ...newEntries(entries, known)] : entries;
}

/** A file in a folder that cannot be read is not gone. A name may be stored decomposed, as macOS once did. */
function isGone(path: string): boolean {
  return [path, path.normalize('NFD')].every((spelling) => {
    try {
      return !lstatSync(spelling, { throwIfNoEntry: false });
    } catch (error) {
      return errorCode(error) === 'ENOTDIR';
    }
  });
}

function write(path: string, text: string): void {
  const exists = existsSync(path);
  // A rename would replace a read-only file without a word.
  if (exists) accessSync(path, constants.W_OK);
  replaceBytes(path, exists && readFileSync(path).includes('\r\n') ? text.replaceAll('\n', '\r\n') : text);
}
