import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import type { ConfigurationParams, ShowMessageParams } from 'vscode-languageserver';
import { type ClientOptions, LspClient } from '../support/lsp-client';
import { files, SHOP, TYPO } from './shop';

const AS_WARNING = { rules: { 'unknown-key': 'warning' } };
const OFF = { rules: { 'unknown-key': 'off' } };
const WARNING_IN_TOML = { ...files, 'pyproject.toml': '[tool.dictshape.rules]\nunknown-key = "warning"\n' };

function answering(settingsOf: (scopeUri: string | undefined) => unknown): ClientOptions {
  return {
    capabilities: { workspace: { configuration: true } },
    answers: {
      'workspace/configuration': ({ items }: ConfigurationParams) =>
        Promise.all(items.map(({ scopeUri }) => settingsOf(scopeUri))),
    },
  };
}

async function severities(options: ClientOptions) {
  const client = await LspClient.start({ files, ...options });
  client.open('main.py', TYPO);
  const diagnostics = await client.diagnostics('main.py');
  await client.roundTrip();
  expect(client.calls('window/showMessage')).toEqual([]);
  return diagnostics.map(({ severity }) => severity);
}

describe("the editor's settings", () => {
  it.each([AS_WARNING, { dictshape: AS_WARNING }])('come in initializationOptions: %j', async (options) => {
    expect(await severities({ initialize: () => ({ initializationOptions: options }) })).toEqual([2]);
  });

  it('are awaited before anything is published', async () => {
    expect(await severities(answering(() => setTimeout(100, AS_WARNING)))).toEqual([2]);
  });

  it('override pyproject.toml', async () => {
    expect(await severities({ files: WARNING_IN_TOML, ...answering(() => OFF) })).toEqual([]);
  });

  it.each([[null], [{}], [[]], [{ scope: null, trace: { server: 'verbose' } }]])(
    'override nothing when they are %j',
    async (settings) => {
      expect(await severities({ files: WARNING_IN_TOML, ...answering(() => settings) })).toEqual([2]);
    },
  );

  it.each([
    ['fails', () => Promise.reject(new Error('no'))],
    ['never answers', () => new Promise(() => undefined)],
  ])('are done without when the editor %s', async (_, answer) => {
    expect(await severities(answering(answer))).toEqual([1]);
  });

  it('are asked for again when they change', async () => {
    let settings: unknown = OFF;
    const client = await LspClient.start({ files, ...answering(() => settings) });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual([]);
    settings = null;
    client.notify('workspace/didChangeConfiguration', { settings: null });
    await client.settlesOn('main.py', ['unknown-key']);
  });

  it('may be pushed by an editor that cannot be asked', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', TYPO);
    await client.settlesOn('main.py', ['unknown-key']);
    client.notify('workspace/didChangeConfiguration', { settings: { dictshape: OFF } });
    await client.settlesOn('main.py', []);
  });

  it('are what the editor answers, not the defaults that it pushes', async () => {
    const client = await LspClient.start({ files: WARNING_IN_TOML, ...answering(() => ({})) });
    client.notify('workspace/didChangeConfiguration', { settings: { dictshape: OFF } });
    client.open('main.py', TYPO);
    expect(await client.diagnostics('main.py')).toMatchObject([{ severity: 2 }]);
  });

  it('name the chosen interpreter', async () => {
    const client: LspClient = await LspClient.start({
      files: {
        'envs/a/pyvenv.cfg': 'version = 3.12.0\n',
        'envs/a/bin/python': '',
        'envs/a/lib/python3.12/site-packages/shop.py': SHOP,
      },
      ...answering(() => ({ selectedPython: `${client.root}/envs/a/bin/python` })),
    });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual(['unknown-key']);
    await client.roundTrip();
    expect(JSON.stringify(client.calls('window/logMessage'))).toContain(`environment ${client.root}/envs/a.`);
  });
});

it('each folder has its own imports and settings, and folders come and go', async () => {
  const folder = (client: LspClient, name: string) => ({ uri: client.uri(name), name });
  const client = await LspClient.start({
    files: { 'a/shop.py': SHOP, 'b/shop.py': SHOP },
    initialize: (client) => ({ workspaceFolders: [folder(client, 'a')] }),
    ...answering((scopeUri) => (scopeUri?.endsWith('/b') ? AS_WARNING : null)),
  });
  client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [folder(client, 'b')], removed: [] } });
  client.open('a/deep/main.py', TYPO);
  client.open('b/deep/main.py', TYPO);
  expect(await client.diagnostics('a/deep/main.py')).toMatchObject([{ severity: 1 }]);
  expect(await client.diagnostics('b/deep/main.py')).toMatchObject([{ severity: 2 }]);
  client.notify('workspace/didChangeWorkspaceFolders', { event: { added: [], removed: [folder(client, 'b')] } });
  client.change('b/deep/main.py', `${SHOP}load()["totl"]\n`);
  expect(await client.diagnostics('b/deep/main.py')).toMatchObject([{ severity: 1 }]);
});

describe('a mistake in the configuration', () => {
  const shown = (client: LspClient) => client.calls<ShowMessageParams>('window/showMessage').map((m) => m.message);

  it('is shown once while files are still checked, and again if it comes back', async () => {
    const broken = '[tool.dictshape\n';
    const client = await LspClient.start({ files });
    client.open('main.py', TYPO);
    const shownAfter = async (toml: string) => {
      client.write('pyproject.toml', toml);
      client.notify('workspace/didChangeWatchedFiles', { changes: [{ uri: client.uri('pyproject.toml'), type: 2 }] });
      client.change('main.py', TYPO);
      expect(await client.codes('main.py')).toEqual(['unknown-key']);
      await client.roundTrip();
      return shown(client).length;
    };
    for (const [toml, count] of [
      [broken, 1],
      [broken, 1],
      ['', 1],
      [broken, 2],
    ] as const) {
      expect(await shownAfter(toml)).toBe(count);
    }
    expect(shown(client)[0]).toContain(`${client.root}/pyproject.toml`);
  });

  it('in the editor is shown as text, and costs no other setting', async () => {
    const client = await LspClient.start({ files, ...answering(() => ({ ...OFF, scope: '[a](command:b)' })) });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual([]);
    await client.roundTrip();
    expect(shown(client)).toEqual([
      `dictshape: in the editor's settings: scope must be "shapes" or "all", not "[a] (command:b)".`,
    ]);
  });
});
