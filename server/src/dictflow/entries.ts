/** What a container holds: what it is made with, and what anything that gets hold of it writes. */

import { enter } from '../checker/session';
import { EACH } from '../facts/methods';
import { type Slot, operandsOf } from '../facts/model';
import { type Type, isNone, membersOf } from '../types/model';
import { keysOf, shapesOf } from '../types/shapes';
import { eachInvocation } from './calls';
import { type FlowNode, opaqueAt, textAt } from './frames';
import { valuesAt } from './origins';
import { routesOf } from './routes';
import { isMappingType, partsOfOpaque, speaksForItself } from './typed';
import { usesOfValue } from './uses';
import {
  type Container,
  type ContainerEntry,
  type ItemKey,
  type Opaque,
  type TextValue,
  type Value,
  type ValueUse,
  holdsItems,
  scalarValue,
} from './values';
import type { Cell } from './worklist';

type AddEntry = (entry: ContainerEntry) => void;

/** Variables that stand for a constant key are followed this far before the key is taken to be computed. */
const MAX_KEY_ALIASES = 4;

export function entriesOfValue(container: Container | Opaque): Cell<ContainerEntry> {
  const { solver } = container.origin.frame;
  return solver.once(container, 'entries', () =>
    solver.cell<ContainerEntry>(({ add }) => {
      if (container.kind === 'container') addInitial(container, add);
      else addDeclared(container, add);
      const isFixed =
        container.kind === 'container'
          ? container.form === 'tuple'
          : container.type !== undefined && speaksForItself(container.type);
      if (!isFixed) usesOfValue(container).each((use) => addWritten(container, use, add));
    }),
  );
}

function addDeclared(holder: Opaque, add: AddEntry): void {
  enter(holder.origin.file);
  const shapes = holder.type ? shapesOf(holder.type) : [];
  for (const key of shapes.flatMap((shape) => [...keysOf(shape).values()])) {
    const text: TextValue = { kind: 'text', value: key.name, origin: undefined, declared: { key, holder } };
    add({ key: key.name, text, from: holder });
  }
  const isListed = (type: Type): boolean => isNone(type) || (type.kind === 'shape' && !type.definition.isIncomplete);
  if (!holder.type || !membersOf(holder.type).every(isListed)) add({ key: undefined, from: holder });
}

function addInitial(container: Container, add: AddEntry): void {
  const { origin, form } = container;
  const { fact } = origin;
  const mergeSlot = (slot: Slot): void => merge(container, origin.at(slot), add);
  if (fact.kind === 'join') fact.parts.forEach(mergeSlot);
  else if (fact.kind === 'call') mergeSlot(fact.callee);
  else if (fact.kind === 'parameter') addPacked(container, fact.index, add);
  else if (fact.kind === 'make') {
    origin.frame.solver.work.charge(fact.entries.length >> 3);
    for (const [index, { key, value, isUnpacked }] of fact.entries.entries()) {
      if (isUnpacked) mergeSlot(value);
      else if (key === undefined)
        add({ key: form === 'tuple' ? index : undefined, at: origin, slot: origin.at(value) });
      else
        eachKeyAt(origin.at(key), 'write', (name, text) =>
          add({ key: name, text, at: origin, slot: origin.at(value) }),
        );
    }
  }
}

function addPacked(container: Container, parameter: number, add: AddEntry): void {
  const { origin } = container;
  eachInvocation(origin.frame, (invocation) => {
    if (!invocation) return add({ key: undefined, from: opaqueAt(origin, 'outside caller') });
    const { call, receiver } = invocation;
    if (receiver && parameter === 0) add({ key: 0, value: receiver });
    for (const route of routesOf(invocation)) {
      const { keyword, value } = route.argument;
      if (route.parameter !== parameter) continue;
      if (route.kind === 'packed')
        add({
          key: route.key,
          text: keyword === undefined ? undefined : textAt(call.at(keyword)),
          at: call,
          slot: call.at(value),
        });
      else if (route.kind === 'forwarded') {
        merge(container, call.at(value), (entry) => {
          const key = route.moved(entry.key);
          if (key !== false) add(key === entry.key ? entry : { ...entry, key });
        });
      }
    }
  });
}

function addWritten(container: Container | Opaque, use: ValueUse, add: AddEntry): void {
  const { at } = use;
  if (use.kind === 'merge') merge(container, use.source, add);
  else if (use.kind === 'escape' && use.reach === 'holds' && container.kind === 'container')
    add({ key: undefined, at, from: opaqueAt(at, 'library') });
  else if (use.kind === 'access' && use.method.stores) {
    const keySlot = container.kind === 'container' && container.form !== 'dict' ? undefined : use.keySlot;
    eachKeyAt(keySlot, 'write', (key, text) => add({ key, text, at, slot: use.stored }));
  }
}

