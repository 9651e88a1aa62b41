import type { Lambda, Parameter } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { standard } from '../../types/environment';
import {
  type Signature,
  type SignatureParameter,
  type Type,
  callable,
  membersOf,
  signature,
  tuple,
  unknown,
} from '../../types/model';
import { expandedParameters, isPositional } from '../../types/signatures';
import { memoTable } from '../cache';
import { attributeOf } from '../classes/attributes';
import { ROOT, closeFrame, leanOn, openFrame } from '../guesses';
import { expectedTypeOf } from './context';
import { infer } from './infer';

/** The signature that a lambda is to have. */
export function wantedSignature(expected: Type | undefined): Signature | undefined {
  for (const member of expected ? membersOf(expected) : []) {
    const type = member.kind === 'instance' && member.cls.isProtocol ? attributeOf(member, '__call__') : member;
    if (type?.kind === 'function') return type.signatures[0];
  }
  return undefined;
}

function typeFor({ parameters }: Lambda, parameter: Parameter, wanted: Signature | undefined): Type {
  const vague = unknown('unannotated');
  if (parameter.form === 'args') return tuple([vague], 0);
  if (parameter.form === 'kwargs') return standard('dict', standard('str'), vague);
  const offered = wanted ? expandedParameters(wanted) : [];
  const match =
    parameter.form === 'keyword-only'
      ? offered.find(({ name }) => name === parameter.name.id)
      : offered.filter(isPositional)[parameters.indexOf(parameter)];
  return match?.type() ?? vague;
}

const parameterTypes = memoTable<Type>();
/** The lambdas whose context is being looked up, which may lead back to their own parameters. */
const asking = new Set<Lambda>();

/** The same lambda is tried against several overloads, so the types of its parameters are always a guess. */
export function lambdaParameterType(lambda: Lambda, parameter: Parameter): Type {
  const tried = parameterTypes(lambda).get(parameter);
  if (tried) return tried;
  leanOn(ROOT.depth);
  if (asking.has(lambda)) return unknown('cycle');
  asking.add(lambda);
  try {
    return typeFor(lambda, parameter, wantedSignature(expectedTypeOf(lambda)));
  } finally {
    asking.delete(lambda);
  }
}

export function underSignature<Result>(lambda: Lambda, wanted: Signature | undefined, evaluate: () => Result): Result {
  ROOT.forget();
  const frame = openFrame(true);
  for (const parameter of lambda.parameters)
    parameterTypes(lambda).guess(parameter, typeFor(lambda, parameter, wanted), frame);
  const result = evaluate();
  closeFrame(frame);
  return result;
}

export function inferLambda(lambda: Lambda, expected: Type | undefined): Type {
  const choices = expected ? membersOf(expected).filter(({ kind }) => kind === 'function') : [];
  const fitting = choices.length > 1 ? choices.find((one) => isAssignable(infer(lambda, one), one)) : undefined;
  if (fitting) return infer(lambda, fitting);
  const wanted = wantedSignature(expected);
  const returned = underSignature(lambda, wanted, () => infer(lambda.body, wanted?.returns()));
  const parameters = lambda.parameters.map((declaration): SignatureParameter => {
    const { name, form, defaultValue } = declaration;
    // It takes whatever it is given, so it must not narrow the variables of the call.
    return {
      name: name.id,
      form,
      hasDefault: defaultValue !== undefined,
      type: () => unknown('unsolved'),
      declaration,
    };
  });
  return {
    ...callable([{ ...signature(parameters, () => returned), declaration: lambda }], 'lambda'),
    binding: 'instance',
  };
}
