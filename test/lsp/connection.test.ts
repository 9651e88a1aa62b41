import { describe, expect, it } from 'vitest';
import { Changes } from '../../server/src/lsp/changes';
import { readClientSupport } from '../../server/src/lsp/capabilities';
import { Connection } from '../../server/src/lsp/connection';
import { frame, FrameReader } from '../../server/src/lsp/framing';
import { runWork } from '../../server/src/lsp/long-work';
import { ProgressRunner } from '../../server/src/lsp/progress';
import type { Message } from '../support/lsp-client';

function connect() {
  const sent: Message[] = [];
  const connection = new Connection(
    (text) => sent.push(JSON.parse(text.slice(text.indexOf('{'))) as Message),
    () => undefined,
  );
  const receive = (message: object) => connection.receive(Buffer.from(frame(JSON.stringify(message))));
  connection.onRequest('initialize', () => ({}));
  receive({ id: 0, method: 'initialize' });
  sent.length = 0;
  return { connection, sent, receive };
}

const turn = () => new Promise(setImmediate);

describe('framing', () => {
  it('reads messages however the bytes are cut', () => {
    const bytes = Buffer.from(frame('"é😀"') + frame('{}'));
    for (let size = 1; size <= bytes.length; size++) {
      const reader = new FrameReader();
      const frames = [];
      for (let at = 0; at < bytes.length; at += size) frames.push(...reader.read(bytes.subarray(at, at + size)));
      expect(frames).toEqual([{ body: '"é😀"' }, { body: '{}' }]);
    }
  });

  it('takes other headers, in any case', () => {
    const bytes = 'content-length: 2\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n{}';
    expect(new FrameReader().read(Buffer.from(bytes))).toEqual([{ body: '{}' }]);
  });

  it.each(['Content-Length: x', 'Content-Length: -2', 'Content-Length: 99999999999', 'Hello'])(
    'reads on after the header %s',
    (header) => {
      const frames = new FrameReader().read(Buffer.from(`${header}\r\n\r\n{"lost":1}${frame('{}')}`));
      expect(frames).toEqual([{ problem: 'The header has no valid Content-Length.' }, { body: '{}' }]);
    },
  );
});

describe('a failure', () => {
  const fail = () => {
    throw new Error('boom');
  };

  it.each([
    ['at once', fail],
    ['later', () => Promise.resolve().then(fail)],
  ])('of a request, %s, is logged and answered', async (_, handler) => {
    const { connection, sent, receive } = connect();
    connection.onRequest('bad', handler);
    connection.onRequest('good', () => 7);
    receive({ id: 1, method: 'bad' });
    await turn();
    receive({ id: 2, method: 'good' });
    expect(sent).toMatchObject([
      { method: 'window/logMessage', params: { type: 1 } },
      { id: 1, error: { code: -32603, message: 'dictshape failed: boom' } },
      { id: 2, result: 7 },
    ]);
    expect(JSON.stringify(sent[0])).toMatch(/bad failed: Error: boom.*connection\.test/);
  });

  it('of a notification is logged', () => {
    const { connection, sent, receive } = connect();
    connection.onNotification('bad', fail);
    receive({ method: 'bad' });
    expect(sent).toMatchObject([{ method: 'window/logMessage', params: { type: 1 } }]);
  });
});

describe('long work', () => {
  /** Work that goes on until the test lets it end, however fast the machine. */
  function openEnded() {
    const state = { starts: 0, cleanUps: 0, mayEnd: false };
    function* work() {
      const start = ++state.starts;
      try {
        while (!state.mayEnd) yield { done: 1, total: 4 };
        return start;
      } finally {
        state.cleanUps++;
      }
    }
    return { state, work };
  }

  function withProgress(workDoneProgress: boolean) {
    const { connection, sent, receive } = connect();
    const { state, work } = openEnded();
    const client = readClientSupport({ window: { workDoneProgress } });
    const runner = new ProgressRunner({ connection, client, changes: new Changes() });
    connection.onRequest('search', (params: object, cancellation) => runner.run('Search', params, cancellation, work));
    return { sent, receive, state };
  }

  it('starts again after a change', async () => {
    const changes = new Changes();
    const { state, work } = openEnded();
    const result = runWork({ changes }, { isCancelled: false }, work);
    changes.note();
    state.mayEnd = true;
    expect(await result).toBe(2);
    expect(state.cleanUps).toBe(2);
  });

  it('stops pausing when changes never stop', async () => {
    const changes = new Changes();
    let starts = 0;
    function* work() {
      starts++;
      for (const until = Date.now() + 50; Date.now() < until;) yield;
    }
    await runWork({ changes }, { isCancelled: false }, work, () => changes.note());
    expect(starts).toBe(4);
  });

  it("reports progress under the editor's token, and stops when the request is cancelled", async () => {
    const { sent, receive, state } = withProgress(false);
    receive({ id: 1, method: 'search', params: { workDoneToken: 't' } });
    receive({ method: '$/cancelRequest', params: { id: 1 } });
    await turn();
    expect(sent).toMatchObject([
      { params: { token: 't', value: { kind: 'begin', title: 'Search', cancellable: true } } },
      { params: { token: 't', value: { kind: 'report', percentage: 25, message: '1/4' } } },
      { params: { token: 't', value: { kind: 'end' } } },
      { id: 1, error: { code: -32800 } },
    ]);
    expect(state.cleanUps).toBe(1);
  });

  it('makes its own progress bar, whose Cancel button stops it', async () => {
    const { sent, receive } = withProgress(true);
    receive({ id: 'a', method: 'search' });
    expect(sent).toMatchObject([{ method: 'window/workDoneProgress/create' }]);
    receive({ id: sent[0]?.id, result: null });
    await turn();
    receive({ method: 'window/workDoneProgress/cancel', params: sent[0]?.params });
    await turn();
    expect(sent.slice(1)).toMatchObject([
      { params: { value: { kind: 'begin', percentage: 25 } } },
      { params: { value: { kind: 'end' } } },
      { id: 'a', error: { code: -32800 } },
    ]);
  });

  it('sends no progress to an editor that shows none', async () => {
    const { sent, receive, state } = withProgress(false);
    receive({ id: 1, method: 'search' });
    state.mayEnd = true;
    await turn();
    expect(sent).toEqual([{ jsonrpc: '2.0', id: 1, result: 1 }]);
  });
});
