// A session in the test's own process, over streams in memory, for what the built server cannot be made to do.
import { PassThrough } from 'node:stream';
import { StreamMessageReader } from 'vscode-jsonrpc/node';
import type { ClientCapabilities } from 'vscode-languageserver';
import { readClientSupport } from '../../server/src/lsp/capabilities';
import { Changes } from '../../server/src/lsp/changes';
import { Documents } from '../../server/src/lsp/documents';
import { EditorReports } from '../../server/src/lsp/editor-reports';
import { LifeCycle } from '../../server/src/lsp/life-cycle';
import type { Session } from '../../server/src/lsp/session';
import { Transport } from '../../server/src/lsp/transport';
import { Baselines } from '../../server/src/workspace/baseline/baselines';
import { framed, type Message } from '../support/lsp-client';
import { type Files, MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

export const uriOf = (name: string) => `file://${pathOf(name)}`;

export async function connect(capabilities: ClientCapabilities = {}, files: Files | MemoryHost = {}) {
  const [input, output] = [new PassThrough(), new PassThrough()];
  const sent: Message[] = [];
  const exitCodes: number[] = [];
  const transport = new Transport(input, output);
  new StreamMessageReader(output).listen((message) => {
    sent.push(message as Message);
    transport.noteMovement();
  });
  const lifeCycle = new LifeCycle(transport, (code) => exitCodes.push(code));
  const { connection } = lifeCycle;
  const [client, workspace, changes] = [readClientSupport(capabilities), workspaceOf(files), new Changes()];
  const documents = new Documents(workspace, changes, client.encoding);
  const baselines = new Baselines(files instanceof MemoryHost ? files : new MemoryHost(files));
  const reports = new EditorReports(workspace, documents, changes);
  const session: Session = { connection, lifeCycle, client, workspace, baselines, documents, changes, reports };
  documents.listen(connection, () => undefined);
  connection.listen();

  /** Sends the messages in one write, and waits until nothing more moves. */
  const receive = async (...messages: object[]) => {
    input.write(messages.map((message) => framed(JSON.stringify(message))).join(''));
    await transport.still();
    await transport.still();
  };
  const open = (name: string, text: string) => {
    const textDocument = { uri: uriOf(name), languageId: 'python', version: 1, text };
    return receive({ method: 'textDocument/didOpen', params: { textDocument } });
  };
  await receive({ id: 0, method: 'initialize', params: { capabilities } });
  lifeCycle.isRunning = true;
  sent.length = 0;
  return { ...session, session, input, sent, exitCodes, receive, open };
}
