// Every action that is offered at each cursor is applied to a program, which is then run in Python.
import { describe, expect, test } from 'vitest';
import { ACTION_NAMES, type ActionName } from '../../../server/src/features/results';
import { type Files, outputsOf, withAction } from './running';
import { Trial } from './support';

const JOB = `from typing import Any, Literal, NotRequired, TypedDict
from typing_extensions import ReadOnly
class Job(TypedDict):
    id: ReadOnly[int]
    name: str
    state: NotRequired[Literal["new", "done"]]
    tags: NotRequired[list[str]]
def load() -> Job:
    return {"id": 1, "name": "a", "state": "new", "tags": ["x"]}
job = load()
`;
const CYCLE = 'import main\nclass Part: ...\n';
const DATES = '__all__ = [name for name in ["Config"]]\nclass Config:\n    size = 3\n';

/** The action that must be offered, and the program. These run, and print the same after any action. */
const WORKING: [ActionName, string | Files][] = [
  ['respell', `${JOB}job["state"] = "do‸en"\nprint(job["id"])`],
  ['declare-key', `${JOB}job["si‸ze"] = 2.5\nprint(job)`],
  ['add-keys', `${JOB}other: Job = ‸{"id": 2}\nprint(other["id"])`],
  ['get', `${JOB}print(job["st‸ate"])`],
  ['get-default', `${JOB}print(job["st‸ate"].upper())`],
  ['setdefault', `${JOB}job["ta‸gs"].append("y")\nprint(job)`],
  ['guard', `${JOB}print(job["ta‸gs"][0])`],
  ['change-qualifier', `${JOB}job["i‸d"] = 2\nprint(job)`],
  ['ignore', `${JOB}del job["na‸me"]\nprint(job)`],
  ['annotate', `${JOB}def show(one: Job): print(one)\ndef f():\n    new = {"id": 2, "name": "b"}\n    show(n‸ew)\nf()`],
  ['cast', `${JOB}def fill(one: dict[str, Any]): one["x"] = 1\nfill(j‸ob)\nprint(job)`],
  ['mapping', `${JOB}def show(one: dict[str, Any]): print(one["id"])\nshow(j‸ob)`],
  ['write-fields', `${JOB}FIELDS = {"a": int}\nA = TypedDict("A", FIE‸LDS)\nprint(A(a=1))`],
  ['update-derived', `${JOB}# dictshape: derive Pick[Job, "name"]\nclass Na‸med(TypedDict):\n    old: int\nprint(job)`],
  [
    'rewrite-derived',
    `${JOB}# dictshape: derive Pick[Job, "name"]\nclass Na‸med(TypedDict):\n    """Doc."""\n    old: int\nprint(job)`,
  ],
  ['write-derived', `${JOB}print(job)\n# dictshape: derive Part‸ial[Job]\n`],
  ['convert', `${JOB.replace('class Job', 'class J‸ob')}print(job, list(Job.__annotations__))`],
  [
    'shape-comment',
    {
      'main.py': 'import json\ndef f(e‸vent, /, *, more=1):\n    print(event["id"])\nf(json.loads(\'{"id": 1}\'))',
      'event.json': '{"id": 2}',
    },
  ],
  ['derive', 'from dataclasses import dataclass\n@dataclass\nclass Po‸int:\n    x: int\nprint(Point(1))'],
  ['extract-display', 'row = ‸{"a": 1, "b-c": {"d": [1.5]}}\nprint(row)'],
  ['extract-result', 'def ro‸ws():\n    yield {"a": Late()}\nclass Late: ...\nprint(len(list(rows())))'],
  ['extract-parameter', 'def f(ro‸w):\n    return row["a"]\nclass Late: ...\nprint(f({"a": 1, "b": Late()}))'],
  ['extract-parameter', 'def f(**k‸w):\n    return kw["a"] + 1\nprint(f(a=1))'],
  ['extract-variable', 'import json\nro‸w = json.loads(\'{"a": 1}\')\nprint(row["a"])'],

  // Names that only stubs have.
  ...[
    'hashlib.sha256()',
    'hashlib.blake2b()',
    'threading.Lock()',
    'csv.reader([])',
    'sys.version_info',
    'os.environ',
    'shutil.disk_usage(".") if shutil.which("x") else None',
    'zlib.compressobj()',
    'itertools.count()',
    'struct.Struct("i")',
    'random.Random()',
    'weakref.ref(int)',
    'operator.itemgetter(1)',
  ].map((value): [ActionName, string] => [
    'extract-display',
    `import ${value.replace(/\..*/, '')}\nrow = ‸{"a": ${value}}\nprint(len(row))`,
  ]),
  ...['import lib', 'from lib import make\nimport lib'].map((imports): [ActionName, Files] => [
    'extract-display',
    {
      'lib.py': 'def make(): return 1\nclass Box: ...\n',
      'lib.pyi':
        'from typing import Generic, TypeVar\nT = TypeVar("T")\nclass _Made: ...\nclass Box(Generic[T]): ...\ndef make() -> _Made | Box[int]: ...\n',
      'main.py': `${imports}\nrow = ‸{"a": lib.make()}\nprint(row)`,
    },
  ]),
  [
    'extract-display',
    {
      'lib.py': 'from typing import TYPE_CHECKING\nif TYPE_CHECKING:\n    class Made: ...\ndef make() -> "Made": ...\n',
      'main.py': 'from lib import make\nrow = ‸{"a": make()}\nprint(row)',
    },
  ],

  // Cycles of imports, entered from the far side.
  ...['import parts', 'from shop import parts', 'import shop.parts as parts'].map((line): [ActionName, Files] => [
    'extract-result',
    {
      'main.py': `${line}\nimport build\nprint(len(build.make()))`,
      'shop/__init__.py': '',
      [line.includes('shop') ? 'shop/parts.py' : 'parts.py']: CYCLE.replace('main', 'build'),
      'build.py': `${line}\ndef ma‸ke():\n    return {"part": parts.Part()}\n`,
    },
  ]),
  [
    'extract-result',
    {
      'main.py': 'import build\nprint(len(build.make()))',
      'shop/__init__.py': 'from build import make\n',
      'shop/parts.py': 'class Part: ...\n',
      'build.py': 'def ma‸ke():\n    from shop.parts import Part\n    return {"part": Part()}\n',
    },
  ],

  // Star imports.
  ...[DATES, 'class Config:\n    size = 3\n', 'globals()["Con" + "fig"] = type("C", (), {"size": 3})\n'].map(
    (lib): [ActionName, Files] => [
      'extract-display',
      { 'lib.py': lib, 'main.py': 'from lib import *\nconfig = ‸{"a": 1}\nprint(Config.size)' },
    ],
  ),
  [
    'extract-result',
    {
      'lib.py': 'class Part: ...\n',
      'main.py': 'def ma‸ke():\n    return {"part": Part()}\nfrom lib import *\nprint(len(make()))',
    },
  ],
  [
    'extract-display',
    {
      'lib.py': 'class Config:\n    size = 3\n',
      'settings.py': 'config = ‸{"a": 1}\n',
      'main.py': 'from lib import *\nfrom settings import *\nprint(Config.size)',
    },
  ],
  [
    'extract-display',
    {
      'shop/__init__.py': 'from .lib import *\nfrom .settings import *\n',
      'shop/lib.py': 'class Config:\n    size = 3\ndate = "today"\n',
      'shop/settings.py': 'from .clock import now\nconfig = ‸{"a": now()}\n',
      'shop/clock.py': 'import datetime\ndef now(): return datetime.date(2020, 1, 2)\n',
      'main.py': 'import shop\nprint(shop.Config.size, shop.date)',
    },
  ],
];

