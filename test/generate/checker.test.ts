// SEEDS=5000 tries more.
import { expect, test } from 'vitest';
import { writeModule } from '../../server/src/generate/python/module';
import { pathOf, workspaceOf } from '../support/memory-host';
import { assignments } from './literal';
import { randomSchema, sampleCase, SEEDS } from './random-input';
import { schemaDefinitions } from './support';

const VERSIONS = [8, 11, 13];

/** What our checker says of each module, with the line that it says it of. */
function reportsOf(minor: number, modules: Record<string, string>): string[] {
  const workspace = workspaceOf(modules, { scope: 'all', pythonVersion: [3, minor] });
  return Object.entries(modules).flatMap(([name, text]) =>
    workspace.diagnostics(pathOf(name)).map(({ code, message, start }) => {
      const line = text.slice(text.lastIndexOf('\n', start) + 1).split('\n', 1)[0] ?? '';
      return `${name} ${code}: ${message}\n${line.slice(0, 200)}`;
    }),
  );
}

function modulesFor(minor: number, make: (seed: number) => string): Record<string, string> {
  const seeds = SEEDS.filter((seed) => VERSIONS[seed % VERSIONS.length] === minor);
  return Object.fromEntries(seeds.map((seed) => [`seed_${seed}.py`, make(seed)]));
}

test.each(VERSIONS)('our checker accepts each random sample as a literal of its type, in Python 3.%i', (minor) => {
  const modules = modulesFor(minor, (seed) => {
    const { module, name, samples } = sampleCase(seed, [3, minor]);
    return module + assignments(name, samples.join('\n'));
  });
  expect(reportsOf(minor, modules)).toEqual([]);
});

test.each(VERSIONS)('and refuses a value that no JSON could give, in Python 3.%i', (minor) => {
  const modules = modulesFor(minor, (seed) => {
    const { module, name } = sampleCase(seed, [3, minor]);
    return `${module}wrong: ${name} = b""\n`;
  });
  // Samples that were only ever null give Any, which takes everything.
  const strict = Object.entries(modules).filter(([, text]) => !/Root.* = (?:Any|Optional\[Any)/.test(text));
  const refused = reportsOf(minor, modules).map((report) => report.split(' ')[0]);
  expect(refused).toEqual(strict.map(([name]) => name));
});

test.each(VERSIONS)('our checker finds no fault in the types from random schemas, in Python 3.%i', (minor) => {
  const modules = modulesFor(minor, (seed) =>
    writeModule(schemaDefinitions(randomSchema(seed), { extraItems: seed % 2 === 0 }), { pythonVersion: [3, minor] }),
  );
  expect(reportsOf(minor, modules)).toEqual([]);
});
