// Past each stated limit the command refuses, with a heap too small to hold what it refuses.
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dictshape, folderOf, TYPO } from './command';

/** The timeout only guards against a hang. */
const CAPPED = { env: { NODE_OPTIONS: '--max-old-space-size=100' }, timeout: 50_000 };

function checkCapped(folder: string) {
  return dictshape(folder, ['check', '--output-format', 'concise'], CAPPED);
}

/** The file is sparse, so it takes no room. */
function folderWithGibibyte(name: string): string {
  const folder = folderOf({ [name]: '', 'z.py': TYPO });
  truncateSync(join(folder, name), 2 ** 30);
  return folder;
}

test.each([
  ['a.py', 16],
  ['a.ipynb', 128],
])('%s is refused past %i MiB, and other files are checked', (name, limit) => {
  const { status, stdout, stderr } = checkCapped(folderWithGibibyte(name));
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toContain(`${name}:1:1: error[unreadable-file] The file is 1024 MiB, past the limit of ${limit} MiB.`);
  expect(stdout).toContain('z.py:7:13: error[unknown-key]');
});

test('pyproject.toml is refused past 4 MiB', () => {
  expect(checkCapped(folderWithGibibyte('pyproject.toml'))).toEqual({
    status: 2,
    stdout: '',
    stderr: 'dictshape: pyproject.toml: The file is 1024 MiB, past the limit of 4 MiB.\n',
  });
});

test.each([
  ['brackets', `x = ${'{"a": '.repeat(100_000)}1${'}'.repeat(100_000)}`, 'Brackets are nested more than 200 deep.'],
  ['operators', `x = 1${' + 1'.repeat(100_000)}`, 'This expression is nested more than 1000 deep.'],
  [
    'blocks',
    Array.from({ length: 1000 }, (_, depth) => `${' '.repeat(depth)}if x:\n`).join('') + `${' '.repeat(1000)}pass`,
    'Blocks are nested more than 100 deep.',
  ],
])('%s far past their limit are refused', (_, source, refusal) => {
  const { status, stdout, stderr } = checkCapped(folderOf({ 'a.py': `${TYPO}${source}\n` }));
  expect({ status, stderr }).toEqual({ status: 1, stderr: '' });
  expect(stdout).toContain('a.py:7:13: error[unknown-key]');
  expect(stdout).toContain(`error[syntax-error] ${refusal}`);
});
