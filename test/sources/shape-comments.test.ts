import { describe, expect, test } from 'vitest';
import { complete } from '../../server/src/features/completion';
import { definitions, keys, names, project, reports } from '../inferred/support';
import { pathOf } from '../support/memory-host';

const SAMPLE = { 'job.json': '{"queue": "secret", "tries": [{"took": 1.5}]}' };
const ON = '# dictshape: shape job.json';
const withSchema = (schema: object, use: string, pointer = '') =>
  [
    `x = get()  # dictshape: shape s.json${pointer}\n${use}`,
    { 's.json': JSON.stringify({ $schema: 'https://json-schema.org/draft/2020-12/schema', ...schema }) },
  ] as const;

describe('the comment binds', () => {
  test.each([
    `x = get()  ${ON}\nx["‸"]`,
    `x = get()  ${ON}  # a remark\nx["‸"]`,
    `x = get()  # noqa  ${ON}\nx["‸"]`,
    `x: dict = get(  ${ON}\n    1,\n)\nx["‸"]`,
    `x = get(\n    1,\n)  ${ON}\nx["‸"]`,
    `def f(\n    x: dict = None,  ${ON}\n    y=1,\n):\n    x["‸"]`,
    `def f(x,  ${ON}\n      y):\n    x["‸"]`,
    `def f(x):  ${ON}\n    return get()\nf(1)["‸"]`,
    `async def f(\n    x,\n) -> dict:  ${ON}\n    ...\nasync def g():\n    (await f(1))["‸"]`,
    `class A:\n    def __init__(self):\n        self.x = get()  ${ON}\nA().x["‸"]`,
    `@dataclass\nclass A:\n    x: dict  ${ON}\nA(get()).x["‸"]`,
    `def use(job):\n    job["‸"]\nx = get()  ${ON}\nuse(x)`,
    `x = {"‸"}  ${ON}`,
    `def f(\n    x,  ${ON}\n): ...\nf({"‸"})`,
  ])('%j', (code) => {
    expect(names(code, SAMPLE)).toEqual(['queue', 'tries']);
    expect(reports(code.replace('{"‸"}', '{}'), SAMPLE)).toEqual([]);
  });

  test.each([
    `def f(x):  ${ON}\n    x["‸"]`,
    `def f(x,  ${ON}\n      y):\n    return get()\nf(1, 2)["‸"]`,
    `x = get(); y = get()  ${ON}\nx["‸"]`,
    `x = get("${ON}")\nx["‸"]`,
  ])('nothing else in %j', (code) => {
    expect(names(code, SAMPLE)).toEqual([]);
  });

  test('anew when it is edited on the last line of a function', () => {
    const code = (name: string) => `def f(a):\n    a.x = x = get()  # dictshape: shape ${name}\n`;
    const head = 'class A:\n    def use(self):\n        self.x["‸"]\n    def fill(self):\n        self.x = get()  ';
    const { workspace, offset } = project(head + ON, { ...SAMPLE, 'b.json': '{"other": 1}', 'unused.py': code('') });
    const offered = (comment: string) => {
      workspace.setDocument(pathOf('main.py'), head.replace('‸', '') + comment);
      return complete(workspace, workspace.file(pathOf('main.py')), offset).map(({ label }) => label);
    };
    expect([offered(ON), offered('# dictshape: shape b.json')]).toEqual([['queue', 'tries'], ['other']]);
  });
});

