import { randomUUID } from 'node:crypto';
import {
  chmodSync,
  mkdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { causeOf } from '../node/system-error';
import { attempt } from '../workspace/disk';
import { CommandFailure } from './terminal';

export type Freshness = 'current' | 'stale' | 'missing';

/** Line ends do not count, as git may change them on checkout. */
export function freshnessOf(path: string, text: string): Freshness {
  return failingAs(`cannot read ${path}`, () => {
    if (!statusOf(path)) return 'missing';
    return readFileSync(path, 'utf8').replaceAll('\r\n', '\n') === text ? 'current' : 'stale';
  });
}

/** Whoever reads the file sees the old text or the new, whole, whatever fails. A file that is current is not touched. */
export function replaceFile(path: string, text: string): void {
  if (freshnessOf(path, text) === 'current') return;
  failingAs(`cannot write ${path}`, () => {
    const old = statusOf(path);
    // Renaming over a link would replace the link, not the file behind it.
    const target = old ? realpathSync(path) : path;
    mkdirSync(dirname(target), { recursive: true });
    const temporary = join(dirname(target), `.dictshape-${randomUUID()}.tmp`);
    try {
      writeFileSync(temporary, text, { flag: 'wx', flush: true });
      if (old) chmodSync(temporary, old.mode);
      renameSync(temporary, target);
    } finally {
      rmSync(temporary, { force: true });
    }
  });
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
