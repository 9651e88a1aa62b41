// What the author wrote about a key or a shape: docstrings and comments.
import { fileOf } from '../../binder/scope';
import { endOfLine } from '../../syntax/characters';
import type { Node } from '../../syntax/nodes';
import { forEachChild } from '../../syntax/walk';
import type { Key, ShapeDefinition } from '../../types/model';

/** A comment from here on speaks to a tool, not to the reader. */
const DIRECTIVE = /#\s*(?:(?:type|pyright|ty|pyrefly|dictshape|mypy|pylint|ruff|fmt|isort|pragma):|noqa|nosec).*/;

export function docOfShape({ declaration }: ShapeDefinition): string | undefined {
  return declaration.kind === 'ClassDef' ? docstringIn(declaration.body?.[0]) : undefined;
}

/** A key that is declared again without a word keeps the words of its base. */
export function docOfKey(key: Key, seen = new Set<ShapeDefinition>()): string | undefined {
  const { name, owner, declarations } = key;
  if (seen.has(owner)) return undefined;
  seen.add(owner);
  const own = key.doc ?? (declarations[0] && docAt(declarations[0])) ?? entryIn(docOfShape(owner), name);
  if (own !== undefined) return own;
  for (const base of owner.bases) {
    const inherited = base.definition.keys.get(name);
    const doc = inherited && docOfKey(inherited, seen);
    if (doc !== undefined) return doc;
  }
  return undefined;
}

function docAt(declaration: Node): string | undefined {
  const item = declaration.kind === 'Argument' ? declaration : declaration.parent;
  if (item?.kind !== 'AnnotatedAssign' && item?.kind !== 'DictItem' && item?.kind !== 'Argument') return undefined;
  const { before, after } = neighboursOf(item);
  const docstring = item.kind === 'AnnotatedAssign' ? docstringIn(after) : undefined;
  if (docstring !== undefined) return docstring;

  const { text } = fileOf(item);
  const linesBefore = text.slice(before?.end ?? item.parent?.start ?? 0, item.start).split(/\r\n?|\n/);
  // A comment on a line that holds several keys is about none of them.
  if (linesBefore.length === 1 || linesBefore.at(-1)?.trim() !== '') return undefined;
  const beside = /^[\s,]*(#.*)/.exec(text.slice(item.end, endOfLine(text, item.end)))?.[1];
  const above = linesBefore.slice(1, -1).map((line) => line.trim());
  const comments = above.slice(above.findLastIndex((line) => !line.startsWith('#')) + 1);
  return wordsOf(beside === undefined ? [] : [beside]) ?? wordsOf(comments);
}

interface Neighbours {
  before?: Node | undefined;
  after?: Node;
}

const neighbours = new WeakMap<Node, Neighbours>();

/** Found for all the items of a list at once, since completion asks for each in turn. */
function neighboursOf(item: Node): Neighbours {
  if (!neighbours.has(item) && item.parent) {
    let before: Node | undefined;
    forEachChild(item.parent, (child) => {
      const previous = before && neighbours.get(before);
      if (previous) previous.after = child;
      neighbours.set(child, { before });
      before = child;
    });
  }
  return neighbours.get(item) ?? {};
}

function wordsOf(comments: readonly string[]): string | undefined {
  const lines = comments.map((comment) => comment.replace(DIRECTIVE, '').replace(/^#+:? ?/, ''));
  return lines.join('\n').trim() || undefined;
}

function docstringIn(statement: Node | undefined): string | undefined {
  if (statement?.kind !== 'ExpressionStatement' || statement.value.kind !== 'String') return undefined;
  const [first = '', ...rest] = statement.value.value.split('\n');
  const margin = rest.reduce((least, line) => (line.trim() ? Math.min(least, indentOf(line)) : least), Infinity);
  return [first, ...rest.map((line) => line.slice(margin))].join('\n').trim() || undefined;
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/** An indented `name: words` or `name (type): words` of a section such as `Attributes:`, or `:ivar name: words`. */
const ENTRY = /^(?:\s+|:(?:param|[ic]?var|key) )(\w+)(?: \([^)]*\))?:(?: |$)(.*)/;

function entryIn(docstring: string | undefined, name: string): string | undefined {
  const lines = docstring?.includes(name) ? docstring.split('\n') : [];
  const at = lines.findIndex((line) => ENTRY.exec(line)?.[1] === name);
  const head = lines[at];
  if (head === undefined) return undefined;
  const rest = lines.slice(at + 1);
  const end = rest.findIndex((line) => indentOf(line) <= indentOf(head));
  const parts = [ENTRY.exec(head)?.[2] ?? '', ...rest.slice(0, end < 0 ? undefined : end)];
  return (
    parts
      .map((line) => line.trim())
      .join(' ')
      .trim() || undefined
  );
}
