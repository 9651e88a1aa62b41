// One LSP client for every server. Like VS Code, it pulls diagnostics where a server offers that.
import { type ChildProcessByStdio, spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import type { Readable, Writable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { pathToFileURL } from 'node:url';
import { createMessageConnection, type MessageConnection, ResponseError } from 'vscode-jsonrpc/node';
import type {
  ClientCapabilities,
  ConfigurationParams,
  Diagnostic,
  InitializeResult,
  Position,
  PublishDiagnosticsParams,
  RegistrationParams,
} from 'vscode-languageserver';
import { linesOf } from '../../server/src/syntax/line-map';
import { SETTINGS_SECTION } from '../../shared/commands';
import { ENVIRONMENT, type Tool } from './tools';
import { descendantsOf, type Usage, usageOf } from './usage';

const CAPABILITIES: ClientCapabilities = {
  workspace: {
    configuration: true,
    workspaceFolders: true,
    didChangeWatchedFiles: { dynamicRegistration: true },
    diagnostics: { refreshSupport: true },
  },
  textDocument: {
    synchronization: { didSave: true },
    diagnostic: { dynamicRegistration: true },
    publishDiagnostics: { versionSupport: true },
    hover: { contentFormat: ['markdown'] },
    completion: { completionItem: { snippetSupport: true } },
  },
};

/** A server may answer a pull from stale state. Asking again at once would take its CPU. */
const ASK_AGAIN_MS = 5;
/** The protocol's RequestCancelled, ContentModified and ServerCancelled. */
const ASK_AGAIN_CODES = [-32800, -32801, -32802];
const EXIT_WAIT_MS = 1000;

export class Editor {
  /** Rejects when the server's process ends. */
  readonly lost: Promise<never>;
  private readonly server: ChildProcessByStdio<Writable, Readable, null>;
  private readonly connection: MessageConnection;
  /** As they were opened. Overtyping moves nothing, so finding a position adds next to nothing to a time. */
  private readonly documents = new Map<string, { readonly text: string }>();
  private readonly pushed = new Map<string, Diagnostic[]>();
  private readonly waiters: (() => void)[] = [];
  private pulls = false;
  private version = 1;

  constructor(
    tool: Tool,
    private readonly root: string,
  ) {
    const [command = '', ...args] = tool.server ?? [];
    this.server = spawn(command, args, { cwd: root, env: ENVIRONMENT, stdio: ['pipe', 'pipe', 'ignore'] });
    this.lost = once(this.server, 'exit').then(([code]) => Promise.reject(new Error(`the server ended with ${code}`)));
    this.lost.catch(() => undefined);
    this.connection = createMessageConnection(this.server.stdout, this.server.stdin);
    this.connection.onRequest(() => null);
    this.connection.onRequest('workspace/configuration', ({ items }: ConfigurationParams) =>
      items.map(({ section }) => (section === SETTINGS_SECTION ? { scope: tool.scope } : {})),
    );
    this.connection.onRequest('client/registerCapability', ({ registrations }: RegistrationParams) => {
      this.pulls ||= registrations.some(({ method }) => method === 'textDocument/diagnostic');
      this.wake();
      return null;
    });
    this.connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) => {
      this.pushed.set(params.uri, params.diagnostics);
      this.wake();
    });
    this.connection.listen();
  }

  async initialize(): Promise<void> {
    const uri = this.uri('');
    const { capabilities } = await this.connection.sendRequest<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri: uri,
      workspaceFolders: [{ uri, name: 'project' }],
      capabilities: CAPABILITIES,
    });
    this.pulls ||= capabilities.diagnosticProvider !== undefined;
    await this.connection.sendNotification('initialized', {});
  }

  uri(file: string): string {
    return pathToFileURL(join(this.root, file)).href;
  }

  async open(file: string, text: string): Promise<void> {
    this.documents.set(file, { text });
    const textDocument = { uri: this.uri(file), languageId: 'python', version: 1, text };
    await this.connection.sendNotification('textDocument/didOpen', { textDocument });
  }

  /** Types `text` over as many characters, just after the last `anchor`. */
  async overtype(file: string, anchor: string, text: string): Promise<void> {
    const position = this.positionAfter(file, anchor);
    const end = { ...position, character: position.character + text.length };
    await this.connection.sendNotification('textDocument/didChange', {
      textDocument: { uri: this.uri(file), version: ++this.version },
      contentChanges: [{ range: { start: position, end }, text }],
    });
  }

  async saved(file: string): Promise<void> {
    await this.connection.sendNotification('textDocument/didSave', { textDocument: { uri: this.uri(file) } });
  }

  positionAfter(file: string, anchor: string): Position {
    const document = this.documents.get(file);
    const offset = document?.text.lastIndexOf(anchor) ?? -1;
    if (!document || offset < 0) throw new Error(`${file} is not open or has no ${anchor}`);
    return linesOf(document).positionAt(offset + anchor.length);
  }

  /** A request just after the last `anchor`. */
  async ask<Answer>(method: string, file: string, anchor: string, more: object = {}): Promise<Answer | null> {
    const position = this.positionAfter(file, anchor);
    return this.request(method, { textDocument: { uri: this.uri(file) }, position, ...more });
  }

  /** Waits for diagnostics that `areRight`, pulled or pushed. */
  async diagnostics(file: string, areRight: (diagnostics: Diagnostic[]) => boolean): Promise<void> {
    const textDocument = { uri: this.uri(file) };
    while (!areRight(this.pushed.get(textDocument.uri) ?? [])) {
      if (this.pulls) {
        const report = await this.request<{ items?: Diagnostic[] }>('textDocument/diagnostic', { textDocument });
        if (areRight(report?.items ?? [])) return;
        await sleep(ASK_AGAIN_MS);
      } else await new Promise<void>((resolve) => this.waiters.push(resolve));
    }
  }

  usage(): Usage {
    const { pid } = this.server;
    return usageOf(pid === undefined ? [] : [pid, ...descendantsOf(pid)]);
  }

  /** Politely at first, since a server may keep a cache as it ends. */
  async close(): Promise<void> {
    const ended = this.lost.catch(() => undefined);
    const timer = setTimeout(() => this.server.kill('SIGKILL'), EXIT_WAIT_MS);
    const shutDown = async (): Promise<void> => {
      await this.connection.sendRequest('shutdown');
      await this.connection.sendNotification('exit');
    };
    shutDown().catch(() => undefined);
    await ended;
    clearTimeout(timer);
    this.connection.dispose();
  }

  private async request<Answer>(method: string, params: object): Promise<Answer | null> {
    for (;;) {
      try {
        return await this.connection.sendRequest<Answer | null>(method, params);
      } catch (error) {
        if (!(error instanceof ResponseError) || !ASK_AGAIN_CODES.includes(error.code)) throw error;
      }
    }
  }

  private wake(): void {
    for (const waiter of this.waiters.splice(0)) waiter();
  }
}
