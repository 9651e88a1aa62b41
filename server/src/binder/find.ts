import type { Node, Span } from '../syntax/nodes';
import { forEachChild } from '../syntax/walk';
import { innerScope } from './binder';
import type { SourceFile } from './source-file';

/** Like `forEachChild`, but it parses and binds a body that was skipped. */
export function forEachBoundChild(node: Node, visit: (child: Node) => void): void {
  if (node.kind === 'FunctionDef' || node.kind === 'ClassDef') innerScope(node);
  forEachChild(node, visit);
}

/** The smallest node at an offset, bound. Between two nodes that touch, it is the one that starts there. */
export function nodeAt(file: SourceFile, offset: number): Node {
  let found: Node = file.scope.node;
  for (let outer: Node | undefined; outer !== found;) {
    outer = found;
    forEachBoundChild(outer, (child) => {
      if (child.start <= offset && offset <= child.end) found = child;
    });
  }
  return found;
}

/** The node with exactly this span, or else the smallest around it. Only a body that holds the span is parsed. */
export function nodeSpanning(file: SourceFile, { start, end }: Span): Node {
  let found: Node = file.scope.node;
  for (let outer: Node | undefined; outer !== found;) {
    outer = found;
    if (outer.kind === 'ClassDef' || (outer.kind === 'FunctionDef' && start >= outer.bodyStart)) innerScope(outer);
    forEachChild(outer, (child) => {
      if (child.start <= start && end <= child.end) found = child;
    });
  }
  return found;
}
