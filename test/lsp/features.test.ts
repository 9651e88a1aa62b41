// What the features find is tested with them. These tests are about how it reaches an editor.
import { describe, expect, it } from 'vitest';
import type {
  ApplyWorkspaceEditParams,
  ClientCapabilities,
  CodeAction,
  Command,
  CompletionList,
  Hover,
  SemanticTokens,
  WorkspaceEdit,
} from 'vscode-languageserver';
import { type ClientOptions, LspClient, range } from '../support/lsp-client';
import { cellUri, openNotebook } from './notebook';
import { files, GOOD, SHOP, TYPO } from './shop';

const RICH: ClientCapabilities = {
  workspace: {
    workspaceEdit: { documentChanges: true },
    semanticTokens: { refreshSupport: true },
    symbol: { symbolKind: { valueSet: [8, 20] } },
  },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true }, completionItemKind: { valueSet: [5, 12, 20] } },
    codeAction: { codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } } },
    definition: { linkSupport: true },
    rename: { prepareSupport: true },
  },
};
const DECLARATION = range(4, 4, 9);
const KEY = range(1, 8, 13);

async function start(text: string, options: ClientOptions = { capabilities: RICH }) {
  const client = await LspClient.start({ files, ...options });
  client.open('main.py', text);
  const ask = <Result>(name: string, prefix: string, more: object = {}) =>
    client.request<Result>(`textDocument/${name}`, { ...client.after('main.py', prefix), ...more });
  return { client, ask };
}

const AT_CURSOR = ['hover', 'completion', 'signatureHelp', 'definition', 'documentHighlight', 'references'];

it.each([...AT_CURSOR, 'prepareRename', 'rename'])('%s answers null off a key', async (name) => {
  const { ask } = await start('count = 1\nprint(count)\n');
  expect(await ask(name, 'print(co', { newName: 'size' })).toBeNull();
});

it('a request with wrong parameters is refused, and one past the end or in a missing file finds nothing', async () => {
  const { client } = await start(GOOD);
  const textDocument = { uri: client.uri('main.py') };
  for (const method of AT_CURSOR.map((name) => `textDocument/${name}`)) {
    for (const params of [undefined, { textDocument }, { textDocument, position: { line: '1', character: 0 } }]) {
      await expect(client.request(method, params)).rejects.toMatchObject({ code: -32602 });
    }
    const position = { line: 99, character: 99 };
    expect(await client.request(method, { textDocument, position })).toBeNull();
    expect(await client.request(method, { textDocument: { uri: client.uri('gone.py') }, position })).toBeNull();
  }
});

it('a request that is cancelled before its turn is not run', async () => {
  const { client, ask } = await start(GOOD);
  const answer = client.batch(() => {
    const asked = ask('references', '"to');
    client.cancelLastRequest();
    return asked;
  });
  await expect(answer).rejects.toMatchObject({ code: -32800 });
});

describe('an editor gets the richest form that it has asked for', () => {
  it.each([
    [RICH, 'markdown', 'Amount \\*due\\*.'],
    [{}, 'plaintext', 'Amount *due*.'],
  ])('of hover', async (capabilities, kind, text) => {
    const { ask } = await start(GOOD, { capabilities });
    const { contents } = await ask<Hover>('hover', '"to');
    expect(contents).toEqual({ kind, value: expect.stringContaining(text) as unknown });
  });

  it.each([
    [RICH, true],
    [{}, false],
  ])('of completion', async (capabilities, hasSnippet) => {
    const { ask } = await start('from shop import Order\norder: Order = {}\n', { capabilities });
    const { items } = await ask<CompletionList>('completion', '{');
    expect(items.every(({ textEdit }) => textEdit)).toBe(true);
    expect(items.some(({ textEdit }) => textEdit?.newText.includes('${1:'))).toBe(hasSnippet);
  });

  it.each([
    [RICH, 20, 20],
    [{}, 8, 12],
  ])('of the kinds of symbols and values', async (capabilities, symbolKind, valueKind) => {
    const text = 'from typing import *\nclass A(TypedDict):\n    tag: Literal["x"]\na: A = {"tag": ""}\n';
    const { client, ask } = await start(text, { capabilities });
    expect(await client.request('workspace/symbol', { query: 'tag' })).toMatchObject([{ kind: symbolKind }]);
    expect(await ask('completion', '"tag": "')).toMatchObject({ items: [{ kind: valueKind }] });
  });

  it('of definition', async () => {
    const rich = await start(GOOD);
    expect(await rich.ask('definition', '"to')).toMatchObject([
      { targetUri: rich.client.uri('shop.py'), targetSelectionRange: DECLARATION },
    ]);
    const plain = await start(GOOD, {});
    expect(await plain.ask('definition', '"to')).toEqual([{ uri: plain.client.uri('shop.py'), range: DECLARATION }]);
  });

  it('of edits', async () => {
    const rich = await start(GOOD);
    const { documentChanges } = await rich.ask<WorkspaceEdit>('rename', '"to', { newName: 'sum' });
    expect(new Set(documentChanges)).toEqual(
      new Set([
        { textDocument: { uri: rich.client.uri('main.py'), version: 1 }, edits: [{ range: KEY, newText: 'sum' }] },
        {
          textDocument: { uri: rich.client.uri('shop.py'), version: null },
          edits: [{ range: DECLARATION, newText: 'sum' }],
        },
      ]),
    );
    const plain = await start(GOOD, {});
    const { changes } = await plain.ask<WorkspaceEdit>('rename', '"to', { newName: 'sum' });
    expect(changes?.[plain.client.uri('main.py')]).toEqual([{ range: KEY, newText: 'sum' }]);
  });
});

