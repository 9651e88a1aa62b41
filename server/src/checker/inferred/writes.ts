import { classOfMethod, lookUp, scopeOf } from '../../binder/scope';
import type { Call, Expression, Node } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { standard } from '../../types/environment';
import { type LayoutBuilder, layout } from '../../types/layouts';
import { type Instance, type Type, instance, isBuiltin, unknown } from '../../types/model';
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
import { isLooseDict } from './loose-annotations';
import { usesInClass, usesInFunctions, usesOf, usesOnSelf } from './uses';

/**
 * The value of a variable or of an attribute of `self`, with the keys that the code goes on to give it.
 * It takes no account of order, which is generous; warnings need `proof.ts`.
 */
export function withLaterWrites(value: Type, target: Expression): Type {
  if (target.kind !== 'Name' && target.kind !== 'Attribute') return value;
  return withWrites(value, target, () => laterUses(target));
}

function statementOf(node: Node): Node {
  let statement = node;
  while (statement.parent && !('body' in statement.parent) && statement.parent.kind !== 'If')
    statement = statement.parent;
  return statement;
}

function laterUses(target: Expression): readonly Expression[] {
  const scope = scopeOf(target);
  if (target.kind === 'Name') {
    const binding = lookUp(scope, target.id);
    if (!binding) return [];
    const block = statementOf(target).parent;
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
    if (one.layout || (isHelping() && isLooseDict(one) && uses().some(isWrittenTo))) return withKeys(one, origin, uses);
    return isHelping() && isBuiltin(one, 'list') && one.isInferred ? withElements(one, origin, uses()) : one;
  });
}

function methodCallOn({ parent }: Expression): { readonly name: string; readonly call: Call } | undefined {
  const call = parent?.parent;
  return parent?.kind === 'Attribute' && call?.kind === 'Call' && call.callee === parent
    ? { name: parent.name, call }
    : undefined;
}

function isWrittenTo(use: Expression): boolean {
  const { parent } = use;
  if (parent?.kind === 'Subscript')
    return parent.value === use && parent.index.kind === 'String' && accessOf(parent) === 'write';
  return /^(?:update|setdefault)$/.test(methodCallOn(use)?.name ?? '');
}

/** `rows = []`, and then `rows.append({…})`. */
function withElements(list: Instance, origin: Expression, uses: readonly Expression[]): Type {
  const added = uses.flatMap((use) => {
    const { name, call } = methodCallOn(use) ?? {};
    const value = call?.args.at(-1)?.value;
    if (!value || (name !== 'append' && name !== 'insert' && name !== 'extend')) return [];
    const type = lazyType(value, () => infer(value))();
    return name === 'extend' ? (iteratedType(type, false) ?? []) : type;
  });
  const known = [...list.args, ...added].filter(({ kind }) => kind !== 'unknown');
  const items = uses.flatMap((use) =>
    use.parent?.kind === 'Subscript' && use.parent.value === use ? [use.parent] : [],
  );
  return known.length > 0
    ? instance(list.cls, [withWrites(added.length > 0 ? settle(known) : union(known), origin, () => items)], true)
    : list;
}

function withKeys(dict: Instance, origin: Expression, uses: () => readonly Expression[]): Type {
  const base = dict.layout;
  const collect = (builder: LayoutBuilder): void => {
    builder.isIncomplete = base?.definition.isIncomplete ?? true;
    if (base) builder.addEither([keysOf(base)]);
    const reads = new Map<string, Expression[]>();
    for (const use of uses()) addUse(builder, use, isAlwaysRun(use, origin), reads);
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

function isAlwaysRun(use: Expression, origin: Expression): boolean {
  const [statement, first] = [statementOf(use), statementOf(origin)];
  const block =
    first.parent && 'body' in first.parent && Array.isArray(first.parent.body)
      ? (first.parent.body as readonly Node[])
      : [];
  return (
    statement.parent === first.parent && !('body' in statement) && block.includes(statement) === block.includes(first)
  );
}

/** `reads` collects the expressions that stand for each key's own value, through which a nested dict is written. */
function addUse(builder: LayoutBuilder, use: Expression, isSure: boolean, reads: Map<string, Expression[]>): void {
  const { parent } = use;
  const noteRead = (key: Expression, read: Expression): void => {
    if (key.kind === 'String' && (read.parent?.kind === 'Subscript' || read.parent?.kind === 'Attribute'))
      reads.set(key.value, [...(reads.get(key.value) ?? []), read]);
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
