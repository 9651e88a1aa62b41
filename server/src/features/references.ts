import { keySiteAt } from '../analysis/keys';
import type { Location } from '../analysis/locations';
import type { SourceFile } from '../binder/source-file';
import type { Workspace } from '../workspace/workspace';
import type { Work } from './results';
import { TextSearch } from './search/text-search';
import { usesOfKey } from './search/uses';

export function* references(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  includeDeclaration: boolean,
): Work<Location[]> {
  const site = keySiteAt(file, offset);
  const uses = site ? yield* usesOfKey(site, new TextSearch(workspace)) : [];
  return uses.flatMap(({ access, ...location }) => (includeDeclaration || access !== 'declaration' ? [location] : []));
}
