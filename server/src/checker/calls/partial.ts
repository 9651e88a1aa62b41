import type { Call } from '../../syntax/nodes';
import { ANY_PARAMETERS, type Signature, type SignatureParameter, type Type, callable } from '../../types/model';
import { isPositional } from '../../types/signatures';
import { hasUnsolved } from '../../types/substitution';
import { constructorOf } from '../classes/constructors';
import { infer } from '../expressions/infer';
import { argumentsOfCall } from './arguments';
import { type CallResult, resultOf } from './result';
import { SignatureCall } from './signature-call';

/**
 * `functools.partial(f, …)`: the arguments are judged against `f`, and the result is `f` without them.
 * Nothing where `f` is overloaded or it is not known which arguments are given; typeshed then answers.
 */
export function callPartial(call: Call): CallResult | undefined {
  const [first, ...rest] = call.args;
  if (!first || first.name !== undefined || first.stars > 0) return undefined;
  const target = infer(first.value);
  const callee = target.kind === 'class' ? constructorOf(target) : target;
  if (callee.kind !== 'function' || callee.binding === 'property') return undefined;
  const [whole, second] = callee.signatures;
  const args = argumentsOfCall(rest);
  if (!whole || second || whole.rest || args.some(({ stars }) => stars > 0)) return undefined;

  const given = new SignatureCall(whole, { node: call, args, expected: undefined, isPartial: true }, callee.name);
  const keywords = new Set(args.flatMap(({ name }) => name ?? []));
  const parameters = remainingParameters(whole, args.length - keywords.size, keywords);
  const returns = (): Type => (hasUnsolved(given.type) ? whole.returns() : given.type);
  const type = callable([{ ...whole, parameters, returns }], 'partial');
  return { ...resultOf(type, given.findings, given.bindings), signature: whole };
}

function remainingParameters(
  { parameters }: Signature,
  positionalCount: number,
  keywords: ReadonlySet<string>,
): SignatureParameter[] {
  return parameters
    .filter((parameter, index) => index >= positionalCount || !isPositional(parameter))
    .map((parameter) => {
      if (parameter.form === 'kwargs')
        return { ...parameter, given: new Set([...(parameter.given ?? []), ...keywords]) };
      if (parameter.form === 'args' && parameter.isUnpacked) return ANY_PARAMETERS[0] ?? parameter;
      return keywords.has(parameter.name) ? { ...parameter, hasDefault: true } : parameter;
    });
}
