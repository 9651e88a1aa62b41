// How often the built command is right about plain dicts in published applications. docs/accuracy.md has the method.
import { existsSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { percent } from '../../../scripts/corpus/results';
import { BIN } from '../../../scripts/paths';
import { temporaryFolder } from '../../support/disk';
import { Random } from '../../support/random';
import { type Application, chooseApplications, layOut } from './applications';
import type { Score, Trial } from './measure';
import { measureCompletion, measureDefinition } from './requests';
import { findSites } from './sites';
import { measureCleanCode, measureStaleKeys, measureTypos } from './warnings';

const USAGE = `Usage: npm run bench:accuracy -- completion|definition|typos|stale|clean
  [--apps tuning|held-out|NAME,…] [--seed N] [--sample N] [--misses] [--peers] [--from DIR] [--bin FILE]`;

interface Measure {
  readonly run: (trial: Trial) => Score | Promise<Score>;
  /** What a score's total counts. */
  readonly unit: 'reads' | 'typos' | 'keys' | 'lines';
}

const MEASURES = new Map<string, Measure>([
  ['completion', { run: measureCompletion, unit: 'reads' }],
  ['definition', { run: measureDefinition, unit: 'reads' }],
  ['typos', { run: measureTypos, unit: 'typos' }],
  ['stale', { run: measureStaleKeys, unit: 'keys' }],
  ['clean', { run: measureCleanCode, unit: 'lines' }],
]);

const OPTIONS = {
  apps: { type: 'string', multiple: true },
  seed: { type: 'string', default: '1' },
  sample: { type: 'string', default: '100' },
  misses: { type: 'boolean', default: false },
  peers: { type: 'boolean', default: false },
  from: { type: 'string' },
  bin: { type: 'string', default: BIN },
} as const;

function wholeNumber(option: string, text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new Error(`--${option} takes a whole number from 1, not "${text}".`);
  return Number(text);
}

function row(name: string, { total, counts }: Score, { unit }: Measure): string {
  const share = (count: number): string =>
    unit === 'lines' ? `${((count / total) * 100_000).toFixed(2)} in 100,000` : percent(count, total);
  const cells = Object.entries(counts).map(([title, count]) => `${title} ${count} (${share(count)})`);
  return `${name.padEnd(12)} ${String(total).padStart(6)} ${unit}: ${cells.join(', ')}`;
}

function sum(scores: readonly Score[]): Score {
  const counts: Record<string, number> = {};
  for (const [title, count] of scores.flatMap((score) => Object.entries(score.counts)))
    counts[title] = (counts[title] ?? 0) + count;
  return { total: scores.reduce((all, { total }) => all + total, 0), counts, misses: [] };
}

async function main(): Promise<void> {
  const { values, positionals } = parseArgs({ options: OPTIONS, allowPositionals: true });
  const measure = MEASURES.get(positionals.join(' '));
  if (!measure) throw new Error(USAGE);
  const applications = chooseApplications(values.apps?.flatMap((names) => names.split(',')) ?? []);
  const seed = wholeNumber('seed', values.seed);
  const settings = {
    bin: resolve(values.bin),
    sampleSize: wholeNumber('sample', values.sample),
    withPeers: values.peers,
  };
  if (!existsSync(settings.bin)) throw new Error(`There is no build at ${settings.bin}.`);

  const scoreOf = async (application: Application): Promise<Score> => {
    const { folder } = application;
    const root = temporaryFolder();
    try {
      layOut(application, root, values.from);
      return await measure.run({
        ...settings,
        ...findSites(join(root, folder)),
        root,
        folder,
        random: new Random(seed),
      });
    } finally {
      rmSync(root, { recursive: true, force: true });
    }
  };

  const scores: Score[] = [];
  for (const application of applications) {
    const started = performance.now();
    const score = await scoreOf(application);
    scores.push(score);
    console.log(`${row(application.name, score, measure)}; ${((performance.now() - started) / 1000).toFixed(0)} s`);
    // The reports on clean code are few, and are there to be read.
    if (values.misses || measure.unit === 'lines') for (const miss of score.misses) console.log(`  ${miss}`);
  }
  if (scores.length > 1) console.log(row('together', sum(scores), measure));
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
