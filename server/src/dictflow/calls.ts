/** What a call may run, and who calls a function. */

import { infer } from '../checker/expressions/infer';
import { CONTAINER_METHODS, EACH, reachOfLibrary } from '../facts/methods';
import { type CallArgumentFact, type CallFact, operandsOf } from '../facts/model';
import { shapesOf } from '../types/shapes';
import { eachAttribute } from './attributes';
import { type LibraryCaller, libraryCallerBy } from './callbacks';
import { type FlowFrame, type FlowNode, opaqueAt } from './frames';
import type { WorkspaceClass } from './links';
import { namespaceTarget } from './namespaces';
import { classOfFrame, textMadeFrom, valuesAt } from './origins';
import { hasSourceFor } from './outside';
import { modelNamed } from './standard-library';
import { callOnTable, callTableFunction, isTable } from './tables/carry';
import { validationAt } from './tables/declared';
import { expressionAt } from './typed';
import { usesOfValue } from './uses';
import {
  type CallTarget,
  type Closure,
  type Container,
  type Invocation,
  type Opaque,
  type ScalarValue,
  type TextValue,
  type Value,
  holdsItems,
  scalarValue,
} from './values';
import type { Cell } from './worklist';

/** These keep enough of a string for it to serve as the same template. */
const KEEPS_TEXT = /^(?:[lr]?strip|replace|expandtabs|__iadd__|__same__)$/;
export const FORMAT_METHODS = /^(?:format|format_map|__mod__)$/;

type AddTarget = (target: CallTarget) => void;

export function targetsAt(call: FlowNode): Cell<CallTarget> {
  return (call.targets ??= call.frame.solver.cell<CallTarget>(({ add }) => {
    const { fact } = call;
    if (fact.kind === 'call') valuesAt(call.at(fact.callee)).each((callee) => eachTarget(call, fact, callee, add));
  }));
}

/** What a call does if its callee, or for a method its receiver, is this value. */
export function eachTarget(call: FlowNode, fact: CallFact, callee: Value, add: AddTarget): void {
  const { method } = fact;
  if (method === undefined) return callValue(call, fact, callee, add);
  if (callee.kind === 'text' || callee.kind === 'scalar') return callOnScalar(call, method, callee, add);
  if (isTable(callee)) return callOnTable(call, fact, callee, add);
  const validation = callee.kind === 'class' ? validationAt(call, fact, callee.cls) : undefined;
  if (validation) return add(validation);
  if (holdsItems(callee) && callOnContainer(call, fact, method, callee, add)) return;
  if (method === '__same__') return add({ kind: 'value', result: callee });
  if (method === '__caught__')
    return add({ kind: 'value', result: callee.kind === 'class' ? callee.cls.openInstance : caughtAt(call, callee) });
  // `Box[int]` is still the class.
  if (callee.kind === 'class' && method === '__getitem__') return add({ kind: 'value', result: callee });
  if (callee.kind === 'instance' && method === '__item__') return;
  const model = callee.kind === 'instance' && method === EACH ? modelNamed(call, 'instance.__each__') : undefined;
  if (model) return add(functionTarget(model, call, callee, []));
  const hasProtocol =
    callee.kind !== 'instance' ||
    callee.cls.activeBases.length > 0 ||
    callee.cls.lineage.some((one) => one.bindsOf(method).length > 0);
  if (!hasProtocol && call.isInModel && /^__a?(?:iter|next)__$/.test(method)) return;
  eachAttribute(call, callee, method, (member) => callValue(call, fact, member, add));
}

function caughtAt(call: FlowNode, exception: Value): Opaque {
  return opaqueAt(
    call,
    'library',
    exception.kind === 'opaque' && exception.name !== undefined ? `${exception.name}()` : undefined,
  );
}

function callOnScalar(call: FlowNode, method: string, receiver: TextValue | ScalarValue, add: AddTarget): void {
  if (receiver.kind === 'scalar' && receiver.type === 'None') return;
  if (FORMAT_METHODS.test(method)) return add({ kind: 'format', template: receiver });
  const result =
    receiver.kind === 'text' && KEEPS_TEXT.test(method) ? textMadeFrom(call, receiver) : scalarValue('other');
  add({ kind: 'library', callee: undefined, reach: method === 'join' ? 'reads' : 'shows', result });
}

