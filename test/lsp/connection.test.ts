import { describe, expect, it } from 'vitest';
import { CancellationToken } from 'vscode-languageserver';
import { runWork } from '../../server/src/lsp/long-work';
import { guarded } from '../../server/src/lsp/notices';
import { runWithProgress } from '../../server/src/lsp/progress';
import { RecoveringReader } from '../../server/src/lsp/reader';
import { framed } from '../support/lsp-client';
import { connect } from './in-process';

describe('the reader', () => {
  /** What it gives, messages and faults alike, up to the message `"end"`. */
  function read(text: string, chunkSize = Infinity) {
    const reader = new RecoveringReader();
    const found: unknown[] = [];
    const bytes = Buffer.from(text + framed('"end"'));
    return new Promise((resolve) => {
      reader.onError(({ message }) => found.push(message));
      reader.listen((message: unknown) => (message === 'end' ? resolve(found) : void found.push(message)));
      for (let at = 0; at < bytes.length; at += chunkSize) reader.receive(bytes.subarray(at, at + chunkSize));
    });
  }

  it('reads messages however the bytes are cut', async () => {
    const text = framed('"é😀"') + framed('{\r\n\r\n}');
    for (let size = 1; size <= text.length; size++) expect(await read(text, size)).toEqual(['é😀', {}]);
  });

  it('takes other headers, in any case', async () => {
    const text = 'content-length: 2\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n\r\n{}';
    expect(await read(text)).toEqual([{}]);
  });

  it('leaves alone a document that quotes a bad header', async () => {
    const quoted = 'Content-Length: -2\r\n\r\n';
    expect(await read(framed(JSON.stringify(quoted)))).toEqual([quoted]);
  });

  it.each(['Content-Length: x', 'Content-Length: -2', 'Content-Length: 99999999999', 'Hello'])(
    'reads on after the header %s',
    async (header) => {
      const found = await read(`${header}\r\n\r\n{"lost":1}${framed('{}')}`);
      expect(found).toEqual(['The header has no valid Content-Length.', {}]);
    },
  );

  it('reads on after a length that counted characters for bytes', async () => {
    expect(await read(`Content-Length: 4\r\n\r\n"éé"${framed('{}')}`)).toContainEqual({});
  });
});

describe('a failure', () => {
  const fail = () => {
    throw new Error('boom');
  };

  it.each([
    ['at once', fail],
    ['later', () => Promise.resolve().then(fail)],
  ])('of a request, %s, is logged and answered', async (_, handler) => {
    const { connection, sent, receive } = await connect();
    connection.onHover(guarded(connection, handler));
    connection.onRequest('good', () => 7);
    await receive({ id: 1, method: 'textDocument/hover' }, { id: 2, method: 'good' });
    expect(sent).toMatchObject([
      { method: 'window/logMessage', params: { type: 1 } },
      { id: 1, error: { code: -32603, message: 'dictshape failed: boom' } },
      { id: 2, result: 7 },
    ]);
    expect(JSON.stringify(sent[0])).toMatch(/failed: Error: boom.*connection\.test/);
  });

  it('of a notification is logged', async () => {
    const { connection, sent, receive } = await connect();
    connection.onNotification('bad', fail);
    await receive({ method: 'bad' });
    expect(sent).toMatchObject([{ method: 'window/logMessage', params: { type: 1 } }]);
  });
});

describe('a hold', () => {
  it('keeps calls waiting in their order, and lets through an answer, even one with no result', async () => {
    const { connection, lifeCycle, receive } = await connect();
    const seen: unknown[] = [];
    connection.onNotification('note', () => void seen.push('note'));
    connection.onRequest('ask', () => seen.push('ask'));
    const release = lifeCycle.hold();
    void lifeCycle.idle().then(() => seen.push('idle'));
    void connection.sendRequest('question').then((answer) => seen.push(answer));
    await receive({ id: 1, method: 'ask' }, { method: 'note' }, { id: 0 });
    expect(seen).toEqual([null]);
    release();
    await lifeCycle.idle();
    await receive();
    expect(seen).toEqual([null, 'ask', 'note', 'idle']);
  });

  it('ends when the editor goes, and what it had sent is still answered', async () => {
    const { lifeCycle, sent, exitCodes, receive } = await connect();
    lifeCycle.hold();
    await receive({ id: 1, method: 'shutdown' });
    lifeCycle.close();
    await expect.poll(() => exitCodes).toEqual([0]);
    expect(sent).toMatchObject([{ id: 1, result: null }]);
  });
});

