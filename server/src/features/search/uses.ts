import { KeySearch, type KeyUse } from '../../analysis/renaming/key-search';
import {
  accessAt,
  idsAt,
  idsOfKey,
  keyWithInherited,
  keysBehind,
  locationOf,
  placesOf,
} from '../../analysis/sites/identity';
import type { KeySite } from '../../analysis/sites/key-site';
import { withDeclaredShapes } from '../../analysis/sites/with-flow';
import { fileOf } from '../../binder/scope';
import { isDeclared } from '../../types/shapes';
import type { Work } from '../results';
import { findSites } from './find-sites';
import { byPlace, distinct } from './locations';
import type { TextSearch } from './text-search';

/** The sites of the key that `start` names, and its declarations even where the search does not reach them. */
export function* usesOfKey(start: KeySite, search: TextSearch): Work<KeyUse[]> {
  const file = fileOf(start.node);
  const keys = keysBehind(start);
  if (keys.length === 0) return [];
  const declared = start.shapes
    .filter(isDeclared)
    .flatMap(({ definition }) => keyWithInherited(definition, start.name));
  const outside = keys.filter((key) => key.owner.inferredFrom === undefined || key.dataLocation);
  const uses = outside
    .flatMap((key) => placesOf(file, key))
    .map((place): KeyUse => ({ ...place, access: 'declaration' }));
  const isLocal = search.only !== undefined;
  const flow = new KeySearch(file, start.name, { isLocal });
  if (!start.shapes.every(isDeclared)) flow.addSite(start);

  const wanted = new Set(declared.flatMap(idsOfKey));
  const visit = (written: KeySite): void => {
    const site = withDeclaredShapes(written, isLocal ? 'glance' : 'brief');
    if (!idsAt(site).some((id) => wanted.has(id))) return;
    uses.push({ file: fileOf(site.node), start: site.start, end: site.end, access: accessAt(site) });
    if (site.constant) uses.push({ ...locationOf(site.constant), access: 'read' });
  };
  if (wanted.size > 0) yield* findSites(search, start, 'references', visit);
  while (flow.advance()) yield { done: 0, total: 1 };
  return distinct([...flow.uses, ...uses.toReversed()]).sort(byPlace);
}