it('highlights tell reads from writes', async () => {
  const { ask } = await start(`${GOOD}load()["total"] = 1\n`);
  expect(await ask('documentHighlight', '"to')).toMatchObject([{ kind: 2 }, { kind: 3 }]);
});

it('signature help marks the key that is being given', async () => {
  const { ask } = await start('from shop import Order\nOrder(id=1, total=)\n');
  expect(await ask('signatureHelp', 'total=')).toMatchObject({ activeParameter: 1 });
});

it("workspace symbols come under the editor's progress bar", async () => {
  const { client } = await start(GOOD);
  expect(await client.request('workspace/symbol', { query: 'total', workDoneToken: 7 })).toEqual([
    { name: 'total', kind: 20, containerName: 'Order', location: { uri: client.uri('shop.py'), range: DECLARATION } },
  ]);
  expect(client.calls('$/progress').at(-1)).toEqual({ token: 7, value: { kind: 'end' } });
});

it('a long search gets a progress bar of its own', async () => {
  const many = Object.fromEntries(Array.from({ length: 500 }, (_, n) => [`shop${n}.py`, SHOP]));
  const client = await LspClient.start({ files: many, capabilities: { window: { workDoneProgress: true } } });
  const ended = client.next(({ params }) => JSON.stringify(params ?? {}).includes('"kind":"end"'));
  await client.request('workspace/symbol', { query: 'total' });
  expect((await ended).params).toMatchObject(client.calls<object>('window/workDoneProgress/create')[0] ?? []);
});

it('semantic tokens are asked for again when another file changes', async () => {
  const { client, ask } = await start(GOOD);
  expect((await ask<SemanticTokens>('semanticTokens/full', '')).data).toEqual([1, 8, 5, 0, 0]);
  const refreshed = client.next(({ method }) => method === 'workspace/semanticTokens/refresh');
  client.open('shop.py', '');
  await refreshed;
  expect((await ask<SemanticTokens>('semanticTokens/full', '')).data).toEqual([]);
});

describe('rename', () => {
  it('offers the bare key, and refuses with the reason', async () => {
    const { ask } = await start(GOOD);
    expect(await ask('prepareRename', '"to')).toEqual({ range: KEY, placeholder: 'total' });
    await expect(ask('rename', '"to', { newName: 'id' })).rejects.toMatchObject({ code: -32803 });
  });

  it('edits a closed file as it is on disk now, though no watcher has told of the change', async () => {
    const { client, ask } = await start(GOOD, {});
    await client.diagnostics('main.py');
    client.write('shop.py', `\n${SHOP}`);
    const { changes } = await ask<WorkspaceEdit>('rename', '"to', { newName: 'sum' });
    expect(changes?.[client.uri('shop.py')]).toMatchObject([{ range: range(5, 4, 9) }]);
  });

  it('edits the JSON of a closed notebook, and the cells of an open one', async () => {
    const notebook = JSON.stringify({ cells: [{ cell_type: 'code', source: GOOD }] });
    const { client, ask } = await start(GOOD, { files: { ...files, 'study.ipynb': notebook } });
    const closed = await ask<WorkspaceEdit>('rename', '"to', { newName: 'sum' });
    const at = notebook.indexOf('total');
    expect(closed.changes?.[client.uri('study.ipynb')]).toEqual([{ range: range(0, at, at + 5), newText: 'sum' }]);
    openNotebook(client, { a: 'from shop import load', b: '\nload()["total"]' });
    const { changes } = await ask<WorkspaceEdit>('rename', '"to', { newName: 'sum' });
    expect(changes?.[cellUri('b')]).toEqual([{ range: KEY, newText: 'sum' }]);
  });
});

