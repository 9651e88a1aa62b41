// The benchmark itself needs the network, but what it concludes from figures does not.
import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fillPage, fullReport } from './page';
import { type Figures, percentile, Results, type Run } from './results';
import { judge } from './targets';
import type { ToolName } from './tools';

function run(tool: ToolName, figures: Figures, build = '1'): Run {
  const context = { build, capSeconds: 60, machine: 'a machine', date: '2026-01-01T00:00:00Z', load: 1, seconds: 1 };
  return { job: 'check', subject: 'openai', tool, figures, ...context };
}

const exactly = (median: number) => ({ median, p95: median, cpuMs: undefined, isLowerBound: false });
const over = (median: number) => ({ ...exactly(median), isLowerBound: true });

test('percentiles', () => {
  const upTo20 = Array.from({ length: 20 }, (_, index) => 20 - index);
  expect([percentile([9, 1, 2], 0.5), percentile(upTo20, 0.5), percentile(upTo20, 0.95)]).toEqual([2, 10.5, 19]);
});

test.each([
  [exactly(1), exactly(10), 'holds: 1/10'],
  [exactly(2), exactly(10), 'MISSED: 1/5.0'],
  [exactly(1), over(20), 'holds: under 1/20'],
  [exactly(4), over(20), 'open: under 1/5.0'],
  [over(20), exactly(10), 'MISSED: over 2.0×'],
  [over(20), over(20), 'open: stopped'],
  ['failed', exactly(10), 'MISSED: no right answer'],
  [exactly(1), 'failed', 'open: the peer failed'],
  [exactly(1), undefined, 'not run'],
] as const)('%j against a tenth of %j', (ours, theirs, verdict) => {
  expect(judge(ours, theirs, 0.1)).toBe(verdict);
});

test('one wrong answer spoils a figure, until a new build replaces its runs', () => {
  const results = new Results([run('shapes', { check: { values: [5] } })]);
  results.add(run('shapes', { check: { values: [], fault: 'no report' } }));
  expect(results.summary('openai', 'shapes', 'check')).toBe('failed');
  results.add(run('shapes', { check: { values: [7] } }, '2'));
  expect(results.summary('openai', 'shapes', 'check')).toEqual(exactly(7));
});

test('a stopped run gives way only to one with more time', () => {
  const stopped = run('ty', { check: { values: [60_000], isLowerBound: true } });
  const results = new Results([stopped]);
  results.add(stopped);
  expect(results.runs).toHaveLength(2);
  results.add({ ...run('ty', { check: { values: [70_000] } }), capSeconds: 100 });
  expect(results.summary('openai', 'ty', 'check')).toEqual(exactly(70_000));
});

test('the page and the report say what was stopped, what failed and who is ahead, and keep no earlier figure', () => {
  const page = readFileSync(new URL('../../docs/performance.md', import.meta.url), 'utf8');
  const results = new Results([
    run('shapes', { check: { values: [2000], cpuMs: 2500 } }),
    run('pyright', { check: { values: [60_000], isLowerBound: true } }),
    run('ty', { check: { values: [500], cpuMs: 900 } }),
    run('mypy', { check: { values: [], fault: 'exit code 2' } }),
  ]);
  const filled = fillPage(page, results);
  const report = fullReport(results);
  expect(filled).toMatch(/\| check +\| 2\.0 s, on 1 only +\| not run +\| over 60 s, on 1 only +\|.*\| failed/);
  expect(report).toMatch(
    /\| openai +\| 2\.0 s \(2\.5 s\) \| not run +\| over 60 s \| 500 ms \(900 ms\) \| not run \| failed/,
  );
  expect(report).toContain('holds: under 1/30');
  expect(report).toContain('- **check:** ty on openai.');
  expect(filled).toContain('- mypy, openai, check: exit code 2.');
  expect(fillPage(fillPage(page, new Results([run('ty', {})])), results)).toBe(filled);
});
