import { chmodSync, chownSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { applyPatch, parsePatch } from 'diff';
import { expect, test } from 'vitest';
import { dictshape, folderOf } from './command';

const MAKER = 'def make_user(name: str):\n    return {"name": name, "age": 3}\n';
const READER = 'from users import make_user\n\n\ndef show(user):\n    print(user["name"])\n\n\nshow(make_user("a"))\n';
const FILES = { 'users.py': MAKER, 'main.py': READER };
const ANNOTATE = ['annotate', '--python-version', '3.11'];
const textOf = (folder: string, name: string) => readFileSync(join(folder, name), 'utf8');

test('writes in place, and a second run changes nothing', () => {
  const folder = folderOf(FILES);
  expect(dictshape(folder, ANNOTATE)).toEqual({
    status: 0,
    stdout: '',
    stderr: 'Updated main.py\nUpdated users.py\nWrote 1 TypedDict, changing 2 files.\n',
  });
  expect(textOf(folder, 'main.py')).toContain('def show(user: User):');
  expect(dictshape(folder, ANNOTATE)).toEqual({ status: 0, stdout: '', stderr: 'Nothing to annotate.\n' });
  expect(readdirSync(folder).sort()).toEqual(['main.py', 'users.py']);
});

test('--diff writes nothing, and prints what would be written', () => {
  const [folder, written] = [folderOf(FILES), folderOf(FILES)];
  const { status, stdout } = dictshape(folder, [...ANNOTATE, '--diff']);
  expect([status, textOf(folder, 'users.py')]).toEqual([0, MAKER]);
  dictshape(written, ANNOTATE);
  for (const patch of parsePatch(stdout)) {
    const name = patch.newFileName?.replace('b/', '') ?? '';
    expect(applyPatch(textOf(folder, name), patch)).toBe(textOf(written, name));
  }
  expect(stdout.match(/^--- .*/gm)).toEqual(['--- a/main.py', '--- a/users.py']);
});

test('changes only the files that it is given', () => {
  const folder = folderOf(FILES);
  dictshape(folder, [...ANNOTATE, 'users.py']);
  expect(textOf(folder, 'users.py')).toContain('-> User:');
  expect(textOf(folder, 'main.py')).toBe(READER);
});

test('keeps the encoding, the line ends, the mode and the owner', () => {
  const folder = folderOf({
    'users.py': Buffer.from(`# coding: latin-1\n# é\n${MAKER}`.replaceAll('\n', '\r\n'), 'latin1'),
  });
  const path = join(folder, 'users.py');
  chmodSync(path, 0o751);
  if (process.getuid?.() === 0) chownSync(path, 1234, 5678);
  const { mode, uid, gid } = statSync(path);
  dictshape(folder, ANNOTATE);
  const text = readFileSync(path, 'latin1');
  expect(text).toMatch(/^# coding: latin-1\r\n[^]*# é\r\n[^]*-> User:\r\n/);
  expect(text).not.toMatch(/[^\r]\n/);
  expect(statSync(path)).toMatchObject({ mode, uid, gid });
});

test.skipIf(process.getuid?.() === 0)('writes no file if one cannot be written', () => {
  const folder = folderOf(FILES);
  chmodSync(join(folder, 'users.py'), 0o444);
  const { status, stderr } = dictshape(folder, ANNOTATE);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/^dictshape: cannot annotate users\.py: /)]);
  expect([textOf(folder, 'main.py'), readdirSync(folder).length]).toEqual([READER, 2]);
});

test.each([
  [['missing.py'], /^dictshape: cannot annotate "missing.py": /],
  [['--dif'], /^dictshape: unknown option "--dif"/],
  [['--python-version', 'new'], /^dictshape: --python-version/],
])('refuses %j', (args, message) => {
  expect(dictshape(folderOf(FILES), ['annotate', ...args])).toEqual({
    status: 2,
    stdout: '',
    stderr: expect.stringMatching(message) as string,
  });
});
