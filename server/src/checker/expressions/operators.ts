import type { AugmentedAssign, Binary, BinaryOperator, Compare, Expression, Unary } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { tupleOf, upperBound } from '../../types/classes';
import { standard, standardClass } from '../../types/environment';
import { involvesShape } from '../../types/mismatch';
import { type Type, hasGap, instance, isBuiltin, isNone, membersOf, tuple, unknown } from '../../types/model';
import { declaredShapesOf } from '../../types/shapes';
import { mapUnion, settle, union, widen } from '../../types/unions';
import { callType } from '../calls/call';
import { type CallArgument, operandArgument, typedArgument } from '../calls/result';
import { specialMethodOf } from '../classes/attributes';
import { type Finding, NO_FINDINGS } from '../findings';
import { mergeDicts, updateFindings } from '../shapes/merging';
import { infer } from './infer';
import { callSpecial } from './iteration';

export interface Operation {
  readonly type: Type;
  /** The cases of the operands that do not support the operator. */
  readonly unsupported?: readonly [left: Type, right?: Type] | undefined;
  readonly findings?: readonly Finding[];
}

// prettier-ignore
const METHODS: Readonly<Record<BinaryOperator, string>> = {
  '+': 'add', '-': 'sub', '*': 'mul', '/': 'truediv', '//': 'floordiv', '%': 'mod', '**': 'pow', '@': 'matmul',
  '<<': 'lshift', '>>': 'rshift', '&': 'and', '|': 'or', '^': 'xor',
};

function tryMethod(receiver: Type, name: string, argument: CallArgument, node: Expression): Type | undefined {
  const method = specialMethodOf(receiver, name);
  const result = method && callType(method, { node, args: [argument], expected: undefined });
  return result?.findings.length === 0 ? result.type : undefined;
}

/** The commonest operations, which need no look at typeshed. */
function plainResult(left: Type, operator: string, right: Type): Type | undefined {
  if (isBuiltin(left, 'str') && (operator === '%' || (operator === '+' && isBuiltin(right, 'str'))))
    return standard('str');
  if (isBuiltin(left, 'int') && isBuiltin(right, 'int') && operator !== '**' && operator !== '@')
    return standard(operator === '/' ? 'float' : 'int');
  if (operator === '+') {
    const [first, second] = [left, right].map((one) => (one.kind === 'tuple' ? tupleOf(one) : undefined));
    if (first && second) {
      const elements = [...first.elements, ...second.elements];
      return first.restIndex < 0 && second.restIndex < 0 && elements.length <= MAX_JOINED_TUPLE
        ? tuple(elements)
        : tuple([union([settle(elements), unknown('mixed')])], 0);
    }
  }
  const isTypeForm = (one: Type): boolean => one.kind === 'class' || one.kind === 'function';
  return operator === '|' && (isTypeForm(left) || isTypeForm(right)) ? unknown('dynamic') : undefined;
}

/** A tuple that a loop keeps extending must stop growing. */
const MAX_JOINED_TUPLE = 16;

/** Tries `names` on each case of the left operand, and then `reflected` on each case of the right. */
function operate(
  left: Type,
  right: Expression,
  operator: string,
  names: readonly string[],
  reflected: string | undefined,
): Operation {
  const rightType = infer(right);
  if (left.kind === 'unknown') return { type: left };
  let unsupported: Operation['unsupported'];
  const attempt = (receiver: Type, argument: CallArgument): Type | undefined => {
    for (const name of names) {
      const result = tryMethod(receiver, name, argument, right);
      if (result) return result;
    }
    return undefined;
  };
  const type = mapUnion(widen(left), (one) => {
    if (one.kind === 'unknown') return one;
    const whole =
      plainResult(one, operator, rightType) ??
      (rightType.kind === 'unknown' ? rightType : attempt(one, operandArgument(right)));
    if (whole)
      return one.kind === 'instance' && one.isInferred && whole.kind === 'instance'
        ? instance(whole.cls, whole.args, true)
        : whole;
    return mapUnion(rightType, (other) => {
      const result =
        (rightType.kind === 'union' ? attempt(one, typedArgument(other)) : undefined) ??
        (reflected ? tryMethod(other, reflected, typedArgument(one), right) : undefined);
      if (!result) unsupported ??= [one, other];
      return result ?? unknown('error');
    });
  });
  const isSure = !hasGap(upperBound(left)) && !hasGap(upperBound(rightType));
  return { type, unsupported: isSure ? unsupported : undefined };
}

