import type { Comprehension, Expression, List, SetDisplay, Tuple } from '../../syntax/nodes';
import { fits, isAssignable } from '../../types/assignability';
import { asAncestor, elementsAtLength, tupleOf, upperBound } from '../../types/classes';
import { none, standard, standardClass } from '../../types/environment';
import {
  type ClassInfo,
  type Type,
  UNSOLVED,
  instance,
  membersOf,
  stringValue,
  tuple,
  unknown,
} from '../../types/model';
import { Solver } from '../../types/solver';
import { hasUnsolved } from '../../types/substitution';
import { settle, union, widen } from '../../types/unions';
import { textOf } from '../names/definitions';
import { inferDictComprehension } from './dicts';
import { infer } from './infer';
import { iteratedType } from './iteration';

/** Where no type is expected, a longer display is typed by its first elements. */
export const MAX_SAMPLED_ELEMENTS = 64;

/** For each case of `expected` that a `cls` could be, the type arguments that it would need. */
export function argumentsFor(cls: ClassInfo, expected: Type | undefined): (readonly Type[])[] {
  return (expected ? membersOf(expected) : []).flatMap((wanted) => {
    if (wanted.kind !== 'instance' || wanted.args.length === 0) return [];
    if (wanted.cls === cls) return [wanted.args];
    const ancestor = asAncestor(cls.instance, wanted.cls);
    if (ancestor)
      return [cls.typeParameters.map((parameter) => wanted.args[ancestor.args.indexOf(parameter)] ?? UNSOLVED)];
    const solver = new Solver([cls.declaration]);
    return wanted.cls.isProtocol && fits(cls.instance, wanted, { solver, solvesSource: true })
      ? [cls.typeParameters.map((one) => solver.known(one) ?? UNSOLVED)]
      : [];
  });
}

/** The type of an element of a display; for `*xs`, of each that it brings. */
export function elementType(element: Expression, expected: Type | undefined): Type {
  if (element.kind !== 'Starred') return infer(element, expected);
  return iteratedType(infer(element.value, expected && standard('Iterable', expected)), false) ?? unknown('error');
}

export function isExactlyExpected(cls: ClassInfo, expected: Type | undefined): boolean {
  return expected !== undefined && membersOf(expected).some((one) => one.kind === 'instance' && one.cls === cls);
}

/** The type argument for some elements, or nothing if they do not fit. Only the very class binds it to `wanted`. */
export function fittedArgument(types: readonly Type[], wanted: Type, isExact: boolean): Type | undefined {
  if (!types.every((type) => isAssignable(type, wanted))) return undefined;
  const isNarrowable = !isExact && wanted.kind === 'union' && types.length > 0 && types.length <= MAX_SAMPLED_ELEMENTS;
  if (isNarrowable && !hasUnsolved(wanted)) return union(types);
  if (!hasUnsolved(wanted) || types.length === 0) return wanted;
  return wanted === UNSOLVED ? looseArgument(types) : widen(union(types));
}

/** Strings stay literals, since a list of them is often a list of keys. */
function looseArgument(types: readonly Type[]): Type {
  const areStrings = (all: readonly Type[]): boolean =>
    all.length > 0 && all.every((one) => stringValue(one) !== undefined);
  if (areStrings(types)) return union(types);
  const settled = settle(types);
  if (settled.kind !== 'tuple' || settled.restIndex >= 0) return settled;
  // So do the strings at one position of a list of pairs.
  const columnAt = (index: number): Type[] =>
    types.map((row) => (row.kind === 'tuple' ? row.elements[index] : undefined) ?? row);
  return tuple(
    settled.elements.map((element, index) => (areStrings(columnAt(index)) ? union(columnAt(index)) : element)),
  );
}

function build(
  cls: ClassInfo,
  elements: readonly Expression[],
  expected: Type | undefined,
  rest: readonly Type[] = [],
): Type {
  let unfit: Type[] | undefined;
  for (const [wanted = UNSOLVED] of argumentsFor(cls, expected)) {
    if (wanted === UNSOLVED) break;
    const types = elements.map((element) => elementType(element, wanted));
    const argument = fittedArgument(types, wanted, isExactlyExpected(cls, expected));
    if (argument) return instance(cls, [argument, ...rest], argument !== wanted);
    unfit ??= types;
  }
  if (unfit) return instance(cls, [union(unfit), ...rest], true);
  const types = elements.slice(0, MAX_SAMPLED_ELEMENTS).map((element) => elementType(element, undefined));
  const argument = elements.length > types.length ? union([settle(types), unknown('limit')]) : looseArgument(types);
  return instance(cls, [argument, ...rest], true);
}

export function inferCollection(display: List | SetDisplay, expected: Type | undefined): Type {
  return build(standardClass(display.kind === 'List' ? 'list' : 'set'), display.elements, expected);
}

export function classOfComprehension({ form, clauses }: Comprehension, element: Expression): ClassInfo {
  if (form !== 'generator') return standardClass(form);
  return standardClass(
    clauses.some(({ isAsync }) => isAsync) || /\bawait\b/.test(textOf(element)) ? 'AsyncGenerator' : 'Generator',
  );
}

export function inferComprehension(comprehension: Comprehension, expected: Type | undefined): Type {
  const { element } = comprehension;
  if (element.kind === 'DictItem') return inferDictComprehension(element, expected);
  const cls = classOfComprehension(comprehension, element);
  return build(
    cls,
    [element],
    expected,
    cls.typeParameters.slice(1).map(() => none()),
  );
}

/** For each case of `expected` that the tuple could be, the type that each element would need. */
export function elementsFor({ elements }: Tuple, expected: Type | undefined): (readonly Type[])[] {
  const hasStar = elements.some(({ kind }) => kind === 'Starred');
  return (expected ? membersOf(upperBound(expected)) : []).flatMap((wanted) => {
    const items = tupleOf(wanted);
    const [each] = items
      ? items.elements.length === 1 && items.restIndex === 0
        ? items.elements
        : []
      : (argumentsFor(standardClass('tuple'), wanted)[0] ?? []);
    if (each) return [elements.map(() => each)];
    const exact = items && !hasStar ? elementsAtLength(items, elements.length) : undefined;
    return exact ? [exact] : [];
  });
}

export function inferTuple(display: Tuple, expected: Type | undefined): Type {
  const { elements } = display;
  const candidates = elementsFor(display, expected);
  const fitsAll = (wanted: readonly Type[]): boolean =>
    elements.every((element, index) => isAssignable(elementType(element, wanted[index]), wanted[index] ?? UNSOLVED));
  const wanted = candidates.length > 1 ? (candidates.find(fitsAll) ?? candidates[0]) : candidates[0];
  const types: Type[] = [];
  let isFixed = true;
  for (const [index, element] of elements.entries()) {
    const spread = element.kind === 'Starred' ? tupleOf(infer(element.value)) : undefined;
    if (spread?.restIndex === -1) types.push(...spread.elements);
    else {
      isFixed &&= element.kind !== 'Starred';
      types.push(elementType(element, wanted?.[index]));
    }
  }
  if (isFixed) return tuple(types);
  return tuple([wanted ? union(types) : union([settle(types), unknown('mixed')])], 0);
}
