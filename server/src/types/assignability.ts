/**
 * Decides whether a value of one type may be used where another is wanted, by the typing specification. It answers only
 * yes or no, and `mismatch.ts` explains a no. In a generic call it also tells the solver what each type variable must
 * be.
 */

import { asAncestor, elementTypeOf, elementsAtLength, isSubclass, nominalOf, tupleOf, upperBound } from './classes';
import { environment, standard } from './environment';
import { isSameType } from './equality';
import {
  type Instance,
  type Literal,
  type TupleType,
  type Type,
  UNSOLVED,
  type Union,
  hasGap,
  instance,
  isBuiltin,
  isObject,
  membersOf,
  tuple,
  unknown,
} from './model';
import { fitsProtocol } from './protocols';
import { layoutMismatch, shapeMismatch } from './shape-relation';
import { fitsFunction } from './signature-relation';
import { Solver } from './solver';
import { isVariadic, substitute } from './substitution';
import { literalCases } from './unions';

/** How one question is asked: which variables may be solved, and on which side of it they stand. */
export interface Relation {
  readonly solver: Solver | undefined;
  readonly solvesSource: boolean;
}

export const PLAIN: Relation = { solver: undefined, solvesSource: false };

export function flipped(relation: Relation): Relation {
  return relation.solver ? { solver: relation.solver, solvesSource: !relation.solvesSource } : relation;
}

export function isAssignable(source: Type, target: Type, solver?: Solver): boolean {
  return fits(source, target, solver ? { solver, solvesSource: false } : PLAIN);
}

export function isEquivalent(a: Type, b: Type, relation = PLAIN): boolean {
  if (!relation.solver && isSameType(a, b)) return true;
  return fits(a, b, relation) && fits(b, a, flipped(relation));
}

/** Structural types that grow as they are unfolded have no end. Past this depth they are taken to fit. */
const MAX_ASSUMPTIONS = 40;
const assumptions: (readonly [Type, Type])[] = [];
/** Counts the answers that leaned on an assumption, and so must not be remembered. */
let assumptionsUsed = 0;

/** One question may unfold this many others. A writable key is compared both ways, so their number can double at each level. */
const MAX_STRUCTURAL_STEPS = 20_000;
const MAX_REPEATS = 3;
let stepsLeft = 0;

/** `A[int]` against `B[int]`, then `A[list[int]]` against `B[list[int]]`, and so on. */
function keepsGrowing(source: Type, target: Type): boolean {
  const headOf = (type: Type): unknown =>
    type.kind === 'shape' ? type.definition : type.kind === 'instance' ? type.cls : type;
  const isGeneric =
    source.kind === 'shape' ? source.args.length > 0 : target.kind === 'instance' && target.args.length > 0;
  return (
    isGeneric &&
    assumptions.filter(([from, to]) => headOf(from) === headOf(source) && headOf(to) === headOf(target)).length >=
      MAX_REPEATS
  );
}

/** Decides a structural question, taking it to hold wherever it comes up again inside itself. */
export function assuming(source: Type, target: Type, decide: () => boolean): boolean {
  const isOpen = assumptions.some(([from, to]) => isSameType(from, source) && isSameType(to, target));
  if (assumptions.length === 0) stepsLeft = MAX_STRUCTURAL_STEPS;
  if (isOpen || assumptions.length >= MAX_ASSUMPTIONS || --stepsLeft < 0 || keepsGrowing(source, target)) {
    assumptionsUsed++;
    return true;
  }
  assumptions.push([source, target]);
  try {
    return decide();
  } finally {
    assumptions.pop();
    if (assumptions.length === 0) tentative = new WeakMap();
  }
}

type Verdicts = WeakMap<object, WeakMap<object, boolean>>;
const settled: Verdicts = new WeakMap();
/** Answers that hold while the open assumptions do. Without them, mutually recursive shapes take exponential time. */
let tentative: Verdicts = new WeakMap();

