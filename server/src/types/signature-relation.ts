import { type Relation, assuming, fits, flipped, isAssignable } from './assignability';
import { environment } from './environment';
import { isSameType } from './equality';
import {
  ANY,
  type FunctionType,
  type Signature,
  type SignatureParameter,
  type Type,
  callable,
  signature,
  tuple,
  unknown,
} from './model';
import { isClosed } from './shapes';
import { expandedParameters, isPositional, takesKeyword, unpackedKeywordsOf } from './signatures';
import { Solver } from './solver';
import { substitute, substituteSignature } from './substitution';

export function fitsFunction(source: Type, target: FunctionType, relation: Relation): boolean {
  if (source.kind === 'class') return fitsFunction(environment().constructorOf(source), target, relation);
  if (source.kind !== 'function') {
    const call = environment().attributeOf(source, '__call__', source);
    return call !== undefined && assuming(source, target, () => fits(call, target, relation));
  }
  const { solver } = relation;
  return target.signatures.every((wanted) => {
    if (source.signatures.length > 1 && wanted.rest && solver?.owns(wanted.rest))
      return captureOverloads(source, wanted, relation);
    if (source.signatures.length > 1 && solver && !choosesOverload(wanted, solver) && !haveOneResult(source))
      return fits(unknown('dynamic'), wanted.returns(), relation);
    return source.signatures.some((given) => {
      const attempt = (): boolean => fitsSignature(given, wanted, relation);
      return solver ? solver.tentatively(attempt) : attempt();
    });
  });
}

/** Whether enough is known of what a callback will be passed to tell which of its overloads that means. */
function choosesOverload({ parameters }: Signature, solver: Solver): boolean {
  return parameters.every(
    ({ type, isUnpacked }) => !isUnpacked && substitute(type(), solver.solution).kind !== 'unknown',
  );
}

function haveOneResult({ signatures: [first, ...others] }: FunctionType): boolean {
  return others.every(({ returns }) => first && isSameType(returns(), first.returns()));
}

/** One return variable cannot hold the results of several overloads, so it is left unknown. */
function captureOverloads(source: FunctionType, wanted: Signature, relation: Relation): boolean {
  const skipped = wanted.parameters.length;
  const tails = source.signatures.map((one) => ({ ...one, parameters: one.parameters.slice(skipped) }));
  if (wanted.rest) fits(callable(tails), wanted.rest, relation);
  return fits(unknown('dynamic'), wanted.returns(), relation);
}

/** A generic function takes its own variables from the arguments that the target would pass it. */
function instantiate(given: Signature, wanted: Signature, relation: Relation): Signature {
  if (given.owners.length === 0) return given;
  const own = new Solver(given.owners);
  const outer = relation.solver;
  const passed = wanted.parameters.filter(isPositional);
  given.parameters.filter(isPositional).forEach((parameter, index) => {
    const argument = passed[index]?.type();
    if (argument && own.mentions(parameter.type())) {
      isAssignable(outer ? substitute(argument, outer.solution) : argument, parameter.type(), own);
    }
  });
  return substituteSignature(given, own.solution)[0] ?? given;
}

function fitsSignature(generic: Signature, target: Signature, relation: Relation): boolean {
  const given = instantiate(generic, target, relation);
  const ownVariables = target.owners.length > 0 ? new Solver(target.owners) : undefined;
  const wanted = ownVariables ? (substituteSignature(target, ownVariables.solution)[0] ?? target) : target;
  return parametersFit(given, wanted, relation) && fits(given.returns(), wanted.returns(), relation);
}

function isGradual(parameter: SignatureParameter | undefined): boolean {
  return parameter?.type().kind === 'unknown';
}

function parametersFit(given: Signature, wanted: Signature, relation: Relation): boolean {
  const inward = flipped(relation);
  const offered = expandedParameters(given);
  const needed = expandedParameters(wanted);
  const positional = offered.filter(isPositional);
  const [args, kwargs] = [offered.find(({ form }) => form === 'args'), offered.find(({ form }) => form === 'kwargs')];
  const [wantedArgs, wantedKwargs] = [
    needed.find(({ form }) => form === 'args'),
    needed.find(({ form }) => form === 'kwargs'),
  ];
  const used = new Set<SignatureParameter>();
  const accepts = (receiver: SignatureParameter | undefined, passed: SignatureParameter): boolean => {
    if (!receiver) return given.rest !== undefined;
    used.add(receiver);
    const mayBeLeftOut = receiver.hasDefault || receiver === args || receiver === kwargs;
    return (
      (!passed.hasDefault || mayBeLeftOut) &&
      (receiver.isUnpacked === true || fits(passed.type(), receiver.type(), inward))
    );
  };
  if (!needed.filter(isPositional).every((passed, index) => accepts(positional[index] ?? args, passed))) return false;
  if (wanted.rest) {
    const remaining = given.parameters.filter((parameter) => !used.has(parameter) || parameter === args);
    const tail =
      remaining.length === 0 && given.rest
        ? given.rest
        : callable([{ ...signature(remaining, () => ANY, given.rest), declaration: given.declaration }]);
    if (relation.solver?.owns(wanted.rest)) fits(tail, wanted.rest, relation);
    return true;
  }
  for (const passed of needed) {
    if (passed.form !== 'keyword-only') continue;
    const receiver = offered.find((one) => one.name === passed.name && takesKeyword(one)) ?? kwargs;
    // Unpacked keywords take the further keys of a subtype.
    if (!receiver && passed.shape && takesSubtypes(given)) continue;
    if (!accepts(receiver, passed)) return false;
  }
  if (isGradual(wantedArgs) && isGradual(wantedKwargs)) return true;
  const left = positional.filter((parameter) => !used.has(parameter));
  if (wantedArgs?.isUnpacked) {
    const required = left.filter(({ hasDefault }) => !hasDefault);
    if (!args && required.length === left.length)
      fits(tuple(required.map(({ type }) => type())), wantedArgs.type(), relation);
    return true;
  }
  if (wantedArgs && !accepts(args, wantedArgs)) return false;
  if (wantedKwargs && !accepts(kwargs, wantedKwargs)) return false;
  // A subtype of the unpacked shape may bring more keywords, which only `**kwargs` can take.
  if (takesSubtypes(wanted) && !kwargs && !given.rest && !unpackedKeywordsOf(given)) return false;
  return offered.every((one) => used.has(one) || one.hasDefault || one === args || one === kwargs);
}

function takesSubtypes(signature: Signature): boolean {
  const unpacked = unpackedKeywordsOf(signature);
  return unpacked?.kind === 'shape' && !isClosed(unpacked);
}
