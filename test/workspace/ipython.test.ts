import { expect, test } from 'vitest';
import { Notebook } from '../../server/src/workspace/notebook';
import { pathOf, workspaceOf } from '../support/memory-host';

const FIRST = 'from typing import TypedDict\nclass Log(TypedDict):\n    loss: int\nhistory: Log = {"loss": 1}';

/** The reports of a notebook's second cell, each with the text that it stands on. */
function reportsOn(text: string): string[] {
  const workspace = workspaceOf({});
  const path = pathOf('n.ipynb');
  workspace.setNotebook(
    path,
    [FIRST, text, 'pass'].map((each, id) => ({ id: String(id), text: each })),
  );
  return workspace.diagnostics(path).map(({ code, start, end }) => {
    const place = workspace.notebook(path)?.locate(start, end);
    return code === 'syntax-error' ? code : `${code} ${text.slice(place?.start, place?.end)}`;
  });
}

test.each([
  'pip install "a[b]>=1" c',
  'cd ..\n',
  '  ls [ab]*.py x',
  "cat it's",
  '>>> pip install x',
  '%%capture\npip install x',
  '%%time\n%%bash\nls -l x',
  '%%!\nls -l x',
  '/print 1 2\n,print a b\n;print a b',
])('IPython accepts %j', (cell) => {
  expect(reportsOn(cell)).toEqual([]);
});

test.each(['pip install x\nimport x', '# first\npip install x', 'git status', 'time = ', '# first\n  x = 1', '... x'])(
  'IPython refuses %j',
  (cell) => {
    expect(reportsOn(cell)).toContain('syntax-error');
  },
);

test.each([
  'history["los"]',
  'history ["los"]',
  '    if history:\n        history["los"]\n\n    x = 1',
  '\tx = 1\r\n\thistory["los"]',
  '>>> if history:\n...     history["los"]\n...\n>>> 1\n1',
  '  >>> x = (\n  ... history["los"])',
  'In [1]: for _ in "a":\n   ...:     history["los"]\n   ...: ',
  '%%time\n  history["los"]',
])('%j is checked, and its report is in place', (cell) => {
  expect(reportsOn(cell)).toEqual(['unknown-key "los"']);
});

test.each(["def f():\n    '''\n    >>> f()\n    '''\n    ...", 'history["lo', 'env = {"'])(
  '%j stays as it is',
  (text) => {
    expect(new Notebook([{ id: '1', text }]).text).toBe(`${text}\n\n`);
  },
);

test('a cell with a margin takes only edits within a line', () => {
  const notebook = new Notebook(['x = 1', '  y = 2\n  z = 3'].map((text) => ({ id: text, text })));
  const y = notebook.text.indexOf('y');
  expect(notebook.canTake({ start: 0, end: 0, newText: 'import a\n' })).toBe(true);
  expect(notebook.canTake({ start: y, end: y + 1, newText: 'w' })).toBe(true);
  expect(notebook.canTake({ start: y, end: y, newText: 'import a\n' })).toBe(false);
  expect(notebook.canTake({ start: y - 2, end: y + 5, newText: '' })).toBe(false);
});
