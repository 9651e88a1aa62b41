/**
 * Narrowing: the type of a variable, attribute or item at one point of the code. It walks the control-flow graph
 * backward from the use to the assignments that can reach it, and applies each test on the way. A loop is repeated
 * until its types settle.
 */

import type {
  AssignmentFlow,
  CallFlow,
  ConditionFlow,
  Flow,
  JoinFlow,
  LoopFlow,
  PatternFlow,
  StartFlow,
} from '../../binder/flow';
import { asGetCall, itemKey, keyWithPrefixes, referenceKey, rootName } from '../../binder/references';
import { type Binding, type Scope, flowOf, lookUp, scopeOf } from '../../binder/scope';
import type { Attribute, Call, Name, Node, Subscript } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { upperBound } from '../../types/classes';
import { isSameType } from '../../types/equality';
import { ANY, NEVER, NO_TYPES, type Type, hasGap, isNone, membersOf, unknown } from '../../types/model';
import { itemOf } from '../../types/shapes';
import { isOversized } from '../../types/substitution';
import { mapUnion, union, widen, withoutNone } from '../../types/unions';
import { Memo, beginComputation, perUnit } from '../cache';
import { infer } from '../expressions/infer';
import { MAX_EVALUATION_DEPTH, ROOT, closeFrame, guesses, leanOn, openFrame } from '../guesses';
import { typeOfBinding, unboundType } from '../names/bindings';
import { declaredTypeOfBinding } from '../names/declared';
import { outerReferent } from '../names/modules';
import { assignedType, narrowToAssigned } from '../names/targets';
import { entriesOfArguments, writtenEntries } from '../shapes/entries';
import { narrowByPatternFlow } from './patterns';
import { isDead, mayBeDead } from './reachability';
import { narrowByTest } from './tests';

/** A loop whose types still change after this many turns, or after this many evaluations, gives Unknown. */
const MAX_LOOP_TURNS = 5;
const MAX_LOOP_STEPS = 20_000;

/** An attribute or item is traced back through at most this many steps and tests. What lies further is Unknown. */
const MAX_PATH_STEPS = 400;
const MAX_PATH_TESTS = 40;
/** How many cases of unions the tests of one reference may go through: a thousand `elif`s on a thousand shapes. */
const MAX_NARROWED_CASES = 1_200_000;

/** An item has another declared type for each narrowing of its base, and only the latest are worth keeping. */
const MAX_KEPT_INITIALS = 32;

/** The types of one reference along the flow of one unit. */
class Reference {
  readonly types = new Memo<Type>();
  narrowedCases = 0;
  /** Its own key first, and that of its root name last. */
  readonly keys: readonly string[];

  /** `initial` is the type of an attribute or item where nothing narrows it. A name has none. */
  constructor(
    readonly key: string,
    readonly initial: Type | undefined,
    readonly near: Node,
  ) {
    this.keys = keyWithPrefixes(key);
  }
}

const references = perUnit(() => new Map<string, Reference[]>());

function referenceFor(near: Node, key: string, initial: Type | undefined): Reference {
  const byKey = references(scopeOf(near).unit);
  let known = byKey.get(key);
  if (!known) byKey.set(key, (known = []));
  // The layout of an inferred dict is no part of its identity, and must not be lost.
  const isComparable =
    initial !== undefined && !(initial.kind === 'instance' && (initial.isInferred || initial.layout));
  let reference = known.findLast(
    ({ initial: other }) => other === initial || (isComparable && other !== undefined && isSameType(other, initial)),
  );
  if (!reference && known.push((reference = new Reference(key, initial, near))) > MAX_KEPT_INITIALS) known.shift();
  return reference;
}

export function flowTypeOfName(name: Name, flow: Flow): Type {
  return typeAt(referenceFor(name, name.id, undefined), flow);
}

export function typeAtEnd({ name, scope }: Binding, flow: Flow): Type {
  return typeAt(referenceFor(scope.node, name, undefined), flow);
}

function typeOfKey(expression: Attribute | Subscript | Call, key: string | undefined, initial: Type): Type {
  const root = rootName(expression.kind === 'Call' ? expression.callee : expression);
  const flow = root && flowOf(root);
  return flow && flow.kind !== 'unreachable' && key !== undefined
    ? typeAt(referenceFor(expression, key, initial), flow)
    : initial;
}

export function flowTypeOfPath(path: Attribute | Subscript, declared: Type): Type {
  return typeOfKey(path, referenceKey(path), declared);
}

