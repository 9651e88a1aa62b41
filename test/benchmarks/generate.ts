// `npm run bench:generate [-- ROUNDS]`: generate beside datamodel-code-generator, and on growing JSON Lines.
// It needs npm, PyPI and a Unix.
import { execFileSync } from 'node:child_process';
import { appendFileSync, mkdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { cpus, loadavg } from 'node:os';
import { join } from 'node:path';
import { BIN } from '../../scripts/paths';
import {
  CACHE,
  fetchInputs,
  GITHUB_API,
  installPythonPackage,
  VENV_BIN,
  webhookPayloads,
} from '../generate/real/inputs';

const PEER = 'datamodel-code-generator==0.114.0';
const ROUNDS = Number(process.argv[2] ?? 3);
const SCRATCH = join(CACHE, 'benchmark');
const OUTPUT = join(SCRATCH, 'output.py');
const MB = 1e6;

/** Node cannot ask what a child has used. */
const MEASURE = `
import json, resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], check=True, stdout=subprocess.DEVNULL)
wall = time.perf_counter() - start
used = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps([wall, used.ru_utime + used.ru_stime, used.ru_maxrss * (1 if sys.platform == "darwin" else 1024)]))
`;

interface Run {
  readonly wall: number;
  readonly cpu: number;
  readonly bytes: number;
  readonly shapes: number;
}

function measure(command: string[]): Run {
  rmSync(OUTPUT, { force: true });
  const env = { ...process.env, PYTHONWARNINGS: 'ignore' };
  const report = execFileSync('python3', ['-c', MEASURE, ...command], { encoding: 'utf8', env, cwd: SCRATCH });
  const [wall, cpu, bytes] = JSON.parse(report) as [number, number, number];
  const shapes = readFileSync(OUTPUT, 'utf8').match(/^class |^\w+ = TypedDict\(/gm)?.length ?? 0;
  return { wall, cpu, bytes, shapes };
}

/** The commands take turns, so that a busy spell of the machine falls on all of them. */
function compare(title: string, commands: Record<string, string[]>): void {
  const rows = Object.entries(commands).map(([name, command]) => ({ name, command, runs: [] as Run[] }));
  for (let round = 0; round < ROUNDS; round++) for (const { command, runs } of rows) runs.push(measure(command));
  console.log(`\n| ${title} | wall | CPU | peak memory | TypedDicts |\n|---|--:|--:|--:|--:|`);
  for (const { name, runs } of rows) {
    const median = (field: keyof Run): number =>
      runs.map((run) => run[field]).sort((a, b) => a - b)[ROUNDS >> 1] ?? NaN;
    const times = `${median('wall').toFixed(2)} s | ${median('cpu').toFixed(2)} s`;
    console.log(`| ${name} | ${times} | ${(median('bytes') / MB).toFixed(0)} MB | ${median('shapes')} |`);
  }
}

function ours(input: string): string[] {
  return [process.execPath, BIN, 'generate', '--python-version', '3.11', '--output', OUTPUT, input];
}

function peer(...options: string[]): string[] {
  const kinds = ['--input-file-type', 'openapi', '--output-model-type', 'typing.TypedDict'];
  const files = ['--input', GITHUB_API, '--output', OUTPUT];
  return [join(VENV_BIN, 'datamodel-codegen'), ...kinds, '--target-python-version', '3.11', ...files, ...options];
}

/** The real payloads over and over, each with a fresh id and an object keyed by a fresh id, as a log would have. */
function writeJsonLines(megabytes: number): string {
  const path = join(SCRATCH, `events-${megabytes}.jsonl`);
  const payloads = webhookPayloads().flatMap(({ lines }) => lines);
  writeFileSync(path, '');
  for (let id = 0; statSync(path).size < megabytes * MB; id++) {
    const payload = payloads[id % payloads.length] ?? '';
    appendFileSync(path, `{"delivery":"d${id}","seen":{"${id}":{"tries":1}},${payload.slice(1)}\n`);
  }
  return path;
}

fetchInputs();
installPythonPackage(PEER);
mkdirSync(SCRATCH, { recursive: true });
console.log(`${cpus().length} × ${cpus()[0]?.model ?? 'CPU'}, Node ${process.version}, ${PEER}; medians of ${ROUNDS}`);
compare("GitHub's API description", {
  dictshape: ours(GITHUB_API),
  'datamodel-code-generator, defaults': peer(),
  'datamodel-code-generator, `--formatters builtin`': peer('--formatters', 'builtin'),
});
compare('JSON Lines', Object.fromEntries([10, 30, 100, 300].map((size) => [`${size} MB`, ours(writeJsonLines(size))])));
console.log(`\nLoad average over the last five minutes: ${loadavg()[1]?.toFixed(1) ?? 'unknown'}`);
rmSync(SCRATCH, { recursive: true });
