/**
 * Turns an annotation, such as `list[Order] | None`, into the type that it means. It follows names to their
 * declarations and never needs the type of a value.
 */

import { scopeOf } from '../../binder/scope';
import type { Binary, Expression, Node } from '../../syntax/nodes';
import { none, standard } from '../../types/environment';
import {
  ANY,
  ANY_PARAMETERS,
  NEVER,
  NO_TYPES,
  type Signature,
  type SignatureParameter,
  type TupleType,
  type Type,
  type TypeVariable,
  callable,
  classObject,
  instance,
  literal,
  shapeOf,
  signature,
  tuple,
  unknown,
} from '../../types/model';
import { isVariadic, substitute } from '../../types/substitution';
import { mapUnion, union } from '../../types/unions';
import { fact } from '../cache';
import { literalOf } from '../expressions/literals';
import { definitionOf } from '../names/definitions';
import { functionalShape, inlineShape } from '../shapes/declarations';
import { applyAlias } from './aliases';
import { argumentsOf, unquote } from './qualifiers';
import { type SpecialForm, classModelOf, meaningOf, specialFormOf } from './type-names';
import { variableAt } from './variables';

/** The type that an annotation means. Qualifiers such as `Required` are passed over; rules check their places. */
export const typeOfAnnotation = fact(evaluateAnnotation, () => unknown('cycle'));

export function evaluateAnnotation(expression: Expression): Type {
  switch (expression.kind) {
    case 'Name':
    case 'Attribute':
      return applyName(expression, undefined);
    case 'Subscript':
      return applyName(expression.value, argumentsOf(expression));
    case 'Constant':
      return expression.value === 'None' ? none() : unknown('error');
    case 'String': {
      const inner = unquote(expression);
      return inner ? evaluateAnnotation(inner) : unknown('error');
    }
    case 'Binary':
      return expression.operator === '|' ? union(alternativesOf(expression).map(evaluateAnnotation)) : unknown('error');
    case 'Starred':
      return evaluateAnnotation(expression.value);
    case 'Call':
      return specialFormOf(expression.callee) === 'TypedDict'
        ? shapeOf(functionalShape(expression))
        : unknown('dynamic');
    default:
      return unknown('error');
  }
}

/** The operands of `A | B | C`. */
export function alternativesOf(chain: Binary): Expression[] {
  const operands: Expression[] = [];
  let left: Expression = chain;
  for (; left.kind === 'Binary' && left.operator === '|'; left = left.left) operands.push(left.right);
  return [left, ...operands.reverse()];
}

function applyName(head: Expression, given: readonly Expression[] | undefined): Type {
  if (head.kind === 'Subscript' && given) return applyToInline(head, given);
  const meaning = meaningOf(head);
  switch (meaning.kind) {
    case 'class': {
      const { cls } = meaning;
      if (cls.fullName === 'builtins.tuple') return applySpecialForm('Tuple', head, given);
      if (cls.fullName === 'builtins.type' && given) return applySpecialForm('Type', head, given);
      return cls.typeParameters.length === 0 ? cls.instance : instance(cls, typeArguments(cls.typeParameters, given));
    }
    case 'shape':
      return shapeOf(meaning.definition, typeArguments(meaning.definition.typeParameters, given));
    case 'special':
      return applySpecialForm(meaning.form, head, given);
    case 'variable':
      return variableAt(head, meaning);
    case 'alias':
      return applyAlias(meaning, given);
    case 'value':
      return unknown('error');
    case 'unknown':
      return meaning;
  }
}

function applyToInline(head: Expression, given: readonly Expression[]): Type {
  const generic = evaluateAnnotation(head);
  return generic.kind === 'shape'
    ? shapeOf(generic.definition, typeArguments(generic.definition.typeParameters, given))
    : unknown('error');
}

/** One argument for each parameter: a tuple for a `TypeVarTuple`, and a callable for a `ParamSpec`. */
export function typeArguments(
  parameters: readonly TypeVariable[],
  given: readonly Expression[] | undefined,
): readonly Type[] {
  if (parameters.length === 0) return NO_TYPES;
  const args: Type[] = [];
  let next = 0;
  const listsParameters = (one: Expression | undefined): boolean =>
    one !== undefined &&
    (one.kind === 'List' || one.kind === 'Constant' || evaluateAnnotation(one).kind !== 'instance');
  for (const [index, { definition }] of parameters.entries()) {
    const expression = given?.[next++];
    if (given && definition.form === 'tuple') {
      // A `ParamSpec` at the end may be left to its default.
      const isLastLeftOut = parameters.at(-1)?.definition.form === 'parameters' && !listsParameters(given.at(-1));
      const end = Math.max(next - 1, given.length - (parameters.length - index - 1) + Number(isLastLeftOut));
      args.push(tupleFrom(given.slice(next - 1, end)));
      next = end;
    } else if (expression && isUnpacked(expression)) {
      // One unpacked tuple would have to be shared out among several parameters.
      return parameters.map(() => unknown('dynamic'));
    } else if (!expression && definition.form !== 'type') args.push(unknown('dynamic'));
    else if (!expression) {
      const fallback = definition.defaultType();
      args.push(
        fallback
          ? substitute(
              fallback,
              (other) => args[parameters.findIndex((one) => one.definition === other.definition)] ?? ANY,
            )
          : ANY,
      );
    } else if (definition.form === 'parameters') {
      const parts = signatureFrom(expression, () => ANY);
      args.push(parts.rest && parts.parameters.length === 0 ? parts.rest : callable([parts]));
    } else args.push(evaluateAnnotation(expression));
  }
  return args;
}

