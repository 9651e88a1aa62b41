import { describe, expect, test } from 'vitest';
import { Decoder } from '../../server/src/schema/readers/decoder';
import { toPlain, type Json } from '../../server/src/schema/readers/json';
import { JsonStream, parseJson } from '../../server/src/schema/readers/json-stream';
import { parseYamlSamples } from '../../server/src/schema/readers/pyyaml';
import { parseYaml } from '../../server/src/schema/readers/yaml';
import { looksLikeSchema } from '../../server/src/schema/json-schema/detect';
import { randomSamples } from './random-input';
import { refusal } from './support';

/** Reads bytes that arrive `size` at a time. */
function stream(bytes: Uint8Array, size: number): Json[] {
  const values: Json[] = [];
  const decoder = new Decoder();
  const json = new JsonStream((value) => values.push(value));
  for (let start = 0; start < bytes.length; start += size)
    json.write(decoder.decode(bytes.subarray(start, start + size), false));
  json.write(decoder.decode(new Uint8Array(), true));
  json.end();
  return values;
}

describe('JSON', () => {
  const values = Array.from({ length: 40 }, (_, seed) => randomSamples(seed)).flatMap((texts) =>
    texts.map((text): unknown => JSON.parse(text)),
  );

  test.each([1, 7, 4096])('agrees with JSON.parse when it arrives %i bytes at a time', (size) => {
    for (const [indent, lineEnd] of [
      [0, '\n'],
      [2, '\r\n'],
      [1, '\r'],
    ] as const) {
      const text = values.map((value) => JSON.stringify(value, undefined, indent)).join('\n\n');
      expect(JSON.stringify(stream(Buffer.from(text.replaceAll('\n', lineEnd)), size).map(toPlain))).toBe(
        JSON.stringify(values),
      );
    }
  });

  test('each record is handed on before the input ends', () => {
    let count = 0;
    const json = new JsonStream(() => count++);
    for (let line = 0; line < 1000; line++) json.write('{"a": 1}\n');
    expect(count).toBe(1000);
  });

  test.each([
    ['', ':1: There is no JSON value: the input is empty.'],
    ['{\n"a": 1,\n}', ':2: JSON allows no comma after the last item.'],
    ['{\n"a": 1\n"b": 2}', ':3: Expected "," or "}", but found "\\"".'],
    ['{\n// note\n}', ':2: JSON has no comments.'],
    ["{'a': 1}", ':1: JSON strings need straight double quotes.'],
    ['[\nNone]', ':2: JSON spells True, False and None as true, false and null.'],
    ['["C:\\dir"]', ':1: This is no JSON escape. Write a backslash as \\\\.'],
    ['["a\n"]', ':1: The string is not closed on its line.'],
    ['["\t"]', ':1: A control character in a string must be escaped.'],
    ['[1,\u00a02]', ':1: Expected a value, but found U+00A0.'],
    ['[01]', ':1: Expected "," or "]", but found "1".'],
    ['[\n1,\n\n', ':2: Expected a value, but the input ends.'],
    ['{} {}', ':1: Unexpected text after the value. Each value must start a new line.'],
    ['{}\n{"a": 1\n{}\n', ':3: Expected "," or "}", but found "{". The value starts on line 2.'],
    ['['.repeat(100_000), ':1: The value is nested more than 200 levels deep.'],
  ])('fault %#', (text, message) => {
    for (const size of [1, 1 << 20]) expect(refusal(() => stream(Buffer.from(text), size))).toBe(message);
  });

  test('one value has a limit on its objects and arrays', () => {
    expect(refusal(() => parseJson(`[${'[],'.repeat(3_000_000)}1]`))).toMatch(/more than 3,000,000 objects and arrays/);
  });

  test('one value has a limit on its length', () => {
    const json = new JsonStream(() => undefined);
    const piece = 'a'.repeat(2 ** 26);
    expect(refusal(() => ['["', piece, piece].forEach((text) => json.write(text)))).toMatch(/larger than 128 MB/);
  });
});

describe('encodings', () => {
  const text = '{"größe😀": 1}';
  const utf16 = (source: string) => Buffer.from(source, 'utf16le');

  test.each([
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16', utf16(`\ufeff${text}`)],
    ['UTF-16 without a mark', utf16(text)],
    ['big-endian UTF-16', utf16(`\ufeff${text}`).swap16()],
  ])('%s', (_, bytes) => {
    expect(stream(bytes, 3).map(toPlain)).toEqual([JSON.parse(text)]);
  });

  test('a code page is refused, not guessed', () => {
    const bytes = Buffer.from('{}\n{}\n{"größe": 1}\n{}', 'latin1');
    for (const size of [5, 100])
      expect(refusal(() => stream(bytes, size))).toBe(':3: The text is not valid UTF-8. Save the file as UTF-8.');
  });
});

describe('YAML', () => {
  test('a schema reads as the same JSON would', () => {
    const yaml = 'base: &b {200: 1.0, on: 2024-01-01}\nmore: {<<: *b, n: 1}\n---\n[~]\n---\n';
    const base = '"200": 1.0, "on": "2024-01-01"';
    expect(parseYaml(yaml)).toStrictEqual(parseJson(`{"base": {${base}}, "more": {${base}, "n": 1}}\n[null]`));
  });

  const aliases = (count: number, value: (alias: string) => string) =>
    ['a0: &a0 [1]', ...Array.from({ length: count }, (_, n) => `a${n + 1}: &a${n + 1} ${value(`*a${n}`)}`)].join('\n');

  test.each([
    ['a: 1\na: 2', /^:2: Invalid YAML: duplicated mapping key/],
    ['a: 1\n b: 2', /^:2: Invalid YAML/],
    ['a: !!python/object:x {}', /^:1: Invalid YAML: unknown/],
    ['? [a]\n: 1', /a key must be a string/],
    ['# nothing', /empty/],
    ['a:\n  b: *nope', /^:2: Invalid YAML/],
    ['a: &a\n  - *a', /^:2: The alias stands inside the value that it names/],
    [aliases(30, (alias) => `[${alias}, ${alias}]`), /^:\d+: The aliases stand for more than 1,000,000 values/],
    [aliases(300, (alias) => `[${alias}]`), /^:200: .* nested more than 200 levels/],
    ['['.repeat(5000), /nested more than 200 levels/],
  ])('fault %#', (text, message) => {
    for (const parse of [parseYaml, parseYamlSamples]) expect(refusal(() => parse(text))).toMatch(message);
  });
});

test.each([
  [{ $schema: 'https://json-schema.org/draft/2020-12/schema' }, true],
  [{ openapi: '3.1.0', info: {} }, true],
  [{ type: 'object', properties: { a: {} } }, true],
  [{ properties: { a: { type: 'string' } } }, true],
  [{ type: 'array', items: { type: 'string' } }, true],
  [{ oneOf: [{ type: 'string' }] }, true],
  [{ $schema: 'https://json.schemastore.org/tsconfig', compilerOptions: {} }, false],
  [{ type: 'Feature', properties: { name: { en: 'a' } } }, false],
  [{ type: 'object', id: 3 }, false],
  [{ title: 'a', items: [{ type: 'string' }] }, false],
  [{ id: 1, properties: { colour: 'red' } }, false],
  [{ openapi: true, name: 'a' }, false],
])('whether %j is a schema: %s', (value, isSchema) => {
  expect(parseJson(JSON.stringify(value)).map(looksLikeSchema)).toEqual([isSchema]);
});
