import { describe, expect, test } from 'vitest';
import { Project } from './support';

const hoverOf = (code: string) => new Project(code).hover();
const ADDRESS = 'class Address(TypedDict):\n    street: str\n    city: str';
const ORDER = `\
class Order(TypedDict):
    id: ReadOnly[int]
    note: NotRequired[str]
    total: float
    status: Literal["open", "paid"]
    ship_to: Address`;

describe('on a key', () => {
  test.each([
    ['order["to‸tal"]', 'total: float\n\nRequired key of Order.\n\nAmount due, in euros.'],
    ['order[‸"id"]', 'id: ReadOnly[int]\n\nRequired, read-only key of Order.'],
    ['order["ship_‸to"]', `ship_to: Address\n\nRequired key of Order.\n\n${ADDRESS}`],
    ['class Home(Address): ...\nHome(ci‸ty="")', 'city: str\n\nRequired key of Home, inherited from Address.'],
    [
      'part["ty‸pe"]',
      'type: Literal["text"]\n\nRequired key of Text.\n\ntype: Literal["image"]\n\nRequired key of Image.',
    ],
    ['send([{"ty‸pe": "text"}])', 'type: Literal["text"]\n\nRequired key of Text.'],
    ['class Box[T](TypedDict):\n    item: T\nbox: Box[int]\nbox["‸item"]', 'item: int\n\nRequired key of Box[int].'],
    ['E = TypedDict("E", {"a.\\n": int})\ne: E\ne["‸a.\\n"]', '"a.\\n": int\n\nRequired key of E.'],
    ['E = TypedDict("E", {}, extra_items=str)\ne: E\ne["‸any"]', '"any": str\n\nExtra item of E.'],
  ])('%j', (code, text) => {
    expect(hoverOf(code)).toBe(text);
  });

  test.each([
    ['    k: int  # Beside.', 'Beside.'],
    ['    j: int  # Of j.\n    # Above,\n    #: twice.\n    k: int', 'Above,\ntwice.'],
    ['    # Above.\n    k: int  # type: ignore[misc]', 'Above.'],
    ['    k: int  # Beside.  # noqa: E501', 'Beside.'],
    ['    # Lost.\n    k: int\n    """First.\n\n    More:\n        indented\n    """', 'First.\n\nMore:\n    indented'],
    [
      '    """A.\n\n    Attributes:\n        k (int): Listed\n            here.\n        j: No.\n    """\n    k: int',
      'Listed here.',
    ],
    ['    j: int  # Of j.\n    k: int', undefined],
    ['    # A section.\n\n    k: int', undefined],
    ['    """A.\n    # Not a comment."""\n    k: int', undefined],
  ])('takes its words from %j', (body, doc) => {
    const text = hoverOf(`class A(TypedDict):\n${body}\nA(‸k=1)`);
    expect(text).toBe(`k: int\n\nRequired key of A.${doc === undefined ? '' : `\n\n${doc}`}`);
  });

  test('lists the values that its type leaves out', () => {
    const values = Array.from({ length: 20 }, (_, index) => `"v${index}"`).join(', ');
    expect(hoverOf(`class A(TypedDict):\n    k: Literal[${values}]\nA(‸k="v1")`)).toContain(`Values: ${values}.`);
  });

  test('says which import hides the keys', () => {
    expect(hoverOf('from lost.api import fetch\nreply = fetch()\nreply["‸id"]')).toContain(
      'the import of lost.api.fetch was not found',
    );
  });
});