it('a cell gets completions and tokens in its own positions', async () => {
  const client = await LspClient.start({ files });
  openNotebook(client, { a: GOOD, b: 'load()["id"]' });
  const params = { textDocument: { uri: cellUri('b') }, position: { line: 0, character: 9 } };
  const { items } = await client.request<CompletionList>('textDocument/completion', params);
  expect(items[0]?.textEdit).toMatchObject({ range: { start: { line: 0, character: 8 } } });
  expect(await client.request('textDocument/semanticTokens/full', params)).toEqual({ data: [0, 8, 2, 0, 0] });
});

it('code actions carry their edit and diagnostic, and keep to the kinds asked for', async () => {
  const { client, ask } = await start(TYPO, { capabilities: { textDocument: RICH.textDocument } });
  const diagnostics = await client.diagnostics('main.py');
  const actions = (at: number, context: object) =>
    ask<CodeAction[]>('codeAction', '', { range: range(1, at, at), context });
  const [fix] = await actions(9, { diagnostics: [] });
  expect(fix).toMatchObject({ kind: 'quickfix', isPreferred: true, diagnostics });
  expect(fix?.edit?.changes?.[client.uri('main.py')]?.[0]?.newText).toContain('total');
  expect(await actions(0, { diagnostics: [] })).toEqual([]);
  expect(await actions(0, { diagnostics })).toContainEqual(fix);
  expect(await actions(9, { diagnostics, only: ['refactor'] })).toEqual([]);
});

it('an editor without code action literals gets commands, which apply the edit until the document changes', async () => {
  const { client, ask } = await start(TYPO, { answers: { 'workspace/applyEdit': () => ({ applied: true }) } });
  const [fix] = await ask<Command[]>('codeAction', '', { range: range(1, 9, 9) });
  expect(Object.keys(fix ?? {})).toEqual(['title', 'command', 'arguments']);
  expect(client.capabilities.codeActionProvider).toBe(true);
  expect(client.capabilities.executeCommandProvider?.commands).toContain(fix?.command);
  await client.request('workspace/executeCommand', fix);
  client.change('main.py', `\n${TYPO}`);
  await expect(client.request('workspace/executeCommand', fix)).rejects.toThrow(/has changed/);
  const changes = { [client.uri('main.py')]: [{ range: range(1, 8, 12), newText: 'total' }] };
  expect(client.calls('workspace/applyEdit')).toEqual([{ label: fix?.title, edit: { changes } }]);
});

describe('inserting a TypedDict', () => {
  async function insert(json: string, applied = true) {
    const answers = { 'workspace/applyEdit': () => ({ applied }) };
    const { client } = await start('class User: ...\n\n\n', { answers });
    const argument = { ...client.after('main.py', '\n\n\n'), json, name: 'User' };
    await client.request('workspace/executeCommand', { command: 'dictshape.insertTypedDict', arguments: [argument] });
    const [call] = client.calls<ApplyWorkspaceEditParams>('workspace/applyEdit');
    return call?.edit.changes?.[client.uri('main.py')]?.map(({ newText }) => newText).join('');
  }

  it('writes the class, under a free name, and its import', async () => {
    expect(await insert('{"id": 1}')).toMatch(/import TypedDict\n.*class User2\(TypedDict\):\n {4}id: int\n/s);
  });

  it('names the place of a mistake in the JSON', async () => {
    await expect(insert('{\n"id": }')).rejects.toThrow(/line 2, column 7/);
  });

  it('says so when the editor does not take the edit', async () => {
    await expect(insert('{}', false)).rejects.toThrow(/did not apply/);
  });
});
