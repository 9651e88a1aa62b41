import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { FullDocumentDiagnosticReport } from 'vscode-languageserver';
import { LspClient, range } from '../support/lsp-client';
import { files, GOOD, RENAMED_SHOP, SHOP, TYPO } from './shop';

describe('pushed diagnostics', () => {
  it('come for each version, even when empty, and are cleared on close', async () => {
    const client = await LspClient.start({ files });
    expect(client.capabilities.diagnosticProvider).toBeUndefined();
    client.open('main.py', TYPO);
    expect(await client.diagnostics('main.py')).toMatchObject([
      { code: 'unknown-key', severity: 1, source: 'dictshape', range: range(1, 7, 13) },
    ]);
    client.change('main.py', 'a', range(1, 11, 11));
    expect(await client.diagnostics('main.py')).toEqual([]);
    client.change('main.py', TYPO);
    await client.settlesOn('main.py', ['unknown-key']);
    client.close('main.py');
    await client.settlesOn('main.py', []);
  });

  it('come for a version that changes nothing, and a message with one bad change changes nothing', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', TYPO);
    const change = (version: number, contentChanges: object[]) =>
      client.notify('textDocument/didChange', {
        textDocument: { uri: client.uri('main.py'), version },
        contentChanges,
      });
    change(2, [{ text: GOOD }, { text: 7 }]);
    change(3, []);
    expect(await client.codes('main.py', 3)).toEqual(['unknown-key']);
  });

  it('come for the edited document first, and then for every other open one', async () => {
    const client = await LspClient.start({ files });
    const opened = { 'shop.py': SHOP, 'unrelated.py': '', 'main.py': GOOD };
    for (const [name, text] of Object.entries(opened)) client.open(name, text);
    await client.diagnostics('main.py');
    client.change('shop.py', RENAMED_SHOP);
    const round = await client.until(() => {
      const all = client.published();
      const start = all.findIndex(({ version }) => version === 2);
      return start >= 0 && all.length >= start + 3 ? all.slice(start) : undefined;
    });
    expect(round).toMatchObject([
      { uri: client.uri('shop.py'), diagnostics: [] },
      { uri: client.uri('main.py'), version: 1, diagnostics: [{ code: 'unknown-key' }] },
      { uri: client.uri('unrelated.py'), version: 1, diagnostics: [] },
    ]);
  });

  it('skip the versions that were replaced before they could be checked', async () => {
    const client = await LspClient.start({ files });
    client.batch(() => {
      client.open('main.py', GOOD);
      for (let count = 0; count < 9; count++) client.change('main.py', count % 2 ? GOOD : TYPO);
    });
    await client.diagnostics('main.py');
    expect(client.published()).toMatchObject([{ version: 10, diagnostics: [{ code: 'unknown-key' }] }]);
  });

  it('always fit the version that they name, when edits land in the middle of a long check', async () => {
    const client = await LspClient.start({ files });
    const body = Array.from({ length: 1500 }, (_, n) => `def f${n}():\n    return load()["id"]\n`).join('');
    client.open('main.py', `from shop import load\n${body}load()["totl"]\n`);
    for (let count = 0; count < 20; count++) {
      client.change('main.py', '\n', range(0, 0, 0));
      await client.roundTrip();
    }
    await client.diagnostics('main.py');
    for (const { version = 0, diagnostics } of client.published()) {
      expect(diagnostics.map((each) => each.range.start.line)).toEqual([3000 + version]);
    }
  });

  it('go back to the text on disk when an edited dependency is closed unsaved', async () => {
    const client = await LspClient.start({ files });
    client.open('shop.py', RENAMED_SHOP);
    client.open('main.py', GOOD);
    await client.settlesOn('main.py', ['unknown-key']);
    client.close('shop.py');
    await client.settlesOn('main.py', []);
  });
});

