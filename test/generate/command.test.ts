// Runs the built command. Run `npm run build` first.
import { spawnSync } from 'node:child_process';
import { chmodSync, lstatSync, readdirSync, statSync, symlinkSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { BIN } from '../../scripts/paths';
import { project } from './project';

const IS_WINDOWS = process.platform === 'win32';
const SCHEMA = '{"type": "object", "properties": {"id": {"type": "integer"}}, "additionalProperties": false}';

describe('input', () => {
  test('files of each format and standard input are merged', () => {
    const { run } = project({
      'a.json': '{"id": 1}',
      'b.jsonl': '{"id": 2}\n{"id": 3, "x": 1.0}\n',
      'c.yaml': 'id: 4',
    });
    expect(run('--name Row a.json b.jsonl c.yaml -', '{"id": null}')).toMatchObject({
      status: 0,
      stderr: '',
      stdout: [
        '# Written by `dictshape generate`. Running it again replaces this file.',
        '',
        'from typing import NotRequired, TypedDict',
        '',
        '',
        'class Row(TypedDict):',
        '    id: int | None',
        '    x: NotRequired[float]',
        '',
      ].join('\n'),
    });
  });

  test.each([
    ['order-1.json order-2.json', 'class Order('],
    ['events.jsonl', 'class Event('],
    ['users.json', 'Users: TypeAlias = list[User]'],
    ['pet.schema.json', 'class Pet('],
    ['--name Animal pet.schema.json', 'class Animal('],
    ['--from samples pet.schema.json', 'additionalProperties: bool'],
    ['--from schema order-1.json', 'Order1: TypeAlias = Any'],
    ['--extra-items pet.schema.json', 'from typing_extensions import TypedDict\n\n\nclass Pet(TypedDict, closed=True)'],
    [
      '--python-version 3.15 pet.schema.json',
      'from typing import NotRequired, TypedDict\n\n\nclass Pet(TypedDict, closed=True)',
    ],
  ])('%s gives %j', (args, python) => {
    const one = '{"a": 1}';
    const files = {
      'order-1.json': one,
      'order-2.json': one,
      'events.jsonl': `${one}\n${one}`,
      'users.json': `[${one}]`,
      'pet.schema.json': SCHEMA,
    };
    expect(project(files).run(args).stdout).toContain(python);
  });

  test('a YAML schema on standard input, with a reference to a file', () => {
    const { run } = project({ 'my types/id.yml': 'type: integer' });
    expect(run('', "type: object\nproperties:\n  id: {$ref: 'my types/id.yml'}").stdout).toContain(
      'Id: TypeAlias = int',
    );
  });

  test('the Python version comes from pyproject.toml unless it is given', () => {
    const { run } = project({ 'pyproject.toml': '[tool.dictshape]\npython-version = "3.8"' });
    expect(run('', '[1]').stdout).toContain('Root = List[int]');
    expect(run('--python-version 3.12', '[1]').stdout).toContain('type Root = list[int]');
  });
});

describe('--output', () => {
  test('--check tells a missing, a current and a stale file apart, and writes nothing', () => {
    const { run, write, read } = project({ 'a.json': '{"a": 1}' });
    const check = () => run('--check --output new/a.py a.json');
    expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining('does not exist') as string });
    expect(run('--output new/a.py a.json')).toMatchObject({ status: 0, stdout: '' });
    const crlf = read('new/a.py').replaceAll('\n', '\r\n');
    write('new/a.py', crlf);
    expect(check().status).toBe(0);
    write('a.json', '{"a": "1"}');
    expect(check()).toMatchObject({ status: 1, stderr: expect.stringContaining('is out of date') as string });
    expect(read('new/a.py')).toBe(crlf);
  });

  test.skipIf(IS_WINDOWS)('keeps links and permissions, and does not touch a current file', () => {
    const { run, path, read } = project({ 'real.py': 'old' });
    symlinkSync('real.py', path('link.py'));
    chmodSync(path('real.py'), 0o640);
    run('--force --output link.py', '[1]');
    const written = statSync(path('real.py'));
    expect([
      read('real.py').includes('list[int]'),
      written.mode & 0o777,
      lstatSync(path('link.py')).isSymbolicLink(),
    ]).toEqual([true, 0o640, true]);
    run('--output link.py', '[1]');
    expect(statSync(path('real.py')).mtimeMs).toBe(written.mtimeMs);
  });

  test.skipIf(IS_WINDOWS)('a write that fails half-way leaves the old file whole, and nothing beside it', () => {
    const keys = Array.from({ length: 150 }, (_, n) => [`key_${'x'.repeat(n)}`, n % 2 || 'a']);
    const { path, read } = project({ 'a.py': 'old', 'a.json': JSON.stringify(Object.fromEntries(keys)) });
    const command = [
      '-c',
      'ulimit -f 4; exec "$@"',
      'sh',
      process.execPath,
      BIN,
      'generate',
      '--force',
      '--output',
      'a.py',
      'a.json',
    ];
    const { status, stderr } = spawnSync('sh', command, { cwd: path(''), encoding: 'utf8' });
    expect([status, stderr]).toEqual([2, 'dictshape: cannot write a.py: file too large.\n']);
    expect([read('a.py'), readdirSync(path('')).sort()]).toEqual(['old', ['a.json', 'a.py']]);
  });
});

