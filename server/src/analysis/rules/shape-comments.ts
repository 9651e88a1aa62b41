/** `invalid-shape-comment`: a `# dictshape: shape` comment that gives nothing a shape. */

import { nodeAt } from '../../binder/find';
import type { SourceFile } from '../../binder/source-file';
import type { Diagnostic } from '../../checker/diagnostic';
import { fitted } from '../../checker/rules/wording';
import { enter } from '../../checker/session';
import { type ShapeComment, shapeCommentOn, shapeCommentsOf } from '../../facts/shape-comments';
import { shapeOfReference } from '../../sources/shape-comments';
import type { Node } from '../../syntax/nodes';

const MISPLACED = 'A shape comment goes at the end of the line of an assignment, a parameter or a def.';

export function shapeCommentDiagnostics(file: SourceFile): Diagnostic[] {
  return [...shapeCommentsOf(file).values()].flatMap((comment): Diagnostic[] => {
    enter(file);
    const subject = subjectOf(file, comment);
    const shape = subject ? shapeOfReference(comment.reference, subject) : { problem: MISPLACED };
    if (!shape || !('problem' in shape)) return [];
    const { start, end } = comment;
    return [{ code: 'invalid-shape-comment', start, end, message: fitted(shape.problem), alsoAt: [] }];
  });
}

function subjectOf(file: SourceFile, comment: ShapeComment): Node | undefined {
  let last = comment.codeEnd - 1;
  while (/[ \t,;]/.test(file.text.charAt(last))) last--;
  let node: Node | undefined = nodeAt(file, Math.max(0, last));
  while (node && shapeCommentOn(node) !== comment) node = node.parent;
  return node;
}
