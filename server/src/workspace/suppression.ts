import type { RuleCode } from '../../../shared/rules';
import type { Diagnostic } from '../checker/diagnostic';
import { commentsOf } from '../syntax/comments';
import { type LineMap, linesOf } from '../syntax/line-map';

const OWN_IGNORE = /#\s*dictshape:\s*ignore(?![\w-])(?:\s*\[([^\]]*)\]?)?/g;
const OTHER_IGNORE = /#\s*(?:type|pyright|ty|pyrefly):\s*ignore(?![\w-])/;
const IGNORE_ON_LINE_ABOVE = /#\s*pyrefly:\s*ignore(?![\w-])/;
const IGNORE_AT_TOP = /^#\s*type:\s*ignore(?![\w-])/;
const IGNORE_ERRORS = /^#\s*(?:mypy:(?:.*,)?|pyrefly:)\s*ignore[-_]errors(?:\s*=\s*true)?\s*(?:,|#|$)/i;
const MAY_IGNORE_ERRORS = /ignore[-_]errors/;

/** No other checker's comment silences these: they say that the file was not fully checked. */
const ALWAYS_SHOWN = new Set<RuleCode>(['syntax-error', 'unreadable-file', 'internal-error']);

/** Leaves out the diagnostics that a comment silences. */
export function unsuppressed(
  file: { readonly text: string },
  diagnostics: readonly Diagnostic[],
  respectOtherIgnores: boolean,
): readonly Diagnostic[] {
  if (diagnostics.length === 0 || !file.text.includes('ignore')) return diagnostics;
  const comments = new Comments(linesOf(file));
  const isFileIgnored = respectOtherIgnores && comments.ignoreWholeFile();
  return diagnostics.filter((diagnostic) => {
    if (comments.haveOwnIgnore(diagnostic)) return false;
    if (!respectOtherIgnores || ALWAYS_SHOWN.has(diagnostic.code)) return true;
    return !isFileIgnored && !comments.haveOtherIgnore(diagnostic);
  });
}

class Comments {
  private byLine: ReadonlyMap<number, string> | undefined;

  constructor(private readonly lines: LineMap) {}

  haveOwnIgnore({ code, start, end }: Diagnostic): boolean {
    return [start, end].some((offset) =>
      [...this.on(this.lines.lineAt(offset)).matchAll(OWN_IGNORE)].some(
        ([, codes]) => codes?.split(/[\s,]+/).includes(code) ?? true,
      ),
    );
  }

  haveOtherIgnore({ start, alsoAt }: Diagnostic): boolean {
    return [start, ...alsoAt].some((offset) => {
      let line = this.lines.lineAt(offset);
      if (OTHER_IGNORE.test(this.on(line))) return true;
      while (--line >= 0 && this.lines.lineText(line).trimStart().startsWith('#')) {
        if (IGNORE_ON_LINE_ABOVE.test(this.on(line))) return true;
      }
      return false;
    });
  }

  ignoreWholeFile(): boolean {
    const { lines } = this;
    for (let line = 0; line < lines.lineCount; line++) {
      const text = lines.lineText(line).trim();
      if (IGNORE_AT_TOP.test(text)) return true;
      if (text !== '' && !text.startsWith('#')) break;
    }
    if (!MAY_IGNORE_ERRORS.test(lines.text)) return false;
    for (let line = 0; line < lines.lineCount; line++) {
      if (IGNORE_ERRORS.test(lines.lineText(line)) && this.on(line) !== '') return true;
    }
    return false;
  }

  /** A line's comment, if it may be one of ours. Only then is the file tokenized, to tell it from a string. */
  private on(line: number): string {
    const { lines } = this;
    if (!lines.lineText(line).includes('ignore')) return '';
    this.byLine ??= new Map(
      commentsOf(lines.text).map(({ start, end }) => [lines.lineAt(start), lines.text.slice(start, end)]),
    );
    return this.byLine.get(line) ?? '';
  }
}
