import type { ConditionFlow, Flow, PatternFlow } from '../../binder/flow';
import type { Call, Expression, With } from '../../syntax/nodes';
import { innerScope } from '../../binder/binder';
import { classOfMethod, fileOf } from '../../binder/scope';
import { type Type, isBuiltin, membersOf } from '../../types/model';
import { referenceKey } from '../../binder/references';
import { annotationOfReturn } from '../annotations/type-comments';
import { typeOfAnnotation } from '../annotations/evaluate';
import { memoTable } from '../cache';
import { attributeOf } from '../classes/attributes';
import { infer } from '../expressions/infer';
import { awaitedType } from '../expressions/iteration';
import { typeLeftAfter } from './patterns';
import { narrowByTest } from './tests';

/** Looks at annotations and at the shape of a body, and so never infers a return type. */
function neverReturns(callee: Type): boolean {
  const type = callee.kind === 'instance' ? attributeOf(callee, '__call__') : callee;
  if (type?.kind === 'union') return type.members.every(neverReturns);
  if (type?.kind !== 'function') return false;
  return type.signatures.every(({ declaration, returns }) => {
    if (declaration?.kind !== 'FunctionDef') return declaration === undefined && returns().kind === 'never';
    const annotation = annotationOfReturn(declaration);
    if (annotation)
      return (
        typeOfAnnotation(annotation).kind === 'never' ||
        (declaration.decorators.length > 0 && returns().kind === 'never')
      );
    const body = fileOf(declaration).text.slice(declaration.bodyStart, declaration.end);
    if (
      !/\braise\b|\bexit\(/.test(body) ||
      /\breturn\b|\byield\b/.test(body) ||
      (classOfMethod(declaration) && body.includes('NotImplemented'))
    )
      return false;
    return isDead(innerScope(declaration).endFlow);
  });
}

const noReturns = memoTable<boolean>();

export function isNoReturnCall(call: Call): boolean {
  return noReturns(call).guarded(call, false, () => neverReturns(infer(call.callee)));
}

function swallowsExceptions({ items, isAsync }: With): boolean {
  return items.some(({ manager }) =>
    membersOf(infer(manager)).some((type) => {
      if (type.kind === 'unknown')
        return /raises|suppress/i.test(fileOf(manager).text.slice(manager.start, manager.end));
      const method = attributeOf(type, isAsync ? '__aexit__' : '__exit__');
      const returned = method?.kind === 'function' ? method.signatures[0]?.returns() : undefined;
      const result = returned && isAsync ? awaitedType(returned) : returned;
      return result !== undefined && isBuiltin(result, 'bool') && (result.kind !== 'literal' || result.value === true);
    }),
  );
}

/** Whether a block, which ends at `flow`, is never left by its end. Only its last call is looked at. */
export function isDead(flow: Flow): boolean {
  switch (flow.kind) {
    case 'unreachable':
      return true;
    case 'call':
      return flow.key === undefined && isNoReturnCall(flow.call);
    case 'join':
      return flow.sources.every(isDead);
    case 'swallow':
      return !swallowsExceptions(flow.statement);
    case 'finally':
      return isDead(flow.normal) || (flow.previous.kind === 'call' && isDead(flow.previous));
    case 'condition':
    case 'pattern':
      return flow.isFallThrough && isExhausted(flow);
    case 'start':
    case 'read':
    case 'assignment':
    case 'loop':
      return false;
  }
}

/** A block that ends in a call of something unknown may be `if x is None: fail()`. */
export function mayBeDead(flow: Flow): boolean {
  if (flow.kind === 'join') return flow.sources.every((source) => isDead(source) || mayBeDead(source));
  return flow.kind === 'call' && flow.key === undefined && infer(flow.call.callee).kind === 'unknown';
}

const exhaustions = memoTable<boolean>();

/** Whether the tests of an `if … elif` chain or a `match` have left no case of what they test. */
function isExhausted(flow: ConditionFlow | PatternFlow): boolean {
  return exhaustions(flow.kind === 'pattern' ? flow.clause : flow.test).guarded(flow, false, () => {
    if (flow.kind === 'pattern') return typeLeftAfter(flow.clause).kind === 'never';
    const { test } = flow;
    let subject: Expression | undefined =
      test.kind === 'Compare' ? test.left : test.kind === 'Call' ? test.args[0]?.value : test;
    for (
      ;
      subject;
      subject = subject.kind === 'Attribute' || subject.kind === 'Subscript' ? subject.value : undefined
    ) {
      const key = referenceKey(subject);
      if (key !== undefined && narrowByTest(infer(subject), key, test, flow.holds).kind === 'never') return true;
    }
    return false;
  });
}

/** Whether some path plainly runs on to `flow`, whatever the types of the values are. */
export function isSurelyAlive(flow: Flow): boolean {
  if (flow.kind === 'join') return flow.sources.some(isSurelyAlive);
  if (flow.kind === 'finally') return isSurelyAlive(flow.normal) && !isDead(flow);
  if (flow.kind === 'condition' || flow.kind === 'pattern') return !flow.isFallThrough && flow.kind === 'condition';
  return flow.kind !== 'swallow' && !isDead(flow) && !mayBeDead(flow);
}
