/**
 * Gives a call its type. It finds what is called, has the arguments matched against its signatures, and returns the
 * result together with the mistakes that were found, which the rules report later.
 */

import type { Call, Node } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { involvesShape } from '../../types/mismatch';
import { NEVER, type Type, hasGap, isNone, unknown } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { hasUnsolved } from '../../types/substitution';
import { union } from '../../types/unions';
import { memoTable, pairKey } from '../cache';
import { specialMethodOf } from '../classes/attributes';
import { constructorOf } from '../classes/constructors';
import { expectedTypeOf } from '../expressions/context';
import { inferEntries } from '../expressions/dicts';
import { infer, isSuperCall } from '../expressions/infer';
import { NO_FINDINGS, plain } from '../findings';
import { flowTypeOfGet } from '../flow/flow-types';
import { withKnownKeys } from '../inferred/known-calls';
import { constructShape } from '../shapes/construction';
import { entriesOfArguments, isDictCall } from '../shapes/entries';
import { isKeyRead } from '../shapes/key-reads';
import { callShapeMethod } from '../shapes/methods';
import { argumentsOfCall } from './arguments';
import { callFunction } from './overloads';
import { type CallResult, type CallSite, resultOf, typedArgument } from './result';
import { specialCall } from './special-calls';

export function typeOfCall(call: Call, expected: Type | undefined): Type {
  if (isDictCall(call)) return inferEntries(call, entriesOfArguments(call.args), expected);
  return flowTypeOfGet(call, withKnownKeys(call, resultIn(call, expected).type));
}

/** The call as it is judged where it stands: by itself, unless only the type that is expected of it makes it right. */
export function callResultOf(call: Call): CallResult {
  const alone = resolveCall(call, undefined);
  return alone.findings.length > 0 ? guidedResult(call, alone, false) : alone;
}

/** The call as it is meant, which tells what its arguments should be even while they are wrong. */
export function intendedCallOf(call: Call): CallResult {
  return guidedResult(call, resolveCall(call, undefined), true);
}

function guidedResult(call: Call, alone: CallResult, mayBeWrong: boolean): CallResult {
  const expected = alone.usesContext ? expectedTypeOf(call) : undefined;
  if (!expected || expected.kind === 'unknown') return alone;
  const guided = resolveCall(call, expected);
  return guided.findings.length === 0 || (mayBeWrong && involvesShape(expected)) ? guided : alone;
}

/** The expected type is only a hint: where the arguments do not bear it out, the call stands by itself. */
function resultIn(call: Call, expected: Type | undefined): CallResult {
  const alone = resolveCall(call, undefined);
  if (!expected || !alone.usesContext) return alone;
  const { type } = alone;
  if (alone.findings.length === 0 && !hasUnsolved(type) && !involvesShape(expected) && isAssignable(type, expected))
    return alone;
  const guided = resolveCall(call, expected);
  return guided.findings.length === 0 ? guided : alone;
}

const results = memoTable<CallResult>();

export function resolveCall(call: Call, expected: Type | undefined): CallResult {
  return results(call).memo(expected ? pairKey(call, expected) : call, () => {
    const special = callShapeMethod(call, expected) ?? specialCall(call);
    if (special) return special;
    const callee = infer(call.callee);
    if (callee.kind === 'unknown') return resultOf(callee);
    const made = callee.kind === 'class' ? upperBound(callee.instance) : undefined;
    if (callee.kind === 'class' && made?.kind === 'shape') return constructShape(call, callee, made, expected);
    const result = callType(callee, { node: call, args: argumentsOfCall(call.args), expected });
    return result.findings.length > 0 && !isSure(call, callee) ? withoutFindings(result) : result;
  });
}

/** What a list or dict without an annotation was built from does not bind what is later put in it. */
function isSure({ callee }: Call, type: Type): boolean {
  const receiver = callee.kind === 'Attribute' && !isSuperCall(callee.value) ? infer(callee.value) : undefined;
  const isLoose = (one: Type): boolean =>
    one.kind === 'instance' && one.isInferred && (one.layout !== undefined || !involvesShape(one));
  if (
    receiver &&
    (hasGap(upperBound(receiver)) || (receiver.kind === 'union' ? receiver.members.some(isLoose) : isLoose(receiver)))
  )
    return false;
  return !hasGap(type);
}

function withoutFindings(result: CallResult): CallResult {
  return { ...resultOf(unknown('mixed'), NO_FINDINGS, result.bindings), signature: result.signature };
}

/** An object whose `__call__` is such an object is followed this far. */
const MAX_CALL_INDIRECTION = 4;

export function callType(callee: Type, site: CallSite, depth = 0): CallResult {
  switch (callee.kind) {
    case 'unknown':
    case 'never':
      return resultOf(callee);
    case 'function':
      return callee.binding === 'property' ? resultOf(unknown('dynamic')) : callFunction(callee, site);
    case 'class':
      return callFunction(constructorOf(callee), site);
    case 'union': {
      const all = callee.members.map((member) => ({ member, result: callType(member, site, depth) }));
      const findings = all.find(({ result }) => result.findings.length > 0)?.result.findings ?? NO_FINDINGS;
      const type = union(all.map(({ member, result }) => (isNone(member) ? NEVER : result.type)));
      const lead = all.find(({ result }) => result.signature)?.result;
      return {
        ...resultOf(
          type,
          findings,
          all.flatMap(({ result }) => result.bindings),
        ),
        signature: lead?.signature,
        usesContext: all.some(({ result }) => result.usesContext),
      };
    }
    default: {
      const method = depth < MAX_CALL_INDIRECTION ? specialMethodOf(callee, '__call__') : unknown('limit');
      if (method) return callType(method, site, depth + 1);
      const at = site.node.kind === 'Call' ? site.node.callee : undefined;
      const isByShape = callee.kind === 'shape' || (at !== undefined && isKeyRead(at));
      return resultOf(unknown('error'), [
        plain('unsupported-operation', at ?? site.node, isByShape, () => `${printBriefly(callee)} cannot be called.`),
      ]);
    }
  }
}

/** For the calls that Python makes by itself. Their findings say only that the call fails, and are never shown. */
export function callWithTypes(callee: Type, args: readonly Type[]): CallResult {
  return callType(callee, { node: NOWHERE, args: args.map(typedArgument), expected: undefined });
}

const NOWHERE: Node = { kind: 'Missing', start: 0, end: 0, parent: undefined, scope: undefined };
