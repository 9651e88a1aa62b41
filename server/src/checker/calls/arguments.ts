import type { Argument, Node } from '../../syntax/nodes';
import { quoteString } from '../../syntax/strings';
import { tupleOf } from '../../types/classes';
import type { Signature, SignatureParameter, Type } from '../../types/model';
import { keysOf } from '../../types/shapes';
import { expandedParameters, isPositional, takesKeyword, unpackedKeywordsOf } from '../../types/signatures';
import { union } from '../../types/unions';
import { infer } from '../expressions/infer';
import { type Finding, plain } from '../findings';
import { withoutMisspelt } from '../spelling';
import { type CallArgument, type CallSite, writtenArgument } from './result';

/** The arguments of a call, with each unpacked tuple and TypedDict written out. */
export function argumentsOfCall(args: readonly Argument[]): CallArgument[] {
  const all: CallArgument[] = [];
  for (const node of args) {
    const whole = node.stars === 0 ? undefined : infer(node.value);
    const items = whole && node.stars === 1 ? tupleOf(whole) : undefined;
    if (items?.restIndex === -1) {
      for (const type of items.elements)
        all.push({ name: undefined, stars: 0, value: undefined, type, node, spreadFrom: undefined });
    } else if (whole?.kind === 'shape' && node.stars === 2) {
      for (const { name, type } of keysOf(whole).values())
        all.push({ name, stars: 0, value: undefined, type: type(), node, spreadFrom: whole });
      const mayHaveMore =
        whole.definition.isIncomplete ||
        (whole.definition.extraItems && whole.definition.extraItems.type.kind !== 'never');
      if (mayHaveMore) all.push(writtenArgument(node));
    } else
      all.push(
        ...(whole?.kind === 'union' && node.stars === 2 ? sharedKeys(node, whole.members) : []),
        writtenArgument(node),
      );
  }
  return all;
}

/** The keys that every case of an unpacked union surely gives. */
function sharedKeys(node: Argument, cases: readonly Type[]): CallArgument[] {
  const [spreadFrom] = cases;
  if (spreadFrom?.kind !== 'shape' || !cases.every((one) => one.kind === 'shape')) return [];
  return [...keysOf(spreadFrom).keys()].flatMap((name) => {
    const keys = cases.map((one) => keysOf(one).get(name));
    if (!keys.every((key) => key?.isRequired === true)) return [];
    return {
      name,
      stars: 0,
      value: undefined,
      type: union(keys.flatMap((key) => key?.type() ?? [])),
      node,
      spreadFrom,
    };
  });
}

export interface Matching {
  readonly pairs: readonly (readonly [CallArgument, SignatureParameter])[];
  /** What is left for the `ParamSpec` of the signature. */
  readonly leftOver: readonly CallArgument[];
  readonly findings: readonly Finding[];
}

/** From this many parameters on, keywords are looked up by name. */
const INDEXED_SIZE = 16;
const keywordIndexes = new WeakMap<readonly SignatureParameter[], Map<string, SignatureParameter>>();

function findKeyword(parameters: readonly SignatureParameter[], name: string): SignatureParameter | undefined {
  if (parameters.length < INDEXED_SIZE) return parameters.find((one) => one.name === name && takesKeyword(one));
  let index = keywordIndexes.get(parameters);
  if (!index)
    keywordIndexes.set(
      parameters,
      (index = new Map(
        parameters
          .filter(takesKeyword)
          .reverse()
          .map((one) => [one.name, one]),
      )),
    );
  return index.get(name);
}

