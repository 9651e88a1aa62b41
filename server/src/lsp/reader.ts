// The library's message reader, made to recover from a bad header. Left alone, it takes the body after such a header
// for the start of the next header, and so loses every later message.
import { Emitter, Event, ReadableStreamMessageReader } from 'vscode-languageserver';

const AFTER_HEADER = /(?<=\r\n\r\n)/;
const LENGTH_FIELD = /content-length:[^"\r\n]*\r\n/gi;
/** The library would wait for ever for such a body. No JSON matches, since a string cannot hold a raw line break. */
const IMPOSSIBLE_LENGTH = /(content-length:[ \t]*)(?:-\d+|\d{10,})(?=[ \t]*\r\n)/gi;

export class RecoveringReader extends ReadableStreamMessageReader {
  private readonly bytes: Emitter<Uint8Array>;
  private isFeeding = false;
  private badHeaders = 0;
  /** Whether a bad header has been reported, with no good one since. */
  private isLost = false;

  constructor() {
    const bytes = new Emitter<Uint8Array>();
    super({ onData: (listener) => bytes.event(listener), onClose: Event.None, onError: Event.None, onEnd: Event.None });
    this.bytes = bytes;
    this.partialMessageTimeout = 0;
  }

  /** The library gets one header at a time, so that it holds nothing more when it rejects one. */
  receive(chunk: Buffer): void {
    for (const piece of chunk.toString('latin1').replace(IMPOSSIBLE_LENGTH, '$1?').split(AFTER_HEADER)) {
      if (this.feed(piece)) continue;
      // The rejected header may be a good one with rubbish before it.
      const field = [...piece.matchAll(LENGTH_FIELD)].at(-1);
      if (field) this.feed(piece.slice(field.index));
    }
  }

  /** A fault in a header comes while its bytes are fed, and one in a body comes later. */
  protected override fireError(error: unknown): void {
    if (this.isFeeding) this.badHeaders++;
    else super.fireError(new Error(`The message is not JSON: ${error instanceof Error ? error.message : ''}`));
  }

  /** Says whether the library accepted the piece. */
  private feed(piece: string): boolean {
    const before = this.badHeaders;
    this.isFeeding = true;
    this.bytes.fire(Buffer.from(piece, 'latin1'));
    this.isFeeding = false;
    const isAccepted = this.badHeaders === before;
    if (!isAccepted && !this.isLost) super.fireError(new Error('The header has no valid Content-Length.'));
    if (!isAccepted || piece.endsWith('\r\n\r\n')) this.isLost = !isAccepted;
    return isAccepted;
  }
}
