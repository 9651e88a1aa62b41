import type { Call, Dict, DictItem, Expression } from '../../syntax/nodes';
import { asAncestor, nominalOf } from '../../types/classes';
import { standard, standardClass } from '../../types/environment';
import { type Type, UNSOLVED, instance, membersOf, unknown } from '../../types/model';
import { declaredShapesOf } from '../../types/shapes';
import { settle, union, widen } from '../../types/unions';
import { layoutOfEntries } from '../inferred/displays';
import { buildShape } from '../shapes/choice';
import { type Entry, entriesOfDisplay, entryOfItem, keysNamedBy } from '../shapes/entries';
import { MAX_SAMPLED_ELEMENTS, argumentsFor, fittedArgument, isExactlyExpected } from './collections';
import { infer } from './infer';

export function inferDict(display: Dict, expected: Type | undefined): Type {
  return inferEntries(display, entriesOfDisplay(display), expected);
}

export function inferDictComprehension(item: DictItem, expected: Type | undefined): Type {
  const entry = entryOfItem(item);
  const hasKnownKeys = entry.kind !== 'computed' || keysNamedBy(entry.node) !== undefined;
  const owner = item.parent?.kind === 'Comprehension' && hasKnownKeys ? item.parent : undefined;
  return plainDict(owner, [entry], expected, expected !== undefined && declaredShapesOf(expected).length > 0);
}

/** The dict that a display or a `dict(…)` call makes: the TypedDict that is expected if it fits, or else a plain one. */
export function inferEntries(node: Dict | Call, entries: readonly Entry[], expected: Type | undefined): Type {
  const shapes = expected
    ? membersOf(expected).flatMap((member) => (member.kind === 'shape' ? declaredShapesOf(member) : []))
    : [];
  return (
    (shapes.length > 0 ? buildShape(node, entries, shapes) : undefined) ??
    plainDict(node, entries, expected, shapes.length > 0)
  );
}

function keysAndValues(entries: readonly Entry[], wanted: readonly Type[] | undefined): [keys: Type[], values: Type[]] {
  const [keys, values]: [Type[], Type[]] = [[], []];
  for (const entry of entries) {
    if (entry.kind !== 'spread') {
      keys.push(entry.node.kind === 'Argument' ? standard('str') : infer(entry.node, wanted?.[0]));
      values.push(infer(entry.value, wanted?.[1]));
      continue;
    }
    for (const source of membersOf(infer(entry.value, wanted && instance(standardClass('Mapping'), wanted)))) {
      const [key, value] = mappingArguments(source);
      keys.push(key);
      // Unless some type is wanted, the `object` of an open TypedDict says only that we cannot tell.
      values.push(
        source.kind === 'shape' && !source.definition.extraItems && !(wanted?.[1] && wanted[1] !== UNSOLVED)
          ? unknown('mixed')
          : value,
      );
    }
  }
  return [keys, values];
}

export function mappingArguments(source: Type): [key: Type, value: Type] {
  const nominal = nominalOf(source);
  const [key, value] = (nominal && asAncestor(nominal, standardClass('Mapping'))?.args) ?? [];
  const fallback = source.kind === 'unknown' ? source : unknown('dynamic');
  return [key ?? fallback, value ?? fallback];
}

/** A display that has failed as a TypedDict gets no layout, which would give it a second, milder hearing. */
export function plainDict(
  node: Expression | undefined,
  entries: readonly Entry[],
  expected: Type | undefined,
  hasFailed: boolean,
): Type {
  const cls = standardClass('dict');
  const loose = (): Type => {
    const [keys, values] = keysAndValues(entries.slice(0, MAX_SAMPLED_ELEMENTS), undefined);
    const isVague =
      entries.length > MAX_SAMPLED_ELEMENTS ||
      values.some((value) => value.kind === 'instance' && value.cls.fullName === 'types.NoneType');
    const value = settle(values);
    const layout = node && !hasFailed ? layoutOfEntries(node, entries) : undefined;
    return instance(
      cls,
      [settle(keys), isVague || value.kind === 'union' ? union([value, unknown('mixed')]) : value],
      true,
      layout,
    );
  };
  let unfit: Type | undefined;
  for (const wanted of argumentsFor(cls, expected)) {
    if (wanted.every((argument) => argument === UNSOLVED)) break;
    const [keys, values] = keysAndValues(entries, wanted);
    const [key, value] = [
      fittedArgument(keys, wanted[0] ?? UNSOLVED, true),
      fittedArgument(values, wanted[1] ?? UNSOLVED, isExactlyExpected(cls, expected)),
    ];
    if (key && value) return instance(cls, [widen(key), value], key !== wanted[0] || value !== wanted[1]);
    unfit ??= instance(cls, [union(keys), union(values)], true);
  }
  return unfit ?? loose();
}
