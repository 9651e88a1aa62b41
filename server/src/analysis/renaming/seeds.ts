// Where the values of a TypedDict enter the flow: at annotations, at its constructor, and at typed calls of libraries.

import { infer } from '../../checker/expressions/infer';
import { enter } from '../../checker/session';
import { eachKeyAt, entriesOfValue } from '../../dictflow/entries';
import { textAt } from '../../dictflow/frames';
import { isOwnFile } from '../../dictflow/links';
import { valuesAt } from '../../dictflow/origins';
import { annotatedAt, expressionAt, itemTypeOf, partsOfOpaque } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import type { ItemKey, Value } from '../../dictflow/values';
import { wantedTypes } from '../../dictflow/wanted';
import { CONTAINER_METHODS } from '../../facts/methods';
import { FileFacts } from '../../facts/units';
import { SOURCES } from '../../sources';
import { type Shape, type ShapeDefinition, type Type, membersOf } from '../../types/model';
import { declaredShapesOf, keysOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { pathsSpelling, textsIn } from '../key-groups';
import type { Piece } from '../pieces';
import type { Holding } from './holding';
import { type KeyTrace, isOfDeclaredShape, likelyAmong } from './key-trace';

/** A recursive TypedDict is matched against displays inside displays this deep. */
const MAX_DEPTH = 8;

/** Starts a trace from every such place in a piece of code. */
export function seedTrace(trace: KeyTrace, piece: Piece, holding: Holding): void {
  const { solver } = trace;
  const facts = FileFacts.of(piece.file);
  if (!isOwnFile(piece.file)) return;
  const unit = piece.node.kind === 'FunctionDef' ? facts.unitAt(piece.node.bodyStart) : facts.outline;
  const takeIn = (given: Value, wanted: Type, depth: number): void => {
    if (given.kind !== 'container' || depth > MAX_DEPTH) return;
    enter(given.origin.file);
    if (!holding.holds(wanted)) return;
    const shapes = given.form === 'dict' ? likelyAmong(given, declaredShapesOf(wanted)) : [];
    const hasKey = shapes.some((shape) => holding.hasKey(shape));
    entriesOfValue(given).each(({ key, text, slot, value }) => {
      if (hasKey && key === trace.name && text && !isOfDeclaredShape(text.origin)) trace.addText(text);
      const item = itemTypeOf(shapes.length > 0 ? union(shapes) : wanted, key);
      if (value) takeIn(value, item, depth + 1);
      else if (slot && holding.holds(item)) valuesAt(slot).each((part) => takeIn(part, item, depth + 1));
    });
  };
  const seed = (value: Value, around: readonly ShapeDefinition[]): void => {
    if (value.kind !== 'opaque' || !value.type) return;
    enter(piece.file);
    if (!holding.holds(value.type)) return;
    const shapes = declaredShapesOf(value.type).filter(({ definition }) => !around.includes(definition));
    if (shapes.some((shape) => holding.hasKey(shape))) trace.addDict(value, false);
    const { type: whole } = value;
    usesOfValue(value).each((use) => {
      if (use.kind === 'merge') valuesAt(use.source).each((given) => takeIn(given, whole, 0));
      else if (use.kind === 'access' && use.stored) {
        const { stored } = use;
        eachKeyAt(use.keySlot, 'write', (key) =>
          valuesAt(stored).each((given) => takeIn(given, itemTypeOf(whole, key), 0)),
        );
      }
    });
    const inner = [...around, ...shapes.map(({ definition }) => definition)];
    const keys: ItemKey[] = shapes.flatMap((shape) =>
      [...keysOf(shape).values()].filter((key) => holding.holds(key.type())).map(({ name }) => name),
    );
    for (const type of membersOf(value.type)) {
      if (type.kind === 'tuple' && type.restIndex < 0) keys.push(...type.elements.keys());
      else if (type.kind === 'tuple' || type.kind === 'instance') keys.push(undefined);
    }
    for (const key of new Set(keys))
      for (const part of partsOfOpaque(value, 'item', key)) if ('parent' in part && part.parent) seed(part, inner);
  };
  for (const slot of unit.slotsWithin(piece)) {
    const fact = unit.fact(slot);
    const mayGive = fact.kind === 'declared' || (fact.kind === 'call' && !CONTAINER_METHODS.has(fact.method ?? ''));
    const node = mayGive ? solver.nodeAt(unit, slot) : undefined;
    const written = node && fact.kind === 'call' ? expressionAt(node) : undefined;
    const type =
      node && (fact.kind === 'declared' ? annotatedAt(node) : written?.kind === 'Call' ? infer(written) : undefined);
    if (!node || !type || !holding.holds(type)) continue;
    // A plain dict that reaches the annotation is one of these too, wherever it was made.
    if (fact.kind === 'declared' && fact.source !== undefined)
      valuesAt(node.at(fact.source)).each((given) => takeIn(given, type, 0));
    // A function of the workspace gives its values from its own annotation.
    valuesAt(node).each((value) => ('origin' in value && value.origin === node ? seed(value, []) : undefined));
  }
}

/**
 * A library may hand a TypedDict on, or take a part of one, where no annotation shows it. So if such a library is in
 * use, each string that is spelt as the key is asked which dict it belongs to. The result is the number of those strings.
 */
export function seedFromLibraries(trace: KeyTrace, holding: Holding): number {
  const { solver, name } = trace;
  const { program } = solver;
  if (!SOURCES.some(({ relayedBy }) => relayedBy !== undefined && program.pathsWith(relayedBy).length > 0)) return 0;
  const files = pathsSpelling(program, name).map((path) => program.workspaceFile(path));
  const texts = files.filter(isOwnFile).flatMap((file) => textsIn(file, name));
  for (const text of texts.map(({ unit, slot }) => textAt(solver.nodeAt(unit, slot)))) {
    const addIfAmong = (shapes: readonly Shape[]): void => {
      if (shapes.some((shape) => holding.hasKey(shape)) && !isOfDeclaredShape(text.origin)) trace.addText(text);
    };
    usesOfValue(text).each((use) => {
      const dict = use.kind === 'key' ? use.dict : undefined;
      if (dict?.kind === 'container')
        wantedTypes(dict).each((type) => addIfAmong(likelyAmong(dict, declaredShapesOf(type))));
      else if (dict?.type) addIfAmong(declaredShapesOf(dict.type));
    });
  }
  return texts.length;
}
