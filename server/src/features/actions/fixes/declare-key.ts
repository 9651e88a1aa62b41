import { fileOf } from '../../../binder/scope';
import { type Finding, checkedTypeOf, keySitesOf } from '../../../checker';
import { accessOf } from '../../../checker/sites/resolve';
import { quoteString } from '../../../syntax/strings';
import { ANY, type Shape, type Type } from '../../../types/model';
import { widen } from '../../../types/unions';
import { type Offer, shapeInTitle } from '../offer';
import { guessFrom } from '../refactorings/readers';
import { type KeyFlags, declareKey, editableShape } from '../source/keys';
import { Patch } from '../source/patch';
import { quotedIfForward, typeExprOf } from '../source/types';
import { readWithGet, subscriptOf } from './use-get';

/** A required key breaks every other place that builds the shape, so an optional one comes first. */
export function declareKeyFixes(finding: Finding & { kind: 'unknown-key' }): Offer[] {
  const { node, shape, key, value, holders } = finding;
  // An empty key is one that is still to be typed.
  if (holders?.length || key === '') return [];
  const subscript = subscriptOf(node);
  const isRead =
    subscript !== undefined && (accessOf(subscript) === 'read' || subscript.parent?.kind === 'AugmentedAssign');
  const isGiven = subscript ? accessOf(subscript) === 'write' : (keySitesOf(node)[0]?.access ?? 'write') === 'write';
  const statement = subscript?.parent;
  const written = value ?? (statement?.kind === 'AugmentedAssign' ? statement.value : undefined);
  const expected = isRead ? guessFrom(subscript) : undefined;
  const type = widen(written ? checkedTypeOf(written) : (expected ?? ANY));
  const declared = (isRequired: boolean): Offer[] =>
    declarationOffer(shape, key, type, { isRequired, isReadOnly: false });
  if (!isRead) return [...declared(false), ...(isGiven ? declared(true) : [])];
  const withGet = declared(false).flatMap(({ title, patches }): Offer[] => {
    const patch = patches.find(({ file }) => file === fileOf(node)) ?? new Patch(fileOf(node));
    const isDone = readWithGet(patch, subscript, { type: () => type, isRequired: false, isReadOnly: false }).length > 0;
    return isDone
      ? [{ title: `${title}, and allow for its absence here`, patches: [...new Set([...patches, patch])] }]
      : [];
  });
  return [...withGet, ...declared(true)];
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
