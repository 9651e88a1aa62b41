/** The file that `--output` names. */
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { hasHeader } from '../../generate/python/module';
import { causeOf } from '../../node/system-error';
import { decodeText } from '../../syntax/decode';
import { attempt } from '../../workspace/disk';
import { replaceBytes } from '../replace-file';
import { CommandFailure } from '../terminal';

/** `foreign` is a file with content that `generate` did not write. */
export type Freshness = 'current' | 'stale' | 'missing' | 'foreign';

const LINE_END = /\r\n?|\n/g;

/** Line ends do not count, as git may change them on checkout. */
export function freshnessOf(path: string, text: string): Freshness {
  return compare(bytesAt(path), text);
}

/** A file that is current is not touched, and one that is replaced keeps its line ends. */
export function replaceFile(path: string, text: string, force: boolean): void {
  const old = bytesAt(path);
  const freshness = compare(old, text);
  if (freshness === 'current') return;
  if (freshness === 'foreign' && !force) {
    throw new CommandFailure(
      `${path} was not written by dictshape generate: it lacks the header. Choose another file, or overwrite it with --force.`,
    );
  }
  const lineEnd = commonestLineEnd(old ? textOf(old) : '');
  failingAs(`cannot write ${path}`, () => replaceBytes(path, text.replaceAll('\n', lineEnd)));
}

export function refuseToOverwrite(output: string, input: string): void {
  const [a, b] = [output, input].map((path) => attempt(() => realpathSync(path)));
  if (typeof a === 'string' && a === b) throw new CommandFailure(`--output would overwrite the input ${input}.`);
}

function compare(old: Buffer | undefined, text: string): Freshness {
  if (!old) return 'missing';
  if (old.toString('utf8').replace(LINE_END, '\n') === text) return 'current';
  const oldText = textOf(old);
  return /^[ \t\r\n\f]*$/.test(oldText) || hasHeader(oldText) ? 'stale' : 'foreign';
}

/** PowerShell's `>` writes UTF-16. In any other encoding, Latin-1 shows the header and the line ends, which are ASCII. */
function textOf(bytes: Buffer): string {
  const text = attempt(() => decodeText(bytes));
  return typeof text === 'string' ? text : bytes.toString('latin1');
}

function commonestLineEnd(text: string): string {
  const ends: string[] = text.match(LINE_END) ?? [];
  const countOf = (wanted: string): number => ends.filter((end) => end === wanted).length;
  return ['\n', '\r\n', '\r'].reduce((best, end) => (countOf(end) > countOf(best) ? end : best));
}

function bytesAt(path: string): Buffer | undefined {
  return failingAs(`cannot read ${path}`, () => {
    const status = statSync(path, { throwIfNoEntry: false });
    if (status && !status.isFile()) throw new CommandFailure(`--output must be a regular file, and ${path} is not.`);
    return status && readFileSync(path);
  });
}

function failingAs<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof CommandFailure ? error : new CommandFailure(`${what}: ${causeOf(error)}.`);
  }
}
