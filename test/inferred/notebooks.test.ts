import { expect, test } from 'vitest';
import { dictshape, folderOf, notebookOf } from '../cli/command';
import { pathOf, workspaceOf } from '../support/memory-host';

const MADE = 'server = {"host": "h", "port": 1}';
const READ = 'server["timeout"]';

function codesOf(cells: string[]) {
  const workspace = workspaceOf({ 'study.ipynb': notebookOf(...cells) });
  return workspace.diagnostics(pathOf('study.ipynb')).map(({ code }) => code);
}

test.each([
  ['a key that no cell writes', [MADE, READ], 'absent-key'],
  ['a dict that a later cell makes', [READ, MADE], 'absent-key'],
  ['a function that another cell calls', [`def show(server):\n    return ${READ}`, 'show({"host": 1})'], 'absent-key'],
  ['magics that touch no variable', [`%pip install x\n${MADE}`, `!ls\n${READ}`], 'absent-key'],
  ['a variable that is bound twice, never with the key', [MADE, 'server = {"name": 1}', READ], 'absent-key'],
  ['a key of another variable', [MADE, 'client = {"timeout": 1}', READ], 'absent-key'],
  ['a slip', [MADE, 'server.get("hsot")'], 'probable-typo'],
])('a notebook gets a warning on %s', (_, cells, code) => {
  expect(codesOf(cells)).toEqual([code]);
});

test.each([
  ['a later cell writes the key', [MADE, READ, `${READ} = 1`]],
  ['a later cell binds a dict with the key', [MADE, READ, 'server = {"timeout": 1}']],
  ['an earlier cell does', ['server = {"timeout": 1}', MADE, READ]],
  ['a later cell hands the dict to unknown code', [`import lib\n${MADE}`, READ, 'lib.fill(server)']],
  ['the cell that made the dict was deleted', [READ]],
  ['a magic gives the value', [MADE, 'server = %env', READ]],
  ['a magic writes the key', [MADE, `%time ${READ} = 1`, READ]],
  ['a script is run', [MADE, '%run setup.py', READ]],
  ['a script is run with no %', [MADE, 'run setup.py', READ]],
  ['variables are restored', [MADE, '%store -r', READ]],
])('a notebook gets none if %s', (_, cells) => {
  expect(codesOf(cells)).toEqual([]);
});

test('check names the cell of each warning', () => {
  const folder = folderOf({ 'study.ipynb': notebookOf(MADE, `\n${READ}`, 'server.get("hsot")') });
  const { status, stdout } = dictshape(folder, ['check', '--output-format', 'concise']);
  expect(status).toBe(0);
  expect(stdout.match(/^.*\]/gm)).toEqual([
    'study.ipynb:cell 3:2:8: warning[absent-key]',
    'study.ipynb:cell 4:1:12: warning[probable-typo]',
  ]);
});
