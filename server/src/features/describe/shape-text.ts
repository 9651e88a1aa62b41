// The TypedDicts that a type holds, written as Python.
import { isIdentifier } from '../../syntax/characters';
import { quoteString } from '../../syntax/strings';
import type { Shape, Type } from '../../types/model';
import { printType } from '../../types/printing';
import { declaredShapesOf, extraItemsOf, keysOf } from '../../types/shapes';
import { isLargeUnion, outlineOf } from './union-outline';
import { fullType, indented, moreKeys, qualified } from './type-text';

/** How many keys of a shape are written, by how far it is from the value. Shapes farther away are only named. */
const KEYS_BY_DISTANCE = [100, 20, 10];
/** No further shape is begun after this many lines, about three screens of a hover. */
const MAX_LINES = 60;

/** The shapes that a value is or contains, through unions and containers but not through keys. */
export function shapesWithin(root: Type): Shape[] {
  const shapes: Shape[] = [];
  const seen = new Set<object>();
  const visit = (type: Type): void => {
    const identity = type.kind === 'union' ? (type.recursion?.source ?? type) : type;
    if (seen.has(identity)) return;
    seen.add(identity);
    if (type.kind === 'union') type.members.forEach(visit);
    else if (type.kind === 'tuple') type.elements.forEach(visit);
    else if (type.kind !== 'instance') shapes.push(...declaredShapesOf(type));
    else if (type.layout?.definition.keys.size) shapes.push(type.layout);
    else type.args.forEach(visit);
  };
  visit(root);
  return shapes;
}

/** The definitions of the named shapes among these and below their keys, nearest first and each once. */
export function definitionsOf(roots: readonly Shape[]): string[] {
  const written = new Set<string>();
  const definitions: string[] = [];
  let lines = 0;
  const add = (text: string): void => {
    definitions.push(text);
    lines += text.split('\n').length + 1;
  };
  // Each group is what one value may be.
  let groups = [roots];
  for (const limit of KEYS_BY_DISTANCE) {
    const next: Shape[][] = [];
    for (const group of groups) {
      const named = group.filter((shape) => shape.definition.name);
      const fresh = new Map(
        named.map((shape) => [identityOf(shape), shape] as const).filter(([id]) => !written.has(id)),
      );
      const shapes = lines < MAX_LINES ? [...fresh.values()] : [];
      for (const identity of fresh.keys()) written.add(identity);
      const isOutlined = isLargeUnion(shapes);
      if (isOutlined) add(outlineOf(shapes));
      else for (const shape of shapes) add(definitionOf(shape, printType(shape), limit));
      for (const shape of [...(isOutlined ? [] : shapes), ...group.filter((one) => !one.definition.name)])
        next.push(...[...keysOf(shape).values()].slice(0, limit).map((key) => shapesWithin(key.type())));
    }
    groups = next;
  }
  return definitions;
}

function identityOf(shape: Shape): string {
  const { start, end } = shape.definition.declaration;
  return `${printType(shape)} ${start} ${end}`;
}

function definitionOf(shape: Shape, title: string, limit: number): string {
  const keys = [...keysOf(shape).values()];
  const shown = keys.slice(0, limit);
  const fitsClass = shown.every(({ name }) => isIdentifier(name));
  const lines = shown.map((key) => {
    const type = qualified(key, fullType(key.type()));
    return fitsClass ? `${key.name}: ${type}` : `${quoteString(key.name)}: ${type},`;
  });
  if (keys.length > shown.length) lines.push(moreKeys(keys.length - shown.length));
  if (shape.definition.isIncomplete) lines.push('# … and maybe keys that are not known');
  const body = indented(lines.length > 0 ? lines : ['pass']);
  return fitsClass
    ? `class ${title}(TypedDict${optionsOf(shape)}):\n${body}`
    : `${title} = TypedDict(${quoteString(shape.definition.name)}, {\n${body}\n}${optionsOf(shape)})`;
}

function optionsOf(shape: Shape): string {
  const extra = extraItemsOf(shape);
  if (!extra) return '';
  if (extra.type.kind === 'never') return ', closed=True';
  return `, extra_items=${extra.isReadOnly ? `ReadOnly[${printType(extra.type)}]` : printType(extra.type)}`;
}
