/**
 * Go to definition on a key: its declaration in a TypedDict or a data file, or the places that write it into a plain
 * dict. If the dict cannot be traced, the likeliest writers in the workspace stand in.
 */

import { guessedKeyAt, keySiteAt } from '../analysis/keys';
import { keyWithInherited, keysNamedBy, placesOf } from '../analysis/sites/identity';
import type { SourceFile } from '../binder/source-file';
import type { Workspace } from '../workspace/workspace';
import type { KeyDefinition } from './results';
import { distinct } from './search/locations';

export function definition(_workspace: Workspace, file: SourceFile, offset: number): KeyDefinition | undefined {
  const site = keySiteAt(file, offset);
  if (!site || keysNamedBy(site).length === 0) return guessedDefinition(file, offset);
  const keys = keysNamedBy(site).flatMap(({ shape, key }) => {
    // From a key that is declared again, the way leads on to the base.
    const inherited = site.form === 'declaration' ? keyWithInherited(shape.definition, key.name).slice(1) : [];
    return inherited.length > 0 ? inherited : [key];
  });
  const targets = distinct(keys.flatMap((key) => placesOf(file, key)));
  return targets.length > 0 ? { origin: { start: site.start, end: site.end }, targets } : undefined;
}

function guessedDefinition(file: SourceFile, offset: number): KeyDefinition | undefined {
  const guess = guessedKeyAt(file, offset);
  return guess && { origin: guess.span, targets: guess.writers };
}