export function matchArguments(signature: Signature, { node, args, isPartial }: CallSite, callee: string): Matching {
  const parameters = expandedParameters(signature);
  const pairs: [CallArgument, SignatureParameter][] = [];
  const leftOver: CallArgument[] = [];
  const findings: Finding[] = [];
  const filled = new Map<SignatureParameter, CallArgument>();
  const unpacked = unpackedKeywordsOf(signature);
  const name = subjectFor(callee);
  const strays: CallArgument[] = [];
  let next = 0;
  let hasStar = false;
  let doubleStar: CallArgument | undefined;
  for (const argument of args) {
    if (argument.name !== undefined || argument.stars === 2) continue;
    const parameter = parameters[next];
    hasStar ||= argument.stars === 1;
    const variadic = hasStar || parameter?.form === 'args' ? parameters.find(({ form }) => form === 'args') : undefined;
    if (variadic) {
      if (variadic === parameter) pairs.push([argument, variadic]);
    } else if (!hasStar && parameter && isPositional(parameter)) {
      pairs.push([argument, parameter]);
      filled.set(parameter, argument);
      next++;
    } else if (signature.rest) leftOver.push(argument);
    else if (!hasStar && findings.length === 0) {
      const limit = next === 1 ? '1 positional argument' : `${next === 0 ? 'no' : String(next)} positional arguments`;
      findings.push(plain('wrong-call', argument.node ?? node, unpacked?.kind === 'shape', `${name} takes ${limit}.`));
    }
  }
  for (const argument of args) {
    if (argument.stars === 2) doubleStar = argument;
    const keyword = argument.name;
    if (keyword === undefined) continue;
    const parameter = findKeyword(parameters, keyword);
    const earlier = parameter && filled.get(parameter);
    const variadic = parameter ? undefined : parameters.find(({ form }) => form === 'kwargs');
    const at = argument.node ?? node;
    if (parameter && !earlier) filled.set(parameter, argument);
    const receiver = earlier ? undefined : (parameter ?? variadic);
    if (receiver) pairs.push([argument, receiver]);
    else if (!parameter && signature.rest) leftOver.push(argument);
    // An optional key is often popped before the rest are passed on.
    else if (mayBeAbsent(argument) || (earlier && mayBeAbsent(earlier))) continue;
    else if (earlier) {
      findings.push(
        plain('wrong-call', at, isFromShape(argument, earlier), `${name} gets ${quoteString(keyword)} twice.`),
      );
    } else if (unpacked?.kind !== 'shape') {
      strays.push(argument);
      findings.push(
        plain('wrong-call', at, isFromShape(argument), `${name} has no parameter ${quoteString(keyword)}.`),
      );
    } else if (!argument.spreadFrom || unpacked.definition.extraItems) {
      const taken = new Set(args.flatMap((other) => other.name ?? []));
      strays.push(argument);
      findings.push({
        kind: 'unknown-key',
        node: at,
        shape: unpacked,
        key: keyword,
        value: argument.value,
        taken,
        callee,
      });
    }
  }
  if (signature.rest) leftOver.push(...args.filter(({ stars }) => stars === 2));
  const unfilled = parameters.filter(
    (one) => !filled.has(one) && one.form !== 'args' && one.form !== 'kwargs' && !(hasStar && isPositional(one)),
  );
  if (doubleStar) for (const parameter of unfilled) if (parameter.shape) pairs.push([doubleStar, parameter]);
  const anyKeyword = doubleStar && parameters.find(({ form }) => form === 'kwargs');
  if (doubleStar && anyKeyword) pairs.push([doubleStar, anyKeyword]);
  let missing = unfilled.filter((one) => !one.hasDefault && !(doubleStar && takesKeyword(one)));
  if (strays.length > 0) {
    const left = withoutMisspelt(
      missing.map((one) => one.name),
      strays.flatMap((one) => one.name ?? []),
    );
    missing = isFromShape(...strays) ? [] : missing.filter((one) => left.includes(one.name));
  }
  if (missing.length > 0 && !isPartial) findings.push(...missingFindings(missing, node, callee, isFromShape(...args)));
  return { pairs, leftOver, findings };
}

function subjectFor(callee: string): string {
  return callee ? `"${callee}"` : 'This callable';
}

function mayBeAbsent({ spreadFrom, name = '' }: CallArgument): boolean {
  return spreadFrom !== undefined && !keysOf(spreadFrom).get(name)?.isRequired;
}

function isFromShape(...args: CallArgument[]): boolean {
  return args.some(({ spreadFrom }) => spreadFrom);
}

function missingFindings(
  missing: readonly SignatureParameter[],
  node: Node,
  callee: string,
  isByShape: boolean,
): Finding[] {
  const [keys, others] = [missing.filter(({ shape }) => shape), missing.filter(({ shape }) => !shape)];
  const shape = keys[0]?.shape;
  const findings: Finding[] = shape
    ? [{ kind: 'missing-keys', node, shape, keys: keys.map(({ name }) => name), callee }]
    : [];
  const listed = others.map(({ name }) => (name ? `"${name}"` : 'a positional parameter')).join(', ');
  return others.length > 0
    ? [...findings, plain('wrong-call', node, isByShape, `${subjectFor(callee)} needs an argument for ${listed}.`)]
    : findings;
}
