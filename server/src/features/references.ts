import type { SourceFile } from '../binder/source-file';
import { keySiteAt } from '../checker';
import type { Workspace } from '../workspace/workspace';
import type { Location, Work } from './results';
import { TextSearch } from './search/text-search';
import { usesOf } from './search/uses';

export function* references(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  includeDeclaration: boolean,
): Work<Location[]> {
  const site = keySiteAt(file, offset);
  const uses = site ? yield* usesOf(site, new TextSearch(workspace)) : [];
  return uses.flatMap(({ access, ...location }) => (includeDeclaration || access !== 'declaration' ? [location] : []));
}
