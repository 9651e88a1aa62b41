import type { MarkupContent, MarkupKind } from 'vscode-languageserver';
import type { Block } from '../features/results';

const LINE_BREAK = /\r\n?|\n/;
const HARD_BREAK = '  \n';
const NO_BREAK_SPACE = '\u00a0';

/** What may start inline markup. An underscore inside a word cannot, and editors that show escapes read better so. */
const INLINE_MARKUP = /[\\`*[\]<~|$]|&(?=#?\w+;)|(?<![\p{L}\p{N}])_|_(?![\p{L}\p{N}])/gu;
/** The place for a backslash in a line that would start a heading, a quote, a list, a rule or a table's ruler. */
const BLOCK_MARKUP = /^(?=[#>+=:-])|(?<=^\d{1,9})(?=[.)](?:\s|$))/;
/** Markdown's `code` and reStructuredText's ``code``. */
const CODE_SPAN = /(?<!`)(?:``([^`]+)``|`([^`]+)`)(?!`)/;
const STARTS_OWN_LINE = /^(?:\s|[-*+>:@]|\d+[.)]\s|$)/;

export function toMarkup(blocks: readonly Block[], kind: MarkupKind): MarkupContent {
  const parts = blocks.map((block) => (kind === 'markdown' ? toMarkdown(block) : block.text));
  return { kind, value: parts.join('\n\n') };
}

/** Plain text is a bare string, which even the oldest clients take. */
export function toDocumentation(
  blocks: readonly Block[] | undefined,
  kind: MarkupKind,
): MarkupContent | string | undefined {
  if (!blocks?.length) return undefined;
  const markup = toMarkup(blocks, kind);
  return kind === 'markdown' ? markup : markup.value;
}

function toMarkdown({ kind, text }: Block): string {
  if (kind === 'code') {
    const longestRun = (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 2);
    const fence = '`'.repeat(longestRun + 1);
    return `${fence}python\n${text}\n${fence}`;
  }
  const lines = text.split(LINE_BREAK).map((line) => line.trimEnd());
  return lines
    .map((line, index) => {
      const next = lines[index + 1];
      const escaped = escapeLine(line, kind === 'docstring');
      if (next === undefined) return escaped;
      // A docstring's paragraphs are wrapped anew to the width of the hover. Its lists and examples keep their lines.
      const flowsOn = kind === 'docstring' && !/^\s/.test(line) && !STARTS_OWN_LINE.test(next);
      return escaped + (flowsOn || line === '' || next === '' ? '\n' : HARD_BREAK);
    })
    .join('');
}

function escapeLine(line: string, keepsCodeSpans: boolean): string {
  const content = line.trimStart();
  // `split` gives text, then the two groups of a code span, then text again.
  const pieces: (string | undefined)[] = keepsCodeSpans ? content.split(CODE_SPAN) : [content];
  const escaped = pieces
    .map((piece, index) => {
      if (piece === undefined) return '';
      return index % 3 === 0 ? piece.replace(INLINE_MARKUP, '\\$&') : `\`${piece}\``;
    })
    .join('');
  return NO_BREAK_SPACE.repeat(line.length - content.length) + escaped.replace(BLOCK_MARKUP, '\\');
}
