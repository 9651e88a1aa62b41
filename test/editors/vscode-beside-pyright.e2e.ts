import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { addCompanions } from './companions';
import { Project, setUpLines, SHOP } from './project';
import { useVsCode } from './vscode';

const project = new Project({
  'envs/other/pyvenv.cfg': 'version = 3.12.0\n',
  'envs/other/bin/python': '',
  'envs/other/lib/python3.12/site-packages/vendor.py': SHOP,
});
const editor = useVsCode(project, { isTrusted: true, addExtensions: addCompanions });

const ORDER = 'from shop import load\n\norder = load(1)\n';

async function open(name: string, marked: string) {
  await editor.open(name, marked);
  await editor.shows('.statusbar', 'Pyright is running');
}

/** The lines of the open file on which each server has an error or a warning. */
async function reportedLines() {
  const linesOf = async (source: string) => {
    const row = `.markers-panel .monaco-list-row:has(.marker-source:has-text("${source}"))`;
    const lines = (await editor.texts(`${row} .marker-line`)).map((place) => Number(/\d+/.exec(place)?.[0]));
    return [...new Set(lines)].sort((a, b) => a - b);
  };
  return { dictshape: await linesOf('dictshape'), pyright: await linesOf('Pyright') };
}

it("a shape's mistakes are reported by both, until the manual's lines turn either side off", async () => {
  const mistakes = [
    'print(order["to‸tl"])',
    'print(order["note"])',
    'order["total"] = "free"',
    'home: Address = {"city": ""}',
    'print({"a": 1}["b"])',
    'count: int = "two"',
    'for x in 3: pass',
    'print(1 1)',
  ];
  const [typo, optional, value, display, absent, noShape, general, syntax] = mistakes.map((_, n) => n + 4);
  const dictshape = [typo, optional, value, display, absent, syntax];
  const pyright = [typo, optional, value, display, noShape, general, syntax];
  onTestFinished(() => rmSync(join(project.root, 'pyproject.toml'), { force: true }));
  await open('mistakes.py', `${ORDER.replace('load', 'Address, load')}${mistakes.join('\n')}\n`);
  await editor.command('Problems: Focus on Problems View');
  // The panel draws only the rows that fit.
  await editor.command('View: Toggle Maximized Panel');
  await expect.poll(reportedLines).toEqual({ dictshape, pyright });
  await editor.screenshot('beside-problems');

  project.write('pyproject.toml', setUpLines('toml', '[tool.dictshape.rules]'));
  await expect.poll(reportedLines).toEqual({ dictshape: [absent], pyright });
  project.write('pyproject.toml', setUpLines('toml', '[tool.pyright]'));
  await expect.poll(reportedLines).toEqual({ dictshape, pyright: [display, noShape, syntax] });
  await editor.press('Control+J');
});

it('names are completed and described once, and keys twice with ours first', async () => {
  await open('names.py', `${ORDER}quantity = 1\nquan‸tity\n`);
  await editor.hover('(variable) quantity');
  expect(await editor.texts('.monaco-hover .hover-row')).toHaveLength(1);
  await editor.press('Escape', 'End', 'Enter');
  await editor.type('order.setd');
  await expect.poll(() => editor.suggestions()).toEqual(['setdefault']);
  await editor.press('Escape', 'Enter');
  await editor.type('order["');
  await expect.poll(async () => (await editor.suggestions()).slice(0, 2)).toEqual(['id', 'total']);
  await expect.poll(() => editor.suggestions()).toContain('"total"');
  await editor.screenshot('beside-completion');
});

it('a variable that holds a shape is described by both', async () => {
  await open('shape.py', `${ORDER}print(or‸der)\n`);
  expect(await editor.hover('(variable) order')).toContain('ship_to: Address');
});

it("a key's declaration is renamed by dictshape, and a variable by Pyright", async () => {
  const point = 'from typing import TypedDict\nclass Point(TypedDict):\n    l‸at: float\npoint: Point = {"lat": 0}\n';
  await open('point.py', `${point}point["lat"]\n`);
  await editor.rename('not a name');
  await editor.shows('.notifications-toasts', 'not a name');
  await editor.saves('point.py', '    lat: float');
  await editor.rename('north');
  await editor.saves('point.py', 'north: float\npoint: Point = {"north": 0}\npoint["north"]');
  await open('count.py', 'co‸unt = 1\nprint(count)\n');
  await editor.rename('size');
  await editor.saves('count.py', 'size = 1\nprint(size)');
});

it("another extension's colours are not replaced by ours", async () => {
  await open('colours.py', `fr‸om shop import load\nload(1)["total"]\n`);
  await editor.command('Developer: Inspect Editor Tokens and Scopes');
  await expect.poll(() => editor.texts('.token-inspect-widget')).toEqual([expect.stringMatching(/token type\s+class/)]);
});

it('the interpreter chosen in the Python extension is followed', async () => {
  await open('chosen.py', 'from vendor import load\nload(1)["to‸tl"]\n');
  // Pyright, which is not told of the choice, cannot resolve the import.
  await expect.poll(() => editor.squiggles()).toBe(1);
  await editor.command('Choose the Other Interpreter');
  await expect.poll(() => editor.squiggles()).toBe(2);
  await editor.hover('Did you mean "total"?');
});
