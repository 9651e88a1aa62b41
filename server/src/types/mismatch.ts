import { PLAIN, isAssignable, isEquivalent } from './assignability';
import { asAncestor, nominalOf, tupleOf, upperBound } from './classes';
import { environment } from './environment';
import { type Instance, type Shape, type Type, isNone, membersOf } from './model';
import { unfitProtocolMember } from './protocols';
import { type ShapeMismatch, layoutMismatch, shapeMismatch } from './shape-relation';
import { declaredShapesOf, keysOf } from './shapes';
import { unpackedKeywordsOf } from './signatures';
import { someType } from './substitution';
import { filterUnion } from './unions';

/** The innermost part of a failed assignment. Words come later, and only for a report that is shown. */
export type Mismatch =
  | { readonly kind: 'shapes'; readonly source: Shape; readonly target: Shape; readonly why: ShapeMismatch }
  | { readonly kind: 'shape-as-dict'; readonly source: Shape; readonly target: Instance }
  | { readonly kind: 'shape-as-mapping'; readonly source: Shape; readonly target: Instance }
  /** `target` is a TypedDict, or a union of them. */
  | { readonly kind: 'dict-as-shape'; readonly source: Instance; readonly target: Type }
  | { readonly kind: 'invariant'; readonly source: Instance; readonly target: Instance }
  /** `isOneCase`: other cases of the source do fit. */
  | { readonly kind: 'types'; readonly source: Type; readonly target: Type; readonly isOneCase: boolean };

/** Recursive types are followed only this far for an explanation. */
const MAX_DEPTH = 12;

/** Explains why `source` is not assignable to `target`. */
export function findMismatch(source: Type, target: Type, depth = 0): Mismatch {
  const plain: Mismatch = { kind: 'types', source, target, isOneCase: false };
  if (depth > MAX_DEPTH) return plain;
  if (source.kind === 'union') {
    const unfit = source.members.filter((member) => !isAssignable(member, target));
    const culprit = unfit.find((member) => involvesShape(member)) ?? unfit[0];
    const inner = culprit ? findMismatch(culprit, target, depth + 1) : plain;
    return inner.kind === 'types' && inner.source === culprit
      ? { ...inner, isOneCase: unfit.length < source.members.length }
      : inner;
  }
  if (source.kind === 'variable') return findMismatch(upperBound(source), target, depth + 1);
  if (target.kind === 'union') {
    const meant = meantMember(source, target.members);
    const inner = meant ? findMismatch(source, meant, depth + 1) : plain;
    if (inner.kind !== 'dict-as-shape' || inner.source !== source) return inner;
    return { ...inner, target: filterUnion(target, ({ kind }) => kind === 'shape') };
  }
  if (target.kind === 'shape') return mismatchWithShape(source, target) ?? plain;
  const [given, wanted] = [tupleOf(source), target.kind === 'tuple' ? target : undefined];
  if (given && wanted) {
    for (const [index, element] of given.elements.entries()) {
      const place = wanted.elements[wanted.restIndex < 0 ? index : Math.min(index, wanted.restIndex)];
      if (place && !isAssignable(element, place)) return findMismatch(element, place, depth + 1);
    }
  }
  return (target.kind === 'instance' ? mismatchWithInstance(source, target, depth) : undefined) ?? plain;
}

function mismatchWithShape(source: Type, target: Shape): Mismatch | undefined {
  const given = source.kind === 'instance' ? source.layout : source.kind === 'shape' ? source : undefined;
  const why = given && (given === source ? shapeMismatch : layoutMismatch)(given, target, PLAIN);
  if (given && why) return { kind: 'shapes', source: given, target, why };
  return source.kind === 'instance' && isMapping(source) ? { kind: 'dict-as-shape', source, target } : undefined;
}

export function isMapping({ cls }: Instance): boolean {
  return cls.mro.some((entry) => entry.cls.fullName === 'typing.Mapping');
}