/** `d.get("k")` is narrowed by what narrows `d["k"]`. */
export function flowTypeOfGet(call: Call, type: Type): Type {
  const get = asGetCall(call);
  if (!get || get.fallback || get.key.kind !== 'String' || !scopeOf(call).unit.trackedParts.has(get.key.value))
    return type;
  const base = referenceKey(get.base);
  const narrowed = base === undefined ? type : typeOfKey(call, itemKey(base, get.key.value), type);
  return narrowed.kind === 'never' ? type : narrowed;
}

function typeAt(reference: Reference, from: Flow): Type {
  const { key, keys, types } = reference;
  const tests: (ConditionFlow | PatternFlow)[] = [];
  const outer = beginComputation();
  let flow = from;
  let type = types.get(flow);
  for (let steps = 0; !type; steps++) {
    if (reference.initial && (steps > MAX_PATH_STEPS || tests.length > MAX_PATH_TESTS)) {
      type = union([reference.initial, unknown('limit')]);
      break;
    }
    switch (flow.kind) {
      case 'assignment':
        if (flow.key === key) type = typeAssigned(reference, flow);
        else if (keys.length > 1 && keys.includes(flow.key)) type = reference.initial;
        flow = flow.previous;
        break;
      case 'condition':
      case 'pattern':
        if (flow.keys.includes(key)) tests.push(flow);
        flow = flow.previous;
        break;
      case 'call':
        if (flow.key !== undefined && keys.includes(flow.key, 1)) type = typeAfterUpdate(reference, flow);
        flow = flow.previous;
        break;
      case 'read':
        steps--;
        flow = flow.previous;
        break;
      case 'swallow':
        flow = flow.previous;
        break;
      case 'finally': {
        const { assigned } = flow;
        flow = keys.some((one) => assigned.has(one)) ? flow.previous : flow.normal;
        break;
      }
      case 'loop': {
        const { assigned } = flow;
        if (keys.some((one) => assigned.has(one))) type = nested(reference, flow);
        else flow = flow.entry;
        break;
      }
      case 'join':
        type = nested(reference, flow);
        break;
      case 'start':
        if (flow.outer && keepsNarrowing(reference, flow.scope)) flow = flow.outer;
        else type = reference.initial ?? typeAtStart(reference, flow);
        break;
      case 'unreachable':
        type = NEVER;
    }
    type ??= types.get(flow);
  }
  for (let test = tests.pop(); test; test = tests.pop()) {
    if (type.kind === 'union' && (reference.narrowedCases += type.members.length) > MAX_NARROWED_CASES)
      type = unknown('limit');
    if (type.kind !== 'never') type = applyTest(type, key, test);
    types.set(test, type);
  }
  if (from.kind !== 'loop') types.set(from, type);
  leanOn(outer);
  return type;
}

/** A type variable is narrowed by its bound, and stays that variable. */
function applyTest(type: Type, key: string, test: ConditionFlow | PatternFlow): Type {
  const narrow = (value: Type): Type =>
    test.kind === 'condition' ? narrowByTest(value, key, test.test, test.holds) : narrowByPatternFlow(value, key, test);
  if (!membersOf(type).some(({ kind }) => kind === 'variable')) return narrow(type);
  return mapUnion(type, (member) => {
    if (member.kind !== 'variable') return narrow(member);
    const bound = upperBound(member);
    const narrowed = narrow(bound);
    if (narrowed === bound || narrowed.kind === 'never') return narrowed === bound ? member : narrowed;
    const definition = { ...member.definition, bound: () => narrowed, constraints: () => NO_TYPES };
    return { kind: 'variable', definition, owner: member.owner, original: member.original ?? member };
  });
}

function typeAssigned({ initial }: Reference, { target }: AssignmentFlow): Type {
  if (target.parent?.kind === 'Delete') return initial ?? NEVER;
  const type = assignedType(target);
  // What is put into an untyped container says nothing certain of what is read from it later.
  return initial?.kind === 'unknown' && target.kind !== 'Name' && (isNone(type) || initial === ANY) ? initial : type;
}

