import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { BIN } from '../../scripts/paths';
import { writeBelow } from '../support/disk';
import { dictshape, folderOf, ORDER, TYPO } from './command';

/** Only a guard against a hang. */
const PATIENCE = { timeout: 30_000 };

function watch(files: Record<string, string>, ...args: string[]) {
  const folder = folderOf(files);
  const child = spawn(process.execPath, [BIN, 'check', '--watch', ...args], { cwd: folder, env: {} });
  const exited = once(child, 'exit');
  onTestFinished(async () => {
    child.kill();
    await exited;
  });
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (chunk) => (output += String(chunk)));
  return {
    child,
    exited,
    write: (name: string, text: string) => writeBelow(folder, name, text),
    remove: (name: string) => rmSync(join(folder, name), { recursive: true }),
    /** Waits for output that is new since the last call. */
    async shows(text: string) {
      await expect.poll(() => output, PATIENCE).toContain(text);
      expect(output).not.toContain('Warning');
      output = '';
    },
  };
}

test('follows edits, new and deleted files, settings and installs', async () => {
  const session = watch({
    '.venv/pyvenv.cfg': 'version = 3.12.0',
    '.venv/lib/python3.12/site-packages/other.py': '',
    'shapes.py': ORDER,
    'main.py': 'from shapes import order\norder["total"]\n',
  });
  await session.shows('Checked 2 files: no problems.');
  session.write('shapes.py', ORDER.replaceAll('total', 'amount'));
  await session.shows('main.py:2:7: error[unknown-key]');
  session.write('new/deep/use.py', 'from shop import order\norder["totl"]\n');
  await session.shows('Unresolved imports in 1 file: shop.');
  session.write('.venv/lib/python3.12/site-packages/shop.py', ORDER);
  await session.shows('Checked 3 files: 2 errors.');
  session.write('pyproject.toml', '[tool.dictshape]\nscope = 3\n');
  await session.shows('dictshape: pyproject.toml: scope must be');
  session.write('pyproject.toml', '[tool.dictshape.rules]\nunknown-key = "warning"\n');
  await session.shows('Checked 3 files: 2 warnings.');
  session.remove('new');
  await session.shows('Checked 2 files: 1 warning.');
  for (let round = 1; round <= 5; round++) {
    session.write('main.py', `from shapes import order\norder["key${round}"]\n`);
    await session.shows(`no key "key${round}"`);
  }
});

test('follows the baseline, and a named file that goes and comes back', async () => {
  const session = watch(
    { 'a.py': TYPO, 'known.json': '{"version": 1, "files": {}}' },
    '--baseline',
    'known.json',
    'a.py',
  );
  await session.shows('1 error.');
  session.write('known.json', '{');
  await session.shows('cannot use the baseline known.json');
  const entry = { code: 'unknown-key', in: '', at: '"totl"', line: '' };
  session.write('known.json', JSON.stringify({ version: 1, files: { 'a.py': [entry] } }));
  await session.shows('no problems.');
  session.remove('a.py');
  await session.shows('cannot check "a.py"');
  session.write('a.py', `${TYPO}order["x"]\n`);
  await session.shows('1 error.');
});

test('ends when nobody reads', async () => {
  const session = watch({ 'a.py': '' });
  await session.shows('no problems.');
  session.child.stdout.destroy();
  session.write('a.py', TYPO);
  expect(await session.exited).toEqual([0, null]);
});

test.each([
  [['--fix'], '--watch cannot be used with --fix.'],
  [['--update-baseline'], '--watch cannot be used with --update-baseline.'],
  [['absent.py'], 'cannot check "absent.py": no such file or directory.'],
])('does not start with %j', (args, message) => {
  const outcome = dictshape(folderOf(), ['check', '--watch', ...args], PATIENCE);
  expect(outcome).toEqual({ status: 2, stdout: '', stderr: `dictshape: ${message}\n` });
});

test('of a subfolder follows the edits outside it that change a warning', async () => {
  const session = watch(
    {
      'config.py': 'SETTINGS = {"host": "h", "port": 1}\n',
      'app/main.py': 'from config import SETTINGS\nprint(SETTINGS["port"])\n',
      'tools/tune.py': 'import config\n',
    },
    'app',
  );
  await session.shows('Checked 1 file: no problems.');
  session.write('config.py', 'SETTINGS = {"host": "h"}\n');
  await session.shows('main.py:2:16: warning[absent-key]');
  // Nothing in the subfolder imports these files.
  const writer = 'import config\nconfig.SETTINGS["port"] = 2\n';
  session.write('tools/tune.py', writer);
  await session.shows('no problems.');
  session.remove('tools');
  await session.shows('1 warning.');
  session.write('scripts/new/tune.py', writer);
  await session.shows('no problems.');
});
