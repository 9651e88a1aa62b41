/** Finds `# dictshape: shape …` comments, and the assignment, parameter or function that each is about. */

import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { commentsOf } from '../syntax/comments';
import { linesOf } from '../syntax/line-map';
import type { FunctionDef, Node, Span } from '../syntax/nodes';

export const SHAPE_PREFIX = '# dictshape: shape ';
const MARK = /#\s*dictshape:\s*shape(?![\w-])/;

export interface ShapeComment extends Span {
  /** `FILE[#POINTER]`, without a remark after it. */
  readonly reference: string;
  /** Where the code of its line ends. */
  readonly codeEnd: number;
}

const byFile = new WeakMap<SourceFile, ReadonlyMap<number, ShapeComment>>();

/** By line. A file without such a comment costs one search of its text. */
export function shapeCommentsOf(file: SourceFile): ReadonlyMap<number, ShapeComment> {
  let comments = byFile.get(file);
  if (!comments) byFile.set(file, (comments = new Map(MARK.test(file.text) ? findComments(file) : [])));
  return comments;
}

function findComments(file: SourceFile): [line: number, ShapeComment][] {
  const lines = linesOf(file);
  return commentsOf(file.text).flatMap((span): [number, ShapeComment][] => {
    const text = file.text.slice(span.start, span.end);
    const mark = MARK.exec(text);
    if (!mark) return [];
    const [written = ''] = text.slice(mark.index + mark[0].length).split(/\s#/);
    const [line, start] = [lines.lineAt(span.start), span.start + mark.index];
    const code = file.text.slice(lines.lineStart(line), span.start).trimEnd();
    const end = start + mark[0].length + written.trimEnd().length;
    return [[line, { start, end, reference: written.trim(), codeEnd: lines.lineStart(line) + code.length }]];
  });
}

/** The comment on an assignment, on a parameter, or on a `def` for its result. */
export function shapeCommentOn(node: Node): ShapeComment | undefined {
  const file = fileOf(node);
  const comments = shapeCommentsOf(file);
  if (comments.size === 0) return undefined;
  const onLineOf = (offset: number): ShapeComment | undefined => comments.get(linesOf(file).lineAt(offset));
  // A formatter may leave it on the first line of something that it wraps, or on the last.
  const closing = (end: number): ShapeComment | undefined => {
    const comment = onLineOf(end);
    return comment && /^[\s,;]*$/.test(file.text.slice(end, comment.codeEnd)) ? comment : undefined;
  };
  const opening = (): ShapeComment | undefined => {
    const comment = onLineOf(node.start);
    return comment && comment.start < node.end ? comment : undefined;
  };
  switch (node.kind) {
    case 'Parameter':
      return node.parent?.kind === 'FunctionDef' ? (closing(node.end) ?? opening()) : undefined;
    case 'Assign':
    case 'AnnotatedAssign':
      return closing(node.end) ?? opening();
    case 'FunctionDef':
      return [onLineOf(node.bodyStart), onLineOf(node.name.start)].find((one) => one && !isOfParameter(one, node));
    default:
      return undefined;
  }
}

function isOfParameter(comment: ShapeComment, { parameters }: FunctionDef): boolean {
  return parameters.some((parameter) => shapeCommentOn(parameter) === comment);
}
