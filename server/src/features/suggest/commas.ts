import { nodeAt } from '../../binder/find';
import { SourceFile } from '../../binder/source-file';

const OPENING_BEFORE = /(?<!\\)(["'])[\w.-]*$/;
/** A key is short, so its quote is looked for only this far from the cursor. */
const MAX_KEY_LENGTH = 200;

/**
 * An item that is typed between two lines of a display has no commas yet, so Python reads its string as one with
 * those around it. Gives a copy of the file with commas in place of blanks, in which every offset is the same.
 */
export function withMissingCommas(file: SourceFile, offset: number): SourceFile {
  const node = nodeAt(file, offset);
  if (node.kind !== 'String' || node.parent?.kind !== 'DictItem') return file;
  const { text } = file;
  const [opening, quote] = OPENING_BEFORE.exec(text.slice(Math.max(node.start, offset - MAX_KEY_LENGTH), offset)) ?? [];
  const [closing, partner] = /^[\w.-]*(["'])/.exec(text.slice(offset, node.end)) ?? [];
  if (opening === undefined || closing === undefined || quote !== partner) return file;
  const [start, end] = [offset - opening.length, offset + closing.length];
  const isAfterOther = start > node.start && /[\r\n][ \t]+$/.test(text.slice(node.start, start));
  const isBeforeOther = end < node.end && /^(?:[ \t]*[\r\n]|[ \t]+#)/.test(text.slice(end, node.end));
  if (!isAfterOther && !isBeforeOther) return file;
  const withComma = (whole: string, at: number): string => `${whole.slice(0, at)},${whole.slice(at + 1)}`;
  const half = isAfterOther ? withComma(text, start - 1) : text;
  const { program, path, moduleName, isStub, isPackage, origin, isNotebook } = file;
  const mended = isBeforeOther ? withComma(half, end) : half;
  return new SourceFile(program, { path, moduleName, isStub, isPackage, origin, isNotebook, text: mended });
}
