// Runs `dictshape check` and its peers on a trial's files.
import { spawnSync } from 'node:child_process';
import { relative, resolve } from 'node:path';
import type { Report } from '../../../scripts/corpus/tools';
import { ENVIRONMENT, TOOLS } from '../tools';
import type { Trial } from './measure';

export const PEERS = ['ty', 'pyrefly', 'pyright'] as const;

export interface PeerReport {
  readonly file: string;
  /** From 1. */
  readonly line: number;
  readonly message: string;
}

function run(root: string, [program = '', ...args]: readonly string[]): string {
  const { status, signal, error, stdout, stderr } = spawnSync(program, args, {
    cwd: root,
    env: ENVIRONMENT,
    encoding: 'utf8',
    maxBuffer: Infinity,
  });
  // A crash of Node ends with 1 too, but prints no report.
  if (status === 0 || (status === 1 && stdout !== '')) return stdout;
  throw new Error(`${program} ${args[0] ?? ''} ended with ${status ?? signal ?? String(error)}:\n${stderr}`);
}

export function check({ root, bin }: Trial, paths: readonly string[]): Report[] {
  if (paths.length === 0) return [];
  return JSON.parse(run(root, [process.execPath, bin, 'check', '--output-format', 'json', ...paths])) as Report[];
}

export function checkWithPeer({ root }: Trial, peer: (typeof PEERS)[number], paths: readonly string[]): PeerReport[] {
  const output = run(root, [...TOOLS[peer].check, ...paths]);
  return [...output.matchAll(/(\S+\.py):(\d+):[\d:-]+(.*)/g)].map(([, file = '', line, message = '']) => ({
    file: relative(root, resolve(root, file)),
    line: Number(line),
    message,
  }));
}