/** Says whether the method is one that containers have, and the receiver is taken for one. */
function callOnContainer(
  call: FlowNode,
  fact: CallFact,
  name: string,
  receiver: Container | Opaque,
  add: AddTarget,
): boolean {
  const isSyntax = name.startsWith('__');
  if (receiver.kind === 'opaque') {
    if (receiver.why === 'override') return true;
    if (FORMAT_METHODS.test(name)) {
      add({ kind: 'format', template: receiver });
      return true;
    }
    const hasKeys = receiver.type !== undefined && shapesOf(receiver.type).length > 0;
    const isParser = hasKeys && fact.args.length > 0 && /^configparser\.\w+\(\)$/.test(receiver.name ?? '');
    const ofParser = isParser ? modelNamed(call, `parser.${name}`) : undefined;
    if (ofParser) {
      add(functionTarget(ofParser, call, receiver, fact.args));
      return true;
    }
    const hasKeywords = fact.args.some(({ keyword, stars }) => keyword !== undefined || stars === 2);
    const isModule = receiver.name !== undefined && !/[([]/.test(receiver.name) && receiver.name !== 'os.environ';
    if (!isSyntax && !hasKeys && (isModule || (hasKeywords && name !== 'update' && name !== 'sort'))) return false;
    // A dict's `values` takes no argument, unlike a query set's.
    if (name === 'values' && fact.args.length > 0) return false;
    const isNameless = name === 'values' && receiver.name === undefined;
    if (!isSyntax && !hasKeys && !isNameless && hasSourceFor(`${receiver.name ?? ''}.${name}`)) return false;
  }
  const isSequence = receiver.kind === 'container' && receiver.form !== 'dict';
  const model = (isSequence ? modelNamed(call, `list.${name}`) : undefined) ?? modelNamed(call, `container.${name}`);
  const method = CONTAINER_METHODS.get(name === '__same__' ? 'copy' : name === '__aenter__' ? '__enter__' : name);
  if (model) add(functionTarget(model, call, receiver, fact.args));
  else if (method && receiver.kind === 'opaque' && /^__a?enter__$/.test(name) && !receiver.type)
    add({ kind: 'value', result: receiver });
  else if (method) add({ kind: 'container', receiver, method });
  else if (receiver.kind === 'opaque') return false;
  else if (FORMAT_METHODS.test(name)) add({ kind: 'format', template: receiver });
  else add({ kind: 'library', callee: undefined, reach: 'holds' });
  return true;
}

function callValue(call: FlowNode, fact: CallFact, callee: Value, add: AddTarget, depth = 0): void {
  switch (callee.kind) {
    case 'function':
      return add(functionTarget(callee, call, undefined, fact.args));
    case 'method':
      return add(functionTarget(callee.closure, call, callee.receiver, fact.args));
    case 'class':
      return construct(call, fact, callee.cls, add);
    case 'instance':
      if (depth > 0) return add({ kind: 'library', callee: undefined, reach: 'holds' });
      return eachAttribute(call, callee, '__call__', (member) => callValue(call, fact, member, add, depth + 1));
    case 'opaque': {
      if (callee.why === 'override') return;
      const name = callee.name ?? (callee.parent?.step === 'attribute' ? `.${String(callee.parent.key)}` : '');
      if (callTableFunction(call, name, add)) return;
      const model = modelNamed(call, name) ?? modelNamed(call, `any${name.slice(name.lastIndexOf('.'))}`);
      if (model) return add(functionTarget(model, call, undefined, fact.args));
      const reach = reachOfLibrary(name);
      if (reach === 'nothing') return add({ kind: 'value', result: scalarValue('other') });
      return add({ kind: 'library', callee, reach, ...(reach === 'shows' && { result: scalarValue('other') }) });
    }
    case 'container':
    case 'module':
    case 'super':
    case 'text':
    case 'scalar':
  }
}

function construct(call: FlowNode, fact: CallFact, cls: WorkspaceClass, add: AddTarget): void {
  const { solver } = call.frame;
  if (cls.libraryBases.some((name) => name.endsWith('.TypedDict'))) {
    const made = call.isInModel ? undefined : expressionAt(call);
    const result = opaqueAt(call, 'annotation', undefined, made && infer(made));
    return add({ kind: 'container', receiver: result, method: { merges: true, gives: 'receiver' } });
  }
  const namespace = namespaceTarget(call, cls);
  if (namespace) add(namespace);
  const owners = cls.lineage.filter((one) => one.bindsOf('__init__').length > 0);
  const [owner] = owners;
  const isLost =
    !owner ||
    (owners.length > 1 && isSynthesized(owner)) ||
    cls.lineage.some((one) => one.bindsOf('__new__').length > 0);
  if (isLost) add({ kind: 'library', callee: undefined, reach: 'holds', result: cls.instance });
  for (const slot of owner?.bindsOf('__init__') ?? []) {
    valuesAt(solver.nodeAt(owner?.unit ?? cls.unit, slot)).each((init) => {
      if (init.kind === 'function') add(functionTarget(init, call, cls.instance, fact.args, !namespace));
      else add({ kind: 'library', callee: undefined, reach: 'holds', result: cls.instance });
    });
  }
}

/** A dataclass that inherits fields takes them too, which its synthesized constructor does not show. */
function isSynthesized(cls: WorkspaceClass): boolean {
  return cls.bindsOf('__init__').some((slot) => {
    const value = cls.unit.fact(operandsOf(cls.unit.fact(slot))[0] ?? slot);
    return value.kind === 'function' && !value.isOutermost && cls.unit.data.functions[value.index]?.isSynthesized;
  });
}

export function invocationOf(
  closure: Closure,
  call: FlowNode,
  receiver: Value | undefined,
  args: readonly CallArgumentFact[],
  isConstructor = false,
): Invocation {
  const byReceiver = call.once(closure, () => new Map<Value | undefined, Invocation>());
  let invocation = byReceiver.get(receiver);
  if (!invocation) byReceiver.set(receiver, (invocation = { closure, call, receiver, args, isConstructor }));
  return invocation;
}

function functionTarget(
  closure: Closure,
  call: FlowNode,
  receiver: Value | undefined,
  args: readonly CallArgumentFact[],
  isConstructor = false,
): CallTarget {
  const invocation = invocationOf(closure, call, receiver, args, isConstructor);
  return call.once(invocation, () => ({ kind: 'function', invocation }));
}

/** The calls that run a frame. Nothing stands for a caller that cannot be seen. */
export function eachInvocation(
  frame: FlowFrame,
  visit: (invocation: Invocation | undefined, library?: LibraryCaller) => void,
): void {
  if (frame.invocation) visit(frame.invocation);
  else if (frame.closure)
    callersOf(frame.closure).each((caller) =>
      typeof caller === 'string' ? visit(undefined) : 'signature' in caller ? visit(undefined, caller) : visit(caller),
    );
}

/** `outside`: the function goes to code that may call it. `nobody`: no call of it is found at all. */
export type Caller = Invocation | LibraryCaller | 'outside' | 'nobody';

export function callersOf(closure: Closure): Cell<Caller> {
  const { solver } = closure.origin.frame;
  const isOurs = (other: Closure): boolean => other.unit === closure.unit && other.index === closure.index;
  return solver.once(closure, 'callers', () =>
    solver.cell<Caller>((cell) => {
      const { add } = cell;
      solver.work.whenIdle(() => {
        if (cell.items.size === 0) add('nobody');
      });
      const cls = classOfFrame(solver.sharedFrame(closure));
      const own = closure.unit.data.functions[closure.index];
      if (own?.isSynthesized && cls && cls.lineage.length > 1) add('outside');
      usesOfValue(closure).each((use) => {
        if (use.kind === 'escape' && use.reach !== 'shows') add(libraryCallerBy(use) ?? 'outside');
        if (use.kind !== 'call') return;
        const { at } = use;
        if (at.fact.kind === 'attribute') return add(invocationOf(closure, at, cls?.openInstance, []));
        const isByName = at.fact.kind === 'call' && at.fact.method === own?.name;
        targetsAt(at).each((target) => {
          if (target.kind === 'function' && isOurs(target.invocation.closure)) add(target.invocation);
          const isUnseen =
            target.kind === 'container'
              ? target.receiver.kind === 'opaque'
              : target.kind === 'library' && target.callee !== undefined;
          if (isByName && isUnseen) add('outside');
        });
      });
    }),
  );
}
