import { type Finding, checkedTypeOf } from '../../../analysis/checked';
import { writtenSitesOf } from '../../../analysis/keys';
import { fileOf } from '../../../binder/scope';
import { quoteString } from '../../../syntax/strings';
import { accessOf } from '../../../syntax/walk';
import { ANY, type Shape, type Type } from '../../../types/model';
import { widen } from '../../../types/unions';
import { type Offer, shapeInTitle } from '../offer';
import { guessFrom } from '../../../analysis/annotating/readers';
import { type KeyFlags, declareKey, editableShape } from '../source/keys';
import { Patch } from '../source/patch';
import { quotedIfForward, typeExprOf } from '../source/types';
import { allowForAbsence, subscriptOf } from './use-get';

/** A required key breaks every other place that builds the shape, so an optional one comes first. */
export function declareKeyFixes(finding: Finding & { kind: 'unknown-key' }): Offer[] {
  const { node, shape, key, value, holders } = finding;
  // An empty key is one that is still to be typed.
  if (holders?.length || key === '') return [];
  const subscript = subscriptOf(node);
  const isRead =
    subscript !== undefined && (accessOf(subscript) === 'read' || subscript.parent?.kind === 'AugmentedAssign');
  const isGiven = subscript
    ? accessOf(subscript) === 'write'
    : (writtenSitesOf(node)[0]?.access ?? 'write') === 'write';
  const statement = subscript?.parent;
  const written = value ?? (statement?.kind === 'AugmentedAssign' ? statement.value : undefined);
  const expected = isRead ? guessFrom(subscript) : undefined;
  const type = widen(written ? checkedTypeOf(written) : (expected ?? ANY));
  const declared = (isRequired: boolean): Offer[] =>
    declarationOffer(shape, key, type, { isRequired, isReadOnly: false });
  if (!isRead) return [...declared(false), ...(isGiven ? declared(true) : [])];
  // Each way to allow for it needs patches of its own, as the read may be in the file of the declaration.
  const trials = new Map<Patch, Offer | undefined>();
  const newPatch = (): Patch => {
    const [declaration] = declared(false);
    const patch = declaration?.patches.find(({ file }) => file === fileOf(node)) ?? new Patch(fileOf(node));
    trials.set(patch, declaration);
    return patch;
  };
  const [allowance] = allowForAbsence(newPatch, subscript, { type: () => type, isRequired: false, isReadOnly: false });
  const withGet = (allowance?.patches ?? []).flatMap((patch): Offer[] => {
    const declaration = trials.get(patch);
    if (!declaration) return [];
    const title = `${declaration.title}, and allow for its absence here`;
    return [{ name: 'declare-and-allow', title, patches: [...new Set([...declaration.patches, patch])] }];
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
  return patch ? [{ name: 'declare-key', title, patches: [patch] }] : [];
}
