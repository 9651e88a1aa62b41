/**
 * Rename of a key. This file finds the key under the cursor and refuses one that can never be renamed, and
 * `renaming/planning.ts` finds the edits. Those that are not certain are returned apart, for the user to confirm.
 */

import { keySiteAt } from '../analysis/keys';
import type { Refusal } from '../analysis/locations';
import { fixedKeyRefusal } from '../analysis/renaming/plan';
import { keysBehind } from '../analysis/sites/identity';
import type { SourceFile } from '../binder/source-file';
import type { Workspace } from '../workspace/workspace';
import { planRename } from './renaming/planning';
import type { RenameResult, RenameTarget, Work } from './results';

/** On a constant, as in `d[KEY]`, the user means the name and not the key, so that is left to their other server. */
export function prepareRename(
  _workspace: Workspace,
  file: SourceFile,
  offset: number,
): RenameTarget | Refusal | undefined {
  const site = keySiteAt(file, offset);
  const keys = site && site.spelling !== 'constant' ? keysBehind(site) : [];
  if (!site || keys.length === 0) return undefined;
  return (
    keys.map(fixedKeyRefusal).find(Boolean) ?? { span: { start: site.start, end: site.end }, placeholder: site.name }
  );
}

export function* rename(
  workspace: Workspace,
  file: SourceFile,
  offset: number,
  newName: string,
): Work<RenameResult | Refusal | undefined> {
  const site = keySiteAt(file, offset);
  const keys = site ? keysBehind(site) : [];
  if (!site || keys.length === 0) return undefined;
  const refusal = keys.map(fixedKeyRefusal).find(Boolean);
  if (refusal) return refusal;
  if (newName === site.name) return { certain: [], doubtful: [], notes: [] };
  if (newName === '') return { refused: 'The new name is empty.' };

  return yield* planRename(workspace, site, newName);
}
