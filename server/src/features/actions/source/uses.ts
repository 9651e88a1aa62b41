import { forEachBoundChild } from '../../../binder/find';
import { type Binding, lookUp, scopeOf } from '../../../binder/scope';
import type { Name, Node } from '../../../syntax/nodes';

export function bindingOf(name: Name): Binding | undefined {
  return lookUp(scopeOf(name), name.id);
}

/** The names in its file that read a variable, in source order. Only bodies whose text holds the name are parsed. */
export function readsOf(binding: Binding): Name[] {
  const { name, scope, declarations } = binding;
  const reads: Name[] = [];
  const visit = (node: Node): void => {
    if (node.kind === 'FunctionDef' && !scope.file.text.slice(node.start, node.end).includes(name)) return;
    if (node.kind !== 'Name') forEachBoundChild(node, visit);
    else if (node.id === name && bindingOf(node) === binding && !declarations.includes(node)) reads.push(node);
  };
  visit(scope.node);
  return reads;
}

/** The node and all below it, each before its children. */
export function nodesIn(root: Node): Node[] {
  const nodes: Node[] = [];
  const visit = (node: Node): void => {
    nodes.push(node);
    forEachBoundChild(node, visit);
  };
  visit(root);
  return nodes;
}
