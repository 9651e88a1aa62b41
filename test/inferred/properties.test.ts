// For a longer search: DICTSHAPE_PROGRAMS=5000 DICTSHAPE_SEED=2 npx vitest run test/inferred/properties --testTimeout 0
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { linesOf } from '../../server/src/syntax/line-map';
import { pathOf, workspaceOf } from '../support/memory-host';
import { randomProgram } from './random-programs';

const PROGRAMS = Number(process.env.DICTSHAPE_PROGRAMS ?? 100);
const FIRST_SEED = Number(process.env.DICTSHAPE_SEED ?? 1) * 1_000_000;
const FUNCTIONS = 8;

function runInPython(programs: readonly string[]) {
  const options = { input: JSON.stringify(programs), encoding: 'utf8', maxBuffer: Infinity } as const;
  const output = execFileSync('python3', [join(import.meta.dirname, 'run_reads.py')], options);
  return JSON.parse(output) as Record<string, string[]>[];
}

test('a read that is warned of never succeeds in real Python', () => {
  const programs = Array.from({ length: PROGRAMS }, (_, index) => randomProgram(FIRST_SEED + index, FUNCTIONS));
  const workspace = workspaceOf(Object.fromEntries(programs.map((text, index) => [`m${index}.py`, text])));
  const counts = { reached: 0, succeeding: 0, alwaysFailing: 0, warned: 0 };
  const faults: string[] = [];

  for (const [index, outcomes] of runInPython(programs).entries()) {
    const file = workspace.file(pathOf(`m${index}.py`));
    for (const { code, start, message } of workspace.diagnostics(file.path)) {
      const { line, character } = linesOf(file).positionAt(start);
      const seen = outcomes[`${line + 1}:${character}`] ?? [];
      counts.warned += Number(seen.length > 0);
      if (code !== 'absent-key' || seen.includes('ok')) {
        const before = file.text.slice(file.text.lastIndexOf('\ndef ', start), file.text.indexOf('\n', start));
        faults.push(`seed ${FIRST_SEED + index}: ${message} Python: ${seen.join()}${before}`);
      }
    }
    for (const seen of Object.values(outcomes)) {
      counts.reached++;
      counts.succeeding += Number(seen.includes('ok'));
      counts.alwaysFailing += Number(seen.join() === 'KeyError');
    }
  }

  if (process.env.DICTSHAPE_PROGRAMS) console.log(counts);
  expect(faults.sort((a, b) => a.length - b.length).slice(0, 8)).toEqual([]);
  // Neither silence nor programs in which every read fails may pass.
  expect(counts.succeeding).toBeGreaterThan(counts.reached / 5);
  expect(counts.warned).toBeGreaterThan(counts.alwaysFailing / 3);
});