describe('long work', () => {
  /** Work that goes on until the test lets it end, however fast the machine. */
  function openEnded() {
    const state = { starts: 0, steps: 0, cleanUps: 0, mayEnd: false };
    function* work() {
      const start = ++state.starts;
      try {
        for (; !state.mayEnd; state.steps++) yield { done: 1, total: 4 };
        return start;
      } finally {
        state.cleanUps++;
      }
    }
    return { state, work };
  }

  async function searching(workDoneProgress: boolean, params = {}) {
    const { connection, session, sent, receive } = await connect({ window: { workDoneProgress } });
    const { state, work } = openEnded();
    connection.onRequest('steps', () => state.steps);
    connection.onWorkspaceSymbol((_, token, progress) =>
      runWithProgress(session, 'Search', { token, progress }, work).then(() => []),
    );
    await receive({ id: 'a', method: 'workspace/symbol', params });
    await expect.poll(() => state.starts).toBe(1);
    return { sent, receive, state };
  }

  it('starts again after a change', async () => {
    const { session } = await connect();
    const { state, work } = openEnded();
    const result = runWork(session, [CancellationToken.None], work);
    session.changes.note();
    state.mayEnd = true;
    expect(await result).toBe(2);
    expect(state.cleanUps).toBe(2);
  });

  it('stops pausing when changes never stop', async () => {
    const { session } = await connect();
    let starts = 0;
    function* work() {
      starts++;
      for (const until = Date.now() + 50; Date.now() < until;) yield;
    }
    await runWork(session, [], work, () => session.changes.note());
    expect(starts).toBe(4);
  });

  it('takes no step while messages wait', async () => {
    const { sent, receive, state } = await searching(false);
    await receive(...[1, 2, 3, 4].map((id) => ({ id, method: 'steps' })));
    await expect.poll(() => sent).toHaveLength(4);
    state.mayEnd = true;
    expect(new Set(sent.map(({ result }) => result)).size).toBe(1);
  });

  it("reports progress under the editor's token, and stops when the request is cancelled", async () => {
    const { sent, receive, state } = await searching(false, { workDoneToken: 't' });
    await receive({ method: '$/cancelRequest', params: { id: 'a' } });
    await expect
      .poll(() => sent)
      .toMatchObject([
        { params: { token: 't', value: { kind: 'begin', title: 'Search', cancellable: true } } },
        { params: { token: 't', value: { kind: 'report', percentage: 25, message: '1/4' } } },
        { params: { token: 't', value: { kind: 'end' } } },
        { id: 'a', error: { code: -32800 } },
      ]);
    expect(state.cleanUps).toBe(1);
  });

  it('makes its own progress bar, whose Cancel button stops it', async () => {
    const { sent, receive } = await searching(true);
    await expect.poll(() => sent).toMatchObject([{ method: 'window/workDoneProgress/create' }]);
    await receive({ id: sent[0]?.id, result: null });
    await receive({ method: 'window/workDoneProgress/cancel', params: sent[0]?.params });
    await expect
      .poll(() => sent.slice(1))
      .toMatchObject([
        { params: { value: { kind: 'begin', percentage: 25 } } },
        { params: { value: { kind: 'end' } } },
        { id: 'a', error: { code: -32800 } },
      ]);
  });

  it('sends no progress to an editor that shows none', async () => {
    const { sent, state } = await searching(false);
    state.mayEnd = true;
    await expect.poll(() => sent).toEqual([{ jsonrpc: '2.0', id: 'a', result: [] }]);
  });
});
