// `check` passes over functions that can meet no TypedDict. The fixtures run that way too, in fixtures.test.ts.
import { expect, test } from 'vitest';
import { FLOW_RULES } from '../../server/src/analysis/rules/finding';
import { type Files, pathOf, workspaceOf } from '../support/memory-host';

const PRELUDE = 'from typing import TypedDict\nclass Order(TypedDict):\n    total: int\norder: Order = {"total": 1}\n';

/** The flow analysis asks for types of its own, which are not the survey's to spare. */
const CHECKER_ALONE = { rules: Object.fromEntries(FLOW_RULES.map((code) => [code, 'off' as const])) };

function surveyed(files: Files, settings = {}) {
  const workspace = workspaceOf(files, settings);
  const path = pathOf('main.py');
  workspace.survey(path);
  return { codes: workspace.diagnostics(path).map(({ code }) => code), work: workspace.work };
}

test('functions that can meet no TypedDict are passed over without a type', () => {
  const { codes, work } = surveyed(
    {
      'main.py': 'import lib\ndef f(x):\n    return lib.make(x).items()["a"]\n',
      'lib.py': 'def make(x): ...',
    },
    CHECKER_ALONE,
  );
  expect(codes).toEqual([]);
  expect(work.expressionsInferred).toBe(0);
});

test('what needs no TypedDict is still found in them', () => {
  const main = 'def f():\n    size = {"a": 1}\n    size["b"]\ndef g():\n    break\ndef h():\n    h(a=1, a=2)\n';
  expect(surveyed({ 'main.py': main }).codes).toEqual(['absent-key', 'syntax-error', 'syntax-error']);
});

test.each([
  'import p.lib as lib',
  'from p import lib',
  'from p import (\n    other,\n    lib,\n)',
  'if True: from p import lib',
])('a TypedDict two imports away is met through %j', (statement) => {
  const { codes } = surveyed({
    'main.py': `${statement}\ndef f():\n    lib.make()["totl"]\n`,
    'p/__init__.py': '',
    'p/lib.py': 'def make():\n    from .shapes import order\n    return order\n',
    'p/shapes.py': PRELUDE,
  });
  expect(codes).toEqual(['unknown-key']);
});

test('a TypedDict elsewhere in an imported module does not count', () => {
  const { work } = surveyed(
    {
      'main.py': 'import lib\ndef f(x):\n    return lib.make(x).items()["a"]\n',
      'lib.py': `${PRELUDE}def make(x): ...`,
    },
    CHECKER_ALONE,
  );
  expect(work.expressionsInferred).toBe(0);
});

test('a TypedDict is met through a variable that a later statement narrows', () => {
  const { codes } = surveyed({
    'main.py': 'from lib import TABLE\ndef f():\n    TABLE["k"]["totl"]\n',
    'lib.py': `${PRELUDE}TABLE = {}\nTABLE["k"] = order\n`,
  });
  expect(codes).toEqual(['unknown-key']);
});

test('a TypedDict is met at the far end of a long class', () => {
  const padding = '    def other(self): ...\n'.repeat(100);
  const { codes } = surveyed({
    'main.py': 'from lib import Shop\ndef f():\n    Shop().last()["totl"]\n',
    'lib.py': `${PRELUDE}class Shop:\n${padding}    def last(self) -> "Order": ...\n`,
  });
  expect(codes).toEqual(['unknown-key']);
});
