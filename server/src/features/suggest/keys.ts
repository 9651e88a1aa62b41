import type { KeySite } from '../../checker';
import { isIdentifier } from '../../syntax/characters';
import { keysOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { type ShapeKey, keyBlocks } from '../describe/key-text';
import { briefType } from '../describe/type-text';
import { groupBy } from '../group-by';
import { fitsField } from '../quoting';
import type { Completion } from '../results';
import { type Slot, labelOf, writeInSlot } from './slot';

/** The keys that may be written at a site, the likeliest first. */
export function keyCompletions(site: KeySite, slot: Slot): Completion[] {
  const offered = site.shapes.flatMap((shape) =>
    [...keysOf(shape).values()]
      // The key that is being typed makes itself a key of its own plain dict.
      .filter(({ name, declarations: [first, second] }) => !site.siblings.has(name) && (first !== site.node || second))
      .map((key) => ({ shape, key })),
  );
  return [...groupBy(offered, ({ key }) => key.name)]
    .map(([name, found]) => ({ name, found, rank: rankOf(site, found) }))
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ name, found }): Completion[] => {
      const text = spell(site, slot, name);
      if (text === undefined) return [];
      const type = briefType(union(found.map(({ key }) => key.type())));
      const label = labelOf(name);
      const typed = slot.isOpened && !slot.isClosed ? text.slice(0, -slot.quote.length) : text;
      return [
        {
          label,
          kind: site.form === 'keyword' ? 'keyword' : 'key',
          detail: found.some(({ key }) => key.isRequired) ? type : `NotRequired[${type}]`,
          blocks: keyBlocks(found),
          span: slot.span,
          insert: [text],
          filterText: slot.isOpened ? typed : label,
        },
      ];
    });
}

function spell({ form, spelling }: KeySite, slot: Slot, name: string): string | undefined {
  if (form === 'format') return fitsField(name) ? name : undefined;
  if (form !== 'keyword') return writeInSlot(slot, name);
  return !isIdentifier(name) ? undefined : spelling === 'identifier' ? name : `${name}=`;
}

/** Lower is earlier: what the site may do, then what is required, then what every member of a union has. */
function rankOf({ access, form, shapes }: KeySite, found: readonly ShapeKey[]): number {
  const isRequired = found.some(({ key }) => key.isRequired);
  const changes = access === 'remove' || (access === 'write' && (form === 'subscript' || form === 'method'));
  const isForbidden = changes && found.some(({ key }) => key.isReadOnly);
  const isUnlikely = access === 'remove' ? isRequired : !isRequired;
  return Number(isForbidden) * 4 + Number(isUnlikely) * 2 + Number(found.length < shapes.length);
}