function mismatchWithInstance(source: Type, target: Instance, depth: number): Mismatch | undefined {
  const { fullName } = target.cls;
  if (source.kind === 'shape') {
    if (fullName === 'builtins.dict' || fullName === 'typing.MutableMapping')
      return { kind: 'shape-as-dict', source, target };
    return fullName === 'typing.Mapping' ? { kind: 'shape-as-mapping', source, target } : undefined;
  }
  const value = nominalOf(source);
  const seen = value && asAncestor(value, target.cls);
  if (!seen) {
    const name = target.cls.isProtocol ? unfitProtocolMember(source, target, PLAIN, source) : undefined;
    if (name === undefined) return undefined;
    const given =
      source.kind === 'function' && name === '__call__' ? source : environment().attributeOf(source, name, source);
    const wanted = environment().attributeOf(target, name, source);
    return given && wanted && (involvesShape(given) || involvesShape(wanted))
      ? findMismatch(given, wanted, depth + 1)
      : undefined;
  }
  for (const [index, wanted] of target.args.entries()) {
    const given = seen.args[index];
    if (!given || isEquivalent(given, wanted)) continue;
    const variance = target.cls.varianceAt(index);
    if (variance === 'contravariant') {
      if (!isAssignable(wanted, given)) return findMismatch(wanted, given, depth + 1);
    } else if (!isAssignable(given, wanted)) return findMismatch(given, wanted, depth + 1);
    else if (variance === 'invariant' && !value.isInferred) return { kind: 'invariant', source: value, target };
  }
  return undefined;
}

/** The member of a union that the writer most likely had in mind. */
function meantMember(source: Type, members: readonly Type[]): Type | undefined {
  const given = source.kind === 'instance' ? source.layout : source.kind === 'shape' ? source : undefined;
  const shapes = members.filter((member) => member.kind === 'shape');
  if (given && shapes.length > 0) {
    const score = (shape: Shape): number => {
      let total = 0;
      for (const [name, key] of keysOf(given)) {
        const wanted = keysOf(shape).get(name)?.type();
        if (wanted) total += isAssignable(key.type(), wanted) ? (wanted.kind === 'literal' ? 100 : 2) : 1;
      }
      return total;
    };
    return shapes
      .map((shape) => ({ shape, score: score(shape) }))
      .reduce((best, next) => (next.score > best.score ? next : best)).shape;
  }
  const value = nominalOf(source);
  const related = members.find((member) => {
    if (member.kind === 'tuple') return source.kind === 'tuple';
    if (member.kind === 'shape') return source.kind === 'instance' && isMapping(source);
    return (
      member.kind === 'instance' &&
      (source.kind === 'shape' ? isMapping(member) : value && asAncestor(value, member.cls))
    );
  });
  const others = members.filter((member) => !isNone(member));
  return related ?? (others.length === 1 && others[0]?.kind === 'function' ? others[0] : undefined);
}

export function involvesShape(type: Type): boolean {
  if (type.kind === 'literal' || type.kind === 'unknown' || (type.kind === 'instance' && type.args.length === 0))
    return false;
  return someType(type, (part) => {
    if (part.kind === 'function') return part.signatures.some((one) => unpackedKeywordsOf(one)?.kind === 'shape');
    return (
      part.kind === 'shape' ||
      (part.kind === 'variable' && part.definition.form === 'type' && declaredShapesOf(upperBound(part)).length > 0)
    );
  });
}

/** Whether a TypedDict is the part that does not fit, which is what the default scope reports. */
export function isCausedByShape(mismatch: Mismatch): boolean {
  if (mismatch.kind === 'invariant') return involvesShape(mismatch.source) || involvesShape(mismatch.target);
  if (mismatch.kind !== 'types') return true;
  const { source, target, isOneCase } = mismatch;
  if (source.kind === 'shape' || (source.kind === 'class' && source.instance.kind === 'shape')) return true;
  if (source.kind === 'function' || target.kind === 'function')
    return source.kind === target.kind && (involvesShape(source) || involvesShape(target));
  if (isOneCase && isNone(source)) return false;
  if (target.kind === 'class') return target.instance.kind === 'shape';
  const wanted = membersOf(target).filter((member) => !isNone(member));
  return wanted.length > 0 && wanted.every((member) => declaredShapesOf(member).length > 0);
}
