// Code that is not analysed may spell the key too: doctests, and the files that `check` skips. Its edits need confirmation.

import { type FileText, fileName } from '../../analysis/locations';
import type { Span } from '../../syntax/nodes';
import { escapeString } from '../../syntax/strings';
import type { SkipReason } from '../../workspace/python-files';
import type { Workspace } from '../../workspace/workspace';
import type { DoubtfulEdit, Work } from '../results';

const SKIP_REASONS: Readonly<Record<SkipReason, string>> = {
  ignored: 'In a file that git ignores',
  excluded: 'In an excluded file',
  hidden: 'In a hidden file',
  extensionless: 'In a script with no extension',
  linked: 'In a linked folder',
};

/** The key in quotes, as a keyword, or as a field of a format string. */
function spellingsIn(file: FileText, span: Span, name: string, newName: string, reason: string): DoubtfulEdit[] {
  const text = file.text.slice(span.start, span.end);
  const written = escapeString(name);
  const edits: DoubtfulEdit[] = [];
  for (let at = text.indexOf(written); at >= 0; at = text.indexOf(written, at + written.length)) {
    const [before, after] = [
      text.slice(Math.max(0, at - 2), at),
      text.slice(at + written.length, at + written.length + 2),
    ];
    const quote = /["']$/.exec(before)?.[0];
    const isString = quote !== undefined && after.replace('\\', '').startsWith(quote);
    const isBare =
      (/(?:[(,] ?)$/.test(before) && /^=[^=]/.test(after)) || (/(?:\{|%\()$/.test(before) && /^[}:!)]/.test(after));
    const start = span.start + at;
    if (isString || isBare)
      edits.push({ file, start, end: start + written.length, newText: escapeString(newName, quote), reason });
  }
  return edits;
}

/** A prompt, the lines that continue it, and the output that it expects. */
const DOCTEST = /^[ \t]*>>> .*(?:\r?\n[ \t]*(?!"""|''')\S.*)*/gm;

export function editsInDoctests(file: FileText, name: string, newName: string): DoubtfulEdit[] {
  const examples = file.text.includes('>>> ') ? [...file.text.matchAll(DOCTEST)] : [];
  return examples.flatMap(({ 0: text, index: start }) =>
    spellingsIn(file, { start, end: start + text.length }, name, newName, 'In a doctest'),
  );
}

export function* editsInSkippedFiles(
  workspace: Workspace,
  name: string,
  newName: string,
): Work<{ edits: DoubtfulEdit[]; notes: string[] }> {
  const { files, unfinished } = workspace.userSources();
  const edits: DoubtfulEdit[] = [];
  for (const [done, { path, skipped }] of files.entries()) {
    if (!skipped) continue;
    yield { done, total: files.length };
    const file = workspace.fileIfContaining(path, escapeString(name));
    if (file)
      edits.push(...spellingsIn(file, { start: 0, end: file.text.length }, name, newName, SKIP_REASONS[skipped]));
  }
  return {
    edits,
    notes: unfinished.map((folder) => `The folder ${fileName(folder)} is too large to be searched to its end.`),
  };
}
