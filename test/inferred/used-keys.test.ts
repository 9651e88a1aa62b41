import { expect, test } from 'vitest';
import { keys, names, project, reports } from './support';

test('keys that are written to the same variable are offered, then those read or tested, the nearest first', () => {
  const code = 'def f(d):\n    d["a"]\n    "b" in d\n    d.get("c")\n    d.pop("‸")\n    other["z"]\n    d.update(e=1)';
  expect(names(code)).toEqual(['e', 'c', 'b', 'a', 'z']);
  expect(keys('def f(d):\n    d["a"]\n    d["‸"]')).toEqual(['a: used at main.py:2']);
});

test('a guess is written as any key is', () => {
  expect(project("def f(d):\n    d['it\\'s']\n    d['‸").accept("it's")).toBe(
    "def f(d):\n    d['it\\'s']\n    d['it\\'s'",
  );
});

test('nested dicts, items and aliases have their own keys first', () => {
  const uses = 'def f(d):\n    d["n"]["a"]\n    for row in d["rows"]: row["b"]\n    inner = d.get("n", {})\n    ';
  expect(names(`${uses}inner["‸"]`)[0]).toBe('a');
  expect(names(`${uses}d["rows"][0]["‸"]`)[0]).toBe('b');
});

test('the same attribute comes before a dict of the same name', () => {
  const code = `\
from base import Base
class A(Base):
    def f(self): self.config["a"]
    def g(self, config): config["c"]
    def h(self): self.config["‸"]
`;
  const base = 'class Base:\n    def f(self): self.config["b"]';
  expect(names(code, { 'base.py': base })).toEqual(['a', 'c', 'b']);
});

test('a function that the dict is passed to tells its keys', () => {
  expect(names('def use(job): job["a"]\ndef f(d):\n    use(d)\n    d["‸"]')).toEqual(['a']);
});

test.each([
  ['named groups', 'import re\nm = re.match("(?P<a>.)(?P<b_c>.)", "")\nm.groupdict()["‸"]'],
  ['options', 'p.add_argument("x", dest="a")\np.add_argument("-b", "--b-c")\nvars(p.parse_args())["‸"]'],
  ['what went into a call', 'import lib\nform = lib.Form(fields=dict(a=1, b_c=2))\ndata = form.data\ndata["‸"]'],
])('%s are hints', (_, code) => {
  expect(names(code)).toEqual(['a', 'b_c']);
});

test('known keys come first, and a proven typo is not spread', () => {
  expect(names('def f(g):\n    d = {"a": 1}\n    g(d)\n    d["b"]\n    d["‸"]')).toEqual(['a', 'b']);
  expect(names('def f():\n    d = {"a": 1}\n    d["b"]\n    d["‸"]')).toEqual(['a']);
});

test.each([
  ['a TypedDict', 'import typing\nT = typing.TypedDict("T", {})\ndef f(d: T):\n    d["a"]\n    d["‸"]'],
  ['a string', 'def f(d: str):\n    "a" in d\n    "‸" in d'],
  ['a client', 'def f(d):\n    d.get("/users")\n    d.get("‸")'],
  ['an index with no quote', 'def f(d):\n    d["a"]\n    d[‸]'],
  ['the key being typed', 'def f(d):\n    d["ab‸"]'],
])('%s gets no guesses', (_, code) => {
  expect(names(code)).toEqual([]);
});

test('the keys used on the same dict are never cut off', () => {
  const reads = Array.from({ length: 500 }, (_, index) => `    d["k${index}"]\n`).join('');
  expect(names(`def f(d):\n${reads}    d["‸"]`)).toHaveLength(500);
});

test('keys that are only read reach no hover, rename or report', () => {
  const code = 'def f(d):\n    d["a"]\n    d["‸a"]\n    d["b"]';
  expect(project(code).hover()).toBeUndefined();
  expect(project(code).rename('c')).not.toBeTypeOf('object');
  expect(reports(code)).toEqual([]);
});
