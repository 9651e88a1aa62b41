import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import type { CompletionItem, CompletionList } from 'vscode-languageserver';
import { linesOf } from '../../server/src/syntax/line-map';
import type { Read } from './reads';

/** For each read, what a language server offers between its quotes once the key is deleted, in the order shown. */
export async function offersAt(command: readonly string[], root: string, reads: readonly Read[]): Promise<string[][]> {
  const env = { ...process.env, VIRTUAL_ENV: undefined, CONDA_PREFIX: undefined };
  const server = spawn(process.execPath, command, { cwd: root, env, stdio: ['pipe', 'pipe', 'inherit'] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.onRequest(() => null);
  connection.onClose(() => connection.dispose());
  connection.listen();
  const rootUri = pathToFileURL(root).href;
  await connection.sendRequest('initialize', {
    processId: process.pid,
    rootUri,
    workspaceFolders: [{ uri: rootUri, name: 'project' }],
    // A client that pulls diagnostics, and never does, spares the server all checking.
    capabilities: { textDocument: { diagnostic: { dynamicRegistration: true } } },
  });
  await connection.sendNotification('initialized', {});

  const offers: string[][] = [];
  for (const { path, start, end } of reads) {
    const whole = readFileSync(path, 'utf8');
    const text = whole.slice(0, start) + whole.slice(end);
    const uri = pathToFileURL(path).href;
    await connection.sendNotification('textDocument/didOpen', {
      textDocument: { uri, languageId: 'python', version: 1, text },
    });
    const answer = await connection.sendRequest<CompletionList | CompletionItem[] | null>('textDocument/completion', {
      textDocument: { uri },
      position: linesOf({ text }).positionAt(start),
    });
    offers.push(labelsOf(Array.isArray(answer) ? answer : (answer?.items ?? [])));
    await connection.sendNotification('textDocument/didClose', { textDocument: { uri } });
  }
  connection.dispose();
  server.kill();
  return offers;
}

/** Pyright's labels have quotes. */
function labelsOf(items: readonly CompletionItem[]): string[] {
  const order = ({ sortText, label }: CompletionItem): string => sortText ?? label;
  return items
    .toSorted((a, b) => Number(order(a) > order(b)) - Number(order(a) < order(b)))
    .map(({ label }) => label.replace(/^(["'])(.*)\1$/, '$2'));
}
