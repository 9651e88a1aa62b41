// Warnings that need the whole workspace follow the first answer. The server runs in this process, so that the tests
// can count its work and end its pauses themselves.
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import type { ClientCapabilities, CodeAction, Diagnostic, PublishDiagnosticsParams } from 'vscode-languageserver';
import { spanAfterEdits } from '../../server/src/lsp/carry';
import { PAUSE_BEFORE_SEARCH_MS, serveDiagnostics } from '../../server/src/lsp/diagnostics';
import { DiskWatcher } from '../../server/src/lsp/disk-watcher';
import { SMALL_WORKSPACE_SIZE } from '../../server/src/lsp/editor-reports';
import { serveFeatures } from '../../server/src/lsp/handlers';
import { range } from '../support/lsp-client';
import { type Files, MemoryHost } from '../support/memory-host';
import { connect, uriOf } from './in-process';

const CONFIG = 'SETTINGS = {"host": "h", "port": 1}\n';
const MAIN = 'from config import SETTINGS\nprint(SETTINGS["timeout"])\n';
const FILLERS = 300;
const FILLER = `# ${'x'.repeat(SMALL_WORKSPACE_SIZE / 10)}\n`;
const LARGE = Object.fromEntries(Array.from({ length: FILLERS }, (_, n) => [`app/part${n}/filler.py`, FILLER]));

const PUSHES: ClientCapabilities = {
  textDocument: {
    publishDiagnostics: { relatedInformation: true },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: ['quickfix'] } },
      dataSupport: true,
      resolveSupport: { properties: ['edit'] },
    },
  },
};
const PULLS: ClientCapabilities = { textDocument: { diagnostic: {} } };
const REFRESHES: ClientCapabilities = { ...PULLS, workspace: { diagnostics: { refreshSupport: true } } };

beforeEach(() => {
  vi.useFakeTimers({ toFake: ['setTimeout', 'clearTimeout'] });
  // Each look at the clock takes a millisecond: a slow machine, on which a slice of work is a few steps.
  let now = 0;
  vi.spyOn(Date, 'now').mockImplementation(() => now++);
});
afterEach(() => {
  vi.useRealTimers();
  vi.restoreAllMocks();
});

const summary = (diagnostics: Diagnostic[]) => diagnostics.map(({ code, range }) => `${code} ${range.start.line}`);

async function start(capabilities: ClientCapabilities, files: Files = LARGE) {
  const host = new MemoryHost({ ...files, 'config.py': CONFIG, 'main.py': MAIN });
  const server = await connect(capabilities, host);
  serveDiagnostics(server.session, () => undefined);
  serveFeatures(server.session, new DiskWatcher(server.session));
  let [lastId, version] = [0, 1];
  const turn = () => new Promise((resolve) => setImmediate(resolve));
  const until = async (holds: () => boolean) => {
    while (!holds()) await turn();
  };
  /** Waits until the server has neither worked nor spoken for many turns. */
  const rest = async () => {
    for (let [quiet, last] = [0, Date.now()]; quiet < 30;) {
      await turn();
      const now = Date.now();
      [quiet, last] = [now === last + 1 ? quiet + 1 : 0, now];
    }
  };
  const calls = (method: string) => server.sent.filter((message) => message.method === method);
  const published = (name: string) =>
    calls('textDocument/publishDiagnostics')
      .map(({ params }) => params as PublishDiagnosticsParams)
      .filter(({ uri }) => uri === uriOf(name));
  const request = async <Result>(method: string, params: object = {}) => {
    const id = `request ${++lastId}`;
    await server.receive({ id, method, params: { textDocument: { uri: uriOf('main.py') }, ...params } });
    await until(() => server.sent.some((message) => message.id === id));
    const answer = server.sent.find((message) => message.id === id);
    expect(answer?.error).toBeUndefined();
    return answer?.result as Result;
  };
  const change = async (name: string, text: string) => {
    const params = { textDocument: { uri: uriOf(name), version: ++version }, contentChanges: [{ text }] };
    await server.receive({ method: 'textDocument/didChange', params });
    await rest();
  };
  await server.open('main.py', MAIN);
  await rest();
  return {
    ...{ host, work: server.workspace.work, open: server.open, until, published, request, change },
    pushes: (name: string) => published(name).map(({ diagnostics }) => summary(diagnostics).join()),
    refreshes: () => calls('workspace/diagnostic/refresh').length,
    pull: async () => summary((await request<{ items: Diagnostic[] }>('textDocument/diagnostic')).items),
    /** The user stops typing, for as long as the server has work. */
    pause: async () => {
      vi.advanceTimersByTime(PAUSE_BEFORE_SEARCH_MS);
      await rest();
    },
  };
}

describe('in a small workspace', () => {
  it('the first push has the flow warnings, however slow the machine, and no second one comes', async () => {
    const { pushes, pause } = await start(PUSHES, {});
    expect(pushes('main.py')).toEqual(['absent-key 1']);
    await pause();
    expect(pushes('main.py')).toEqual(['absent-key 1']);
  });

  it('the first pull has them', async () => {
    const { pull, pause, refreshes } = await start(REFRESHES, {});
    expect(await pull()).toEqual(['absent-key 1']);
    await pause();
    expect(refreshes()).toBe(0);
  });
});

