import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CORPUS } from './fetch';

export const RESULTS = join(CORPUS, 'results');

/** Relative to `project`, sorted. */
export function pythonFiles(project: string, folder: string): string[] {
  const names = readdirSync(join(project, folder), { recursive: true, encoding: 'utf8' });
  return names
    .filter((name) => /\.pyi?$/.test(name))
    .map((name) => join(folder, name))
    .sort();
}

export function writeResult(name: string, lines: readonly string[]): void {
  mkdirSync(RESULTS, { recursive: true });
  writeFileSync(join(RESULTS, name), lines.map((line) => `${line}\n`).join(''));
}

export function percent(part: number, whole: number): string {
  return whole === 0 ? '-' : `${((100 * part) / whole).toFixed(1)}%`;
}
