import { describe, expect, test } from 'vitest';
import { MAX_DATA_LENGTH } from '../../server/src/schema/parse-data';
import { complete } from '../../server/src/features/completion';
import { LspClient } from '../support/lsp-client';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';
import { definitions, keys, names, project, reports } from './support';

const IMPORTS = 'import csv, json, os, tomllib, yaml\nfrom pathlib import Path\n';
const LOADERS = { json: 'json.load', toml: 'tomllib.load', yaml: 'yaml.safe_load' };

function loading(format: keyof typeof LOADERS, text: string, use: string) {
  return [`${IMPORTS}data = ${LOADERS[format]}(open("d.${format}"))\n${use}`, { [`d.${format}`]: text }] as const;
}

describe('the path', () => {
  const files = { 'conf/app.json': '{"port": 1}', 'other.json': '{"wrong": 1}', 'paths.py': 'APP = "conf/app.json"' };
  test.each([
    'data = json.load(open("conf/app.json"))',
    'with open("other.json") as f: pass\nwith open("conf/app.json") as f:\n    data = json.load(f)',
    'with open(mode="r", file="conf/app.json") as f:\n    text = f.read()\ndata = json.loads(text)',
    'NAME = "app"\ndata = json.load(open("conf/" + NAME + ".json"))',
    'NAME = "app"\ndata = json.load(open(f"conf/{NAME}.json"))',
    'from paths import APP\ndata = json.load(open(APP))',
    'import paths\ndata = json.load(open(paths.APP))',
    'data = json.loads(Path("conf/app.json").read_text())',
    'with Path("conf", "app.json").open() as f:\n    data = json.load(f)',
    'HERE = Path(__file__).resolve().parent\ndata = json.loads((HERE / "conf" / "app.json").read_bytes())',
    'data = json.loads(Path(__file__).parents[0].joinpath("conf", "app.x").with_suffix(".json").read_text())',
    'data = json.loads(Path(__file__).with_name("conf").joinpath("app.json").read_text())',
    'data = json.load(open(os.path.join(os.path.dirname(os.path.abspath(__file__)), "conf", "app.json")))',
    'data = json.load(open(os.environ.get("APP", "conf/app.json")))',
    'from json import load as read\ndata = read(open("conf/app.json"))',
    'def read(path="conf/app.json"):\n    return json.load(open(path))\ndata = read()',
    'def read(path="other.json"):\n    with open(path) as f:\n        return json.load(f)\ndata = read("conf/app.json")',
    'def read(name) -> dict:\n    found = json.load(open(Path("conf") / name))\n    return found\ndata = read("app.json")',
    'class A:\n    def __init__(self):\n        self.path = "conf/app.json"\n' +
      '    def read(self):\n        return json.load(open(self.path))\ndata = A().read()',
    'data: dict[str, object] = json.load(open("conf/app.json"))',
  ])('is plain in %j', (code) => {
    expect(names(`${IMPORTS}${code}\ndata["‸"]`, files)).toEqual(['port']);
  });

  test.each([
    'data = json.load(open(input()))',
    'data = json.load(open("absent.json"))',
    'data = json.load(open("../outside.json"))',
    'data = json.load(open("conf/app.json"), object_hook=Path)',
    'A = B + B\nB = A + A\ndata = json.load(open(A))',
    'def open(name): ...\ndata = json.load(open("conf/app.json"))',
  ])('gives no keys in %j', (code) => {
    expect(names(`${IMPORTS}${code}\ndata["‸"]`, { ...files, '../outside.json': '{"secret": 1}' })).toEqual([]);
  });
});

describe('JSON', () => {
  test('gives each key its type', () => {
    const text = '{"s": "x", "i": 1, "f": 1.0, "e": 1e3, "n": NaN, "b": true, "z": null, "l": [1], "NaN": -Infinity}';
    expect(keys(...loading('json', text, 'data["‸"]')).join(', ')).toBe(
      's: str, i: int, f: float, e: float, n: float, b: bool, z: None, l: list[int], NaN: float',
    );
  });

  test('joins the records of a list', () => {
    const text = '[{"id": 1, "tag": "a"}, {"id": "2"}]';
    expect(keys(...loading('json', text, 'for row in data: row["‸"]'))).toEqual(['id: int | str', 'tag?: str']);
  });

  test('gives the values of a table one shape', () => {
    const text = '{"web": {"port": 1}, "db": {"port": 2, "user": "u"}}';
    expect(keys(...loading('json', text, 'for name, one in data.items(): one["‸"]'))).toEqual([
      'port: int',
      'user?: str',
    ]);
    expect(keys(...loading('json', text, 'data.get("web")["‸"]'))).toEqual(['port: int']);
  });

  test('is read line by line', () => {
    const code = `${IMPORTS}rows = [json.loads(line) for line in open("d.jsonl")]\nrows[0]["‸"]`;
    expect(keys(code, { 'd.jsonl': '{"a": 1}\r\n\r\n{"a": 2, "b": ""}\r\n' })).toEqual(['a: int', 'b?: str']);
  });
});

