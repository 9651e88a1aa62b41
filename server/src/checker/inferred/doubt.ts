import { reachOfLibrary } from '../../facts/methods';
import type { Expression } from '../../syntax/nodes';
import type { LayoutBuilder } from '../../types/layouts';
import { involvesShape } from '../../types/mismatch';
import type { Shape, Type } from '../../types/model';
import { keysOf } from '../../types/shapes';
import { settle } from '../../types/unions';
import { constructorOf } from '../classes/constructors';
import { infer } from '../expressions/infer';
import { declaredTypeOfTarget } from '../names/declared';
import { qualifiedNameOf } from '../names/definitions';

/**
 * Loosens a plain dict's layout before it is judged as a TypedDict. A layout ignores the order of statements, so it
 * must not be held to a value that was later replaced, or to lacking a key that other code may add.
 */
export function giveBenefitOfDoubt(
  builder: LayoutBuilder,
  built: Shape | undefined,
  uses: readonly Expression[],
): void {
  for (const key of [...builder.keys.values()]) {
    const isAsBuilt = built !== undefined && keysOf(built).get(key.name)?.type === key.type;
    if (!isAsBuilt) builder.set({ ...key, type: () => settledIfMixed(key.type()) }, true);
  }
  // After the last use, nothing is left to judge.
  builder.isIncomplete ||= uses.slice(0, -1).some(mayGainKeysThrough);
}

function settledIfMixed(type: Type): Type {
  return type.kind === 'union' ? settle(type.members) : type;
}

/** Whether the dict gets a second name, or is passed to code that does not ask for a TypedDict. */
function mayGainKeysThrough(use: Expression): boolean {
  const { parent } = use;
  if (parent?.kind === 'Assign') return parent.value === use && !parent.targets.some(declaredTypeOfTarget);
  if (parent?.kind !== 'Argument' || parent.parent?.kind !== 'Call' || parent.stars > 0) return false;
  if (reachOfLibrary(qualifiedNameOf(parent.parent.callee) ?? '') !== 'holds') return false;
  const callee = infer(parent.parent.callee);
  const called = callee.kind === 'class' ? constructorOf(callee) : callee;
  const parameters = called.kind === 'function' ? called.signatures.flatMap((one) => one.parameters) : [];
  return !parameters.some(({ type }) => involvesShape(type()));
}
