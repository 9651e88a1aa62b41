import { describe, expect, test } from 'vitest';
import { reports } from './support';

function inFunction(body: string) {
  return `def make(): return {"name": 1}\ndef f(flag, other):\n    d = {"name": 1}\n${body.replace(/^/gm, '    ')}`;
}

test('a warning names the nearest right key', () => {
  expect(reports(inFunction('d["nmae"]'))).toEqual([expect.stringMatching(/^4 absent-key: .*Did you mean "name"\?/)]);
});

test.each([
  'make()["k"]',
  'd["k"] += 1',
  'd["k"]\nd["j"] = other(d)',
  'print(d, len(d), f"{d}", sorted(d), d == {})\nd["k"]',
  'for key in d: print(d[key])\nd["k"]',
  'other(**d)\nd["k"]',
  'e = d.copy()\ne["k"] = 1\nd["k"]',
  'd.update(j=1)\n(d | {"i": 1})["k"]',
  'e = {"n": {"a": 1}}\ne["n"]["k"]',
  'if flag: d = make()\nd["k"]',
  'try:\n    d["k"]\nexcept ValueError: pass',
])('there is proof in %j', (body) => {
  expect(reports(inFunction(body))).toEqual([expect.stringMatching(/ absent-key: .*"k"/)]);
});

test.each([
  'd.get("k")\n"k" in d\nd.pop("k", None)',
  'if "k" in d: d["k"]',
  'if d.get("k"): d["k"]',
  'if "k" not in d: return\nd["k"]',
  'try:\n    d["k"]\nexcept (ValueError, KeyError): pass',
  'import contextlib\nwith contextlib.suppress(KeyError): d["k"]',
  'other(d)\nd["k"]',
  'other.d = d\nd["k"]',
  'yield d\nd["k"]',
  'd[other] = 1\nd["k"]',
  'd.update(other)\nd["k"]',
  '{**d, **other}["k"]',
  'def g(): d["k"] = 1\ng()\nd["k"]',
  'for _ in other:\n    if flag: d["k"]\n    d["k"] = 1',
  'for _ in other:\n    def g(x=flag and d["k"]): pass\n    d["k"] = 1',
  'exec(other)\nd["k"]',
])('there is no proof in %j', (body) => {
  expect(reports(inFunction(body))).toEqual([]);
});

test.each([
  ['a global', 'D = {"a": 1}\ndef f(): return D["k"]'],
  ['an attribute', 'class A:\n    def __init__(self): self.d = {"a": 1}\n    def f(self): return self.d["k"]'],
  ['a method', 'class A:\n    def d(self): return {"a": 1}\nA().d()["k"]'],
  ['a decorated function', 'import functools\n@functools.cache\ndef d(): return {"a": 1}\nd()["k"]'],
  ['an annotated function', 'def d() -> dict: return {"a": 1}\nd()["k"]'],
  ['a default', 'def f(d={"a": 1}): return d["k"]\nf()'],
])('a key is proven absent from %s', (_, code) => {
  expect(reports(code)).toEqual([expect.stringContaining('absent-key')]);
});

