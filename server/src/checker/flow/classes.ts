import type { Expression } from '../../syntax/nodes';
import { fits, isAssignable } from '../../types/assignability';
import { asAncestor, isSubclass, nominalOf, upperBound } from '../../types/classes';
import { none, standard } from '../../types/environment';
import {
  type Instance,
  NEVER,
  type Type,
  UNSOLVED,
  instance,
  isBuiltin,
  isNone,
  isObject,
  membersOf,
  tuple,
  unknown,
} from '../../types/model';
import { Solver } from '../../types/solver';
import { filterUnion, mapUnion, union } from '../../types/unions';
import { alternativesOf, typeOfAnnotation } from '../annotations/evaluate';
import { meaningOf, specialFormOf } from '../annotations/type-names';
import { attributeOf } from '../classes/attributes';
import { infer } from '../expressions/infer';

/** The instances of the classes in the second argument of `isinstance`. One that we cannot tell is Unknown. */
export function classesNamedBy(expression: Expression): Type[] {
  if (expression.kind === 'Tuple') return expression.elements.flatMap(classesNamedBy);
  if (expression.kind === 'Binary' && expression.operator === '|')
    return alternativesOf(expression).flatMap(classesNamedBy);
  if (expression.kind === 'Constant') return [none()];
  if (specialFormOf(expression) || meaningOf(expression).kind === 'alias')
    return [...membersOf(typeOfAnnotation(expression))];
  const instancesOf = (type: Type): Type[] => {
    if (type.kind === 'tuple') return type.elements.flatMap(instancesOf);
    if (type.kind !== 'class') return [unknown('dynamic')];
    const made = type.instance;
    return [
      made.kind === 'instance' && made.args.length > 0
        ? instance(
            made.cls,
            made.args.map(() => unknown('dynamic')),
          )
        : made,
    ];
  };
  return instancesOf(infer(expression));
}

function isInstanceOf(value: Type, filter: Type): boolean {
  if (value.kind === 'unknown' || filter.kind === 'unknown') return false;
  if (filter.kind === 'function') return value.kind === 'class' || attributeOf(value, '__call__') !== undefined;
  const wanted = filter.kind === 'shape' ? undefined : nominalOf(filter)?.cls;
  if (!wanted) return isAssignable(value, filter);
  // At run time a TypedDict is a plain dict.
  const actual = value.kind === 'shape' ? standard('dict') : nominalOf(value);
  if (!actual) return false;
  if (isSubclass(actual.cls, wanted)) return filter.kind !== 'variable';
  if (value.kind === 'function') return /^types\.\w*(?:Function|Method)Type$/.test(wanted.fullName);
  return (
    wanted.isProtocol &&
    !actual.cls.hasUnknownBase &&
    wanted.protocolMembers.every(({ name }) => attributeOf(value, name))
  );
}

/** `filter` as a subclass of `value`, with the type arguments that `value` implies. Nothing if it is no subclass. */
function downcast(value: Type, filter: Type): Type | undefined {
  if (value.kind === 'function') return attributeOf(filter, '__call__') ? union([filter, unknown('mixed')]) : undefined;
  if (value.kind !== 'instance' || isNone(value)) return undefined;
  if (isObject(value)) return filter;
  const target = nominalOf(filter);
  if (!target) return undefined;
  if (isBuiltin(value, 'float') && isBuiltin(target, 'int')) return target;
  if (!isSubclass(target.cls, value.cls))
    return value.cls.hasUnknownBase || (value.cls.isProtocol && isAssignable(filter, value)) ? filter : undefined;
  if (filter.kind !== 'instance' || filter.args.length === 0) return filter;
  return withArgumentsFrom(filter, value);
}

function withArgumentsFrom({ cls }: Instance, value: Instance): Type {
  const solver = new Solver([cls.declaration]);
  const seen = asAncestor(cls.instance, value.cls);
  if (seen) fits(seen, value, { solver, solvesSource: true });
  const args = cls.typeParameters.map((parameter) => solver.known(parameter) ?? UNSOLVED);
  return cls.fullName === 'builtins.tuple' ? tuple(args, 0) : instance(cls, args);
}

export function narrowByClasses(type: Type, filters: readonly Type[], holds: boolean): Type {
  const cases = mapUnion(type, (member) =>
    member.kind === 'variable' && upperBound(member).kind === 'union' ? upperBound(member) : member,
  );
  const matches = (member: Type): boolean => filters.some((filter) => isInstanceOf(member, filter));
  const isVague = filters.some(({ kind }) => kind === 'unknown');
  if (!holds) {
    const left = mapUnion(cases, (member) =>
      !matches(member) ? member : isBuiltin(member, 'float') && !matches(standard('int')) ? standard('int') : NEVER,
    );
    return isVague && left.kind === 'union' ? union([left, unknown('mixed')]) : left;
  }
  const sure = filterUnion(cases, matches);
  const narrowed = mapUnion(cases, (member) => {
    if (matches(member)) return member;
    // An untyped dict or list is as likely one of ours as not.
    if (member.kind === 'unknown')
      return union([
        ...filters,
        ...(filters.some((one) => one.kind === 'instance' && one.args.length > 0) ? [unknown('mixed')] : []),
      ]);
    const subclasses = filters.flatMap((filter) => downcast(upperBound(member), filter) ?? []);

    // Of `TD | Iterable[X]`, a test for `dict` means the TypedDict.
    return member.kind === 'instance' && member.cls.isProtocol && membersOf(sure).some(({ kind }) => kind === 'shape')
      ? NEVER
      : union(subclasses);
  });
  if (isVague) return union([narrowed, unknown('dynamic')]);
  // Only a class that derives from both is left, which we cannot write.
  const mayBeBoth = membersOf(cases).some(
    (member) =>
      (member.kind === 'instance' &&
        !member.cls.isFinal &&
        !isNone(member) &&
        !(isConcreteBuiltin(member) && filters.every(isConcreteBuiltin))) ||
      member.kind === 'variable' ||
      member.kind === 'class',
  );
  return narrowed.kind === 'never' && mayBeBoth ? union([...filters, unknown('mixed')]) : narrowed;
}

/** No class can derive from two of `int`, `str`, `list` and their like. */
function isConcreteBuiltin(type: Type): boolean {
  return type.kind === 'instance' && /^builtins\.[a-z]/.test(type.cls.fullName);
}

/** By a `TypeIs`. */
export function narrowByType(type: Type, guarded: Type, holds: boolean): Type {
  const isWithin = (member: Type): boolean =>
    member.kind !== 'unknown' && guarded.kind !== 'unknown' && isAssignable(member, guarded);
  if (!holds) return filterUnion(type, (member) => !isWithin(member));
  const narrowed = mapUnion(type, (member) =>
    isWithin(member) ? member : filterUnion(guarded, (one) => isAssignable(one, upperBound(member))),
  );
  return narrowed.kind === 'never' ? guarded : narrowed;
}
