import { classOfMethod, lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Node, Subscript } from '../../syntax/nodes';
import { enclosing, statementAround } from '../../syntax/walk';
import { standard } from '../../types/environment';
import { type LayoutBuilder, layout } from '../../types/layouts';
import { type Instance, type Type, instance, isBuiltin, once, unknown } from '../../types/model';
import { keysOf } from '../../types/shapes';
import { mapUnion, settle, union } from '../../types/unions';
import { classModelOf } from '../annotations/type-names';
import { isHelping } from '../cache';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { valueGivenTo } from '../names/targets';
import { entriesOfArguments, keysNamedBy, spreadOf } from '../shapes/entries';
import { accessOf } from '../sites/resolve';
import { addEntries, lazyType } from './displays';
import { hasKeys, isLooseDict, withHelp } from './loose-annotations';
import { giveBenefitOfDoubt } from './doubt';
import { methodCallOn, usesInClass, usesInFunctions, usesOf, usesOnSelf } from './uses';

/** The first values that are put in a list or a table say enough of the rest. */
const MAX_ADDED_ITEMS = 50;

/**
 * The value of a variable or of an attribute of `self`, with the keys that the code goes on to give it.
 * It takes no account of order, which is generous; warnings need `proof.ts`.
 */
export function withLaterWrites(value: Type, target: Expression): Type {
  if (target.kind !== 'Name' && target.kind !== 'Attribute') return value;
  return withWrites(
    value,
    target,
    once(() => laterUses(target)),
  );
}

function laterUses(target: Expression): readonly Expression[] {
  const scope = scopeOf(target);
  if (target.kind === 'Name') {
    const binding = lookUp(scope, target.id);
    if (!binding) return [];
    const block = statementAround(target).parent;
    const next = binding.declarations.find(
      (one) => one.start > target.start && one.parent?.kind === 'Assign' && one.parent.parent === block,
    );
    const own = usesOf(binding).filter(({ start }) => start > target.start && start < (next?.start ?? Infinity));
    if (!isHelping()) return own;
    const cls = binding.scope.node.kind === 'ClassDef' ? classModelOf(binding.scope.node.name) : undefined;
    return [...own, ...(cls ? usesInClass(cls, target.id) : usesInFunctions(binding))];
  }
  const method = enclosing(target, 'FunctionDef');
  const owner = method && classOfMethod(method);
  const isOnSelf =
    target.kind === 'Attribute' && target.value.kind === 'Name' && target.value.id === method?.parameters[0]?.name.id;
  const cls = owner && isOnSelf ? classModelOf(owner.name) : undefined;
  if (!cls || !method || target.kind !== 'Attribute') return [];
  return isHelping() ? usesInClass(cls, target.name) : usesOnSelf([method], target.name);
}

function withWrites(value: Type, origin: Expression, uses: () => readonly Expression[]): Type {
  return mapUnion(value, (one) => {
    if (one.kind !== 'instance') return one;
    if (!isHelping()) return one.layout ? withKeys(one, origin, uses) : one;
    // This also ends the descent into an alias that holds itself.
    if (uses().length === 0) return one;
    if (isBuiltin(one, 'list')) return withElements(one, origin, uses());
    if (!one.layout && !isLooseDict(one)) return one;
    const dict = withStoredRecords(one, origin, uses());
    return one.layout || uses().some(isWrittenTo) ? withKeys(dict, origin, uses) : dict;
  });
}

function isWrittenTo(use: Expression): boolean {
  const { parent } = use;
  if (parent?.kind === 'Subscript')
    return parent.value === use && parent.index.kind === 'String' && accessOf(parent) === 'write';
  return /^(?:update|setdefault)$/.test(methodCallOn(use)?.name ?? '');
}

function valueType(value: Expression): Type {
  return lazyType(value, () => infer(value))();
}

/** `rows[i]` and `table[name]`: the uses that stand for any one item. */
function anyItems(uses: readonly Expression[]): Subscript[] {
  return uses.flatMap((use) => {
    const { parent } = use;
    return parent?.kind === 'Subscript' && parent.value === use && parent.index.kind !== 'String' ? [parent] : [];
  });
}

/** The type of a container's items, given more that are put in it. What an annotation says stays. */
function grownItemType({ isInferred }: Instance, item: Type, added: readonly Expression[], typeOf = valueType): Type {
  const types = added.slice(0, MAX_ADDED_ITEMS).map(typeOf);
  const known = [item, ...types].filter(({ kind }) => kind !== 'unknown');
  if (types.length === 0 || known.length === 0) return item;
  return isInferred ? settle(known) : withHelp(item, () => union(known));
}

