// Tries dictshape on real code: npm run corpus -- [PACKAGE…] [--steps reports,pyright,typos,unknown] [--seed N] [--fresh]
import { parseArgs } from 'node:util';
import { choose } from '../choose';
import { fetchPackage } from './fetch';
import { PACKAGES } from './packages';
import { writePyrightReports, writeReports } from './reports';
import { percent, RESULTS } from './results';
import { scoreTypos } from './typos';
import { countUnknownBases } from './unknown-bases';

const STEPS = ['reports', 'pyright', 'typos', 'unknown'];
/** Of the planted typos that Pyright finds. */
const MIN_FOUND_SHARE = 0.98;

const { values, positionals } = parseArgs({
  options: {
    steps: { type: 'string' },
    seed: { type: 'string', default: '1' },
    fresh: { type: 'boolean', default: false },
  },
  allowPositionals: true,
});
const steps = choose('step', values.steps?.split(',') ?? [], STEPS);
const packages = choose('package', positionals, PACKAGES);

let [foundByPyright, foundByBoth] = [0, 0];
for (const each of packages) {
  const project = fetchPackage(each);
  console.log(each.name);
  if (steps.includes('reports')) writeReports(each, project);
  if (steps.includes('pyright')) writePyrightReports(each, project, values.fresh);
  if (steps.includes('typos')) {
    const score = scoreTypos(each, project, Number(values.seed), values.fresh);
    foundByPyright += score.foundByPyright;
    foundByBoth += score.foundByBoth;
  }
  if (steps.includes('unknown')) countUnknownBases(each, project);
}
if (steps.includes('typos')) {
  console.log(
    `We find ${foundByBoth} of the ${foundByPyright} typos that Pyright finds (${percent(foundByBoth, foundByPyright)}).`,
  );
  if (foundByBoth < foundByPyright * MIN_FOUND_SHARE) process.exitCode = 1;
}
console.log(`Every report, missed typo and Unknown base is listed in ${RESULTS}`);