describe('on a name', () => {
  test.each([
    ['or‸der', `order: Order\n\n${ORDER}\n\n${ADDRESS}\n\nOne purchase.`],
    ['def f(ho‸me: Address | None): ...', `home: Address | None\n\n${ADDRESS}`],
    ['def f(homes: dict[str, list[Address]]):\n    ho‸mes', `homes: dict[str, list[Address]]\n\n${ADDRESS}`],
    ['def f(homes: list[Address]):\n    for ho‸me in homes: ...', `home: Address\n\n${ADDRESS}`],
    ['class A:\n    home: Address\nA().ho‸me', `home: Address\n\n${ADDRESS}`],
    ['home: Addr‸ess', ADDRESS],
    ['def f(home: "list[Addr‸ess]"): ...', ADDRESS],
    ['from shop import Addr‸ess', ADDRESS],
    ['Addr‸ess(street="", city="")', ADDRESS],
    ['Homes = list[Address] | None\nx: Ho‸mes', `Homes = list[Address] | None\n\n${ADDRESS}`],
    ['class No‸de(TypedDict):\n    next: "Node | None"', 'class Node(TypedDict):\n    next: Node | None'],
    ['‸E = TypedDict("E", {"x-y": int}, closed=True)', 'E = TypedDict("E", {\n    "x-y": int,\n}, closed=True)'],
  ])('%j', (code, text) => {
    expect(hoverOf(code)).toBe(text);
  });

  test('a huge shape and a deep one end at a readable size', () => {
    const wide = Array.from({ length: 1500 }, (_, index) => `    k${index}: int\n`).join('');
    expect(hoverOf(`class ‸A(TypedDict):\n${wide}`)).toMatch(/k99: int\n {4}# … 1400 more keys$/);
    expect(hoverOf('class ‸G[T](TypedDict):\n    more: "G[list[T]]"')?.split('\n').length).toBeLessThan(12);
  });
});

describe('on an inferred shape', () => {
  test('a name shows widened types, and where they come from', () => {
    const text = hoverOf('ro‸ws = [{"mode": "fast", "limits": {"cpu": 2}}]');
    expect(text).toMatch(
      /^rows: list\[\{"mode": str, "limits": \{"cpu": int\}\}\]\n\nShape inferred from .*main\.py:2/,
    );
  });

  test('a key shows its type and its comment, also where it is added', () => {
    expect(hoverOf('d = {\n    "tags": ["a"],  # Free text.\n}\nd["‸tags"]')).toMatch(
      /^tags: list\[str\]\n\n.*inferred.*\n\nFree text\.$/,
    );
    expect(hoverOf('d = {"a": 1}\nd["‸b"] = "x"')).toMatch(/^b: str\n/);
  });

  test.each(['‸data', 'data["‸db"]', 'data["db"]["‸password"]'])('%s shows no value of a data file', (use) => {
    const text = new Project({
      'main.py': `import json\ndata = json.load(open("a.json"))\n${use}`,
      'a.json': '{"db": {"password": "hunter2", "port": 54321}}',
    }).hover();
    expect(text).toMatch(/password"?: str[^]*a\.json/);
    expect(text).not.toMatch(/hunter2|54321/);
  });
});

test.each([
  '‸count = 1',
  'pl‸ace(order)',
  'order["‸nope"]',
  'print("‸total")',
  '‸empty = {}',
  'def f(d):\n    d["‸k"]',
  'order ‸ == 1',
  'import ‸os',
])('says nothing on %j', (code) => {
  expect(hoverOf(code)).toBeUndefined();
});

test.each([
  ['‸count = len("")', 'count: int'],
  ['pl‸ace(order)', 'place: (order: Order) -> None'],
  ['def f(‸x): ...', 'x: Unknown\n\nThe type is unknown: it has no annotation.'],
  ['import ‸lost', 'the import of lost was not found'],
])('with scope "all", answers on %j', (code, text) => {
  expect(new Project(code, { scope: 'all' }).hover()).toContain(text);
});

describe('a large union is outlined', () => {
  const names = Array.from({ length: 15 }, (_, index) => `E${index}`);
  const classes = names.map(
    (name) =>
      `class ${name}(TypedDict):\n    note: NotRequired[str]\n    home: Address\n    type: Literal["${name}"]\n`,
  );
  const events = `${classes.join('')}Event = ${names.join(' | ')}\nclass Log(TypedDict):\n    events: list[Event]\n`;
  const outline = [...names.slice(0, 12).map((name) => `${name} {type: "${name}", home, note?}`), '# … 3 more'].join(
    '\n',
  );

  test.each([
    ['def f(ev‸ent: Event): ...', 'event: Event'],
    ['def f(log: L‸og): ...', 'class Log(TypedDict):\n    events: list[Event]'],
    ['def f(log: Log): log["ev‸ents"]', 'events: list[Event]\n\nRequired key of Log.'],
  ])('in %j', (code, heading) => {
    expect(hoverOf(events + code)).toBe(`${heading}\n\n${outline}`);
  });
});
