/** Forward through a call: what becomes of a value that is its callee, its receiver or one of its arguments. */

import { type ContainerMethod, EACH } from '../facts/methods';
import type { CallArgumentFact, CallFact } from '../facts/model';
import { eachTarget } from './calls';
import { eachKeyAt } from './entries';
import { type FlowNode, containerAt, textAt } from './frames';
import { routesOf } from './routes';
import { isTable } from './tables/carry';
import type { Trace } from './uses';
import { type CallTarget, type Container, type Invocation, type Opaque, holdsItems } from './values';

const ANY_ITEM: ContainerMethod = { gives: 'item' };
const EACH_ITEM: ContainerMethod = { gives: 'each' };

export function useAsCallee(trace: Trace, call: FlowNode, fact: CallFact): void {
  const { value, emit } = trace;
  if (fact.method === '__same__' && value.kind !== 'container' && !isTable(value)) return trace.reach(call);
  if (fact.method === '__getitem__' && value.kind === 'class') return trace.reach(call);
  if (fact.method === undefined || value.kind === 'instance') emit({ kind: 'call', at: call });
  if (fact.method === undefined || value.kind === 'function' || value.kind === 'class') return;
  if (value.kind === 'instance' && fact.method !== EACH) return;
  eachTarget(call, fact, value, (target) => {
    if (target.kind === 'container') useAsReceiver(trace, call, fact, target.method);
    else if (target.kind === 'format') emit({ kind: 'format', at: call });
    else if (target.kind === 'value' && target.result === value) trace.reach(call);
    else if (target.kind === 'function' && target.invocation.receiver === value) {
      const frame = trace.solver.frameOf(target.invocation);
      const self = frame.function?.parameters[0];
      if (self) trace.reach(frame.at(self.slot));
    } else if (target.kind === 'library' && !target.isOfTables) {
      trace.escape(call, `.${fact.method ?? ''}`, value.kind === 'text' ? 'shows' : 'holds');
      if (value.kind === 'text' && target.result?.kind === 'text') trace.reach(call);
    }
  });
}

function useAsReceiver(trace: Trace, call: FlowNode, { args }: CallFact, method: ContainerMethod): void {
  const { value, emit } = trace;
  const slots = args.map((argument) => call.at(argument.value));
  if (method.gives === 'receiver' || (method.gives === 'copy' && value.kind === 'opaque')) trace.reach(call);
  else if (method.gives === 'copy' && value.kind === 'container')
    emit({ kind: 'copy', at: call, into: containerAt(call, value.form) });
  if (args.some(({ stars }) => stars === 1)) trace.escape(call, 'a call with unpacked arguments');
  else if (method.merges) {
    for (const { keyword, value: slot } of args) {
      if (keyword === undefined) emit({ kind: 'merge', at: call, source: call.at(slot) });
      else
        emit({
          kind: 'access',
          at: call,
          method: { access: 'write', stores: true },
          keySlot: call.at(keyword),
          stored: call.at(slot),
        });
    }
  } else if (method.gives !== 'copy') {
    const keySlot = method.access || method.gives === 'each' ? slots[0] : undefined;
    const stored = method.stores ? slots[keySlot ? 1 : slots.length - 1] : undefined;
    emit({ kind: 'access', at: call, method, keySlot, stored, target: method.gives && call });
  }
}

export function useAsArgument(trace: Trace, call: FlowNode, argument: CallArgumentFact, target: CallTarget): void {
  const { fact } = call;
  if (fact.kind !== 'call') return;
  if (argument.stars === 2) trace.emit({ kind: 'unpack', at: call, target });
  switch (target.kind) {
    case 'function':
      return passTo(trace, argument, target.invocation);
    case 'container':
      return passToContainer(trace, call, fact, argument, target.receiver, target.method);
    case 'format':
      return trace.value.kind === 'text'
        ? trace.escape(call, 'a formatted string', 'shows')
        : trace.emit({ kind: 'format', at: call });
    case 'library': {
      if (target.isOfTables && !/^(?:function|method|class|instance)$/.test(trace.value.kind))
        return trace.emit({ kind: 'table', at: call, argument });
      const isRead = target.reach === 'shows' && holdsItems(trace.value) && isTextReadBack(call);
      const reach = isRead ? 'reads' : argument.stars > 0 && target.reach === 'holds' ? 'copies' : target.reach;
      trace.emit({ kind: 'escape', at: call, reach, to: nameOfCallee(call), argument });
      if (fact.isDecorator) trace.reach(call);
      return;
    }
    case 'value':
  }
}

