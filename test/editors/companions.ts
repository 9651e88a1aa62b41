// Stand-ins for the extensions that users have beside ours.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { build } from 'esbuild';
import { ROOT } from '../../scripts/paths';

/** Pyright's real server, started late as a large server is. Pylance would also colour names, so this does too. */
const PYRIGHT = `
const vscode = require('vscode');
const { LanguageClient, TransportKind } = require('vscode-languageclient/node');
exports.activate = async () => {
  await new Promise((resolve) => setTimeout(resolve, 2000));
  const module = ${JSON.stringify(join(ROOT, 'node_modules/pyright/langserver.index.js'))};
  const documentSelector = [{ language: 'python' }];
  await new LanguageClient('pyright', { module, transport: TransportKind.ipc }, { documentSelector }).start();
  vscode.window.setStatusBarMessage('Pyright is running');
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
  await addExtension(folder, PYRIGHT, { publisher: 'test', name: 'pyright', activationEvents: ['onLanguage:python'] });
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
