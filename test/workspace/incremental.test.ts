import { describe, expect, test } from 'vitest';
import { FLOW_RULES } from '../../server/src/analysis/rules/finding';
import { Workspace } from '../../server/src/workspace/workspace';
import { MemoryHost, ROOT, pathOf, workspaceOf } from '../support/memory-host';

const MAIN = pathOf('main.py');

const SHAPES = `from typing import TypedDict

class Order(TypedDict):
    total: int

class User(TypedDict):
    name: str

def load() -> Order:
    return {"total": 1}
`;

const USES = `from shapes import Order, User

def price(order: Order) -> int:
    return order["total"]

def greet(user: User) -> str:
    return user["nmae"]
`;

/** Each report as its code and the text that it stands on. */
function reports(workspace: Workspace, name = 'main.py'): string[] {
  const path = pathOf(name);
  return workspace
    .diagnostics(path)
    .map(({ code, start, end }) => `${code} ${workspace.file(path).text.slice(start, end)}`);
}

function edit(workspace: Workspace, name: string, old: string, replacement: string): void {
  const { text } = workspace.file(pathOf(name));
  expect(text).toContain(old);
  workspace.setDocument(pathOf(name), text.replace(old, replacement));
}

function workOf(workspace: Workspace, action: () => void) {
  const before = { ...workspace.work };
  action();
  const since = (name: keyof typeof before) => workspace.work[name] - before[name];
  return {
    filesParsed: since('filesParsed'),
    bodiesChecked: since('bodiesChecked'),
    expressionsInferred: since('expressionsInferred'),
  };
}

const NO_WORK = { filesParsed: 0, bodiesChecked: 0, expressionsInferred: 0 };
const TYPO = 'unknown-key "nmae"';

/** These tests count the checker's work. The warnings on plain dicts depend on the whole workspace. */
const CHECKER_ALONE = { rules: Object.fromEntries(FLOW_RULES.map((code) => [code, 'off' as const])) };

function checked(files: Record<string, string>) {
  const host = new MemoryHost(files);
  const workspace = workspaceOf(host, CHECKER_ALONE);
  workspace.setDocument(MAIN, files['main.py'] ?? '');
  workspace.diagnostics(MAIN);
  return { host, workspace };
}

describe('the work of a change', () => {
  test('asking again, saving and reopening cost nothing', () => {
    const { host, workspace } = checked({ 'shapes.py': SHAPES, 'main.py': USES });
    const work = workOf(workspace, () => {
      workspace.filesChanged([host.write('main.py', USES), host.write('unrelated.py', '')]);
      workspace.closeDocument(MAIN);
      workspace.setOverrides({ rules: { 'unknown-key': 'warning' } });
      expect(workspace.diagnostics(MAIN)).toMatchObject([{ code: 'unknown-key', severity: 'warning' }]);
    });
    expect(work).toEqual(NO_WORK);
  });

  test('a keystroke checks one body, and moves the reports of the others', () => {
    const { workspace } = checked({ 'shapes.py': SHAPES, 'main.py': USES });
    edit(workspace, 'main.py', '"total"', '"totals"');
    const work = workOf(workspace, () => expect(reports(workspace)).toEqual(['unknown-key "totals"', TYPO]));
    expect(work).toMatchObject({ filesParsed: 1, bodiesChecked: 1 });
  });

  test.each([
    ['a body', '{"total": 1}', '{"total": 2}'],
    ['a name that is not used', 'def load()', 'def load(id)'],
    ['the positions', 'from typing', '\n\nfrom typing'],
  ])('an edit to %s of an imported file checks nothing here', (_, old, replacement) => {
    const { workspace } = checked({ 'shapes.py': SHAPES, 'main.py': USES });
    edit(workspace, 'shapes.py', old, replacement);
    expect(workOf(workspace, () => expect(reports(workspace)).toEqual([TYPO]))).toEqual({ ...NO_WORK, filesParsed: 1 });
  });

  test.each(['from shapes import Order, User', 'from shapes import *'])(
    'an edit to a shape checks only the bodies that use it, through "%s"',
    (hub) => {
      const { workspace } = checked({ 'shapes.py': SHAPES, 'hub.py': hub, 'main.py': USES.replace('shapes', 'hub') });
      edit(workspace, 'shapes.py', 'name: str', 'nmae: str');
      expect(workOf(workspace, () => expect(reports(workspace)).toEqual([]))).toMatchObject({
        filesParsed: 1,
        bodiesChecked: 1,
      });
    },
  );

  test('a hub loads only the module that is asked for', () => {
    const names = Array.from({ length: 50 }, (_, index) => `m${index}`);
    const hub = `${names.map((name) => `from ${name} import ${name}\n`).join('')}from shapes import Order, User\n`;
    const { host } = checked({
      ...Object.fromEntries(names.map((name) => [`${name}.py`, ''])),
      'shapes.py': SHAPES,
      'hub.py': hub,
      'main.py': USES.replace('shapes', 'hub'),
    });
    expect(host.calls.readFile).toBe(2);
  });

  test('an abandoned check keeps what it finished, and a paused one follows an edit', () => {
    const { workspace } = checked({ 'shapes.py': SHAPES, 'main.py': '' });
    workspace.setDocument(MAIN, USES);
    const steps = workspace.diagnosticSteps(MAIN);
    expect([steps.next().done, steps.next().done]).toEqual([false, false]);
    edit(workspace, 'main.py', 'nmae', 'name');
    expect(workOf(workspace, () => expect(reports(workspace)).toEqual([])).bodiesChecked).toBe(1);
    expect(steps.next()).toEqual({ done: true, value: [] });
  });
});

