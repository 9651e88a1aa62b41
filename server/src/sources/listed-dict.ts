import { fileOf } from '../binder/scope';
import type { Node } from '../syntax/nodes';
import { standard, standardClass } from '../types/environment';
import { type KeyFacts, layout } from '../types/layouts';
import { type Instance, type Type, instance, unknown } from '../types/model';

/** A plain dict that has these keys and may have more. `origin` says in words where they come from. */
export function dictWithKeys(
  at: Node,
  origin: string,
  keys: () => Iterable<KeyFacts>,
  value: Type = unknown('mixed'),
): Instance {
  const shape = layout(at, origin, (builder) => {
    builder.isIncomplete = true;
    for (const key of keys()) builder.set(key, true);
  });
  return instance(standardClass('dict'), [standard('str'), value], true, shape);
}

/** Where code names a key for a library. Definition leads there, and a rename is refused, since the library may use the name too. */
export function locationIn(node: Node): KeyFacts['dataLocation'] {
  const file = fileOf(node);
  const { path } = file;
  if (node.kind === 'String') return { path, file, start: node.contentStart, end: node.contentEnd };
  const keyword = node.kind === 'Argument' ? node.name : undefined;
  return { path, file, start: node.start, end: keyword === undefined ? node.end : node.start + keyword.length };
}
