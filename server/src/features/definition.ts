import type { SourceFile } from '../binder/source-file';
import { keySiteAt } from '../checker';
import type { Workspace } from '../workspace/workspace';
import type { Definition } from './results';
import { keyWithInherited, keysNamedBy, placesOf } from './search/identity';
import { distinct } from './search/locations';

export function definition(_workspace: Workspace, file: SourceFile, offset: number): Definition | undefined {
  const site = keySiteAt(file, offset);
  if (!site) return undefined;
  const keys = keysNamedBy(site).flatMap(({ shape, key }) => {
    // From a key that is declared again, the way leads on to the base.
    const inherited = site.form === 'declaration' ? keyWithInherited(shape.definition, key.name).slice(1) : [];
    return inherited.length > 0 ? inherited : [key];
  });
  const targets = distinct(keys.flatMap((key) => placesOf(file, key)));
  return targets.length > 0 ? { origin: { start: site.start, end: site.end }, targets } : undefined;
}