it('a client that pulls gets nothing pushed, and is told to pull again after a change on disk', async () => {
  const capabilities = { textDocument: { diagnostic: {} }, workspace: { diagnostics: { refreshSupport: true } } };
  const client = await LspClient.start({ files: { ...files, 'closed.py': TYPO }, capabilities });
  const pull = async (name: string) => {
    const params = { textDocument: { uri: client.uri(name) } };
    const { items } = await client.request<FullDocumentDiagnosticReport>('textDocument/diagnostic', params);
    return items.map(({ code }) => code);
  };
  expect(client.capabilities.diagnosticProvider).toMatchObject({ interFileDependencies: true });
  client.open('main.py', TYPO);
  expect(await pull('main.py')).toEqual(['unknown-key']);
  expect(await pull('closed.py')).toEqual(['unknown-key']);
  const refreshed = client.next(({ method }) => method === 'workspace/diagnostic/refresh');
  client.write('shop.py', RENAMED_SHOP);
  await refreshed;
  expect(await pull('main.py')).toEqual([]);
  expect(client.published()).toEqual([]);
});

describe('positions', () => {
  it.each([
    ['utf-8', 17],
    ['utf-16', 14],
    ['utf-32', 13],
  ])('count in %s, both ways', async (encoding, column) => {
    const client = await LspClient.start({ files, capabilities: { general: { positionEncodings: ['x', encoding] } } });
    expect(client.capabilities.positionEncoding).toBe(encoding);
    client.open('main.py', 'from shop import load\n"é😀", load()["totl"]\n');
    expect(await client.diagnostics('main.py')).toMatchObject([{ range: range(1, column, column + 6) }]);
    client.change('main.py', 'id', range(1, column + 1, column + 5));
    expect(await client.diagnostics('main.py')).toEqual([]);
  });

  it.each(['\r\n', '\r'])('count lines that end in %j', async (lineEnd) => {
    const client = await LspClient.start({ files });
    client.open('main.py', TYPO.replaceAll('\n', lineEnd));
    expect(await client.diagnostics('main.py')).toMatchObject([{ range: range(1, 7, 13) }]);
  });

  it('count a byte order mark that the editor sends', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', '\ufefffrom shop import load; load()["totl"]\n');
    expect(await client.diagnostics('main.py')).toMatchObject([{ range: range(0, 31, 37) }]);
  });

  it('follow several changes in one message, each counted after the one before', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', TYPO);
    client.notify('textDocument/didChange', {
      textDocument: { uri: client.uri('main.py'), version: 2 },
      contentChanges: [
        { range: range(0, 0, 0), text: '\n' },
        { range: range(2, 11, 11), text: 'a' },
        { range: range(99, 5, 5), text: 'load()["x"]' },
      ],
    });
    expect(await client.diagnostics('main.py', 2)).toMatchObject([{ range: range(3, 7, 10) }]);
  });
});

describe('a document is checked', () => {
  it('in a folder whose name has a space, % and #', async () => {
    const client = await LspClient.start({ files: { 'a b/100% c#/shop.py': SHOP } });
    client.open('a b/100% c#/main.py', TYPO);
    expect(await client.codes('a b/100% c#/main.py')).toEqual(['unknown-key']);
  });

  it.each(['file:///c%3A/Users/a%20b/main.py', 'git:/main.py?HEAD'])('under the URI %s, as spelt', async (uri) => {
    const client = await LspClient.start();
    client.open(uri, `${SHOP}load()["totl"]\n`);
    expect(await client.codes(uri)).toEqual(['unknown-key']);
  });

  it("when untitled, with the workspace's imports", async () => {
    const client = await LspClient.start({ files });
    client.open('untitled:Untitled-1', TYPO);
    expect(await client.codes('untitled:Untitled-1')).toEqual(['unknown-key']);
  });

  it('with no workspace folder', async () => {
    const client = await LspClient.start({ files, initialize: () => ({ workspaceFolders: null }) });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual(['unknown-key']);
  });

  it('under the root of a client that knows no workspace folders', async () => {
    const initialize = (client: LspClient) => ({ workspaceFolders: null, rootUri: client.uri('') });
    const client = await LspClient.start({ files, initialize });
    client.open('scripts/main.py', TYPO);
    expect(await client.codes('scripts/main.py')).toEqual(['unknown-key']);
  });

  it('against the unsaved text of a module, in a workspace reached through a link', async () => {
    const client = await LspClient.start({
      files: { 'real/shop.py': SHOP, 'real/main.py': '' },
      initialize: (client) => {
        symlinkSync('real', join(client.root, 'link'));
        return { workspaceFolders: [{ uri: client.uri('link'), name: 'link' }] };
      },
    });
    client.open('link/shop.py', RENAMED_SHOP);
    client.open('link/main.py', GOOD);
    expect(await client.codes('link/main.py')).toEqual(['unknown-key']);
  });
});