test('TOML has tables, dotted keys, arrays of tables and dates', () => {
  const text = 'day = 2020-01-01\na.b = 1\n[a.c]\nx = 1.5\n[[job]]\nid = 1\n[job.env]\nk = ""\n[[job]]\nid = 2\n';
  expect(keys(...loading('toml', text, 'data["‸"]'))[0]).toBe('day: date');
  expect(names(...loading('toml', text, 'data["a"]["‸"]'))).toEqual(['b', 'c']);
  expect(keys(...loading('toml', text, 'data["a"]["c"]["‸"]'))).toEqual(['x: float']);
  expect(keys(...loading('toml', text, 'data["job"][0]["‸"]')).join()).toMatch(/^id: int,env\?: /);
  const code = 'try:\n    import tomli as toml\nexcept ImportError:\n    import tomllib as toml\n';
  expect(names(`${code}toml.load(open("d.toml", "rb"))["‸"]`, { 'd.toml': text })).toEqual(['day', 'a', 'job']);
});

describe('YAML, with no yaml package installed,', () => {
  test('is read as PyYAML reads it', () => {
    const text = 'a: yes\nb: "1"\nc: 1e3\nd: ~\ne: 2020-01-01\ny: n\nf: !Ref x\non: 1\n404: x\n';
    expect(keys(...loading('yaml', text, 'data["‸"]')).join(', ')).toBe(
      'a: bool, b: str, c: str, d: None, e: date, y: str, f: Unknown',
    );
  });

  test('follows aliases and merges', () => {
    const text = 'base: &base {host: h, port: 1}\nprod:\n  port: "2"\n  <<: *base\n';
    expect(keys(...loading('yaml', text, 'data["prod"]["‸"]'))).toEqual(['port: str', 'host: str']);
  });

  test('may have several documents', () => {
    const code = `${IMPORTS}for doc in yaml.load_all(open("d.yml"), Loader=yaml.SafeLoader): doc["‸"]`;
    expect(keys(code, { 'd.yml': 'kind: a\n---\nkind: b\nspec: 1\n' })).toEqual(['kind: str', 'spec?: int']);
  });
});

describe('CSV', () => {
  const rows = (options: string) =>
    `${IMPORTS}with open("d.csv") as f:\n  for row in csv.DictReader(f${options}): row["‸"]`;

  test('takes its keys from the header', () => {
    expect(keys(rows(''), { 'd.csv': 'id,"full, name"\r\n1,x\r\n' })).toEqual(['id: str', 'full, name: str']);
    // Python keeps a byte order mark in the first name, unless the file is opened as utf-8-sig.
    expect(names(rows(''), { 'd.csv': '\ufeffid\n' })).toEqual(['\ufeffid']);
    expect(names(rows(', delimiter=";", skipinitialspace=True'), { 'd.csv': 'a; b,c\n' })).toEqual(['a', 'b,c']);
    expect(names(rows(', dialect="excel-tab"'), { 'd.csv': 'a\tb\n' })).toEqual(['a', 'b']);
  });

  test('never shows a first row that is data', () => {
    expect(names(rows(', fieldnames=["user", "password"]'), { 'd.csv': 'me,hunter2\n' })).toEqual(['user', 'password']);
    expect(names(rows(', input().split()'), { 'd.csv': 'me,hunter2\n' })).toEqual([]);
  });

  test('travels in a list of rows', () => {
    const code = `${IMPORTS}def read(path):\n  return list(csv.DictReader(open(path)))\nread("d.csv")[0]["‸"]`;
    expect(names(code, { 'd.csv': `a,b\n${'1,2\n'.repeat(MAX_DATA_LENGTH / 2)}` })).toEqual(['a', 'b']);
  });
});