test.each([
  ['bad.json', 'bad.json:2:8: Expected a value, but found "}".'],
  ['bad.yaml', 'bad.yaml:2:1: Invalid YAML: duplicated mapping key.'],
  ['refers.json', 'bad.json:2:8: Expected a value'],
  ['escape.json', 'not "\\u001b[2J\\u202e"'],
  ['', '<stdin>:1:1: There is no JSON value'],
  ['nope.json', 'nope.json: Cannot read it: no such file or directory.'],
  ['.', '.: This is a folder.'],
  ['a.json schema.json', 'schema.json looks like a schema and a.json like a sample'],
  ['--from schema lines.jsonl', 'lines.jsonl: A schema is one value'],
  ['--output a.json a.json', '--output would overwrite the input a.json.'],
  ['--output . a.json', '--output must be a regular file'],
  ['--name a-b a.json', '--name must be a Python class name'],
  ['--name List a.json', "--name List would hide Python's own List"],
  ['--python-version 2.7 a.json', '--python-version'],
  ['--from xml a.json', '--from must be auto, samples or schema'],
  ['--force --output a.json a.json', '--output would overwrite the input a.json.'],
  ['--format xml a.json', '--format must be json, yaml, toml, csv or tsv'],
  ['--delimiter ab a.json', '--delimiter must be one character'],
  ['bad.toml', 'bad.toml:2:1: Invalid TOML: defining a key multiple times is invalid.'],
  ['--from schema bad.toml', 'bad.toml: A schema must be JSON or YAML, not TOML.'],
  ['--name datetime day.yaml', "--name datetime would hide Python's own datetime"],
  ['--nope', 'unknown option "--nope"'],
])('"%s" fails in one line and keeps the old output', (args, message) => {
  const { run, read } = project({
    'a.json': '{}',
    'lines.jsonl': '1\n2',
    'schema.json': SCHEMA,
    'bad.json': '{\n  "a": }',
    'bad.yaml': 'a: 1\na: 2',
    'bad.toml': 'a = 1\na = 2',
    'day.yaml': 'a: 2024-01-31',
    'refers.json': '{"$ref": "bad.json"}',
    'escape.json': '{"oneOf": [{"type": "\\u001b[2J\\u202e"}]}',
    'out.py': 'old',
  });
  const { status, stdout, stderr } = run(`--output out.py ${args}`);
  expect([status, stdout, stderr.split('\n').length, read('out.py')]).toEqual([2, '', 2, 'old']);
  expect(stderr).toContain(message);
});
