import { type Declaration, lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Handler, List, Name, Parameter, Tuple } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { isAssignable } from '../../types/assignability';
import { elementsAtLength, tupleOf } from '../../types/classes';
import { standard, standardClass } from '../../types/environment';
import { involvesShape } from '../../types/mismatch';
import {
  NEVER,
  type Type,
  classObject,
  hasGap,
  instance,
  isNone,
  isObject,
  membersOf,
  shapeOf,
  tuple,
  unknown,
} from '../../types/model';
import { keysOf } from '../../types/shapes';
import { someType, substitute } from '../../types/substitution';
import { mapUnion, settle, union, withoutNone } from '../../types/unions';
import { applyAlias } from '../annotations/aliases';
import { type TypeName, typeNameOf } from '../annotations/type-names';
import { memoTable } from '../cache';
import { infer } from '../expressions/infer';
import { enteredType, iteratedType } from '../expressions/iteration';
import { lambdaParameterType } from '../expressions/lambdas';
import { augmentedOperation } from '../expressions/operators';
import { capturedType } from '../flow/patterns';
import { decoratedType } from '../functions/decorators';
import { withLaterWrites } from '../inferred/writes';
import { isShape } from '../shapes/key-reads';
import { typeOfReferent } from './bindings';
import { declaredTypeOfTarget, receiverType, typeDeclaredAt } from './declared';
import { importedReferent } from './modules';

const assignedTypes = memoTable<Type>();

/** The type that a target has just after it is assigned. */
export function assignedType(target: Expression | Declaration): Type {
  return assignedTypes(target).memo(target, () => computeAssigned(target));
}

function computeAssigned(target: Expression | Declaration): Type {
  if (target.kind === 'ImportedName') return typeOfReferent(importedReferent(target));
  const { parent } = target;
  if (target.kind === 'Name') {
    if (parent?.kind === 'Parameter') return parameterType(parent);
    if (parent?.kind === 'FunctionDef') return decoratedType(parent);
    const meaning = namesType(target) ? typeNameOf(target) : undefined;
    if (meaning && meaning.kind !== 'unknown' && meaning.kind !== 'value' && meaning.kind !== 'alias')
      return valueOfTypeName(meaning);
    if (meaning?.kind === 'alias' && parent?.kind !== 'Assign') return valueOfTypeName(meaning);
  }
  const declared = declaredTypeOfTarget(target);
  const value = valueGivenTo(target, declared);
  if (declared) return narrowToAssigned(declared, value);
  // Code that we do not see between here and the use may well replace it.
  const isReplaceable = target.kind !== 'Name' || lookUp(scopeOf(target), target.id)?.isShared;
  return isReplaceable && isNone(value) ? unknown('mixed') : withLaterWrites(value, target);
}

function namesType({ parent }: Name): boolean {
  if (parent?.kind === 'ClassDef' || parent?.kind === 'TypeAlias' || parent?.kind === 'TypeParameter') return true;
  if (parent?.kind === 'AnnotatedAssign')
    return parent.annotation.kind !== 'Subscript' && /TypeAlias|Final/.test(lastNameOf(parent.annotation));
  return parent?.kind === 'Assign' && parent.value.kind === 'Call' && parent.value.args[0]?.value.kind === 'String';
}

/** What the name of a type is as a value. Only classes are followed; other forms are Unknown there. */
export function valueOfTypeName(meaning: TypeName): Type {
  if (meaning.kind === 'class') return classObject(meaning.cls.instance, true);
  if (meaning.kind === 'shape')
    return classObject(shapeOf(meaning.definition, meaning.definition.typeParameters), true);
  const aliased =
    meaning.kind === 'alias' && meaning.name.parent?.kind !== 'TypeAlias' ? applyAlias(meaning, undefined) : undefined;
  return aliased?.kind === 'instance' || aliased?.kind === 'shape' ? classObject(aliased) : unknown('dynamic');
}

function parameterType(parameter: Parameter): Type {
  if (parameter.parent?.kind === 'Lambda') return lambdaParameterType(parameter.parent, parameter);
  const declared = typeDeclaredAt(parameter.name) ?? receiverType(parameter);
  if (declared) return declared;
  if (parameter.form === 'args') return tuple([unknown('unannotated')], 0);
  return parameter.form === 'kwargs'
    ? standard('dict', standard('str'), unknown('unannotated'))
    : unknown('unannotated');
}

