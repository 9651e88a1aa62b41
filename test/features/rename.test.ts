import { describe, expect, test } from 'vitest';
import { prepareRename } from '../../server/src/features/rename';
import { Project } from './support';

const PRELUDE = 'from typing import *\nfrom typing_extensions import ReadOnly\n';
const inMain = (code: string, others: Record<string, string> = {}) =>
  new Project({ 'main.py': `${PRELUDE}${code}\n`, ...others });

const TWO_SHAPES = `\
class Named(TypedDict):
    ⟦na‸me⟧: str
class Person(TypedDict):
    ⟦name⟧: str
class Unrelated(TypedDict):
    name: str
def greet(who: Named): ...
named: Named
person: Person
`;

const VENV = {
  '.venv/pyvenv.cfg': 'home = /usr/bin\nversion = 3.11.7\n',
  '.venv/lib/python3.11/site-packages/vendor/__init__.py':
    'from typing import TypedDict\nclass Options(TypedDict):\n    retries: int\ndef run(options: Options): ...\n',
};

/** Exactly the marked spans change, the reports stay the same, and renaming back restores every byte. */
function expectRename(project: Project, oldName: string, newName = 'title', spelt = newName) {
  const renamed = project.rename(newName);
  expect(renamed).toEqual(project.expectedWith(spelt));
  const marked = Object.entries(project.marked).map(([name, text]) => [
    name,
    text.replace(/⟦(.*?)⟧/gs, (_, old: string) => (old.includes('‸') ? '‸' : '') + spelt),
  ]);
  const after = new Project(Object.fromEntries(marked) as Record<string, string>);
  expect(after.codes()).toEqual(project.codes());
  expect(after.rename(oldName)).toEqual(project.texts);
}

