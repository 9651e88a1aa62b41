// What inferred shapes cost `check`, and every warning that they give: npm run bench:inference -- [PROJECT…] [--runs N]
import { cpSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { type Report, measure } from '../corpus/tools';
import { DIST } from '../paths';
import { type Project, chooseProjects } from './projects';

const MAX_RATIO = 1.5;

/** The functions through which `check` enters checker/inferred, and what each gives if nothing is inferred. */
const ENTRANCES = {
  layoutOfEntries: 'undefined',
  withLaterWrites: 'arguments[0]',
  withKnownKeys: 'arguments[1]',
  absentKeyFinding: 'undefined',
};

/** The product has no switch for this, so a copy of its bundles is cut. */
function withoutInference(bundle: string): string {
  return Object.entries(ENTRANCES).reduce((code, [name, result]) => {
    const header = new RegExp(`^function ${name}\\(.*\\{$`, 'm');
    if (!header.test(code)) throw new Error(`The bundle has no function ${name}. Update ENTRANCES.`);
    return code.replace(header, `$& return ${result};`);
  }, bundle);
}

function copyOfCommand(folder: string, change: (bundle: string) => string): string {
  cpSync(DIST, folder, { recursive: true, filter: (path) => !path.includes('.code-cache.') });
  for (const path of ['check.js', 'check-worker.js'].map((name) => join(folder, name)))
    writeFileSync(path, change(readFileSync(path, 'utf8')));
  return join(folder, 'dictshape.js');
}

function compare({ name, root, folder }: Project, commands: readonly [string, string], runs: number): void {
  const check = (command: string): ReturnType<typeof measure> =>
    measure(root, [command, 'check', '--output-format', 'json', folder]);
  const pairs = Array.from({ length: runs }, () => [check(commands[0]), check(commands[1])] as const);
  const least = (side: 0 | 1): number => Math.min(...pairs.map((pair) => pair[side].cpuSeconds));
  const ratio = least(0) / least(1);
  console.log(`${name}: ${least(0).toFixed(2)} s of CPU with, ${least(1).toFixed(2)} s without: ${ratio.toFixed(2)}`);
  if (ratio > MAX_RATIO) process.exitCode = 1;
  const reports = JSON.parse(pairs[0]?.[0].output ?? '[]') as Report[];
  const warnings = reports.filter(({ code }) => code === 'absent-key');
  console.log(`  ${warnings.length} absent-key, ${reports.length - warnings.length} other reports`);
  for (const { file, line, message } of warnings) console.log(`  ${file}:${line}: ${message}`);
}

const { values, positionals } = parseArgs({
  options: { runs: { type: 'string', default: '3' } },
  allowPositionals: true,
});
const projects = chooseProjects(positionals);
const scratch = mkdtempSync(join(tmpdir(), 'dictshape-cost-'));
try {
  const whole = copyOfCommand(join(scratch, 'with'), (bundle) => bundle);
  const cut = copyOfCommand(join(scratch, 'without'), withoutInference);
  for (const project of projects) compare(project, [whole, cut], Number(values.runs));
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
