// How a string in source is quoted, for writing another value in its place.
import { fileOf } from '../binder/scope';
import type { Node, StringLiteral } from '../syntax/nodes';
import { escapeString } from '../syntax/strings';

export interface Quoting {
  /** One character, or three. */
  readonly quote: string;
  readonly isRaw: boolean;
}

export function quotingOf(node: StringLiteral): Quoting {
  const opening = fileOf(node).text.slice(node.start, node.contentStart);
  return { quote: opening.replace(/^\w+/, ''), isRaw: /r/i.test(opening) };
}

/** A comment, or a string that may be cut short. The group is the string's quote. */
const COMMENT_OR_STRING = /#.*|("""|'''|"|')(?:\\[^]?|(?!\1)[^\\])*(?:\1|$)/g;
/** The minor version of Python 3 from which the fields of an f-string may hold any expression. */
const FREE_FIELDS_SINCE = 12;

/** The opening quotes of the f-strings that a node is inside, the innermost first. */
export function quotesAround(node: Node): string[] {
  const { text } = fileOf(node);
  const quotes: string[] = [];
  for (let inner = node; inner.parent; inner = inner.parent) {
    const above = inner.parent;
    if (above.kind !== 'FString') continue;
    // The fields are left out, as they have quotes of their own. The string that is then still open holds the node.
    let before = '';
    let from = above.start;
    for (const field of above.fields.filter(({ start }) => start <= inner.start)) {
      before += text.slice(from, field.start);
      from = field.end;
    }
    quotes.push([...before.matchAll(COMMENT_OR_STRING)].at(-1)?.[1] ?? '"');
  }
  return quotes;
}

/** Whether source may stand at a node. Before Python 3.12, a field of an f-string holds no backslash and no outer quote. */
export function fitsFStrings(node: Node, source: string): boolean {
  if (fileOf(node).program.target.pythonVersion[1] >= FREE_FIELDS_SINCE) return true;
  return quotesAround(node).every((outer) => !source.includes(outer) && !source.includes('\\'));
}

/** The quote for a new string at a node: the preferred one, unless an f-string around it has that one. */
export function freeQuote(node: Node, preferred: '"' | "'"): '"' | "'" {
  const taken = quotesAround(node);
  const other = preferred === '"' ? "'" : '"';
  return taken.includes(preferred) && !taken.includes(other) ? other : preferred;
}

/** A literal for a value that needs no escape, in the first kind of quotes that the f-strings around a node allow. */
export function unescapedLiteral(node: Node, value: string): string | undefined {
  const bare = value.replace(/["']/g, '');
  if (escapeString(bare) !== bare) return undefined;
  return ['"', "'", '"""', "'''"]
    .filter((quote) => !value.includes(quote) && !value.endsWith(quote.charAt(0)))
    .map((quote) => quote + value + quote)
    .find((literal) => fitsFStrings(node, literal));
}

export function fitsRaw(value: string, quote: string): boolean {
  const withoutBackslashes = value.replaceAll('\\', '');
  return !value.endsWith('\\') && escapeString(withoutBackslashes, quote) === withoutBackslashes;
}

/** Whether a key can be named in a field of `str.format` or `%`, where nothing can be escaped. */
export function fitsField(name: string): boolean {
  return /^[^{}()[\].:!\s"'\\\p{Cc}]+$/u.test(name) && !/^\d+$/.test(name);
}
