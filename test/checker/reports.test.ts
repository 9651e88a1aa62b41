import { expect, test } from 'vitest';
import type { Settings } from '../../shared/settings';
import { type Files, pathOf, workspaceOf } from '../support/memory-host';

const reportsOf = (files: Files, settings: Partial<Settings> = {}) =>
  workspaceOf(files, settings).diagnostics(pathOf('main.py'));

const WITH_PACKAGE = {
  '.venv/pyvenv.cfg': 'version = 3.12.1\n',
  '.venv/lib/python3.12/site-packages/lib.py': `from typing import NotRequired, TypedDict
class Loose(TypedDict, total=False):
    key: int
class Marked(TypedDict):
    key: NotRequired[int]
`,
  'main.py': 'from lib import *\ndef f(a: Loose, b: Marked):\n    a["key"], b["key"]\n',
};

test("an installed package's total=False class gives optional-key only to users who set its severity", () => {
  expect(reportsOf(WITH_PACKAGE).map(({ message }) => message)).toEqual([expect.stringContaining('of Marked')]);
  expect(reportsOf(WITH_PACKAGE, { rules: { 'optional-key': 'warning' } })).toHaveLength(2);
});

test('no message is longer than 250 characters', () => {
  const [a, b, key] = ['A', 'B', 'k'].map((letter) => letter.repeat(200));
  const main = `from typing import TypedDict
class ${a}(TypedDict):
    ${key}: int
class ${b}(TypedDict):
    ${key}: str
def f(${key}: ${a}, other: ${b}):
    f(other, other)
    other["${key}x"]
`;
  const lengths = reportsOf({ 'main.py': main }).map(({ message }) => message.length);
  expect(lengths).toHaveLength(2);
  expect(Math.max(...lengths)).toBeLessThanOrEqual(250);
});

test('an ignore comment counts on any line of the reported expression', () => {
  const main = (comment: string) => `from typing import TypedDict
class A(TypedDict):
    a: int
async def count(n: int) -> int: ...
async def f(all: list[A]):
    all.append(
        await count(
            1,${comment}
        )
    )
`;
  expect(reportsOf({ 'main.py': main('') })).toHaveLength(1);
  expect(reportsOf({ 'main.py': main('  # pyright: ignore') })).toEqual([]);
});
