import { resolve } from 'node:path';
import { causeOf, errorCode } from '../../node/system-error';
import { foldersUpFrom, normalizePath } from '../../workspace/paths';
import { CommandFailure } from '../terminal';

/** The whole repository, by paths from the current folder. A repository may name any program as its monitor. */
const LIST_FILES = ['-c', 'core.fsmonitor=', 'ls-files', '-z', '--', ':/'];

/** What git tracks or has staged. git itself is asked, since in a hook it may be using a temporary index. */
export class TrackedFiles {
  private readonly entries = new Set(listFiles().map((name) => normalizePath(resolve(name)).normalize()));
  private readonly folders = new Set([...this.entries].flatMap((path) => [...foldersUpFrom(path)]));

  /** A folder counts if it holds a tracked file. A link and a submodule stand for all that is below them. */
  has(path: string): boolean {
    const composed = path.normalize();
    return this.folders.has(composed) || [...foldersUpFrom(composed)].some((each) => this.entries.has(each));
  }
}

function listFiles(): string[] {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs start no process
  const { spawnSync } = require('node:child_process') as typeof import('node:child_process');
  const { error, status, stdout, stderr } = spawnSync('git', LIST_FILES, { encoding: 'utf8', maxBuffer: Infinity });
  if (!error && status === 0) return stdout.split('\0').filter((name) => name !== '');
  const cause = errorCode(error) === 'ENOENT' ? 'it is not on PATH' : causeOf(error ?? stderr.split('\n')[0]);
  throw new CommandFailure(`--tracked-only cannot ask git for its files: ${cause.replace(/^fatal: |\.$/g, '')}.`);
}
