// JSON-RPC with LSP's life cycle. The protocol library gives this layer only its types: to load its code would take
// longer than to check a small file, and it leaves malformed and out-of-order messages unanswered.
import { isTable } from '../../../shared/settings';
import { cancelled, ErrorCode, messageOf, ProtocolError, withoutLinks } from './errors';
import { frame, FrameReader } from './framing';

type Id = number | string;

export interface Cancellation {
  isCancelled: boolean;
}

/** A handler names the type of its parameters, and checks what it relies on. */
type RequestHandler = (params: never, cancellation: Cancellation) => unknown;
type NotificationHandler = (params: never) => void;

interface Call {
  readonly id: Id | undefined;
  readonly method: string;
  readonly params: unknown;
  readonly cancellation: Cancellation;
}

const MESSAGE_TYPE = { error: 1, warning: 2, info: 3 } as const;

/** Handles calls in the order in which they came. Only answers and cancellations jump the queue. */
export class Connection {
  private readonly reader = new FrameReader();
  private readonly requestHandlers = new Map<string, RequestHandler>();
  private readonly notificationHandlers = new Map<string, NotificationHandler>();
  private readonly unanswered = new Map<Id, Cancellation>();
  private readonly awaited = new Map<unknown, { resolve(result: unknown): void; reject(error: Error): void }>();
  private readonly queue: Call[] = [];
  private readonly resumers: (() => void)[] = [];
  private phase: 'new' | 'running' | 'shut-down' = 'new';
  private holds = 0;
  private lastId = 0;

  constructor(
    private readonly write: (text: string) => void,
    private readonly exit: (code: number) => void,
  ) {
    this.onRequest('shutdown', () => {
      this.phase = 'shut-down';
    });
  }

  get hasShutDown(): boolean {
    return this.phase === 'shut-down';
  }

  get isHeld(): boolean {
    return this.holds > 0;
  }

  onRequest(method: string, handler: RequestHandler): void {
    this.requestHandlers.set(method, handler);
  }

  onNotification(method: string, handler: NotificationHandler): void {
    this.notificationHandlers.set(method, handler);
  }

  notify(method: string, params: unknown): void {
    this.send({ method, params });
  }

  request(method: string, params?: unknown): Promise<unknown> {
    return new Promise((resolve, reject) => {
      const id = ++this.lastId;
      this.awaited.set(id, { resolve, reject });
      this.send({ id, method, params });
    });
  }

  /** A request whose answer does not matter. */
  tell(method: string, params?: unknown): void {
    this.request(method, params).catch((error: unknown) => this.log('warning', messageOf(error)));
  }

  /** A function that tells the editor once, however often it is called in one turn of the event loop. */
  coalesced(method: string): () => void {
    let isDue = false;
    return () => {
      if (isDue) return;
      isDue = true;
      setImmediate(() => {
        isDue = false;
        if (!this.hasShutDown) this.tell(method);
      });
    };
  }

  log(type: keyof typeof MESSAGE_TYPE, message: string): void {
    this.notify('window/logMessage', { type: MESSAGE_TYPE[type], message });
  }

  logFailure(what: string, error: unknown): void {
    const cause = error instanceof Error && !(error instanceof ProtocolError) ? error.stack : undefined;
    this.log('error', `${what} failed: ${cause ?? messageOf(error)}`);
  }

  show(type: keyof typeof MESSAGE_TYPE, message: string): void {
    this.notify('window/showMessage', { type: MESSAGE_TYPE[type], message: withoutLinks(message) });
  }

  /** Keeps later calls waiting, in their order, until the function returned is called. */
  hold(): () => void {
    let isHeld = true;
    this.holds++;
    return () => {
      if (isHeld) this.holds--;
      isHeld = false;
      this.drain();
    };
  }

  /** Runs `resume` when the hold is over and the calls that waited have been handled. */
  afterHold(resume: () => void): void {
    this.resumers.push(resume);
  }

  receive(chunk: Buffer): void {
    for (const each of this.reader.read(chunk)) {
      if ('body' in each) this.accept(each.body);
      else this.reject(ErrorCode.parseError, each.problem);
    }
    this.drain();
  }

