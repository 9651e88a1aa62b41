import { readFileSync, realpathSync, statSync, type Stats } from 'node:fs';
import { causeOf } from '../../node/system-error';
import { attempt } from '../../workspace/disk';
import { replaceBytes } from '../replace-file';
import { CommandFailure } from '../terminal';

export type Freshness = 'current' | 'stale' | 'missing';

/** Line ends do not count, as git may change them on checkout. */
export function freshnessOf(path: string, text: string): Freshness {
  return failingAs(`cannot read ${path}`, () => {
    if (!statusOf(path)) return 'missing';
    return readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text ? 'current' : 'stale';
  });
}

/** A file that is current is not touched. */
export function replaceFile(path: string, text: string): void {
  if (freshnessOf(path, text) === 'current') return;
  failingAs(`cannot write ${path}`, () => replaceBytes(path, text));
}

export function refuseToOverwrite(output: string, input: string): void {
  const [a, b] = [output, input].map((path) => attempt(() => realpathSync(path)));
  if (typeof a === 'string' && a === b) throw new CommandFailure(`--output would overwrite the input ${input}.`);
}

function statusOf(path: string): Stats | undefined {
  const status = statSync(path, { throwIfNoEntry: false });
  if (status && !status.isFile()) throw new CommandFailure(`--output must be a regular file, and ${path} is not.`);
  return status;
}

function failingAs<Result>(what: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof CommandFailure ? error : new CommandFailure(`${what}: ${causeOf(error)}.`);
  }
}
