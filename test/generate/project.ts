import { spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { BIN } from '../../scripts/paths';

/** A scratch folder in which to run the built command. */
export function project(files: Record<string, string | Buffer> = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'dictshape-'));
  onTestFinished(() => rmSync(cwd, { recursive: true }));
  const path = (name: string) => join(cwd, name);
  const write = (name: string, text: string | Buffer) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), text);
  };
  for (const [name, text] of Object.entries(files)) write(name, text);
  const run = (args: string, input = '') =>
    spawnSync(process.execPath, [BIN, 'generate', ...args.split(' ').filter(Boolean)], {
      cwd,
      input,
      encoding: 'utf8',
    });
  return { path, write, run, read: (name: string) => readFileSync(path(name), 'utf8') };
}
