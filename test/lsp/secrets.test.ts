import { expect, it } from 'vitest';
import { LspClient } from '../support/lsp-client';

const SECRET = 'hunter2';
const MAIN = `import configparser, os
ini = configparser.ConfigParser()
ini.read("site.conf")
os.environ["TOKEN_ONE"], os.getenv("TOKNE_ONE")
ini["mail"]["sender"], ini["mail"]["sendre"]
`;

it('sends and logs no value of a .env or INI file', async () => {
  const files = { '.env': `TOKEN_ONE=${SECRET}\n"${SECRET}`, 'site.conf': `[mail]\nsender=${SECRET}\n${SECRET}` };
  const client = await LspClient.start({
    files: { ...files, 'main.py': MAIN },
    capabilities: { textDocument: { publishDiagnostics: { relatedInformation: true } } },
    initialize: () => ({ trace: 'verbose' }),
  });
  let logged = '';
  client.process.stderr.on('data', (chunk) => (logged += String(chunk)));
  const textDocument = { uri: client.uri('main.py') };
  client.notify('textDocument/didOpen', {
    textDocument: { ...textDocument, languageId: 'python', version: 1, text: MAIN },
  });
  await client.settlesOn('main.py', ['probable-typo', 'probable-typo']);
  for (const line of [3, 4]) {
    const params = { textDocument, position: { line, character: 15 }, context: { includeDeclaration: true } };
    for (const method of ['hover', 'definition', 'references'])
      expect(await client.request(`textDocument/${method}`, params)).toBeTruthy();
    await client.request('textDocument/completion', { textDocument, position: params.position });
  }
  const sent = JSON.stringify(client.received);
  expect(sent).toContain(client.uri('.env'));
  expect(sent).toContain(client.uri('site.conf'));
  expect(sent + logged).not.toContain(SECRET);
});
