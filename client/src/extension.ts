import { commands, type ExtensionContext, window } from 'vscode';
import { PASTE_JSON, RESTART_SERVER, SHOW_OUTPUT } from '../../shared/commands';
import { Interpreters } from './interpreters';
import { pasteJson } from './paste-json';
import { Server } from './server';

let server: Server | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel('dictshape', { log: true });
  const interpreters = new Interpreters(output);
  const started = (server = new Server(context, output, interpreters));
  context.subscriptions.push(
    output,
    interpreters,
    interpreters.onDidChange(() => started.refreshSettings()),
    commands.registerCommand(RESTART_SERVER, () => started.restart()),
    commands.registerCommand(SHOW_OUTPUT, () => output.show()),
    commands.registerCommand(PASTE_JSON, () => pasteJson(started)),
  );
  await started.restart();
}

export async function deactivate(): Promise<void> {
  await server?.stop();
}