/** These fail, until the named action makes them print the text. */
const FAILING: [ActionName, string, string][] = [
  ['respell', `${JOB}print(job["na‸em"])`, 'a\n'],
  ['respell', `${JOB}other: Job = {"id": 2, "na‸em": "b"}\nprint(other["name"])`, 'b\n'],
  ['attribute-to-key', `${JOB}print(job.na‸me)`, 'a\n'],
  ['declare-and-allow', `${JOB}print(job["si‸ze"])`, 'None\n'],
  ['declare-and-allow', `${JOB}print(job["si‸ze"].real)\nprint(1)`, '1\n'],
];

const shown = (program: string | Files): string =>
  JSON.stringify(program).replace(JSON.stringify(JOB).slice(1, -1), '');

test('every kind of action has a program', () => {
  expect(new Set([...WORKING, ...FAILING].map(([name]) => name))).toEqual(new Set(ACTION_NAMES));
});

describe('a program prints the same after each action', () => {
  test.each(WORKING.map(([name, program]) => [name, shown(program), program] as const))(
    '%s in %s',
    (name, _, program) => {
      const trial = new Trial(program);
      const actions = trial.actions();
      expect(actions.map((action) => action.name)).toContain(name);
      const results = actions.map((action) => withAction(trial.files, action));
      const [before, ...after] = outputsOf([trial.files, ...results]);
      expect(before).not.toMatch(/^$|FAILS/);
      for (const [index, output] of after.entries()) expect(output, JSON.stringify(results[index])).toBe(before);
    },
  );
});

test.each(FAILING)('%s mends program %#', (name, program, output) => {
  const trial = new Trial(program);
  const action = trial.actions().find((one) => one.name === name);
  const [before, after] = outputsOf([trial.files, action ? withAction(trial.files, action) : {}]);
  expect(before).toContain('FAILS');
  expect(after).toBe(output);
});
