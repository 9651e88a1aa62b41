import { type ExtensionContext, type LogOutputChannel, Uri } from 'vscode';
import {
  DidChangeConfigurationNotification,
  LanguageClient,
  RevealOutputChannelOn,
  TransportKind,
} from 'vscode-languageclient/node';
import { SETTINGS_SECTION } from '../../shared/commands';
import { BesideOtherServers, onlyPythonTokens } from './beside-other-servers';
import { PUSHED_DIAGNOSTICS } from './diagnostics';
import { PYTHON_DOCUMENTS } from './documents';
import { keysOnce } from './duplicates/completions';
import { hoverOnce } from './duplicates/hovers';
import { ReportsOnce } from './duplicates/reports';
import type { Interpreters } from './interpreters';
import { settingsFor } from './settings';

/** The bundled language server, run by VS Code's own Node.js. */
export class Server {
  /** Starts and stops take turns, however quickly the user asks for them. */
  private current: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly context: ExtensionContext,
    private readonly output: LogOutputChannel,
    private readonly interpreters: Interpreters,
  ) {}

  /** Nothing if the server is not running. */
  async client(): Promise<LanguageClient | undefined> {
    const client = await this.current;
    return client?.isRunning() ? client : undefined;
  }

  async restart(): Promise<void> {
    this.current = this.stop().then(() => this.start());
    await this.current;
  }

  stop(): Promise<undefined> {
    const stopped = this.current.then(async (client) => {
      await client?.dispose().catch((error: unknown) => this.output.warn('The server did not stop cleanly.', error));
      return undefined;
    });
    this.current = stopped;
    return stopped;
  }

  async refreshSettings(): Promise<void> {
    await (await this.client())?.sendNotification(DidChangeConfigurationNotification.type, { settings: null });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const reports = new ReportsOnce();
    const client = new LanguageClient(
      SETTINGS_SECTION,
      'dictshape',
      {
        module: this.context.asAbsolutePath('server/dictshape.js'),
        args: ['server'],
        transport: TransportKind.stdio,
        options: {
          // Nothing in the workspace, which may be untrusted, has a say in how the server starts.
          cwd: this.context.extensionPath,
          // Node.js would take longer to load these than the server takes to start, and it uses no network.
          env: { NODE_EXTRA_CA_CERTS: undefined },
        },
      },
      {
        documentSelector: PYTHON_DOCUMENTS,
        outputChannel: this.output,
        revealOutputChannelOn: RevealOutputChannelOn.Never,
        middleware: {
          handleDiagnostics: reports.handleDiagnostics,
          provideCodeActions: reports.provideCodeActions,
          provideCompletionItem: keysOnce(),
          provideHover: hoverOnce(),
          provideDocumentSemanticTokens: onlyPythonTokens,
          workspace: {
            configuration: ({ items }) =>
              items.map(({ scopeUri }) => settingsFor(scopeUri ? Uri.parse(scopeUri) : undefined, this.interpreters)),
          },
        },
      },
    );
    client.registerFeature(new BesideOtherServers(client));
    client.registerFeature(PUSHED_DIAGNOSTICS);
    client.registerFeature(reports);
    try {
      await client.start();
      return client;
    } catch (error) {
      this.output.error('The server did not start.', error);
      return undefined;
    }
  }
}