/** `rows = []`, and then `rows.append({…})`. */
function withElements(list: Instance, origin: Expression, uses: readonly Expression[]): Type {
  const given = (method: RegExp): Expression[] =>
    uses.map(methodCallOn).flatMap((one) => (one && method.test(one.name) ? (one.call.args.at(-1)?.value ?? []) : []));
  const elementOf = (value: Expression): Type => iteratedType(valueType(value), false) ?? unknown('error');
  const [element] = list.args;
  if (!element) return list;
  const appended = grownItemType(list, element, given(/^(?:append|insert)$/));
  const grown = withWrites(grownItemType(list, appended, given(/^extend$/), elementOf), origin, () => anyItems(uses));
  return grown === element ? list : instance(list.cls, [grown], list.isInferred);
}

/** `users = {}`, and then `users[name] = {…}`. */
function withStoredRecords(dict: Instance, origin: Expression, uses: readonly Expression[]): Instance {
  const [key, value] = dict.args;
  if (!key || !value) return dict;
  const items = anyItems(uses);
  const assigned = items.flatMap((item) =>
    item.parent?.kind === 'Assign' && item.parent.value !== item ? item.parent.value : [],
  );
  const defaults = uses
    .map(methodCallOn)
    .flatMap((one) =>
      one?.name === 'setdefault' && one.call.args[0]?.value.kind !== 'String' ? (one.call.args[1]?.value ?? []) : [],
    );
  const grown = withWrites(grownItemType(dict, value, [...assigned, ...defaults]), origin, () => items);
  return grown === value || !hasKeys(grown) ? dict : instance(dict.cls, [key, grown], dict.isInferred, dict.layout);
}

function withKeys(dict: Instance, origin: Expression, uses: () => readonly Expression[]): Type {
  const base = dict.layout;
  const collect = (builder: LayoutBuilder): void => {
    builder.isIncomplete = base?.definition.isIncomplete ?? true;
    if (base) builder.addEither([keysOf(base)]);
    const reads = new Map<string, Expression[]>();
    for (const use of uses()) addUse(builder, use, isAlwaysRun(use, origin), reads);
    if (!isHelping()) giveBenefitOfDoubt(builder, base, uses());
    for (const [name, inner] of reads) {
      const key = builder.keys.get(name);
      if (key && inner[0])
        builder.set({ ...key, type: lazyType(inner[0], () => withWrites(key.type(), origin, () => inner)) }, true);
    }
  };
  const shape = layout(
    base?.definition.declaration ?? origin,
    base?.definition.inferredFrom ?? 'the keys written to it',
    collect,
  );
  return instance(dict.cls, dict.args, dict.isInferred, shape);
}

/** Whether a use stands in the same block as the assignment, and not in its `else`. */
function isAlwaysRun(use: Expression, origin: Expression): boolean {
  const [statement, first] = [statementAround(use), statementAround(origin)];
  const { parent } = first;
  if (!parent || statement.parent !== parent || 'body' in statement) return false;
  const last: Node | undefined = 'body' in parent && parent.kind !== 'Lambda' ? parent.body?.at(-1) : undefined;
  return !last || statement.end <= last.end === first.end <= last.end;
}

/** `reads` collects the expressions that stand for each key's own value, through which a nested dict is written. */
function addUse(builder: LayoutBuilder, use: Expression, isSure: boolean, reads: Map<string, Expression[]>): void {
  const { parent } = use;
  const noteRead = (key: Expression, read: Expression): void => {
    if (key.kind !== 'String' || (read.parent?.kind !== 'Subscript' && read.parent?.kind !== 'Attribute')) return;
    if (reads.get(key.value)?.push(read) === undefined) reads.set(key.value, [read]);
  };
  const write = (key: Expression, type: () => Type): void => {
    const names = keysNamedBy(key);
    builder.isIncomplete ||= !names;
    for (const name of names ?? []) {
      const isNew = !builder.keys.has(name);
      builder.set(
        { name, type, isRequired: isSure && names?.length === 1, declarations: isNew || !isSure ? [key] : [] },
        false,
      );
    }
  };
  const remove = (key: Expression): void => {
    for (const name of keysNamedBy(key) ?? []) builder.makeOptional(name);
  };
  if (parent?.kind === 'Subscript' && parent.value === use) {
    const access =
      parent.parent?.kind === 'AugmentedAssign' && parent.parent.target === parent ? 'read' : accessOf(parent);
    if (access === 'write')
      write(
        parent.index,
        lazyType(parent, () => valueGivenTo(parent, undefined)),
      );
    else if (access === 'remove') remove(parent.index);
    else noteRead(parent.index, parent);
    return;
  }
  if (parent?.kind === 'AugmentedAssign' && parent.target === use)
    addEntries(builder, [spreadOf(parent.value, true)], isSure, false);
  const { name, call } = methodCallOn(use) ?? {};
  const [key, value] = call?.args.map((argument) => argument.value) ?? [];
  if (call && name === 'update') addEntries(builder, entriesOfArguments(call.args), isSure, false);
  else if (key && name === 'pop') remove(key);
  else if (call && key && name === 'setdefault') {
    write(key, value ? lazyType(value, () => infer(value)) : () => union([standard('NoneType'), unknown('mixed')]));
    noteRead(key, call);
  }
}
