import { describe, expect, test } from 'vitest';
import { definition } from '../../server/src/features/definition';
import { references } from '../../server/src/features/references';
import { keyTokens } from '../../server/src/features/semantic-tokens';
import { signatureHelp } from '../../server/src/features/signature-help';
import { workspaceSymbols } from '../../server/src/features/symbols';
import { finish } from '../../server/src/workspace/steps';
import { type Marked, Project } from './support';

describe('definition', () => {
  test.each<Marked>([
    'class A(TypedDict):\n    ⟦k⟧: int\nclass B(TypedDict):\n    ⟦k⟧: str\ndef f(x: A | B):\n    x["‸k"]',
    'class A(TypedDict):\n    ⟦k⟧: int\nclass B(A):\n    ‸k: int',
    'class A(TypedDict):\n    k: int\nclass B(A):\n    ⟦k⟧: int\nB(‸k=1)',
    'def make():\n    d = {"a": 1}\n    d["⟦size⟧"] = 1\n    return d\nmake()["‸size"]',
    'from dataclasses import asdict, dataclass\n@dataclass\nclass A:\n    ⟦size⟧: int\nasdict(A(1))["‸size"]',
    { 'main.py': 'import json\njson.load(open("a.json"))["db"]["‸url"]', 'a.json': '{"url": 1, "db": {"⟦url⟧": ""}}' },
  ])('%j', (code) => {
    const project = new Project(code);
    expect(project.marking(definition(...project.at)?.targets ?? [])).toEqual(project.expected);
  });

  test.each(['order["‸nope"]', '‸order', '"‸total"'])('has none for %j', (code) => {
    expect(definition(...new Project(code).at)).toBeUndefined();
  });
});

describe('references', () => {
  test.each<Marked>([
    'class A(TypedDict):\n    ⟦‸k⟧: int\nclass B(A):\n    ⟦k⟧: int\nB(⟦k⟧=1), A(⟦k⟧=1)',
    'class A(TypedDict):\n    ⟦‸k⟧: int\nclass B(TypedDict):\n    k: int\ndef f(x: A | B):\n    x["⟦k⟧"], B(k=1)',
    'A = TypedDict("A", {\'⟦a"b⟧\': int})\na: A\ndef f():\n    a["⟦‸a\\"b⟧"]\ndef g():\n    a["⟦a\\x22b⟧"]',
    'def f(c):\n    if c:\n        d = {"⟦‸k⟧": 1}\n    else:\n        d = dict(⟦k⟧=2)\n    return d["⟦k⟧"], {"k": 3}',
    {
      'a.py': 'def make():\n    return {"⟦‸k⟧": 1}\n',
      'b.py': 'from a import make\ndef f(d):\n    d["⟦k⟧"]\nf(make())',
    },
    {
      'a.py': 'from typing import TypedDict\nclass A(TypedDict):\n    ⟦‸k⟧: int\n',
      'b.py': 'from a import A as Base\nclass B(Base): ...\nAlias = B\n',
      'c.py': 'import b\nclass C(b.Alias):\n    ⟦k⟧: int\n',
    },
    { 'main.py': 'import json\nd = json.load(open("a.json"))\nd["⟦‸k⟧"], d.get("⟦k⟧")', 'a.json': '{"⟦k⟧": 1}' },
  ])('%j', (code) => {
    const project = new Project(code);
    expect(project.marking(finish(references(...project.at, true)))).toEqual(project.expected);
  });

  test('of a name that very many files spell still reach an unannotated parameter', () => {
    const others = Array.from({ length: 60 }, (_, index) => [`m${index}.py`, 'x = {"k": 1}\n'] as const);
    const project = new Project({
      ...Object.fromEntries(others),
      'a.py': 'from typing import TypedDict\nfrom z import show\nclass A(TypedDict):\n    ⟦‸k⟧: int\nshow(A(⟦k⟧=1))\n',
      'z.py': 'from a import A\ndef show(a):\n    a["⟦k⟧"]\ndef f(a: A):\n    a["⟦k⟧"]\n',
    });
    expect(project.marking(finish(references(...project.at, true)))).toEqual(project.expected);
  });

  test('may leave out the declaration', () => {
    const project = new Project('order["⟦‸total⟧"]');
    expect(project.marking(finish(references(...project.at, false)))).toEqual(project.expected);
  });

  test('parse only the files and bodies that spell the key, and pause between them', () => {
    const workFor = (count: number) => {
      const idle = Array.from({ length: count }, (_, index) => `def f${index}():\n    return totals["other"]\n`).join(
        '',
      );
      const files = Array.from({ length: count }, (_, index) => [`m${index}.py`, idle] as const);
      const main = `from typing import TypedDict\nclass A(TypedDict):\n    ‸total: int\ndef f(a: A):\n    a["total"]\n${idle}`;
      const project = new Project({ ...Object.fromEntries(files), 'main.py': main });
      expect([...references(...project.at, true)].length).toBeGreaterThan(1);
      const { filesParsed, bodiesParsed } = project.workspace.work;
      return { filesParsed, bodiesParsed };
    };
    expect(workFor(30)).toEqual(workFor(0));
  });
});

