// The completion that writes all the required keys that a display or a call still lacks.
import { fitsFStrings } from '../../analysis/quoting';
import type { KeySite } from '../../analysis/sites/key-site';
import { fileOf } from '../../binder/scope';
import { isIdentifier } from '../../syntax/characters';
import { quoteString } from '../../syntax/strings';
import { type Key, type Shape, type Type, isNone, membersOf, stringValue } from '../../types/model';
import { printLiteral, shapeName } from '../../types/printing';
import { isDeclared, keysOf } from '../../types/shapes';
import type { Completion, Placeholder } from '../results';
import { type Slot, endOfSlot } from './slot';

type Parts = (string | Placeholder)[];

/** In a wider union the user picks the tag first. */
const MAX_FILL_ITEMS = 8;
/** Shapes inside shapes are filled in this deep, which also ends a recursive one. */
const MAX_FILL_DEPTH = 2;

// prettier-ignore
const EMPTY_VALUES = new Map([
  ['int', '0'], ['float', '0.0'], ['bool', 'False'], ['list', '[]'], ['Sequence', '[]'], ['Iterable', '[]'],
  ['dict', '{}'], ['Mapping', '{}'], ['set', 'set()'],
]);

export function fillCompletions(site: KeySite, slot: Slot): Completion[] {
  const shapes = site.shapes.filter(isDeclared);
  if (!site.buildsWhole || hasValue(site) || slot.isRaw || shapes.length > MAX_FILL_ITEMS) return [];
  const { quote, span, isOpened } = slot;
  const isKeyword = site.form === 'keyword';
  const { text } = fileOf(site.node);
  const separator = separatorAt(text, span.start - (isOpened ? quote.length : 0));
  const end = endOfSlot(slot);
  const lastComma = separator !== ', ' && text[end] !== ',' ? [','] : [];
  return shapes.flatMap((shape): Completion[] => {
    const missing = requiredKeys(shape).filter(
      ({ name }) => !site.siblings.has(name) && !site.spread?.some((each) => each.definition.keys.has(name)),
    );
    if (missing.length === 0 || (isKeyword && !missing.every(({ name }) => isIdentifier(name)))) return [];
    const [first = '', ...rest] = joined(
      missing.map((key) => [
        isKeyword ? `${key.name}=` : `${quoteString(key.name, quote)}: `,
        ...valueFor(key.type(), quote, 1),
      ]),
      separator,
    );
    const preview = [first, ...rest].map((part) => (typeof part === 'string' ? part : part.placeholder)).join('');
    if (!fitsFStrings(site.node, preview)) return [];
    return [
      {
        label: `all required keys of ${shapeName(shape)}`,
        kind: 'fill',
        blocks: [{ kind: 'code', text: preview.replaceAll(separator, ',\n') }],
        span: { start: span.start, end },
        insert: [isOpened && typeof first === 'string' ? first.slice(quote.length) : first, ...rest, ...lastComma],
      },
    ];
  });
}

function hasValue({ node, spelling }: KeySite): boolean {
  const item = node.parent;
  return spelling === 'identifier' || (item?.kind === 'DictItem' && item.key === node && item.end > node.end);
}

function requiredKeys(shape: Shape): Key[] {
  return [...keysOf(shape).values()].filter(({ isRequired }) => isRequired);
}

/** An item that starts its line is followed by items on lines of their own. */
function separatorAt(text: string, offset: number): string {
  let start = offset;
  while (text[start - 1] === ' ' || text[start - 1] === '\t') start--;
  const lineEnd = /(?:\r\n?|\n)$/.exec(text.slice(Math.max(0, start - 2), start))?.[0];
  return lineEnd ? `,${lineEnd}${text.slice(start, offset)}` : ', ';
}

function joined(items: readonly Parts[], separator: string): Parts {
  return items.flatMap((parts, index) => (index > 0 ? [separator, ...parts] : parts));
}

/** A value of the type, to be typed over. A tag has only one value, and so needs no stop. */
function valueFor(type: Type, quote: string, depth: number): Parts {
  const members = membersOf(type);
  const [first] = members;
  if (!first || members.some(isNone)) return [{ placeholder: 'None' }];
  if (first.kind === 'literal') {
    const text = stringValue(first);
    const written = text === undefined ? printLiteral(first) : quoteString(text, quote);
    return [members.length === 1 ? written : { placeholder: written }];
  }
  if (first.kind === 'shape') {
    const keys = depth <= MAX_FILL_DEPTH && members.length === 1 ? requiredKeys(first) : [];
    const items = keys.map((key) => [`${quoteString(key.name, quote)}: `, ...valueFor(key.type(), quote, depth + 1)]);
    return keys.length > 0 ? ['{', ...joined(items, ', '), '}'] : ['{', { placeholder: '' }, '}'];
  }
  const name = first.kind === 'instance' ? first.cls.name : '';
  return name === 'str' ? [quote, { placeholder: '' }, quote] : [{ placeholder: EMPTY_VALUES.get(name) ?? '...' }];
}
