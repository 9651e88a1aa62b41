// Each project is annotated, run in Python before and after, checked, and annotated again.
import { afterAll, describe, expect, test } from 'vitest';
import { annotateFiles } from '../../server/src/features/annotate';
import type { Settings } from '../../shared/settings';
import { ROOT, pathOf, workspaceOf } from '../support/memory-host';
import { type Files, outputsOf } from './actions/running';
import { dedent } from './actions/support';

const pairs: [Files, Files][] = [];

afterAll(() => {
  const outputs = outputsOf(pairs.flat());
  for (const [index, [, after]] of pairs.entries()) {
    expect(outputs[index * 2], JSON.stringify(after)).not.toContain('FAILS');
    expect(outputs[index * 2 + 1], JSON.stringify(after)).toBe(outputs[index * 2]);
  }
}, 120_000);

function annotated(project: string | Files, settings: Partial<Settings> = {}): Files {
  const entries = Object.entries(typeof project === 'string' ? { 'main.py': project } : project);
  const before = Object.fromEntries(entries.map(([name, text]) => [name, dedent(text)]));
  const paths = Object.keys(before).map(pathOf);
  const open = (files: Files) => workspaceOf(files, { pythonVersion: [3, 11], ...settings });
  const run = (files: Files): Files => {
    const { texts } = annotateFiles(open(files), open(files), paths);
    return Object.fromEntries([...texts].map(([path, { after }]) => [path.slice(ROOT.length + 1), after]));
  };
  const reportsOf = (files: Files) => {
    const workspace = open(files);
    return paths.flatMap((path) => workspace.diagnostics(path).map(({ message }) => message));
  };
  const changed = run(before);
  if (Object.keys(changed).length === 0) return changed;
  const after = { ...before, ...changed };
  expect(run(after)).toEqual({});
  expect(reportsOf(before)).toEqual(expect.arrayContaining(reportsOf(after)));
  pairs.push([before, after]);
  return changed;
}

const MAKE = 'def make_user(name: str):\n    return {"name": name, "age": 3}\n';
const SHOW = 'def show(user):\n    print(user["name"])\n';

test('one class serves the function that makes a dict and those that take it', () => {
  const main = `from users import make_user\n${SHOW}def show_all(users):\n    for one in users: show(one)\nshow_all([make_user("a")])\n`;
  expect(annotated({ 'users.py': MAKE, 'main.py': main })).toMatchInlineSnapshot(`
    {
      "main.py": "from users import User, make_user
    def show(user: User):
        print(user["name"])
    def show_all(users: list[User]):
        for one in users: show(one)
    show_all([make_user("a")])
    ",
      "users.py": "from typing import TypedDict


    class User(TypedDict):
        name: str
        age: int


    def make_user(name: str) -> User:
        return {"name": name, "age": 3}
    ",
    }
  `);
});

test('nested dicts, lists and tables', () => {
  expect(
    annotated(`
      TEAMS = {}
      def add_team(name: str):
          team = {"members": [], "office": {"city": "x", "floor": 2}}
          team["members"].append({"name": name, "lead": True})
          TEAMS[name] = team
      add_team("a")
      print(TEAMS)
    `)['main.py'],
  ).toMatchInlineSnapshot(`
    "from typing import TypedDict


    class Member(TypedDict):
        name: str
        lead: bool


    class Office(TypedDict):
        city: str
        floor: int


    class Team(TypedDict):
        members: list[Member]
        office: Office


    TEAMS: dict[str, Team] = {}
    def add_team(name: str):
        team: Team = {"members": [], "office": {"city": "x", "floor": 2}}
        team["members"].append({"name": name, "lead": True})
        TEAMS[name] = team
    add_team("a")
    print(TEAMS)
    "
  `);
});

test('dicts of the same shape share a class, in a module that the others import', () => {
  const other = 'import users\ndef make_guest():\n    return {"age": 0, "name": "guest"}\n';
  const changed = annotated({ 'main.py': `${other}print(make_guest())\n`, 'users.py': MAKE });
  expect(changed['users.py']).toContain('(TypedDict):');
  expect(changed['main.py']).toMatch(/if TYPE_CHECKING:\n {4}from users import (\w+)\n[^]*-> "\1":/);
});

test('adds no import that Python runs, in a cycle or not', () => {
  const changed = annotated({
    'main.py': 'import users\nusers.run()\n',
    'users.py': `import views\n${MAKE}def run(): views.show(make_user("a"))\n`,
    'views.py': `import users\n${SHOW}`,
  });
  expect(Object.values(changed).join()).toMatch(/if TYPE_CHECKING:\n {4}from \w+ import User\n/);
});

test('a type that may be missing when the program runs is never evaluated', () => {
  const changed = annotated({
    'heavy.py': 'print("loaded")\nclass Model: ...\n',
    'main.py': `
      import sys
      if len(sys.argv) > 9:
          class Rare: ...
      def load_job():
          from heavy import Model
          return {"model": Model(), "rare": Rare()}
      print("start")
    `,
  });
  expect(changed['main.py']).toContain('model: "Model"\n    rare: "Rare"');
});

