/** Writes a derived shape anew. */
import { type DerivedKey, referentOf, type Source, typeOfAnnotation } from '../../../analysis';
import { NEVER, type Shape } from '../../../generate/model';
import { fitsClassForm } from '../../../generate/python/writer';
import type { TypeVariable } from '../../../types/model';
import { extraItemsOf } from '../../../types/shapes';
import { someType } from '../../../types/substitution';
import { type NewKey, fieldAt } from './keys';
import { Place } from './place';
import { transplantType } from './transplant';
import { quotedIfForward, text, typeExprOf } from './types';

/** It keeps the source's own words for its type, unless that has type variables to fill in. */
export function newKeyFor({ name, type, isRequired, isReadOnly, written }: DerivedKey): NewKey {
  const isGeneric = written && someType(typeOfAnnotation(written.annotation), ({ kind }) => kind === 'variable');
  return {
    name,
    isRequired,
    isReadOnly,
    typeAt: (place) =>
      (written && !isGeneric ? transplantType(place, written.annotation) : undefined) ??
      quotedIfForward(place, () => typeExprOf(place, type())),
  };
}

export function areAllOptional(keys: readonly DerivedKey[]): boolean {
  return keys.length > 0 && keys.every(({ isRequired }) => !isRequired);
}

/** Nothing for a generic shape whose keys need the functional form, which has no type parameters. */
export function derivedModel(
  { patch, scope, offset }: Place,
  name: string,
  source: Source,
  keys: readonly DerivedKey[],
  variables: readonly TypeVariable[],
): Shape | undefined {
  const fieldsFor = (place: Place): Shape['fields'] => {
    place.keepsTypeVariables = true;
    return keys.map((key) => fieldAt(place, newKeyFor(key)));
  };
  const evaluated = new Place(patch, scope, offset, 'expression');
  const annotated = fieldsFor(new Place(patch, scope, offset, 'annotation'));
  const functional = !fitsClassForm(annotated);
  const extra = source.shape && extraItemsOf(source.shape);
  const extraItems =
    extra?.type.kind === 'never' ? NEVER : extra && quotedIfForward(evaluated, () => typeExprOf(evaluated, extra.type));
  const model: Shape = {
    kind: 'shape',
    name,
    total: !areAllOptional(keys),
    functional,
    extraItems,
    fields: functional ? fieldsFor(evaluated) : annotated,
  };
  if (variables.length === 0) return model;
  if (functional || variables.some(({ definition }) => definition.form !== 'type')) return undefined;
  const names = variables.map(({ definition }) => definition.name);
  if (!names.every((one) => referentOf(scope, one))) return { ...model, name: `${name}[${names.join(', ')}]` };
  return {
    ...model,
    bases: [text(evaluated.typing('TypedDict')), text(`${evaluated.typing('Generic')}[${names.join(', ')}]`)],
  };
}
