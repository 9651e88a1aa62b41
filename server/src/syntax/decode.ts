import { LineMap } from './line-map';

/** Longest first: the UTF-32 mark starts like the UTF-16 one. */
const BYTE_ORDER_MARKS: readonly (readonly [encoding: string, bytes: readonly number[]])[] = [
  ['utf-32le', [0xff, 0xfe, 0, 0]],
  ['utf-32be', [0, 0, 0xfe, 0xff]],
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

/** PEP 263: a comment on the first line, or on the second if the first holds no code. */
const CODING_LINE = /^(?:[ \t\f]*(?:#[^\r\n]*)?(?:\r\n?|\n))??[ \t\f]*#[^\r\n]*?coding[:=][ \t]*([-\w.]+)/;

/** Two lines of comments fit well within this. */
const CODING_SEARCH_BYTES = 1024;

/** Python's names for encodings, in lower case and with hyphens, and what TextDecoder calls them. */
const PYTHON_ENCODINGS: readonly (readonly [name: RegExp, label: string])[] = [
  [/^(utf-?8(-.*)?|u8|utf|cp65001)$/, 'utf-8'],
  [/^((iso-)?latin-?1?|iso-?8859(-1)?|l1|8859|cp819)$/, 'latin-1'],
  [/^(iso-)?latin-?9$/, 'iso-8859-15'],
  [/^(?:iso-)?latin-(\d)$/, 'latin$1'],
  [/^cp(125\d|874)$/, 'windows-$1'],
  [/^(cp932|s-?jis|shift-?jis|ms-?kanji)$/, 'shift_jis'],
  [/^(euc-?jp|u-?jis)$/, 'euc-jp'],
  [/^(cp949|euc-?kr|uhc)$/, 'euc-kr'],
  [/^(cp936|euc-?cn)$/, 'gbk'],
  [/^(cp950|big5-?hkscs)$/, 'big5'],
  [/^iso-?2022-?jp$/, 'iso-2022-jp'],
  [/^mac-?roman$/, 'macintosh'],
  [/^mac-?cyrillic$/, 'x-mac-cyrillic'],
];

const UTF8 = new TextDecoder('utf-8', { fatal: true, ignoreBOM: true });

/** The text of a Python file, by its byte-order mark or coding line. Throws an Error that names the cause. */
export function decodeSource(bytes: Uint8Array): string {
  const marked = decodeMarked(bytes);
  if (marked !== undefined) return marked;
  const declared = CODING_LINE.exec(decodeLatin1(bytes.subarray(0, CODING_SEARCH_BYTES)))?.[1];
  if (declared !== undefined) return decodeDeclared(bytes, declared);
  return decode(bytes, 'utf-8', 'Save the file as UTF-8, or name its encoding in a "# coding:" line.');
}

/** The text of a file that is UTF-8 unless a byte-order mark says otherwise. Throws an Error that names the cause. */
export function decodeText(bytes: Uint8Array): string {
  return decodeMarked(bytes) ?? decode(bytes, 'utf-8', 'Save the file as UTF-8.');
}

function decodeMarked(bytes: Uint8Array): string | undefined {
  const found = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, index) => bytes[index] === byte));
  if (!found) return undefined;
  const [encoding, mark] = found;
  return decode(bytes.subarray(mark.length), encoding, 'Its byte-order mark names that encoding.');
}

function decodeDeclared(bytes: Uint8Array, declared: string): string {
  // Emacs adds the kind of line end to the name.
  const name = declared
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/-(unix|dos|mac)$/, '');
  const alias = PYTHON_ENCODINGS.find(([pattern]) => pattern.test(name));
  const label = alias ? name.replace(...alias) : name;
  if (label === 'utf-8' || label === 'latin-1' || isSupported(label)) {
    return decode(bytes, label, `Its "# coding:" line says ${declared}.`);
  }
  if (bytes.every((byte) => byte < 0x80)) return decodeLatin1(bytes);
  throw new Error(`The "# coding:" line names ${declared}, which dictshape cannot read. Save the file as UTF-8.`);
}

function isSupported(label: string): boolean {
  try {
    // A coding line that could be read as ASCII was not written in UTF-16.
    return !new TextDecoder(label).encoding.startsWith('utf-16');
  } catch {
    return false;
  }
}

function decode(bytes: Uint8Array, label: string, advice: string): string {
  let text: string;
  try {
    text = decodeStrictly(bytes, label);
  } catch (error) {
    throw new Error(`${placeOfFault(bytes, label)} is not valid ${label.toUpperCase()}. ${advice}`, { cause: error });
  }
  const nullAt = text.indexOf('\0');
  if (nullAt < 0) return text;
  const line = new LineMap(text).lineAt(nullAt) + 1;
  throw new Error(`Line ${line} holds a null byte: the file is binary, or UTF-16 without a byte-order mark.`);
}

function decodeStrictly(bytes: Uint8Array, label: string): string {
  if (label === 'utf-8') return UTF8.decode(bytes);
  // To TextDecoder, Latin-1 means Windows-1252.
  if (label === 'latin-1') return decodeLatin1(bytes);
  if (label.startsWith('utf-32')) return decodeUtf32(bytes, label === 'utf-32le');
  // Streaming avoids a fast path in some releases of Node that reads Windows-1252 as Latin-1.
  const decoder = new TextDecoder(label, { fatal: true, ignoreBOM: true });
  return decoder.decode(bytes, { stream: true }) + decoder.decode();
}

function decodeLatin1(bytes: Uint8Array): string {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length).toString('latin1');
}

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = '';
  for (let at = 0; at < bytes.length; at += 4) text += String.fromCodePoint(view.getUint32(at, isLittleEndian));
  return text;
}

function placeOfFault(bytes: Uint8Array, label: string): string {
  if (label.startsWith('utf-32')) return 'The file';
  const text = new TextDecoder(label).decode(bytes);
  return `Line ${new LineMap(text).lineAt(text.indexOf('\uFFFD')) + 1}`;
}
