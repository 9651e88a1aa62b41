/** The keys of some plain dicts, and whether all that is done with them suits a TypedDict. */

import { fileOf } from '../../binder/scope';
import { entriesOfValue } from '../../dictflow/entries';
import { type FlowNode, containerAt } from '../../dictflow/frames';
import { expressionAt } from '../../dictflow/typed';
import { usesOfValue } from '../../dictflow/uses';
import type { Container, ContainerEntry, Opaque, Value, ValueUse } from '../../dictflow/values';
import { FileFacts } from '../../facts/units';
import type { DictItem, Expression } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import { unknown } from '../../types/model';
import type { Inquiry } from '../inquiry';
import { HolderSearch } from './holders';
import { type DictSketch, type KeySketch, type Source, idOf } from './sketch';

/** A dict with more keys is a table, which nobody wants as a class. */
const MAX_KEYS = 500;
/** A dict that is built from dicts that are built from dicts: past this many, a key is taken to be optional. */
const MAX_SPREAD_DEPTH = 8;

/** A cheap first question: the search ends at the first use that does not suit a TypedDict. */
export function mayBeTypedDict(inquiry: Inquiry, node: Expression): boolean {
  const at = inquiry.solver.nodeOf(node);
  let isSuitable = at !== undefined;
  if (at)
    usesOfValue(containerAt(at, 'dict')).each((use) => {
      isSuitable &&= suitsTypedDict(use) && !isComputedAccess(use);
      if (!isSuitable) inquiry.solver.work.stop();
    });
  return inquiry.run() && isSuitable;
}

export function sketchDicts(inquiry: Inquiry, nodes: readonly Expression[], newKey: () => KeySketch): DictSketch {
  const made = nodes.flatMap((node) => {
    const at = inquiry.solver.nodeOf(node);
    const dict = at && containerAt(at, 'dict');
    return dict ? { node, dict, entries: entriesOfValue(dict).items, uses: usesOfValue(dict).items } : [];
  });
  const search = new HolderSearch(made.map(({ dict }) => dict));
  const isSettled = inquiry.run();
  const entries = [...new Set(made.flatMap((one) => inWrittenOrder(one.dict, one.entries)))];
  const uses = made.flatMap((one) => [...one.uses]);
  const isTable = entries.some(({ key, from }) => typeof key !== 'string' && !from) || uses.some(isComputedAccess);

  const keys = new Map<string, KeySketch>();
  const [anyKey, anyValue] = [newKey(), newKey()];
  for (const entry of entries.slice(0, MAX_KEYS * made.length + 1)) {
    const { key: name, from, text } = entry;
    const { key, value } = sourceOfEntry(entry);
    if (text ?? !from) anyKey.sources.push(key);
    anyValue.sources.push(value);
    if (typeof name !== 'string') continue;
    const known = keys.get(name) ?? newKey();
    keys.set(name, known);
    known.sources.push(value);
  }
  if (!isSettled) anyValue.sources.push(unknown('limit'));
  const namedKeys = new Set<string>();
  for (const use of uses) {
    if (use.kind !== 'access') continue;
    const name = nameOf(use);
    const changed = augmentedValueAt(use.at);
    if (changed) for (const key of [anyValue, keys.get(name ?? '')]) key?.sources.push(changed);
    if (name !== undefined && use.method.access !== 'write') namedKeys.add(name);
  }
  for (const [name, key] of keys) key.isRequired = made.every(({ dict }) => alwaysHas(dict, name, 0));

  return {
    origins: made.map(({ node, entries: own }) => ({
      id: idOf(fileOf(node), node),
      node,
      keys: new Set([...own].flatMap(({ key }) => (typeof key === 'string' ? key : []))),
    })),
    keys,
    anyKey,
    anyValue,
    namedKeys,
    isHandedOn: uses.some((use) =>
      use.kind === 'escape' ? use.reach === 'reads' : /^(?:unpack|copy|format)$/.test(use.kind),
    ),
    isTable: isTable || keys.size > MAX_KEYS,
    isComplete:
      isSettled &&
      made.length === nodes.length &&
      entries.every(isSpeltOut) &&
      uses.every(suitsTypedDict) &&
      [...namedKeys].every((name) => keys.has(name)),
    holders: search.holders(),
    files: new Set([...nodes.map(fileOf), ...search.files()]),
  };
}

/** The flow finds the keys of a leading `**spread` last. */
function inWrittenOrder({ origin }: Container, entries: Iterable<ContainerEntry>): ContainerEntry[] {
  const startsWithSpread = origin.fact.kind === 'make' && origin.fact.entries[0]?.isUnpacked === true;
  const isSpread = ({ at }: ContainerEntry): boolean => startsWithSpread && at !== origin && at?.fact.kind !== 'call';
  return [...entries].sort((a, b) => Number(isSpread(b)) - Number(isSpread(a)));
}

