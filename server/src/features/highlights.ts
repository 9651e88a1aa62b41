import { keySiteAt } from '../analysis/keys';
import type { SourceFile } from '../binder/source-file';
import type { Workspace } from '../workspace/workspace';
import type { Highlight, Work } from './results';
import { TextSearch } from './search/text-search';
import { usesOfKey } from './search/uses';

export function highlights(workspace: Workspace, file: SourceFile, offset: number): Highlight[] {
  // It is asked on every move of the cursor, so no other file is searched.
  const site = keySiteAt(file, offset, 'glance');
  const uses = site ? finish(usesOfKey(site, new TextSearch(workspace, file))) : [];
  return uses.flatMap(({ file: { path }, ...highlight }) => (path === file.path ? [highlight] : []));
}

/** Runs a job to its end, with no pause. */
export function finish<Result>(work: Work<Result>): Result {
  for (;;) {
    const step = work.next();
    if (step.done) return step.value;
  }
}
