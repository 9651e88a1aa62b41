import { referenceKey } from '../../binder/references';
import { fileOf } from '../../binder/scope';
import type { Call, Compare, CompareOperator, Expression } from '../../syntax/nodes';
import { withoutKeysCall } from '../../syntax/walk';
import { elementsAtLength, tupleOf, upperBound } from '../../types/classes';
import { NEVER, type Type, isBuiltin, isNone, membersOf, stringValue, tuple, unknown } from '../../types/model';
import { isClosed, itemOf, keysOf } from '../../types/shapes';
import { filterUnion, mapUnion, union, withoutNone } from '../../types/unions';
import { resolveCall } from '../calls/call';
import { attributeOf } from '../classes/attributes';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { qualifiedNameOf } from '../names/definitions';
import { isFinalShape } from '../shapes/declarations';
import { classesNamedBy, narrowByClasses, narrowByType } from './classes';
import { aliasAt, narrowThrough } from './paths';
import { dropLiterals, narrowByNone, narrowByTruth, narrowByValue } from './values';

/** The type of the reference `key` once `test` has come out as `holds`. */
export function narrowByTest(type: Type, key: string, test: Expression, holds: boolean): Type {
  switch (test.kind) {
    case 'Unary':
      return test.operator === 'not' ? narrowByTest(type, key, test.operand, !holds) : type;
    case 'Logical': {
      const all = (test.operator === 'and') === holds;
      if (all) return test.operands.reduce((left, operand) => narrowByTest(left, key, operand, holds), type);
      return union(test.operands.map((operand) => narrowByTest(type, key, operand, holds)));
    }
    case 'Walrus':
      return test.target.id === key ? narrowByTruth(type, holds) : narrowByTest(type, key, test.value, holds);
    case 'Await':
      return type;
    case 'Compare':
      return narrowByComparison(type, key, test, holds);
    case 'Name': {
      if (test.id === key) return narrowByTruth(type, holds);
      const alias = aliasAt(test);
      return alias ? narrowByTest(type, key, alias, holds) : type;
    }
    default:
      return (
        (test.kind === 'Call' ? narrowByCall(type, key, test, holds) : undefined) ??
        narrowThrough(type, key, test, (value) => narrowByTruth(value, holds))
      );
  }
}

function narrowByComparison(type: Type, key: string, { left, operators, rights }: Compare, holds: boolean): Type {
  const [operator = '==', right = left] = [operators[0], rights[0]];
  if (operators.length > 1) return type;
  const isAffirmed = holds === (operator === '==' || operator === 'is' || operator === 'in');
  if (operator === 'in' || operator === 'not in') {
    const byKey =
      referenceKey(withoutKeysCall(right)) === key
        ? narrowByKey(type, infer(left), isAffirmed, fileOf(left).program.strictKeyNarrowing)
        : undefined;
    return (
      byKey ??
      narrowThrough(
        type,
        key,
        left,
        lazily(() => containedIn(right, isAffirmed)),
      )
    );
  }
  const measured =
    left.kind === 'Call' && left.args.length === 1 && left.args[0] && referenceKey(left.args[0].value) === key
      ? qualifiedNameOf(left.callee)
      : undefined;
  if (measured === 'builtins.len') return narrowByLength(type, operator, infer(right), holds);
  if (operator !== '==' && operator !== '!=' && operator !== 'is' && operator !== 'is not') return type;
  if (
    measured === 'builtins.type' ||
    (left.kind === 'Attribute' && left.name === '__class__' && referenceKey(left.value) === key)
  ) {
    return narrowByClasses(type, classesNamedBy(right), isAffirmed);
  }
  const by = (other: Expression): ((value: Type) => Type) =>
    lazily(() => {
      const value = infer(other);
      return (narrowed) => narrowByValue(narrowed, value, isAffirmed, operator.startsWith('is'));
    });
  return narrowThrough(narrowThrough(type, key, left, by(right)), key, right, by(left));
}

/** The other side of a test is evaluated only if the reference is on this side. */
function lazily(make: () => (value: Type) => Type): (value: Type) => Type {
  let narrow: ((value: Type) => Type) | undefined;
  return (value) => (narrow ??= make())(value);
}

function containedIn(container: Expression, isIn: boolean): (value: Type) => Type {
  const type = infer(container);
  const listed = 'elements' in container ? container.elements.map((element) => infer(element)) : undefined;
  const fixed = tupleOf(type);
  const exact = listed ?? (fixed?.restIndex === -1 ? fixed.elements : undefined);
  if (!isIn) {
    const literals = exact?.filter((element) => element.kind === 'literal') ?? [];
    return (value) => dropLiterals(exact?.some(isNone) ? withoutNone(value) : value, literals);
  }
  const element = exact ? union(exact) : isBuiltin(type, 'str') ? undefined : iteratedType(type, false);
  if (!element || element.kind === 'unknown') return (value) => (element ? narrowByValue(value, element, true) : value);
  const mayBeNone = membersOf(element).some(isNone);
  return (value) =>
    union([
      narrowByValue(withoutNone(value), withoutNone(element), true),
      mayBeNone ? narrowByNone(value, true) : NEVER,
    ]);
}

