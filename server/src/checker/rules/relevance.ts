import { fileOf } from '../../binder/scope';
import type { Argument, Call, Expression } from '../../syntax/nodes';
import { involvesShape } from '../../types/mismatch';
import { type Signature, type SignatureParameter, type Type, isNone, isObject, membersOf } from '../../types/model';
import { takesKeyword, unpackedKeywordsOf } from '../../types/signatures';
import { specialNameOf } from '../calls/special-calls';
import { constructorOf } from '../classes/constructors';
import { infer } from '../expressions/infer';
import { declaredTypeOfTarget } from '../names/declared';
import { isKeyRead, isShape } from '../shapes/key-reads';

/** The default scope asks here whether some code could give it a report at all, which is far cheaper than checking. */

/** A protocol of the user's may speak of shapes in its members. */
export function mayWantShape(expected: Type): boolean {
  const isOwnProtocol = (one: Type): boolean =>
    one.kind === 'instance' && one.cls.isProtocol && fileOf(one.cls.declaration).origin !== 'typeshed';
  return involvesShape(expected) || membersOf(expected).some(isOwnProtocol);
}

export function mayHoldShape(value: Expression): boolean {
  switch (value.kind) {
    case 'Name':
    case 'Attribute':
    case 'Subscript':
    case 'Call':
    case 'Await':
      return isKeyRead(value) || involvesShape(infer(value));
    case 'List':
    case 'Tuple':
    case 'Set':
      return value.elements.some(mayHoldShape);
    case 'Dict':
      return value.items.some((item) => mayHoldShape(item.value) || (item.key !== undefined && mayHoldShape(item.key)));
    case 'Comprehension':
      return mayHoldShape(value.element.kind === 'DictItem' ? value.element.value : value.element);
    case 'Conditional':
      return mayHoldShape(value.whenTrue) || mayHoldShape(value.whenFalse);
    case 'Logical':
      return value.operands.some(mayHoldShape);
    case 'Binary':
      return (
        (value.operator === '|' || value.operator === '+') && (mayHoldShape(value.left) || mayHoldShape(value.right))
      );
    case 'Starred':
    case 'Walrus':
      return mayHoldShape(value.value);
    case 'Lambda':
      return value.body.kind === 'Subscript';
    default:
      return false;
  }
}

/** Nothing where the callee is not simply a function or a class. */
function signaturesOf(callee: Type): readonly Signature[] | undefined {
  if (callee.kind === 'function') return callee.signatures;
  if (callee.kind === 'class') return constructorOf(callee).signatures;
  if (callee.kind === 'unknown' || callee.kind === 'never' || isNone(callee)) return [];
  const all = callee.kind === 'union' ? callee.members.map(signaturesOf) : [undefined];
  return all.every((signatures) => signatures !== undefined) ? all.flat() : undefined;
}

function receiverOf({ parameters }: Signature, { name }: Argument, position: number): SignatureParameter | undefined {
  const own =
    name === undefined ? parameters[position] : parameters.find((one) => one.name === name && takesKeyword(one));
  const isTaken = own && own.form !== 'kwargs' && (name !== undefined || own.form !== 'keyword-only');
  return isTaken ? own : parameters.find(({ form }) => form === (name === undefined ? 'args' : 'kwargs'));
}

const NEVER_WRONG = new Set(['typing.cast', 'builtins.super', 'builtins.type']);

export function callMayConcernShape(call: Call): boolean {
  const { callee, args } = call;
  const special = specialNameOf(call);
  if (special !== undefined) return !NEVER_WRONG.has(special);
  if (isKeyRead(callee)) return true;
  if (callee.kind === 'Attribute' && (isShape(callee.value) || isKeyRead(callee.value))) return true;
  const signatures = signaturesOf(infer(callee));
  if (!signatures) return true;
  if (signatures.length === 0) return false;
  if (signatures.some((one) => unpackedKeywordsOf(one) !== undefined)) return true;
  const forwards = signatures.some(({ rest }) => rest);
  return args.some((argument, position) => {
    if (argument.stars > 0 || forwards) return mayHoldShape(argument.value);
    let isTyped = false;
    for (const signature of signatures) {
      const wanted = receiverOf(signature, argument, position)?.type();
      if (!wanted || wanted.kind === 'unknown' || isObject(wanted)) continue;
      if (mayWantShape(wanted)) return true;
      isTyped = true;
    }
    return isTyped && mayHoldShape(argument.value);
  });
}

export function assignmentMayConcernShape(target: Expression, value: Expression): boolean {
  if (target.kind === 'Tuple' || target.kind === 'List') return true;
  if (
    (target.kind === 'Subscript' || target.kind === 'Attribute') &&
    (isShape(target.value) || isKeyRead(target.value))
  )
    return true;
  const declared = declaredTypeOfTarget(target);
  return declared !== undefined && declared.kind !== 'unknown' && (mayWantShape(declared) || mayHoldShape(value));
}
