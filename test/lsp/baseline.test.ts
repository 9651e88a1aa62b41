import { expect, test } from 'vitest';
import { dictshape, TYPO } from '../cli/command';
import { LspClient, range } from '../support/lsp-client';

const FILES = { 'pyproject.toml': '[tool.dictshape]\nbaseline = "known.json"\n', 'sub/a.py': TYPO };

test('the editor hides what the baseline accepts, follows its changes, and keeps the fixes', async () => {
  const client = await LspClient.start({ files: { ...FILES, 'known.json': '{"version": 1, "files": {}}' } });
  client.open('sub/a.py', TYPO);
  expect(await client.codes('sub/a.py')).toEqual(['unknown-key']);

  dictshape(client.root, ['check', '--update-baseline']);
  await client.settlesOn('sub/a.py', []);
  const actions = await client.request<{ title: string }[]>('textDocument/codeAction', {
    textDocument: { uri: client.uri('sub/a.py') },
    range: range(6, 14, 14),
    context: { diagnostics: [] },
  });
  expect(actions[0]?.title).toContain('"total"');

  client.change('sub/a.py', `\n\n${TYPO}order["totl"]\n`);
  expect((await client.diagnostics('sub/a.py')).map((each) => each.range)).toEqual([range(9, 6, 12)]);
});

test('a damaged baseline is named once, and hides nothing until it is mended', async () => {
  const client = await LspClient.start({ files: { ...FILES, 'known.json': '{"version": 7}' } });
  client.open('sub/a.py', TYPO);
  expect(await client.codes('sub/a.py')).toEqual(['unknown-key']);
  client.change('sub/a.py', `\n${TYPO}`);
  await client.diagnostics('sub/a.py');
  await client.roundTrip();
  const shown = [...client.calls('window/showMessage'), ...client.calls('window/showMessageRequest')];
  expect(shown).toMatchObject([{ message: expect.stringContaining('known.json: It has version 7') as string }]);

  client.write('known.json', '');
  dictshape(client.root, ['check', '--update-baseline']);
  await client.settlesOn('sub/a.py', []);
});