/** `assuming`, for two types without arguments, whose answer is kept by their definitions. */
function remembering(source: Type, target: Type, from: object, to: object, decide: () => boolean): boolean {
  const known = settled.get(from)?.get(to);
  if (known !== undefined) return known;
  if (tentative.get(from)?.get(to)) {
    assumptionsUsed++;
    return true;
  }
  const usedBefore = assumptionsUsed;
  const verdict = assuming(source, target, decide);
  if (!verdict) tentative = new WeakMap();
  const store = !verdict || assumptions.length === 0 || assumptionsUsed === usedBefore ? settled : tentative;
  store.set(from, (store.get(from) ?? new WeakMap<object, boolean>()).set(to, verdict));
  return verdict;
}

export function fits(source: Type, target: Type, relation: Relation): boolean {
  const { solver, solvesSource } = relation;
  if (solver) {
    if (!solvesSource && target.kind === 'variable' && solver.owns(target)) return solver.addLower(target, source);
    if (solvesSource && source.kind === 'variable' && solver.owns(source)) return solver.addUpper(source, target);
  } else if (source === target) return true;
  if (source.kind === 'unknown' || target.kind === 'unknown') {
    if (solver) spreadUnknown(solvesSource ? target : source, solvesSource ? source : target, solver);
    return true;
  }
  if (source.kind === 'never') return true;
  if (source.kind === 'union' || target.kind === 'union') {
    const isRecursive = (source.kind === 'union' && source.recursion) || (target.kind === 'union' && target.recursion);
    return isRecursive
      ? assuming(source, target, () => fitsUnions(source, target, relation))
      : fitsUnions(source, target, relation);
  }
  if (source.kind === 'variable') {
    if ((source.original ?? source) === (target.kind === 'variable' ? (target.original ?? target) : target))
      return true;
    if (target.kind !== 'variable') return fitsBound(source, target, relation);
  }
  switch (target.kind) {
    case 'instance':
      return fitsInstance(source, target, relation);
    case 'literal':
      return source.kind === 'literal'
        ? isSameType(source, target)
        : hasUnknownBase(source) || isOnlyCase(source, target);
    case 'shape':
      if (source.kind === 'instance' && source.layout && source.cls.fullName === 'builtins.dict') {
        const { layout } = source;
        return assuming(layout, target, () => !layoutMismatch(layout, target, relation));
      }
      if (source.kind !== 'shape') return hasUnknownBase(source) || isUnannotatedKeywords(source);
      if (source.args.length > 0 || target.args.length > 0) {
        if (!solver && isSameType(source, target)) return true;
        return assuming(source, target, () => !shapeMismatch(source, target, relation));
      }
      if (source.definition === target.definition) return true;
      return remembering(
        source,
        target,
        source.definition,
        target.definition,
        () => !shapeMismatch(source, target, PLAIN),
      );
    case 'tuple': {
      const elements = tupleOf(source);
      return elements ? fitsTuple(elements, target, relation) : hasUnknownBase(source);
    }
    case 'function':
      return fitsFunction(source, target, relation);
    case 'class':
      if (source.kind === 'class')
        return fits(
          source.isBare ? substitute(source.instance, () => UNSOLVED) : source.instance,
          target.instance,
          relation,
        );
      return source.kind === 'instance' && (source.cls.hasUnknownBase || isSubclass(source.cls, standard('type').cls));
    case 'variable':
      // `Self` and a constrained variable are each some one type here, and we do not track which.
      if (target.definition.form !== 'self' && target.definition.constraints().length === 0)
        return hasUnknownBase(source);
      return fits(source, upperBound(target), relation);
    case 'guard':
      return source.kind === 'guard' && fits(source.type, target.type, relation);
    case 'module':
      return isSameType(source, target);
    case 'never':
      return false;
  }
}

function hasUnknownBase(type: Type): boolean {
  return type.kind === 'instance' && type.cls.hasUnknownBase;
}

/** `**kwargs` without an annotation, of whose keys nothing is known. */
function isUnannotatedKeywords(type: Type): boolean {
  return (
    type.kind === 'instance' && isBuiltin(type, 'dict') && type.args[1] === unknown('unannotated') && !type.isInferred
  );
}

function isOnlyCase(source: Type, target: Literal): boolean {
  return source.kind === 'instance' && source.cls === target.cls && source.cls.enumMembers?.length === 1;
}

