// Compares our columns with those of real pandas and polars. CHAINS sets how many chains run, and SEED the first seed.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { Inquiry } from '../../server/src/analysis/inquiry';
import { columnsOfMention } from '../../server/src/analysis/tables/column-sites';
import { mentionAt } from '../../server/src/analysis/tables/mentions';
import { nodeAt } from '../../server/src/binder/find';
import * as readers from '../../server/src/schema';
import { setReaders } from '../../server/src/sources/readers';
import { pathOf, workspaceOf } from '../support/memory-host';
import { FILES, PRELUDE, randomChain } from './random-chains';

setReaders(() => readers);

const [COUNT, FIRST_SEED] = [Number(process.env.CHAINS ?? 200), Number(process.env.SEED ?? 0)];
const PYTHON = process.env.VIRTUAL_ENV ? join(process.env.VIRTUAL_ENV, 'bin/python') : 'python3';

type Outcome = { lines: string[]; reads: string[]; columns: string[] } | null;

test.each(['pandas', 'polars'] as const)('random chains have the columns that %s gives them', (library) => {
  const folder = mkdtempSync(join(tmpdir(), 'dictshape-chains-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  for (const [name, text] of Object.entries(FILES)) writeFileSync(join(folder, name), text);
  const chains = Array.from({ length: COUNT }, (_, seed) => randomChain(library, FIRST_SEED + seed));
  const input = JSON.stringify({ prelude: PRELUDE, chains });
  const output = execFileSync(PYTHON, [join(import.meta.dirname, 'run_chains.py')], {
    cwd: folder,
    input,
    maxBuffer: 2 ** 28,
  });
  const data = Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name))]));

  const faults: string[] = [];
  let complete = 0;
  for (const outcome of JSON.parse(output.toString()) as Outcome[]) {
    if (!outcome) continue;
    const { lines, reads, columns: real } = outcome;
    const text = `${PRELUDE}${[...lines, ...reads].join('\n')}\n"" in df\n`;
    const workspace = workspaceOf({ ...data, 'main.py': text });
    const file = workspace.file(pathOf('main.py'));
    const found = workspace.diagnostics(file.path).map(({ message }) => message);
    const node = nodeAt(file, text.lastIndexOf('""') + 1);
    const mention = node.kind === 'String' ? mentionAt(node) : undefined;
    const {
      all: ours = [],
      certainty = 'open',
      removed = [],
    } = (mention && columnsOfMention(mention, new Inquiry(file.program, 'full').solver))?.columns ?? {};
    const missing = real.filter(
      (name) => (certainty !== 'open' || removed.includes(name)) && !ours.some((one) => one.name === name),
    );
    const invented = ours.filter(({ name, isRequired }) => isRequired && certainty !== 'open' && !real.includes(name));
    found.push(...missing.map((name) => `misses ${name}`), ...invented.map(({ name }) => `invents ${name}`));
    if (found.length > 0) faults.push([...lines, ...found].join('\n'));
    if (certainty !== 'open') complete++;
  }
  expect(
    faults
      .sort((a, b) => a.length - b.length)
      .slice(0, 12)
      .join('\n\n'),
  ).toBe('');
  // Leaving everything open would pass the rest.
  expect(complete).toBeGreaterThan(COUNT / 2);
});