/** As in `"k" in str(d)` or `literal_eval(repr(d))`, where the keys in the text matter. */
function isTextReadBack(call: FlowNode): boolean {
  return call.frame.unit.usersOf(call.slot).some((slot) => {
    const user = call.at(slot);
    const { fact } = user;
    return fact.kind === 'call' && (fact.callee === call.slot || nameOfCallee(user).endsWith('eval'));
  });
}

function passTo(trace: Trace, argument: CallArgumentFact, invocation: Invocation): void {
  const frame = trace.solver.frameOf(invocation);
  const { call: at } = invocation;
  for (const route of routesOf(invocation)) {
    const parameter = route.argument === argument ? frame.function?.parameters[route.parameter] : undefined;
    if (!parameter) continue;
    const node = frame.at(parameter.slot);
    const pack = (): Container => containerAt(node, parameter.form === 'args' ? 'tuple' : 'dict');
    if (route.kind === 'whole') trace.reach(node);
    else if (route.kind === 'packed') trace.store(pack(), route.key, at);
    else if (route.kind === 'forwarded') trace.copyInto(pack(), at, route.moved);
    else
      trace.emit({
        kind: 'access',
        at,
        method: argument.stars === 2 ? ANY_ITEM : EACH_ITEM,
        key: route.key,
        target: node,
      });
  }
}

function passToContainer(
  trace: Trace,
  call: FlowNode,
  { args }: CallFact,
  argument: CallArgumentFact,
  receiver: Container | Opaque,
  method: ContainerMethod,
): void {
  const position = args.indexOf(argument);
  const isKeyed = method.access !== undefined && (receiver.kind === 'opaque' || receiver.form === 'dict');
  if (method.merges) {
    if (argument.keyword !== undefined) return trace.store(receiver, textAt(call.at(argument.keyword)).value, call);
    trace.copyInto(receiver, call);
    if (receiver.kind === 'opaque' && receiver.why !== 'override')
      trace.emit({
        kind: 'escape',
        at: call,
        reach: 'copies',
        to: 'a container whose origin is not known',
        wanted: receiver.type,
      });
  } else if (isKeyed && position === 0) {
    if (method.stores) trace.becomeKey(receiver, call);
    else trace.emit({ kind: 'key', at: call, dict: receiver });
  } else if (position > 0 || !method.access) {
    const key = isKeyed && args[0] ? call.at(args[0].value) : undefined;
    if (method.stores && position === args.length - 1)
      eachKeyAt(key, 'write', (name) => trace.store(receiver, name, call));
    if (method.hasDefault) trace.reach(call);
  }
}

/** The name of a keyword argument is a key of `**kwargs`, or of the dict that is updated. */
export function useAsKeyword(trace: Trace, call: FlowNode, argument: CallArgumentFact, target: CallTarget): void {
  if (target.kind === 'container' && target.method.merges) return trace.becomeKey(target.receiver, call);
  const route =
    target.kind === 'function' ? routesOf(target.invocation).find((one) => one.argument === argument) : undefined;
  if (target.kind !== 'function' || route?.kind !== 'packed') return trace.escape(call, nameOfCallee(call), 'reads');
  const frame = trace.solver.frameOf(target.invocation);
  const parameter = frame.function?.parameters[route.parameter];
  if (parameter) trace.becomeKey(containerAt(frame.at(parameter.slot), 'dict'), call);
}

/** As the user's code spells it, such as `json.dumps`. */
export function nameOfCallee(call: FlowNode): string {
  const { file, span } = call.inUserCode;
  return /^[\w.]+/.exec(file.text.slice(span.start, span.end))?.[0] ?? 'a call';
}
