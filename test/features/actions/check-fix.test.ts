import { chmodSync, lstatSync, readFileSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { dictshape, folderOf, notebookOf } from '../../cli/command';

const HEAD = 'from typing import TypedDict\nclass User(TypedDict):\n    name: str\n';
const STALE = `${HEAD}# dictshape: derive User\nclass Copy(TypedDict):\n    name: int\n`;
const fixed = (text: string): string => text.replace('name: int', 'name: str');

test('--fix follows a chain of derived shapes through files, and then checks', () => {
  const derived = (name: string, module: string, formula: string): string =>
    `from typing import TypedDict\n\n# dictshape: derive ${formula.replace('?', module)}\nclass ${name}(TypedDict):\n    pass\n`;
  const folder = folderOf({
    'a.py': derived('A', 'b.B', 'Required[?]'),
    'b.py': derived('B', 'c.User', 'Partial[?]'),
    'c.py': HEAD,
  });
  expect(dictshape(folder, ['check']).status).toBe(1);
  expect(dictshape(folder, ['check', '--fix', '--output-format', 'json'])).toEqual({
    status: 0,
    stdout: '[]\n',
    stderr: 'Updated a.py\nUpdated b.py\n',
  });
  expect(readFileSync(join(folder, 'a.py'), 'utf8')).toContain('class A(TypedDict):\n    name: str\n');
  expect(readFileSync(join(folder, 'b.py'), 'utf8')).toContain('class B(TypedDict, total=False):\n    name: str\n');
  expect(dictshape(folder, ['check', '--fix']).stderr).not.toContain('Updated');
  expect(readdirSync(folder)).toEqual(['a.py', 'b.py', 'c.py']);
});

test('--fix keeps encodings and line ends', () => {
  const encodings: Record<string, (text: string) => Buffer> = {
    'bom.py': (text) => Buffer.from(`\ufeff# é😀\n${text}`.replaceAll('\n', '\r\n')),
    'cr.py': (text) => Buffer.from(text.replaceAll('\n', '\r')),
    'latin.py': (text) => Buffer.from(`# coding: latin-1\n# é\n${text}`, 'latin1'),
    'sjis.py': (text) => Buffer.from(`# coding: shift_jis\n# \x93\xfa\x96\x7b\n${text}`, 'latin1'),
    'utf16.py': (text) => Buffer.from(`\ufeff# é😀\n${text}`, 'utf16le').swap16(),
  };
  const folder = folderOf(Object.fromEntries(Object.entries(encodings).map(([name, encode]) => [name, encode(STALE)])));
  expect(dictshape(folder, ['check', '--fix']).status).toBe(0);
  for (const [name, encode] of Object.entries(encodings)) {
    expect(readFileSync(join(folder, name)), name).toEqual(encode(fixed(STALE)));
  }
});

test('--fix writes nothing if an encoding cannot hold a key', () => {
  const narrow =
    '# coding: latin-1\nfrom typing import TypedDict\n# dictshape: derive wide.Wide\nclass Copy(TypedDict): ...\n';
  const wide = 'from typing import TypedDict\nclass Wide(TypedDict):\n    名前: str\n';
  const folder = folderOf({ 'a.py': STALE, 'narrow.py': narrow, 'wide.py': wide });
  const { status, stderr } = dictshape(folder, ['check', '--fix']);
  expect(status).toBe(2);
  expect(stderr).toContain('cannot fix narrow.py: its encoding cannot hold the new keys. Save it as UTF-8.');
  expect(readFileSync(join(folder, 'a.py'), 'utf8')).toBe(STALE);
});

test('--fix leaves a silenced shape and a notebook alone', () => {
  const silenced = STALE.replace('Copy(TypedDict):', 'Copy(TypedDict):  # dictshape: ignore[derive-drift]');
  const files = { 'main.py': silenced, 'book.ipynb': notebookOf(STALE) };
  const folder = folderOf(files);
  expect(dictshape(folder, ['check', '--fix', '--output-format', 'concise']).stdout).toMatch(
    /^book.ipynb.*derive-drift.*\n$/,
  );
  for (const [name, text] of Object.entries(files)) expect(readFileSync(join(folder, name), 'utf8')).toBe(text);
});

test('--fix leaves a file with a syntax error alone', () => {
  const broken = `${STALE}print(1 2)\n`;
  const folder = folderOf({ 'main.py': broken });
  expect(dictshape(folder, ['check', '--fix']).stdout).toContain('derive-drift');
  expect(readFileSync(join(folder, 'main.py'), 'utf8')).toBe(broken);
});

test.skipIf(process.platform === 'win32')('--fix keeps a mode and a link', () => {
  const folder = folderOf({ 'real.txt': STALE });
  chmodSync(join(folder, 'real.txt'), 0o750);
  symlinkSync('real.txt', join(folder, 'main.py'));
  expect(dictshape(folder, ['check', '--fix', 'main.py']).status).toBe(0);
  expect(lstatSync(join(folder, 'main.py')).isSymbolicLink()).toBe(true);
  expect(statSync(join(folder, 'real.txt')).mode & 0o777).toBe(0o750);
  expect(readFileSync(join(folder, 'real.txt'), 'utf8')).toBe(fixed(STALE));
});
