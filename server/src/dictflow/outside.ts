/** Asks the sources of outside shapes about the calls, variables and parameters at which the flow ends. */

import { innerScope } from '../binder/binder';
import { nodeSpanning } from '../binder/find';
import { fileOf, lookUp, scopeOf } from '../binder/scope';
import type { SourceFile } from '../binder/source-file';
import { setParameterOverrides } from '../checker/calls/overrides';
import { enter } from '../checker/session';
import { TOP } from '../facts/model';
import { FileFacts } from '../facts/units';
import { SOURCES } from '../sources';
import { shapeOfReference } from '../sources/shape-comments';
import type { CallView, ShapeSource } from '../sources/source';
import type { Expression, Parameter } from '../syntax/nodes';
import type { Type } from '../types/model';
import { callersOf } from './calls';
import { eachItem } from './entries';
import { type FlowFrame, type FlowNode, opaqueAt } from './frames';
import type { WorkspaceClass } from './links';
import { valuesAt } from './origins';
import { routesOf } from './routes';
import { FlowSolver } from './solver';
import { expressionAt, valuesOfType } from './typed';
import { type Invocation, type Opaque, type Value, holdsItems } from './values';

/** Finding a path that a caller passes is worth only a short search. */
const BUDGET_FOR_ARGUMENT = 500;
/** What a source asks may bring up a source again, this many times. */
const MAX_NESTING = 3;

setParameterOverrides(SOURCES.flatMap(({ overrideParameter }) => overrideParameter ?? []));

export function hasSourceFor(name: string): boolean {
  return SOURCES.some(({ triggers }) => triggers?.test(name));
}

export function shapeFromSources(node: FlowNode, callee: Opaque | undefined): Type | undefined {
  return askSources(node, callee, (source, view) => source.shapeOf?.(view));
}

export function wantedBySources(node: FlowNode, callee: Opaque | undefined, position: number): Type | undefined {
  return askSources(node, callee, (source, view) => {
    const argument = view.call.args[position];
    return argument && source.wantedOf?.(view, argument);
  });
}

/** What the loop at `node` gets from the result of a library's call. */
export function shapeInLoop(node: FlowNode, { origin, callee, parent }: Opaque): Type | undefined {
  if (node.isInModel) return undefined;
  // `with` gives an item of a value that has a type.
  if (parent) return parent.step === 'item' && !parent.value.parent ? shapeInLoop(node, parent.value) : undefined;
  return askSources(origin, callee, (source, view) => {
    const iterable = source.shapeInLoop && expressionAt(node);
    return iterable && source.shapeInLoop?.(view, iterable);
  });
}

export function shapeOfInherited({ unit, slot, activeBases }: WorkspaceClass, member: string): Type | undefined {
  const heir = nodeSpanning(unit.file, unit.spanOf(slot)).parent;
  if (heir?.kind !== 'ClassDef') return undefined;
  enter(unit.file);
  return activeBases
    .flatMap((base) => SOURCES.map((source) => source.shapeOfMember?.(`${base}.${member}`, heir)))
    .find((type) => type !== undefined);
}

/** The values of a type that a source gives at a place. */
export function valuesMadeAt(node: FlowNode, type: Type): readonly Value[] {
  const { solver } = node.frame;
  return node.once(type, () => valuesOfType(solver, type, (rest) => ({ ...opaqueAt(node, 'library'), type: rest })));
}

function askSources(
  node: FlowNode,
  callee: Opaque | undefined,
  ask: (source: ShapeSource, view: CallView) => Type | undefined,
): Type | undefined {
  const view = hasSourceFor(nameOfCall(node, callee)) ? viewOfCall(node, callee) : undefined;
  if (!view) return undefined;
  for (const source of SOURCES) {
    const type = source.triggers?.test(view.name) ? ask(source, view) : undefined;
    if (type) return type;
  }
  return undefined;
}

function nameOfCall({ fact }: FlowNode, callee: Opaque | undefined): string {
  return callee?.name ?? (fact.kind === 'call' ? `.${fact.method ?? ''}` : '');
}

function viewOfCall(node: FlowNode, callee: Opaque | undefined): CallView | undefined {
  const call = node.isInModel ? undefined : expressionAt(node);
  if (call?.kind !== 'Call') return undefined;
  return {
    call,
    name: nameOfCall(node, callee),
    passed: (parameter) => argumentFor(parameter, node.frame),
    get madeBy() {
      return callee && viewOfMaker(callee);
    },
    textsOf: (expression) =>
      valuesNow(expression, node.frame).flatMap((one) => (one.kind === 'text' && !one.whole ? one.value : [])),
    callsBehind: (expression) =>
      valuesNow(expression, node.frame).flatMap((one) => (one.kind === 'opaque' ? (viewOfMaker(one) ?? []) : [])),
    typesOf: (expression) =>
      valuesNow(expression, node.frame).flatMap((one) => (one.kind === 'opaque' ? (one.type ?? []) : [])),
  };
}

