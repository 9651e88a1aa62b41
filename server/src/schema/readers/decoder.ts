import { InputError } from './input-error';

/** Enough to recognise each encoding. */
const SIGNATURE_LENGTH = 4;

/** Decodes UTF-8 and UTF-16 (which PowerShell writes) piece by piece, and says on which line the bytes are neither. */
export class Decoder {
  private decoder: InstanceType<typeof TextDecoder> | undefined;
  private held: Uint8Array = new Uint8Array();
  private line = 1;

  decode(piece: Uint8Array, isLast: boolean): string {
    let bytes = piece;
    if (!this.decoder) {
      if (this.held.length > 0) bytes = Buffer.concat([this.held, piece]);
      if (bytes.length < SIGNATURE_LENGTH && !isLast) {
        this.held = bytes;
        return '';
      }
      this.decoder = new TextDecoder(encodingOf(bytes), { fatal: true });
    }
    try {
      const text = this.decoder.decode(bytes, { stream: !isLast });
      this.line += countLineEnds(text);
      return text;
    } catch {
      // The piece may start inside a character, which is no fault.
      const text = new TextDecoder(this.decoder.encoding).decode(bytes).replace(/^\ufffd{1,3}/, '');
      const line = this.line + countLineEnds(text.slice(0, Math.max(0, text.indexOf('\ufffd'))));
      throw new InputError(`The text is not valid ${this.decoder.encoding.toUpperCase()}. Save the file as UTF-8.`, {
        line,
      });
    }
  }
}

/** By the byte-order mark, or else by where the zero bytes of the first ASCII character are. */
function encodingOf([first, second, third, fourth]: Uint8Array): string {
  if (first === 0x1f && second === 0x8b)
    throw new InputError('The file is compressed. Unpack it, or pipe it through gunzip.');
  if ((first === 0 && second === 0) || (third === 0 && fourth === 0)) {
    throw new InputError('The file is UTF-32 or is not text. Save it as UTF-8.');
  }
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || first === 0 ? 'utf-16be' : 'utf-8';
}

function countLineEnds(text: string): number {
  let count = 0;
  for (let index = text.indexOf('\n'); index >= 0; index = text.indexOf('\n', index + 1)) count++;
  return count;
}