test('an old Python gets optional keys without typing_extensions', () => {
  const program =
    'def get_job(late: bool):\n    job = {"id": 1, "tags": ["a"]}\n    if late: job["late"] = None\n    return job\nprint(get_job(True))\n';
  expect(annotated(program, { pythonVersion: [3, 8] })['main.py']).toMatchInlineSnapshot(`
    "from typing import List, TypedDict


    class JobRequired(TypedDict):
        id: int
        tags: List[str]


    class Job(JobRequired, total=False):
        late: None


    def get_job(late: bool) -> Job:
        job: Job = {"id": 1, "tags": ["a"]}
        if late: job["late"] = None
        return job
    print(get_job(True))
    "
  `);
});

test('the functional form uses no name that is there for checkers alone', () => {
  const head =
    'from __future__ import annotations\nfrom typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    from typing import Any\n';
  const job =
    'def get_job(x):\n    from parts import Part\n    return {"Part": x, "part": Part()}\nimport json\nprint(len(get_job(json.loads("1"))))\n';
  const changed = annotated({ 'parts.py': 'class Part: ...\n', 'main.py': head + job });
  expect(changed['main.py']).toContain('Job = TypedDict("Job", {"Part": Any, "part": "Part"})');
});

test('a member of the class does not hide a name in a signature', () => {
  const shop = 'class Shop:\n    def list(self): ...\n    def show(self, users): print(users[0]["name"])\n';
  expect(annotated(`${MAKE}${shop}Shop().show([make_user("a")])\n`)['main.py']).toContain('users: builtins.list[User]');
});

test('replaces loose annotations all along the way', () => {
  const text = annotated(`
    from typing import Any
    def load_user() -> dict[str, Any] | None:
        return {"name": "a", "age": 3}
    def show(user: dict | None = None):
        print(user and user["name"])
    show(load_user())
  `)['main.py'];
  expect(text).toContain('def load_user() -> User | None:');
  expect(text).toContain('def show(user: User | None = None):');
});

test('a helper that takes unlike dicts gets no annotation', () => {
  const text = annotated(`${MAKE}def log(it): print(it)\nlog(make_user("a"))\nlog({"x": 1, "y": 2})\n`)['main.py'];
  expect(text).toMatch(/-> User:[^]*def log\(it\):/);
});

test('a key whose value is not always known is Any', () => {
  const text = annotated(`import json\n${MAKE.replace(': str', '')}make_user("a")\nmake_user(json.loads("1"))\n`);
  expect(text['main.py']).toContain('name: Any\n');
});

describe('leaves alone', () => {
  test.each(
    Object.entries({
      'a dict that a library may change': `import plugin\n${MAKE}plugin.fill(make_user("a"))`,
      'a dict with a computed key': `${MAKE}make_user("a")[input()] = 1`,
      'a table': 'PRICES = {"a": 1, "b": 2}\nprint(PRICES["a"], PRICES[input()])',
      'a dict whose values are looped over': `${MAKE}print([v for v in make_user("a").values()])`,
      'a dict that is cleared': `${MAKE}make_user("a").clear()`,
      'a dict that is merged with an unknown one': `import os\n${MAKE}make_user("a").update(os.environ)`,
      'a dict that is asked for a key that it lacks': `${MAKE}print(make_user("a").get("email"))`,
      'a dict whose optional key is read unguarded': `${MAKE}def fill(u): u["id"] = 1\ndef key(u): return u["id"]\nu = make_user("a")\nfill(u)\nkey(u)`,
      'a dict that must stay a dict': `${MAKE}def send(all: dict): ...\nsend(make_user("a"))\nsend({"x": 1})`,
      'a registry': 'def get_filters():\n    return {"size": len, "order": get_filters}',
      'an OrderedDict': 'from collections import OrderedDict\ndef get_row():\n    return OrderedDict(a=1, b=2)',
      'the body of a class': 'class Form:\n    meta = {"a": 1, "b": "x"}\nprint(Form.meta["a"])',
      'a decorated function': `def route(fn): return fn\n@route\n${MAKE}`,
      'an overridden method':
        'class A:\n    def get_row(self): return {"a": 1, "b": 2}\nclass B(A):\n    def get_row(self): return None',
      'a type comment': 'def get_row():\n    # type: () -> dict\n    return {"a": 1, "b": 2}',
      'a module that lists its own names': `${MAKE}print(dir())`,
      'a module that reads annotations': `${MAKE}print(make_user.__annotations__)`,
      'a file with a syntax error': `${MAKE}def broken(:`,
    }),
  )('%s', (_, program) => {
    expect(annotated(`${program}\n`)).toEqual({});
  });

  test('a function whose annotations another file reads', () => {
    const main = 'import users\nprint(users.make_user.__annotations__)\n';
    expect(annotated({ 'users.py': MAKE, 'main.py': main })).toEqual({});
  });
});
