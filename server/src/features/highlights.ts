import type { SourceFile } from '../binder/source-file';
import { keySiteAt } from '../checker';
import { withoutWorkspaceSearch } from '../checker/inferred/callers';
import type { Workspace } from '../workspace/workspace';
import type { Highlight, Work } from './results';
import { TextSearch } from './search/text-search';
import { usesOf } from './search/uses';

export function highlights(workspace: Workspace, file: SourceFile, offset: number): Highlight[] {
  // Asked on every move of the cursor.
  const uses = withoutWorkspaceSearch(() => {
    const site = keySiteAt(file, offset);
    return site ? finish(usesOf(site, new TextSearch(workspace, file))) : [];
  });
  return uses.flatMap(({ file: { path }, ...highlight }) => (path === file.path ? [highlight] : []));
}

/** Runs a job to its end, with no pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