function viewOfMaker(value: Opaque): CallView | undefined {
  if (value.parent) return viewOfMaker(value.parent.value);
  return value.origin.fact.kind === 'call' ? viewOfCall(value.origin, value.callee) : undefined;
}

/** A source needs its answer at once, so a solver of its own looks for it. */
function valuesNow(expression: Expression, frame: FlowFrame): Value[] {
  const { solver: outer } = frame;
  if (outer.nesting >= MAX_NESTING) return [];
  const parameter = expression.kind === 'Name' ? lookUp(scopeOf(expression), expression.id)?.declarations : undefined;
  const only = parameter?.length === 1 && frame.invocation ? parameter[0]?.parent : undefined;
  const given = (only?.kind === 'Parameter' ? argumentFor(only, frame) : undefined) ?? expression;
  const solver = new FlowSolver(outer.program, { isLocal: outer.isLocal, nesting: outer.nesting + 1 });
  const node = solver.nodeOf(given);
  const values = node && valuesAt(node);
  solver.run(BUDGET_FOR_ARGUMENT);
  enter(fileOf(expression));
  return [...(values?.items ?? [])];
}

/** The shape of a fact of kind `shaped`. Nothing if its comment is at fault, which a rule reports. */
export function shapeByComment(node: FlowNode): Type | undefined {
  const { fact, file, span } = node;
  return node.once('comment', () => {
    enter(file);
    const shape = fact.kind === 'shaped' ? shapeOfReference(fact.reference, nodeSpanning(file, span)) : undefined;
    return shape && 'kind' in shape ? shape : undefined;
  });
}

export function shapeOfLibraryValue(name: string, reader: SourceFile): Type | undefined {
  return SOURCES.map((source) => source.shapeOfVariable?.(name, reader)).find((type) => type !== undefined);
}

/** Adds what a framework passes for a parameter, and says whether one does. */
export function valuesFromSources(node: FlowNode, add: (value: Value) => void): boolean {
  const { solver, unit, invocation, function: own } = node.frame;
  const { definition } = unit;
  if (invocation || !definition || own?.parent !== TOP || node.isInModel) return false;
  const parameter = definition.parameters.find(({ name }) => name.start === node.span.start);
  const asked = SOURCES.filter(
    ({ functions }) => functions && (definition.decorators.length > 0 || functions.test(own.name)),
  );
  const suppliers =
    parameter && asked.map((source) => source.suppliersOf?.(parameter, definition)).find((one) => one !== undefined);
  for (const supplier of suppliers ?? []) {
    if (supplier.kind === 'Made') {
      valuesMadeAt(node, supplier.type).forEach(add);
      continue;
    }
    const body =
      supplier.kind === 'FunctionDef' ? FileFacts.of(fileOf(supplier)).unitAt(supplier.bodyStart) : undefined;
    const called = body?.definition === supplier ? body.data.functions[0] : undefined;
    const source = body && called ? solver.nodeAt(body, called.result) : solver.nodeOf(supplier);
    if (source)
      valuesAt(source).each((value) =>
        called?.isGenerator && holdsItems(value) ? eachItem(value, undefined, add) : add(value),
      );
  }
  return suppliers !== undefined;
}

/** The argument of the call that led to this frame or, if it stands for all callers, of the first that is found. */
export function argumentFor(parameter: Parameter, from: FlowFrame): Expression | undefined {
  const file = fileOf(parameter);
  const indexIn = ({ unit, function: own }: FlowFrame): number =>
    unit.file === file
      ? (own?.parameters.findIndex(({ slot }) => unit.spanOf(slot).start === parameter.name.start) ?? -1)
      : -1;
  const given = (invocation: Invocation, index: number): Expression | undefined => {
    const route = routesOf(invocation).find((one) => one.parameter === index && one.kind === 'whole');
    return route && expressionAt(invocation.call.at(route.argument.value));
  };
  for (let frame = from; frame.invocation; frame = frame.invocation.call.frame)
    if (indexIn(frame) >= 0) return given(frame.invocation, indexIn(frame));
  if (from.solver.nesting >= MAX_NESTING) return undefined;
  const solver = new FlowSolver(file.program, { isLocal: from.solver.isLocal, nesting: from.solver.nesting + 1 });
  if (parameter.parent?.kind === 'FunctionDef') innerScope(parameter.parent);
  const frame = solver.nodeOf(parameter.name)?.frame;
  const callers = frame?.closure && callersOf(frame.closure);
  solver.run(BUDGET_FOR_ARGUMENT);
  if (!frame) return undefined;
  return [...(callers?.items ?? [])]
    .map((one) => (typeof one === 'string' || 'signature' in one ? undefined : given(one, indexIn(frame))))
    .find((one) => one !== undefined);
}
