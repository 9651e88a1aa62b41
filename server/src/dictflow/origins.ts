/** Backward: the values that a slot can hold. */

import { fileOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { infer } from '../checker/expressions/infer';
import { type CallFact, type ContainerKind, type Fact, type Slot, operandsOf } from '../facts/model';
import type { Type } from '../types/model';
import { someType } from '../types/substitution';
import { eachAttribute, eachGlobal } from './attributes';
import { eachInvocation, targetsAt } from './calls';
import { eachInLoop, eachItem, eachKeyAt, eachKeyOf } from './entries';
import { type FlowFrame, type FlowNode, closureAt, containerAt, opaqueAt, textAt } from './frames';
import { type WorkspaceClass, isOwnFile } from './links';
import { shapeByComment, shapeFromSources, shapeInLoop, valuesFromSources, valuesMadeAt } from './outside';
import { routesOf } from './routes';
import type { FlowSolver } from './solver';
import { isReflection } from './standard-library';
import { isAccessor, isTable, joinedTable } from './tables/carry';
import { tableByComment, underAnnotation } from './tables/declared';
import { annotatedAt, expressionAt, partsOfOpaque, speaksForItself, valuesOfType } from './typed';
import {
  type CallTarget,
  type Invocation,
  type ItemKey,
  type ModuleValue,
  type Opaque,
  type TextValue,
  type Value,
  holdsItems,
  scalarValue,
} from './values';
import type { Cell } from './worklist';

export function valuesAt(node: FlowNode): Cell<Value> {
  return (node.values ??= node.frame.solver.cell<Value>((cell) => fill(node, cell)));
}

function fill(node: FlowNode, cell: Cell<Value>): void {
  const { fact, frame } = node;
  const { solver } = frame;
  const { add } = cell;
  switch (fact.kind) {
    case 'text':
      return add(textAt(node));
    case 'scalar':
      return add(scalarValue(fact.type));
    case 'compare':
    case 'store':
      return add(scalarValue('other'));
    case 'either':
    case 'bind':
      for (const source of operandsOf(fact)) valuesAt(node.at(source)).each(add);
      return;
    case 'make':
      return add(containerAt(node, formOfDisplay(fact)));
    case 'join':
      for (const part of fact.parts) valuesAt(node.at(part)).each((value) => add(joined(node, value)));
      return;
    case 'parameter':
      return fillParameter(node, fact.index, cell);
    case 'global':
      return eachGlobal(node, node.file, fact.name, add);
    case 'import':
      return fillImport(node, fact, add);
    case 'attribute':
      return valuesAt(node.at(fact.base)).each((base) =>
        isTable(base) && isAccessor(node) ? add(base) : eachAttribute(node, base, fact.name, add),
      );
    case 'call':
      return targetsAt(node).each((target) => fillResult(node, fact, target, add));
    case 'function':
      return add(closureAt(node));
    case 'class':
      return add(solver.links.classAt(frame.unit, fact.index).value);
    case 'super': {
      const after = classOfFrame(frame);
      return valuesAt(node.at(fact.self)).each((receiver) => {
        const isKnown = after && (receiver.kind === 'instance' || receiver.kind === 'class');
        add(isKnown ? node.once(receiver, () => ({ kind: 'super', after, receiver })) : opaqueAt(node, 'unknown'));
      });
    }
    case 'declared':
      return fillDeclared(node, fact.source, add);
    case 'shaped':
      return fillShaped(node, fact.source, add);
    case 'lost':
      return add(opaqueAt(node, fact.parts.length > 0 ? 'reflection' : 'unknown'));
  }
}

/** The positions of a tuple that unpacks something are not known. */
export function formOfDisplay({ container, entries }: Fact & { kind: 'make' }): ContainerKind {
  return container === 'tuple' && entries.some(({ isUnpacked }) => isUnpacked) ? 'list' : container;
}

/** What `+`, `|` or a slice makes of one of its operands. */
export function joined(node: FlowNode, operand: Value): Value {
  if (operand.kind === 'text') return textMadeFrom(node, operand);
  if (operand.kind === 'scalar') return scalarValue(operand.type === 'None' ? 'other' : operand.type);
  if (isTable(operand)) return joinedTable(node, operand);
  if (!holdsItems(operand)) return opaqueAt(node, 'unknown');
  const isMerge = node.fact.kind === 'join' && node.fact.operator === '|';
  return containerAt(node, isMerge && (operand.kind === 'opaque' || operand.form === 'dict') ? 'dict' : 'list');
}

export function textMadeFrom({ frame: { solver } }: FlowNode, text: TextValue): TextValue {
  return text.whole ? text : solver.once(text, 'part', () => ({ ...text, whole: text }));
}

/** The class of the method that a frame runs. */
export function classOfFrame({ closure, solver }: FlowFrame): WorkspaceClass | undefined {
  const { fact, frame } = closure?.origin ?? {};
  return fact?.kind === 'function' && fact.cls !== undefined && frame
    ? solver.links.classAt(frame.unit, fact.cls)
    : undefined;
}

function fillParameter(node: FlowNode, index: number, { add }: Cell<Value>): void {
  const { frame } = node;
  const parameter = frame.function?.parameters[index];
  if (!parameter) return;
  if (parameter.form === 'args' || parameter.form === 'kwargs')
    return add(containerAt(node, parameter.form === 'args' ? 'tuple' : 'dict'));
  const cls = index === 0 && !frame.invocation ? classOfFrame(frame) : undefined;
  const binding = frame.closure?.origin.fact.kind === 'function' ? frame.closure.origin.fact.binding : 'static';
  if (cls && binding !== 'static') return add(binding === 'class' ? cls.value : cls.openInstance);
  if (valuesFromSources(node, add)) return;
  // A default is made once, for all calls.
  const fallback =
    parameter.fallback === undefined
      ? undefined
      : (frame.closure && !node.isInModel ? frame.solver.sharedFrame(frame.closure) : frame).at(parameter.fallback);
  eachInvocation(frame, (invocation, library) => {
    const passed =
      library?.signature.parameters[index - Number(binding !== 'static' && classOfFrame(frame) !== undefined)];
    if (passed) return valuesMadeAt(node, passed.type()).forEach(add);
    if (!invocation) {
      add(opaqueAt(node, 'outside caller'));
      if (fallback) valuesAt(fallback).each(add);
      return;
    }
    if (index === 0 && invocation.receiver) return add(invocation.receiver);
    const routes = routesOf(invocation).filter((route) => route.parameter === index);
    for (const route of routes) {
      const given = valuesAt(invocation.call.at(route.argument.value));
      if (route.kind === 'whole') given.each(add);
      else if (route.kind === 'item') given.each((packed) => eachUnpacked(node, packed, route.key, add));
    }
    if (fallback && !routes.some(({ kind }) => kind === 'whole')) valuesAt(fallback).each(add);
  });
}

function eachUnpacked(at: FlowNode, packed: Value, key: ItemKey, add: (value: Value) => void): void {
  if (holdsItems(packed)) (typeof key === 'string' ? eachItem : eachInLoop)(packed, key, add);
  else if (packed.kind !== 'scalar') add(opaqueAt(at, 'unknown'));
}

function fillImport(
  node: FlowNode,
  { level, module, name }: Fact & { kind: 'import' },
  add: (value: Value) => void,
): void {
  const { solver } = node.frame;
  const file = solver.program.resolveImport(node.file, level, module);
  if (file && isOwnFile(file)) {
    const value = moduleValue(solver, file);
    return name === undefined ? add(value) : eachAttribute(node, value, name, add);
  }
  // The standard library's types name no key, and cost more to load than they tell.
  const type: Type | undefined =
    file && file.origin !== 'typeshed' ? { kind: 'module', file, importer: node.file } : undefined;
  const root = opaqueAt(node, file ? 'library' : 'unresolved import', '.'.repeat(level) + module, type);
  for (const value of name === undefined ? [root] : partsOfOpaque(root, 'attribute', name)) add(value);
}

export function moduleValue(solver: FlowSolver, file: SourceFile): ModuleValue {
  return solver.once(file, 'module', () => ({ kind: 'module', file }));
}

function fillDeclared(node: FlowNode, source: Slot | undefined, add: (value: Value) => void): void {
  const asTable = underAnnotation(node);
  if (asTable)
    return source === undefined
      ? add(asTable(undefined))
      : valuesAt(node.at(source)).each((value) => add(asTable(value)));
  const type = annotatedAt(node);
  const addDeclared = (): void =>
    valuesOfType(node.frame.solver, type, (rest) => opaqueAt(node, 'annotation', undefined, rest)).forEach(add);
  if (speaksForItself(type)) addDeclared();
  else if (source !== undefined) {
    const saysMore = someType(
      type,
      (part) =>
        part.kind === 'shape' || (part.kind === 'instance' && fileOf(part.cls.declaration).origin !== 'typeshed'),
    );
    valuesAt(node.at(source)).each((value) =>
      saysMore && value.kind === 'opaque' && !value.type && !value.name ? addDeclared() : add(value),
    );
  }
}

/** The comment stands in for a value of which nothing is known. A dict that is known is still that dict. */
function fillShaped(node: FlowNode, source: Slot | undefined, add: (value: Value) => void): void {
  const type = shapeByComment(node);
  if (type) add(opaqueAt(node, 'library', undefined, type));
  if (source !== undefined)
    valuesAt(node.at(source)).each((value) => {
      const table = type && tableByComment(node, type, value);
      if (table) add(table);
      else if (!type || value.kind !== 'opaque' || value.type) add(value);
    });
}

function fillResult(node: FlowNode, fact: CallFact, target: CallTarget, add: (value: Value) => void): void {
  switch (target.kind) {
    case 'function':
      return eachResult(target.invocation, add);
    case 'value':
      return add(target.result);
    case 'format':
      return add(scalarValue('str'));
    case 'library':
      if (target.result) return add(target.result);
      // A library's decorator most likely gives back much the same function.
      if (fact.isDecorator && fact.args[0]) valuesAt(node.at(fact.args[0].value)).each(add);
      return resultsOfLibrary(node, target.callee).forEach(add);
    case 'container': {
      const { receiver, method } = target;
      const [first, second] = fact.args.map(({ value }) => node.at(value));
      const item = method.gives === 'each' && receiver.kind === 'opaque' ? shapeInLoop(node, receiver) : undefined;
      if (item) return valuesMadeAt(node, item).forEach(add);
      if (method.hasDefault && second) valuesAt(second).each(add);
      if (method.gives === 'receiver') add(receiver);
      else if (method.gives === 'copy') add(receiver.kind === 'opaque' ? receiver : containerAt(node, receiver.form));
      else if (method.gives === 'key') eachKeyOf(receiver, add);
      else if (method.gives)
        eachKeyAt(first, 'read', (key) => (method.gives === 'each' ? eachInLoop : eachItem)(receiver, key, add));
      else add(scalarValue(method.access === 'test' ? 'bool' : 'other'));
    }
  }
}

export function eachResult(invocation: Invocation, add: (value: Value) => void): void {
  const { call, receiver, isConstructor } = invocation;
  if (isConstructor) return receiver && add(receiver);
  const frame = call.frame.solver.frameOf(invocation);
  if (frame.function) valuesAt(frame.at(frame.function.result)).each(add);
  if (receiver?.kind === 'instance' && receiver.isOpen && isCallOnSelf(call)) add(opaqueAt(call, 'override'));
}

function isCallOnSelf({ fact, frame }: FlowNode): boolean {
  const base = fact.kind === 'call' ? fact.callee : fact.kind === 'attribute' ? fact.base : undefined;
  const named = base === undefined ? undefined : frame.unit.fact(base);
  return named?.kind === 'super' || (named?.kind === 'either' && named.name === 'self');
}

/** `rows = rows.filter()` in a loop makes ever longer routes. Past this many at one call, the result has none. */
const MAX_ROUTES_TO_CALL = 12;

function resultsOfLibrary(node: FlowNode, callee: Opaque | undefined): readonly Value[] {
  const isTraced = node.once('callees', () => new Set<Opaque | undefined>()).add(callee).size <= MAX_ROUTES_TO_CALL;
  const name = callee?.name === undefined || !isTraced ? undefined : `${callee.name}()`;
  const why = isReflection(callee?.name)
    ? 'reflection'
    : callee?.why === 'annotation'
      ? 'library'
      : (callee?.why ?? 'unknown');
  const isWritten = !node.isInModel && node.fact.kind === 'call' && !node.fact.isDecorator;
  const outside = isWritten && isTraced ? shapeFromSources(node, callee) : undefined;
  const call = isWritten && !outside && callee?.type ? expressionAt(node) : undefined;
  const type = outside ?? (call?.kind === 'Call' ? infer(call) : undefined);
  // Two clients of one library meet at a call under the same name, and only a source tells their replies apart.
  const make = (rest: Type | undefined): Opaque =>
    node.once(outside ?? `${why} ${name ?? ''}`, () => ({
      kind: 'opaque',
      why,
      origin: node,
      // What a source knows starts a route, even where the callee has none.
      name: name ?? (outside && node.fact.kind === 'call' ? `.${node.fact.method ?? ''}()` : undefined),
      type: rest,
      depth: 0,
      callee,
    }));
  return type ? valuesOfType(node.frame.solver, type, make) : [make(undefined)];
}
