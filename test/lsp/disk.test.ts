import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import type { RegistrationParams } from 'vscode-languageserver';
import { LspClient } from '../support/lsp-client';
import { files, GOOD, RENAMED_SHOP, SHOP, TYPO } from './shop';

describe('in an editor that watches files', () => {
  const capabilities = { workspace: { didChangeWatchedFiles: { dynamicRegistration: true } } };

  /** The diagnostics of the next version show what the event alone did. */
  async function codesAfterEvent(client: LspClient, names: string[], type: number, text: string) {
    client.notify('workspace/didChangeWatchedFiles', {
      changes: names.map((name) => ({ uri: client.uri(name), type })),
    });
    client.change('main.py', text);
    return client.codes('main.py');
  }

  it('a module that is created, changed or deleted takes effect', async () => {
    const client = await LspClient.start({ capabilities });
    client.open('main.py', TYPO);
    expect(await client.codes('main.py')).toEqual([]);
    expect(client.calls<RegistrationParams>('client/registerCapability')).toMatchObject([
      { registrations: [{ method: 'workspace/didChangeWatchedFiles' }] },
    ]);
    client.write('shop/__init__.py', SHOP);
    expect(await codesAfterEvent(client, ['shop'], 1, TYPO)).toEqual(['unknown-key']);
    client.write('shop/__init__.py', RENAMED_SHOP);
    expect(await codesAfterEvent(client, ['shop/__init__.py'], 2, GOOD)).toEqual(['unknown-key']);
    rmSync(join(client.root, 'shop'), { recursive: true });
    expect(await codesAfterEvent(client, ['shop'], 3, GOOD)).toEqual([]);
  });

  it('1,000 files change at once', async () => {
    const modules = Array.from({ length: 1000 }, (_, n) => `shop${n}`);
    const names = modules.map((module) => `${module}.py`);
    const client = await LspClient.start({
      capabilities,
      files: Object.fromEntries(names.map((name) => [name, SHOP])),
    });
    const text = modules.map((module) => `import ${module}\n${module}.load()["total"]\n`).join('');
    client.open('main.py', text);
    expect(await client.codes('main.py')).toEqual([]);
    for (const name of names) client.write(name, RENAMED_SHOP);
    expect(await codesAfterEvent(client, names, 2, text)).toEqual(Array(1000).fill('unknown-key'));
  });
});

describe('in an editor that watches nothing', () => {
  it('a change on disk is noticed while the user does nothing', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', GOOD);
    await client.settlesOn('main.py', []);
    client.write('shop.py', RENAMED_SHOP);
    await client.settlesOn('main.py', ['unknown-key']);
    expect(client.calls('client/registerCapability')).toEqual([]);
  });

  it('a document that is opened is checked against the disk as it is now', async () => {
    const client = await LspClient.start({ files });
    client.open('main.py', GOOD);
    await client.diagnostics('main.py');
    client.write('shop.py', RENAMED_SHOP);
    client.open('other.py', GOOD);
    expect(await client.codes('other.py')).toEqual(['unknown-key']);
  });
});
