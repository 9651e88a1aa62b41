import type { Binary, Expression } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { type Shape, type Type, hasGap, isBuiltin, membersOf, unknown } from '../../types/model';
import { declaredShapesOf } from '../../types/shapes';
import { union } from '../../types/unions';
import { alternativesOf } from '../annotations/evaluate';
import { plainDict } from '../expressions/dicts';
import { infer } from '../expressions/infer';
import type { Finding } from '../findings';
import { buildShape } from './choice';
import { type Entry, spreadOf } from './entries';
import { judgeEntries } from './judge';

/** What is wrong with `d |= source`. */
export function updateFindings(shape: Shape, source: Expression): Finding[] {
  return judgeEntries(source, [spreadOf(source, true)], shape, 'update');
}

/** The operands of `a | b | c` as the spreads that they amount to; nothing unless some have known keys. */
export function mergedEntries(merge: Binary): Entry[] | undefined {
  const operands = alternativesOf(merge);
  const cases = operands.flatMap((operand) => membersOf(upperBound(infer(operand))));
  const hasKeys = (one: Type): boolean => one.kind === 'shape' || (one.kind === 'instance' && one.layout !== undefined);
  const isDict = (one: Type): boolean => one.kind === 'shape' || one.kind === 'unknown' || isBuiltin(one, 'dict');
  return cases.some(hasKeys) && cases.every(isDict) ? operands.map((operand) => spreadOf(operand, true)) : undefined;
}

/** `a | b` is the TypedDict that is expected, or that of an operand which the other fits into, or else a plain dict. */
export function mergeDicts(merge: Binary, expected: Type | undefined): Type | undefined {
  const entries = mergedEntries(merge);
  if (!entries) return undefined;
  const wanted = expected ? declaredShapesOf(expected) : [];
  const built = wanted.length > 0 ? buildShape(merge, entries, wanted) : undefined;
  if (built || wanted.length > 0) return built ?? plainDict(undefined, entries, expected, true);
  const [left, right] = [infer(merge.left), infer(merge.right)];
  if ([left, right].some((side) => side.kind === 'unknown' || hasGap(side)))
    return union([plainDict(merge, entries, expected, false), unknown('mixed')]);
  const absorbs = (side: Type, other: Expression): boolean =>
    membersOf(upperBound(side)).every(
      (one) => one.kind === 'shape' && judgeEntries(merge, [spreadOf(other, false)], one, 'merge').length === 0,
    );
  const kept = absorbs(left, merge.right) ? left : absorbs(right, merge.left) ? right : undefined;
  return kept && (!expected || isAssignable(kept, expected)) ? kept : plainDict(merge, entries, expected, false);
}
