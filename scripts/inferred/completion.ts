// How often completion offers the key that the author wrote:
// npm run bench:completion -- [PROJECT…] [--seed N] [--sample N] [--pyright-sample N]
import { readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import { parseArgs } from 'node:util';
import { seededRandom } from '../corpus/random';
import { percent, RESULTS, writeResult } from '../corpus/results';
import { BIN, ROOT } from '../paths';
import { offersAt } from './ask-server';
import { chooseProjects, type Project } from './projects';
import { type Read, readsOf } from './reads';

const DICTSHAPE = [BIN, 'server', '--stdio'];
const PYRIGHT = [join(ROOT, 'node_modules/pyright/langserver.index.js'), '--stdio'];
/** What a user sees of a list without typing or scrolling. */
const FIRST_FEW = 5;

const { values, positionals } = parseArgs({
  options: {
    seed: { type: 'string', default: '1' },
    sample: { type: 'string', default: '200' },
    'pyright-sample': { type: 'string', default: '40' },
  },
  allowPositionals: true,
});

/** Where the key stands in each list; -1 if it is not offered. */
function placesOf(reads: readonly Read[], offers: readonly string[][]): number[] {
  return reads.map(({ key }, index) => offers[index]?.indexOf(key) ?? -1);
}

function share(places: readonly number[], within = Infinity): string {
  const count = places.filter((place) => place >= 0 && place < within).length;
  return `${count}/${places.length} (${percent(count, places.length)})`;
}

function describeMiss({ root }: Project, { path, start }: Read): string {
  const text = readFileSync(path, 'utf8');
  const line = text.slice(0, start).split('\n').length;
  return `${relative(root, path)}:${line}: ${text.split('\n')[line - 1]?.trim() ?? ''}`;
}

async function measure(project: Project): Promise<void> {
  const random = seededRandom(Number(values.seed));
  const all = readsOf(project).map((read) => ({ read, order: random() }));
  const shuffled = all.sort((a, b) => a.order - b.order).map(({ read }) => read);
  const reads = shuffled.slice(0, Number(values.sample));
  const offers = await offersAt(DICTSHAPE, project.root, reads);
  const places = placesOf(reads, offers);
  const lengths = offers.map(({ length }) => length).filter(Boolean);
  const median = lengths.sort((a, b) => a - b)[lengths.length >> 1] ?? 0;
  console.log(`${project.name}, ${all.length} reads`);
  console.log(`  offered ${share(places)}, among the first ${FIRST_FEW} ${share(places, FIRST_FEW)}`);
  console.log(`  ${lengths.length} lists, of median length ${median}`);
  const misses = reads.filter((_, index) => places[index] === -1);
  writeResult(
    `${project.name}.completion-misses.txt`,
    misses.map((read) => `${read.key} @ ${describeMiss(project, read)}`),
  );

  const few = reads.slice(0, Number(values['pyright-sample']));
  if (few.length === 0) return;
  const theirs = placesOf(few, await offersAt(PYRIGHT, project.root, few));
  console.log(
    `  on the first ${few.length}: dictshape ${share(places.slice(0, few.length))}, Pyright ${share(theirs)}`,
  );
}

async function main(): Promise<void> {
  for (const project of chooseProjects(positionals)) await measure(project);
  console.log(`Every miss is listed in ${RESULTS}`);
}

void main();
