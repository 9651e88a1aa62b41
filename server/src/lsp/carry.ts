// Follows a piece of text through edits. It compares the two texts, since an editor may send whole documents, several
// edits may pass between two answers, and a notebook's cells move without any edit.
import type { Span } from '../syntax/nodes';

/** Where a span of one text is in a later one. Nothing if its own text was edited, or cannot be told from a copy. */
export function spanAfterEdits(before: string, after: string, { start, end }: Span): Span | undefined {
  const at = (offset: number): Span => ({ start: offset, end: offset + end - start });
  if (before.slice(0, end) === after.slice(0, end)) return at(start);
  if (after.endsWith(before.slice(start))) return at(start + after.length - before.length);

  // There are edits on both sides, or inside. The span is known by its place among its copies, or else its line is.
  const lineStart = before.lastIndexOf('\n', start) + 1;
  const lineEnd = end + before.slice(end).search(/\n|$/);
  for (const piece of [at(start), { start: lineStart, end: lineEnd }]) {
    const text = before.slice(piece.start, piece.end);
    const [old, now] = [offsetsOf(before, text), offsetsOf(after, text)];
    const found = old.length === now.length ? now[old.indexOf(piece.start)] : undefined;
    if (found !== undefined) return at(found + start - piece.start);
  }
  return undefined;
}

function offsetsOf(text: string, piece: string): number[] {
  const offsets: number[] = [];
  for (let at = text.indexOf(piece); piece !== '' && at >= 0; at = text.indexOf(piece, at + 1)) offsets.push(at);
  return offsets;
}
