/** Puts new definitions into a file. */
import { analyse } from '../../../analysis/checked';
import { nodeAt } from '../../../binder/find';
import type { SourceFile } from '../../../binder/source-file';
import type { WriteOptions } from '../../../generate/python/type-writer';
import { linesOf } from '../../../syntax/line-map';
import { WORD } from '../../../syntax/mentions';
import type { Node } from '../../../syntax/nodes';
import { topLevelStatementOf } from '../../../syntax/walk';
import type { FileEdits } from '../../results';
import { Patch } from './patch';
import { Place } from './place';
import { isDocstring, lineEndAt, lineStartAt, startWithComments } from './text';

/** At the top level, before the statement that holds a node. */
export function placeBefore(patch: Patch, node: Node): Place {
  const { file } = patch;
  const statement = topLevelStatementOf(node);
  // Statements may share a line, and the first of them may have begun on an earlier one.
  const first = file.tree.body.reduceRight(
    (later: Node, one) => (one.start < later.start && one.end > lineStartAt(file, later.start) ? one : later),
    statement,
  );
  return new Place(patch, file.scope, startWithComments(file, first.start), 'annotation');
}

/** `place` is the start of a line at the top level. Two blank lines go on each side. */
export function insertDefinitions({ patch, offset }: Place, text: string): void {
  const { file, style } = patch;
  const lines = linesOf(file);
  const line = lines.lineAt(offset);
  let blanks = 0;
  while (blanks < line && lines.lineText(line - blanks - 1).trim() === '') blanks++;
  const hasCodeAbove = (file.tree.body[0]?.start ?? Infinity) < offset;
  const gap = style.lineEnd.repeat(hasCodeAbove ? Math.max(0, 2 - blanks) : 0);
  const space = /^\s*/.exec(file.text.slice(offset))?.[0] ?? '';
  const isAtEnd = offset + space.length === file.text.length;
  const blanksBelow = lines.lineAt(offset + space.length) - line;
  patch.insert(offset, gap + text + style.lineEnd.repeat(isAtEnd ? 1 : Math.max(1, 3 - blanksBelow)));
}

/**
 * Adds the definitions that `write` gives, with their imports, at the top level: on the line of `offset` if that is
 * blank and outside any statement, and otherwise before the statement there. `taken` says which names are in use.
 */
export function addDefinitionsAt(
  file: SourceFile,
  offset: number,
  write: (options: WriteOptions, taken: readonly string[]) => string,
): FileEdits {
  analyse(file);
  const patch = new Patch(file);
  const node = nodeAt(file, offset);
  const start = lineStartAt(file, offset);
  const next = file.tree.body.find(({ end }) => end > start);
  const isFuture = (one: Node): boolean => one.kind === 'ImportFrom' && one.module === '__future__';
  const preamble = file.tree.body.findLast((one, index) => isFuture(one) || (index === 0 && isDocstring(one)));
  const isFree =
    (!next || next.start > lineEndAt(file, offset)) && file.text.slice(start, lineEndAt(file, offset)).trim() === '';
  const following = preamble && offset <= preamble.end ? file.tree.body.find((one) => one.start > preamble.end) : next;
  const isAfterPreamble = !preamble || offset > preamble.end;
  let place = new Place(patch, file.scope, file.text.length, 'annotation');
  if (isFree && isAfterPreamble && node.kind === 'Module') place = new Place(patch, file.scope, start, 'annotation');
  else if (following) place = placeBefore(patch, following);
  if (place.offset !== lineStartAt(file, place.offset)) patch.insert(place.offset, patch.style.lineEnd);
  // A name that the file uses without binding it may come from a star import.
  const words = file.scope.starImports ? new Set(file.text.match(WORD)) : [];
  const taken = [
    ...file.scope.bindings.keys(),
    ...patch.importers.names,
    ...[...words].filter((word) => place.isTaken(word)),
  ];
  insertDefinitions(place, write(place.writeOptions, taken));
  return patch.finish();
}
