import { fitsField } from '../../analysis/quoting';
import type { KeySite } from '../../analysis/sites/key-site';
import { fileOf } from '../../binder/scope';
import { endOfLine, isIdentifier } from '../../syntax/characters';
import { type ShapeKey, keysOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { keyBlocks } from '../describe/key-text';
import { briefType } from '../describe/type-text';
import { groupBy } from '../group-by';
import type { Completion } from '../results';
import { type Insertion, type Slot, endOfSlot, labelOf, writeInSlot } from './slot';

/** The keys that may be written at a site, the likeliest first. */
export function keyCompletions(site: KeySite, slot: Slot): Completion[] {
  const offered = site.shapes.flatMap((shape) =>
    [...keysOf(shape).values()].filter(({ name }) => !site.siblings.has(name)).map((key) => ({ shape, key })),
  );
  return [...groupBy(offered, ({ key }) => key.name)]
    .map(([name, found]) => ({ name, found, rank: rankOf(site, found) }))
    .sort((a, b) => a.rank - b.rank)
    .flatMap(({ name, found }): Completion[] => {
      const insertion = spellKey(site, slot, name);
      if (!insertion) return [];
      const type = briefType(union(found.map(({ key }) => key.type())));
      return [
        {
          label: labelOf(name),
          kind: site.form === 'keyword' ? 'keyword' : 'key',
          detail: found.some(({ key }) => key.isRequired) ? type : `NotRequired[${type}]`,
          blocks: keyBlocks(found),
          ...insertion,
        },
      ];
    });
}

export function spellKey(site: KeySite, slot: Slot, name: string): Insertion | undefined {
  const { form, spelling } = site;
  const plainly = (text: string): Insertion => ({ span: slot.span, insert: [text], filterText: name });
  if (form === 'format') return fitsField(name) ? plainly(name) : undefined;
  if (form === 'keyword')
    return isIdentifier(name) ? plainly(spelling === 'identifier' ? name : `${name}=`) : undefined;
  const key = writeInSlot(slot, name);
  return key && isBeforeColon(site) ? upToValue(key, slot) : key;
}

/** Whether the key starts an item of a display or a pattern. Until its colon is typed, a display may be a set. */
function isBeforeColon({ form, node }: KeySite): boolean {
  const isItem = [node, node.parent].some((one) => /^(?:Dict|DictItem|Set|Mapping\w+)$/.test(one?.kind ?? ''));
  return isItem && (form === 'display' || form === 'pattern');
}

/** Also writes what lies between the key and its value, so that the cursor ends up at the value. */
function upToValue(key: Insertion, slot: Slot): Insertion {
  const { text } = fileOf(slot.node);
  const end = endOfSlot(slot);
  const rest = text.slice(end, endOfLine(text, end));
  const colon = /^[ \t]*:[ \t]*/.exec(rest)?.[0];
  const item = slot.node.parent;
  // The colon is there, but past a parenthesis or on another line.
  if (colon === undefined && item?.kind === 'DictItem' && item.value.kind !== 'Missing' && item.key === slot.node)
    return key;
  return {
    ...key,
    span: { start: key.span.start, end: end + (colon?.length ?? 0) },
    insert: [...key.insert, text.slice(key.span.end, end) + (colon ?? ': ')],
  };
}

/** Lower is earlier: what the site may do, then what is required, then what every member of a union has. */
function rankOf({ access, form, shapes }: KeySite, found: readonly ShapeKey[]): number {
  const isRequired = found.some(({ key }) => key.isRequired);
  const changes = access === 'remove' || (access === 'write' && (form === 'subscript' || form === 'method'));
  const isForbidden = changes && found.some(({ key }) => key.isReadOnly);
  const isUnlikely = access === 'remove' ? isRequired : !isRequired;
  return Number(isForbidden) * 4 + Number(isUnlikely) * 2 + Number(found.length < shapes.length);
}
