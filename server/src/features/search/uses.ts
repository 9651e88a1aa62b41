import { fileOf } from '../../binder/scope';
import type { KeySite } from '../../checker';
import { isDeclared } from '../describe/key-text';
import type { KeyAccess, Location, Work } from '../results';
import { findSites } from './find-sites';
import { KeyGroups } from './groups';
import { type KeyId, accessAt, idsAt, keysBehind, locationOf, placesOf } from './identity';
import { byPlace, distinct } from './locations';
import type { TextSearch } from './text-search';

export interface Use extends Location {
  readonly access: KeyAccess;
}

/** The sites of the key that `start` names, and its declarations even where the search does not reach them. */
export function* usesOf(start: KeySite, search: TextSearch): Work<Use[]> {
  const wanted = idsAt(start);
  if (wanted.length === 0) return [];
  const declarations = keysBehind(start).flatMap((key) => placesOf(fileOf(start.node), key));
  const found: { readonly ids: readonly KeyId[]; readonly uses: readonly Use[] }[] = [];
  const groups = new KeyGroups();
  yield* findSites(search, start, 'references', (site) => {
    const ids = idsAt(site);
    // A plain dict has no one declaration: the displays and writes that meet in a read are all of the same key.
    if (!site.shapes.some(isDeclared)) groups.tie(ids);
    const here: Use = { file: fileOf(site.node), start: site.start, end: site.end, access: accessAt(site) };
    found.push({ ids, uses: site.constant ? [here, { ...locationOf(site.constant), access: 'read' }] : [here] });
  });
  const group = start.shapes.some(isDeclared) ? new Set(wanted) : groups.around(wanted);
  const uses = found.filter(({ ids }) => ids.some((id) => group.has(id))).flatMap((each) => each.uses);
  return distinct<Use>([...uses, ...declarations.map((place): Use => ({ ...place, access: 'declaration' }))]).sort(
    byPlace,
  );
}
