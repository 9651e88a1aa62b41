// A union of many shapes, a line for each: its name, its tags and its other keys.
import { type Shape, membersOf } from '../../types/model';
import { printLiteral, printType } from '../../types/printing';
import { keysOf } from '../../types/shapes';
import { keyLabel } from './type-text';

/** Up to this many shapes, with this many keys between them, fit in a hover when written in full. */
const MAX_FULL_SHAPES = 3;
const MAX_FULL_KEYS = 20;
const MAX_OUTLINED_SHAPES = 12;
/** A line lists no further key once it is this long. */
const MAX_WIDTH = 80;

export function isLargeUnion(shapes: readonly Shape[]): boolean {
  const keyCount = (): number => shapes.reduce((sum, shape) => sum + keysOf(shape).size, 0);
  return shapes.length > MAX_FULL_SHAPES || (shapes.length > 1 && keyCount() > MAX_FULL_KEYS);
}

export function outlineOf(shapes: readonly Shape[]): string {
  const lines = shapes.slice(0, MAX_OUTLINED_SHAPES).map(lineFor);
  const more = shapes.length - lines.length;
  return [...lines, ...(more > 0 ? [`# … ${more} more`] : [])].join('\n');
}

function lineFor(shape: Shape): string {
  const keys = [...keysOf(shape).values()].map(({ name, type, isRequired }) => {
    const [only, second] = membersOf(type());
    const label = keyLabel(name) + (isRequired ? '' : '?');
    if (only?.kind === 'literal' && !second) return { rank: 0, text: `${label}: ${printLiteral(only)}` };
    return { rank: isRequired ? 1 : 2, text: label };
  });
  const title = printType(shape);
  const shown: string[] = [];
  for (const { text } of keys.sort((a, b) => a.rank - b.rank)) {
    if (shown.length > 0 && [title, ...shown, text].join(', ').length > MAX_WIDTH)
      return `${title} {${shown.join(', ')}, …}`;
    shown.push(text);
  }
  return `${title} {${shown.join(', ')}}`;
}
