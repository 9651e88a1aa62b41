import { cpSync, readFileSync, rmSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pythonFiles } from './files';
import type { CorpusPackage } from './packages';
import { plantTypos, vocabularyOf } from './plant';
import { seededRandom } from './random';
import { percent, writeResult } from './results';
import { holdsTypo, isInStatement, newReports, type PlacedTypo } from './score';
import { runDictshape, runPyright } from './tools';

/** Pyright checks each of them twice, and takes up to a second a file. */
const MAX_PLANTED_FILES = 400;

export interface TypoScore {
  readonly foundByPyright: number;
  readonly foundByBoth: number;
}

export function scoreTypos(corpusPackage: CorpusPackage, project: string, seed: number, isFresh: boolean): TypoScore {
  const { name, folder, requirements } = corpusPackage;
  const copy = `${project}.typos`;
  const typos = plantInCopy(project, copy, folder, seededRandom(seed));
  const files = [...new Set(typos.map(({ file }) => file))].sort();
  if (files.length === 0) {
    console.log('  typos    no key is used here');
    return { foundByPyright: 0, foundByBoth: 0 };
  }

  const theirs = newReports(
    runPyright(project, files, requirements, isFresh).reports,
    runPyright(copy, files, [requirements, typos], isFresh).reports,
  );
  const ours = newReports(runDictshape(project, files, 'shapes').reports, runDictshape(copy, files, 'shapes').reports);
  const byPyright = typos.filter((typo) => theirs.some((report) => holdsTypo(report, typo)));
  // Any share of nothing would pass.
  if (byPyright.length === 0) throw new Error(`Pyright finds none of the ${typos.length} typos in ${copy}`);
  const byUs = new Set(typos.filter((typo) => ours.some((report) => isInStatement(report, typo))));
  const missed = byPyright.filter((typo) => !byUs.has(typo));
  const foundByBoth = byPyright.length - missed.length;

  const describe = (typo: PlacedTypo): string =>
    `${join(copy, typo.file)}:${typo.line}:${typo.column}: ${typo.form} "${typo.typo}" for "${typo.key}"`;
  const verdict = (typo: PlacedTypo): string =>
    theirs.find((report) => holdsTypo(report, typo))?.message.split('\n')[0] ?? '';
  writeResult(
    `${name}.missed.txt`,
    missed.map((typo) => `${describe(typo)}: ${verdict(typo)}`),
  );
  console.log(
    `  typos    ${typos.length} planted; Pyright finds ${byPyright.length}, of which we find ${foundByBoth} ` +
      `(${percent(foundByBoth, byPyright.length)}); only we find ${byUs.size - foundByBoth}`,
  );
  return { foundByPyright: byPyright.length, foundByBoth };
}

function plantInCopy(project: string, copy: string, folder: string, random: () => number): PlacedTypo[] {
  rmSync(copy, { recursive: true, force: true });
  const isNeeded = (path: string): boolean => /\.(pyi?|typed)$/.test(path) || statSync(path).isDirectory();
  cpSync(join(project, folder), join(copy, folder), { recursive: true, filter: isNeeded });
  cpSync(join(project, 'pyproject.toml'), join(copy, 'pyproject.toml'));
  symlinkSync(join(project, '.venv'), join(copy, '.venv'), 'junction');

  const read = (file: string): string => readFileSync(join(project, file), 'utf8');
  const files = pythonFiles(project, folder);
  const vocabulary = vocabularyOf([...pythonFiles(project, '.venv'), ...files].map(read));
  const shuffled = files.map((file) => ({ file, rank: random() })).sort((a, b) => a.rank - b.rank);
  const planted: PlacedTypo[][] = [];
  for (const { file } of shuffled) {
    const { text, typos } = plantTypos(read(file), vocabulary, random);
    if (typos.length === 0) continue;
    writeFileSync(join(copy, file), text);
    if (planted.push(typos.map((typo) => ({ ...typo, file }))) === MAX_PLANTED_FILES) break;
  }
  return planted.flat();
}