test.each([
  loading('json', '{"😀": 1, "a": {"⟦url⟧": ""}}', 'data["a"]["u‸rl"]'),
  loading('toml', '[a]\n"⟦url⟧" = ""', 'data["a"]["u‸rl"]'),
  loading('toml', '[a.⟦url⟧]', 'data["a"]["u‸rl"]'),
  loading('yaml', 'b: &b\r\n  "⟦url⟧": x\r\na:\r\n  <<: *b', 'data["a"]["u‸rl"]'),
  [`${IMPORTS}next(csv.DictReader(open("d.csv")))["u‸rl"]`, { 'd.csv': '"a""",curl,"⟦url⟧"\n' }] as const,
])('definition lands in the file: %#', (main, others) => {
  const { found, expected } = definitions(main, others);
  expect(found).toEqual(expected);
});

test('no value of a file is shown', () => {
  const text = '{"db": {"password": "hunter2", "pin": 4321}}';
  const hovers = ['data["d‸b"]', 'data["db"]["pass‸word"]', 'data["db"]["p‸in"]', 'da‸ta'].map((use) =>
    project(...loading('json', text, use)).hover(),
  );
  const shown = JSON.stringify([hovers, complete(...project(...loading('json', text, 'data["db"]["‸"]')).at)]);
  expect(hovers[1]).toContain('inferred from the data file d.json');
  expect(shown).not.toMatch(/hunter2|4321/);
});

test('a data file supports a probable typo, and never a proof or a type error', () => {
  const [main, others] = loading('json', '{"port": 1}', 'data["prot"]\ndata["other"]\ndata["port"].upper()');
  expect(reports(main, others, 'all').filter((report) => !report.includes('yaml'))).toEqual([
    expect.stringMatching(/probable-typo: .*"prot".*"port"/),
  ]);
});

test('a change to the file takes effect', () => {
  const main = `${IMPORTS}json.load(open("d.json"))[""]`;
  const host = new MemoryHost({ 'main.py': main });
  const workspace = workspaceOf(host);
  const offered = () =>
    complete(workspace, workspace.file(pathOf('main.py')), main.length - 2).map(({ label }) => label);
  expect(offered()).toEqual([]);
  workspace.filesChanged([host.write('d.json', '{"a": 1}')]);
  expect(offered()).toEqual(['a']);
  host.write('d.json', '{"b": 1}');
  workspace.pollDisk();
  expect(offered()).toEqual(['b']);
  workspace.filesChanged([host.remove('d.json')]);
  expect(offered()).toEqual([]);
});

test('the built server loads its parsers', async () => {
  const client = await LspClient.start({ files: { 'd.toml': 'port = 1' } });
  client.open('main.py', 'import tomllib\ntomllib.load(open("d.toml", "rb"))[""]');
  const answer = await client.request('textDocument/completion', client.after('main.py', '))["'));
  expect(JSON.stringify(answer)).toContain('"label":"port"');
});

describe('bad input gives no keys and no error:', () => {
  const many = (count: number, line: (index: number) => string) => Array.from({ length: count }, (_, at) => line(at));
  test.each<[string, keyof typeof LOADERS, string]>([
    ['empty JSON', 'json', ''],
    ['cut JSON', 'json', '{"a": 1, "b"'],
    ['JSON with a comment', 'json', '{"a": 1} // no'],
    ['deep JSON', 'json', `{"a": ${'['.repeat(100_000)}${']'.repeat(100_000)}}`],
    ['long JSON', 'json', `{"a": "${'x'.repeat(MAX_DATA_LENGTH)}"}`],
    ['wide JSON', 'json', `{${many(3000, (at) => `"k${at}": 1`).join()}}`],
    ['a TOML key given twice', 'toml', 'a = 1\na = 2'],
    ['deep TOML', 'toml', `a = ${'['.repeat(5000)}${']'.repeat(5000)}`],
    ['empty YAML', 'yaml', '# nothing'],
    ['misaligned YAML', 'yaml', 'a: 1\n b: 2\n'],
    ['two YAML documents', 'yaml', 'a: 1\n---\na: 2\n'],
    ['deep YAML', 'yaml', `a: ${'['.repeat(5000)}${']'.repeat(5000)}`],
  ])('%s', (_, format, text) => {
    expect(names(...loading(format, text, 'data["‸"]'))).toEqual([]);
  });

  test('aliases that stand for billions of values, or for themselves, are not expanded', () => {
    const laughs = many(200, (at) => `k${at + 1}: &a${at + 1} {x: *a${at}, y: *a${at}, z: *a${at}}`).join('\n');
    const text = `k0: &a0 {x: *a0}\n${laughs}`;
    expect(names(...loading('yaml', text, 'data["k200"]["x"]["‸"]'))).toEqual(['x', 'y', 'z']);
    expect(project(...loading('yaml', text, 'da‸ta')).hover()).toContain('k0');
  });
});
