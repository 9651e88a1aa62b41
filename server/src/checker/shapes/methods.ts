import type { Argument, Attribute, Call, Expression } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { none, standard } from '../../types/environment';
import { ANY, type Shape, type Type, hasGap, isNone, membersOf, unknown } from '../../types/model';
import { printBriefly } from '../../types/printing';
import { dictValueType, extraItemsOf, isClosed, itemOf, keysOf, valueTypeOf } from '../../types/shapes';
import { union, widen } from '../../types/unions';
import { argumentsOfCall } from '../calls/arguments';
import { callType } from '../calls/call';
import { type CallResult, expecting, resultOf } from '../calls/result';
import { attributeOf } from '../classes/attributes';
import { infer } from '../expressions/infer';
import { type Finding, mismatch, plain } from '../findings';
import { isKeyPresent } from '../flow/presence';
import { entriesOfArguments, keysNamedBy } from './entries';
import { accessFindings, shapeItemType } from './items';
import { judgeEntries } from './judge';

/** How many positional arguments each method takes. */
// prettier-ignore
const ARITIES = new Map<string, readonly [least: number, most: number]>([
  ['get', [1, 2]], ['pop', [1, 2]], ['setdefault', [1, 2]], ['update', [0, 1]], ['clear', [0, 0]], ['popitem', [0, 0]],
  ['__getitem__', [1, 1]], ['__setitem__', [2, 2]], ['__delitem__', [1, 1]],
]);

/** Nothing unless it calls one of the methods that depend on the keys, on a value that may be a TypedDict. */
export function callShapeMethod(call: Call, expected: Type | undefined): CallResult | undefined {
  const { callee, args } = call;
  const arity = callee.kind === 'Attribute' ? ARITIES.get(callee.name) : undefined;
  if (!arity || callee.kind !== 'Attribute') return undefined;
  const receiver = upperBound(infer(callee.value));
  const cases = membersOf(receiver).filter((one) => !isNone(one));
  if (!cases.some(({ kind }) => kind === 'shape')) return undefined;
  if (args.some(({ stars }) => stars === 1)) return resultOf(unknown('dynamic'));
  const positional = args.filter(({ name, stars }) => name === undefined && stars === 0).length;
  if (positional < arity[0] || positional > arity[1] || (callee.name !== 'update' && positional < args.length)) {
    const count = arity[0] === arity[1] ? String(arity[0]) : `${String(arity[0])} or ${String(arity[1])}`;
    return resultOf(unknown('error'), [
      plain('wrong-call', call, true, `"${callee.name}" takes ${count} positional arguments.`),
    ]);
  }
  const results = cases.map((one) => {
    if (one.kind === 'shape') return callOnShape(call, callee, one, expected, cases.length > 1);
    return callType(attributeOf(one, callee.name) ?? unknown('error'), {
      node: call,
      args: argumentsOfCall(args),
      expected,
    });
  });
  const findings = hasGap(receiver)
    ? []
    : [...keyFindings(call, callee), ...(results.find((one) => one.findings.length > 0)?.findings ?? [])];
  const type = union(results.map((one) => one.type));
  return {
    ...resultOf(
      type,
      findings,
      results.flatMap(({ bindings }) => bindings),
    ),
    usesContext: args.length > 1,
  };
}

function keyFindings({ args: [key, second] }: Call, { name, value: base }: Attribute): Finding[] {
  if (!key || name === 'update') return [];
  if (name === 'get') {
    const found = infer(key.value);
    const isString = membersOf(found).some((one) => isAssignable(one, standard('str'))) || found.kind === 'never';
    return isString
      ? []
      : [
          plain(
            'wrong-argument',
            key.value,
            true,
            () => `The key of a TypedDict is a str, not ${printBriefly(widen(found))}.`,
          ),
        ];
  }
  if (name === '__getitem__') return accessFindings(base, key.value, 'read');
  const findings = accessFindings(
    base,
    key.value,
    name === 'pop' || name === '__delitem__' ? 'remove' : 'write',
    second?.value,
  );
  // With a default, `pop` is how code strips a key that the shape does not declare.
  return name === 'pop' && second
    ? findings.filter(({ kind }) => kind !== 'unknown-key' && kind !== 'non-literal-key')
    : findings;
}

