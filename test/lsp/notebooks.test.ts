import { expect, it } from 'vitest';
import { SMALL_WORKSPACE_SIZE } from '../../server/src/lsp/editor-reports';
import { LspClient, range } from '../support/lsp-client';
import { cellsOf, cellUri, NOTEBOOK, openNotebook } from './notebook';
import { files } from './shop';

const CELLS = {
  a: '%matplotlib inline\nfrom shop import load\norder = load()',
  notes: 'Not (Python',
  b: '!ls\norder["totl"]',
};

async function start() {
  const client = await LspClient.start({ files });
  openNotebook(client, CELLS);
  await client.settlesOn(cellUri('b'), ['unknown-key']);
  return { client, change: (cells: object) => changeCells(client, cells) };
}

function changeCells(client: LspClient, cells: object) {
  client.notify('notebookDocument/didChange', {
    notebookDocument: { uri: client.uri(NOTEBOOK), version: 2 },
    change: { cells },
  });
}

it('shapes flow between cells, past magics and Markdown, and reports land in their own cell', async () => {
  const { client } = await start();
  expect(client.published()).toMatchObject([
    { uri: cellUri('a'), version: 1, diagnostics: [] },
    { uri: cellUri('b'), version: 1, diagnostics: [{ range: range(1, 6, 12) }] },
  ]);
});

it('a cell is edited', async () => {
  const { client, change } = await start();
  const changes = [{ range: range(1, 10, 10), text: 'a' }];
  change({ textContent: [{ document: { uri: cellUri('b'), version: 2 }, changes }] });
  expect(await client.diagnostics(cellUri('b'), 2)).toEqual([]);
});

it('cells are added, moved and removed', async () => {
  const { client, change } = await start();
  const added = cellsOf({ c: 'order = input()' });
  change({ structure: { array: { start: 2, deleteCount: 0, cells: added.cells }, didOpen: added.items } });
  await client.settlesOn(cellUri('b'), []);
  change({ structure: { array: { start: 2, deleteCount: 2, cells: cellsOf({ b: '', c: '' }).cells } } });
  await client.settlesOn(cellUri('b'), ['unknown-key']);
  change({ structure: { array: { start: 2, deleteCount: 1 }, didClose: [{ uri: cellUri('b') }] } });
  await client.settlesOn(cellUri('b'), []);
});

it('closing a notebook clears its cells', async () => {
  const { client } = await start();
  client.notify('notebookDocument/didClose', {
    notebookDocument: { uri: client.uri(NOTEBOOK) },
    cellTextDocuments: [],
  });
  await client.settlesOn(cellUri('b'), []);
});

it.each([
  ['', true],
  ['>>> ', false],
])('in a cell whose lines start with %j, a fix that adds a line is offered: %s', async (prompt, isOffered) => {
  const client = await LspClient.start({ files });
  const lines = [
    'from typing import TypedDict',
    'class A(TypedDict):',
    '    total: int',
    'a = A(total=1)',
    'a["totl"]',
  ];
  openNotebook(client, { a: lines.map((line) => prompt + line).join('\n') });
  await client.settlesOn(cellUri('a'), ['unknown-key']);
  const actions = await client.request('textDocument/codeAction', {
    textDocument: { uri: cellUri('a') },
    range: range(4, prompt.length + 3, prompt.length + 3),
    context: { diagnostics: [] },
  });
  const newTexts = JSON.stringify(actions).match(/"newText":"(?:[^"\\]|\\.)*"/g) ?? [];
  expect(newTexts.some((text) => text.includes('total'))).toBe(true);
  expect(newTexts.some((text) => text.includes('\\n'))).toBe(isOffered);
});

it.each([
  ['small', ''],
  ['large', '#'.repeat(SMALL_WORKSPACE_SIZE)],
])('in a %s workspace, a warning points to the cell that writes the key, as cells move and go', async (_, filler) => {
  const capabilities = { textDocument: { publishDiagnostics: { relatedInformation: true } } };
  const client = await LspClient.start({ files: { 'filler.py': filler }, capabilities });
  const made = 'import os\nserver = {"host": "h", "port": 1}';
  openNotebook(client, { a: 'import sys', notes: '# Title', made, read: 'server["prot"]\nserver.get("hsot")' });
  await client.settlesOn(cellUri('read'), ['absent-key', 'probable-typo']);
  const expected = [
    { range: range(0, 7, 13), relatedInformation: [{ location: { uri: cellUri('made'), range: range(1, 23, 29) } }] },
    { range: range(1, 11, 17), relatedInformation: [{ location: { uri: cellUri('made'), range: range(1, 11, 15) } }] },
  ];
  const nextPush = async (cells: object) => {
    const pushed = client.published(cellUri('read')).length;
    changeCells(client, cells);
    return (await client.until(() => client.published(cellUri('read'))[pushed])).diagnostics;
  };
  expect(await client.diagnostics(cellUri('read'), 1)).toMatchObject(expected);

  const swapped = { array: { start: 2, deleteCount: 2, cells: cellsOf({ read: '', made: '' }).cells } };
  expect(await nextPush({ structure: swapped })).toMatchObject(expected);
  const remove = (start: number, id: string) => ({
    structure: { array: { start, deleteCount: 1 }, didClose: [{ uri: cellUri(id) }] },
  });
  expect(await nextPush(remove(0, 'a'))).toMatchObject(expected);
  expect(JSON.stringify(await nextPush(remove(2, 'made')))).not.toContain(cellUri('made'));
  await client.settlesOn(cellUri('read'), []);
});
