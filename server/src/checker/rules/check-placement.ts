import { scopeOf } from '../../binder/scope';
import type { Argument, Break, Continue, Node, Parameter, Return, Yield, YieldFrom } from '../../syntax/nodes';
import { type Finding, NO_FINDINGS, plain } from '../findings';

/** Syntax errors that the parser cannot see, since they depend on what is around a node. */

function syntaxError(node: Node, message: string): readonly Finding[] {
  return [plain('syntax-error', node, true, message)];
}

export function exitFindings(node: Return | Yield | YieldFrom): readonly Finding[] {
  const { kind } = scopeOf(node);
  return kind === 'module' || kind === 'class'
    ? syntaxError(node, `"${node.kind === 'Return' ? 'return' : 'yield'}" can stand only in a function.`)
    : NO_FINDINGS;
}

export function jumpFindings(node: Break | Continue): readonly Finding[] {
  for (
    let part: Node = node;
    part.parent && part.kind !== 'FunctionDef' && part.kind !== 'ClassDef';
    part = part.parent
  ) {
    const parent: Node = part.parent;
    if ((parent.kind === 'For' || parent.kind === 'While') && !(parent.orElse as readonly Node[]).includes(part))
      return NO_FINDINGS;
  }
  return syntaxError(node, `"${node.kind.toLowerCase()}" can stand only in a loop.`);
}

export function repeatedNameFindings(items: readonly (Argument | Parameter)[]): readonly Finding[] {
  if (items.length < 2) return NO_FINDINGS;
  let seen: Set<string> | undefined;
  for (const item of items) {
    const name = item.kind === 'Parameter' ? item.name.id : item.name;
    if (!name) continue;
    if ((seen ??= new Set()).has(name)) return syntaxError(item, `"${name}" is given twice.`);
    seen.add(name);
  }
  return NO_FINDINGS;
}
