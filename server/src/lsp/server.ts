import type { InitializeParams, InitializeResult } from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import type { Host } from '../workspace/host';
import { Workspace } from '../workspace/workspace';
import { readClientSupport, serverCapabilities } from './capabilities';
import { Changes } from './changes';
import { Configuration } from './configuration';
import { Connection } from './connection';
import { serveDiagnostics } from './diagnostics';
import { DiskWatcher } from './disk-watcher';
import { syncDocuments } from './document-sync';
import { Documents } from './documents';
import { serveFeatures } from './handlers';
import type { Session } from './session';

export interface ServerOptions {
  readonly host: Host;
  readonly version: string;
  /** The editor's process, if the command line names it. */
  readonly clientProcessId?: number;
}

/** How long the server may outlive an editor that died and left our input open. */
const EDITOR_CHECK_MS = 1000;

/** Serves one editor over standard input and output, and ends the process when that editor has gone. */
export function startServer(options: ServerOptions): void {
  const connection = new Connection(
    (text) => process.stdout.write(text),
    (code) => process.exit(code),
  );
  const close = (): void => connection.close();
  process.stdin.on('data', (chunk: Buffer) => connection.receive(chunk));
  process.stdin.on('end', close).on('error', close);
  process.stdout.on('error', close);
  process.on('uncaughtException', (error) => connection.logFailure('Background work', error));
  watchEditor(options.clientProcessId, close);

  connection.onRequest('initialize', (params: InitializeParams) => {
    watchEditor(params.processId, close);
    return initialize(connection, params, options);
  });
}

function initialize(connection: Connection, params: InitializeParams, options: ServerOptions): InitializeResult {
  const client = readClientSupport(isTable(params.capabilities) ? params.capabilities : {});
  const workspace = new Workspace(options.host, {
    onInternalError: (error, path) => connection.logFailure(`Checking ${path}`, error),
  });
  const changes = new Changes();
  const documents = new Documents(workspace, changes, client.encoding);
  const session: Session = { connection, client, workspace, documents, changes };

  const configuration = new Configuration(session, params);
  const disk = new DiskWatcher(session);
  syncDocuments(session, disk);
  serveDiagnostics(session, (path) => {
    configuration.showProblems();
    configuration.logEnvironment(path);
  });
  serveFeatures(session, disk);
  connection.onNotification('initialized', () => {
    connection.log('info', `dictshape ${options.version} is running on Node.js ${process.versions.node}.`);
    configuration.watch();
    disk.watch();
  });
  return { capabilities: serverCapabilities(client), serverInfo: { name: 'dictshape', version: options.version } };
}

function watchEditor(processId: unknown, onDeath: () => void): void {
  // From inside a container the editor's process cannot be seen, though it lives.
  if (typeof processId !== 'number' || processId <= 0 || !isAlive(processId)) return;
  setInterval(() => {
    if (!isAlive(processId)) onDeath();
  }, EDITOR_CHECK_MS).unref();
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return isTable(error) && error.code === 'EPERM';
  }
}
