// Cuts and mutates Python files, and asks for every feature: npm run fuzz -- [--seconds N] [--seed N] [FOLDER…]
import { execFileSync } from 'node:child_process';
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { runInNewContext } from 'node:vm';
import { casesOf, MAIN_FILE, topics } from '../checker/cases';
import { pathOf, workspaceOf } from '../support/memory-host';
import { Random } from '../support/random';
import { askEverything } from './ask';
import { mutate } from './mutate';

/** Far longer than any round takes, even on a busy machine. */
const HANG_MS = 20_000;
const MAX_FILE_LENGTH = 60_000;
const FINDS = join(import.meta.dirname, '../../.cache/fuzz');

const { values, positionals } = parseArgs({
  options: { seconds: { type: 'string', default: '60' }, seed: { type: 'string', default: '1' } },
  allowPositionals: true,
});
const standardLibrary = (): string =>
  execFileSync('python3', ['-c', 'import sysconfig; print(sysconfig.get_path("stdlib"))'], { encoding: 'utf8' }).trim();
const pythonFilesIn = (folder: string, recursive: boolean): string[] =>
  readdirSync(folder, { recursive, encoding: 'utf8' })
    .filter((name) => name.endsWith('.py'))
    .sort()
    .map((name) => join(folder, name));
const realFiles =
  positionals.length > 0
    ? positionals.flatMap((folder) => pythonFilesIn(folder, true))
    : pythonFilesIn(standardLibrary(), false);
const fixtures = topics()
  .flatMap(casesOf)
  .map(({ files }) => files[MAIN_FILE] ?? '');

const newWorkspaces = () => (['shapes', 'all'] as const).map((scope) => workspaceOf({}, { scope }));
const path = pathOf(MAIN_FILE);
const deadline = Date.now() + Number(values.seconds) * 1000;
const causes = new Set<string>();
let workspaces = newWorkspaces();
let [rounds, failures] = [0, 0];
for (; Date.now() < deadline; rounds++) {
  const random = new Random(Number(values.seed) * 1_000_003 + rounds);
  const original =
    rounds % 10 === 0 ? readFileSync(random.pick(realFiles), 'utf8').slice(0, MAX_FILE_LENGTH) : random.pick(fixtures);
  const text = mutate(original, random);
  const workspace = random.pick(workspaces);
  const round = (): void => {
    workspace.setDocument(path, text);
    askEverything(workspace, path, random);
  };
  try {
    runInNewContext('round()', { round }, { timeout: HANG_MS });
  } catch (error) {
    failures++;
    workspaces = newWorkspaces();
    const cause = String((error as Error).stack)
      .split('\n')
      .slice(0, 6)
      .join('\n');
    if (causes.has(cause)) continue;
    causes.add(cause);
    const saved = join(FINDS, `${values.seed}-${rounds}.py`);
    mkdirSync(FINDS, { recursive: true });
    writeFileSync(saved, text);
    console.log(`${saved}\n${cause}\n`);
  }
}
console.log(`fuzz: ${rounds - failures} passed, ${failures} failed`);
process.exitCode = failures > 0 || rounds === 0 ? 1 : 0;
