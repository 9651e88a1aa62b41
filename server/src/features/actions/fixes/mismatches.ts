/** Chooses the fixes for a value that does not fit, by the innermost reason. */
import type { Finding } from '../../../analysis/checked';
import { fileOf } from '../../../binder/scope';
import { contains, nearestKeys } from '../../../analysis';
import type { Expression } from '../../../syntax/nodes';
import { findMismatch } from '../../../types/mismatch';
import { type Shape, membersOf, stringValue } from '../../../types/model';
import type { ShapeMismatch } from '../../../types/shape-relation';
import { keysOf } from '../../../types/shapes';
import { widen } from '../../../types/unions';
import type { Offer } from '../offer';
import { annotate, canAnnotate } from '../source/annotations';
import { Patch } from '../source/patch';
import { placeAt } from '../source/place';
import { annotationFor } from '../source/types';
import { annotationFix } from './annotate';
import { declarationOffer } from './declare-key';
import { castFix, mappingFix } from './mapping';
import { addMissingKeys } from './missing-keys';
import { compatibilityFixes } from './qualifiers';
import { misspeltKeyFixes, spellingFixes } from './typos';
import { spellWanted, wantedType } from './wanted';

export function mismatchFixes(finding: Finding & { kind: 'mismatch' }): Offer[] {
  const { value, found, expected } = finding;
  const mismatch = findMismatch(found, expected);
  switch (mismatch.kind) {
    case 'shape-as-dict':
    case 'shape-as-mapping':
      return orElse(mappingFix(finding, mismatch.source, mismatch.target), () => castFix(finding));
    case 'dict-as-shape':
      return orElse(value ? annotationFix(value, wantedType(value, mismatch.target)) : [], () => castFix(finding));
    case 'shapes': {
      const { source, target, why } = mismatch;
      return source.definition.inferredFrom === undefined
        ? declaredFixes(source, target)
        : layoutFixes(source, target, why).map((offer) => withAnnotation(offer, source, target, value));
    }
    case 'types': {
      const choices = membersOf(expected).flatMap((member) => stringValue(member) ?? []);
      return value?.kind === 'String' ? spellingFixes(value, value.value, nearestKeys(value.value, choices)) : [];
    }
    case 'invariant':
      return [];
  }
}

export function orElse(offers: Offer[], fallback: () => Offer[]): Offer[] {
  return offers.length > 0 ? offers : fallback();
}

function declaredFixes(source: Shape, target: Shape): Offer[] {
  const [absent, another] = [...keysOf(target).values()].filter(({ name }) => !keysOf(source).has(name));
  const declarations =
    absent && !another
      ? declarationOffer(source, absent.name, absent.type(), { isRequired: absent.isRequired, isReadOnly: false })
      : [];
  return [...compatibilityFixes(source, target), ...declarations];
}

/** Once its keys fit, the variable would be reported for its missing annotation. */
function withAnnotation(offer: Offer, layout: Shape, target: Shape, value: Expression | undefined): Offer {
  const { declaration } = layout.definition;
  const { parent: statement } = declaration;
  const isBuiltWhole = [...keysOf(layout).values()].every(
    ({ declarations: [first] }) => first && contains(declaration, first),
  );
  const patch = offer.patches.find(({ file }) => file === fileOf(declaration)) ?? new Patch(fileOf(declaration));
  if (!isBuiltWhole || !canAnnotate(statement)) return offer;
  const place = placeAt(patch, statement, 'annotation');
  annotate(
    patch,
    statement,
    value ? spellWanted(place, wantedType(value, target), value).source : annotationFor(place, target),
  );
  return { ...offer, patches: [...new Set([...offer.patches, patch])] };
}

/** The mistake lies where the plain dict was built. */
function layoutFixes(layout: Shape, target: Shape, why: ShapeMismatch): Offer[] {
  const absent = [...keysOf(target).values()].filter(({ name }) => !keysOf(layout).has(name));
  if (why.kind === 'missing-key') {
    const { declaration } = layout.definition;
    const missing = absent.filter(({ isRequired }) => isRequired).map(({ name }) => name);
    return [...misspeltKeyFixes(declaration, target, missing), ...addMissingKeys(declaration, target, missing)];
  }
  const key = why.kind === 'unknown-key' ? keysOf(layout).get(why.key) : undefined;
  if (!key) return [];
  const [written, second] = key.declarations;
  const nearest = nearestKeys(
    key.name,
    absent.map(({ name }) => name),
  );
  return [
    ...(written && !second ? spellingFixes(written, key.name, nearest) : []),
    ...declarationOffer(target, key.name, widen(key.type()), { isRequired: false, isReadOnly: false }),
  ];
}
