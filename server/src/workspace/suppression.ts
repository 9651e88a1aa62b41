import type { RuleCode } from '../../../shared/rules';
import type { Diagnostic } from '../checker/diagnostic';
import { commentsOf } from '../syntax/comments';
import { linesOf } from '../syntax/line-map';
import { MAY_HAVE_OTHER_IGNORE, OtherIgnores } from './other-ignores';

const OWN_IGNORE = /#\s*dictshape:\s*ignore(?![\w-])(?:\s*\[([^\]]*)\]?)?/g;

/** No other checker's comment silences these: they say that the file was not fully checked. */
const ALWAYS_SHOWN = new Set<RuleCode>(['syntax-error', 'unreadable-file', 'internal-error']);

/** Leaves out the diagnostics that a comment silences. */
export function unsuppressed(
  file: { readonly text: string },
  diagnostics: readonly Diagnostic[],
  respectOtherIgnores: boolean,
): readonly Diagnostic[] {
  if (diagnostics.length === 0) return diagnostics;
  const { text } = file;
  const mayHaveOthers = respectOtherIgnores && MAY_HAVE_OTHER_IGNORE.test(text);
  if (!mayHaveOthers && !text.includes('dictshape:')) return diagnostics;

  const lines = linesOf(file);
  const comments = commentsOf(text);
  const byLine = new Map(comments.map(({ start, end }) => [lines.lineAt(start), text.slice(start, end)]));
  const hasOwnIgnore = (offset: number, code: RuleCode): boolean =>
    [...(byLine.get(lines.lineAt(offset)) ?? '').matchAll(OWN_IGNORE)].some(
      ([, codes]) => codes?.split(/[\s,]+/).includes(code) ?? true,
    );
  const others = mayHaveOthers ? new OtherIgnores(lines, comments) : undefined;
  return diagnostics.filter((diagnostic) => {
    const { code, start, end } = diagnostic;
    if (hasOwnIgnore(start, code) || hasOwnIgnore(end, code)) return false;
    return ALWAYS_SHOWN.has(code) || !others?.silences(diagnostic);
  });
}
