// What the comments of mypy, Pyright, ty and Pyrefly silence. On a line any code counts, since the checkers disagree
// on a mistake's kind. For a whole file the code must name the mistake, or one rule that is off would silence all.
import type { Diagnostic } from '../checker/diagnostic';
import type { LineMap } from '../syntax/line-map';
import type { Span } from '../syntax/nodes';
import { tokenize } from '../syntax/tokenizer';
import { Token } from '../syntax/tokens';
import { type Checker, codesOf } from './other-checkers';

/** A file without this has no such comment, and need not be tokenized. */
export const MAY_HAVE_OTHER_IGNORE = /#[ \t]*(?:type:[ \t]*ignore|(?:mypy|pyright|ty|pyrefly):)/;

const IGNORE = /#\s*(type|pyright|ty|pyrefly):\s*ignore(?![\w-])(?:\s*\[([^\]]*)\])?/g;
const IGNORE_ERRORS = /^#\s*(?:mypy:(?:.*,)?|pyrefly:)\s*ignore[-_]errors(?:\s*=\s*true)?\s*(?:,|#|$)/i;
const PYREFLY_CODES = /^#\s*pyrefly:\s*ignore-errors\s*\[([^\]]*)\]/;
const MYPY_CODES = /\bdisable[-_]error[-_]code\s*=\s*(?:"([^"]*)"|([\w-]+))/g;
const PYRIGHT_RULE_OFF = /\b(report\w+)\s*=\s*(?:false|none)\b/g;

export class OtherIgnores {
  private readonly silencedLines = new Set<number>();
  private readonly codesOff: { checker: Checker; code: string }[] = [];
  private isAllSilenced = false;
  private readonly statements: readonly Span[];

  constructor(
    private readonly lines: LineMap,
    comments: readonly Span[],
  ) {
    this.statements = logicalLinesOf(lines.text);
    for (const comment of comments) {
      this.readIgnores(comment);
      this.readFileSettings(comment);
    }
  }

  silences({ code, start, end, alsoAt }: Diagnostic): boolean {
    if (this.isAllSilenced) return true;
    if ([start, end, ...alsoAt].some((offset) => this.silencedLines.has(this.lines.lineAt(offset)))) return true;
    const isInDisplay = code === 'unknown-key' && !/\[\s*$/.test(this.textBefore(start));
    const mistake = isInDisplay ? 'unknown-key-in-display' : code;
    return this.codesOff.some((off) => codesOf(off.checker, mistake).includes(off.code));
  }

  private readIgnores({ start, end }: Span): void {
    const { lines } = this;
    const line = lines.lineAt(start);
    for (const { 1: tool, 2: codes, index } of lines.text.slice(start, end).matchAll(IGNORE)) {
      this.silencedLines.add(line);
      if (this.textBefore(start).trim() !== '') continue;
      const isAtTop = start < (this.statements[0]?.start ?? Infinity);
      if (tool === 'pyrefly') this.silencedLines.add(this.nextLine(line, /^\s*#/));
      else if (tool === 'type') this.isAllSilenced ||= isAtTop && index === 0;
      else if (tool !== 'ty') continue;
      else if (!isAtTop) this.silenceWhatFollows(line);
      else if (codes === undefined) this.isAllSilenced = true;
      else this.turnOff('ty', codes);
    }
  }

  /** ty's comment covers the next statement, or inside a statement only the next line. */
  private silenceWhatFollows(line: number): void {
    const { lines } = this;
    const first = this.nextLine(line, /^\s*(?:#|$)/);
    const statement = this.statements.find(({ start }) => start >= lines.lineStart(line));
    const last = statement && lines.lineAt(statement.start) === first ? lines.lineAt(statement.end) : first;
    for (let each = first; each <= last; each++) this.silencedLines.add(each);
  }

  private readFileSettings({ start, end }: Span): void {
    const comment = this.lines.text.slice(start, end);
    if (/^#\s*pyright:/.test(comment)) {
      for (const [, rule] of comment.matchAll(PYRIGHT_RULE_OFF)) this.turnOff('pyright', rule);
    }
    if (this.textBefore(start) !== '') return;
    this.isAllSilenced ||= IGNORE_ERRORS.test(comment);
    if (/^#\s*mypy:/.test(comment)) {
      for (const [, quoted, bare] of comment.matchAll(MYPY_CODES)) this.turnOff('mypy', quoted ?? bare);
    }
    const [first, second] = this.statements;
    const hasDocstring = first && /^[ru]?["']/i.test(this.lines.text.slice(first.start, first.start + 2));
    if (start < ((hasDocstring ? second : first)?.start ?? 0))
      this.turnOff('pyrefly', PYREFLY_CODES.exec(comment)?.[1]);
  }

  private turnOff(checker: Checker, codes = ''): void {
    for (const code of codes.match(/[\w-]+/g) ?? []) this.codesOff.push({ checker, code });
  }

  private nextLine(after: number, passedOver: RegExp): number {
    let line = after + 1;
    while (line < this.lines.lineCount && passedOver.test(this.lines.lineText(line))) line++;
    return line;
  }

  private textBefore(offset: number): string {
    const { lines } = this;
    return lines.text.slice(lines.lineStart(lines.lineAt(offset)), offset);
  }
}

function logicalLinesOf(text: string): Span[] {
  const tokens = tokenize(text, 0, text.length, { magics: true });
  const spans: Span[] = [];
  let start: number | undefined;
  for (let index = 0; index < tokens.count; index++) {
    const kind = tokens.kindAt(index);
    if (kind === Token.Indent || kind === Token.Dedent) continue;
    start ??= tokens.startAt(index);
    if (kind !== Token.Newline) continue;
    spans.push({ start, end: tokens.startAt(index) });
    start = undefined;
  }
  return spans;
}
