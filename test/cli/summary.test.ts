import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeBelow } from '../support/disk';
import { dictshape, folderOf, ORDER, TYPO } from './command';

const WARNING = 'plain = {"a": 1}\nprint(plain["other"])\n';
const check = (folder: string, ...args: string[]) => dictshape(folder, ['check', ...args]);

test.each([
  ['a warning', WARNING, 1],
  ['a note', `${ORDER}reveal_type(order)\n`, 0],
])('--error-on-warning with %s', (_, text, status) => {
  const folder = folderOf({ 'a.py': text });
  const plain = check(folder);
  expect(plain).toMatchObject({ status: 0, stdout: expect.stringMatching(/^a\.py:/) as string });
  expect(check(folder, '--error-on-warning')).toEqual({ ...plain, status });
  expect(check(folder, '--error-on-warning', '--baseline', 'known.json', '--update-baseline').status).toBe(0);
});

describe('--statistics', () => {
  const FILES = { 'a.py': TYPO, 'b.py': TYPO + 'order["x"]\n'.repeat(9), 'c.py': WARNING };
  const TABLE = '11  error[unknown-key]   in 2 files\n 1  warning[absent-key]  in 1 file\n';

  test('takes the place of the reports in text', () => {
    const folder = folderOf(FILES);
    const stdout = `${TABLE}\nChecked 3 files: 11 errors, 1 warning.\n`;
    expect(check(folder, '--statistics')).toEqual({ status: 1, stdout, stderr: '' });
    expect(check(folder, '--statistics', '--output-format', 'concise').stdout).toBe(TABLE);
    expect(check(folderOf({ 'a.py': '' }), '--statistics').stdout).toBe('Checked 1 file: no problems.\n');
  });

  test.each(['json', 'sarif'])('leaves %s as it is', (format) => {
    const folder = folderOf(FILES);
    const plain = check(folder, '--output-format', format);
    expect(check(folder, '--statistics', '--output-format', format)).toEqual({ ...plain, stderr: TABLE });
  });
});

describe('unresolved imports', () => {
  const noteOn = (files: Record<string, string>) => check(folderOf(files)).stdout.split('\n')[0];

  test('are named though no check needed them, with the environment', () => {
    const folder = folderOf({
      '.venv/pyvenv.cfg': 'version = 3.12.0',
      '.venv/lib/python3.12/site-packages/present/__init__.py': '',
      'a.py': 'import os, present, zeta.one, zeta.two\nfrom present.gone import x\n',
      'b.py': 'from zeta import x\nfrom .gone import y\nfrom . import a\n',
    });
    const note =
      'Unresolved imports in 2 files: zeta, .gone, present.gone.\n' +
      'What comes from them is not checked. Install them in .venv, or name another environment with --python.\n';
    expect(check(folder)).toEqual({ status: 0, stdout: `${note}Checked 2 files: no problems.\n`, stderr: '' });
    expect(check(folder, '--output-format', 'github')).toEqual({ status: 0, stdout: '', stderr: note });
    expect(check(folder, '--output-format', 'json')).toEqual({ status: 0, stdout: '[]\n', stderr: '' });
  });

  test('leave out those that may be absent', () => {
    const text = `import sys, typing
try: import a
except ImportError: pass
def f(): import b
if input(): import c
if sys.version_info < (3, 0): import d
else: import e
if typing.TYPE_CHECKING: import f
`;
    expect(noteOn({ 'main.py': text })).toBe('Unresolved imports in 1 file: e, f.');
  });

  test('have no note when their rule is off', () => {
    const files = { 'a.py': 'import gone', 'pyproject.toml': '[tool.dictshape.rules]\nunresolved-import = "off"' };
    expect(noteOn(files)).toBe('Checked 1 file: no problems.');
  });

  test.each(['1', '2', '5'])('are the same with --jobs %s', (jobs) => {
    const files = Array.from(
      { length: 60 },
      (_, n) => [`m${n}.py`, `import m${(n + 1) % 60}, gone${n % 7}\n`] as const,
    );
    expect(check(folderOf(Object.fromEntries(files)), '--jobs', jobs).stdout).toBe(
      'Unresolved imports in 60 files: gone0, gone1, gone2, gone3, gone4 and 2 more.\n' +
        'What comes from them is not checked. No Python environment was found: name one with --python.\n' +
        'Checked 60 files: no problems.\n',
    );
  });
});

test('workers share the environment, since on Windows a copy of it is case-sensitive', () => {
  const folder = folderOf({
    ...Object.fromEntries(Array.from({ length: 20 }, (_, n) => [`m${n}.py`, ''])),
    'probe.js': `if (require('worker_threads').isMainThread) process.on('exit', () => console.error(process.env.MARK));
      else process.env.MARK = 'set by a worker';`,
  });
  const env = { NODE_OPTIONS: '--require ./probe.js' };
  expect(dictshape(folder, ['check', '--jobs', '2'], { env }).stderr).toBe('set by a worker\n');
});

describe('--tracked-only', () => {
  const env = { PATH: process.env.PATH };
  const hasGit = (): boolean => {
    try {
      return execFileSync('git', ['--version']).length > 0;
    } catch {
      return false;
    }
  };

  test.runIf(hasGit())('passes over untracked files and their settings, unless they are named', () => {
    const folder = folderOf({ 'sub/é a.py': TYPO, 'b.py': TYPO });
    execFileSync('git', ['init', '--quiet'], { cwd: folder, env });
    execFileSync('git', ['add', '.'], { cwd: folder, env });
    writeBelow(folder, 'sub/new.py', TYPO);
    writeBelow(folder, 'draft/a.py', TYPO);
    writeBelow(folder, 'draft/pyproject.toml', '[tool.dictshape]\nscope = 3');
    const filesOf = (path: string) =>
      dictshape(join(folder, 'sub'), ['check', '--tracked-only', '--output-format', 'concise', path], {
        env,
      }).stdout.match(/^[^:\n]+/gm);
    expect(filesOf('..')).toEqual(['../b.py', 'é a.py']);
    expect(filesOf('new.py')).toEqual(['new.py']);
  });

  test('says when git cannot be asked', () => {
    const folder = folderOf({ 'a.py': '' });
    expect(dictshape(folder, ['check', '--tracked-only'], { env: { PATH: folder } })).toEqual({
      status: 2,
      stdout: '',
      stderr: 'dictshape: --tracked-only cannot ask git for its files: it is not on PATH.\n',
    });
  });
});
