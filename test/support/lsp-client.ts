// Drives the built server as an editor would. Run `npm run build` first.
import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onTestFinished } from 'vitest';
import { StreamMessageReader } from 'vscode-jsonrpc/node';
import type {
  ClientCapabilities,
  Diagnostic,
  InitializeParams,
  InitializeResult,
  Position,
  PublishDiagnosticsParams,
  Range,
} from 'vscode-languageserver';
import { BIN } from '../../scripts/paths';
import { temporaryFolder, writeBelow } from './disk';

export interface Message {
  id?: number | string | null;
  method?: string;
  params?: unknown;
  result?: unknown;
  error?: { code: number; message: string };
}

export interface ClientOptions {
  /** Written to a new folder, which is the workspace unless `initialize` says otherwise. */
  files?: Record<string, string>;
  capabilities?: ClientCapabilities;
  initialize?: (client: LspClient) => Partial<InitializeParams>;
  /** Answers to the server's requests, by method. Any other request gets null. */
  answers?: Record<string, (params: never) => unknown>;
  args?: string[];
}

/** The server and its folder last as long as the test that made them. */
export class LspClient {
  readonly root = temporaryFolder();
  /** All that the server has sent. */
  readonly received: Message[] = [];
  readonly exited: Promise<number | null>;
  readonly process: ChildProcessWithoutNullStreams;
  capabilities: InitializeResult['capabilities'] = {};
  private readonly documents = new Map<string, { version: number; text: string }>();
  private readonly waiters = new Set<() => void>();
  private batched: string[] | undefined;
  private lastId = 0;

  static async start(options: ClientOptions = {}): Promise<LspClient> {
    const client = new LspClient(options);
    const result = await client.request<InitializeResult>('initialize', {
      processId: process.pid,
      rootUri: null,
      workspaceFolders: [{ uri: client.uri(''), name: 'root' }],
      capabilities: options.capabilities ?? {},
      ...options.initialize?.(client),
    });
    client.capabilities = result.capabilities;
    client.notify('initialized', {});
    return client;
  }

  /** Starts the process, and sends nothing. */
  constructor({ files = {}, answers = {}, args = [] }: ClientOptions = {}) {
    for (const [name, text] of Object.entries(files)) this.write(name, text);
    this.process = spawn(process.execPath, [BIN, 'server', '--stdio', ...args]);
    this.process.stderr.pipe(process.stderr);
    this.process.stdin.on('error', () => undefined);
    this.exited = new Promise((resolve) => this.process.on('close', resolve));
    new StreamMessageReader(this.process.stdout).listen((raw) => {
      const message = raw as Message;
      this.received.push(message);
      const { id, method, params } = message;
      if (method !== undefined && id !== undefined) {
        Promise.resolve(params as never)
          .then(answers[method] ?? (() => null))
          .then((result) => this.send({ id, result }))
          .catch((error: unknown) => this.send({ id, error: { code: -32603, message: String(error) } }));
      }
      for (const waiter of this.waiters) waiter();
    });
    onTestFinished(async () => {
      this.process.kill();
      await this.exited;
      rmSync(this.root, { recursive: true, force: true });
    });
  }

  /** A name below the root, or a URI as it is. */
  uri(name: string): string {
    return /^\w[\w-]+:/.test(name) ? name : pathToFileURL(join(this.root, name)).href;
  }

  write(name: string, text: string): void {
    writeBelow(this.root, name, text);
  }

  sendRaw(bytes: string): void {
    if (this.batched) this.batched.push(bytes);
    else this.process.stdin.write(bytes);
  }

  send(message: object): void {
    this.sendRaw(framed(JSON.stringify({ jsonrpc: '2.0', ...message })));
  }

  /** Sends in one write whatever `act` sends, so that the server has it all before it acts on any of it. */
  batch<Result>(act: () => Result): Result {
    const batched: string[] = (this.batched = []);
    const result = act();
    this.batched = undefined;
    this.sendRaw(batched.join(''));
    return result;
  }

