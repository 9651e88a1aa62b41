import { execFileSync } from 'node:child_process';
import { beforeAll, describe, expect, test } from 'vitest';
import { compareWithCPython, parseWhole } from '../../scripts/parser/compare';
import { askCPython, type Case } from '../../scripts/parser/cpython';
import { INVALID, VALID } from './cpython-snippets';

const PYTHON = process.env.PYTHON ?? 'python3';
const minor = Number(execFileSync(PYTHON, ['-c', 'import sys; print(sys.version_info[1])'], { encoding: 'utf8' }));
const cases = new Map<string, Case>();

function caseOf(text: string): Case {
  const found = cases.get(text);
  if (!found) throw new Error('CPython was not asked about this text');
  return found;
}

beforeAll(async () => {
  const texts = [...Object.values(VALID).flat(), ...INVALID];
  for await (const each of askCPython(PYTHON, ['texts'], JSON.stringify(texts))) cases.set(each.text, each);
});

describe.each(Object.entries(VALID))('syntax of Python 3.%s', (since, texts) => {
  test.each(texts)('%j', (text) => {
    expect(parseWhole(text).problems).toEqual([]);
    if (minor < Number(since)) return;
    expect(caseOf(text).error).toBeUndefined();
    expect(compareWithCPython(caseOf(text))).toBeUndefined();
  });
});

test.each(INVALID)('refuses %j', (text) => {
  expect(caseOf(text).error).toBeDefined();
  for (const options of [{ eager: true }, {}, { isStub: true }])
    expect(parseWhole(text, options).problems).not.toEqual([]);
});

test('the comparison notices a different structure, position or verdict', () => {
  expect(compareWithCPython({ ...caseOf('a[b, c]'), text: 'a[b: c]' })?.detail).toBe(
    'line 1: Slice.kind is "Slice", not "Tuple"',
  );
  expect(compareWithCPython({ ...caseOf('a[b, c]'), text: 'a[b,c ]' })?.detail).toBe('line 1: Tuple.end is 5, not 6');
  expect(compareWithCPython({ ...caseOf('a[b, c]'), text: 'a[b, c' })?.kind).toBe('false error');
  expect(compareWithCPython({ ...caseOf('a b'), text: 'a' })?.kind).toBe('missed error');
});