test.each([
  ['total', 'Order.total'],
  ['TOT', 'Order.total'],
  ['shipto', 'Order.ship_to'],
  ['st', 'Address.street Order.status Order.ship_to'],
  ['Image.ty', 'Image.type'],
  ['wsgi.in', 'Env.wsgi.input'],
  ['deep', 'Local.deep'],
  ['plain', ''],
  ['(', ''],
])('workspace symbols for %j', (query, found) => {
  const { workspace } = new Project(
    'Env = TypedDict("Env", {"wsgi.input": int})\nclass A(Exception):\n    plain: int\ndef f():\n    class Local(TypedDict):\n        deep: int',
  );
  const symbols = finish(workspaceSymbols(workspace, query));
  expect(symbols.map(({ container, name }) => `${container}.${name}`).join(' ')).toBe(found);
});

test('tokens mark known keys, with their access', () => {
  const { workspace, file } = new Project(
    'class A(TypedDict):\n    k: int\ndef f():\n    order["note"] = order["id"], order["typo"], "id"',
  );
  const tokens = finish(keyTokens(workspace, file));
  expect(tokens.map(({ start, end, access, isReadOnly }) => [file.text.slice(start, end), access, isReadOnly])).toEqual(
    [
      ['k', 'declaration', false],
      ['note', 'write', false],
      ['id', 'read', true],
    ],
  );
});

describe('signature help', () => {
  const SHIP = 'from typing import Unpack\ndef ship(speed: int, **to: Unpack[Address]) -> bool: ...\n';

  test.each([
    ['Address(‸)', 'Address(*, ⟦street: str⟧, city: str) -> Address'],
    ['Address(street="", ‸', 'Address(*, street: str, ⟦city: str⟧) -> Address'],
    ['Address(city="‸")', 'Address(*, street: str, ⟦city: str⟧) -> Address'],
    ['Address(city=str()‸', 'Address(*, street: str, ⟦city: str⟧) -> Address'],
    ['Address(ci‸)', 'Address(*, street: str, ⟦city: str⟧) -> Address'],
    ['Address(street="", city="", ‸)', 'Address(*, street: str, city: str) -> Address'],
    ['x: Address = dict(‸)', 'dict(*, ⟦street: str⟧, city: str) -> Address'],
    ['order["ship_to"].update(‸)', 'update(*, ⟦street: str = ...⟧, city: str = ...)'],
    [`${SHIP}ship(‸)`, 'ship(⟦speed: int⟧, *, street: str, city: str) -> bool'],
    [`${SHIP}ship(1, ‸)`, 'ship(speed: int, *, ⟦street: str⟧, city: str) -> bool'],
    ['place(‸)', undefined],
    ['Address()‸', undefined],
    ['Address(city=str(‸))', undefined],
  ])('%j', (code, shown) => {
    const [signature] = signatureHelp(...new Project(code).at)?.signatures ?? [];
    const span = signature?.parameters[signature.activeParameter ?? -1]?.span;
    const label = signature?.label;
    expect(
      label && span
        ? `${label.slice(0, span.start)}⟦${label.slice(span.start, span.end)}⟧${label.slice(span.end)}`
        : label,
    ).toBe(shown);
  });
});