  notify(method: string, params?: unknown): void {
    this.send({ method, params });
  }

  /** Rejects with an Error that has the answer's `code`. */
  async request<Result>(method: string, params?: unknown): Promise<Result> {
    const id = ++this.lastId;
    const answer = this.next((message) => message.id === id && message.method === undefined);
    this.send({ id, method, params });
    const { result, error } = await answer;
    if (error) throw Object.assign(new Error(error.message), { code: error.code });
    return result as Result;
  }

  cancelLastRequest(): void {
    this.notify('$/cancelRequest', { id: this.lastId });
  }

  /** Resolves once the server has handled all that was sent before. */
  async roundTrip(): Promise<void> {
    await this.request('$/unknown').catch(() => undefined);
  }

  /** The first message from now on that fits. */
  next(fits: (message: Message) => boolean): Promise<Message> {
    const from = this.received.length;
    return this.until(() => this.received.slice(from).find(fits));
  }

  /** Waits until `look` finds something. */
  until<Found>(look: () => Found | undefined): Promise<Found> {
    return new Promise((resolve) => {
      const waiter = (): void => {
        const found = look();
        if (found === undefined) return;
        this.waiters.delete(waiter);
        resolve(found);
      };
      this.waiters.add(waiter);
      waiter();
    });
  }

  /** The parameters of each call of this method that the server has made. */
  calls<Params>(method: string): Params[] {
    return this.received.filter((message) => message.method === method).map(({ params }) => params as Params);
  }

  open(name: string, text: string): void {
    this.documents.set(name, { version: 1, text });
    this.notify('textDocument/didOpen', {
      textDocument: { uri: this.uri(name), languageId: 'python', version: 1, text },
    });
  }

  /** Replaces a range, or else the whole text. */
  change(name: string, text: string, range?: Range): void {
    const version = (this.documents.get(name)?.version ?? 0) + 1;
    this.documents.set(name, { version, text: range ? '' : text });
    const textDocument = { uri: this.uri(name), version };
    this.notify('textDocument/didChange', { textDocument, contentChanges: [{ text, range }] });
  }

  close(name: string): void {
    this.documents.delete(name);
    this.notify('textDocument/didClose', { textDocument: { uri: this.uri(name) } });
  }

  /** The parameters of a request just after the first `prefix` in the text last sent whole. */
  after(name: string, prefix: string): { textDocument: { uri: string }; position: Position } {
    const text = this.documents.get(name)?.text ?? '';
    if (!text.includes(prefix)) throw new Error(`${name} has no ${prefix}`);
    const lines = text.slice(0, text.indexOf(prefix) + prefix.length).split('\n');
    const position = { line: lines.length - 1, character: lines.at(-1)?.length ?? 0 };
    return { textDocument: { uri: this.uri(name) }, position };
  }

  published(name?: string): PublishDiagnosticsParams[] {
    const all = this.calls<PublishDiagnosticsParams>('textDocument/publishDiagnostics');
    return all.filter(({ uri }) => name === undefined || uri === this.uri(name));
  }

  /** The latest diagnostics pushed for the present version, as soon as there are any. */
  diagnostics(name: string, version = this.documents.get(name)?.version): Promise<Diagnostic[]> {
    return this.until(() => this.published(name).findLast((each) => each.version === version)?.diagnostics);
  }

  async codes(name: string, version?: number): Promise<unknown[]> {
    return (await this.diagnostics(name, version)).map(({ code }) => code);
  }

  /** Waits until the latest diagnostics pushed have exactly these codes. */
  async settlesOn(name: string, codes: string[]): Promise<void> {
    const latest = (): unknown[] | undefined =>
      this.published(name)
        .at(-1)
        ?.diagnostics.map(({ code }) => code);
    await this.until(() => latest()?.join() === codes.join() || undefined);
  }
}

export function framed(body: string): string {
  return `Content-Length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
}

export function range(line: number, start: number, end: number): Range {
  return { start: { line, character: start }, end: { line, character: end } };
}