describe('in a large workspace', () => {
  it('the first push reads few files, and the flow warnings follow', async () => {
    const { host, work, pushes, pause } = await start(PUSHES);
    expect(pushes('main.py')).toEqual(['']);
    expect(host.calls.readFile).toBeLessThan(20);
    expect(work.functionsExtracted).toBe(0);
    await pause();
    expect(pushes('main.py')).toEqual(['', 'absent-key 1']);
  });

  it('a warning and its evidence move with the text, never flicker, and cost no search while typing', async () => {
    const { work, open, change, published, pushes, pause } = await start(PUSHES);
    await open('config.py', CONFIG);
    await pause();
    const [from, extracted] = [pushes('main.py').length, work.functionsExtracted];
    await change('main.py', `\n${MAIN}`);
    await change('main.py', `\n\n${MAIN}x = 1\n`);
    await change('config.py', `\n${CONFIG}`);
    expect(work.functionsExtracted).toBe(extracted);
    await pause();
    expect(pushes('main.py').slice(from)).toEqual(['absent-key 2', 'absent-key 3', 'absent-key 3']);
    expect(published('main.py').at(-1)?.diagnostics).toMatchObject([
      { range: range(3, 15, 24), relatedInformation: [{ location: { range: { start: { line: 1 } } } }] },
    ]);
  });

  it('a warning goes at once when its key is edited', async () => {
    const { change, pushes, pause } = await start(PUSHES);
    await pause();
    await change('main.py', MAIN.replace('timeout', 'port'));
    expect(pushes('main.py')).toEqual(['', 'absent-key 1', '']);
  });

  it('an edit in one file changes the warnings of another', async () => {
    const { open, change, pushes, pause } = await start(PUSHES);
    await open('config.py', CONFIG.replace('port', 'timeout'));
    await pause();
    expect(pushes('main.py').at(-1)).toBe('');
    await change('config.py', CONFIG);
    await pause();
    expect(pushes('main.py').at(-1)).toBe('absent-key 1');
  });

  it('a request is answered in the middle of the listing, and a keystroke stops the search', async () => {
    const { host, until, request, change, pushes, pause } = await start(PUSHES, {
      ...Object.fromEntries(Array.from({ length: 1500 }, (_, n) => [`data/${n}/notes.txt`, ''])),
    });
    const listed = host.calls.readDirectory;
    vi.advanceTimersByTime(PAUSE_BEFORE_SEARCH_MS);
    await until(() => host.calls.readDirectory > listed);
    await request('textDocument/documentHighlight', { position: { line: 0, character: 0 } });
    await change('main.py', `\n${MAIN}`);
    expect(host.calls.readDirectory).toBeLessThan(listed + 200);
    expect(pushes('main.py')).toEqual(['', '']);
    await pause();
    expect(host.calls.readDirectory).toBeGreaterThan(1500);
    expect(pushes('main.py')).toEqual(['', '', 'absent-key 2']);
  });

  it('what an editor asks on each move of the cursor searches no other file', async () => {
    const { host, request, change } = await start(PUSHES);
    const text = `${MAIN}def show(options):\n    found = {"a": options["size"]}\n    return found\n`;
    await change('main.py', text);
    await request('textDocument/semanticTokens/full');
    for (const [line, content] of text.split('\n').entries()) {
      for (const { index } of content.matchAll(/\w+/g)) {
        const at = range(line, index, index);
        await request('textDocument/documentHighlight', { position: at.start });
        await request('textDocument/codeAction', { range: at, context: { diagnostics: [] } });
      }
    }
    expect(host.calls.readFile).toBeLessThan(20);
  });

  it('a warning that was carried has its fix, and so has one that only the editor remembers', async () => {
    const { request, change, pause } = await start(PUSHES);
    const fixes = async (line: number, diagnostics: object[]) => {
      const params = { range: range(line, 17, 17), context: { diagnostics, only: ['quickfix'] } };
      return (await request<CodeAction[]>('textDocument/codeAction', params)).map(({ title }) => title).join();
    };
    const typo = MAIN.replace('timeout', 'prot');
    await change('main.py', typo);
    expect(await fixes(1, [{ code: 'absent-key', range: range(1, 15, 21) }])).toContain('"port"');
    await pause();
    await change('main.py', `\n${typo}`);
    expect(await fixes(2, [])).toContain('"port"');
  });

  it('a client that pulls is told to pull again only when a warning differs', async () => {
    const { host, open, change, pull, pause, refreshes } = await start(REFRESHES);
    expect(await pull()).toEqual([]);
    expect(host.calls.readFile).toBeLessThan(20);
    await pause();
    expect([refreshes(), await pull()]).toEqual([1, ['absent-key 1']]);
    await change('main.py', `\n${MAIN}`);
    expect(await pull()).toEqual(['absent-key 2']);
    await pause();
    expect(refreshes()).toBe(1);
    await open('config.py', CONFIG.replace('port', 'timeout'));
    await pause();
    expect([refreshes(), await pull()]).toEqual([2, []]);
  });

  it('a client that cannot be told to pull again gets everything at once', async () => {
    const { pull } = await start(PULLS);
    expect(await pull()).toEqual(['absent-key 1']);
  });
});

it.each([
  ['an edit after it', 'a <k> b', 'a <k> bb'],
  ['an edit before it', 'a <k> b', 'aa <k> b'],
  ['edits on both sides', 'k a <k> b', 'x k a <k> c'],
  ['edits on both sides, one of them a copy', 'a\nb <k>\nc', 'k\nb <k>\nd'],
  ['a move of its line', 'a\n<k>\nb\n', '<k>\nb\na\n'],
  ['no edit of its own text', 'a <key> b', 'a kay b'],
  ['no deletion of its line, though a copy stays', 'a\nb <k>\nc k', 'x\nc k y'],
])('a span is followed through %s', (_, before, after) => {
  const plain = (text: string) => text.replace(/[<>]/g, '');
  const spanIn = (text: string) => ({ start: text.indexOf('<'), end: text.indexOf('>') - 1 });
  const expected = after.includes('<') ? spanIn(after) : undefined;
  expect(spanAfterEdits(plain(before), plain(after), spanIn(before))).toEqual(expected);
});