describe.each(['told', 'polling'])('changes on disk, by being %s', (way) => {
  function tell(workspace: Workspace, ...paths: string[]): void {
    if (way === 'told') workspace.filesChanged(paths);
    else expect([workspace.pollDisk(), workspace.pollDisk()]).toEqual([true, false]);
  }

  test('a file is created, changed, shadowed and deleted', () => {
    const { host, workspace } = checked({ 'main.py': USES });
    expect(reports(workspace)).toEqual([]);
    tell(workspace, host.write('shapes.py', SHAPES));
    expect(reports(workspace)).toEqual([TYPO]);
    tell(workspace, host.write('shapes.py', SHAPES.replace('name', 'nmae')));
    expect(reports(workspace)).toEqual([]);
    tell(workspace, host.write('shapes/__init__.py', SHAPES));
    expect(reports(workspace)).toEqual([TYPO]);
    tell(workspace, host.remove('shapes'));
    expect(reports(workspace)).toEqual([]);
  });

  test('an environment is made, and a package installed and upgraded', () => {
    const { host, workspace } = checked({ 'main.py': USES });
    const site = '.venv/lib/python3.12/site-packages';
    tell(workspace, host.write('.venv/pyvenv.cfg', 'version = 3.12.0'), host.write(`${site}/pip.py`, ''));
    expect(reports(workspace)).toEqual([]);
    tell(workspace, host.write(`${site}/shapes/__init__.py`, SHAPES));
    expect(reports(workspace)).toEqual([TYPO]);
    tell(workspace, host.write(`${site}/shapes/__init__.py`, SHAPES.replace('name', 'nmae')));
    expect(reports(workspace)).toEqual([]);
  });

  test('pyproject.toml comes and goes', () => {
    const { host, workspace } = checked({ 'shapes.py': SHAPES, 'main.py': `${USES}print(nobody)\n` });
    tell(workspace, host.write('pyproject.toml', '[tool.dictshape]\nscope = "all"\nrules.unknown-key = "off"'));
    expect(reports(workspace)).toEqual(['undefined-name nobody']);
    tell(workspace, host.remove('pyproject.toml'));
    expect(reports(workspace)).toEqual([TYPO]);
  });

  test('a data file changes', () => {
    const { host, workspace } = checked({ 'main.py': '', 'a.json': '1' });
    const read = () => workspace.file(MAIN).program.readDataFile(workspace.file(MAIN), 'a.json')?.text;
    expect(read()).toBe('1');
    tell(workspace, host.write('a.json', '2'));
    expect(read()).toBe('2');
    tell(workspace, host.remove('a.json'));
    expect(read()).toBeUndefined();
  });
});

test('an open document hides the disk, and can be imported before it is saved', () => {
  const { host, workspace } = checked({ 'main.py': USES });
  workspace.setDocument(pathOf('shapes.py'), SHAPES);
  expect(reports(workspace)).toEqual([TYPO]);
  workspace.filesChanged([host.write('shapes.py', '')]);
  expect(reports(workspace)).toEqual([TYPO]);
  workspace.closeDocument(pathOf('shapes.py'));
  expect(reports(workspace)).toEqual([]);
});