describe('shapes that must keep agreeing', () => {
  test.each([
    'greet(person)',
    'named = person',
    'def f() -> Named:\n    return person',
    'def f() -> Iterator[Named]:\n    yield person',
    'def f(people: list[Person]) -> Iterator[Named]:\n    yield from people',
    'def f(people: list[Person]) -> Sequence[Named]:\n    return people',
    'def f(people: dict[str, tuple[int, Person]]) -> Mapping[str, tuple[int, Named]]:\n    return people',
    'def f(people: list[Person]) -> list[Named]:\n    return [*people]',
    'def f(people: list[Person]):\n    map(greet, people)',
    'def f(people: list[Person]):\n    for named in people:\n        greet(named)',
    'async def g() -> Person: ...\nasync def f() -> Named:\n    return await g()',
    'everyone: list[Named | None] = [person]',
    'everyone: list[Named] = []\neveryone.append(person)',
    'class A(TypedDict):\n    who: Named\nclass B(TypedDict):\n    who: Person\ndef f(b: B) -> A:\n    return b',
    'class A(TypedDict):\n    who: Named\na: A = {"who": person}',
    'class A(TypedDict):\n    who: ReadOnly[Named]\nclass B(A):\n    who: Person',
    'named = {**person}',
    'named = Named(**person)',
    'named = dict(person)',
    'named.update(person)',
    'named |= person',
    'named == person',
    'cast(Named, person)',
    'def f(**who: Unpack[Named]): ...\nf(**person)',
    'def f(who: Named | Person):\n    who["⟦name⟧"]',
    'class Both(Named, Person): ...',
    'T = TypeVar("T", bound=Named)\ndef same(who: T) -> T: ...\nsame(person)',
    'callback: Callable[[Person], None] = greet',
    'class A:\n    def who(self) -> Named: ...\nclass B(A):\n    def who(self) -> Person: ...',
    'class A(Protocol):\n    def who(self) -> Named: ...\nclass B:\n    def who(self) -> Person: ...\na: A = B()',
    'class A:\n    def __init__(self, who: Named): ...\nA(person)',
  ])('%j', (code) => {
    expectRename(inMain(TWO_SHAPES + code), 'name');
  });

  test('in a file that spells neither the key nor a shape', () => {
    const shapes =
      TWO_SHAPES + 'class Store:\n    def __init__(self):\n        self.best = person\ndef open_store() -> Store: ...';
    expectRename(
      inMain(shapes, {
        'glue.py': 'from main import greet as hello, open_store\ndef f():\n    hello(open_store().best)\n',
      }),
      'name',
    );
  });

  test('but not the other members of a union that is assigned to', () => {
    expectRename(inMain(`${TWO_SHAPES}greet(person)\nx: Named | Unrelated = named`), 'name');
  });

  test('a key that a subclass declares again', () => {
    expectRename(
      inMain('class A(TypedDict):\n    ⟦k⟧: ReadOnly[object]\nclass B(A):\n    ⟦‸k⟧: int\nclass C(A):\n    ⟦k⟧: str'),
      'k',
    );
  });

  test('a stub and its module', () => {
    const lib = `${PRELUDE}class A(TypedDict):\n    ⟦k⟧: int\n`;
    expectRename(
      inMain('from lib import A\nA(⟦‸k⟧=1)', { 'lib.py': `${lib}a: A = {"⟦k⟧": 1}\n`, 'lib.pyi': lib }),
      'k',
    );
  });

  test('a plain dict that is passed as the shape', () => {
    expectRename(
      inMain(
        `${TWO_SHAPES}greet(person)\ndef f():\n    who = {"⟦name⟧": ""}\n    greet(who)\n    return who["⟦name⟧"]`,
      ),
      'name',
    );
  });

  test('shapes that share a constant', () => {
    const code =
      'K: Final = "⟦k⟧"\nclass A(TypedDict):\n    ⟦‸k⟧: int\nclass B(TypedDict):\n    ⟦k⟧: int\na: A = {K: 1}\nb: B = {K: 1}';
    expectRename(inMain(code), 'k');
  });

  test('shapes that share their fields', () => {
    const code =
      'FIELDS = {"⟦k⟧": int}\nA = TypedDict("A", {**FIELDS})\nB = TypedDict("B", FIELDS)\nA(⟦‸k⟧=1), B(⟦k⟧=1)';
    expectRename(inMain(code), 'k');
  });

  test('derived shapes and their comments, from either end', () => {
    const code = (source: string, derived: string) =>
      `class User(TypedDict):\n    ⟦${source}⟧: str\n    age: int\n` +
      `# dictshape: derive Partial[Pick[User, "⟦name⟧"]]\nclass Patch(TypedDict, total=False):\n    ⟦${derived}⟧: str\n` +
      `# dictshape: derive Omit[User, '⟦name⟧']\nclass Rest(TypedDict):\n    age: int\nPatch(⟦name⟧="")`;
    expectRename(inMain(code('‸name', 'name')), 'name');
    expectRename(inMain(code('name', '‸name')), 'name');
  });
});

describe('odd names', () => {
  const code = (key: string) =>
    `A = TypedDict("A", {"⟦${key}⟧": int})\na: A = {"⟦${key}⟧": 1}\na["⟦‸${key}⟧"]\r\nb = {"${key}": 1}`;

  test.each([
    ['say "hi"', 'say \\"hi\\"'],
    ['a\\b', 'a\\\\b'],
    ['$1 ${x} *_`', '$1 ${x} *_`'],
    ['two\nlines', 'two\\nlines'],
    ['🛒', '🛒'],
    ['class', 'class'],
  ])('%j is written as %j, to and from', (name, spelt) => {
    expectRename(inMain(code('k')), 'k', name, spelt);
    expectRename(inMain(code(spelt)), name);
  });

  test('each string keeps its quotes and prefix where it can', () => {
    const project = inMain(`A = TypedDict("A", {'‸ab': int})\na: A\na["ab"], a[r"ab"], a["""ab"""], a["a" 'b']`);
    expect(project.rename("it's")).toMatchObject({
      'main.py': `${PRELUDE}A = TypedDict("A", {'it\\'s': int})\na: A\na["it's"], a[r"it's"], a["""it's"""], a["it's"]\n`,
    });
    expect(project.rename('\n')).toMatchObject({ 'main.py': expect.stringContaining('a["\\n"], a["\\n"]') as string });
  });
});

