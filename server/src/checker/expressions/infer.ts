/**
 * Type inference: gives an expression its type. It works on demand, from the expression back to the assignments and
 * declarations that it depends on, and caches what it finds. It never looks at a function's callers: that is the job of
 * `dictflow/`.
 */

import { lastPart } from '../../binder/references';
import { classOfMethod, fileOf, scopeOf } from '../../binder/scope';
import { staticTruth } from '../../binder/static-conditions';
import type { Attribute, Conditional, Expression, Logical, Subscript, Yield, YieldFrom } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { asAncestor } from '../../types/classes';
import { standard, standardClass } from '../../types/environment';
import { NEVER, type Type, isNone, unknown } from '../../types/model';
import { hasUnsolved, isOversized } from '../../types/substitution';
import { mapUnion, union, widen } from '../../types/unions';
import { classModelOf } from '../annotations/type-names';
import { beginComputation, memoTable, pairKey } from '../cache';
import { typeOfCall } from '../calls/call';
import { attributeOf, superAttribute } from '../classes/attributes';
import { flowTypeOfPath } from '../flow/flow-types';
import { narrowByTruth } from '../flow/values';
import { methodKindOf } from '../functions/decorators';
import { generatorPart } from '../functions/returns';
import { MAX_EVALUATION_DEPTH, ROOT, guesses, leanOn } from '../guesses';
import { typeOfName } from '../names/bindings';
import { declaredTypeOfTarget } from '../names/declared';
import { inferCollection, inferComprehension, inferTuple } from './collections';
import { inferDict } from './dicts';
import { awaitedType } from './iteration';
import { inferLambda } from './lambdas';
import { literalOf } from './literals';
import { binaryOperation, comparisonType, unaryOperation } from './operators';
import { readItem } from './subscripts';

const types = memoTable<Type>();
const GROWS_TYPES = new Set<Expression['kind']>(['Tuple', 'List', 'Set', 'Dict', 'Comprehension']);

/**
 * The type of an expression. `expected` guides displays, lambdas and generic calls, and the result need not fit it.
 * It reports nothing, and each pair of an expression and an expected type is judged once.
 */
export function infer(expression: Expression, expected?: Type): Type {
  const { kind } = expression;
  if (kind === 'String' || kind === 'Number' || kind === 'Constant') return literalOf(expression) ?? unknown('dynamic');
  const context = expected && expected.kind !== 'unknown' && usesContext(expression) ? expected : undefined;
  const memo = types(expression);
  const key = context ? pairKey(expression, context) : expression;
  const known = memo.get(key);
  if (known) return known;
  if (guesses.depth >= MAX_EVALUATION_DEPTH) {
    leanOn(ROOT.depth);
    return unknown('limit');
  }
  fileOf(expression).program.work.expressionsInferred++;
  guesses.steps++;
  guesses.depth++;
  const outer = beginComputation();
  const computed = compute(expression, context);
  const type = !context && GROWS_TYPES.has(kind) && isOversized(computed) ? unknown('limit') : computed;
  memo.set(key, type);
  leanOn(outer);
  guesses.depth--;
  return type;
}

export function usesContext({ kind }: Expression): boolean {
  return (
    kind !== 'Name' &&
    kind !== 'Attribute' &&
    kind !== 'Subscript' &&
    kind !== 'Compare' &&
    kind !== 'FString' &&
    kind !== 'Unary'
  );
}

function compute(expression: Expression, expected: Type | undefined): Type {
  switch (expression.kind) {
    case 'Name':
      return typeOfName(expression);
    case 'Attribute':
      return narrowedPath(expression, readAttribute(expression));
    case 'Call':
      return typeOfCall(expression, expected);
    case 'Subscript':
      return narrowedPath(expression, readItem(expression).type);
    case 'Dict':
      return inferDict(expression, expected);
    case 'List':
    case 'Set':
      return inferCollection(expression, expected);
    case 'Tuple':
      return inferTuple(expression, expected);
    case 'Comprehension':
      return inferComprehension(expression, expected);
    case 'Binary':
      return binaryOperation(expression, expected).type;
    case 'Unary':
      return literalOf(expression) ?? unaryOperation(expression).type;
    case 'Compare':
      return comparisonType(expression);
    case 'Logical':
      return inferLogical(expression, expected);
    case 'Conditional':
      return inferConditional(expression, expected);
    case 'Lambda':
      return inferLambda(expression, expected);
    case 'Await': {
      const awaitable = expected && standard('Awaitable', expected);
      return awaitedType(infer(expression.value, awaitable)) ?? unknown('error');
    }
    case 'Walrus':
      return infer(expression.value, declaredTypeOfTarget(expression.target) ?? expected);
    case 'FString':
      return expression.isTemplate ? unknown('dynamic') : standard('str');
    case 'Slice':
      return standard('slice', unknown('dynamic'), unknown('dynamic'), unknown('dynamic'));
    case 'Yield':
    case 'YieldFrom':
      return inferYield(expression);
    case 'String':
    case 'Number':
    case 'Constant':
    case 'Starred':
    case 'Missing':
      return unknown('error');
  }
}