/** A required key must be there from the display on, however soon a later write gives it. */
function alwaysHas(dict: Value, name: string, depth: number): boolean {
  if (dict.kind === 'opaque')
    return dict.why === 'override' || entriesUnderKey(dict, name).some(({ text }) => text?.declared?.key.isRequired);
  if (dict.kind !== 'container' || dict.origin.fact.kind !== 'make' || depth > MAX_SPREAD_DEPTH) return false;
  const { origin } = dict;
  const isRemoval = (use: ValueUse): boolean =>
    use.kind === 'access' && use.method.access === 'remove' && nameOf(use) === name;
  if ([...usesOfValue(dict).items].some(isRemoval)) return false;
  if (entriesUnderKey(dict, name).some(({ at }) => at === origin)) return true;
  return dict.origin.fact.entries.some(({ value, isUnpacked }) => {
    const sources = isUnpacked ? [...(origin.at(value).values?.items ?? [])] : [];
    return sources.length > 0 && sources.every((source) => alwaysHas(source, name, depth + 1));
  });
}

function entriesUnderKey(dict: Container | Opaque, name: string): ContainerEntry[] {
  return [...entriesOfValue(dict).items].filter(({ key }) => key === name);
}

/** The key of an access, if it is written as a string. */
export function nameOf({ keySlot }: ValueUse & { kind: 'access' }): string | undefined {
  return keySlot?.fact.kind === 'text' ? keySlot.fact.value : undefined;
}

function isComputedAccess(use: ValueUse): boolean {
  return (
    use.kind === 'access' &&
    use.method.access !== undefined &&
    use.method.access !== 'test' &&
    nameOf(use) === undefined
  );
}

/** A type checker knows a key only if it is written as a string where it is given. */
function isSpeltOut({ key, text, at }: ContainerEntry): boolean {
  if (typeof key !== 'string') return false;
  if (text?.declared || at?.fact.kind !== 'make') return true;
  return at.fact.entries.every((entry) => entry.key === undefined || at.at(entry.key).fact.kind === 'text');
}

/** A TypedDict's values are `object` to code that does not name their key, and it is no `dict` to code that wants one. */
function suitsTypedDict(use: ValueUse): boolean {
  switch (use.kind) {
    case 'access':
      return !use.method.empties && (use.method.gives !== 'item' || typeof (nameOf(use) ?? use.key) === 'string');
    case 'merge':
      return use.source.fact.kind === 'make';
    case 'copy':
      // What `copy()` gives is a TypedDict too, and its uses are not looked at.
      return use.into.kind === 'container' && (use.into.origin !== use.at || use.at.fact.kind === 'make');
    case 'escape':
      return use.reach !== 'holds';
    default:
      return true;
  }
}

/** `d["k"] += 0.5` may change the type of the key, though it gives no key. */
function augmentedValueAt(access: FlowNode): Source | undefined {
  const target = access.isInModel ? undefined : expressionAt(access);
  const statement = target?.parent;
  if (statement?.kind !== 'AugmentedAssign' || statement.target !== target) return undefined;
  if (statement.operator === '/') return standard('float');
  return /^[+-]$/.test(statement.operator) ? { flow: undefined, written: statement.value } : undefined;
}

/** The expressions that give an entry its key and its value. A slot does not tell: all reads of a name share one. */
export function sourceOfEntry({ key, text, slot, at }: ContainerEntry): { key: Source; value: Source } {
  const keyType = typeof key === 'string' ? standard('str') : unknown('dynamic');
  if (text?.declared) return { key: keyType, value: text.declared.key.type() };
  if (!slot || !at || slot.isInModel) return { key: keyType, value: unknown('dynamic') };
  const facts = FileFacts.of(slot.file);
  const found = entriesWrittenAt(expressionAt(at)).find(({ value }) => facts.slotOf(value)?.slot === slot.slot);
  return {
    key: typeof key !== 'string' && found?.key ? { flow: undefined, written: found.key } : keyType,
    value: { flow: slot, written: found?.value },
  };
}

function entriesWrittenAt(node: Expression | undefined): readonly Pick<DictItem, 'key' | 'value'>[] {
  const unkeyed = (value: Expression): Pick<DictItem, 'key' | 'value'> => ({ key: undefined, value });
  switch (node?.kind) {
    case 'Dict':
      return node.items;
    case 'List':
      return node.elements.map(unkeyed);
    case 'Comprehension':
      return [node.element.kind === 'DictItem' ? node.element : unkeyed(node.element)];
    case 'Call':
      return node.args.map(({ value }, index) => ({ key: index > 0 ? node.args[0]?.value : undefined, value }));
    case 'Subscript':
      return node.parent?.kind === 'Assign' ? [{ key: node.index, value: node.parent.value }] : [];
    default:
      return [];
  }
}
