import { spawn } from 'node:child_process';
import { describe, expect, it } from 'vitest';
import { framed, LspClient } from '../support/lsp-client';
import { files, GOOD, TYPO } from './shop';

describe('the server exits', () => {
  it('with 0 after shutdown and exit, refusing requests between them', async () => {
    const client = await LspClient.start();
    expect(await client.request('shutdown')).toBeNull();
    await expect(client.request('workspace/symbol', { query: '' })).rejects.toMatchObject({ code: -32600 });
    client.notify('exit');
    expect(await client.exited).toBe(0);
  });

  it('only once it has answered a shutdown that came together with the exit', async () => {
    const client = await LspClient.start();
    const answer = client.batch(() => {
      const asked = client.request('shutdown');
      client.notify('exit');
      return asked;
    });
    client.process.stdin.end();
    expect(await answer).toBeNull();
    expect(await client.exited).toBe(0);
  });

  it('with 1 on exit alone', async () => {
    const client = await LspClient.start();
    client.notify('exit');
    expect(await client.exited).toBe(1);
  });

  it('when its input closes', async () => {
    const client = await LspClient.start();
    client.process.stdin.end();
    expect(await client.exited).toBe(1);
  });

  it.each(['initialize', 'the command line'])('when the process named in %s dies', async (namedIn) => {
    const editor = spawn(process.execPath, ['-e', 'process.stdin.resume()']);
    const client = await LspClient.start(
      namedIn === 'initialize'
        ? { initialize: () => ({ processId: editor.pid }) }
        : { args: [`--clientProcessId=${String(editor.pid)}`] },
    );
    editor.kill();
    expect(await client.exited).toBe(1);
  });
});

describe('out of order', () => {
  it('a request before initialize is refused, and a notification is dropped', async () => {
    const client = new LspClient();
    client.open('early.py', 'x = (');
    await expect(client.request('shutdown')).rejects.toMatchObject({ code: -32002 });
    expect(await client.request('initialize', {})).toMatchObject({ serverInfo: { name: 'dictshape' } });
    client.open('main.py', '');
    await client.diagnostics('main.py');
    expect(client.published('early.py')).toEqual([]);
  });

  it('a second initialize is refused', async () => {
    const client = await LspClient.start();
    await expect(client.request('initialize', { capabilities: {} })).rejects.toMatchObject({ code: -32600 });
  });

  it('an older version, and a change or a close of what is not open, are passed over', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', GOOD);
    client.change('main.py', TYPO);
    const textDocument = { uri: client.uri('main.py'), version: 1 };
    client.notify('textDocument/didChange', { textDocument, contentChanges: [{ text: GOOD }] });
    client.change('other.py', GOOD);
    client.close('other.py');
    client.change('main.py', '', { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } });
    expect(await client.codes('main.py')).toEqual(['unknown-key']);
    expect(client.published('other.py')).toEqual([]);
    expect(JSON.stringify(client.calls('window/logMessage'))).toContain('came after version 2');
  });
});

describe('a malformed message is answered, and the server lives on', () => {
  it.each([
    [framed('{"id": 1,'), null, -32700],
    [framed(''), null, -32700],
    ['Content-Size: 2\r\n\r\n{}', null, -32700],
    [framed('[]'), null, -32600],
    [framed('null'), null, -32600],
    [framed('{"id": "a"}'), 'a', -32600],
    [framed('{"id": {}, "method": "shutdown"}'), null, -32600],
    [framed('{"id": "a", "method": "constructor"}'), 'a', -32601],
  ])('%j', async (bytes, id, code) => {
    const client = await LspClient.start({ files });
    const answer = client.next((message) => message.error !== undefined);
    client.sendRaw(bytes);
    expect(await answer).toMatchObject({ id, error: { code } });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual(['unknown-key']);
  });
});

it('lives through notifications with wrong parameters, and answers that it never asked for', async () => {
  const client = await LspClient.start({ files });
  const methods = [
    ...['Open', 'Change', 'Close', 'Save'].flatMap((verb) => [
      `textDocument/did${verb}`,
      `notebookDocument/did${verb}`,
    ]),
    ...['Configuration', 'WatchedFiles', 'WorkspaceFolders'].map((what) => `workspace/didChange${what}`),
    '$/cancelRequest',
    '$/setTrace',
  ];
  for (const method of methods) {
    for (const params of [null, 3, {}, { textDocument: { uri: 'file:///a.py' } }]) client.notify(method, params);
  }
  client.send({ id: 999, result: null });
  client.open('main.py', TYPO);
  expect(await client.codes('main.py')).toEqual(['unknown-key']);
});
