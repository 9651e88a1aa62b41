/** How a file is laid out, so that what we write looks like its author's. */
import type { FileText } from '../../../analysis/locations';
import type { Quote } from '../../../generate/python/text';
import { linesOf } from '../../../syntax/line-map';
import type { Node } from '../../../syntax/nodes';

export interface Style {
  readonly quote: Quote;
  readonly indent: string;
  readonly lineEnd: string;
}

/** The default of Black and Ruff. */
export const LINE_WIDTH = 88;
/** The start of a file shows its habits as well as the whole does. */
const STYLE_SAMPLE_LENGTH = 20_000;

const OPENING_QUOTE = /[[({,=:] *(["'])(?!\1\1)/g;
const FIRST_INDENT = /^(?:(?:class|def|async|if|for|while|with|try)\b|\)).*:[ \t]*(?:#.*)?$\s*?^([ \t]+)\S/m;

export function styleOf({ text }: FileText): Style {
  const quotes = [...text.slice(0, STYLE_SAMPLE_LENGTH).matchAll(OPENING_QUOTE)].map(([, quote]) => quote);
  return {
    quote: quotes.filter((quote) => quote === "'").length * 2 > quotes.length ? "'" : '"',
    indent: FIRST_INDENT.exec(text)?.[1] ?? '    ',
    lineEnd: /\r\n?|\n/.exec(text)?.[0] ?? '\n',
  };
}

export function lineStartAt(file: FileText, offset: number): number {
  const lines = linesOf(file);
  return lines.lineStart(lines.lineAt(offset));
}

export function lineEndAt(file: FileText, offset: number): number {
  const lines = linesOf(file);
  return lines.lineEnd(lines.lineAt(offset));
}

/** The indentation of the line that holds an offset. */
export function marginAt(file: FileText, offset: number): string {
  return /^[ \t]*/.exec(file.text.slice(lineStartAt(file, offset), lineEndAt(file, offset)))?.[0] ?? '';
}

export function startsLine(file: FileText, offset: number): boolean {
  return file.text.slice(lineStartAt(file, offset), offset).trim() === '';
}

/** Whether only a comment may follow on the line. */
export function endsLine(file: FileText, offset: number): boolean {
  return /^[ \t]*(?:#|$)/.test(file.text.slice(offset, lineEndAt(file, offset)));
}

/** Indents all lines but the first, and leaves blank ones empty. */
export function indentRest(text: string, margin: string): string {
  return text.replace(/(\r\n?|\n)(?=[^\r\n])/g, `$1${margin}`);
}

/** The start of a statement's line, or of the comments straight above it. Those that open the file are its header. */
export function startWithComments(file: FileText, offset: number): number {
  const lines = linesOf(file);
  const own = lines.lineAt(offset);
  let line = own;
  while (line > 0 && /^\s*#(?!.*(?:"""|'''))/.test(lines.lineText(line - 1))) line--;
  return lines.lineStart(line === 0 ? own : line);
}

export function isDocstring(statement: Node | undefined): boolean {
  return statement?.kind === 'ExpressionStatement' && statement.value.kind === 'String';
}
