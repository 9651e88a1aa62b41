/** What a derived shape should declare, and how it differs from that. */
import type { Assign, ClassDef, Name } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import { isSameType } from '../../types/equality';
import { ANY, type Key, type Type, shapeOf } from '../../types/model';
import { someType } from '../../types/substitution';
import { typeNameOf } from '../annotations/type-names';
import { nearestKeys } from '../spelling';
import { DeclaredShape } from '../shapes/declarations';
import { type DeriveComment, type Problem, type Step, isProblem } from './comments';
import { type DerivedKey, type Source, isFullyKnown, sourceOf } from './source';

export type Difference =
  | { readonly kind: 'missing'; readonly wanted: DerivedKey }
  | { readonly kind: 'extra'; readonly found: Key }
  | { readonly kind: 'changed'; readonly wanted: DerivedKey; readonly found: Key; readonly isSameType: boolean };

export interface Drift {
  readonly name: Name;
  readonly shape: DeclaredShape;
  readonly source: Source;
  readonly wanted: readonly DerivedKey[];
  /** Never empty. */
  readonly differences: readonly Difference[];
}

export function nameDeclaredBy(statement: ClassDef | Assign): Name | undefined {
  const name = statement.kind === 'ClassDef' ? statement.name : statement.targets[0];
  return name?.kind === 'Name' ? name : undefined;
}

export function shapeDeclaredBy(statement: ClassDef | Assign): DeclaredShape | undefined {
  const name = nameDeclaredBy(statement);
  const meaning = name && typeNameOf(name);
  return meaning?.kind === 'shape' && meaning.definition instanceof DeclaredShape ? meaning.definition : undefined;
}

export function applyOperator(
  keys: readonly DerivedKey[],
  operator: Step['operator'],
  named: readonly string[],
): readonly DerivedKey[] {
  switch (operator) {
    case 'Partial':
    case 'Required':
      return keys.map((key) => ({ ...key, isRequired: operator === 'Required' }));
    case 'ReadOnly':
      return keys.map((key) => ({ ...key, isReadOnly: true }));
    case 'Pick':
    case 'Omit':
      return keys.filter(({ name }) => named.includes(name) === (operator === 'Pick'));
    case 'Fields':
      return keys;
  }
}

/** A key of `Pick` or `Omit` that is not there, with those that may have been meant. */
export interface UnknownKey extends Problem {
  readonly nearest: readonly string[];
}

/**
 * A key that `Omit` no longer finds is a problem, and no drift to mend: had it been renamed,
 * an update would let in the very key that was meant to stay out.
 */
export function derivedKeys(source: Source, steps: readonly Step[]): readonly DerivedKey[] | UnknownKey {
  let { keys } = source;
  for (const step of steps) {
    const names = keys.map(({ name }) => name);
    const node = step.keys.find(({ value }) => !names.includes(value));
    if (node) {
      const key = quoteString(node.value);
      if (source.keys.some(({ name }) => name === node.value)) {
        return { node, nearest: [], problem: `${key} is already left out by an inner Pick or Omit.` };
      }
      const nearest = nearestKeys(node.value, names);
      const advice = nearest[0] === undefined ? '' : ` Did you mean ${quoteString(nearest[0])}?`;
      return { node, nearest, problem: `${source.name} has no key ${key}.${advice}` };
    }
    keys = applyOperator(
      keys,
      step.operator,
      step.keys.map(({ value }) => value),
    );
  }
  return keys;
}

/** Nothing if the shape is up to date, or if we cannot tell. */
export function driftOf({ node, statement, formula }: DeriveComment): Drift | Problem | UnknownKey | undefined {
  if (isProblem(formula)) return formula;
  const source = sourceOf(formula);
  if (source && isProblem(source)) return source;
  const wanted = source && derivedKeys(source, formula.steps);
  if (wanted && isProblem(wanted)) return wanted;

  const name = statement && nameDeclaredBy(statement);
  const shape = statement && shapeDeclaredBy(statement);
  if (!name || !shape) {
    const meaning = name && typeNameOf(name);
    const mayBeShape =
      meaning?.kind === 'class'
        ? meaning.cls.hasUnknownBase
        : statement?.kind === 'Assign' && statement.value.kind === 'Call' && meaning?.kind === 'unknown';
    return mayBeShape
      ? undefined
      : { node, problem: 'No TypedDict follows this derive comment. It goes straight above one.' };
  }
  if (source?.shape?.definition === shape)
    return { node: formula.source, problem: `${name.id} cannot be derived from itself.` };
  if (!source || !wanted || !isFullyKnown(shapeOf(shape))) return undefined;
  const differences = differencesBetween(shape.keys, wanted);
  return differences.length > 0 ? { name, shape, source, wanted, differences } : undefined;
}

/** The order of keys and the spelling of types do not count. */
function differencesBetween(declared: ReadonlyMap<string, Key>, keys: readonly DerivedKey[]): Difference[] {
  const differences = keys.flatMap((wanted): Difference[] => {
    const found = declared.get(wanted.name);
    if (!found) return [{ kind: 'missing', wanted }];
    const isSame = areAlike(found.type(), wanted.type());
    const agrees = isSame && found.isRequired === wanted.isRequired && found.isReadOnly === wanted.isReadOnly;
    return agrees ? [] : [{ kind: 'changed', wanted, found, isSameType: isSame }];
  });
  const names = new Set(keys.map(({ name }) => name));
  for (const found of declared.values()) if (!names.has(found.name)) differences.push({ kind: 'extra', found });
  return differences;
}

function areAlike(a: Type, b: Type): boolean {
  const isPartlyUnknown = (type: Type): boolean => someType(type, (part) => part.kind === 'unknown' && part !== ANY);
  return isSameType(a, b) || isPartlyUnknown(a) || isPartlyUnknown(b);
}