function fitsBound(source: Type, target: Type, relation: Relation): boolean {
  const bound = upperBound(source);
  if (
    target.kind === 'instance' &&
    target.cls.isProtocol &&
    bound.kind === 'instance' &&
    !isSubclass(bound.cls, target.cls)
  ) {
    // A mixin's `self` has the members that the class mixed with it brings.
    return (
      fitsProtocol(bound, target, relation, source) ||
      (source.kind === 'variable' && source.definition.form === 'self' && !bound.cls.isFinal)
    );
  }
  return fits(bound, target, relation);
}

/** An unknown argument makes unknown every variable that it could have decided. */
function spreadUnknown(given: Type, pattern: Type, solver: Solver): void {
  if (given.kind !== 'unknown') return;
  if (pattern.kind === 'variable') {
    if (solver.owns(pattern) && !solver.known(pattern)) solver.addLower(pattern, given);
  } else if (pattern.kind === 'union') {
    if (!pattern.recursion) for (const member of pattern.members) spreadUnknown(given, member, solver);
  } else if (pattern.kind === 'class') spreadUnknown(given, pattern.instance, solver);
  else if (pattern.kind === 'instance') for (const arg of pattern.args) spreadUnknown(given, arg, solver);
}

function fitsUnions(source: Type, target: Type, relation: Relation): boolean {
  if (source.kind === 'union') {
    if (hasGap(source)) {
      for (const member of relation.solver ? source.members : []) fits(member, target, relation);
      return true;
    }
    return source.members.every((member) => fits(member, target, relation));
  }
  if (target.kind !== 'union') return false;
  if (fitsSomeMember(source, target, relation)) return true;
  if (source.kind === 'variable') return fits(upperBound(source), target, relation);
  return literalCases(source)?.every((one) => fitsSomeMember(one, target, relation)) ?? false;
}

/** Large unions are mostly of literals or of TypedDicts, and are asked about one of their own members. */
const INDEXED_SIZE = 16;
const memberIndexes = new WeakMap<Union, Map<unknown, Type>>();

function hasMember(target: Union, source: Type): boolean {
  if (target.members.length < INDEXED_SIZE) return target.members.some((member) => isSameType(member, source));
  const identity = (type: Type): unknown =>
    type.kind === 'literal' ? type.value : type.kind === 'shape' ? type.definition : type;
  let index = memberIndexes.get(target);
  if (!index) memberIndexes.set(target, (index = new Map(target.members.map((member) => [identity(member), member]))));
  const found = index.get(identity(source));
  return found !== undefined && isSameType(found, source);
}

function fitsSomeMember(source: Type, target: Union, relation: Relation): boolean {
  const { solver } = relation;
  if (!solver) return hasMember(target, source) || target.members.some((member) => fits(source, member, relation));
  // A bare variable takes anything, so it gets only what no other member wants.
  const isBare = (member: Type): boolean => member.kind === 'variable' && solver.owns(member);
  const ordered = [...target.members.filter((member) => !isBare(member)), ...target.members.filter(isBare)];
  return ordered.some((member) => solver.tentatively(() => fits(source, member, relation)));
}

// prettier-ignore
const PROMOTIONS: Readonly<Record<string, readonly string[] | undefined>> = {
  'builtins.float': ['builtins.int'],
  'builtins.complex': ['builtins.int', 'builtins.float'],
  'builtins.bytes': ['builtins.bytearray', 'builtins.memoryview'],
};

function fitsInstance(source: Type, target: Instance, relation: Relation): boolean {
  if (isObject(target)) return true;
  const { cls } = target;
  if (cls.fullName === 'builtins.tuple') return fits(source, tuple(target.args, 0), relation);
  const value =
    source.kind === 'class'
      ? (metaclassOf(source) ?? (source.instance.kind === 'shape' ? standard('type') : undefined))
      : nominalOf(source);
  if (!value) return true;
  const seen = asAncestor(value, cls);
  if (seen) return fitsArguments(seen, target, value.isInferred, relation);
  // A class with an unknown base may be anything, a protocol or a TypedDict too.
  if (value.cls.hasUnknownBase || cls.hasUnknownBase || (source.kind === 'shape' && source.definition.isIncomplete))
    return true;
  if (cls.isProtocol)
    return fitsProtocol(source, target, relation, source) || (value.isInferred && fitsIfWider(value, target, relation));
  if (source.kind === 'function')
    return /^types\.\w*(?:Function|Method)Type$/.test(cls.fullName) || cls.fullName === `functools.${source.name}`;
  if (source.kind === 'class') return /^types\.(?:GenericAlias|UnionType)$/.test(cls.fullName) && !source.isBare;
  const promoted = PROMOTIONS[cls.fullName];
  return promoted !== undefined && value.cls.mro.some((entry) => promoted.includes(entry.cls.fullName));
}