test.each([
  ['a function that nothing calls', 'def f(d={"a": 1}): return d["k"]'],
  ['a default that an earlier call fills', 'def f(k, d={"a": 1}):\n    d[k] = 1\n    return d\nf("k")\nf("b")["k"]'],
  ['a cached function', 'from functools import cache\n@cache\ndef d(): return {"a": 1}\nd()["k"] = 1\nd()["k"]'],
  [
    'a cached property',
    'import functools\nclass A:\n    @functools.cached_property\n    def d(self): return {"a": 1}\nx = A()\nx.d["k"] = 1\nx.d["k"]',
  ],
  [
    'a mocked function',
    'def d(): return {"a": 1}\ndef f(): return d()["k"]\ndef test(monkeypatch): monkeypatch.setattr("main.d", dict)',
  ],
  ['a read under a flag', 'def f(d, tls):\n    if tls: return d["k"]\nf({"a": 1}, False)'],
  ['a caller that expects the error', 'def f(d): return d["k"]\ntry:\n    f({"a": 1})\nexcept KeyError: ...'],
  ['an operator', 'class P:\n    def __lshift__(self, d): d["k"] = 1\nd = {"a": 1}\nP() << d\nd["k"]'],
  [
    'an InitVar',
    'from dataclasses import *\n@dataclass\nclass A:\n    raw: InitVar[dict]\n    def __post_init__(self, raw): raw["k"] = 1\nd = {"a": 1}\nA(d)\nd["k"]',
  ],
  [
    'a generator that is sent it',
    'def g():\n    d = yield\n    d["k"] = 1\nx = g()\nnext(x)\nd = {"a": 1}\nx.send(d)\nd["k"]',
  ],
  [
    'a metaclass',
    'class M(type):\n    def __init__(cls, name, bases, ns): ns["d"]["k"] = 1\nclass A(metaclass=M):\n    d = {"a": 1}\nA.d["k"]',
  ],
  ['an overridable method', 'class A:\n    def d(self): return {"a": 1}\n    def f(self): return self.d()["k"]'],
  ['a read under a test of another key', 'D = {"a": 1}\ndef f():\n    if D["a"] == 2: return D["k"]'],
  ['computed pairs', 'from collections import OrderedDict\nD = OrderedDict([(n.lower(), 1) for n in dir()])\nD["k"]'],
])('there is no proof for %s', (_, code) => {
  expect(reports(code)).toEqual([]);
});

test('a proof that runs out of budget gives no report', () => {
  const afterWrites = (count: number) => reports(inFunction(`${'d["name"] = 2\n'.repeat(count)}d["k"]`));
  expect(afterWrites(100)).toHaveLength(1);
  expect(afterWrites(8000)).toEqual([]);
});

describe('a plain dict passed as a TypedDict', () => {
  const judged = (body: string) =>
    reports(`\
from typing import TypedDict
class Point(TypedDict):
    x: int
    y: int
def draw(point: Point): ...
def f(other):
${body.replace(/^/gm, '    ')}`).map((report) => report.replace(/^\d+ /, ''));

  test.each([
    ['p = {"x": 1}', /^missing-key: .*"y"/],
    ['p = {"x": 1}\nprint(p, len(p))\ndraw(p)', /^missing-key: .*"y"/],
    ['p = {"x": 1, "y": ""}', /"y".*int/],
    ['p = {"x": 1, "y": 2, "z": 3}', /"z"/],
  ])('is told the key that does not fit in %j', (body, message) => {
    expect(judged(`${body}\ndraw(p)`).at(-1)).toMatch(message);
  });

  test.each([
    'p = {"x": 1, "y": 2}\ndraw(p)',
    'p = {}\np["x"] = 1\np.update(y=2)\ndraw(p)',
    'p = {"x": 1, "y": None}\np["y"] = 2\ndraw(p)',
    'p = {"x": 1, "y": "2"}\np["y"] = int(p["y"])\ndraw(p)',
    'p = {"x": 1, "y": 2, "z": 3}\ndel p["z"]\ndraw(p)',
    'p = {"x": 1}\nother(p)\ndraw(p)',
    'p = {"x": 1}\nq = p\nq["y"] = 2\ndraw(p)',
  ])('lacks only its annotation in %j', (body) => {
    expect(judged(body)).toEqual([expect.stringMatching(/^missing-annotation: .*Point/)]);
  });
});

test('a dict in a list is not judged by a callee that is meant for another', () => {
  const code = 'def area(width): ...\nCASES = [dict(width=1), dict(widths=[], depth=2)]\narea(**CASES[pick()])';
  expect(reports(code)).toEqual([]);
  expect(reports(code.replace(', depth=2', ''))).toEqual([expect.stringContaining('no parameter "widths"')]);
});
