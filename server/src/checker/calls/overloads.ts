import { fileOf } from '../../binder/scope';
import { lastNameOf } from '../../syntax/walk';
import { isSameType } from '../../types/equality';
import { involvesShape } from '../../types/mismatch';
import { ANY, type FunctionType, type Type, hasGap, isObject, membersOf, tuple, unknown } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { someType } from '../../types/substitution';
import { literalCases, union, widen } from '../../types/unions';
import { infer, usesContext } from '../expressions/infer';
import { plain } from '../findings';
import { isKeyRead } from '../shapes/key-reads';
import { matchArguments } from './arguments';
import type { ArgumentBinding, CallArgument, CallResult, CallSite } from './result';
import { SignatureCall, typeOfArgument } from './signature-call';

/** Unions among the arguments are tried case by case, up to this many combinations. Past it the result is Unknown. */
const MAX_COMBINATIONS = 64;

export function callFunction(callee: FunctionType, site: CallSite): CallResult {
  const { signatures, name } = callee;
  if (signatures.length === 1 && signatures[0]) return new SignatureCall(signatures[0], site, name);
  return callOverloads(callee, site, 1);
}

function callOverloads(callee: FunctionType, site: CallSite, combinations: number): CallResult {
  const { signatures, name } = callee;
  const failed: CallResult[] = [];
  let chosen: CallResult | undefined;
  for (const signature of signatures) {
    const matching = matchArguments(signature, site, name);
    if (matching.findings.length > 0) continue;
    const result = new SignatureCall(signature, site, name, matching);
    if (result.findings.length > 0) failed.push(result);
    else if (!chosen) {
      chosen = result;
      if (!site.args.some(isVague) && !result.bindings.some(isMatchedByChance)) break;
    } else if (isAmbiguous(chosen, result, site)) return withType(chosen, vagueReason(site));
  }
  if (chosen) return chosen;
  const expanded = failed.length > 0 ? expandUnion(callee, site, combinations, failed) : undefined;
  return (
    expanded ??
    nearest(callee, site, failed.length > 0 ? failed : signatures.map((one) => new SignatureCall(one, site, name)))
  );
}

function plainType({ value, type }: CallArgument): Type | undefined {
  return type ?? (value && (value.kind === 'Call' || !usesContext(value)) ? infer(value) : undefined);
}

function isVague(argument: CallArgument): boolean {
  const type = plainType(argument);
  return argument.stars > 0 || (type !== undefined && (type.kind === 'unknown' || hasGap(type)));
}

/** Whether an argument fits only because we know too little: of the `Any` inside it, or of whether a string is literal. */
function isMatchedByChance({ argument, parameter }: ArgumentBinding): boolean {
  const given = plainType(argument);
  if (given?.kind !== 'instance') return false;
  const annotation = parameter.declaration?.kind === 'Parameter' ? parameter.declaration.annotation : undefined;
  if (annotation && lastNameOf(annotation) === 'LiteralString') return fileOf(annotation).origin !== 'typeshed';
  const wanted = parameter.type();
  if (!given.args.includes(ANY) || wanted.kind !== 'instance' || wanted.args.length === 0) return false;
  return !someType(wanted, (part) => part.kind === 'unknown' || part.kind === 'variable' || isObject(part));
}

function vagueReason({ args }: CallSite): Type {
  return args.map(plainType).find((type) => type?.kind === 'unknown' && hasGap(type)) ?? unknown('dynamic');
}

/** Whether it was only an unknown argument that chose the first overload over a later one with another result. */
function isAmbiguous(first: CallResult, later: CallResult, { args }: CallSite): boolean {
  if (isSameType(first.type, later.type)) return false;
  if (first.bindings.some(isMatchedByChance)) return true;
  const others = later.bindings;
  const differs = first.bindings.some(({ argument, parameter }) => {
    const other = isVague(argument) ? others.find((one) => one.argument === argument) : undefined;
    return (
      other !== undefined &&
      !isSameType(parameter.type(), other.parameter.type()) &&
      parameter.type().kind !== 'variable'
    );
  });
  return differs || args.some(({ stars }) => stars > 0);
}

