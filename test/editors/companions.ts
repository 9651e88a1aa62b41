// Stand-ins for the extensions that users have beside ours.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../../scripts/paths';
import { TY } from './tools';

/** Pyright's or ty's real server, started by a command, and so after ours as a large server is. */
const SERVERS = `
const vscode = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');
const servers = {
  Pyright: { module: ${JSON.stringify(join(ROOT, 'node_modules/pyright/langserver.index.js'))}, transport: TransportKind.ipc },
  ty: { command: ${JSON.stringify(TY)}, args: ['server'] },
  nothing: undefined,
};
exports.activate = () => {
  let client;
  for (const [name, server] of Object.entries(servers)) {
    vscode.commands.registerCommand('beside.' + name, async () => {
      await client?.dispose();
      client = server && new LanguageClient(name, server, { documentSelector: [{ language: 'python' }] });
      await client?.start();
      vscode.window.setStatusBarMessage('Running beside ' + name);
    });
  }
};`;

/** Writes down each set of reports that a file has, however briefly, as lines of `source:line` in FILE.seen. */
const RECORDER = `
const vscode = require('vscode');
const { appendFileSync } = require('node:fs');
exports.activate = () => {
  vscode.languages.onDidChangeDiagnostics(({ uris }) => {
    for (const uri of uris.filter(({ scheme }) => scheme === 'file')) {
      const reports = vscode.languages.getDiagnostics(uri).filter(({ severity }) => severity < 3);
      const places = reports.map(({ source, range }) => source + ':' + (range.start.line + 1));
      appendFileSync(uri.fsPath + '.seen', [...new Set(places)].sort().join(' ') + '\\n');
    }
  });
};`;

/** Colours the first four characters of a file as a class. It is registered early, which loses a tie. */
const COLOURS = `
const vscode = require('vscode');
exports.activate = () => {
  const provideDocumentSemanticTokens = () => new vscode.SemanticTokens(new Uint32Array([0, 0, 4, 0, 0]));
  const legend = new vscode.SemanticTokensLegend(['class']);
  vscode.languages.registerDocumentSemanticTokensProvider('python', { provideDocumentSemanticTokens }, legend);
};`;

/** The part of the Python extension's API that tells of the chosen interpreter. */
const PYTHON = `
const vscode = require('vscode');
exports.activate = () => {
  const changed = new vscode.EventEmitter();
  let path = 'python';
  vscode.commands.registerCommand('python.choose', () => {
    path = vscode.workspace.workspaceFolders[0].uri.fsPath + '/envs/other/bin/python';
    changed.fire({ path });
  });
  return { environments: { getActiveEnvironmentPath: () => ({ path }), onDidChangeActiveEnvironmentPath: changed.event } };
};`;

export async function addCompanions(folder: string): Promise<void> {
  const commands = [{ command: 'python.choose', title: 'Choose the Other Interpreter' }];
  const starters = ['Pyright', 'ty', 'nothing'].map((name) => ({
    command: `beside.${name}`,
    title: `Run Beside ${name}`,
  }));
  await addExtension(folder, SERVERS, { publisher: 'test', name: 'servers', contributes: { commands: starters } });
  await addExtension(folder, RECORDER, { publisher: 'test', name: 'recorder', activationEvents: ['*'] });
  await addExtension(folder, COLOURS, { publisher: 'test', name: 'colours', activationEvents: ['*'] });
  await addExtension(folder, PYTHON, { publisher: 'ms-python', name: 'python', contributes: { commands } });
}

async function addExtension(
  extensions: string,
  contents: string,
  manifest: { publisher: string; name: string; [field: string]: unknown },
): Promise<void> {
  const folder = join(extensions, `${manifest.publisher}.${manifest.name}-1.0.0`);
  mkdirSync(folder, { recursive: true });
  const common = { version: '1.0.0', engines: { vscode: '^1.91.0' }, main: 'main.js', activationEvents: [] };
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ ...common, ...manifest }));
  await build({
    stdin: { contents, resolveDir: join(ROOT, 'client') },
    outfile: join(folder, 'main.js'),
    bundle: true,
    platform: 'node',
    external: ['vscode'],
  });
}
