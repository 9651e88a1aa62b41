import { type Finding, checkedTypeOf } from '../../../analysis/checked';
import { writtenSitesOf } from '../../../analysis/keys';
import { fitsField } from '../../../analysis/quoting';
import { respellString } from '../../../analysis/renaming/spelling';
import { fileOf } from '../../../binder/scope';
import { nearestKeys } from '../../../analysis';
import { isIdentifier } from '../../../generate/python/identifiers';
import type { Node } from '../../../syntax/nodes';
import { quoteString } from '../../../syntax/strings';
import type { Shape } from '../../../types/model';
import { declaredShapesOf, keysOf } from '../../../types/shapes';
import type { Offer } from '../offer';
import { Patch } from '../source/patch';
import { placeAt } from '../source/place';

const MAX_SUGGESTIONS = 3;

export function typoFixes(finding: Finding & { kind: 'unknown-key' }): Offer[] {
  const { node, shape, key, taken } = finding;
  const candidates = [...keysOf(shape).keys()].filter((name) => !taken?.has(name));
  return spellingFixes(node, key, nearestKeys(key, candidates));
}

/** For the keys of a display or a call that its shape lacks, and that look like keys which it is missing. */
export function misspeltKeyFixes(node: Node, shape: Shape, missing: readonly string[]): Offer[] {
  const written = (node.kind === 'Dict' ? node.items : node.kind === 'Call' ? node.args : []).flatMap((item) => {
    const key = item.kind === 'Argument' ? item.name : item.key?.kind === 'String' ? item.key.value : undefined;
    return key === undefined || keysOf(shape).has(key) ? [] : [{ item, key }];
  });
  return written.flatMap(({ item, key }) => spellingFixes(item, key, nearestKeys(key, missing).slice(0, 1)));
}

/** `order.total`, written for `order["total"]`. */
export function attributeFix(node: Node): Offer[] {
  if (node.kind !== 'Attribute') return [];
  const shapes = declaredShapesOf(checkedTypeOf(node.value));
  const patch = new Patch(fileOf(node));
  const dot = node.end - node.name.length - 1;
  const isKey = shapes.length > 0 && shapes.every((shape) => keysOf(shape).has(node.name));
  if (!isKey || patch.file.text.charAt(dot) !== '.') return [];
  const subscript = `[${placeAt(patch, node, 'expression').string(node.name)}]`;
  return [
    {
      name: 'attribute-to-key',
      title: `Change to ${subscript}`,
      patches: [patch.replace({ start: dot, end: node.end }, subscript)],
      isPreferred: true,
    },
  ];
}

export function spellingFixes(node: Node, key: string, nearest: readonly string[]): Offer[] {
  return nearest.slice(0, MAX_SUGGESTIONS).flatMap((name, index): Offer[] => {
    const patch = respell(keyNodeOf(node), key, name);
    return patch
      ? [{ name: 'respell', title: `Change to ${quoteString(name)}`, patches: [patch], isPreferred: index === 0 }]
      : [];
  });
}

function keyNodeOf(node: Node): Node {
  if (node.kind === 'Subscript') return node.index;
  return (node.kind === 'DictItem' ? node.key : undefined) ?? node;
}

function respell(node: Node, key: string, name: string): Patch | undefined {
  const patch = new Patch(fileOf(node));
  if (node.kind === 'Argument') {
    return node.name === key && isIdentifier(name)
      ? patch.replace({ start: node.start, end: node.start + key.length }, name)
      : undefined;
  }
  if (node.kind !== 'String') return undefined;
  if (node.value === key) {
    const edit = respellString(node, name);
    return 'refused' in edit ? undefined : patch.replace(edit, edit.newText);
  }
  const fields = writtenSitesOf(node).filter((site) => site.name === key && fitsField(name));
  for (const field of fields) patch.replace(field, name);
  return fields.length > 0 ? patch : undefined;
}