describe('a sample', () => {
  test.each([
    ['job.json#/tries/0', SAMPLE['job.json']],
    ['job.yaml#/a~1b', 'a/b: {took: 1.5}'],
    ['my job.toml', 'took = 1.5'],
    ['job.jsonl', '{"took": 1.5}\n{"took": 2.5}'],
  ])('at %s', (reference, text) => {
    const files = { [reference.replace(/#.*/, '')]: text };
    expect(keys(`x = get()  # dictshape: shape ${reference}\nx["‸"]`, files)).toEqual(['took: float']);
  });

  test('shows no value, and has its typos reported', () => {
    expect(project(`x = get()  ${ON}\nx["que‸ue"]`, SAMPLE).hover()).toBe(
      'queue: str\n\nKey of a shape inferred from job.json (main.py:1).',
    );
    expect(reports(`x = get()  ${ON}\nx["trise"]\nx["other"]`, SAMPLE)).toEqual([
      expect.stringMatching(/^2 probable-typo.*"tries"/),
    ]);
  });
});

describe('a schema', () => {
  test('gives types and says which keys are optional', () => {
    const properties = {
      a: { type: ['integer', 'null'] },
      b: { type: 'array', items: { type: 'number' } },
      c: { enum: ['on', 'off'] },
      d: { type: 'object', additionalProperties: { type: 'boolean' } },
    };
    expect(keys(...withSchema({ properties, required: ['a'] }, 'x["‸"]'))).toEqual([
      'a: int | None',
      'b?: list[float]',
      'c?: Literal["on", "off"]',
      'd?: dict[str, bool]',
    ]);
  });

  test('joins allOf and oneOf', () => {
    const having = (name: string) => ({ properties: { [name]: { type: 'string' } }, required: [name] });
    const schema = { allOf: [having('a')], oneOf: [having('b'), having('c')] };
    expect(keys(...withSchema(schema, 'x["‸"]'))).toEqual(['a: str', 'b?: str', 'c?: str']);
  });

  test('is followed into another file, for docs and the definition', () => {
    const [code, files] = withSchema({ properties: { to: { $ref: 'parts/place.yaml' } } }, 'x["to"]["ci‸ty"]');
    const all = { ...files, 'parts/place.yaml': 'properties:\n  ⟦city⟧: {type: string, description: In English.}' };
    const { found, expected } = definitions(code, all);
    expect(found).toEqual(expected);
    expect(project(code, all).hover()).toContain('In English.');
  });

  test('may hold itself', () => {
    const any = { $ref: '#/$defs/any' };
    const $defs = { any: { type: ['array', 'object'], items: any, additionalProperties: any } };
    const schema = { $defs, properties: { next: { $ref: '#' }, all: { type: 'array', items: { $ref: '#' } }, any } };
    expect(names(...withSchema(schema, 'x["next"]["all"][0]["‸"]'))).toEqual(['next', 'all', 'any']);
    expect(project(...withSchema(schema, 'x["ne‸xt"]')).hover()).toContain('next');
  });

  test('loses only the value that is malformed', () => {
    const properties = { a: { $ref: 'https://example.com/a' }, b: { type: 3 }, c: { type: 'string' } };
    expect(keys(...withSchema({ properties }, 'x["‸"]'))).toEqual(['a?: Unknown', 'b?: Unknown', 'c?: str']);
  });
});

describe('the comment is reported', () => {
  const bomb = Array.from({ length: 30 }, (_, n) => `k${n + 1}: &a${n + 1} [*a${n}, *a${n}]`).join('\n');
  const choice = { oneOf: [{ properties: { a: {} } }, { properties: { b: {} } }] };
  const files = {
    ...SAMPLE,
    'bad.json': '{"a":\n secret}',
    'deep.json': '['.repeat(100_000),
    'huge.json': `"${'x'.repeat(5 * 2 ** 20)}"`,
    'api.yaml': 'openapi: 3.1.0\ninfo: {title: A}',
    'loop.json': '{"$ref": "#"}',
    'bomb.yaml': `type: object\nproperties: {a: {$ref: b.json}}\nk0: &a0 [1]\n${bomb}`,
    'wide.json': JSON.stringify({ allOf: Array.from({ length: 40 }, () => choice) }),
  };
  test.each([
    ['', /Expected a file/],
    ['gone.json', /"gone.json".*no such file/],
    ['../../etc/passwd', /no such file/],
    ['job.json#/tries/3', /there is no "3"/],
    ['job.json#tries', /starts with "\/"/],
    ['job.json#/queue', /neither an object nor a list/],
    ['bad.json', /^(?!.*secret).*not valid JSON.*line 2/],
    ['deep.json', /nested too deeply/],
    ['huge.json', /limit of 4 MiB/],
    ['api.yaml', /needs a pointer/],
    ['api.yaml#/info', /describes no object/],
    ['loop.json', /defined by itself/],
    ['bomb.yaml', /alias/],
    ['wide.json', /too many ways/],
  ])('for %j', (reference, cause) => {
    const found = reports(`x = get()  # dictshape: shape ${reference}\nx["a"]`, files);
    expect(found).toEqual([expect.stringMatching(/^1 invalid-shape-comment/)]);
    expect(found[0]).toMatch(cause);
  });

  test.each([`${ON}\nx = get()`, `print(1)  ${ON}`])('where it is about nothing: %j', (code) => {
    expect(reports(code, SAMPLE)).toEqual([expect.stringContaining('goes at the end of the line')]);
  });
});
