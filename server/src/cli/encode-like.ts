import { decodeSource } from '../syntax/decode';
import { attempt } from '../workspace/disk';

const BYTE_ORDER_MARK = '\ufeff';
const AFTER_LINE_BREAK = /(?<=[\r\n])/;

const utf16 = (text: string): Buffer => Buffer.from(BYTE_ORDER_MARK + text, 'utf16le');

function utf32(text: string): Buffer {
  const points = Array.from(BYTE_ORDER_MARK + text, (char) => char.codePointAt(0) ?? 0);
  const bytes = Buffer.alloc(points.length * 4);
  points.forEach((point, index) => bytes.writeUInt32LE(point, index * 4));
  return bytes;
}

const UNICODE_ENCODERS: readonly ((text: string) => Buffer)[] = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(BYTE_ORDER_MARK + text),
  utf16,
  (text) => utf16(text).swap16(),
  utf32,
  (text) => utf32(text).swap32(),
];

/** Python source in the encoding of `old`, with its byte-order mark. Nothing if we cannot write the text in it. */
export function encodeLike(old: Buffer, text: string): Buffer | undefined {
  const oldText = decodeSource(old);
  const readsBack = (bytes: Buffer): boolean => attempt(() => decodeSource(bytes)) === text;
  const unicode = UNICODE_ENCODERS.find((encode) => encode(oldText).equals(old))?.(text);
  return [unicode, reusingLines(old, oldText, text)].find((bytes) => bytes && readsBack(bytes));
}

/** Node has no encoders for the older encodings. Lines that stay keep their bytes, and new ones are tried as Latin-1. */
function reusingLines(old: Buffer, oldText: string, text: string): Buffer {
  const rawLines = old.toString('latin1').split(AFTER_LINE_BREAK);
  const known = new Map(
    oldText.split(AFTER_LINE_BREAK).map((line, index) => [line.trimEnd(), rawLines[index]?.replace(/[ \t\r\n]+$/, '')]),
  );
  const lines = text.split(AFTER_LINE_BREAK).map((line) => {
    const code = line.trimEnd();
    return (known.get(code) ?? code) + line.slice(code.length);
  });
  return Buffer.from(lines.join(''), 'latin1');
}