export function binaryOperation(binary: Binary, expected: Type | undefined): Operation {
  const { left, operator, right } = binary;
  if (expected && (operator === '+' || operator === '*')) {
    // Lists that are joined or repeated are each built as the list that is expected.
    const parts = (operator === '+' ? [left, right] : [left]).map((operand) => infer(operand, expected));
    const elements = parts.flatMap((part) => (part.kind === 'instance' && isBuiltin(part, 'list') ? part.args : []));
    // The result is a new list, so what its parts were declared to hold does not bind it.
    const joined = instance(standardClass('list'), [union(elements)], true);
    if (elements.length === parts.length && (involvesShape(expected) || isAssignable(joined, expected)))
      return { type: joined };
  }
  const leftType = infer(left);
  const merged = operator === '|' ? mergeDicts(binary, expected) : undefined;
  if (merged) return { type: merged };
  const name = METHODS[operator];
  return operate(leftType, right, operator, [`__${name}__`], `__r${name}__`);
}

export function augmentedOperation({ target, operator, value }: AugmentedAssign): Operation {
  const current = infer(target);
  const shapes = operator === '|' ? declaredShapesOf(current) : [];
  if (shapes.length > 0)
    return {
      type: current,
      findings: hasGap(current) ? NO_FINDINGS : shapes.flatMap((shape) => updateFindings(shape, value)),
    };
  if (current.kind === 'instance' && current.isInferred) {
    const isList = current.cls === standardClass('list');
    const added = isList
      ? membersOf(infer(value)).flatMap((one) => (one.kind === 'instance' ? one.args.slice(0, 1) : unknown('mixed')))
      : [];
    return { type: isList ? instance(current.cls, [settle([...current.args, ...added])], true) : current };
  }
  const name = METHODS[operator];
  return operate(current, value, operator, [`__i${name}__`, `__${name}__`], `__r${name}__`);
}

export function unaryOperation({ operator, operand }: Unary): Operation {
  if (operator === 'not') return { type: standard('bool') };
  const value = infer(operand);
  let unsupported: Operation['unsupported'];
  const type = mapUnion(widen(value), (one) => {
    const result = callSpecial(one, operator === '-' ? '__neg__' : operator === '+' ? '__pos__' : '__invert__');
    if (!result && !hasGap(value)) unsupported ??= [one];
    return result ?? unknown('error');
  });
  return { type, unsupported };
}

const ORDERINGS = new Map([
  ['<', ['lt', 'gt']],
  ['<=', ['le', 'ge']],
  ['>', ['gt', 'lt']],
  ['>=', ['ge', 'le']],
]);

/** One link of a chain of comparisons. */
export function comparison(compare: Compare, index: number): Operation {
  const [operator = '==', left = compare.left, right = left] = [
    compare.operators[index],
    compare.rights[index - 1],
    compare.rights[index],
  ];
  const [name, reflected] = ORDERINGS.get(operator) ?? [];
  if (name && reflected) return operate(infer(left), right, '@', [`__${name}__`], `__${reflected}__`);
  const container = operator === 'in' || operator === 'not in' ? infer(right) : undefined;
  const lacksIn = (one: Type): boolean =>
    ['__contains__', '__iter__', '__getitem__'].every((method) => !specialMethodOf(one, method));
  const unfit = container && !hasGap(container) ? membersOf(container).find(lacksIn) : undefined;
  return { type: standard('bool'), unsupported: unfit && [infer(left), unfit] };
}

/** Arrays and query builders give their own types for `==` and `<`. */
export function comparisonType(compare: Compare): Type {
  if (compare.operators.every((operator) => /^(?:is|in|not)/.test(operator))) return standard('bool');
  const isPlain = (one: Type): boolean =>
    isNone(one) ||
    (one.kind === 'instance'
      ? one.cls.fullName.startsWith('builtins.')
      : one.kind !== 'unknown' && one.kind !== 'variable');
  return [compare.left, ...compare.rights].every((side) => membersOf(infer(side)).every(isPlain))
    ? standard('bool')
    : unknown('dynamic');
}
