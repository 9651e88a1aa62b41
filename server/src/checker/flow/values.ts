import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { none } from '../../types/environment';
import { isSameType } from '../../types/equality';
import {
  type Literal,
  NEVER,
  type Type,
  isBuiltin,
  isNone,
  isObject,
  literal,
  membersOf,
  unknown,
} from '../../types/model';
import { keysOf } from '../../types/shapes';
import { filterUnion, literalCases, mapUnion, union, withoutNone } from '../../types/unions';
import { attributeOf } from '../classes/attributes';
import { modelOf } from '../classes/class-model';
import { findMember } from '../classes/members';

export function narrowByTruth(type: Type, isTrue: boolean): Type {
  return mapUnion(type, (member) => {
    if (member.kind === 'instance' && isBuiltin(member, 'bool')) return literal(member.cls, isTrue, true);
    return truthOf(member) === !isTrue ? NEVER : member;
  });
}

function truthOf(value: Type): boolean | undefined {
  switch (value.kind) {
    case 'literal':
      return value.cls.fullName.startsWith('builtins.') ? Boolean(value.value) : undefined;
    case 'shape':
      return [...keysOf(value).values()].some(({ isRequired }) => isRequired) || undefined;
    case 'tuple':
      return value.restIndex < 0 ? value.elements.length > 0 : undefined;
    case 'function':
    case 'module':
      return true;
    case 'instance': {
      if (isNone(value)) return false;
      const cls = modelOf(value.cls);
      const method = findMember(cls, '__bool__') && attributeOf(value, '__bool__');
      const isDeclared =
        method?.kind === 'function' &&
        method.signatures[0]?.declaration?.kind === 'FunctionDef' &&
        method.signatures[0].declaration.returns;
      const answer = isDeclared ? method.signatures[0]?.returns() : undefined;
      if (method) return answer?.kind === 'literal' ? answer.value === true : undefined;
      return isObject(value) || cls.isProtocol || cls.hasUnknownBase || findMember(cls, '__len__') ? undefined : true;
    }
    default:
      return undefined;
  }
}

export function narrowByNone(type: Type, isIt: boolean): Type {
  if (!isIt)
    return mapUnion(type, (member) =>
      member.kind === 'variable' && membersOf(upperBound(member)).some(isNone)
        ? withoutNone(upperBound(member))
        : isNone(member)
          ? NEVER
          : member,
    );
  return mapUnion(type, (member) =>
    member.kind === 'unknown' || member.kind === 'variable' ? member : isAssignable(none(), member) ? none() : NEVER,
  );
}

/** By `==`, or by `is`, with one value. */
export function narrowByValue(type: Type, value: Type, isEqual: boolean, isIdentity = false): Type {
  if (isNone(value)) return narrowByNone(type, isEqual);
  if (value.kind === 'literal' && isEqual && isIdentity && isObject(type)) return value;
  if (value.kind === 'literal') return isEqual ? keepLiterals(type, [value]) : dropLiterals(type, [value]);
  if (!isEqual)
    return isIdentity && value.kind === 'class' ? filterUnion(type, (member) => !isSameType(member, value)) : type;
  const others = membersOf(value);
  if (others.every((other) => other.kind === 'literal')) return keepLiterals(type, others);
  // Equal to something unknown, it may be any case of the union, and the code knows which.
  if (value.kind === 'unknown') return type.kind === 'union' ? union([type, unknown('mixed')]) : type;
  return isAssignable(none(), value) ? type : withoutNone(type);
}

function keepLiterals(type: Type, values: readonly Literal[]): Type {
  const narrowOne = (member: Type): Type => {
    if (member.kind === 'literal') {
      // A member of a string enum equals its value, and `1 == True`.
      return values.some((value) => (value.cls === member.cls ? value.value === member.value : mayEqual(member, value)))
        ? member
        : NEVER;
    }
    if (isNone(member) || member.kind === 'shape' || isContainer(member)) return NEVER;
    const same = member.kind === 'instance' ? values.filter(({ cls }) => cls === member.cls) : [];
    return same.length > 0 && same.length === values.length
      ? union(same.map((value) => literal(value.cls, value.value, true)))
      : member;
  };
  if (type.kind === 'literal') return narrowOne(type);
  const narrowed = mapUnion(type, narrowOne);
  // `x == "a"` says that an `x: str | int` is the string.
  return membersOf(narrowed).some(({ kind }) => kind === 'literal')
    ? filterUnion(
        narrowed,
        (member) =>
          member.kind !== 'instance' ||
          !member.cls.fullName.startsWith('builtins.') ||
          values.some((value) => isAssignable(value, member)),
      )
    : narrowed;
}

/** No literal equals one of these. */
function isContainer(type: Type): boolean {
  return type.kind === 'tuple' || ['list', 'dict', 'set', 'frozenset'].some((name) => isBuiltin(type, name));
}

function mayEqual(a: Literal, b: Literal): boolean {
  const isBuiltIn = ({ cls }: Literal): boolean => cls.fullName.startsWith('builtins.');
  return (
    isBuiltIn(a) !== isBuiltIn(b) ||
    (typeof a.value !== 'string' && typeof b.value !== 'string' && Number(a.value) === Number(b.value))
  );
}

export function dropLiterals(type: Type, values: readonly Literal[]): Type {
  const isListed = (member: Type): boolean =>
    member.kind === 'literal' && values.some(({ cls, value }) => cls === member.cls && value === member.value);
  if (type.kind === 'literal') return isListed(type) ? NEVER : type;
  return mapUnion(
    filterUnion(type, (member) => !isListed(member)),
    (member) => {
      const cases =
        member.kind === 'instance' && values.some(({ cls }) => cls === member.cls) ? literalCases(member) : undefined;
      return cases ? union(cases.filter((one) => !isListed(one))) : member;
    },
  );
}
