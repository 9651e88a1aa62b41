import { describe, expect, test } from 'vitest';
import { parseWhole } from '../../scripts/parser/compare';
import type { Node } from '../../server/src/syntax/nodes';
import { forEachChild } from '../../server/src/syntax/walk';
import { INVALID, VALID } from './cpython-snippets';

function descendants(node: Node): Node[] {
  const found = [node];
  forEachChild(node, (child) => found.push(...descendants(child)));
  return found;
}

function textsOf(text: string, kind: Node['kind']): string[] {
  const nodes = descendants(parseWhole(text).tree).filter((node) => node.kind === kind);
  return nodes.map(({ start, end }) => text.slice(start, end));
}

// prettier-ignore
const HALF_TYPED = [
  'd[', 'd["', 'd["ke', 'd["ke]', "d['a']['", 'd.', 'd.get(', 'd.get("', 'x = ', 'x: ', 'x = {', 'x = {"', 'x = {"a"', 'x = {"a": ',
  'x = {"a": 1, "', 'x = {"a": {"b": [{"', 'f(a, ', 'f(a=', 'f(d["', 'f(d["k)', 'f"{d[', 'f"{d[\'', 'f"{d[\'}"', 'f"{', 'x = [a for',
  'x = a if', 'lambda', 'del d[', 'assert d["', 'import', 'from a import', 'from a import (', 'from a.', 'x = )', 'def g(', 'def g(a:',
  'def g("a"):', 'class', 'class A(', 'if d["', 'if d[":', 'if', 'for a in', 'for', 'while d[', 'with open(', 'match d[', 'try:', '@', 'else:',
];

describe.each(HALF_TYPED)('after the half-typed line %j', (line) => {
  test.each([
    ['a module', `before = 1\n${line}\nafter = 2\ndef later():\n    last = 3\n`],
    ['a function', `def f():\n    before = 1\n    ${line}\n    after = 2\ndef later():\n    last = 3\n`],
    ['the end of a method', `class C:\n  def f():\n    before = 1\n    ${line}\n  after = 2\nlast = 3\n`],
  ])('the rest of %s is read, with one report on that line', (_, text) => {
    expect(textsOf(text, 'Assign')).toEqual(expect.arrayContaining(['before = 1', 'after = 2', 'last = 3']));
    const reportedLines = parseWhole(text).problems.map(({ start }) => text.slice(0, start).split('\n').length - 1);
    expect(reportedLines).toEqual([text.split('\n').findIndex((each) => each.includes('before')) + 1]);
  });
});

test.each([
  ['d["ke\nx = 1', 'Subscript', ['d["ke']],
  ['print(d["ke])', 'Subscript', ['d["ke]']],
  ['if d["a"]["\n    pass', 'Subscript', ['d["a"]["', 'd["a"]']],
  ['x = {\n    "a": 1,\n    "\n    "b": 2,\n}', 'DictItem', ['"a": 1', '"', '"b": 2']],
  ['x = {\n    "a": 1\n    "b": 2,\n}', 'DictItem', ['"a": 1', '"b": 2']],
  ['f(a=1 b=2)', 'Argument', ['a=1', 'b=2']],
  ['def f(a b): pass', 'Parameter', ['a', 'b']],
] as const)('%j keeps its nodes of kind %s', (text, kind, expected) => {
  expect(textsOf(text, kind)).toEqual(expected);
});

test('every start of a snippet, and every snippet less one character, gives a tree that lies in its text', () => {
  const outside: string[] = [];
  for (const whole of [...Object.values(VALID).flat(), ...INVALID]) {
    for (let cut = 0; cut < whole.length; cut++) {
      for (const text of [whole.slice(0, cut), whole.slice(0, cut) + whole.slice(cut + 1)]) {
        const { tree, problems } = parseWhole(text);
        const spans = [...descendants(tree), ...problems];
        if (!spans.every(({ start, end }) => start >= 0 && start <= end && end <= text.length)) outside.push(text);
      }
    }
  }
  expect(outside).toEqual([]);
});
