/**
 * Some rules look at a file's text and not only at its names, so an edit inside a function can change a report
 * elsewhere. Each such look is declared here, and invalidation goes by this list.
 */

import { mayDefineNamesAtRunTime } from './names/modules';
import { mayMisplaceQualifiers } from './rules/check-annotations';
import { setsAttributesByName } from './rules/check-expressions';

/** What must be checked again when an edit changes the answer: the whole file, the top-level statement, or the outline. */
export type TextReach = 'file' | 'statement' | 'outline';

const TEXT_READS: Readonly<Record<TextReach, readonly ((text: string) => boolean)[]>> = {
  file: [mayDefineNamesAtRunTime],
  statement: [setsAttributesByName],
  outline: [mayMisplaceQualifiers],
};

export function changesWhatRulesRead(reach: TextReach, before: string, after: string): boolean {
  return TEXT_READS[reach].some((read) => read(before) !== read(after));
}
