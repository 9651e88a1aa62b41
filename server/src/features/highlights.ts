import { keySiteAt } from '../analysis/keys';
import type { SourceFile } from '../binder/source-file';
import { finish } from '../workspace/steps';
import type { Workspace } from '../workspace/workspace';
import type { Highlight } from './results';
import { TextSearch } from './search/text-search';
import { usesOfKey } from './search/uses';

export function highlights(workspace: Workspace, file: SourceFile, offset: number): Highlight[] {
  // It is asked on every move of the cursor, so no other file is searched.
  const site = keySiteAt(file, offset, 'glance');
  const uses = site ? finish(usesOfKey(site, new TextSearch(workspace, file))) : [];
  return uses.flatMap(({ file: { path }, ...highlight }) => (path === file.path ? [highlight] : []));
}
