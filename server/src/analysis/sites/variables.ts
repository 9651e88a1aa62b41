// Keys that reach their dict through a variable: `for key in ("a", "b"): d[key]`, and `getter = itemgetter("a")`.
import { forEachBoundChild } from '../../binder/find';
import { lookUp, scopeOf } from '../../binder/scope';
import type { Expression, For, ForClause, Name, Node } from '../../syntax/nodes';

function loopOver(list: Node): For | ForClause | undefined {
  const loop = list.parent;
  const isListing = 'elements' in list && list.elements.every(({ kind }) => kind === 'String' || kind === 'Missing');
  return (loop?.kind === 'For' || loop?.kind === 'ForClause') && loop.iterable === list && isListing ? loop : undefined;
}

function extentOf(loop: For | ForClause): Node {
  return loop.kind === 'For' ? loop : (loop.parent ?? loop);
}

/** Where the loop over a list of strings reads its variable. */
export function usesOfLoopVariable(list: Expression): Name[] {
  const isIterated = list.parent?.kind === 'For' || list.parent?.kind === 'ForClause';
  const loop = isIterated ? loopOver(list) : undefined;
  const target = loop?.target;
  if (!loop || target?.kind !== 'Name') return [];
  return namesLike(target, extentOf(loop)).filter((use) => listingLoopOf(use) === loop);
}

/** Where the same file reads the variable that is assigned this value and no other. */
export function usesOfVariableGiven(value: Expression): Name[] {
  const target = value.parent?.kind === 'Assign' ? value.parent.targets[0] : undefined;
  const binding = target?.kind === 'Name' ? lookUp(scopeOf(target), target.id) : undefined;
  if (target?.kind !== 'Name' || binding?.declarations.length !== 1) return [];
  return namesLike(target, binding.scope.node).filter((use) => lookUp(scopeOf(use), use.id) === binding);
}

function namesLike(target: Name, within: Node): Name[] {
  const { text } = scopeOf(target).file;
  const names: Name[] = [];
  const visit = (node: Node): void => {
    if (node.kind === 'Name' && node !== target && node.id === target.id) names.push(node);
    if (node.kind !== 'FunctionDef' || text.slice(node.start, node.end).includes(target.id))
      forEachBoundChild(node, visit);
  };
  visit(within);
  return names;
}

/** The loop over a list of strings that gives a name its value here. */
export function listingLoopOf(name: Expression): For | ForClause | undefined {
  const declarations = name.kind === 'Name' ? (lookUp(scopeOf(name), name.id)?.declarations ?? []) : [];
  const loop = declarations.findLast(({ start, parent }) => start < name.start || parent?.kind === 'ForClause')?.parent;
  if (loop?.kind !== 'For' && loop?.kind !== 'ForClause') return undefined;
  return name.end <= extentOf(loop).end ? loopOver(loop.iterable) : undefined;
}
