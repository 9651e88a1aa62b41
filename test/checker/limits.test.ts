import { expect, test } from 'vitest';
import { pathOf, workspaceOf } from '../support/memory-host';

const PRELUDE = 'from typing import TypedDict\nclass Order(TypedDict):\n    total: int\norder: Order = {"total": 1}\n';
const TYPO = '\norder["totl"]\n';

function messagesOf(source: string): string[] {
  const workspace = workspaceOf({ 'main.py': PRELUDE + source + TYPO }, { scope: 'all' });
  return workspace.diagnostics(pathOf('main.py')).map(({ message }) => message);
}

const times = (count: number, line: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => line(index)).join('');

test.each([
  ['brackets', `x = ${'['.repeat(5000)}${']'.repeat(5000)}`, 'Brackets are nested more than 200 deep.'],
  ['operators', `x = 1${' + 1'.repeat(20_000)}`, 'This expression is nested more than 1000 deep.'],
  ['signs', `x = ${'-'.repeat(20_000)}1`, 'This expression is nested more than 1000 deep.'],
  ['calls', `order${'.copy()'.repeat(20_000)}`, 'This expression is nested more than 1000 deep.'],
  [
    'blocks',
    `${times(150, (index) => `${' '.repeat(index)}if order:\n`)}${' '.repeat(150)}pass`,
    'Blocks are nested more than 100 deep.',
  ],
])('%s past their limit are refused, and the rest of the file is checked', (_, source, refusal) => {
  const messages = messagesOf(source);
  expect(messages).toContain(refusal);
  expect(messages.at(-1)).toContain('"totl"');
});

test.each([
  ['a sum just within the limit', `x = 1${' + 1'.repeat(990)}`],
  ['a chain of calls just within the limit', `order${'.copy()'.repeat(490)}`],
  ['conditionals just within the limit', `x = ${'1 if len else '.repeat(990)}2`],
  ['a chain of variables', `def f():\n    v0 = order\n${times(5000, (index) => `    v${index + 1} = v${index}\n`)}`],
  ['a chain of aliases', `A0 = Order\n${times(3000, (index) => `A${index + 1} = A${index}\n`)}last: A3000 = order`],
  [
    'a chain of functions',
    `${times(3000, (index) => `def f${index}(): return f${index + 1}()\n`)}def f3000(): return order\nf0()["total"]`,
  ],
  [
    'a chain of base classes, from its far end',
    `def f(x: "C1500"): x["total"]\nC0 = Order\n${times(1500, (index) => `class C${index + 1}(C${index}): pass\n`)}`,
  ],
  [
    'branch after branch',
    `def f(x: int | None):\n${times(5000, (index) => `    if x == ${index}: x = None\n`)}    return x`,
  ],
  [
    'loops in loops',
    `def f(a, b):\n${times(19, (index) => `${'    '.repeat(index + 1)}for i${index} in b:\n${'    '.repeat(index + 2)}a, b = [b], (a, i${index})\n`)}    a.x`,
  ],
  [
    'a type that doubles',
    `def f(a: int):\n${times(100, (index) => `    v${index + 1} = (v${index}, v${index})\n`).replaceAll('v0', 'a')}    return v100`,
  ],
])('%s ends with no report of its own', (_, source) => {
  expect(messagesOf(source)).toEqual([expect.stringContaining('"totl"')]);
});
