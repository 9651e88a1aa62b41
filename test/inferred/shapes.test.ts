import { describe, expect, test } from 'vitest';
import { MAX_LAYOUT_KEYS } from '../../server/src/types/layouts';
import { pathOf } from '../support/memory-host';
import { keys, names, project, reports } from './support';

describe('a shape has a type for each key, from', () => {
  test.each([
    ['a display', 'd = {"a": 1, "b": ""}', 'a: int, b: str'],
    ['dict with keywords', 'd = dict(a=1, b="")', 'a: int, b: str'],
    ['dict with pairs', 'd = dict([("a", 1)], b="")', 'a: int, b: str'],
    ['fromkeys over a list', 'd = dict.fromkeys(["a", "b"], 0)', 'a: int, b: int'],
    ['fromkeys over a constant', 'K = ("a", "b")\nd = dict.fromkeys(K, "")', 'a: str, b: str'],
    ['zip', 'd = dict(zip(["a", "b"], (1, "")))', 'a: int, b: str'],
    ['zip over a constant list', 'K = ["a", "b"]\nd = dict(zip(K, "x,y".split(",")))', 'a: str, b: str'],
    ['a comprehension over literal keys', 'd = {k: 0 for k in ("a", "b")}', 'a: int, b: int'],
    ['** merges, where the later key wins', 'e = {"a": 1, "b": 1}\nd = {**e, "b": ""}', 'a: int, b: str'],
    ['| merges', 'e = {"a": 1, "b": 1}\nd = e | {"b": ""}', 'a: int, b: str'],
    ['|=', 'd = {"a": 1}\nd |= {"b": ""}', 'a: int, b: str'],
    ['copy', 'e = {"a": 1}\nd = e.copy()\nd["b"] = ""', 'a: int, b: str'],
    ['deepcopy', 'import copy\nd = copy.deepcopy({"a": 1})', 'a: int'],
    ['writes to an empty dict', 'd = {}\nd["a"] = 1\nd["b"] = ""', 'a: int, b: str'],
    ['writes to an annotated dict', 'd: dict = {}\nd["a"] = 1', 'a: int'],
    ['writes to a defaultdict', 'import collections\nd = collections.defaultdict(int)\nd["a"] = 1', 'a: int'],
    ['update', 'd = {}\nd.update({"a": 1}, b="")', 'a: int, b: str'],
    ['setdefault', 'd = {}\nd.setdefault("a", 1)', 'a: int'],
    ['pop', 'd = {"a": 1, "b": ""}\nd.pop("b")', 'a: int, b?: str'],
    ['del', 'd = {"a": 1, "b": ""}\ndel d["b"]', 'a: int, b?: str'],
    ['a write on one branch', 'd = {"a": 1}\nif input():\n    d["b"] = ""', 'a: int, b?: str'],
    ['branches that differ', 'if input():\n    d = {"a": 1}\nelse:\n    d = {"a": 2, "b": ""}', 'a: int, b?: str'],
    ['branches whose types differ', 'd = {"a": 1} if input() else {"a": ""}', 'a: int | str'],
    ['a nested display', 'e = {"n": {"a": 1}}\ne["n"]["b"] = ""\nd = e["n"]', 'a: int, b: str'],
    ['a list of records', 'rows = [{"a": 1}, {"a": 2, "b": ""}]\nd = rows[0]', 'a: int, b?: str'],
    ['records that are appended', 'rows = []\nrows.append({"a": 1})\nd = rows[0]', 'a: int'],
    ['records in an annotated list', 'rows: list[dict] = []\nrows.append({"a": 1})\nd = rows[0]', 'a: int'],
    ['a table of records', 'e = {name: {"a": 1} for name in input()}\nd = e[input()]', 'a: int'],
    ['records that are stored by key', 'e = {}\ne[input()] = {"a": 1}\nd = e[input()]', 'a: int'],
  ])('%s', (_, code, expected) => {
    expect(keys(`${code}\nd["‸"]`).join(', ')).toBe(expected);
  });
});

