// Types as the editor shows them. Unlike a message, it has room to write out the keys of a plain dict.
import { isIdentifier } from '../../syntax/characters';
import { quoteString } from '../../syntax/strings';
import { type Shape, type ShapeDefinition, type Type, isNone } from '../../types/model';
import { printType } from '../../types/printing';
import { type Item, keysOf } from '../../types/shapes';
import { someType } from '../../types/substitution';
import { widen } from '../../types/unions';

export const INDENT = '    ';

/** How many keys are written at each depth of a nameless shape. Deeper ones would not fit in a hover. */
const KEYS_BY_DEPTH = [100, 12, 6, 4];
/** Past this many keys in all, nested dicts are left folded. */
const MAX_KEYS_WRITTEN = 150;
/** Keys that fit in this many characters share a line. */
const MAX_INLINE_WIDTH = 60;

/** On one line, with plain dicts as `dict[…]`. */
export function briefType(type: Type): string {
  return printType(widen(type));
}

/** A key as a class body would write it, or else as a string. */
export function keyLabel(name: string): string {
  return isIdentifier(name) ? name : quoteString(name);
}

export function qualified({ isRequired, isReadOnly }: Item, type: string): string {
  const present = isRequired ? type : `NotRequired[${type}]`;
  return isReadOnly ? `ReadOnly[${present}]` : present;
}

export function moreKeys(count: number): string {
  return `# … ${count} more ${count === 1 ? 'key' : 'keys'}`;
}

/** The shape of a plain dict or of an inline TypedDict. */
export function namelessShapeOf(type: Type): Shape | undefined {
  const shape = type.kind === 'instance' ? type.layout : type.kind === 'shape' ? type : undefined;
  return shape?.definition.name === '' && shape.definition.keys.size > 0 ? shape : undefined;
}

/** With nameless shapes written out, over several lines if need be. */
export function fullType(root: Type): string {
  let budget = MAX_KEYS_WRITTEN;

  function write(given: Type, around: readonly ShapeDefinition[]): string {
    const type = widen(given);
    const shape = namelessShapeOf(type);
    if (shape) return writeKeys(shape, around);
    if (!someType(type, (part) => namelessShapeOf(part) !== undefined)) return printType(type);
    const each = (parts: readonly Type[]): string[] => parts.map((part) => write(part, around));
    if (type.kind === 'instance') return `${type.cls.name}[${each(type.args).join(', ')}]`;
    if (type.kind === 'tuple') return `tuple[${each(type.elements).join(', ')}${type.restIndex < 0 ? '' : ', ...'}]`;
    if (type.kind !== 'union' || type.recursion) return printType(type);
    const members = type.members.toSorted((a, b) => Number(isNone(a)) - Number(isNone(b)));
    return [...new Set(each(members))].join(' | ');
  }

  function writeKeys(shape: Shape, around: readonly ShapeDefinition[]): string {
    const limit = KEYS_BY_DEPTH[around.length];
    if (limit === undefined || budget <= 0 || around.includes(shape.definition)) return '{…}';
    const keys = [...keysOf(shape).values()];
    const shown = keys.slice(0, limit);
    budget -= shown.length;
    const inside = [...around, shape.definition];
    const items = shown.map((key) => `${quoteString(key.name)}: ${qualified(key, write(key.type(), inside))}`);
    const inline = `{${items.join(', ')}}`;
    if (inline.length <= MAX_INLINE_WIDTH && keys.length === shown.length && !inline.includes('\n')) return inline;
    const lines = items.map((item) => `${item},`);
    if (keys.length > shown.length) lines.push(moreKeys(keys.length - shown.length));
    return `{\n${indented(lines)}\n}`;
  }

  return write(root, []);
}

export function indented(lines: readonly string[]): string {
  return lines.map((line) => INDENT + line.replaceAll('\n', `\n${INDENT}`)).join('\n');
}
