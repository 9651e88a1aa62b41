// The keys of a dict that is being built.
import { specialFormOf } from '../../checker/annotations/type-names';
import { memoTable } from '../../checker/cache';
import { expectedTypeOf } from '../../checker/expressions/context';
import { infer } from '../../checker/expressions/infer';
import { likelyShapes } from '../../checker/shapes/choice';
import { functionalShape, inlineShape } from '../../checker/shapes/declarations';
import {
  type Entry,
  entriesOfArguments,
  entriesOfDisplay,
  isDictCall,
  writtenEntries,
} from '../../checker/shapes/entries';
import type { Call, Dict, Expression, Node, SetDisplay } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { type Shape, shapeOf } from '../../types/model';
import { declaredShapesOf, isDeclared, shapesOf } from '../../types/shapes';
import { type KeyPlace, NO_SIBLINGS, type Subject, placeOn, placeWith } from './key-site';

/** What is the same for every key of one display or call, which may have thousands. */
export interface Building {
  readonly entries: ReadonlyMap<Node, Entry>;
  readonly counts: ReadonlyMap<string, number>;
  readonly shapes: readonly Shape[];
  readonly buildsWhole: boolean;
  readonly spread: readonly Shape[];
  readonly subject: Subject | undefined;
}

export function buildingOf(
  entries: readonly Entry[],
  shapes: readonly Shape[],
  buildsWhole: boolean,
  subject?: Subject,
): Building {
  const counts = new Map<string, number>();
  for (const entry of entries) if (entry.kind === 'key') counts.set(entry.name, (counts.get(entry.name) ?? 0) + 1);
  const spread = entries.flatMap(({ kind, value }) => (kind === 'spread' ? shapesOf(infer(value)) : []));
  return {
    entries: new Map(entries.map((entry) => [entry.node, entry])),
    counts,
    shapes,
    buildsWhole,
    spread,
    subject,
  };
}

const buildings = memoTable<Building>();

/** It is meant as the TypedDicts that are expected of it. Failing those, the flow says where it goes. */
export function builtBy(built: Dict | SetDisplay | Call): Building {
  return buildings(built).memo(built, () => {
    const entries =
      built.kind === 'Dict' ? entriesOfDisplay(built) : built.kind === 'Call' ? entriesOfArguments(built.args) : [];
    const expected = expectedTypeOf(built);
    return buildingOf(entries, expected ? declaredShapesOf(expected) : [], !isPatch(built), {
      kind: 'built',
      node: built,
    });
  });
}

/** Whether the keys are laid over those of another dict, so that none is required. */
function isPatch(built: Expression): boolean {
  const { parent } = built;
  if (parent?.kind === 'Binary' || parent?.kind === 'AugmentedAssign' || parent?.kind === 'DictItem') {
    return parent.kind === 'DictItem' ? !parent.key : parent.operator === '|';
  }
  if (parent?.kind === 'Conditional') return isPatch(parent);
  const callee =
    parent?.kind === 'Argument' && parent.name === undefined && parent.parent?.kind === 'Call'
      ? parent.parent.callee
      : undefined;
  return callee?.kind === 'Attribute' && callee.name === 'update';
}

/**
 * The place of `key`, or of one more key. Its siblings choose among the members of a union. A key that is finished
 * has a say too, but one that `isTyping` must not hide the others that it could become.
 */
export function placeIn(
  { entries, counts, shapes, buildsWhole, spread, subject }: Building,
  form: KeyPlace['form'],
  key: Node | undefined,
  isTyping: boolean,
): KeyPlace | undefined {
  const own = key && entries.get(key);
  const ownName = own?.kind === 'key' ? own.name : undefined;
  const siblings = { has: (name: string): boolean => (counts.get(name) ?? 0) > Number(name === ownName) };
  let chosen = shapes;
  if (shapes.length > 1 && shapes.every(isDeclared)) {
    const hasSay = !isTyping && ownName !== undefined && shapes.some(({ definition }) => definition.keys.has(ownName));
    chosen = likelyShapes(
      [...entries.values()].filter((entry) => hasSay || entry !== own),
      shapes,
    );
  }
  const place = placeWith(form, 'write', chosen, siblings, subject);
  return place && { ...place, buildsWhole, spread };
}

export function displayPlace(
  display: Dict | SetDisplay,
  key: Node | undefined,
  isTyping: boolean,
): KeyPlace | undefined {
  const declared = display.kind === 'Dict' ? declaredBy(display) : undefined;
  return declared
    ? placeWith('declaration', 'declare', [declared])
    : placeIn(builtBy(display), 'display', key, isTyping);
}

function declaredBy(display: Dict): Shape | undefined {
  const { parent } = display;
  const call = parent?.kind === 'Argument' ? parent.parent : undefined;
  if (call?.kind === 'Call' && specialFormOf(call.callee) === 'TypedDict') return shapeOf(functionalShape(call));
  return parent?.kind === 'Subscript' && specialFormOf(parent.value) === 'TypedDict'
    ? shapeOf(inlineShape(display))
    : undefined;
}

function callTaking(value: Node | undefined): Call | undefined {
  const argument = value?.parent;
  const call = argument?.kind === 'Argument' && argument.name === undefined ? argument.parent : undefined;
  return call?.kind === 'Call' && call.args[0] === argument ? call : undefined;
}

/** A key in a list: `dict.fromkeys(["a"])`, `dict(zip(["a"], values))`, `dict([("a", 1)])` or `d.update([("a", 1)])`. */
export function listedPlace(key: Expression, list: Expression, isTyping: boolean): KeyPlace | undefined {
  const taker = callTaking(list);
  if (taker) {
    const name = lastNameOf(taker.callee);
    const maker = name === 'fromkeys' ? taker : name === 'zip' ? callTaking(taker) : undefined;
    return (
      maker && {
        form: 'display',
        access: 'write',
        shapes: [],
        siblings: NO_SIBLINGS,
        buildsWhole: true,
        subject: { kind: 'built', node: maker },
      }
    );
  }
  const pairs = list.kind === 'Tuple' && list.elements[0] === key ? list.parent : undefined;
  const call = callTaking(pairs);
  if (!call || (pairs?.kind !== 'List' && pairs?.kind !== 'Tuple')) return undefined;
  const { callee } = call;
  const isUpdate = callee.kind === 'Attribute' && callee.name === 'update';
  const whole = isUpdate ? placeOn('display', 'write', callee.value) : isDictCall(call) ? builtBy(call) : undefined;
  if (!whole) return undefined;
  const building = buildings(pairs).memo(pairs, () =>
    buildingOf(writtenEntries(pairs) ?? [], whole.shapes, false, whole.subject),
  );
  return placeIn(building, 'display', key, isTyping);
}
