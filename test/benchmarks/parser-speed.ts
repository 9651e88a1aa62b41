// Prints the parser's warm speed on a project, as figures. It runs bundled, in a process of its own.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pythonFiles } from '../../scripts/corpus/files';
import { parseModule } from '../../server/src/syntax/parser';
import type { Figures } from './results';

const WARM_UP_PASSES = 2;
const TIMED_PASSES = 3;
/** Enough to time well. More would only make the largest project wait. */
const MAX_FILES = 1000;

const [root = '', folder = ''] = process.argv.slice(2);
const all = pythonFiles(root, folder);
const step = Math.ceil(all.length / MAX_FILES);
const texts = all.filter((_, index) => index % step === 0).map((file) => readFileSync(join(root, file), 'utf8'));
const megabytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;

let errors = 0;
const speeds = Array.from({ length: WARM_UP_PASSES + TIMED_PASSES }, () => {
  const started = performance.now();
  errors = texts.reduce((sum, text) => sum + parseModule(text, { eager: true }).problems.length, 0);
  return megabytes / ((performance.now() - started) / 1000);
});
const figures: Figures = {
  parser: errors ? { values: [], fault: `${errors} syntax errors` } : { values: speeds.slice(WARM_UP_PASSES) },
};
console.log(JSON.stringify(figures));
