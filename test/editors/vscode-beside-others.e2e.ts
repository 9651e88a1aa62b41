import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { WAIT_MS } from '../../client/src/duplicates/report-filter';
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

let running = 'nothing';

async function runBeside(server: string) {
  if (server === running) return;
  running = server;
  await editor.command(`Run Beside ${server}`);
  await editor.page.locator(`.statusbar :text("Running beside ${server}")`).waitFor({ timeout: 60_000 });
}

/** Each set of reports that a file has had, in order. */
function history(name: string): string[] {
  return existsSync(join(project.root, `${name}.seen`)) ? project.read(`${name}.seen`).split('\n').slice(0, -1) : [];
}

/** Waits for reports on these lines, and sees that no held-back report follows. */
async function settlesOn(name: string, linesBySource: Record<string, number[]>) {
  const places = Object.entries(linesBySource).flatMap(([source, lines]) => lines.map((line) => `${source}:${line}`));
  const expected = places.sort().join(' ');
  await expect.poll(() => history(name).at(-1)).toBe(expected);
  await setTimeout(WAIT_MS + 500);
  expect(history(name).at(-1)).toBe(expected);
}

async function sortedSuggestions() {
  return (await editor.suggestions()).map((label) => label.replace(/["']/g, '')).sort();
}

const KEYS = ['id', 'note', 'ship_to', 'status', 'total'];
const MISTAKES = `from shop import Address, load

order = load(1)
print(order["to‸tl"])
print(order["note"])
order["total"] = "free"
home: Address = {"city": ""}
print({"a": 1}["b"])
count: int = "two"
for x in 3: pass
order.pop("id")
print(1 1)
`;
const [typo, optional, value, display, absent, noShape, general, removal, syntax] = [
  4, 5, 6, 7, 8, 9, 10, 11, 12,
] as const;
const ALONE = [typo, optional, value, display, absent, removal, syntax];
const PYRIGHT = [typo, optional, value, display, noShape, general, syntax];

describe.each([
  { server: 'Pyright', theirs: PYRIGHT, ours: [absent, removal], documented: 'x: Order = {"to‸tal": 1}' },
  {
    server: 'ty',
    theirs: [typo, value, display, noShape, general, removal, syntax],
    ours: [optional, absent],
    documented: 'print(order["to‸tal"])',
  },
])('beside $server', ({ server, theirs, ours, documented }) => {
  beforeAll(() => runBeside(server));

  it('each mistake is reported once, and ours come back when that server stops', async () => {
    const name = `mistakes_${server}.py`;
    await editor.open(name, MISTAKES);
    await settlesOn(name, { [server]: theirs, dictshape: ours });
    await editor.command('Problems: Focus on Problems View');
    await editor.screenshot(`beside-${server}-problems`);
    await editor.press('Control+J');
    await runBeside('nothing');
    await settlesOn(name, { dictshape: ALONE });
    await runBeside(server);
    await settlesOn(name, { [server]: theirs, dictshape: ours });
  });

  it('a hidden report does not flash while it is moved, or while another is typed', async () => {
    const name = `typing_${server}.py`;
    await editor.open(name, `${ORDER}‸\nprint(order["totl"])\n`);
    await settlesOn(name, { [server]: [5] });
    const before = history(name).length;
    await editor.press('Enter', 'Enter', 'Enter');
    await editor.type('print(order["stats"])');
    await settlesOn(name, { [server]: [7, 8] });
    expect(history(name).slice(before).join('\n')).not.toContain('dictshape');
  });

  it("our quick fix is on offer where the other's squiggle starts", async () => {
    const name = `fix_${server}.py`;
    await editor.open(name, `${ORDER}print(${server === 'ty' ? 'order[‸' : '‸order['}"totl"])\n`);
    await settlesOn(name, { [server]: [4] });
    await editor.press('Control+Period');
    await editor.shows('.action-widget', 'Change to "total"');
    await editor.screenshot(`beside-${server}-fix`);
    await editor.press('Enter');
    await editor.saves(name, 'print(order["total"])');
  });

  it('each key is listed once, whoever knows it', async () => {
    const name = `keys_${server}.py`;
    await editor.open(name, `${ORDER.replace('load', 'Address, load')}‸\n`);
    await editor.type('print(order[');
    await expect.poll(sortedSuggestions).toEqual(KEYS);
    await editor.type('"');
    await expect.poll(sortedSuggestions).toEqual(KEYS);
    await editor.screenshot(`beside-${server}-completion`);
    await editor.type('tot');
    await expect.poll(sortedSuggestions).toEqual(['total']);
    await editor.press('Enter', 'End', 'Enter');
    await editor.saves(name, 'print(order["total"])');

    await editor.type('home: Address = {"');
    await expect.poll(sortedSuggestions).toEqual(['all required keys of Address', 'city', 'street']);
    expect((await editor.suggestions()).at(-1)).toBe('all required keys of Address');
    await editor.press('Escape', 'End', 'Enter');
    await editor.type('Address(');
    // A list that is still loading for the last word would be reused for the next.
    await editor.press('Escape');
    await editor.type('stree');
    await editor.press('Control+Space');
    await expect
      .poll(async () => (await editor.suggestions()).filter((label) => /^street=?$/.test(label)))
      .toEqual(['street=']);
    await editor.press('Escape', 'End', 'Enter');
    // Neither server follows a plain dict out of a function.
    await editor.type('size = lambda: {"width": 1}');
    await editor.press('Escape', 'End', 'Enter');
    await editor.type('size()["');
    await expect.poll(sortedSuggestions).toEqual(['width']);
  });

  it("a hover adds to the other's, and repeats nothing", async () => {
    const times = (text: string, part: string) => text.split(part).length - 1;
    await editor.open('key.py', `${ORDER.replace('load', 'Order, load')}${documented}\n`);
    const onKey = await editor.hover('Required key of Order');
    await editor.screenshot(`beside-${server}-hover`);
    expect([times(onKey, 'total: float'), times(onKey, 'Amount due')]).toEqual([1, 1]);
    await editor.press('Escape');
    await editor.open('shape.py', `${ORDER}print(or‸der)\n`);
    expect(times(await editor.hover('ship_to: Address'), 'order: Order')).toBe(server === 'ty' ? 0 : 1);
    expect(await editor.texts('.monaco-hover .hover-row')).toHaveLength(2);
  });
});

describe('beside Pyright', () => {
  beforeAll(() => runBeside('Pyright'));

  it("the manual's lines bring our reports in place of Pyright's", async () => {
    onTestFinished(() => rmSync(join(project.root, 'pyproject.toml'), { force: true }));
    await editor.open('turned_off.py', MISTAKES);
    await settlesOn('turned_off.py', { Pyright: PYRIGHT, dictshape: [absent, removal] });
    project.write('pyproject.toml', setUpLines('toml', '[tool.pyright]'));
    await settlesOn('turned_off.py', {
      Pyright: [display, noShape, syntax],
      dictshape: [typo, optional, value, absent, removal],
    });
  });

  it('names are completed and described by Pyright alone', async () => {
    await editor.open('names.py', `${ORDER}quantity = 1\nquan‸tity\n`);
    await editor.hover('(variable) quantity');
    expect(await editor.texts('.monaco-hover .hover-row')).toHaveLength(1);
    await editor.press('Escape', 'End', 'Enter');
    await editor.type('order.setd');
    await expect.poll(() => editor.suggestions()).toEqual(['setdefault']);
  });

  it("a key's declaration is renamed by dictshape, and a variable by Pyright", async () => {
    const point = 'from typing import TypedDict\nclass Point(TypedDict):\n    l‸at: float\npoint: Point = {"lat": 0}\n';
    await editor.open('point.py', `${point}point["lat"]\n`);
    await editor.rename('not a name');
    await editor.shows('.notifications-toasts', 'not a name');
    await editor.saves('point.py', '    lat: float');
    await editor.rename('north');
    await editor.saves('point.py', 'north: float\npoint: Point = {"north": 0}\npoint["north"]');
    await editor.open('count.py', 'co‸unt = 1\nprint(count)\n');
    await editor.rename('size');
    await editor.saves('count.py', 'size = 1\nprint(size)');
  });

  it("another extension's colours are not replaced by ours", async () => {
    await editor.open('colours.py', `fr‸om shop import load\nload(1)["total"]\n`);
    await editor.command('Developer: Inspect Editor Tokens and Scopes');
    await expect
      .poll(() => editor.texts('.token-inspect-widget'))
      .toEqual([expect.stringMatching(/token type\s+class/)]);
  });

  it('the interpreter chosen in the Python extension is followed', async () => {
    await editor.open('chosen.py', 'from vendor import load\nload(1)["to‸tl"]\n');
    // Pyright, which is not told of the choice, cannot resolve the import.
    await expect.poll(() => editor.squiggles()).toBe(1);
    await editor.command('Choose the Other Interpreter');
    await expect.poll(() => editor.squiggles()).toBe(2);
    await editor.hover('Did you mean "total"?');
  });
});
