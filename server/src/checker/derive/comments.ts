/** Finds and parses `# dictshape: derive …` comments. Their format is promised for ever: see docs/derived-shapes.md. */
import { graft } from '../../binder/expression-binder';
import { nodeAt } from '../../binder/find';
import { scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { commentsOf } from '../../syntax/comments';
import { linesOf } from '../../syntax/line-map';
import type { Assign, ClassDef, Expression, Node, Span, StringLiteral } from '../../syntax/nodes';
import { parseExpression } from '../../syntax/parser';
import { enclosing } from '../../syntax/walk';
import { argumentsOf } from '../annotations/qualifiers';
import { headOf } from '../annotations/type-names';

export const DERIVE_PREFIX = '# dictshape: derive ';
const MARK = /^#\s*dictshape:\s*derive(?![\w-])\s*/;

export const OPERATORS = ['Partial', 'Required', 'ReadOnly', 'Pick', 'Omit', 'Fields'] as const;
export type Operator = (typeof OPERATORS)[number];

export interface Step {
  readonly operator: Operator;
  /** Only `Pick` and `Omit` have any. */
  readonly keys: readonly StringLiteral[];
}

/** `Partial[Omit[User, "token"]]` has the source `User`, and the steps `Omit` and `Partial` in that order. */
export interface Formula {
  readonly source: Expression;
  readonly steps: readonly Step[];
}

export interface Problem {
  readonly node: Node;
  readonly problem: string;
}

export interface DeriveComment {
  /** It spans the comment, and is no part of the file's tree. */
  readonly node: Node;
  /** The class or the assignment straight below it. */
  readonly statement: ClassDef | Assign | undefined;
  readonly formula: Formula | Problem;
}

export function isProblem(result: object): result is Problem {
  return 'problem' in result;
}

export function mayHaveDeriveComment(text: string): boolean {
  return /dictshape:\s*derive/.test(text);
}

const spansByFile = new WeakMap<SourceFile, readonly Span[]>();

/** A file without such a comment costs one search of its text. */
export function deriveCommentsOf(file: SourceFile): DeriveComment[] {
  const { text } = file;
  if (!mayHaveDeriveComment(text)) return [];
  const spans = spansByFile.get(file) ?? commentsOf(text).filter(({ start, end }) => MARK.test(text.slice(start, end)));
  spansByFile.set(file, spans);
  const claimed = new Set<Node>();
  return spans.map((span) => readComment(file, span, claimed));
}

function readComment(file: SourceFile, span: Span, claimed: Set<Node>): DeriveComment {
  const lines = linesOf(file);
  const isOnOwnLine = file.text.slice(lines.lineStart(lines.lineAt(span.start)), span.start).trim() === '';
  const statement = isOnOwnLine ? statementBelow(file, span) : undefined;
  const node: Node = { kind: 'Missing', ...span, parent: undefined, scope: undefined };
  // The comment's names mean what they would among the class's bases, so it may use the class's type parameters.
  const parent = statement ?? nodeAt(file, span.start);
  const scope = scopeOf((statement?.kind === 'ClassDef' ? statement.args[0] : undefined) ?? parent);
  graft(node, parent, scope);
  const refused = (problem: string): DeriveComment => ({ node, statement, formula: { node, problem } });

  if (!isOnOwnLine) return refused('A derive comment needs a line of its own, straight above its TypedDict.');
  if (statement && claimed.has(statement)) return refused('A TypedDict can have only one derive comment.');
  if (statement) claimed.add(statement);
  const markLength = MARK.exec(file.text.slice(span.start, span.end))?.[0].length ?? 0;
  const expression = parseExpression(file.text, span.start + markLength, span.end);
  if (!expression) return refused('Expected a shape after "derive", such as Partial[Omit[User, "token"]].');
  graft(expression, parent, scope);
  return { node, statement, formula: parseFormula(expression) };
}

/** Other comments may stand between, but no blank line: `--fix` must never rewrite a class that was not meant. */
function statementBelow(file: SourceFile, comment: Span): ClassDef | Assign | undefined {
  const lines = linesOf(file);
  let line = lines.lineAt(comment.start) + 1;
  while (lines.lineText(line).trimStart().startsWith('#')) line++;
  const column = lines.lineText(line).search(/\S/);
  if (column < 0) return undefined;
  const offset = lines.lineStart(line) + column;
  const node = nodeAt(file, offset);
  const statement = node.kind === 'ClassDef' ? node : enclosing(node, 'ClassDef', 'Assign');
  const starts = [statement?.start, statement?.kind === 'ClassDef' ? statement.keywordStart : undefined];
  return starts.includes(offset) ? statement : undefined;
}

function parseFormula(expression: Expression): Formula | Problem {
  const steps: Step[] = [];
  for (let node = expression; ;) {
    const head = headOf(node);
    const operator = node.kind === 'Subscript' ? operatorOf(head) : undefined;
    if (!operator || node.kind !== 'Subscript') {
      return isDottedName(head) ? { source: node, steps } : { node, problem: 'Expected the name of a class here.' };
    }
    if (steps[0]?.operator === 'Fields') {
      return { node, problem: `Fields takes a class, so it goes innermost, as in ${operator}[Fields[…]].` };
    }
    const [inner, ...keys] = argumentsOf(node);
    const takesKeys = operator === 'Pick' || operator === 'Omit';
    if (!inner || takesKeys !== keys.length > 0) {
      const usage = takesKeys
        ? `a shape and keys, as in ${operator}[User, "id"]`
        : `one class, as in ${operator}[User]`;
      return { node, problem: `${operator} takes ${usage}.` };
    }
    const wrong = keys.find((key) => key.kind !== 'String' || key.isBytes);
    if (wrong) return { node: wrong, problem: `A key of ${operator} must be a string, in quotes.` };
    steps.unshift({ operator, keys: keys.filter((key) => key.kind === 'String') });
    node = inner;
  }
}

function operatorOf(head: Expression): Operator | undefined {
  return OPERATORS.find((operator) => head.kind === 'Name' && head.id === operator);
}

function isDottedName(expression: Expression): boolean {
  return expression.kind === 'Name' || (expression.kind === 'Attribute' && isDottedName(expression.value));
}