/** The type of an item after `update` on a dict that holds it; nothing if the call leaves that item alone. */
function typeAfterUpdate({ key, keys, initial }: Reference, { call, key: dict = '' }: CallFlow): Type | undefined {
  const item = keys[keys.indexOf(dict) - 1];
  if (!initial || lastNameOf(call.callee) !== 'update' || !item?.startsWith(itemKey(dict, ''))) return undefined;
  const name = item.slice(itemKey(dict, '').length);
  const entries = entriesOfArguments(call.args).flatMap(
    (one) => (one.kind === 'spread' && writtenEntries(one.value)) || one,
  );
  for (const entry of entries.toReversed()) {
    if (entry.kind === 'key' && entry.name !== name) continue;
    const source = infer(entry.value);
    if (entry.kind === 'spread' && source.kind === 'shape') {
      if (itemOf(source, name)) return initial;
    } else if (entry.kind !== 'key') return union([initial, unknown('mixed')]);
    else return item === key ? narrowToAssigned(initial, infer(entry.value, initial)) : initial;
  }
  return undefined;
}

/** A function sees the narrowing around its definition only for names that nothing assigns afterward. */
function keepsNarrowing({ keys }: Reference, inner: Scope): boolean {
  const binding = lookUp(inner, keys.at(-1) ?? '');
  if (!binding) return true;
  if (binding.scope === inner || binding.isShared) return false;
  return binding.scope.unit !== inner.unit || binding.declarations.every(({ start }) => start < inner.node.start);
}

function typeAtStart({ key, near }: Reference, { scope }: StartFlow): Type {
  const binding = lookUp(scope, key);
  if (!binding) return near.kind === 'Name' ? unboundType(near) : NEVER;
  if (binding.scope !== scope || binding.isShared) return typeOfBinding(binding);
  const shadows = scope.kind === 'module' && near.kind === 'Name' && outerReferent(scope.file, key) !== undefined;
  // It is not assigned yet on this path, so the path adds nothing, unless an annotation speaks for it.
  const isOnlyAnnotated = binding.declarations.some(
    ({ parent }) => parent?.kind === 'AnnotatedAssign' && !parent.value,
  );
  return (isOnlyAnnotated ? declaredTypeOfBinding(binding) : undefined) ?? (shadows ? unboundType(near) : NEVER);
}

function nested(reference: Reference, flow: JoinFlow | LoopFlow): Type {
  if (guesses.depth >= MAX_EVALUATION_DEPTH) {
    leanOn(ROOT.depth);
    return unknown('limit');
  }
  guesses.steps++;
  guesses.depth++;
  const type = reference.types.memo(flow, () =>
    flow.kind === 'join' ? joined(reference, flow.sources) : settleLoop(reference, flow),
  );
  guesses.depth--;
  return type;
}

function joined(reference: Reference, sources: readonly Flow[], entry?: Type): Type {
  const types = sources.map((source) => typeAt(reference, source));
  const first = entry ?? types[0] ?? NEVER;
  if (types.every((type) => type === first)) return first;
  // Only now is it worth asking which branches end in a call that never returns.
  const alive = types.flatMap((type, index) => {
    const source = sources[index];
    if (!source || type.kind === 'never' || isDead(source)) return [];
    return membersOf(type).some(isNone) && mayBeDead(source) ? withoutNone(type) : type;
  });
  if (entry) alive.unshift(entry);
  // `Any` on one path is as good as not knowing.
  return alive.length > 1 && alive.includes(ANY) && alive.some((type) => type !== ANY)
    ? union([...alive, unknown('mixed')])
    : union(alive);
}

let loopBudgetEnd = Infinity;

function settleLoop(reference: Reference, loop: LoopFlow): Type {
  const entry = typeAt(reference, loop.entry);
  const frame = openFrame(true);
  const isOutermost = guesses.openLoops++ === 0;
  if (isOutermost) loopBudgetEnd = guesses.steps + MAX_LOOP_STEPS;
  let type = entry;
  for (let turn = 1; ; turn++) {
    if (turn > MAX_LOOP_TURNS || (turn > 1 && isOversized(type)) || (guesses.steps > loopBudgetEnd && !isOutermost)) {
      type = isOversized(entry) ? unknown('limit') : union([widen(entry), unknown('limit')]);
      break;
    }
    reference.types.guess(loop, type, frame);
    const outer = beginComputation();
    const next = joined(reference, loop.repeats, type);
    const usedGuess = guesses.lowest <= frame.depth;
    leanOn(outer);
    const isSettled = !usedGuess || isSameType(next, type) || (hasGap(next) && hasGap(type));
    type = next;
    if (isSettled) break;
    frame.forget();
  }
  guesses.openLoops--;
  closeFrame(frame);
  return type;
}
