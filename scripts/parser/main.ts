// Compares our parser with CPython's: npm run check:parser -- [PYTHON] [--mutants N] [--seed N]
import { parseArgs } from 'node:util';
import { compareWithCPython } from './compare';
import { askCPython } from './cpython';

/** Of the mutants that CPython refuses. Some are valid in another version that we accept too. */
const MAX_MISSED_SHARE = 0.01;
const EXAMPLES_OF_A_KIND = 3;

async function compareLibrary(python: string): Promise<boolean> {
  let [files, refused, failed] = [0, 0, 0];
  for await (const each of askCPython(python, ['library'])) {
    const found = compareWithCPython(each);
    files++;
    if (!each.tree) refused++;
    if (!found) continue;
    failed++;
    console.log(`${each.name}: ${found.kind}: ${found.detail}`);
  }
  console.log(`${files} files, of which CPython refuses ${refused}. We disagree on ${failed}.`);
  return files > 0 && failed === 0;
}

async function compareMutants(python: string, seed: string, count: string): Promise<boolean> {
  const counts = { 'false error': 0, 'missed error': 0, 'different tree': 0 };
  const examples = new Map<string, string[]>();
  let refused = 0;
  for await (const each of askCPython(python, ['mutants', seed, count])) {
    const found = compareWithCPython(each);
    if (!each.tree) refused++;
    if (!found) continue;
    counts[found.kind]++;
    const title = `${found.kind}: ${found.detail.replace(/^line \d+: /, '').replace(/\d+/g, 'N')}`;
    examples.set(title, [...(examples.get(title) ?? []), each.text]);
  }
  for (const [title, texts] of examples) {
    const shortest = texts.sort((a, b) => a.length - b.length).slice(0, EXAMPLES_OF_A_KIND);
    console.log(`${texts.length} × ${title}\n${shortest.map((text) => `    ${JSON.stringify(text)}`).join('\n')}`);
  }
  console.log(`${count} mutants, of which CPython refuses ${refused}:`, counts);
  return counts['false error'] + counts['different tree'] === 0 && counts['missed error'] <= refused * MAX_MISSED_SHARE;
}

const options = { mutants: { type: 'string' }, seed: { type: 'string', default: '1' } } as const;
const { values, positionals } = parseArgs({ options, allowPositionals: true });
const python = positionals[0] ?? 'python3';
void (values.mutants ? compareMutants(python, values.seed, values.mutants) : compareLibrary(python)).then((agrees) => {
  process.exitCode = agrees ? 0 : 1;
});