function applySpecialForm(form: SpecialForm, head: Expression, given: readonly Expression[] | undefined): Type {
  const [first, second] = given ?? [];
  const firstType = (): Type => (first ? evaluateAnnotation(first) : ANY);
  switch (form) {
    case 'Any':
      return ANY;
    case 'Never':
    case 'NoReturn':
      return NEVER;
    case 'LiteralString':
      return standard('str');
    case 'Union':
      return given ? union(given.map(evaluateAnnotation)) : unknown('error');
    case 'Optional':
      return union([firstType(), none()]);
    case 'Literal':
      return given ? union(given.map(literalArgument)) : unknown('error');
    case 'Tuple':
      if (!given) return tuple([ANY], 0);
      return second?.kind === 'Constant' && second.value === '...' ? tuple([firstType()], 0) : tupleFrom(given);
    case 'Type':
      return first
        ? mapUnion(firstType(), (member) => (member.kind === 'unknown' ? standard('type') : classObject(member)))
        : standard('type');
    case 'Callable': {
      const returns = second ? evaluateAnnotation(second) : ANY;
      return callable([first ? signatureFrom(first, () => returns) : signature(ANY_PARAMETERS, () => ANY)]);
    }
    case 'TypeGuard':
    case 'TypeIs':
      return { kind: 'guard', type: firstType(), isStrict: form === 'TypeIs' };
    case 'Self':
      return selfTypeAt(head) ?? unknown('error');
    case 'TypedDict': {
      const definition = first?.kind === 'Dict' ? inlineShape(first) : undefined;
      return definition ? shapeOf(definition, definition.typeParameters) : unknown('error');
    }
    case 'Annotated':
    case 'ClassVar':
    case 'Final':
    case 'Required':
    case 'NotRequired':
    case 'ReadOnly':
    case 'InitVar':
    case 'Unpack':
      return first ? firstType() : unknown('error');
    case 'Concatenate':
    case 'TypeAlias':
    case 'Generic':
    case 'Protocol':
    case 'TypeForm':
      return unknown('dynamic');
  }
}

function selfTypeAt(node: Node): Type | undefined {
  for (let above = node.parent; above; above = above.parent) {
    if (above.kind === 'ClassDef') return classModelOf(above.name)?.self;
  }
  return undefined;
}

function literalArgument(expression: Expression): Type {
  const value = literalOf(expression);
  if (value) return value.kind === 'literal' ? literal(value.cls, value.value) : value;
  const member = expression.kind === 'Attribute' ? definitionOf(expression) : undefined;
  const owner = member?.kind === 'Name' ? scopeOf(member).node : undefined;
  const cls = owner?.kind === 'ClassDef' ? classModelOf(owner.name) : undefined;
  return cls?.isEnum && member?.kind === 'Name' ? literal(cls, member.id) : evaluateAnnotation(expression);
}

export function isUnpacked(expression: Expression): boolean {
  return (
    expression.kind === 'Starred' || (expression.kind === 'Subscript' && specialFormOf(expression.value) === 'Unpack')
  );
}

export function tupleFrom(expressions: readonly Expression[]): TupleType {
  const elements: Type[] = [];
  let restIndex = -1;
  for (const expression of expressions) {
    const type = evaluateAnnotation(expression);
    if (!isUnpacked(expression) && !isVariadic(type)) {
      elements.push(type);
      continue;
    }
    const inner = type.kind === 'tuple' ? type : tuple([type], 0);
    if (inner.restIndex >= 0) restIndex = elements.length + inner.restIndex;
    elements.push(...inner.elements);
  }
  return tuple(elements, restIndex);
}

/** From the first argument of `Callable`: a list, `...`, a `ParamSpec` or a `Concatenate`. */
function signatureFrom(expression: Expression, returns: () => Type): Signature {
  const positional = (one: Expression): SignatureParameter => {
    const unpacks = isUnpacked(one);
    const type = unpacks ? tupleFrom([one]) : evaluateAnnotation(one);
    return {
      name: '',
      form: unpacks ? 'args' : 'positional-only',
      hasDefault: false,
      type: () => type,
      isUnpacked: unpacks,
    };
  };
  if (expression.kind === 'List') {
    // Not followed: the `Arg(…)` forms of mypy_extensions, and parameters after unpacked ones.
    const { elements } = expression;
    const isFollowed = !elements.some(({ kind }) => kind === 'Call') && !elements.slice(0, -1).some(isUnpacked);
    return signature(isFollowed ? elements.map(positional) : ANY_PARAMETERS, returns);
  }
  const parts =
    expression.kind === 'Subscript' && specialFormOf(expression.value) === 'Concatenate'
      ? argumentsOf(expression)
      : [expression];
  const leading = parts.slice(0, -1).map(positional);
  const last = parts.at(-1);
  const rest = last && evaluateAnnotation(last);
  const isParamSpec = rest?.kind === 'variable' && rest.definition.form === 'parameters';
  return isParamSpec ? signature(leading, returns, rest) : signature([...leading, ...ANY_PARAMETERS], returns);
}
