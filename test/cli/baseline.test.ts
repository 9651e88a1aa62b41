import { existsSync, readFileSync, renameSync, rmSync, symlinkSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { writeBelow } from '../support/disk';
import { dictshape, folderOf, notebookOf, ORDER, TYPO } from './command';

const FLAG = ['--baseline', 'known.json'];
const SETTING = '[tool.dictshape]\nbaseline = "known.json"\n';
const KNOWN = `{
  "version": 1,
  "files": {
    "a.py": [
      { "code": "unknown-key", "in": "", "at": "\\"totl\\"", "line": "print(order[\\"totl\\"])" }
    ]
  }
}
`;

const check = (folder: string, ...args: string[]) => dictshape(folder, ['check', ...args]);
const update = (folder: string, ...args: string[]) => check(folder, ...FLAG, '--update-baseline', ...args);
const textOf = (folder: string, name = 'known.json') => readFileSync(join(folder, name), 'utf8');
const namesIn = (folder: string, name?: string) =>
  Object.keys((JSON.parse(textOf(folder, name)) as { files: object }).files);

test('a baseline is written, and then only new reports show', () => {
  const folder = folderOf({ 'a.py': TYPO });
  expect(update(folder)).toEqual({
    status: 0,
    stdout: 'The baseline hides 1 report.\nChecked 1 file: no problems.\n',
    stderr: 'Wrote 1 report to known.json\n',
  });
  expect(textOf(folder)).toBe(KNOWN);
  expect(check(folder, ...FLAG, '--output-format', 'json')).toEqual({ status: 0, stdout: '[]\n', stderr: '' });

  writeBelow(folder, 'a.py', `\n\n${TYPO}order["other"]\n`);
  const { status, stdout } = check(folder, ...FLAG, '--output-format', 'concise');
  expect(status).toBe(1);
  expect(stdout).toMatch(/^a\.py:10:7: error\[unknown-key\].*\n$/);
  expect(textOf(folder)).toBe(KNOWN);
});

test('the setting holds from any folder of any clone, and flags override it', () => {
  const folder = folderOf({ 'pyproject.toml': SETTING, 'known.json': KNOWN, 'a.py': TYPO, 'sub/b.py': '' });
  expect(check(join(folder, 'sub'), '..').status).toBe(0);
  expect(check(folder, '--no-baseline').status).toBe(1);
  writeBelow(folder, 'none.json', '{"version": 1, "files": {}}');
  expect(check(join(folder, 'sub'), '..', '--baseline', '../none.json').status).toBe(1);
});

test('each project of a monorepo has its own', () => {
  const folder = folderOf({
    'x/pyproject.toml': SETTING,
    'y/pyproject.toml': SETTING,
    'x/a.py': TYPO,
    'y/a.py': TYPO,
    'z.py': TYPO,
  });
  expect(check(folder, '--update-baseline').stdout).toMatch(/^z\.py:7:13[^]*hides 2 reports.\n.*1 error/);
  expect([textOf(folder, 'x/known.json'), textOf(folder, 'y/known.json')]).toEqual([KNOWN, KNOWN]);
});

test('one in a new folder, named through a link, holds paths that last', () => {
  const folder = folderOf({ 'real/a.py': TYPO });
  symlinkSync(join(folder, 'real'), join(folder, 'link'), 'junction');
  check(join(folder, 'real'), '--update-baseline', '--baseline', join(folder, 'link/ci/known.json'));
  expect(namesIn(folder, 'real/ci/known.json')).toEqual(['../a.py']);
  renameSync(join(folder, 'real'), join(folder, 'moved'));
  expect(check(join(folder, 'moved'), '--baseline', 'ci/known.json').status).toBe(0);
});

test('a report in a notebook stays hidden in another cell', () => {
  const folder = folderOf({ 'a.ipynb': notebookOf(TYPO) });
  update(folder);
  writeBelow(folder, 'a.ipynb', notebookOf(ORDER, 'x = 1', 'print(order["totl"])'));
  expect(check(folder, ...FLAG).stdout).toBe('The baseline hides 1 report.\nChecked 1 file: no problems.\n');
});

test('it is the same for any number of threads', () => {
  const files = Object.fromEntries(
    Array.from({ length: 40 }, (_, n) => [`m${n}.py`, `${ORDER}def f():\n order["k${n}"]`]),
  );
  const [one, three] = ['1', '3'].map((jobs) => {
    const folder = folderOf(files);
    expect(update(folder, '--jobs', jobs).stderr).toBe('Wrote 40 reports to known.json\n');
    return textOf(folder);
  });
  expect(three).toBe(one);
});

describe('an update', () => {
  test('drops mended mistakes and deleted files, and keeps files that it did not check', () => {
    const folder = folderOf({ 'a.py': TYPO, 'mended.py': TYPO, 'deleted.py': TYPO });
    update(folder);
    writeBelow(folder, 'mended.py', ORDER);
    rmSync(join(folder, 'deleted.py'));
    expect(check(folder, ...FLAG).stdout).toContain('The baseline lists 1 report no longer found');
    update(folder, 'mended.py');
    expect(textOf(folder)).toBe(KNOWN);
  });

  test('keeps the entries of a file that cannot be read', () => {
    const folder = folderOf({ 'known.json': KNOWN, 'a.py': Uint8Array.of(0xff) });
    expect(update(folder).status).toBe(0);
    writeBelow(folder, 'a.py', TYPO);
    expect(check(folder, ...FLAG).status).toBe(0);
  });

  test('leaves a reformatted file alone when code has only moved, and keeps its line ends otherwise', () => {
    const reformatted = JSON.stringify(JSON.parse(KNOWN), undefined, 4).replaceAll('\n', '\r\n');
    const folder = folderOf({ 'known.json': reformatted, 'a.py': `\n\n${TYPO}` });
    expect(update(folder).stderr).toBe('known.json is up to date, with 1 report\n');
    expect(textOf(folder)).toBe(reformatted);
    writeBelow(folder, 'b.py', TYPO);
    update(folder);
    expect(namesIn(folder)).toEqual(['a.py', 'b.py']);
    expect(textOf(folder)).not.toMatch(/[^\r]\n/);
  });

  test('writes an empty file, and a baseline of no Python file', () => {
    const folder = folderOf({ 'known.json': '' });
    expect(update(folder).status).toBe(0);
    expect(textOf(folder)).toBe('{\n  "version": 1,\n  "files": {}\n}\n');
  });

  test('needs a name, and a place that can be written', () => {
    const folder = folderOf({ 'a.py': TYPO });
    expect(check(folder, '--update-baseline')).toEqual({
      status: 2,
      stdout: '',
      stderr: 'dictshape: --update-baseline needs --baseline FILE, or the baseline setting.\n',
    });
    const { status, stderr } = check(folder, '--update-baseline', '--baseline', 'a.py/known.json');
    expect(status).toBe(2);
    expect(stderr).toContain('cannot write the baseline a.py/known.json: ');
  });
});

describe('a bad baseline', () => {
  test.each([
    ['a newer version', '{"version": 2, "reports": []}', 'It has version 2, and this dictshape reads version 1.'],
    ['a cut file', KNOWN.slice(0, 60), 'Line 5 is not valid JSON.'],
    ['two documents', KNOWN + KNOWN, 'Line 9 is not valid JSON.'],
    ['a conflict', KNOWN.replace('    "a.py"', '<<<<<<< HEAD\n    "a.py"'), 'Line 4 starts a merge conflict.'],
    ["another tool's", '{"files": {}}', 'It has no "version": 1.'],
    ['a list', '[]', 'It has no "version": 1.'],
    ['no files', '{"version": 1}', 'It has no object of "files".'],
    ['no list', '{"version": 1, "files": {"a.py": 3}}', 'The reports of "a.py" are not a list.'],
    ['a bad entry', KNOWN.replace('"at"', '"on"'), 'Report 1 of "a.py" has no text for "at".'],
    ['deep nesting', '['.repeat(100_000), 'Line 1 is not valid JSON. The value is nested'],
    ['binary', '\0\0', 'Line 1 holds a null byte'],
  ])('is refused and never overwritten: %s', (_, text, cause) => {
    const folder = folderOf({ 'a.py': TYPO, 'known.json': text });
    for (const { status, stdout, stderr } of [check(folder, ...FLAG), update(folder)]) {
      expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
      expect(stderr).toContain(`dictshape: cannot use the baseline known.json: ${cause}`);
    }
    expect(textOf(folder)).toBe(text);
  });

  test('that is missing is not made by a plain check', () => {
    const folder = folderOf({ 'a.py': TYPO });
    expect(check(folder, ...FLAG)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('known.json: It does not exist.') as string,
    });
    expect(existsSync(join(folder, 'known.json'))).toBe(false);
  });

  test('is refused past 64 MiB', () => {
    const folder = folderOf({ 'a.py': TYPO, 'known.json': '' });
    truncateSync(join(folder, 'known.json'), 2 ** 30);
    expect(update(folder).stderr).toContain('known.json: The file is 1024 MiB, past the limit of 64 MiB.');
  });
});

test.each([
  ['a byte-order mark', Buffer.from(`\ufeff${KNOWN}`)],
  ['UTF-16', Buffer.from(`\ufeff${KNOWN}`, 'utf16le')],
  ['an unknown rule', KNOWN.replace('[\n', '[{"code": "later", "in": "", "at": "", "line": ""},')],
])('a baseline with %s is read', (_, content) => {
  expect(check(folderOf({ 'a.py': TYPO, 'known.json': content }), ...FLAG).status).toBe(0);
});
