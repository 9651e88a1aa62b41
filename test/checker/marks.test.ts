import { expect, test } from 'vitest';
import type { Report } from '../../server/src/workspace/workspace';
import { parseCases } from './cases';
import { differences } from './marks';

const report: Report = { code: 'unknown-key', severity: 'error', start: 0, end: 1, message: 'No key "a".' };

test.each([
  ['x  # E: unknown-key', [report], 0],
  ['x  # E: unknown-key key "a"', [report], 0],
  ['x  # E: unknown-key  # E: unknown-key', [report, report], 0],
  ['x  # E(all): unknown-key', [], 0],
  ['x  # E(all): unknown-key', [report], 1],
  ['x', [report], 1],
  ['x  # E', [], 1],
  ['x  # E: unknown-key', [], 1],
  ['x  # E: unknown-key', [report, report], 1],
  ['x  # E: unknown-key key "b"', [report], 2],
  ['x  # E: missing-key', [report], 2],
  ['x  # W: unknown-key', [report], 2],
  ['x\ny  # E: unknown-key', [report], 2],
])('marks and reports match one to one: %j', (text, reports, count) => {
  expect(differences(text, reports, 'shapes')).toHaveLength(count);
});

test('a case has the prelude, its own files and its settings', () => {
  expect(parseCases('a\n=== one { scope = "all" }\nb\n--- lib.py\nc\n=== two\nd\n')).toEqual([
    { title: 'one', settings: { scope: 'all' }, files: { 'main.py': 'a\nb\n', 'lib.py': 'c\n' } },
    { title: 'two', settings: {}, files: { 'main.py': 'a\nd\n' } },
  ]);
});
