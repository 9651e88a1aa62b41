import { innerScope } from '../../binder/binder';
import { type Binding, type Scope, lookUp, scopeOf } from '../../binder/scope';
import type { Attribute, Call, Expression, FunctionDef, Name, Node } from '../../syntax/nodes';
import { forEachChild } from '../../syntax/walk';

const namesByScope = new WeakMap<Scope, ReadonlyMap<string, readonly Name[]>>();

/** The bodies of the outermost functions are left out of a module's or a class's names. */
function namesIn(scope: Scope, id: string): readonly Name[] {
  const known = namesByScope.get(scope);
  if (known) return known.get(id) ?? [];
  const names = new Map<string, Name[]>();
  const visit = (node: Node): void => {
    if (node.kind === 'Name') {
      if (names.get(node.id)?.push(node) === undefined) names.set(node.id, [node]);
    } else if (node.kind === 'FunctionDef' && scope.unit === scope.file.outline) {
      forEachChild(node, (child) => {
        if (child.start < node.bodyStart) visit(child);
      });
    } else if (node.scope) forEachChild(node, visit);
  };
  forEachChild(scope.node, visit);
  namesByScope.set(scope, names);
  return names.get(id) ?? [];
}

/** Every place that names a variable, in source order, but for the bodies of the outermost functions. */
export function usesOf(binding: Binding): readonly Name[] {
  return namesIn(binding.scope, binding.name).filter(
    (name) => name.scope && lookUp(scopeOf(name), name.id) === binding,
  );
}

/** Each `self.name` in a method. */
export function usesOnSelf(method: FunctionDef, name: string): Attribute[] {
  const uses = namesIn(innerScope(method), method.parameters[0]?.name.id ?? '');
  return uses.flatMap(({ parent }) => (parent?.kind === 'Attribute' && parent.name === name ? [parent] : []));
}

/** The call of `use.name(…)`. */
export function methodCallOn({ parent }: Expression): { readonly name: string; readonly call: Call } | undefined {
  const call = parent?.parent;
  return parent?.kind === 'Attribute' && call?.kind === 'Call' && call.callee === parent
    ? { name: parent.name, call }
    : undefined;
}
