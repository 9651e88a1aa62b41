// The start of a data file as text, which costs the same whatever the file's size.
import type { DataFile } from '../../binder/program';
import type { SourceFile } from '../../binder/source-file';

/** Enough for a header of two thousand columns, and for some rows of any usual table. */
export const MAX_HEAD_BYTES = 2 ** 16;

export interface DataHead extends DataFile {
  /** The file may go on past the text. */
  readonly isCut: boolean;
}

/** `encoding` is Python's name for it. Nothing for one that is not known, or that the bytes are not in. */
export function headOf(reader: SourceFile, written: string, encoding = 'utf-8'): DataHead | undefined {
  const head = reader.program.readDataEnd(reader, written, MAX_HEAD_BYTES);
  if (!head) return undefined;
  const { path, bytes } = head;
  const name = encoding
    .toLowerCase()
    .replaceAll('_', '-')
    .replace(/-sig$/, '')
    .replace(/^latin-/, 'latin')
    .replace(/(?<=16)-(?=[lb]e)/, '');
  const label = name === 'utf-16' && bytes[0] === 0xfe ? 'utf-16be' : name;
  try {
    const text = new TextDecoder(label, { fatal: true }).decode(bytes, { stream: true });
    return { path, text, isCut: bytes.length === MAX_HEAD_BYTES };
  } catch {
    return undefined;
  }
}

/** The text that a place in a data file counts in, also where the file is too large to read whole, or is no UTF-8. */
export function dataTextOf(reader: SourceFile, path: string): DataFile | undefined {
  const head = headOf(reader, path);
  if (head && !head.isCut) return head;
  return reader.program.readDataFile(reader, path) ?? head ?? headOf(reader, path, 'latin1');
}
