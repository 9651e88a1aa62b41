// A key in words: for hover, and beside a completion.
import { placeName } from '../../analysis/locations';
import { fileOf } from '../../binder/scope';
import type { ShapeDefinition } from '../../types/model';
import { shapeName } from '../../types/printing';
import { type ShapeKey, isDeclared } from '../../types/shapes';
import { groupBy } from '../group-by';
import type { Block } from '../results';
import { docOfKey } from './docs';
import { fullType, keyLabel, qualified } from './type-text';

/** A key of a wide union is described for this many of its variants, and each names this many shapes. */
const MAX_VARIANTS = 5;
const MAX_NAMED_SHAPES = 4;

export function originOf({ inferredFrom, declaration }: ShapeDefinition): string {
  if (inferredFrom && declaration.kind === 'Module') return inferredFrom;
  const place = placeName(fileOf(declaration), declaration.start);
  return inferredFrom ? `${inferredFrom} (${place})` : place;
}

/** Shapes in which the key is alike are described together. */
export function keyBlocks(found: readonly ShapeKey[]): Block[] {
  const variants = groupBy(found, ({ key }) => `${keyLabel(key.name)}: ${qualified(key, fullType(key.type()))}`);
  const blocks = [...variants].slice(0, MAX_VARIANTS).flatMap(([code, alike]): Block[] => {
    const doc = alike.map(({ key }) => docOfKey(key)).find((text) => text !== undefined);
    return [
      { kind: 'code', text: code },
      { kind: 'text', text: sentenceOn(alike) },
      ...(doc === undefined ? [] : [{ kind: 'docstring', text: doc } as const]),
    ];
  });
  const more = variants.size - MAX_VARIANTS;
  return more > 0 ? [...blocks, { kind: 'text', text: `It has ${more} more types in other shapes.` }] : blocks;
}

function sentenceOn(alike: readonly ShapeKey[]): string {
  const { key, shape } = alike.find((each) => each.shape.definition.inferredFrom === undefined) ?? alike[0] ?? {};
  if (!key || !shape) return '';
  if (shape.definition.inferredFrom !== undefined) {
    return `${key.isRequired ? 'Key' : 'Optional key'} of a shape inferred from ${originOf(shape.definition)}.`;
  }
  const quality = (key.isRequired ? 'Required' : 'Optional') + (key.isReadOnly ? ', read-only' : '');
  const names = [
    ...new Set(
      alike
        .map((each) => each.shape)
        .filter(isDeclared)
        .map(shapeName),
    ),
  ];
  const more = names.length - MAX_NAMED_SHAPES;
  const owners = names.slice(0, MAX_NAMED_SHAPES).join(', ') + (more > 0 ? ` and ${more} more` : '');
  const isInherited = key.owner.name !== shape.definition.name && alike.every((each) => each.key.owner === key.owner);
  return `${quality} key of ${owners}${isInherited ? `, inherited from ${key.owner.name}` : ''}.`;
}
