// `check --fix`: brings derived shapes up to date. All is worked out in memory, and then each file is written once.
import { mayHaveDeriveComment } from '../../checker/derive/comments';
import { updateDerivedShapes } from '../../features/actions/fixes/derived';
import { applyEdits } from '../../features/actions/source/patch';
import type { Workspace } from '../../workspace/workspace';
import { rewriteFiles } from '../rewrite-files';
import { CommandFailure } from '../terminal';

/** Each pass mends one more link of a chain of shapes derived from one another. A cycle of them may never settle. */
const MAX_PASSES = 20;

/** Notebooks are left alone. Throws a CommandFailure, before any file is written if it can tell by then. */
export function fixFiles(workspace: Workspace, paths: readonly string[]): void {
  const candidates = paths.filter(
    (path) => !path.endsWith('.ipynb') && mayHaveDeriveComment(workspace.file(path).text),
  );
  const before = new Map(candidates.map((path) => [path, workspace.file(path).text]));
  for (let pass = 0; candidates.filter((path) => updateInMemory(workspace, path)).length > 0; pass++) {
    if (pass === MAX_PASSES)
      throw new CommandFailure('cannot fix shapes that are derived from one another in a cycle.');
  }
  const changed = candidates.filter((path) => workspace.file(path).text !== before.get(path));
  const textsOf = (path: string): { before: string; after: string } => ({
    before: before.get(path) ?? '',
    after: workspace.file(path).text,
  });
  rewriteFiles('fix', new Map(changed.map((path) => [path, textsOf(path)])));
  for (const path of changed) workspace.closeDocument(path);
  workspace.filesChanged(changed);
}

/** Says whether the text changed. A report that a comment or a setting silences is not mended. */
function updateInMemory(workspace: Workspace, path: string): boolean {
  const all = workspace.diagnostics(path);
  const reports = all.filter(({ code }) => code === 'derive-drift');
  // After a syntax error the tree is a guess, which is not enough to write a file unasked.
  if (reports.length === 0 || all.some(({ code }) => code === 'syntax-error')) return false;
  const file = workspace.file(path);
  const text = applyEdits(updateDerivedShapes(file, new Set(reports.map(({ start }) => start))));
  if (text !== file.text) workspace.setDocument(path, text);
  return text !== file.text;
}
