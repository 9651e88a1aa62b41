// Samples in YAML, TOML and CSV, through the built command. Run `npm run build` first.
import { describe, expect, test } from 'vitest';
import { project } from './project';
import { compact, runInPython } from './support';

function generated(name: string, text: string, options = '') {
  const { stdout, stderr } = project({ [name]: text }).run(`${options} ${name}`);
  return stderr || compact(stdout.replace(/^.*\n/, ''));
}

const fields = (...args: Parameters<typeof generated>) =>
  generated(...args)
    .replace(/^[^]*\):\n +/, '')
    .split(/\n +/)
    .join(', ');

describe('YAML', () => {
  test('a sample has the types that PyYAML gives', () => {
    const yaml = 'date: 2024-01-31\nat: 2024-01-31 10:00:00\nopen: yes\nsize: 1e3\nports: 22:22\nkey: !!binary aGk=\n';
    expect(generated('a.yaml', `${yaml}codes: {200: ok}\nflow: {on: [push], name: ci}`)).toBe(
      compact(`
        import datetime
        from typing import TypedDict
        class A(TypedDict):
            date: datetime.date
            at: datetime.datetime
            open: bool
            size: str
            ports: int
            key: bytes
            codes: dict[int, str]
            flow: dict[str | bool, str | list[str]]`),
    );
  });

  test('the records under keys that are no strings keep their class', () => {
    expect(generated('a.yaml', '200: {text: a}\n"200": {text: b, day: 2024-01-31}', '--python-version 3.8')).toBe(
      compact(`
        import datetime
        from typing import Dict, Union
        from typing_extensions import NotRequired, TypedDict
        class AValue(TypedDict):
            text: str
            day: NotRequired[datetime.date]
        A = Dict[Union[str, int], AValue]`),
    );
  });

  test('what PyYAML cannot load as a date stays a string', () => {
    expect(fields('a.yaml', 'a: 0000-00-00\nb: 2023-02-29\nc: =')).toBe('a: str, b: str, c: str');
  });

  test('a key cannot hide the datetime module', () => {
    const module = project().run('', 'datetime: 2024-01-31\nnext: 2024-02-01').stdout;
    expect(module).toContain('Root = TypedDict(');
    expect(runInPython([{ module }])).toEqual([{ fault: null, value: null }]);
  });

  test('a schema stays YAML 1.2, unless it is called a sample', () => {
    const schema = 'type: object\nrequired: [on]\nproperties:\n  on: {enum: [yes, 2024-01-31]}';
    expect(fields('a.yaml', schema)).toBe('on: Literal["yes", "2024-01-31"]');
    expect(generated('a.yaml', schema, '--from samples')).toContain('required: list[bool]');
  });
});

describe('TOML', () => {
  test('has the types that tomllib gives', () => {
    const toml =
      'day = 2024-01-31\nat = 2024-01-31T10:00:00Z\ntime = 10:00:00\n[[jobs]]\nid = 1\n[[jobs]]\nid = 2\nload = 1.0';
    expect(generated('config.toml', toml)).toBe(
      compact(`
        import datetime
        from typing import NotRequired, TypedDict
        class Job(TypedDict):
            id: int
            load: NotRequired[float]
        class Config(TypedDict):
            day: datetime.date
            at: datetime.datetime
            time: datetime.time
            jobs: list[Job]`),
    );
  });

  test('is a sample even if it looks like a schema, and may come from standard input', () => {
    expect(project().run('--format toml', 'type = "object"\n[properties.a]\nb = 1').stdout).toContain('type: str');
  });

  test.each([`a = ${'['.repeat(300)}${']'.repeat(300)}`, `${'a.'.repeat(300)}a = 1`, `a = ${'['.repeat(100_000)}`])(
    'that is nested too deep is refused: %#',
    (text) => expect(generated('a.toml', text)).toMatch(/^dictshape: a.toml.*: Invalid TOML: .*\n$/),
  );

  test('has a limit on its length', () => {
    expect(generated('a.toml', '#\n'.repeat(2 ** 20 + 1))).toMatch(/The TOML is larger than 2 MB/);
  });
});

describe('CSV', () => {
  test('a row has a string for each column, or None if some row ends early', () => {
    expect(generated('orders.csv', '\ufeffid,total,note\r\n1,2.5,"a,\r\nb"\r\n\r\n2,3\r\n')).toBe(
      compact(`
        from typing import TypedDict
        class Order(TypedDict):
            id: str
            total: str
            note: str | None`),
    );
  });

  test.each([
    ['a.csv', 'a,b', ''],
    ['a.csv', 'a;b\n1,5;2,5\n', ''],
    ['a.csv', '"a";"b"\n"1";"2"\n', ''],
    ['a.csv', 'a|b\n1|2\n', ''],
    ['a.csv', 'sep=;\na;b\n1;2\n', ''],
    ['a.tsv', 'a\tb\n1\t2\n', ''],
    ['a.txt', 'a:b\n1:2\n', '--format csv --delimiter :'],
    ['a.csv', 'a\tb\n1\t2\n', '--delimiter \\t'],
  ])('%s with %j has two columns', (name, text, options) => {
    expect(fields(name, text, options)).toBe('a: str, b: str');
  });

  test('columns that look like data are still keys', () => {
    expect(generated('a.csv', ',2023,2024\nx,1,2\n')).toContain('TypedDict("A", {"": str, "2023": str, "2024": str})');
    const names = Array.from({ length: 300 }, (_, index) => `q${index}`).join();
    expect(generated('a.csv', `${names}\n${names}\n`)).toContain('    q299: str');
  });

  test('files with other columns are merged', () => {
    const { run } = project({ 'a.csv': 'id,x\n1,2', 'b.csv': 'id\n1' });
    expect(run('a.csv b.csv').stdout).toContain('    id: str\n    x: NotRequired[str]');
  });

  test.each([
    ['', ':1:1: There is no header'],
    [',,\na,b,c\n', ':1: The header names no column.'],
    ['Sales\n\na,b\n1,2\n', ':3: The row has 2 fields, but the header has 1. Remove any lines above the header'],
    ['a,b\n1,"2\n3,4\n', ':2: A quote that opens in this row is never closed.'],
    ['a;b,c\n1;2,5\n', ':1: The delimiter may be "," or ";". Name it with --delimiter.'],
    [`a,b\r\n${'1,"2\r\n"\r\n'.repeat(30_000)}1,2,3`, ':60002: The row has 3 fields'],
  ])('fault %#', (text, message) => {
    expect(generated('a.csv', text)).toContain(`a.csv${message}`);
  });
});
