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

/** The opening quotes of the f-strings that a node is inside. */
export function quotesAround(node: Node): string[] {
  const quotes: string[] = [];
  for (let above = node.parent; above; above = above.parent) {
    if (above.kind !== 'FString') continue;
    // Of strings written side by side, the last f-string that opens before the node holds it.
    const before = fileOf(node).text.slice(above.start, node.start);
    const openings = [...before.matchAll(/(?<![\w"'])(?:r?[ft]|[ft]r)("""|'''|"|')/gi)];
    quotes.push(openings.at(-1)?.[1] ?? '"');
  }
  return quotes;
}

export function fitsRaw(value: string, quote: string): boolean {
  const withoutBackslashes = value.replaceAll('\\', '');
  return !value.endsWith('\\') && escapeString(withoutBackslashes, quote) === withoutBackslashes;
}

/** Whether a key can be named in a field of `str.format` or `%`, where nothing can be escaped. */
export function fitsField(name: string): boolean {
  return /^[^{}()[\].:!\s"'\\\p{Cc}]+$/u.test(name) && !/^\d+$/.test(name);
}
