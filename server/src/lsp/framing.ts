const HEADER_END = '\r\n\r\n';

/** Near the longest string that V8 can hold. To wait for a longer body would swallow every later message. */
const MAX_BODY_BYTES = 500_000_000;

/** Real headers take under 100 bytes. */
const MAX_HEADER_BYTES = 8192;

export type Frame = { readonly body: string } | { readonly problem: string };

export function frame(body: string): string {
  return `Content-Length: ${Buffer.byteLength(body)}${HEADER_END}${body}`;
}

/** Cuts a stream of bytes into message bodies. After rubbish, it finds its feet at the next good header. */
export class FrameReader {
  private chunks: Buffer[] = [];
  private size = 0;
  private bodyBytes: number | undefined;

  read(chunk: Buffer): Frame[] {
    this.chunks.push(chunk);
    this.size += chunk.length;
    if (this.size < (this.bodyBytes ?? 0)) return [];

    const frames: Frame[] = [];
    let rest = this.chunks.length === 1 ? chunk : Buffer.concat(this.chunks);
    for (;;) {
      if (this.bodyBytes === undefined) {
        const end = rest.indexOf(HEADER_END);
        if (end < 0) {
          rest = rest.subarray(-MAX_HEADER_BYTES);
          break;
        }
        this.bodyBytes = contentLength(rest.toString('latin1', Math.max(0, end - MAX_HEADER_BYTES), end));
        rest = rest.subarray(end + HEADER_END.length);
        if (this.bodyBytes === undefined) frames.push({ problem: 'The header has no valid Content-Length.' });
      } else if (rest.length >= this.bodyBytes) {
        frames.push({ body: rest.toString('utf8', 0, this.bodyBytes) });
        rest = rest.subarray(this.bodyBytes);
        this.bodyBytes = undefined;
      } else break;
    }
    this.chunks = rest.length > 0 ? [rest] : [];
    this.size = rest.length;
    return frames;
  }
}

function contentLength(header: string): number | undefined {
  const length = Number(/content-length:[ \t]*(\d+)[ \t]*$/im.exec(header)?.[1]);
  return length <= MAX_BODY_BYTES ? length : undefined;
}
