import type { RuleCode } from '../../../../../shared/rules';
import type { SourceFile } from '../../../binder/source-file';
import { commentsOf } from '../../../syntax/comments';
import type { Report } from '../../../workspace/workspace';
import type { Offer } from '../offer';
import { Patch } from '../source/patch';
import { lineEndAt, lineStartAt } from '../source/text';

/** These say that the file is broken or was not fully checked, or were asked for. */
const NOT_TO_SUPPRESS = new Set<RuleCode>(['syntax-error', 'unreadable-file', 'internal-error', 'reveal-type']);
const OPEN_LIST = /#\s*dictshape:\s*ignore\s*\[[^\]]*?(?=[\s,]*\])/;

/** Nothing for a line that ends inside a string or with a backslash, where no comment can stand. */
export function suppressFix(file: SourceFile, { code, start }: Report): Offer[] {
  if (NOT_TO_SUPPRESS.has(code)) return [];
  const patch = suppressAt(file, start, code);
  return patch ? [{ name: 'ignore', title: `Ignore ${code} on this line`, patches: [patch] }] : [];
}

function suppressAt(file: SourceFile, offset: number, code: RuleCode): Patch | undefined {
  const { text } = file;
  const lineEnd = lineEndAt(file, offset);
  const lineStart = lineStartAt(file, offset);
  const from = Math.min(file.tree.body.findLast((statement) => statement.start <= offset)?.start ?? 0, lineStart);
  // A `#` is tried out at the end of the line, to see whether the tokenizer takes it for a comment.
  const probe = `${text.slice(from, lineEnd)} #`;
  const last = commentsOf(`${probe}\n`).at(-1);
  if (last?.end !== probe.length) return undefined;
  const commentStart = from + last.start;
  if (commentStart > lineEnd && text.charAt(lineEnd - 1) === '\\') return undefined;

  const list = OPEN_LIST.exec(text.slice(commentStart, lineEnd));
  if (list)
    return new Patch(file).insert(
      commentStart + list.index + list[0].length,
      list[0].endsWith('[') ? code : `, ${code}`,
    );
  const codeEnd = lineStart + text.slice(lineStart, lineEnd).trimEnd().length;
  return new Patch(file).replace({ start: codeEnd, end: lineEnd }, `  # dictshape: ignore[${code}]`);
}
