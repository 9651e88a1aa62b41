import { posix } from 'node:path';
import type { SourceFile } from '../../binder/source-file';
import { decodeText } from '../../syntax/decode';
import { attempt, readBytes } from '../disk';
import type { FileStatus, Host } from '../host';
import { baseName, childPath, isAbsolute, isWithin, parentPath, pathBelow, resolvePath } from '../paths';
import type { ConfigurationProblem, Report } from '../workspace';
import { entriesOf, type Entry, newEntries } from './entries';
import { type Baseline, parseBaseline } from './format';

/** Room for about half a million reports. */
const MAX_BASELINE_BYTES = 64 * 2 ** 20;

/** There is no baseline yet, so writing one loses nothing. */
export class NoBaseline extends Error {}

/** The baseline files that `check` or the server has needed, each read again when it has changed. */
export class Baselines {
  private readonly known = new Map<
    string,
    { readonly status: FileStatus | undefined; readonly content: Baseline | Error }
  >();
  private hasChanged = false;

  constructor(private readonly host: Host) {}

  /** Or an Error whose message names the cause, and not the path. */
  read(path: string): Baseline | Error {
    const status = this.host.stat(path);
    const old = this.known.get(path);
    if (old && isUnchanged(old.status, status)) return old.content;
    if (old) this.hasChanged = true;
    const content = attempt(() => {
      const text = status && decodeText(readBytes(this.host, path, status, MAX_BASELINE_BYTES));
      if (text?.trim()) return parseBaseline(text);
      throw new NoBaseline(
        `It ${status ? 'is empty' : 'does not exist'}. "dictshape check --update-baseline" writes it.`,
      );
    });
    this.known.set(path, { status, content });
    return content;
  }

  /** Says whether any has changed since the last poll, even if it has been read again: earlier answers are outdated. */
  poll(): boolean {
    const changed = [...this.known].filter(([path, { status }]) => !isUnchanged(status, this.host.stat(path)));
    for (const [path] of changed) this.known.delete(path);
    const hasChanged = this.hasChanged || changed.length > 0;
    this.hasChanged = false;
    return hasChanged;
  }

  /** One for each of these baselines that cannot be used. */
  problems(paths: readonly string[]): ConfigurationProblem[] {
    return [...new Set(paths)].flatMap((path) => {
      const baseline = this.read(path);
      return baseline instanceof Error ? [{ path, message: baseline.message }] : [];
    });
  }

  /** A file's name in a baseline, which is the same in every clone and on every platform. */
  nameIn(baselinePath: string, path: string): string {
    const folder = parentPath(baselinePath);
    if (!isAbsolute(path)) return path;
    if (isWithin(path, folder)) return pathBelow(path, folder).normalize();
    // `..` means something only where no link is on the way.
    const from = this.host.realPath(folder);
    const to = childPath(this.host.realPath(parentPath(path)), baseName(path));
    const relative = posix.relative(`/${from}`, `/${to}`);
    // No relative path leads to another drive.
    return (resolvePath(from, relative) === to ? relative : to).normalize();
  }

  /** None if the baseline cannot be read. */
  entriesFor(baselinePath: string, path: string): readonly Entry[] {
    const baseline = this.read(baselinePath);
    return (baseline instanceof Error ? undefined : baseline.get(this.nameIn(baselinePath, path))) ?? [];
  }

  /** Those of a file's reports that the baseline does not accept. */
  newReports(baselinePath: string, file: SourceFile, reports: readonly Report[]): readonly Report[] {
    const known = this.entriesFor(baselinePath, file.path);
    if (known.length === 0 || reports.length === 0) return reports;
    const entries = entriesOf(file, reports);
    const fresh = newEntries(entries, known);
    return reports.filter((_, index) => entries[index] && fresh.has(entries[index]));
  }
}

function isUnchanged(before: FileStatus | undefined, now: FileStatus | undefined): boolean {
  return before?.modified === now?.modified && before?.size === now?.size;
}
