import { lookUp, scopeOf } from '../../binder/scope';
import type { Call, Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { isEquivalent } from '../../types/assignability';
import { standard } from '../../types/environment';
import { isSameType } from '../../types/equality';
import { involvesShape } from '../../types/mismatch';
import { ANY, type Type, classObject, hasGap, shapeOf, unknown } from '../../types/model';
import { printType } from '../../types/printing';
import { someType } from '../../types/substitution';
import { mapUnion, widen } from '../../types/unions';
import { typeOfAnnotation } from '../annotations/evaluate';
import { infer } from '../expressions/infer';
import { readItem } from '../expressions/subscripts';
import { plain } from '../findings';
import { qualifiedNameOf } from '../names/definitions';
import { functionalShape } from '../shapes/declarations';
import { isKeyRead } from '../shapes/key-reads';
import { callPartial } from './partial';
import { type CallResult, expecting, resultOf } from './result';

// prettier-ignore
const SPECIAL_NAMES = new Set([
  'cast', 'reveal_type', 'assert_type', 'type', 'super', 'isinstance', 'issubclass', 'TypedDict', 'NamedTuple',
  'namedtuple', 'NewType', 'TypeVar', 'ParamSpec', 'TypeVarTuple', 'TypeAliasType', 'property', 'staticmethod',
  'classmethod', 'partial',
]);

/** The qualified name of the callee, if it may be one of the special ones. */
export function specialNameOf({ callee }: Call): string | undefined {
  const imported = callee.kind === 'Name' ? lookUp(scopeOf(callee), callee.id)?.declarations[0] : undefined;
  const spelling = imported?.kind === 'ImportedName' ? imported.name : lastNameOf(callee);
  if (!SPECIAL_NAMES.has(spelling)) return undefined;
  return qualifiedNameOf(callee) ?? (spelling === 'reveal_type' ? 'typing.reveal_type' : undefined);
}

/** Calls whose meaning no stub can say. */
export function specialCall(call: Call): CallResult | undefined {
  const [first, second] = call.args;
  switch (specialNameOf(call)) {
    case 'typing.cast': {
      if (!first || !second) return undefined;
      const type = typeOfAnnotation(first.value);
      return resultOf(type, [], [expecting(second, type)]);
    }
    case 'typing.reveal_type': {
      if (!first) return undefined;
      const type = infer(first.value);
      return resultOf(type, [plain('reveal-type', first.value, true, () => `The type is ${printType(type)}.`)]);
    }
    case 'typing.assert_type':
      return first && second ? assertType(first.value, typeOfAnnotation(second.value)) : undefined;
    case 'functools.partial':
      return callPartial(call);
    case 'builtins.type':
      return resultOf(first && !second ? mapUnion(widen(infer(first.value)), classOf) : unknown('dynamic'));
    case 'builtins.isinstance':
    case 'builtins.issubclass':
      return resultOf(standard('bool'));
    case 'typing.TypedDict':
      return resultOf(classObject(shapeOf(functionalShape(call))));
    case 'builtins.super':
    case 'builtins.property':
    case 'builtins.staticmethod':
    case 'builtins.classmethod':
    case 'collections.namedtuple':
    case 'typing.NamedTuple':
    case 'typing.NewType':
    case 'typing.TypeVar':
    case 'typing.ParamSpec':
    case 'typing.TypeVarTuple':
    case 'typing.TypeAliasType':
      return resultOf(unknown('dynamic'));
    default:
      return undefined;
  }
}

function classOf(value: Type): Type {
  if (value.kind === 'shape') return classObject(standard('dict', ANY, ANY));
  return value.kind === 'instance' || value.kind === 'variable' ? classObject(value) : unknown('dynamic');
}

function assertType(value: Expression, asserted: Type): CallResult {
  const found = infer(value);
  // How far an assignment narrows is each checker's own choice.
  const readings = [found, widen(found), ...(value.kind === 'Subscript' ? [readItem(value).type] : [])];
  const hasAny = (type: Type): boolean => someType(type, (part) => part.kind === 'unknown');
  const matches = (type: Type): boolean =>
    isSameType(type, asserted) || (!hasAny(type) && !hasAny(asserted) && isEquivalent(type, asserted));
  // Signatures that mean the same can be written in too many ways to compare them.
  const isUnsure = (type: Type): boolean => someType(type, (part) => hasGap(part) || part.kind === 'function');
  if (found.kind === 'never' || [found, asserted].some(isUnsure) || readings.some(matches)) return resultOf(found);
  const isByShape = isKeyRead(value) || involvesShape(found) || involvesShape(asserted);
  return resultOf(found, [
    plain('assert-type', value, isByShape, () => `The type is ${printType(found)}, not ${printType(asserted)}.`),
  ]);
}
