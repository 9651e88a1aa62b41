// The shape that a `# dictshape: shape FILE[#POINTER]` comment gives.
import { fileOf } from '../binder/scope';
import { fileName } from '../schema/outline';
import type { ShapeProblem } from '../schema/pointed';
import type { Node } from '../syntax/nodes';
import type { Type } from '../types/model';
import { typeOfOutline } from './outline-types';
import { readers } from './readers';

/** `reference` is the text after `shape`, and `at` the code that the comment is about. */
export function shapeOfReference(reference: string, at: Node): Type | ShapeProblem | undefined {
  const reader = fileOf(at);
  const { program } = reader;
  const hash = reference.includes('#') ? reference.indexOf('#') : reference.length;
  const [path, pointer] = [reference.slice(0, hash), reference.slice(hash + 1)];
  if (path === '') return { problem: 'Expected a file after "shape", such as events/upload.json.' };
  const file = program.readDataFile(reader, path);
  const refused = (cause: string): ShapeProblem => ({ problem: `No shape can be taken from "${path}". ${cause}` });
  if (!file) return refused(program.whyUnreadable(reader, path));
  const outline = readers()?.outlineAt(file, pointer, (other) => program.readDataFile(reader, other));
  if (typeof outline === 'object' && 'problem' in outline) return refused(outline.problem);
  return outline && typeOfOutline(outline, { at, file, origin: fileName(file.path) + reference.slice(hash) });
}
