/** What a value must be, judged by all that is read of it from some place on. */

import { type FlowNode, opaqueAt } from '../../dictflow/frames';
import { expressionAt } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import type { ValueUse } from '../../dictflow/values';
import { standard } from '../../types/environment';
import { isNone } from '../../types/model';
import { nameOf, sourceOfEntry } from './dicts';
import { guessFrom, isTestedLater, isUnderKeyErrorHandler } from './readers';
import { type DictSketch, type KeySketch, Sketch } from './sketch';

const STRING_METHODS =
  /^\.(?:upper|lower|title|capitalize|casefold|[lr]?strip|r?split|splitlines|startswith|endswith|encode|format)$/;

/** The steps of the solver that the reads of one value are worth. */
const BUDGET = 1500;
/** A loop over the items of items of a value may go on without end. */
const MAX_LOOP_DEPTH = 3;

type Access = ValueUse & { kind: 'access' };

export function addReads(sketch: Sketch, nodes: readonly FlowNode[], newKey: () => KeySketch, depth = 0): void {
  const [first] = nodes;
  if (!first || depth > MAX_LOOP_DEPTH) return;
  const cells = nodes.map((node) => usesOfValue(opaqueAt(node, 'unknown')));
  first.frame.solver.run(BUDGET);
  const uses = cells.flatMap(({ items }) => [...items]).filter(({ isNested }) => !isNested);
  const accesses = uses
    .filter((use) => use.kind === 'access')
    .sort((a, b) => Number(a.at.file !== first.file) - Number(b.at.file !== first.file) || endOf(a) - endOf(b));
  const isBlank = !sketch.dicts && !sketch.items && sketch.types.every((one) => one.kind === 'unknown' || isNone(one));

  for (const node of nodes) {
    const read = node.isInModel ? undefined : expressionAt(node);
    if (read?.kind === 'Subscript' || read?.kind === 'Call') sketch.guess ??= guessFrom(read);
  }
  if (uses.some((use) => use.kind === 'escape' && STRING_METHODS.test(use.to))) sketch.guess = standard('str');

  const named = accesses.filter((use) => nameOf(use) !== undefined);
  // Until a key is read, `"a" in value` may as well be a search in a string or a list.
  if (sketch.dicts ?? (isBlank && named.some(({ method }) => method.access !== 'test'))) {
    const isTable = accesses.some((use) => use.method.access === 'read' && nameOf(use) === undefined);
    addKeys((sketch.dicts ??= emptyDicts(newKey, isTable)), named, newKey);
  } else if (sketch.items ?? isBlank) {
    const takesItem = ({ method, keySlot }: Access): boolean =>
      method.gives === 'each' || (method.gives === 'item' && keySlot?.fact.kind === 'scalar');
    const items = accesses.filter(takesItem).flatMap(({ target }) => target ?? []);
    if (items.length > 0) addReads((sketch.items ??= new Sketch()), items, newKey, depth + 1);
  }
}

function endOf({ at }: Access): number {
  return at.inUserCode.span.end;
}

/** A key is required if it is read before anything says that it may be absent. */
function addKeys({ keys }: DictSketch, accesses: readonly Access[], newKey: () => KeySketch): void {
  const [guarded, needed, removed] = [new Set<KeySketch>(), new Set<KeySketch>(), new Set<KeySketch>()];
  for (const use of accesses) {
    const { at, method, target, stored } = use;
    const name = nameOf(use) ?? '';
    const key = keys.get(name) ?? newKey();
    keys.set(name, key);
    const node = at.isInModel ? undefined : expressionAt(at);
    if (method.access === 'remove') removed.add(key);
    else if (node?.kind !== 'Subscript' || method.access !== 'read' || isUnderKeyErrorHandler(node)) guarded.add(key);
    else if (!guarded.has(key) && !isTestedLater(node)) needed.add(key);

    if (stored) key.sources.push(sourceOfEntry({ key: name, at, slot: stored }).value);
    const fallback = method.hasDefault && node?.kind === 'Call' ? node.args[1]?.value : undefined;
    const saysNothing = fallback?.kind === 'Dict' || (fallback?.kind === 'Constant' && fallback.value === 'None');
    if (fallback && !saysNothing && key.sources.length === 0) key.sources.push({ flow: undefined, written: fallback });
    if (target) key.reads.push(target);
  }
  for (const key of keys.values())
    key.isRequired = !removed.has(key) && (needed.has(key) || (key.isRequired && !guarded.has(key)));
}

function emptyDicts(newKey: () => KeySketch, isTable: boolean): DictSketch {
  return {
    origins: [],
    keys: new Map(),
    isTable,
    anyKey: newKey(),
    anyValue: newKey(),
    namedKeys: new Set(),
    isHandedOn: false,
    isComplete: false,
    holders: [],
    files: new Set(),
  };
}
