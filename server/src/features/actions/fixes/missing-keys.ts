import { fileOf } from '../../../binder/scope';
import { isIdentifier } from '../../../generate/python/identifiers';
import type { Node } from '../../../syntax/nodes';
import type { Shape } from '../../../types/model';
import { keysOf } from '../../../types/shapes';
import { type Offer, keysInTitle } from '../offer';
import { type Entry, appendEntries, flatValue } from '../source/brackets';
import { Patch, isEditable } from '../source/patch';
import { placeAt } from '../source/place';
import { Placeholders } from '../source/placeholders';

/** `node` is a display, or a call that takes the keys as keywords. */
export function addMissingKeys(node: Node, shape: Shape, names: readonly string[]): Offer[] {
  const [only, second] = node.kind === 'Call' ? node.args : [];
  const container = only?.value.kind === 'Dict' && only.name === undefined && !second ? only.value : node;
  if ((container.kind !== 'Dict' && container.kind !== 'Call') || !isEditable(fileOf(node))) return [];
  const patch = new Patch(fileOf(node));
  const place = placeAt(patch, container, 'expression');
  const placeholders = new Placeholders(place);
  const entries: Entry[] = [];
  const spread: Entry[] = [];
  for (const { name, type } of names.flatMap((one) => keysOf(shape).get(one) ?? [])) {
    const value = placeholders.valueOf(type());
    if (container.kind === 'Call' && isIdentifier(name)) entries.push({ prefix: `${name}=`, value });
    else (container.kind === 'Call' ? spread : entries).push({ prefix: `${place.string(name)}: `, value });
  }
  if (spread.length > 0) entries.push({ prefix: '**', value: flatValue({ entries: spread }) });
  if (entries.length === 0 || !appendEntries(patch, container, entries)) return [];
  const title =
    names.length === 1 ? `Add the missing key ${keysInTitle(names)}` : `Add the ${names.length} missing keys`;
  return [{ name: 'add-keys', title, patches: [patch], isPreferred: !placeholders.hasCast }];
}
