import { innerScope } from '../../binder/binder';
import { type Binding, type Scope, fileOf, lookUp, scopeOf } from '../../binder/scope';
import type { Attribute, Call, Expression, FunctionDef, Name, Node } from '../../syntax/nodes';
import { forEachChild } from '../../syntax/walk';
import type { ClassModel } from '../classes/class-model';
import { methodsOf } from '../classes/members';

interface Contents {
  readonly names: ReadonlyMap<string, readonly Name[]>;
  /** The outermost functions, whose bodies are not searched until their text is known to matter. */
  readonly functions: readonly FunctionDef[];
}

const contents = new WeakMap<Scope, Contents>();

function contentsOfScope(scope: Scope): Contents {
  const known = contents.get(scope);
  if (known) return known;
  const names = new Map<string, Name[]>();
  const functions: FunctionDef[] = [];
  const visit = (node: Node): void => {
    if (node.kind === 'Name') {
      const earlier = names.get(node.id);
      if (earlier) earlier.push(node);
      else names.set(node.id, [node]);
    } else if (node.kind === 'FunctionDef' && scope.unit === scope.file.outline) {
      functions.push(node);
      forEachChild(node, (child) => {
        if (child.start < node.bodyStart) visit(child);
      });
    } else if (node.scope) forEachChild(node, visit);
  };
  forEachChild(scope.node, visit);
  contents.set(scope, { names, functions });
  return { names, functions };
}

export function namesIn(scope: Scope, id: string): readonly Name[] {
  return contentsOfScope(scope).names.get(id) ?? [];
}

/** Every place that names a variable, in source order, but for the bodies of the outermost functions. */
export function usesOf(binding: Binding): readonly Name[] {
  return namesIn(binding.scope, binding.name).filter(
    (name) => name.scope && lookUp(scopeOf(name), name.id) === binding,
  );
}

/** The outermost functions whose text holds the name of a module's or a class's variable. */
export function functionsMentioning({ scope, name }: Binding): FunctionDef[] {
  return contentsOfScope(scope).functions.filter(({ bodyStart, end }) =>
    scope.file.text.slice(bodyStart, end).includes(name),
  );
}

export function usesInFunctions(binding: Binding): Name[] {
  const names = functionsMentioning(binding).flatMap((definition) => namesIn(innerScope(definition), binding.name));
  return names.filter((name) => lookUp(scopeOf(name), name.id) === binding);
}

/** Each `self.name` in some methods. */
export function usesOnSelf(methods: readonly FunctionDef[], name: string): Attribute[] {
  return methods.flatMap((method) => {
    const self = method.parameters[0]?.name.id;
    if (self === undefined || !fileOf(method).text.slice(method.bodyStart, method.end).includes(`${self}.${name}`))
      return [];
    return namesIn(innerScope(method), self).flatMap(({ parent }) =>
      parent?.kind === 'Attribute' && parent.name === name ? [parent] : [],
    );
  });
}

export function usesInClass(cls: ClassModel, name: string): Attribute[] {
  return usesOnSelf(methodsOf(cls), name);
}

/** The call of `use.name(…)`. */
export function methodCallOn({ parent }: Expression): { readonly name: string; readonly call: Call } | undefined {
  const call = parent?.parent;
  return parent?.kind === 'Attribute' && call?.kind === 'Call' && call.callee === parent
    ? { name: parent.name, call }
    : undefined;
}