describe('refuses', () => {
  const A = 'class A(TypedDict):\n    ‸k: int\n    taken: int\na: A\n';
  const F = 'A = TypedDict("A", {"‸k": int})\na: A\n';

  test.each([
    [A, 'taken', 'A already has a key "taken".'],
    [`${A}class B(A):\n    own: int`, 'own', 'B already has a key "own".'],
    [A, 'x-y', '"x-y" is not an identifier, which the class syntax at main.py:4 needs.'],
    [A, 'class', 'is not an identifier'],
    [A, '__k', 'starts with two underscores'],
    [A, '', 'The new name is empty.'],
    [`${F}A(k=1)`, 'x-y', 'which the keyword at main.py:5 needs'],
    ['A = TypedDict("A", ‸k=int)', 'total', 'is an option of TypedDict'],
    [`${F}"{k}".format(**a)`, 'x.y', 'cannot be a field of the format string'],
    [`${F}f"{a['k']}"`, 'a"b', 'Before Python 3.12'],
    [`${F}def f(k: int): ...\nf(**a)`, 'new', 'has the parameter k'],
    [`${F}def f(speed: int, **rest: Unpack[A]): ...`, 'speed', 'has the parameter speed'],
    [`${A}def f(key: Literal["k", "taken"]):\n    a[key]`, 'new', 'reached through key at main.py:8'],
    [`${A}def f(key: Literal["k"]):\n    a[key]`, 'new', 'reached through key'],
    ['import vendor\nvendor.run({"‸retries": 1})', 'new', '"retries" is declared in the installed package vendor.'],
    [
      'import vendor\nclass A(TypedDict):\n    ‸retries: int\ndef f(a: A):\n    vendor.run(a)',
      'new',
      'installed package vendor',
    ],
    [
      'from dataclasses import dataclass\n@dataclass\nclass P:\n    k: int\n# dictshape: derive Fields[P]\nclass A(TypedDict):\n    ‸k: int',
      'new',
      'A is derived from the fields of P.',
    ],
  ])('%j to %j', (code, newName, reason) => {
    expect(inMain(code, VENV).rename(newName)).toContain(reason);
  });

  test('a key of an excluded file', () => {
    const project = inMain('from made import A\nA(‸k=1)', {
      '.gitignore': 'made.py',
      'made.py': `${PRELUDE}class A(TypedDict):\n    k: int\n`,
    });
    expect(project.rename('new')).toContain('made.py:4, which is excluded');
  });

  test('an installed key before a name is asked for', () => {
    expect(prepareRename(...inMain('import vendor\nvendor.Options(‸retries=1)', VENV).at)).toEqual({
      refused: '"retries" is declared in the installed package vendor.',
    });
  });

  test('nothing where there is no key', () => {
    for (const code of ['‸order', 'order["‸nope"]', 'print("‸total")']) {
      expect(prepareRename(...new Project(code).at)).toBeUndefined();
      expect(new Project(code).rename('new')).toBeUndefined();
    }
  });
});