/** Adds the items of whatever a slot holds. A list takes the keys of a dict, and a dict cannot tell what a list brings. */
function merge(into: Container | Opaque, slot: FlowNode, add: AddEntry): void {
  const wantsKeys = into.kind === 'opaque' || into.form === 'dict';
  valuesAt(slot).each((source) => {
    if (source === into || (source.kind === 'scalar' && source.type === 'None')) return;
    if (!holdsItems(source))
      return add({
        key: undefined,
        value: source.kind === 'scalar' || source.kind === 'text' ? scalarValue('other') : opaqueAt(slot, 'unknown'),
      });
    if (source.kind === 'opaque' && source.why === 'override') return add({ key: undefined, from: source });
    if (wantsKeys && (source.kind === 'opaque' || source.form === 'dict' || into.kind === 'opaque'))
      entriesOfValue(source).each(add);
    else if (wantsKeys) add({ key: undefined, from: opaqueAt(slot, 'unknown') });
    else if (source.kind === 'container' && source.form === 'tuple') entriesOfValue(source).each(add);
    else eachInLoop(source, undefined, (value) => add(slot.once(value, () => ({ key: undefined, value }))));
  });
}

/** The values under a key, or under any. */
export function eachItem(container: Container | Opaque, key: ItemKey, add: (value: Value) => void): void {
  const { solver } = container.origin.frame;
  const wanted = container.kind === 'container' && container.form === 'list' ? undefined : key;
  const fill = (cell: Cell<Value>): void =>
    entriesUnder(container, wanted, (entry) => {
      if (entry.slot) valuesAt(entry.slot).each(cell.add);
      else if (entry.value) cell.add(entry.value);
      else if (entry.from?.why === 'override') cell.add(entry.from);
      else if (entry.from) partsOfOpaque(entry.from, 'item', entry.key ?? wanted).forEach(cell.add);
    });
  solver.once(container, `values under ${typeof wanted} ${String(wanted)}`, () => solver.cell(fill)).each(add);
}

/** Each entry goes only to the listeners of its own key, so that many reads of a large dict stay linear. */
export function entriesUnder(
  container: Container | Opaque,
  key: ItemKey,
  visit: (entry: ContainerEntry) => void,
): void {
  const { solver } = container.origin.frame;
  if (key === undefined) return entriesOfValue(container).each(visit);
  const cellOf = solver.once(container, 'by key', () => {
    const under = solver.cellsByKey<ContainerEntry>();
    entriesOfValue(container).each((entry) => under(entry.key).add(entry));
    return under;
  });
  cellOf(key).each(visit);
  cellOf(undefined).each(visit);
}

/** What a loop over a value gets: the keys of a dict, and the items of anything else. */
export function eachInLoop(container: Container | Opaque, position: ItemKey, add: (value: Value) => void): void {
  if (listsKeys(container)) eachKeyOf(container, add);
  else eachItem(container, position, add);
}

export function eachKeyOf(container: Container | Opaque, add: (value: Value) => void): void {
  entriesOfValue(container).each(({ key, text, from }) => {
    if (text) add(text);
    else
      add(
        typeof key === 'number'
          ? scalarValue('int')
          : opaqueAt(container.origin, from?.why === 'override' ? 'override' : 'unknown'),
      );
  });
}

export function listsKeys(container: Container | Opaque): boolean {
  return container.kind === 'container'
    ? container.form === 'dict'
    : container.type !== undefined && isMappingType(container.type);
}

/** The keys that a slot may be. Where following it would cost more than it tells, it is any key. */
export function eachKeyAt(
  slot: FlowNode | undefined,
  access: 'read' | 'write',
  visit: (key: ItemKey, text?: TextValue) => void,
): void {
  if (slot?.fact.kind === 'text') visit(slot.fact.value, textAt(slot));
  else if (slot?.fact.kind === 'scalar') visit(slot.fact.index);
  else if (!slot || !mayBeConstant(slot, access, 0)) visit(undefined);
  else {
    let isComputed = false;
    valuesAt(slot).each((value) => {
      if (value.kind === 'text' && !value.whole) visit(value.value, value);
      else if (!isComputed) visit(undefined);
      isComputed ||= value.kind !== 'text';
    });
  }
}

function mayBeConstant(node: FlowNode, access: 'read' | 'write', depth: number): boolean {
  const { fact } = node;
  const inner = (slot: Slot): boolean => depth < MAX_KEY_ALIASES && mayBeConstant(node.at(slot), access, depth + 1);
  switch (fact.kind) {
    case 'text':
    case 'make':
      return true;
    case 'parameter':
      return node.frame.invocation !== undefined;
    case 'global':
    case 'import':
    case 'attribute':
      return (
        fact.name !== undefined &&
        (/^[^a-z]+$/.test(fact.name) || (fact.kind === 'attribute' && fact.name === 'value' && inner(fact.base)))
      );
    case 'either':
    case 'declared':
      return operandsOf(fact).length <= MAX_KEY_ALIASES && operandsOf(fact).some(inner);
    case 'call':
      return (
        (fact.method === EACH && (access === 'write' || inner(fact.callee))) || (node.isInModel && inner(fact.callee))
      );
    default:
      return false;
  }
}
