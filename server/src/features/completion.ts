import type { SourceFile } from '../binder/source-file';
import { type KeySite, keySiteBeingTyped, keysAt } from '../checker';
import { nodeBeingTyped, startsItem } from '../checker/sites/at-cursor';
import type { Workspace } from '../workspace/workspace';
import type { Completion } from './results';
import { withMissingCommas } from './suggest/commas';
import { fillCompletions } from './suggest/fill';
import { keyCompletions } from './suggest/keys';
import { type Slot, bareSlot, slotInString } from './suggest/slot';
import { withUsedKeys } from './suggest/used-keys';
import { elementTypesAt, valueCompletions, valueTypesAt } from './suggest/values';

/** `isAskedFor` is false if the editor may have opened the list by itself, on a character that was typed. */
export function complete(_workspace: Workspace, typed: SourceFile, offset: number, isAskedFor = true): Completion[] {
  const file = withMissingCommas(typed, offset);
  const site = keySiteBeingTyped(file, offset);
  const slot = site && site.form !== 'declaration' ? slotOf(site, offset) : undefined;
  const keys = site && slot ? [...keyCompletions(site, slot), ...fillCompletions(site, slot)] : [];
  // Enter often follows the bracket of a list, and would accept a value.
  if (keys.length === 0 && !isAskedFor && file.text.charAt(offset - 1) === '[') return [];
  return withUsedKeys(keys.length > 0 ? keys : completeValue(file, offset), file, offset);
}

function slotOf(site: KeySite, offset: number): Slot | undefined {
  const { node, spelling, start, end } = site;
  if (node.kind !== 'String' || spelling !== 'string') return bareSlot(node, { start, end });
  const isKnown = keysAt(site).some(({ key }) => key.declarations[0] !== node);
  return slotInString(node, offset, isKnown);
}

function completeValue(file: SourceFile, offset: number): Completion[] {
  const node = nodeBeingTyped(file, offset);
  const here = { start: offset, end: offset };
  switch (node.kind) {
    case 'String': {
      const slot = node.isBytes ? undefined : slotInString(node, offset, false);
      return slot ? valueCompletions(valueTypesAt(node), slot) : [];
    }
    case 'Name':
      return valueCompletions(valueTypesAt(node), bareSlot(node, { start: node.start, end: node.end }));
    case 'Missing':
      return valueCompletions(valueTypesAt(node), bareSlot(node, here));
    case 'List':
    case 'Tuple':
    case 'Set':
      return startsItem(file, node, offset) ? valueCompletions(elementTypesAt(node), bareSlot(node, here)) : [];
    default:
      return [];
  }
}
