// Runs dictshape and Pyright, and gives what they say in one form.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import { devDependencies } from '../../package.json';
import type { Scope } from '../../shared/settings';
import { BIN, ROOT } from '../paths';
import { CORPUS } from './fetch';

/** As in the JSON of `dictshape check`. */
export interface Report {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: string;
  readonly code: string;
  readonly message: string;
}

export interface Cost {
  readonly seconds: number;
  /** Of all threads. Other work on the machine distorts it less than it does the time on the clock. */
  readonly cpuSeconds: number;
  readonly peakMegabytes: number;
}

export interface Run extends Cost {
  readonly reports: readonly Report[];
  readonly isCached?: boolean;
}

interface PyrightDiagnostic {
  readonly file: string;
  readonly severity: string;
  readonly message: string;
  readonly rule?: string;
  readonly range?: Record<'start' | 'end', { readonly line: number; readonly character: number }>;
}

const PYRIGHT = join(ROOT, 'node_modules/pyright/index.js');
/** Pyright empties its caches when it nears the limit of its heap, which would slow it unfairly. */
const PYRIGHT_HEAP = '--max-old-space-size=8192';

export function runDictshape(project: string, paths: readonly string[], scope: Scope): Run {
  const { output, ...cost } = measure(project, [BIN, 'check', '--output-format', 'json', '--scope', scope, ...paths]);
  return { reports: JSON.parse(output) as Report[], ...cost };
}

/** Pyright is slow, so its answer is kept for as long as `inputs` stays the same, unless `isFresh` asks again. */
export function runPyright(project: string, paths: readonly string[], inputs: unknown, isFresh: boolean): Run {
  const key = JSON.stringify([devDependencies.pyright, relative(CORPUS, project), paths, inputs]);
  const cache = join(CORPUS, 'pyright', `${createHash('sha256').update(key).digest('hex')}.json`);
  if (!isFresh && existsSync(cache)) return { ...(JSON.parse(readFileSync(cache, 'utf8')) as Run), isCached: true };

  const { output, ...cost } = measure(project, [PYRIGHT_HEAP, PYRIGHT, '--outputjson', ...paths]);
  const { generalDiagnostics } = JSON.parse(output) as { generalDiagnostics: PyrightDiagnostic[] };
  const run = { reports: generalDiagnostics.map((each) => toReport(project, each)), ...cost };
  mkdirSync(dirname(cache), { recursive: true });
  writeFileSync(cache, JSON.stringify(run));
  return run;
}

function toReport(project: string, { file, severity, message, rule = '', range }: PyrightDiagnostic): Report {
  return {
    file: relative(project, file),
    line: (range?.start.line ?? 0) + 1,
    column: (range?.start.character ?? 0) + 1,
    endLine: (range?.end.line ?? 0) + 1,
    endColumn: (range?.end.character ?? 0) + 1,
    severity,
    code: rule,
    message,
  };
}

export function measure(cwd: string, args: readonly string[]): Cost & { output: string } {
  const started = performance.now();
  const { status, signal, output } = spawnSync(
    process.execPath,
    ['--require', join(__dirname, 'resource-usage.cjs'), ...args],
    {
      cwd,
      // An active environment would win over the project's own.
      env: { ...process.env, VIRTUAL_ENV: undefined, CONDA_PREFIX: undefined },
      stdio: ['ignore', 'pipe', 'inherit', 'pipe'],
      encoding: 'utf8',
      maxBuffer: Infinity,
    },
  );
  const seconds = (performance.now() - started) / 1000;
  if (status !== 0 && status !== 1)
    throw new Error(`${args.slice(0, 3).join(' ')} ended with ${status ?? signal} in ${cwd}`);
  const { userCPUTime, systemCPUTime, maxRSS } = JSON.parse(output[3] ?? '') as NodeJS.ResourceUsage;
  return {
    output: output[1] ?? '',
    seconds,
    cpuSeconds: (userCPUTime + systemCPUTime) / 1e6,
    peakMegabytes: maxRSS / 1024,
  };
}
