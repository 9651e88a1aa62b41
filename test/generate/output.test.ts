// Runs the built command. Run `npm run build` first.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { project } from './project';

const HEADER = '# Written by `dictshape generate`. Running it again replaces this file.';
const NEW = `${HEADER}\n\nfrom typing import TypeAlias\n\n\nRoot: TypeAlias = list[int]\n`;

describe('a file without the header', () => {
  test.each<[string, string | Buffer]>([
    ['code', 'x = 1\n'],
    ['only a comment', '# To do\n'],
    ['the header below code', `x = 1\n${HEADER}\n`],
    ['the header in a docstring', `"""\n${HEADER}\n"""\n`],
    ['a header that goes on', `${HEADER} Not any more: edited since.\nx = 1\n`],
    ['bytes that are no text', Buffer.from([0xff, 0, 0xa0])],
  ])('is overwritten only with --force: %s', (_, content) => {
    const { run, path, read } = project({ 'a.py': content });
    const { status, stderr } = run('--output a.py', '[1]');
    expect([status, readFileSync(path('a.py'))]).toEqual([2, Buffer.from(content)]);
    expect(stderr).toMatch(/^dictshape: a.py was not written by dictshape generate: .* --force\.\n$/);
    expect([run('--force --output a.py', '[1]').status, read('a.py')]).toEqual([0, NEW]);
  });

  test('is out of date to --check, which writes nothing even with --force', () => {
    const { run, read } = project({ 'a.py': 'x = 1\n' });
    const { status, stderr } = run('--check --force --output a.py', '[1]');
    expect([status, read('a.py')]).toEqual([1, 'x = 1\n']);
    expect(stderr).toMatch(/a.py is out of date\. .* use --force/);
  });
});

test.each([
  ['an empty file', '', '\n'],
  ['a blank file', ' \r\n', '\r\n'],
  ['comments above the header', `# Licence\n\n# ruff: noqa\n${HEADER}\nx = 1\n`, '\n'],
  ['old Mac line ends', `${HEADER}\rx = 1\r`, '\r'],
  ['mostly CRLF', `${HEADER}\nx = 1\r\ny = 1\r\n`, '\r\n'],
  ['mostly LF', `${HEADER}\r\nx = 1\ny = 1\n`, '\n'],
])('%s needs no --force, and its line ends are kept', (_, content, lineEnd) => {
  const { run, read } = project({ 'a.py': content });
  expect([run('--output a.py', '[1]').status, read('a.py')]).toEqual([0, NEW.replaceAll('\n', lineEnd)]);
  expect(run('--check --output a.py', '[1]').status).toBe(0);
});

test('--force keeps line ends too, and needs --output', () => {
  const { run, read } = project({ 'a.py': 'x = 1\r\n' });
  run('--force --output a.py', '[1]');
  expect(read('a.py')).toBe(NEW.replaceAll('\n', '\r\n'));
  expect(run('--force', '[1]')).toMatchObject({ status: 2, stdout: '' });
});

// Version 0.1.0 wrote each `.py` file in released/ from the input beside it. Never write them again.
describe.each(['events.jsonl', 'settings.yaml', 'shop.yaml'])('what 0.1.0 wrote from %s', (input) => {
  const fixture = (name: string) => readFileSync(join(import.meta.dirname, 'released', name), 'utf8');
  const written = fixture(input.replace(/\..*/, '.py')).replaceAll('\r\n', '\n');
  const crlf = written.replaceAll('\n', '\r\n');

  test('is still what we write, to the byte', () => {
    const { run } = project({ [input]: fixture(input), 'a.py': written });
    expect([run(input).stdout, run(`--check --output a.py ${input}`).status]).toEqual([written, 0]);
  });

  test.each([
    ['as it was', written, '\n'],
    ['checked out with CRLF', crlf, '\r\n'],
    ['saved with a byte-order mark', `\ufeff${written}`, '\n'],
    ["redirected by PowerShell's >", Buffer.from(`\ufeff${crlf}`, 'utf16le'), '\r\n'],
  ])('is replaced without --force: %s', (_, content, lineEnd) => {
    const { run, read } = project({ 'a.py': content });
    expect([run('--output a.py', '[1]').status, read('a.py')]).toEqual([0, NEW.replaceAll('\n', lineEnd)]);
  });
});