test('cold files are evicted, and what open documents use is not', () => {
  const names = Array.from({ length: 20 }, (_, index) => `m${index}.py`);
  const host = new MemoryHost({ ...Object.fromEntries(names.map((name) => [name, USES])), 'shapes.py': SHAPES });
  const workspace = new Workspace(host, { folders: [ROOT], residentTextBudget: 5 * USES.length });
  workspace.setDocument(MAIN, USES);
  workspace.diagnostics(MAIN);
  const [shapes, first] = ['shapes.py', 'm0.py'].map((name) => workspace.file(pathOf(name)));
  for (const name of names) expect(reports(workspace, name)).toEqual([TYPO]);
  expect(workspace.file(pathOf('m0.py')) === first).toBe(false);
  expect(workspace.file(pathOf('shapes.py')) === shapes).toBe(true);
});

describe('bad files', () => {
  test.each([
    [new Error('permission denied'), 'The file cannot be read: permission denied.'],
    [Uint8Array.of(0x0a, 0xe9), 'Line 2 is not valid UTF-8.'],
    [new Uint8Array(17 * 2 ** 20), 'The file is 17 MiB, past the limit of 16 MiB.'],
    [{ link: 'shapes.py' }, 'The file does not exist, or is out of reach.'],
  ])('%# gets one report, and its importer none', (content, message) => {
    const workspace = workspaceOf({ 'shapes.py': content, 'main.py': USES });
    const found = workspace.diagnostics(pathOf('shapes.py'));
    expect(found).toMatchObject([{ code: 'unreadable-file', start: 0, end: 0 }]);
    expect(found[0]?.message).toContain(message);
    expect(reports(workspace)).toEqual([]);
  });
});

test('shapes flow between the cells of a notebook, on disk and in an editor', () => {
  const sources = [`%pip install x\n${SHAPES}`, '%%bash\nls -l |', 'load()["totl"]'];
  const json = JSON.stringify({ cells: sources.map((source) => ({ cell_type: 'code', source })) });
  const workspace = workspaceOf({ 'n.ipynb': json });
  const path = pathOf('n.ipynb');
  const places = () =>
    workspace.diagnostics(path).map(({ start, end }) => workspace.notebook(path)?.locate(start, end));
  expect(places()).toMatchObject([{ cell: { id: '3' }, start: 7, end: 13 }]);
  workspace.setNotebook(
    path,
    sources.map((text, index) => ({ id: `cell:${index}`, text })),
  );
  expect(places()).toMatchObject([{ cell: { id: 'cell:2' }, start: 7, end: 13 }]);
});

test('the revision moves with every change, even to a file that was never read, and not otherwise', () => {
  const host = new MemoryHost({ 'main.py': '', 'unread.py': '' });
  const workspace = workspaceOf(host);
  const revision = () => workspace.file(MAIN).program.revision;
  const first = revision();
  workspace.pollDisk();
  workspace.diagnostics(MAIN);
  expect(revision()).toBe(first);
  workspace.filesChanged([host.write('unread.py', 'x = 1')]);
  const second = revision();
  workspace.setDocument(MAIN, 'y = 1');
  expect(new Set([first, second, revision()]).size).toBe(3);
});

test('a method that starts to set attributes by name clears the reports on its class elsewhere', () => {
  const main = 'class Box:\n    def fill(self) -> None:\n        pass\n\ndef read(box: Box) -> None:\n    box.size\n';
  const workspace = workspaceOf({ 'main.py': main }, { scope: 'all' });
  expect(reports(workspace)).toEqual(['unknown-attribute size']);
  edit(workspace, 'main.py', 'pass', 'setattr(self, "size", 1)');
  expect(reports(workspace)).toEqual([]);
});

test('a keystroke in a body leaves the outline unchecked, and moves its reports', () => {
  const calls = 'print(load()["total"])\n'.repeat(50);
  const workspace = workspaceOf(
    {
      'main.py': `${SHAPES}\ndef note() -> None:\n    print(1)\n\n${calls}load()["totl"]\n`,
    },
    CHECKER_ALONE,
  );
  expect(reports(workspace)).toEqual(['unknown-key "totl"']);
  const work = workOf(workspace, () => {
    edit(workspace, 'main.py', 'print(1)', 'print(1234)');
    expect(reports(workspace)).toEqual(['unknown-key "totl"']);
  });
  expect(work.bodiesChecked).toBe(1);
  expect(work.expressionsInferred).toBeLessThan(10);
});

test('a body that starts to mention a dict of the module takes away the proof about it', () => {
  const workspace = workspaceOf({
    'main.py': 'size = {"a": 1}\ndef grow() -> None:\n    print(1)\ngrow()\nsize["b"]\n',
  });
  expect(reports(workspace)).toEqual(['absent-key "b"']);
  edit(workspace, 'main.py', 'print(1)', 'size["b"] = 2');
  expect(reports(workspace)).toEqual([]);
});
