// Measures of whole commands: `check` on a project, and on an input that grows.
import { spawn } from 'node:child_process';
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { PYTHON_VERSION } from '../../scripts/corpus/packages';
import { faultIn, type GrowingInput } from '../growth/inputs';
import { PLANTED } from './projects';
import type { Figures } from './results';
import { CACHE, ENVIRONMENT, PYTHON, type Tool } from './tools';
import { descendantsOf, type Usage, usageOf } from './usage';

/** The kernel reports only the largest process of a tree, so the sum is sampled. More often would disturb it. */
const SAMPLE_EVERY_MS = 250;

interface Outcome extends Usage {
  readonly ms: number;
  readonly exitCode: number | null;
  readonly isCapped: boolean;
}

/** `findFault` says what is wrong with the output, if anything is. */
async function measureCommand(
  command: readonly string[],
  cwd: string,
  capSeconds: number,
  findFault: (output: string) => string | undefined,
): Promise<Figures> {
  const child = spawn(PYTHON, ['-S', join(__dirname, 'run-command.py'), String(capSeconds), ...command], {
    cwd,
    env: ENVIRONMENT,
    stdio: ['ignore', 'pipe', 'pipe', 'pipe'],
  });
  let sampledPeak = 0;
  const sampler = setInterval(() => {
    if (child.pid) sampledPeak = Math.max(sampledPeak, usageOf(descendantsOf(child.pid)).peakMegabytes);
  }, SAMPLE_EVERY_MS);
  const streams = child.stdio.slice(1).map((stream) => text(stream as Readable));
  const [output = '', errors = '', report = ''] = await Promise.all(streams);
  clearInterval(sampler);
  if (!report) throw new Error(`Could not run ${command.join(' ')}: ${errors}`);

  const { ms, cpuMs, peakMegabytes, exitCode, isCapped } = JSON.parse(report) as Outcome;
  const memory = [Math.max(peakMegabytes, sampledPeak)];
  if (isCapped) {
    return {
      check: { values: [capSeconds * 1000], isLowerBound: true },
      checkMemory: { values: memory, isLowerBound: true },
    };
  }
  const fault =
    exitCode === 0 || exitCode === 1
      ? findFault(output)
      : `exit code ${exitCode ?? 'lost'}: ${(errors || output).trim().slice(-200)}`;
  if (fault) return { check: { values: [], fault }, checkMemory: { values: [], fault } };
  return { check: { values: [ms], cpuMs }, checkMemory: { values: memory } };
}

export function measureCheck(tool: Tool, root: string, folder: string, capSeconds: number): Promise<Figures> {
  return measureCommand([...tool.check, folder], root, capSeconds, (output) => {
    const isReported = (line: number): boolean => output.includes(`${PLANTED.file}:${line}:`);
    if (!isReported(PLANTED.typoLine)) return 'the planted typo was not reported';
    if (tool.scope !== 'shapes' && !isReported(PLANTED.generalLine)) return 'the planted assignment was not reported';
    return undefined;
  });
}

export function measureGrowth(tool: Tool, input: GrowingInput, size: number, capSeconds: number): Promise<Figures> {
  const folder = join(CACHE, 'growth');
  const file = `${input.name}-${size}.py`;
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, file), input.source(size));
  return measureCommand([...tool.check, '--python-version', PYTHON_VERSION, file], folder, capSeconds, (output) => {
    const reports = [...output.matchAll(/^[^:\n]+:(\d+):\d+: \w+\[([\w-]+)\]/gm)];
    return faultIn(
      input,
      size,
      reports.map(([, line, code = '']) => ({ line: Number(line), code })),
    );
  });
}