function narrowedPath(reference: Attribute | Subscript, declared: Type): Type {
  const { trackedParts } = scopeOf(reference).unit;
  return trackedParts.size > 0 && trackedParts.has(lastPart(reference) ?? '\0')
    ? flowTypeOfPath(reference, declared)
    : declared;
}

/** Cases that lack the attribute are left out: the rules report them, and the rest still helps. */
function readAttribute(attribute: Attribute): Type {
  const { value, name } = attribute;
  if (isSuperCall(value)) {
    const method = enclosing(value, 'FunctionDef');
    const owner = method && classOfMethod(method);
    const cls = owner && classModelOf(owner.name);
    const named = value.kind === 'Call' ? value.args[0]?.value : undefined;
    const isOwnClass = !named || (named.kind === 'Name' && named.id === owner?.name.id);
    return cls && isOwnClass
      ? superAttribute(cls, name, methodKindOf(method) === 'instance' ? 'instance' : 'class')
      : unknown('dynamic');
  }
  const base = infer(value);
  if (base.kind !== 'union') return attributeOf(base, name) ?? unknown('error');
  const found = base.members.map((member) => attributeOf(member, name) ?? (isNone(member) ? NEVER : unknown('error')));
  return found.every((type) => type === NEVER) ? unknown('error') : union(found);
}

export function isSuperCall(expression: Expression): boolean {
  return expression.kind === 'Call' && expression.callee.kind === 'Name' && expression.callee.id === 'super';
}

export function liveBranches({ test, whenTrue, whenFalse }: Conditional): Expression[] {
  const truth = staticTruth(test, fileOf(test).program.target);
  return truth === undefined ? [whenTrue, whenFalse] : [truth ? whenTrue : whenFalse];
}

function isEmptyDisplay(value: Expression): boolean {
  return (
    (value.kind === 'Dict' && value.items.length === 0) ||
    ((value.kind === 'List' || value.kind === 'Tuple') && value.elements.length === 0)
  );
}

/** In `options or {}` and `rows if rows else []`, the empty display is meant as what stands beside it. */
function inferBeside(value: Expression, others: readonly Type[], expected: Type | undefined): Type {
  if (others.length === 0 || !isEmptyDisplay(value) || (expected && !hasUnsolved(expected)))
    return infer(value, expected);
  const beside = widen(union(others));
  return beside.kind === 'unknown' ? beside : infer(value, beside);
}

function inferConditional(conditional: Conditional, expected: Type | undefined): Type {
  const results: Type[] = [];
  const branches = liveBranches(conditional).sort((a, b) => Number(isEmptyDisplay(a)) - Number(isEmptyDisplay(b)));
  for (const branch of branches) results.push(inferBeside(branch, results, expected));
  return union(results);
}

function inferLogical({ operator, operands }: Logical, expected: Type | undefined): Type {
  const results: Type[] = [];
  for (const operand of operands) {
    const type = inferBeside(operand, operator === 'or' ? results : [], expected);
    results.push(operand === operands.at(-1) ? type : narrowByTruth(type, operator === 'or'));
  }
  return union(results);
}

function inferYield(expression: Yield | YieldFrom): Type {
  if (expression.kind === 'Yield') {
    const { node } = scopeOf(expression);
    return (node.kind === 'FunctionDef' ? generatorPart(node, 1) : undefined) ?? unknown('unannotated');
  }
  return mapUnion(
    infer(expression.value),
    (one) =>
      (one.kind === 'instance' ? asAncestor(one, standardClass('Generator'))?.args[2] : undefined) ??
      unknown('dynamic'),
  );
}