function withType(result: CallResult, type: Type, findings = result.findings): CallResult {
  const { bindings, signature } = result;
  return { type, findings, bindings, signature, guard: undefined, constructs: undefined, usesContext: false };
}

/** The cases of a union, an enum or `bool`; for a tuple, of the first element that has some. */
function casesOf(type: Type): readonly Type[] | undefined {
  if (type.kind !== 'tuple') return type.kind === 'union' ? type.members : literalCases(type);
  for (const [index, element] of type.restIndex < 0 ? type.elements.entries() : []) {
    const cases = casesOf(element);
    if (cases) return cases.map((one) => tuple(type.elements.with(index, one)));
  }
  return undefined;
}

function expandUnion(
  callee: FunctionType,
  site: CallSite,
  combinations: number,
  failed: readonly CallResult[],
): CallResult | undefined {
  for (const [index, argument] of site.args.entries()) {
    const type =
      argument.stars === 0
        ? (plainType(argument) ??
          (argument.value?.kind === 'Conditional' ||
          argument.value?.kind === 'Logical' ||
          argument.value?.kind === 'Tuple'
            ? infer(argument.value)
            : undefined))
        : undefined;
    const cases = type && casesOf(type);
    if (!cases || cases.length < 2 || !failed[0]) continue;
    if (combinations * cases.length > MAX_COMBINATIONS) return withType(failed[0], unknown('limit'), []);
    const results: CallResult[] = [];
    for (const one of cases) {
      const result = callOverloads(
        callee,
        { ...site, args: site.args.with(index, { ...argument, type: one }) },
        combinations * cases.length,
      );
      if (result.findings.length > 0) return undefined;
      results.push(result);
    }
    return results[0] && withType(results[0], union(results.map((result) => result.type)));
  }
  return undefined;
}

/** Speaks of the overload that was meant where that is plain, and of all of them where it is not. */
function nearest({ name }: FunctionType, site: CallSite, failed: readonly CallResult[]): CallResult {
  const weight = ({ findings }: CallResult): number =>
    findings.reduce(
      (sum, one) => sum + (one.kind === 'mismatch' && involvesShape(one.expected) ? 1 : one.kind === 'plain' ? 4 : 2),
      0,
    );
  const best = failed.reduce((one, other) => (weight(other) < weight(one) ? other : one));
  const isPlain = failed.every(({ findings }) => findings.some(({ node }) => node === best.findings[0]?.node));
  const isOfShape = best.findings.every((one) =>
    one.kind === 'mismatch'
      ? one.role.kind === 'key' || involvesShape(one.expected)
      : one.kind !== 'plain' || one.isByShape,
  );
  const expectations = failed.flatMap(({ findings: [first] }) => (first?.kind === 'mismatch' ? [first.expected] : []));
  if (
    isOfShape ||
    failed.length === 1 ||
    (isPlain && (expectations.length === 0 || union(expectations) === expectations[0]))
  )
    return withType(best, unknown('error'));
  const culprits = best.findings.flatMap((one) => (one.kind === 'mismatch' ? [one] : []));
  const isByShape = culprits.some(
    ({ value, found, isByShape: isSpread }) =>
      isSpread === true || (value && isKeyRead(value)) || membersOf(found).some(({ kind }) => kind === 'shape'),
  );
  const listed = (): string =>
    site.args
      .map(
        (one) =>
          `${one.name === undefined ? '' : `${one.name}=`}${printBriefly(widen(typeOfArgument(one, undefined)))}`,
      )
      .join(', ');
  const at = isPlain ? (best.findings[0]?.node ?? site.node) : site.node;
  return withType(best, unknown('error'), [
    plain('no-matching-overload', at, isByShape, () => `No overload of "${name}" takes (${listed()}).`),
  ]);
}
