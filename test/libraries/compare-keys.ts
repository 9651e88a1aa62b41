// Runs a program with the real libraries, and compares the keys of each value that it shows with ours.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { expect } from 'vitest';
import { keySiteAt } from '../../server/src/analysis/keys';
import { createNodeHost } from '../../server/src/node/node-host';
import * as readers from '../../server/src/schema';
import * as sql from '../../server/src/schema/sql/read-sql';
import { setReaders } from '../../server/src/sources/readers';
import { setSqlReader } from '../../server/src/sources/sql/reader';
import { Workspace } from '../../server/src/workspace/workspace';
import { temporaryFolder, writeBelow } from '../support/disk';
import { MemoryHost } from '../support/memory-host';

setReaders(() => readers);
setSqlReader(() => sql);

const ENVIRONMENT = process.env.VIRTUAL_ENV;
export const PYTHON = ENVIRONMENT ? join(ENVIRONMENT, 'bin/python') : 'python3';
const SHOWN = /^( *)show\((.*)\)$/gm;

/** Each line `show(value)` of the program is compared, and must run once. The result is our reports on the program. */
export function compareKeys(program: string, others: Record<string, string> = {}): string[] {
  const folder = temporaryFolder();
  for (const [name, text] of Object.entries(others)) writeBelow(folder, name, text);
  writeBelow(folder, 'main.py', program.replace(SHOWN, '$1print(__import__("json").dumps(sorted(($2).keys())))'));
  const printed = execFileSync(PYTHON, ['-B', 'main.py'], { cwd: folder, encoding: 'utf8' }).trim().split('\n');

  const text = program.replace(SHOWN, '$1($2)["?"]');
  writeBelow(folder, 'main.py', text);
  const host = createNodeHost(new MemoryHost().typeshedRoot);
  const workspace = new Workspace(host, { folders: [folder], overrides: { python: ENVIRONMENT } });
  const file = workspace.file(join(folder, 'main.py'));
  const ours = [...text.matchAll(/\["\?"\]/g)].map(({ index }) =>
    (keySiteAt(file, index + 2)?.shapes ?? []).flatMap(({ definition }) => [...definition.keys.keys()]).sort(),
  );
  const labels = [...program.matchAll(SHOWN)].map((match) => match[2]);
  expect(ours.map((keys, index) => [labels[index], keys])).toEqual(
    printed.map((line, index) => [labels[index], JSON.parse(line) as string[]]),
  );
  return workspace
    .diagnostics(file.path)
    .filter(({ start }) => !text.startsWith('?', start) && !text.startsWith('"?', start))
    .map(({ code, message }) => `${code}: ${message}`);
}
