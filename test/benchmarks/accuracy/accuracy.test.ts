import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN } from '../../../scripts/paths';
import { temporaryFolder, writeBelow } from '../../support/disk';
import { Random } from '../../support/random';
import { measureCompletion, measureDefinition } from './requests';
import { findSites, textOf } from './sites';
import { measureCleanCode, measureStaleKeys, measureTypos } from './warnings';

function trialOf(...lines: string[]) {
  const root = temporaryFolder();
  onTestFinished(() => rmSync(root, { recursive: true }));
  writeBelow(root, 'app/main.py', lines.map((line) => `${line}\n`).join(''));
  const settings = { bin: BIN, random: new Random(1), sampleSize: 100, withPeers: false };
  return { ...findSites(join(root, 'app')), ...settings, root, folder: 'app' };
}

test('reads and only writers are found, and types and lone spellings are not', () => {
  const { reads, onlyWriters } = trialOf(
    'd = {"a": 1, "twice": 2, **dict(b=1)}',
    'd["c"] = d.setdefault("e", d.update(twice=1))',
    'print("😀", d["a"], d.get("b"), d["alone"], Literal["a"])',
    'x: Box["a"] = 1',
    'd["c"] += 1',
  );
  expect(reads.map(({ key, line, column }) => [key, line, column])).toEqual([
    ['a', 2, 15],
    ['b', 2, 27],
  ]);
  expect(onlyWriters.map(({ key }) => key)).toEqual(['a', 'b', 'c', 'e']);
});

test('every measure counts a plain case as found, and leaves the code as it was', async () => {
  const line = 'def area(): size = {"width": 1, "height": 2}; return size["width"] * size["height"]';
  const trial = trialOf(line);
  expect((await measureCompletion(trial)).counts).toEqual({ offered: 2, 'first ten': 2 });
  expect((await measureDefinition(trial)).counts).toEqual({ found: 2, 'only target': 2 });
  expect(measureTypos(trial)).toEqual({ total: 1, counts: { found: 1 }, misses: [] });
  expect(measureStaleKeys(trial)).toEqual({ total: 2, counts: { reported: 2 }, misses: [] });
  expect(measureCleanCode(trial).misses).toEqual([]);
  expect(textOf(trial.root, 'app/main.py')).toBe(`${line}\n`);
});

test('a report that the untouched code has too is not counted as a stale key', () => {
  const trial = trialOf('other = {"depth": 1}', 'def area(): size = {"width": 1}; return size["depth"]');
  expect(measureCleanCode(trial).counts['absent-key']).toBe(1);
  expect(measureStaleKeys(trial)).toMatchObject({ total: 1, counts: { reported: 0 } });
});
