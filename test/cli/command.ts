import { spawnSync, type SpawnSyncOptions } from 'node:child_process';
import { rmSync } from 'node:fs';
import { onTestFinished } from 'vitest';
import { BIN } from '../../scripts/paths';
import { temporaryFolder, writeBelow } from '../support/disk';

export interface Outcome {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

/** A folder with these files, which is removed after the test. */
export function folderOf(files: Record<string, string | Uint8Array> = {}): string {
  const folder = temporaryFolder();
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) writeBelow(folder, name, content);
  return folder;
}

/** Runs the built command, with none of this process's environment. */
export function dictshape(cwd: string, args: string[], options: SpawnSyncOptions = {}, bin = BIN): Outcome {
  const { status, stdout, stderr } = spawnSync(process.execPath, [bin, ...args], {
    cwd,
    env: {},
    ...options,
    encoding: 'utf8',
  });
  return { status, stdout, stderr };
}

export const ORDER =
  'from typing import TypedDict\n\nclass Order(TypedDict):\n    total: float\n\norder: Order = {"total": 1.0}\n';
/** Its one report is on line 7. */
export const TYPO = `${ORDER}print(order["totl"])\n`;

export function notebookOf(...cells: string[]): string {
  const markdown = { cell_type: 'markdown', source: ['# Title'] };
  return JSON.stringify({ nbformat: 4, cells: [markdown, ...cells.map((source) => ({ cell_type: 'code', source }))] });
}
