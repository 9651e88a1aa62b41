import { describe, expect, test } from 'vitest';
import { addDefinitionsAt } from '../../../server/src/features/actions/source/definitions';
import { applyEdits } from '../../../server/src/features/actions/source/patch';
import { quickFixes } from '../../../server/src/features/quick-fixes';
import { refactorings } from '../../../server/src/features/refactorings';
import { typedDictsFromJson } from '../../../server/src/generate';
import { pathOf, workspaceOf } from '../../support/memory-host';
import { Trial, dedent, textAfter } from './support';

/** Each `‸` is a place with an action whose title holds the words in the comment on its line. */
const SAMPLE = dedent(`
  from typing import Any, TypedDict
  class ‸User(TypedDict):  # optional
      name: str
      tags: list[str]
  def main(user: User, data: dict[str, Any]):
      user[‸"age"] = 1  # optional
  def other():
      user: User = ‸{  # missing
          "name": "a",
      }
  def ‸load():  # TypedDict
      return {"id": 1, "a-b": {"c": "d"}}
  # dictshape: derive Partial[User]
  class ‸Patch(TypedDict):  # Update
      name: str
`);

describe('the style of the file is kept', () => {
  const restyle = (text: string): string => text.replaceAll('    ', '\t').replaceAll('"', "'").replaceAll('\n', '\r\n');
  const places = [...SAMPLE.matchAll(/‸.*# (\w+)/g)].map(({ index, 1: words = '' }) => ({ index, words }));

  test.each(places)('by "$words" at $index', ({ index, words }) => {
    const marked = `${SAMPLE.slice(0, index).replaceAll('‸', '')}‸${SAMPLE.slice(index).replaceAll('‸', '')}`;
    const after = (text: string): string[] => {
      const action = new Trial(text).actions().find(({ title }) => title.includes(words));
      return action?.changes.map(applyEdits) ?? [];
    };
    expect(after(marked)).toHaveLength(1);
    expect(after(restyle(marked))).toEqual(after(marked).map(restyle));
  });

  test('without a last line end', () => {
    const source = 'from typing import TypedDict\nclass Us‸er(TypedDict):\n  id: int';
    expect(textAfter('optional', source)).toMatch(/ {2}id: int\n\n\n# .*\nclass PartialUser.*\n {2}id: int$/);
  });
});

test('a file that is cut short anywhere gets edits that are in order, and no exception', () => {
  const whole = SAMPLE.replaceAll('‸', '');
  const workspace = workspaceOf({ 'main.py': '' });
  const path = pathOf('main.py');
  let count = 0;
  for (let length = 0; length <= whole.length; length++) {
    workspace.setDocument(path, whole.slice(0, length));
    const file = workspace.file(path);
    const actions = [length, length - 12, length - 30].flatMap((at) =>
      at < 0 ? [] : refactorings(workspace, file, { start: at, end: at }),
    );
    for (const { edits } of [...actions, ...quickFixes(workspace, file, workspace.diagnostics(path))].flatMap(
      ({ changes }) => changes,
    )) {
      const offsets = [0, ...edits.flatMap(({ start, end }) => [start, end]), length];
      expect(offsets).toEqual(offsets.toSorted((a, b) => a - b));
      count++;
    }
  }
  expect(count).toBeGreaterThan(500);
});

test('in a notebook, each edit lies in the cell that it is meant for', () => {
  const workspace = workspaceOf({});
  const path = pathOf('book.ipynb');
  const cells = ['%pip install x\nimport os', 'user = {"id": 1}'].map((text, index) => ({ id: String(index), text }));
  workspace.setNotebook(path, cells);
  const file = workspace.file(path);
  const at = file.text.indexOf('{');
  const edits = refactorings(workspace, file, { start: at, end: at }).flatMap(({ changes }) => changes[0]?.edits ?? []);
  const placed = edits.map(({ start, end, newText }) => [
    workspace.notebook(path)?.locate(start, end)?.cell.id,
    newText.trim(),
  ]);
  expect(placed).toEqual([
    ['0', 'from typing import TypedDict'],
    ['1', 'class User(TypedDict):\n    id: int'],
    ['1', ': User'],
  ]);
});

describe('pasted definitions', () => {
  const IMPORT = 'from typing import TypedDict\n';
  const ROOT = 'class Root(TypedDict):\n    id: int\n';

  test.each([
    ['‸', `${IMPORT}\n\n${ROOT}`],
    ['import os\n‸', `import os\n${IMPORT}\n\n${ROOT}`],
    ['def f():\n    p‸ass\n', `${IMPORT}\n\n${ROOT}\n\ndef f():\n    pass\n`],
    ['"""D‸oc."""', `"""Doc."""\n\n${IMPORT}\n\n${ROOT}`],
    [`${IMPORT}a = 1\n\n‸\nb = 2\n`, `${IMPORT}a = 1\n\n\n${ROOT}\n\nb = 2\n`],
  ])('go to the top level of %j', (marked, wanted) => {
    const file = workspaceOf({ 'main.py': marked.replace('‸', '') }).file(pathOf('main.py'));
    const edits = addDefinitionsAt(
      file,
      marked.indexOf('‸'),
      (options, taken) => typedDictsFromJson('{"id": 1}', { ...options, taken }).text,
    );
    expect(applyEdits(edits)).toBe(wanted);
  });

  test.each(['lib', 'not_installed'])('do not hide a name that may come from `from %s import *`', (module) => {
    const files = { 'lib.py': 'class Root: ...', 'main.py': `from ${module} import *\nRoot()\n` };
    const edits = addDefinitionsAt(
      workspaceOf(files).file(pathOf('main.py')),
      files['main.py'].length,
      (options, taken) => typedDictsFromJson('{"id": 1}', { ...options, taken }).text,
    );
    expect(applyEdits(edits)).toContain('class Root2(TypedDict)');
  });
});