  /** The editor has gone. */
  close(): void {
    this.holds = 0;
    this.drain();
    this.end();
  }

  private end(): void {
    this.exit(this.hasShutDown ? 0 : 1);
  }

  private accept(body: string): void {
    let message: unknown;
    try {
      message = JSON.parse(body);
    } catch (error) {
      this.reject(ErrorCode.parseError, `The message is not JSON: ${messageOf(error)}`);
      return;
    }
    if (!isTable(message)) {
      this.reject(ErrorCode.invalidRequest, 'The message is not an object.');
      return;
    }
    const { method, params } = message;
    const id = isId(message.id) ? message.id : undefined;
    if (method === undefined && ('result' in message || 'error' in message || this.awaited.has(id))) {
      this.settle(message);
    } else if (typeof method !== 'string' || (id === undefined && (message.id ?? null) !== null)) {
      this.reject(ErrorCode.invalidRequest, 'A call needs a method, and its id must be a number or a string.', id);
    } else if (method === '$/cancelRequest' && id === undefined) {
      const cancellation = isTable(params) && isId(params.id) ? this.unanswered.get(params.id) : undefined;
      if (cancellation) cancellation.isCancelled = true;
    } else {
      const cancellation = { isCancelled: false };
      if (id !== undefined) this.unanswered.set(id, cancellation);
      this.queue.push({ id, method, params: params ?? {}, cancellation });
    }
  }

  private settle({ id, result, error }: Record<string, unknown>): void {
    const awaited = this.awaited.get(id);
    this.awaited.delete(id);
    if (isTable(error)) awaited?.reject(new Error(`The editor refused a request: ${String(error.message)}`));
    else awaited?.resolve(result);
  }

  private drain(): void {
    while (this.holds === 0) {
      const call = this.queue.shift();
      if (!call) {
        this.resumers.splice(0).forEach((resume) => resume());
        return;
      }
      if (call.id === undefined) this.handleNotification(call);
      else this.handleRequest(call.id, call);
    }
  }

  private handleNotification({ method, params }: Call): void {
    if (method === 'exit') {
      this.end();
      return;
    }
    if (this.phase !== 'running') return;
    try {
      this.notificationHandlers.get(method)?.(params as never);
    } catch (error) {
      this.logFailure(method, error);
    }
  }

  private handleRequest(id: Id, call: Call): void {
    const succeed = (result: unknown): void => {
      this.send({ id, result: result ?? null });
      this.unanswered.delete(id);
    };
    const fail = (error: unknown): void => {
      this.unanswered.delete(id);
      if (error instanceof ProtocolError) {
        this.send({ id, error: { code: error.code, message: error.message } });
        return;
      }
      this.logFailure(call.method, error);
      this.send({ id, error: { code: ErrorCode.internalError, message: `dictshape failed: ${messageOf(error)}` } });
    };
    try {
      const result = this.handlerOf(call)(call.params as never, call.cancellation);
      if (call.method === 'initialize') this.phase = 'running';
      if (result instanceof Promise) result.then(succeed).catch(fail);
      else succeed(result);
    } catch (error) {
      fail(error);
    }
  }

  private handlerOf({ method, cancellation }: Call): RequestHandler {
    if (this.hasShutDown) throw new ProtocolError(ErrorCode.invalidRequest, 'The server has shut down.');
    if (this.phase === 'new' && method !== 'initialize') {
      throw new ProtocolError(ErrorCode.serverNotInitialized, 'The first request must be "initialize".');
    }
    if (this.phase === 'running' && method === 'initialize') {
      throw new ProtocolError(ErrorCode.invalidRequest, 'The server is already initialized.');
    }
    const handler = this.requestHandlers.get(method);
    if (!handler) throw new ProtocolError(ErrorCode.methodNotFound, `The method "${method}" is not supported.`);
    if (cancellation.isCancelled) throw cancelled();
    return handler;
  }

  private reject(code: number, message: string, id?: Id): void {
    this.send({ id: id ?? null, error: { code, message } });
  }

  private send(message: object): void {
    this.write(frame(JSON.stringify({ jsonrpc: '2.0', ...message })));
  }
}

function isId(value: unknown): value is Id {
  return typeof value === 'number' || typeof value === 'string';
}