describe('a plain dict', () => {
  const MAKE = 'def make():\n    return {"⟦‸size⟧": 1, "other": 2}\n';

  test.each([
    `${MAKE}make()["⟦size⟧"]\nunrelated = {"size": 1}\nunrelated["size"]`,
    `${MAKE}box = make()\nbox["⟦size⟧"] = 2\nprint(box, len(box), box.get("⟦size⟧"), "⟦size⟧" in box)`,
    `${MAKE}def show(box):\n    return box["⟦size⟧"]\nshow(make())\nshow({"⟦size⟧": 3})`,
    `${MAKE}boxes = [make() for _ in range(2)]\nfor box in sorted(boxes, key=lambda box: box["⟦size⟧"]):\n    box["⟦size⟧"]`,
    `${MAKE}both = {**make(), "more": 1} | {"⟦size⟧": 5}\nboth["⟦size⟧"]`,
    `${MAKE}for key, value in make().items(): ...\nlist(make())`,
    `${MAKE}assert make() == {"⟦size⟧": 1, "other": 2}`,
    `${MAKE}class A:\n    def __init__(self):\n        self.box = make()\n    def f(self):\n        return self.box["⟦size⟧"]`,
    'def f(flag):\n    box = {}\n    if flag:\n        box["⟦size⟧"] = 1\n    else:\n        box.update(⟦size⟧=2)\n    return box["⟦‸size⟧"]',
    `rows = [${'{"⟦size⟧": 1}, '.repeat(3)}{"⟦‸size⟧": 2}]\nrows[0]["⟦size⟧"]`,
    'def f():\n    box = dict.fromkeys(["⟦size⟧"], 0)\n    box["⟦‸size⟧"]',
    'def f():\n    outer = {"in": dict(⟦size⟧=1)}\n    outer["in"]["⟦‸size⟧"]',
  ])('is renamed in %j', (code) => {
    expectRename(inMain(code), 'size');
    expect(inMain(code).doubts('new')).toBe('');
  });

  test('is renamed across files', () => {
    expectRename(inMain(MAKE, { 'user.py': 'from main import make\ndef f():\n    return make()["⟦size⟧"]\n' }), 'size');
  });

  test.each([
    ['import json\njson.dumps(make())', 'Goes to json.dumps'],
    ['import json\njson.dumps({"boxes": [make()]})', 'Goes to json.dumps'],
    ['import json\nboxes = []\nboxes.append(make())\njson.dumps(boxes)', 'Goes to json.dumps'],
    ['import missing\nmissing.send(make())', 'Goes to missing.send'],
    ['import missing\nmissing.run(make)', 'Goes to the callers of make'],
    ['import json\ndef save(box):\n    json.dumps(box["other"], box)\nsave(make())', 'Goes to json.dumps'],
    ['import json\ndef size(box):\n    return box["size"]\nsize(make())\nsize(json.loads(""))', 'origin is not known'],
    ['import json\nbox = make() if len("") else json.loads("")\nbox["size"]', 'origin is not known'],
    ['import json\nbox = {**make(), **json.loads("")}\nbox["size"]', 'are not known'],
    ['def f(size, other): ...\nf(**make())', 'has the parameter size'],
    ['def f(key):\n    return make()[key]', 'computed key'],
    ['"size" in str(make())', 'Goes to str'],
    ['import ast\nast.literal_eval(repr(make()))', 'Goes to repr'],
    ['import lib\nfor key, value in make().items(): lib.use(key)', 'names of the keys'],
    ['import app\n@app.route("/")\ndef page():\n    return make()', 'Goes to the callers of page'],
    [
      'import lib\nclass View(lib.View):\n    def context(self):\n        return make()',
      'Goes to the callers of context',
    ],
    ['def f(request):\n    request.box = make()', 'class is not known'],
  ])('asks after %j', (code, reason) => {
    expect(inMain(MAKE + code).doubts('new')).toContain(reason);
  });

  test('is refused if its keys come from data or from fields', () => {
    const loaded = inMain('import json\njson.load(open("a.json"))["‸size"]', { 'a.json': '{"size": 1}' });
    expect(loaded.rename('new')).toContain('comes from the data file a.json');
    const fields = inMain(
      'from dataclasses import asdict, dataclass\n@dataclass\nclass A:\n    size: int\nasdict(A(1))["‸size"]',
    );
    expect(fields.rename('new')).toContain('Rename the field instead.');
  });
});

test('a key is renamed through a plain copy of its TypedDict', () => {
  const declaration = 'class Named(TypedDict):\n    ⟦na‸me⟧: str\n';
  expectRename(
    inMain(`${declaration}def f(named: Named):\n    copy = {**named, "n": 1}\n    print(copy["⟦name⟧"])`),
    'name',
  );
});
