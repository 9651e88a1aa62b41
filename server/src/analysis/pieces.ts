// A file in pieces, each of which can be passed over by its text alone.
import { forEachBoundChild } from '../binder/find';
import type { SourceFile } from '../binder/source-file';
import type { Node, Span } from '../syntax/nodes';

/** An outermost function, a simple statement outside functions, or the header of a compound one. */
export interface Piece extends Span {
  readonly file: SourceFile;
  readonly node: Node;
  /** The children of a header; otherwise absent. */
  readonly header?: readonly Node[];
}

// prettier-ignore
const COMPOUND_KINDS = new Set<Node['kind']>([
  'Module', 'ClassDef', 'If', 'Branch', 'While', 'For', 'With', 'Try', 'Handler', 'Match', 'Case',
]);
// prettier-ignore
const SIMPLE_KINDS = new Set<Node['kind']>([
  'FunctionDef', 'ExpressionStatement', 'Assign', 'AnnotatedAssign', 'AugmentedAssign', 'TypeAlias', 'Return', 'Raise',
  'Assert', 'Delete', 'Pass', 'Break', 'Continue', 'ScopeDirective', 'Import', 'ImportFrom',
]);

const known = new WeakMap<SourceFile, readonly Piece[]>();

/** In source order. No function body is parsed for it, and no piece is lost when bodies are released. */
export function piecesOf(file: SourceFile): readonly Piece[] {
  const cached = known.get(file);
  if (cached) return cached;
  const pieces: Piece[] = [];
  const split = (node: Node): void => {
    const { start, end } = node;
    if (!COMPOUND_KINDS.has(node.kind)) return void pieces.push({ file, node, start, end });
    const [header, inner]: [Node[], Node[]] = [[], []];
    forEachBoundChild(node, (child) =>
      (COMPOUND_KINDS.has(child.kind) || SIMPLE_KINDS.has(child.kind) ? inner : header).push(child),
    );
    const last = header.at(-1);
    if (last) pieces.push({ file, node, start, end: last.end, header });
    inner.forEach(split);
  };
  split(file.scope.node);
  known.set(file, pieces);
  return pieces;
}

export function pieceAt(file: SourceFile, offset: number): Piece | undefined {
  return piecesOf(file).find(({ start, end }) => start <= offset && offset < end);
}

/** Parents come before their children, and `visit` may return false to pass over those. */
export function forEachNodeIn({ node: root, header }: Piece, visit: (node: Node) => unknown): void {
  // A long chain of operators is a deep tree, so the stack is our own.
  const stack = header?.toReversed() ?? [root];
  if (header) visit(root);
  for (let node = stack.pop(); node; node = stack.pop()) {
    if (visit(node) === false) continue;
    const children: Node[] = [];
    forEachBoundChild(node, (child) => children.push(child));
    for (let child = children.pop(); child; child = children.pop()) stack.push(child);
  }
}

export function textIn(file: SourceFile, { start, end }: Span): string {
  return file.text.slice(start, end);
}
