// The workspace's samples and schemas that have the keys which the code reads of an unknown dict.

import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { enter } from '../checker/session';
import { askedKeys } from '../dictflow/wanted';
import { holdsItems } from '../dictflow/values';
import type { TextFile } from '../schema/outline';
import { readers } from '../sources/readers';
import type { Name } from '../syntax/nodes';
import { involvesShape } from '../types/mismatch';
import { shapesOf } from '../types/shapes';
import { Inquiry } from './inquiry';

export { SHAPE_PREFIX, shapeCommentOn } from '../facts/shape-comments';

/** The files are read as the cursor moves, so only the nearest are: this many, and up to this much text. */
const MAX_FILES = 300;
const MAX_TEXT = 6 * 2 ** 20;
const MAX_OFFERED = 5;
/** The share of the keys read that a file must have. A sample may lack an optional one. */
const MIN_SHARE = 2 / 3;

/** Each as the `FILE[#POINTER]` of a shape comment beside the variable, the best fit first. */
export function referencesFitting(variable: Name): string[] {
  const reader = fileOf(variable);
  const wanted = keysReadOfUnknown(variable);
  if (wanted.length === 0) return [];
  const isEnough = (count: number): boolean => count >= wanted.length * MIN_SHARE;
  const fits = [...nearestFiles(reader)].flatMap((file) => {
    const written = isEnough(wanted.filter((key) => file.text.includes(key)).length) && writtenPath(reader, file.path);
    if (!written) return [];
    return (readers()?.shapesIn(file) ?? []).map(({ pointer, keys }) => ({
      reference: pointer === '' ? written : `${written}#${pointer}`,
      shared: wanted.filter((key) => keys.has(key)).length,
      size: keys.size,
    }));
  });
  return fits
    .filter(({ shared }) => isEnough(shared))
    .sort((a, b) => b.shared - a.shared || a.size - b.size)
    .slice(0, MAX_OFFERED)
    .map(({ reference }) => reference);
}

function keysReadOfUnknown(variable: Name): string[] {
  const inquiry = new Inquiry(fileOf(variable).program, 'glance');
  const values = inquiry.valuesOf([variable]).filter(holdsItems);
  enter(fileOf(variable));
  const isUnknown = values.every(
    (one) => one.kind === 'opaque' && !(one.type && (involvesShape(one.type) || shapesOf(one.type).length > 0)),
  );
  const cells = isUnknown ? values.map(askedKeys) : [];
  inquiry.run();
  const asked = cells.flatMap(({ items }) => [...items]).filter(({ method }) => method?.access !== 'write');
  return [...new Set(asked.map(({ name }) => name))];
}

function sharedFolders(a: string, b: string): number {
  const others = b.split('/').slice(0, -1);
  const index = a.split('/').findIndex((part, at) => part !== others[at]);
  return index < 0 ? others.length : index;
}

function* nearestFiles(reader: SourceFile): Generator<TextFile> {
  const { program } = reader;
  const paths = program
    .dataPaths(reader, ['.json', '.yaml', '.yml'])
    .map((path) => ({ path, nearness: sharedFolders(path, reader.path) }))
    .sort((a, b) => b.nearness - a.nearness);
  let length = 0;
  for (const { path } of paths.slice(0, MAX_FILES)) {
    const file = length < MAX_TEXT ? program.readDataFile(reader, path) : undefined;
    length += file?.text.length ?? 0;
    if (file) yield file;
  }
}

/** Nothing if a comment cannot spell the path, or if a nearer file would be found by it. */
function writtenPath(reader: SourceFile, path: string): string | undefined {
  const written = path.split('/').slice(sharedFolders(path, reader.path)).join('/');
  const isPlain = !/[#\p{C}]|^\s/u.test(written);
  return isPlain && reader.program.readDataFile(reader, written)?.path === path ? written : undefined;
}
