// When the library may handle a message, and when the server ends. The library leaves both to its user: on its own it
// would serve a request that comes before `initialize` or after `shutdown`.
import {
  type Connection,
  createConnection,
  createProtocolConnection,
  ErrorCodes,
  type InitializeParams,
  Message,
  type MessageStrategy,
  type RequestMessage,
  type WatchDog,
} from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import type { Transport } from './transport';

/** How long the server may outlive an editor that died and left our input open. */
const EDITOR_CHECK_MS = 1000;

type Dispatch = (message: Message) => void | Promise<void>;

export class LifeCycle implements MessageStrategy, WatchDog {
  readonly connection: Connection;
  /** Set by the library. */
  shutdownReceived = false;
  /** Set once `initialize` has succeeded. */
  isRunning = false;
  private isClosing = false;
  /** What the next message waits for, each with the function that ends the wait. */
  private readonly holds = new Map<Promise<void>, () => void>();
  private inHand: Promise<void> | undefined;

  constructor(
    private readonly transport: Transport,
    private readonly exitProcess: (code: number) => void,
  ) {
    // One at a time keeps the order of messages during a hold. The editor's answers and cancellations do not wait.
    const options = { messageStrategy: this, maxParallelism: 1 };
    const { reader, writer } = transport;
    this.connection = createConnection((logger) => createProtocolConnection(reader, writer, logger, options), this);
  }

  /** Keeps later messages waiting, in their order, until the function returned is called. */
  hold(): () => void {
    let end = (): void => undefined;
    const hold = new Promise<void>((resolve) => (end = resolve));
    const release = (): void => {
      this.holds.delete(hold);
      end();
    };
    if (!this.isClosing) this.holds.set(hold, release);
    return release;
  }

  /** Resolves when every message that has come has had its turn. Long work waits for this between its slices. */
  async idle(): Promise<void> {
    do {
      await Promise.all([this.inHand, ...this.holds.keys()]);
      await this.transport.still();
    } while (this.inHand || this.holds.size > 0);
  }

  handleMessage(message: Message, dispatch: Dispatch): Promise<void> {
    this.transport.noteMovement();
    return (this.inHand = this.admit(message, dispatch).finally(() => {
      this.inHand = undefined;
      this.transport.noteMovement();
    }));
  }

  initialize({ processId }: InitializeParams): void {
    this.watchEditor(processId);
  }

  watchEditor(processId: unknown): void {
    // From inside a container the editor's process cannot be seen, though it lives.
    if (typeof processId !== 'number' || processId <= 0 || !isAlive(processId)) return;
    setInterval(() => {
      if (!isAlive(processId)) this.close();
    }, EDITOR_CHECK_MS).unref();
  }

  exit(code: number): void {
    void this.transport.still().then(() => this.exitProcess(code));
  }

  /** The editor has gone. What it sent before is still handled, since that may be `shutdown`. */
  close(): void {
    this.isClosing = true;
    for (const release of this.holds.values()) release();
    void this.idle().then(() => this.exit(this.shutdownReceived ? 0 : 1));
  }

  private async admit(message: Message, dispatch: Dispatch): Promise<void> {
    while (this.holds.size > 0) await Promise.all(this.holds.keys());
    if (!Message.isRequest(message)) {
      const isExit = Message.isNotification(message) && message.method === 'exit';
      if (isExit || (this.isRunning && !this.shutdownReceived)) await dispatch(message);
      return;
    }
    // Earlier answers go out first, and a cancellation that has already come is seen.
    await this.transport.still();
    const fault = this.faultOf(message);
    if (fault) this.transport.refuse(message.id, ...fault);
    // The next message does not wait for the answer. That fails only when the editor has gone.
    else Promise.resolve(dispatch(message)).catch(() => undefined);
  }

  private faultOf({ method }: RequestMessage): [code: number, message: string] | undefined {
    if (this.shutdownReceived) return [ErrorCodes.InvalidRequest, 'The server has shut down.'];
    if (this.isRunning === (method !== 'initialize')) return undefined;
    return this.isRunning
      ? [ErrorCodes.InvalidRequest, 'The server is already initialized.']
      : [ErrorCodes.ServerNotInitialized, 'The first request must be "initialize".'];
  }
}

function isAlive(processId: number): boolean {
  try {
    return process.kill(processId, 0);
  } catch (error) {
    return isTable(error) && error.code === 'EPERM';
  }
}
