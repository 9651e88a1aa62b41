// The language server, on `vscode-languageserver`. `initialize` makes the session and registers every other handler.
import type { InitializeParams, InitializeResult } from 'vscode-languageserver';
import { Baselines } from '../workspace/baseline/baselines';
import type { Host } from '../workspace/host';
import { Workspace } from '../workspace/workspace';
import { readClientSupport, serverCapabilities } from './capabilities';
import { Changes } from './changes';
import { Configuration } from './configuration';
import { serveDiagnostics } from './diagnostics';
import { DiskWatcher } from './disk-watcher';
import { Documents } from './documents';
import { EditorReports } from './editor-reports';
import { serveFeatures } from './handlers';
import { LifeCycle } from './life-cycle';
import { guarded, logFailure } from './notices';
import type { Session } from './session';
import { Transport } from './transport';

export interface ServerOptions {
  readonly host: Host;
  readonly version: string;
  /** The editor's process, if the command line names it. */
  readonly clientProcessId?: number;
}

/** Serves one editor over standard input and output, and ends the process when that editor has gone. */
export function startServer(options: ServerOptions): void {
  const lifeCycle = new LifeCycle(new Transport(process.stdin, process.stdout), (code) => process.exit(code));
  const { connection } = lifeCycle;
  const close = (): void => lifeCycle.close();
  process.stdin.on('end', close).on('error', close);
  process.stdout.on('error', () => process.exit(lifeCycle.shutdownReceived ? 0 : 1));
  process.on('uncaughtException', (error) => logFailure(connection, 'Background work', error));
  lifeCycle.watchEditor(options.clientProcessId);
  connection.onInitialize(guarded(connection, (params) => initialize(lifeCycle, params, options)));
  connection.listen();
}

function initialize(lifeCycle: LifeCycle, params: InitializeParams, options: ServerOptions): InitializeResult {
  const { connection } = lifeCycle;
  const client = readClientSupport(params.capabilities);
  const workspace = new Workspace(options.host, {
    onInternalError: (error, path) => logFailure(connection, `Checking ${path}`, error),
  });
  const changes = new Changes();
  const documents = new Documents(workspace, changes, client.encoding);
  const baselines = new Baselines(options.host);
  const reports = new EditorReports(workspace, documents, changes);
  const session: Session = { connection, lifeCycle, client, workspace, baselines, documents, changes, reports };

  const configuration = new Configuration(session, params);
  const disk = new DiskWatcher(session);
  documents.listen(connection, () => disk.pollOnce());
  serveDiagnostics(session, (path) => {
    configuration.showProblems();
    configuration.logEnvironment(path);
  });
  serveFeatures(session, disk);
  connection.onInitialized(() => {
    connection.console.info(`dictshape ${options.version} is running on Node.js ${process.versions.node}.`);
    configuration.watch();
    disk.watch();
  });
  lifeCycle.isRunning = true;
  return { capabilities: serverCapabilities(client), serverInfo: { name: 'dictshape', version: options.version } };
}