/** A container that no annotation binds may be taken with any wider type arguments that a protocol asks for. */
function fitsIfWider({ cls, args }: Instance, protocol: Instance, relation: Relation): boolean {
  const solver = new Solver([cls.declaration]);
  const wanted = relation.solver ? substitute(protocol, relation.solver.solution) : protocol;
  if (!fits(cls.instance, wanted, { solver, solvesSource: true })) return false;
  const wider = cls.typeParameters.map((variable, index) => solver.known(variable) ?? args[index] ?? UNSOLVED);
  return (
    args.every((arg, index) => isAssignable(arg, wider[index] ?? arg)) && fits(instance(cls, wider), protocol, relation)
  );
}

function metaclassOf(source: Type): Instance | undefined {
  const metaclass = environment().attributeOf(source, '__class__', source);
  return metaclass?.kind === 'class' && metaclass.instance.kind === 'instance' ? metaclass.instance : undefined;
}

function fitsArguments(source: Instance, target: Instance, isInferred: boolean, relation: Relation): boolean {
  return target.args.every((wanted, index) => {
    const given = source.args[index];
    if (!given) return true;
    const form = target.cls.typeParameters[index]?.definition.form;
    if (form === 'parameters') {
      fits(given, wanted, relation);
      return true;
    }
    // The variance of a `TypeVarTuple` is not worked out, so either direction will do.
    if (form === 'tuple') return fits(given, wanted, relation) || fits(wanted, given, flipped(relation));
    const variance = target.cls.varianceAt(index);
    if (variance === 'contravariant') return fits(wanted, given, flipped(relation));
    return variance === 'covariant' || isInferred
      ? fits(given, wanted, relation)
      : isEquivalent(given, wanted, relation);
  });
}

function fitsTuple(source: TupleType, target: TupleType, relation: Relation): boolean {
  const { elements, restIndex } = target;
  const rest = elements[restIndex];
  const allFit = (given: readonly Type[] | undefined, wanted: readonly Type[] | undefined): boolean =>
    given !== undefined &&
    wanted !== undefined &&
    given.every((element, index) => fits(element, wanted[index] ?? element, relation));
  const givenRest = source.elements[source.restIndex];
  if (!rest) {
    const isGradual =
      !givenRest || membersOf(givenRest).some(({ kind }) => kind === 'unknown') || isVariadic(givenRest);
    return isGradual && allFit(elementsAtLength(source, elements.length), elements);
  }
  const suffixLength = elements.length - restIndex - 1;
  const given =
    givenRest && source.elements.length < elements.length ? elementsAtLength(source, elements.length) : source.elements;
  if (!given || given.length < elements.length - 1) return false;
  const middleEnd = given.length - suffixLength;
  const middleRest = source.restIndex >= restIndex && source.restIndex < middleEnd ? source.restIndex - restIndex : -1;
  const middle = tuple(given.slice(restIndex, middleEnd), middleRest);
  if (!allFit(given.slice(0, restIndex), elements) || !allFit(given.slice(middleEnd), elements.slice(restIndex + 1)))
    return false;
  if (!isVariadic(rest)) return fits(elementTypeOf(middle), rest, relation);
  if (relation.solver?.owns(rest)) fits(middle, rest, relation);
  return true;
}

/** Whether some value could have both types. It errs toward yes. */
export function mayOverlap(a: Type, b: Type): boolean {
  return membersOf(a).some((one) => membersOf(b).some((other) => isAssignable(one, other) || isAssignable(other, one)));
}
