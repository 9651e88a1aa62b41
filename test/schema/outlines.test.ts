// Compares the outlines of data files with what Python loads. SEEDS=5000 tries more.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isList, isTable, type DataFormat, type DataOutline } from '../../server/src/schema/outline';
import { parseData } from '../../server/src/schema/parse-data';
import { randomSamples, SEEDS } from '../generate/random-input';
import { PYTHON, pythonHas } from '../generate/support';
import { randomCsvHeader, randomToml, randomYaml } from './random-files';

function typesOf(outline: DataOutline | undefined): unknown {
  if (isList(outline)) return outline.items.map(typesOf);
  if (!isTable(outline)) return outline ?? null;
  const named = Object.fromEntries([...outline.entries].map(([key, { value }]) => [key, typesOf(value)]));
  return { named, unnamed: outline.unnamed.length > 0 };
}

function expectAsInPython(cases: { text: string; format: DataFormat }[]) {
  const options = { input: JSON.stringify(cases), encoding: 'utf8', maxBuffer: Infinity } as const;
  const loaded = JSON.parse(execFileSync(PYTHON, ['-B', join(import.meta.dirname, 'load.py')], options)) as unknown[];
  expect(loaded.filter((types) => types !== null).length).toBeGreaterThan(cases.length / 3);
  cases.forEach((each, index) => {
    expect(typesOf(parseData(each.text, each.format)), JSON.stringify(each)).toEqual(loaded[index]);
  });
}

test('JSON is read as json reads it', () => {
  expectAsInPython(SEEDS.flatMap(randomSamples).map((text) => ({ text, format: { name: 'json' } })));
});

test.skipIf(!pythonHas('yaml'))('YAML is read as PyYAML reads it', () => {
  expectAsInPython(SEEDS.map((seed) => ({ text: randomYaml(seed), format: { name: 'yaml' } })));
});

test.skipIf(!pythonHas('tomllib'))('TOML is read as tomllib reads it', () => {
  expectAsInPython(SEEDS.map((seed) => ({ text: randomToml(seed), format: { name: 'toml' } })));
});

test('the header of CSV is read as csv reads it', () => {
  expectAsInPython(SEEDS.map(randomCsvHeader));
});

test.each<[DataFormat, string]>([
  [{ name: 'json' }, '{"db": {"key": "hunter2", "pin": 4321}}'],
  [{ name: 'json-lines' }, '{"pin": 4321}\n{"key": "hunter2"}'],
  [{ name: 'yaml' }, 'db: {pin: 4321, 4321: hunter2, day: 4321-01-01, key: !Ref hunter2}'],
  [{ name: 'toml' }, 'pin = 4321\nday = 4321-01-01\nkey = "hunter2"'],
  [{ name: 'csv', delimiter: ';', quote: "'", keepsMark: true }, "pin;'key'\n4321;hunter2"],
])('an outline of %j holds where each key stands, and no value', (format, text) => {
  const places: [string, string][] = [];
  const held = JSON.stringify(parseData(text, format), (_, value: unknown) => {
    if (!(value instanceof Map)) return value;
    const entries = [...(value as Map<string, { start: number; end: number }>)];
    for (const [key, { start, end }] of entries) places.push([key.replace('\ufeff', ''), text.slice(start, end)]);
    return entries;
  });
  expect(places).toContainEqual(['key', 'key']);
  expect(places.filter(([key, written]) => key !== written)).toEqual([]);
  expect(held).not.toMatch(/hunter2|4321/);
});