/** The type of the value that a target is given, before its declared type has a say. */
export function valueGivenTo(target: Expression, expected: Type | undefined): Type {
  const { parent } = target;
  switch (parent?.kind) {
    case 'Assign':
    case 'AnnotatedAssign':
    case 'Walrus':
      return parent.value ? infer(parent.value, expected) : unknown('undefined');
    case 'AugmentedAssign':
      return augmentedOperation(parent).type;
    case 'For':
    case 'ForClause':
      return iteratedType(infer(parent.iterable), parent.isAsync) ?? unknown('error');
    case 'WithItem':
      return enteredType(infer(parent.manager), parent.parent?.kind === 'With' && parent.parent.isAsync);
    case 'Tuple':
    case 'List': {
      if (isValueOfTestedKey(target, parent)) return unknown('mixed');
      const whole = valueGivenTo(parent, declaredTypeOfTarget(parent));
      const starIndex = parent.elements.findIndex(({ kind }) => kind === 'Starred');
      return mapUnion(whole, (one) =>
        unpackedElement(one, parent.elements.indexOf(target), parent.elements.length, starIndex),
      );
    }
    case 'Starred':
      return instance(standardClass('list'), [settle([valueGivenTo(parent, undefined)])], true);
    case 'Handler':
      return caughtType(parent);
    case 'CapturePattern':
    case 'StarPattern':
    case 'MappingPattern':
      return capturedType(parent);
    case 'Delete':
      return NEVER;
    default:
      return unknown('error');
  }
}

/** In `for key, value in shape.items()`, a test of `key` tells the code more of `value` than that it is an `object`. */
function isValueOfTestedKey(target: Expression, { elements: [key, value], parent: loop }: Tuple | List): boolean {
  if (value !== target || key?.kind !== 'Name' || (loop?.kind !== 'For' && loop?.kind !== 'ForClause')) return false;
  const callee = loop.iterable.kind === 'Call' ? loop.iterable.callee : undefined;
  return (
    callee?.kind === 'Attribute' &&
    callee.name === 'items' &&
    scopeOf(key).unit.tested.has(key.id) &&
    isShape(callee.value)
  );
}

function unpackedElement(whole: Type, index: number, count: number, starIndex: number): Type {
  const items = tupleOf(whole);
  if (!items) return isNone(whole) ? NEVER : (iteratedType(whole, false) ?? unknown('error'));
  const length = starIndex < 0 ? count : Math.max(items.elements.length, items.restIndex < 0 ? count - 1 : count);
  const elements = elementsAtLength(items, length);
  if (!elements) return unknown('error');
  if (index === starIndex) return union(elements.slice(index, length - (count - index - 1)));
  return elements[starIndex >= 0 && index > starIndex ? length - (count - index) : index] ?? unknown('error');
}

function caughtType({ exception, isStar }: Handler): Type {
  const instanceOf = (type: Type): Type => {
    if (type.kind === 'tuple') return union(type.elements.map((element) => mapUnion(element, instanceOf)));
    if (type.kind !== 'class') return unknown('dynamic');
    return type.isBare ? substitute(type.instance, () => unknown('dynamic')) : type.instance;
  };
  const caught = exception && !isStar ? mapUnion(infer(exception), instanceOf) : NEVER;
  return caught.kind === 'never' ? unknown('dynamic') : caught;
}

/** A declared type narrows to the value's, except where the annotation says more, or is meant to rule. */
export function narrowToAssigned(declared: Type, value: Type): Type {
  if (declared.kind === 'unknown' || value.kind === 'never') return declared;
  if (hasGap(value) || value.kind === 'unknown' || !isAssignable(value, declared)) {
    // Which case of the declared type it is, is not known.
    const present = withoutNone(declared);
    if (declared.kind !== 'union') return isObject(declared) ? value : declared;
    return present.kind === 'union' ? union([present, unknown('mixed')]) : present;
  }
  const cases = membersOf(declared);
  return mapUnion(value, (given) => {
    if (given.kind === 'literal' || isNone(given)) return given;
    const place =
      cases.find((one) => one === given) ??
      cases.find((one) => one.kind === given.kind && isAssignable(given, one) && isAssignable(one, given)) ??
      cases.find((one) => isAssignable(given, one));
    if (!place || isSubshape(given, place)) return given;
    const isVague =
      someType(given, ({ kind }) => kind === 'unknown') || (given.kind === 'instance' && given.isInferred);
    const isSameClass = given.kind === 'instance' && place.kind === 'instance' && given.cls === place.cls;
    const rules =
      given.kind === 'shape' ||
      given.kind === 'function' ||
      place.kind === 'shape' ||
      isSameClass ||
      (isVague && (involvesShape(place) || someType(place, ({ kind }) => kind === 'literal')));
    return rules && !(isObject(place) && given.kind !== 'shape') ? place : given;
  });
}

/** Whether a TypedDict allows all that the declared one does, and has more keys. */
function isSubshape(given: Type, declared: Type): boolean {
  if (given.kind !== 'shape' || declared.kind !== 'shape' || declared.definition.extraItems) return false;
  const [own, inherited] = [keysOf(given), keysOf(declared)];
  return given.definition !== declared.definition && [...inherited.keys()].every((name) => own.has(name));
}
