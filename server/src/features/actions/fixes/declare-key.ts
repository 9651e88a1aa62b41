import { type Finding, checkedTypeOf, expectedTypeOf, keySitesOf } from '../../../checker';
import { accessOf } from '../../../checker/sites/resolve';
import { quoteString } from '../../../syntax/strings';
import { ANY, type Shape, type Type, isObject } from '../../../types/model';
import { widen } from '../../../types/unions';
import { type Offer, shapeInTitle } from '../offer';
import { type KeyFlags, declareKey, editableShape } from '../source/keys';
import { quotedIfForward, typeExprOf } from '../source/types';

/**
 * A required key breaks every other place that builds the shape, so where a key is given, `NotRequired` comes first.
 * A subscript that reads it needs it to be there.
 */
export function declareKeyFixes(finding: Finding & { kind: 'unknown-key' }): Offer[] {
  const { node, shape, key, value, holders } = finding;
  if (holders?.length) return [];
  const subscript = [node, node.parent].find((one) => one?.kind === 'Subscript');
  const isRead =
    subscript !== undefined && (accessOf(subscript) === 'read' || subscript.parent?.kind === 'AugmentedAssign');
  const isGiven = subscript ? accessOf(subscript) === 'write' : (keySitesOf(node)[0]?.access ?? 'write') === 'write';
  const statement = subscript?.parent;
  const written = value ?? (statement?.kind === 'AugmentedAssign' ? statement.value : undefined);
  const expected = isRead ? expectedTypeOf(subscript) : undefined;
  const type = written ? checkedTypeOf(written) : expected && !isObject(expected) ? expected : ANY;
  const choices = isRead ? [true] : isGiven ? [false, true] : [false];
  return choices.flatMap((isRequired) => declarationOffer(shape, key, widen(type), { isRequired, isReadOnly: false }));
}

export function declarationOffer({ definition }: Shape, name: string, type: Type, flags: KeyFlags): Offer[] {
  const shape = editableShape(definition);
  // A base that limits its extra items lets no subclass add whatever key it likes.
  if (!shape || shape.bases.some((base) => base.definition.extraItems)) return [];
  const patch = declareKey(shape, {
    name,
    ...flags,
    typeAt: (place) => quotedIfForward(place, () => typeExprOf(place, type)),
  });
  const title = `Declare ${quoteString(name)} in ${shapeInTitle(shape)} as ${flags.isRequired ? 'a required' : 'an optional'} key`;
  return patch ? [{ title, patches: [patch] }] : [];
}
