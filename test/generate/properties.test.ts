// SEEDS=5000 tries more, and PYTHON=… another interpreter.
import { expect, test } from 'vitest';
import { writeModule } from '../../server/src/generate/python/module';
import { SampleSet } from '../../server/src/generate/samples/sample-set';
import { parseYamlSamples } from '../../server/src/schema/readers/pyyaml';
import type { PythonVersion } from '../../shared/settings';
import { randomYaml } from '../schema/random-files';
import { randomSchema, sampleCase, SEEDS } from './random-input';
import { installedPython, pythonHas, runInPython, schemaDefinitions, type PythonCase } from './support';

const PYTHON = installedPython();

/** The oldest version and the installed one take turns. */
const versionFor = (seed: number): PythonVersion => (seed % 2 ? PYTHON : [3, 8]);

function firstFault(cases: PythonCase[]) {
  const results = runInPython(cases);
  expect(results).toHaveLength(cases.length);
  const index = results.findIndex(({ fault }) => fault !== null);
  return index < 0 ? undefined : `seed ${SEEDS[index]}: ${results[index]?.fault}\n${cases[index]?.module}`;
}

test('types from random samples import in Python, and every sample fits', () => {
  const cases = SEEDS.map((seed) => sampleCase(seed, versionFor(seed)));
  expect(firstFault(cases)).toBeUndefined();
  // The samples must reach every kind of output.
  for (const sign of [
    /Literal\[/,
    /dict\[str, [A-Z](?!ny)|Dict\[str, [A-Z](?!ny)/,
    /: (\w+\[)*"/,
    /= TypedDict\(/,
    /NotRequired\[/,
  ]) {
    expect(cases.filter(({ module }) => sign.test(module)).length, sign.source).toBeGreaterThan(SEEDS.length / 50);
  }
});

test.skipIf(!pythonHas('yaml'))('what PyYAML loads from random samples fits their types', () => {
  const cases = SEEDS.map((seed): PythonCase => {
    const samples = [randomYaml(seed), randomYaml(-seed)];
    const set = new SampleSet();
    for (const sample of samples.flatMap((text) => parseYamlSamples(text))) set.add(sample);
    const { definitions, name } = set.finish('Root');
    return { module: writeModule(definitions, { pythonVersion: versionFor(seed) }), samples, name, format: 'yaml' };
  });
  expect(firstFault(cases)).toBeUndefined();
});

test('the match in Python can fail', () => {
  const module = 'from typing import TypedDict\nclass A(TypedDict):\n    x: int\n';
  const faults = runInPython(
    ['{"x": 1.0}', '{}', '{"x": 1, "y": 1}'].map((sample) => ({ module, name: 'A', samples: [sample] })),
  );
  expect(faults.map(({ fault }) => fault?.split(':')[0])).toEqual(Array(3).fill('does not fit'));
});

test('types from random schemas import in Python', () => {
  const cases = SEEDS.map((seed) => ({
    module: writeModule(schemaDefinitions(randomSchema(seed)), { pythonVersion: versionFor(seed) }),
  }));
  expect(firstFault(cases)).toBeUndefined();
});
