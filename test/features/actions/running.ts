// Runs programs in Python, and applies actions to them.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { applyEdits } from '../../../server/src/features/actions/source/patch';
import type { Action } from '../../../server/src/features/results';
import { ROOT } from '../../support/memory-host';

export type Files = Record<string, string>;

export function withAction(files: Files, { changes }: Action): Files {
  const changed = changes.map((change) => [change.file.path.slice(ROOT.length + 1), applyEdits(change)] as const);
  return { ...files, ...Object.fromEntries(changed) };
}

/** What each program's `main.py` prints, ending in `FAILS` and the name of the exception if it raises one. */
export function outputsOf(programs: readonly Files[]): string[] {
  const script = join(import.meta.dirname, 'run_programs.py');
  const { stdout, stderr, status } = spawnSync('python3', [script], {
    input: JSON.stringify(programs),
    encoding: 'utf8',
  });
  if (status !== 0) throw new Error(stderr);
  return JSON.parse(stdout) as string[];
}