/** `"k" in d`. Nothing unless the key is a literal. */
function narrowByKey(type: Type, keyType: Type, isIn: boolean, isStrict: boolean): Type | undefined {
  const name = stringValue(keyType);
  if (name === undefined) return undefined;
  const cases = type.kind === 'variable' && upperBound(type).kind === 'union' ? upperBound(type) : type;
  if (!isIn) return filterUnion(cases, (member) => member.kind !== 'shape' || !keysOf(member).get(name)?.isRequired);
  const mayHave = (member: Type): boolean =>
    member.kind !== 'shape' || (itemOf(member, name)?.type().kind ?? 'never') !== 'never';
  const isDeclared = membersOf(cases).some(
    (member) => member.kind === 'shape' && keysOf(member).has(name) && mayHave(member),
  );
  const mayHide = (member: Type): boolean =>
    member.kind === 'shape' && !isClosed(member) && !keysOf(member).has(name) && !isFinalShape(member);
  return filterUnion(
    cases,
    (member) => !isNone(member) && (mayHave(member) || ((isStrict || !isDeclared) && mayHide(member))),
  );
}

function narrowByLength(type: Type, operator: CompareOperator, length: Type, holds: boolean): Type {
  if (length.kind !== 'literal' || typeof length.value !== 'number') return type;
  const wanted = length.value;
  const passes = (count: number): boolean | undefined =>
    ({
      '==': count === wanted,
      '!=': count !== wanted,
      '<': count < wanted,
      '<=': count <= wanted,
      '>': count > wanted,
      '>=': count >= wanted,
    })[operator as string];
  return mapUnion(type, (member) => {
    const items = tupleOf(member);
    if (items?.restIndex === -1) return passes(items.elements.length) === !holds ? NEVER : member;
    const isExact = member.kind === 'tuple' && operator === (holds ? '==' : '!=') && wanted <= MAX_EXPANDED_TUPLE;
    const elements = isExact ? elementsAtLength(member, wanted) : undefined;
    return elements ? tuple(elements) : member;
  });
}

/** `len(t) == 1000` is no reason to write out a thousand elements. */
const MAX_EXPANDED_TUPLE = 32;

function narrowByCall(type: Type, key: string, call: Call, holds: boolean): Type | undefined {
  const [subject, second] = call.args.map(({ value }) => value);
  if (!subject) return undefined;
  switch (qualifiedNameOf(call.callee)) {
    case 'builtins.isinstance':
      return (
        second && narrowThrough(type, key, subject, (value) => narrowByClasses(value, classesNamedBy(second), holds))
      );
    case 'builtins.issubclass':
      return holds && referenceKey(subject) === key ? union([type, unknown('mixed')]) : type;
    case 'builtins.bool':
      return narrowByTest(type, key, subject, holds);
    case 'builtins.callable':
      return narrowThrough(type, key, subject, (value) => narrowByAttribute(value, '__call__', holds));
    case 'builtins.hasattr':
      return second?.kind === 'String' && referenceKey(subject) === key
        ? narrowByAttribute(type, second.value, holds)
        : type;
    case 'builtins.getattr':
      return second?.kind === 'String' && holds && referenceKey(subject) === key
        ? narrowByAttribute(type, second.value, true)
        : type;
    default: {
      if (referenceKey(subject) !== key) return undefined;
      const callee = infer(call.callee);
      // An unknown function may well be a guard.
      if (callee.kind === 'unknown') return type.kind === 'union' ? union([type, unknown('mixed')]) : undefined;
      const isAnnotated =
        callee.kind !== 'function' ||
        callee.signatures.some(({ declaration }) => declaration?.kind !== 'FunctionDef' || declaration.returns);
      const guard = isAnnotated ? resolveCall(call, undefined).guard : undefined;
      if (!guard) return undefined;
      return guard.isStrict ? narrowByType(type, guard.type, holds) : holds ? guard.type : type;
    }
  }
}

function narrowByAttribute(type: Type, name: string, has: boolean): Type {
  const hasIt = (member: Type): boolean =>
    (name === '__call__' && member.kind === 'class') || attributeOf(member, name) !== undefined;
  if (!has) {
    // A declared attribute may still be unassigned, so a lone class is not ruled out.
    const isLoneClass = type.kind !== 'union' && !(type.kind === 'instance' && type.cls.isProtocol);
    return isLoneClass ? type : filterUnion(type, (member) => member.kind === 'unknown' || !hasIt(member));
  }
  const kept = filterUnion(type, hasIt);
  return kept.kind === 'never' ? union([withoutNone(type), unknown('mixed')]) : kept;
}
