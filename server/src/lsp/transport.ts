// The reader and writer under the library's connection. They answer malformed messages, which the library only logs,
// and they know when messages have stopped moving.
import type { Readable, Writable } from 'node:stream';
import { StreamMessageWriter } from 'vscode-jsonrpc/node';
import {
  type DataCallback,
  ErrorCodes,
  Event,
  Message,
  type MessageReader,
  type MessageWriter,
  type ResponseMessage,
} from 'vscode-languageserver';
import { isTable } from '../../../shared/settings';
import { RecoveringReader } from './reader';

type Id = number | string;

/** The library moves a message one stage in each turn of the event loop, so after two still turns none is under way. */
const STILL_TURNS = 2;

export class Transport {
  readonly reader: MessageReader;
  readonly writer: MessageWriter;
  /** The ids of our requests that the editor has not answered. */
  private readonly awaited = new Set<unknown>();
  private movements = 0;

  constructor(input: Readable, output: Writable) {
    const reader = new RecoveringReader();
    const writer = new StreamMessageWriter(output);
    const events = { onError: Event.None, onClose: Event.None, onPartialMessage: Event.None };
    reader.onError(({ message }) => this.refuse(null, ErrorCodes.ParseError, message));
    this.reader = {
      ...events,
      listen: (deliver) => {
        input.on('data', (chunk: Buffer) => {
          this.noteMovement();
          reader.receive(chunk);
        });
        return reader.listen((message) => this.accept(message, deliver));
      },
      dispose: () => reader.dispose(),
    };
    this.writer = {
      ...events,
      write: (message) => {
        if (Message.isRequest(message)) this.awaited.add(message.id);
        this.noteMovement();
        return writer.write(message).finally(() => this.noteMovement());
      },
      end: () => writer.end(),
      dispose: () => writer.dispose(),
    };
  }

  noteMovement(): void {
    this.movements++;
  }

  /** Resolves when all that has arrived is read, and all that was sent is written. It sets no timer. */
  async still(): Promise<void> {
    for (let turns = 0; turns < STILL_TURNS;) {
      const before = this.movements;
      await new Promise(setImmediate);
      turns = this.movements === before ? turns + 1 : 0;
    }
  }

  refuse(id: Id | null, code: number, message: string): void {
    const response: ResponseMessage = { jsonrpc: '2.0', id, error: { code, message } };
    // A write fails only when the editor has gone.
    this.writer.write(response).catch(() => undefined);
  }

  /** Passes a message on in the form that the library relies on. Small clients leave out what is null. */
  private accept(message: unknown, deliver: DataCallback): void {
    this.noteMovement();
    if (!isTable(message)) return this.refuse(null, ErrorCodes.InvalidRequest, 'The message is not an object.');
    const { method, result = null, error } = message;
    const id = isId(message.id) ? message.id : undefined;
    const params = isTable(message.params) ? message.params : {};
    const pass = (fields: object): void => deliver({ jsonrpc: '2.0', ...(id !== undefined && { id }), ...fields });

    if (method === undefined && ('result' in message || 'error' in message || this.awaited.has(id))) {
      if (this.awaited.delete(id)) pass(isTable(error) ? { error } : { result });
    } else if (typeof method !== 'string' || (id === undefined && (message.id ?? null) !== null)) {
      const problem = 'A call needs a method, and its id must be a number or a string.';
      this.refuse(id ?? null, ErrorCodes.InvalidRequest, problem);
    } else if (method === 'initialize' && !isTable(params.capabilities)) {
      pass({ method, params: { ...params, capabilities: {} } });
    } else if (method !== '$/cancelRequest' || isId(params.id)) pass({ method, params });
  }
}

function isId(value: unknown): value is Id {
  return typeof value === 'number' || typeof value === 'string';
}