function callOnShape(
  call: Call,
  { name, value: base }: Attribute,
  shape: Shape,
  expected: Type | undefined,
  isOneCase: boolean,
): CallResult {
  const [key, second] = call.args;
  if (name === 'update') {
    const bindings = call.args.flatMap((argument) => {
      const type = argument.name === undefined ? shape : itemOf(shape, argument.name)?.type();
      return type ? expecting(argument, type) : [];
    });
    return resultOf(none(), judgeEntries(call, entriesOfArguments(call.args), shape, 'update'), bindings);
  }
  if (!key) return removeAll(call, name, shape);
  const names = keysNamedBy(key.value);
  const stored = shapeItemType(shape, key.value);
  if (name === '__getitem__' || name === '__delitem__') return resultOf(name === '__getitem__' ? stored : none());
  if (name === 'setdefault' || name === '__setitem__')
    return store(call, second, shape, names, name === 'setdefault' ? stored : none());
  const known = names?.flatMap((one) => itemOf(shape, one) ?? []);
  // In a union, a member that does not declare the key is taken not to have it, as `in` takes it.
  const isAbsent = known?.length === 0 && (isClosed(shape) || isOneCase);
  const value =
    names && known?.length === names.length
      ? stored
      : undeclaredValueType(shape, key.value, name === 'get' && (!names || !second));
  const isSure =
    known?.length === names?.length &&
    (known?.every(({ isRequired }) => isRequired) ||
      names?.every((one) => isKeyPresent(base, one, key.value, 'tested')));
  const bindings = second ? [expecting(second, value)] : [];
  if (isSure === true || (name === 'pop' && !second)) return resultOf(value, [], bindings);
  const fallback = second ? fallbackType(second, value, expected) : none();
  return resultOf(
    isAbsent ? union([fallback, ...(isClosed(shape) ? [] : [unknown('mixed')])]) : union([value, fallback]),
    [],
    bindings,
  );
}

/** A default that fits the key adds nothing to its type. */
function fallbackType({ value }: Argument, stored: Type, expected: Type | undefined): Type {
  const asStored = infer(value, stored);
  if (stored.kind !== 'unknown' && asStored.kind !== 'unknown' && isAssignable(asStored, stored)) return stored;
  // `d.get("address", {})` is how code reads on through a key that may be absent.
  return value.kind === 'Dict' && value.items.length === 0 && !expected ? infer(value) : infer(value, expected);
}

function store(
  call: Call,
  argument: Argument | undefined,
  shape: Shape,
  names: readonly string[] | undefined,
  result: Type,
): CallResult {
  const findings: Finding[] = [];
  const places = names?.map((key) => ({ key, type: itemOf(shape, key)?.type() })) ?? [
    { key: '', type: dictValueType(shape) },
  ];
  for (const { key, type } of places) {
    const found = argument ? infer(argument.value, type) : none();
    if (!type || isAssignable(found, type)) continue;
    const role = { kind: 'key', shape, key } as const;
    findings.push(
      argument
        ? mismatch(argument.value, found, type, role)
        : { kind: 'mismatch', node: call, value: undefined, found, expected: type, role },
    );
  }
  return resultOf(
    result,
    findings.slice(0, 1),
    argument ? places.flatMap(({ type }) => (type ? expecting(argument, type) : [])) : [],
  );
}

/** `clear` and `popitem` are safe only where no key, declared or not, is required or read-only. */
function removeAll(call: Call, name: string, shape: Shape): CallResult {
  const extra = extraItemsOf(shape);
  const isRemovable = [...keysOf(shape).values()].every(({ isRequired, isReadOnly }) => !isRequired && !isReadOnly);
  const type: Type =
    name === 'clear' ? none() : { kind: 'tuple', elements: [standard('str'), valueTypeOf(shape)], restIndex: -1 };
  if (isRemovable && (shape.definition.isIncomplete || extra?.isReadOnly === false)) return resultOf(type);
  const why = isRemovable ? 'a required key of one of its subtypes' : 'a key that is required or read-only';
  return resultOf(type, [
    plain(
      'unsafe-removal',
      call.callee,
      true,
      () => `"${name}" on ${printBriefly(shape)} could remove ${why}. Build a new dict instead.`,
    ),
  ]);
}

/** Only the code knows which key a computed one is, so its value is Unknown and not the `object` that it is at most. */
function undeclaredValueType(shape: Shape, key: Expression, isJudged: boolean): Type {
  if (shape.definition.extraItems) return valueTypeOf(shape);
  return isJudged && !shape.definition.isIncomplete && keysNamedBy(key) ? ANY : unknown('dynamic');
}
