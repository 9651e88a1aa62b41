import { classOfMethod, lookUp, scopeOf } from '../../binder/scope';
import { CONTAINER_METHODS } from '../../facts/methods';
import type { Expression, Node } from '../../syntax/nodes';
import { accessOf, enclosing, statementAround } from '../../syntax/walk';
import { standard } from '../../types/environment';
import { type LayoutBuilder, layout } from '../../types/layouts';
import { type Instance, type Type, instance, once, unknown } from '../../types/model';
import { keysOf } from '../../types/shapes';
import { mapUnion, union } from '../../types/unions';
import { infer } from '../expressions/infer';
import { valueGivenTo } from '../names/targets';
import { entriesOfArguments, keysNamedBy, spreadOf } from '../shapes/entries';
import { addEntries, lazyType } from './displays';
import { giveBenefitOfDoubt } from './doubt';
import { methodCallOn, usesOf, usesOnSelf } from './uses';

/**
 * The value of a variable or of an attribute of `self`, with the keys that the code goes on to give it.
 * It looks at one function and takes no account of order. That is enough to judge the dict as a TypedDict.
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
    return usesOf(binding).filter(({ start }) => start > target.start && start < (next?.start ?? Infinity));
  }
  const method = enclosing(target, 'FunctionDef');
  const owner = method && classOfMethod(method);
  const isOnSelf =
    target.kind === 'Attribute' && target.value.kind === 'Name' && target.value.id === method?.parameters[0]?.name.id;
  return owner && isOnSelf ? usesOnSelf(method, target.name) : [];
}

function withWrites(value: Type, origin: Expression, uses: () => readonly Expression[]): Type {
  return mapUnion(value, (one) => (one.kind === 'instance' && one.layout ? withKeys(one, origin, uses) : one));
}

function withKeys(dict: Instance, origin: Expression, uses: () => readonly Expression[]): Type {
  const base = dict.layout;
  const collect = (builder: LayoutBuilder): void => {
    builder.isIncomplete = base?.definition.isIncomplete ?? true;
    if (base) builder.addEither([keysOf(base)]);
    const reads = new Map<string, Expression[]>();
    for (const use of uses()) addUse(builder, use, isAlwaysRun(use, origin), reads);
    giveBenefitOfDoubt(builder, base, uses());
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
  const method = CONTAINER_METHODS.get(name ?? '');
  if (call && method?.merges) addEntries(builder, entriesOfArguments(call.args), isSure, false);
  else if (key && method?.access === 'remove') remove(key);
  else if (call && key && method?.access === 'write') {
    write(key, value ? lazyType(value, () => infer(value)) : () => union([standard('NoneType'), unknown('mixed')]));
    noteRead(key, call);
  }
}