describe('a shape travels through', () => {
  const library = `\
from typing import Any, Iterator
LIMITS = {"a": 1}
def returned(): return {"a": 1}
def yielded(): yield {"a": 1}
def delegated(): yield from yielded()
async def awaited(): return {"a": 1}
def bare() -> dict: return {"a": 1}
def loose() -> dict[str, Any] | None: return {"a": 1}
def listed() -> Iterator[dict[str, Any]]: yield {"a": 1}
class Client:
    options: dict[str, Any]
    def __init__(self):
        self.state = {}
        self.options = {"a": 1}
    def start(self): self.state["a"] = 1
    @property
    def view(self): return self.options
`;
  test.each([
    'LIMITS',
    'returned()',
    'next(yielded())',
    'next(delegated())',
    '(await awaited())',
    'bare()',
    'loose()',
    'list(listed())[0]',
    'Client().state',
    'Client().options',
    'Client().view',
  ])('%s of another file', (value) => {
    expect(keys(`from lib import *\nasync def main(): ${value}["‸"]`, { 'lib.py': library }).join()).toMatch(
      /^a\??: int$/,
    );
  });

  test('a loose annotation, for keys but not for the types of values', () => {
    const code = 'from lib import *\nbare()["b"]\nbare()["a"].upper()\ndef f() -> dict[str, int]: return {"a": ""}';
    expect(reports(code, { 'lib.py': library }, 'all')).toEqual([
      expect.stringMatching(/^2 absent-key/),
      expect.stringMatching(/^4 /),
    ]);
  });

  test('callers into a parameter, across files', () => {
    const caller = { 'app.py': 'from main import show\nshow({"a": 1})\nshow(page={"a": 1, "b": ""})' };
    expect(keys('def show(page): page["‸"]', caller)).toEqual(['a: int', 'b?: str']);
    expect(reports('def show(page): page["c"]', caller)).toEqual([expect.stringContaining('absent-key')]);
  });

  test('callers of callers, constructors and **kwargs', () => {
    expect(names('def inner(d): d["‸"]\ndef outer(d): inner(d)\nouter({"a": 1})')).toEqual(['a']);
    expect(names('class A:\n  def __init__(self, d): self.d = d\n  def f(self): self.d["‸"]\nA({"a": 1})')).toEqual([
      'a',
    ]);
    expect(names('def f(x, **rest): rest["‸"]\nf(x=1, a=2)')).toEqual(['a']);
  });

  test('a pytest fixture, by the nearest definition', () => {
    const fixture = (body: string) => `import pytest\n@pytest.fixture(scope="session")\ndef user():\n    ${body}\n`;
    const use = 'def test_it(user): user["‸"]';
    const shared = { 'conftest.py': fixture('yield {"a": 1}'), 'other/conftest.py': fixture('return {"b": 1}') };
    expect(names(use, shared)).toEqual(['a']);
    expect(names(fixture('return {"c": 1}') + use, shared)).toEqual(['c']);
  });
});

test('hover says that a shape is inferred, and from where', () => {
  const hover = project('from lib import make\nmake()["‸a"]', { 'lib.py': '\ndef make(): return {"a": 1}' }).hover();
  expect(hover).toContain('inferred from a dict display (lib.py:2)');
});

describe('bad input ends silently in a plain dict:', () => {
  const lines = (count: number, line: (index: number) => string) =>
    Array.from({ length: count }, (_, index) => line(index)).join('\n');

  test('a huge display', () => {
    const code = `d = {${lines(MAX_LAYOUT_KEYS + 1, (at) => `"k${at}": ${at},`)}}\n`;
    expect(reports(`${code}d["k${MAX_LAYOUT_KEYS}"]`)).toEqual([]);
    expect(keys(`${code}d["‸"]`).filter((key) => !key.includes('used at'))).toEqual([]);
  });

  test.each([
    ['functions that call each other', 'def f(): return g()\ndef g(): return f()\nd = f()'],
    ['a function that nests its own result', 'def f(): return {"n": f()}\nd = f()["n"]["n"]'],
    ['functions that merge each other', 'def f(): return {**g(), "a": 1}\ndef g(): return {**f()}\nd = f()'],
    ['an alias that holds itself', 'J = dict[str, "J"] | list["J"]\ndef f(j: J): return j\nd = f({})'],
    ['a dict that holds itself', 'd = {}\nd["n"] = d\nd = d["n"]["n"]'],
    ['a dict nested in a loop', 'd = {}\nwhile input():\n    d = {"n": d}'],
    ['a parameter passed round', 'def f(d): return g({"n": d["n"]})\ndef g(d): return f(d)\nd = f({})'],
    [
      'a long chain of functions',
      `def f0(): return {}\n${lines(600, (at) => `def f${at + 1}(): return f${at}()`)}\nd = f600()`,
    ],
    ['merges that double', `d0 = {"a": 1}\n${lines(60, (at) => `d${at + 1} = {**d${at}, **d${at}}`)}\nd = d60`],
    ['nests that double', `d0 = {"a": 1}\n${lines(60, (at) => `d${at + 1} = {"a": d${at}, "b": d${at}}`)}\nd = d60`],
  ])('%s', (_, code) => {
    const made = project(`${code}\nif "x" in d: d["x"]\n‸d["a"] = d.get("b")`);
    expect(made.workspace.diagnostics(pathOf('main.py'))).toEqual([]);
    made.hover();
    expect(made.workspace.work.expressionsInferred).toBeLessThan(code.length * 20);
  });
});
