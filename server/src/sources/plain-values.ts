// Follows names by syntax alone, so that it also works where a library is not installed and every type is Unknown.
import { forEachBoundChild } from '../binder/find';
import { type Declaration, fileOf, lookUp, scopeOf } from '../binder/scope';
import { modelOf } from '../checker/classes/class-model';
import { findMember } from '../checker/classes/members';
import { infer } from '../checker/expressions/infer';
import { definitionOf, textOf } from '../checker/names/definitions';
import type { Call, Expression, Name, Node, Parameter } from '../syntax/nodes';
import { enclosing } from '../syntax/walk';

/** What a caller passes to the function whose body is being read. */
export type Passed = (parameter: Parameter) => Expression | undefined;

const NOTHING_PASSED: Passed = () => undefined;

/** A name for a name for a name is followed this far, which also ends every cycle. */
const MAX_ALIASES = 8;

/** The place that most likely gave a variable or an attribute its value: the nearest before it, or else the last. */
export function declarationOf(reference: Expression): Declaration | undefined {
  if (reference.kind === 'Name') {
    const declarations = lookUp(scopeOf(reference), reference.id)?.declarations ?? [];
    const local = declarations.findLast((one) => endOfBinding(one) <= reference.start) ?? declarations.at(-1);
    if (local && local.kind !== 'ImportedName') return local;
  } else if (reference.kind !== 'Attribute') return undefined;
  const definition = definitionOf(reference);
  if (definition.kind === 'Name') return definition;
  const owner = reference.kind === 'Attribute' ? infer(reference.value) : undefined;
  const self = owner?.kind === 'variable' ? owner.definition.bound() : owner;
  return self?.kind === 'instance' && reference.kind === 'Attribute'
    ? findMember(modelOf(self.cls), reference.name)?.member.declarations.find(valueOfDeclaration)
    : undefined;
}

function endOfBinding({ parent, end }: Declaration): number {
  return parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign' ? parent.end : end;
}

export function valueOfDeclaration({ parent }: Declaration): Expression | undefined {
  if (parent?.kind === 'Assign' || parent?.kind === 'AnnotatedAssign' || parent?.kind === 'Walrus') return parent.value;
  return parent?.kind === 'WithItem' ? parent.manager : parent?.kind === 'Parameter' ? parent.defaultValue : undefined;
}

/** The expression that a variable, a constant or an attribute stands for. Any other expression stands for itself. */
export function plainValueOf(expression: Expression, passed = NOTHING_PASSED): Expression {
  let current = expression;
  for (let count = 0; count < MAX_ALIASES; count++) {
    const declaration = declarationOf(current);
    const given = declaration?.parent?.kind === 'Parameter' ? passed(declaration.parent) : undefined;
    const value = given ?? (declaration && valueOfDeclaration(declaration));
    if (!value) break;
    current = value;
  }
  return current;
}

/** What a loop variable runs through. */
export function iterableOf(variable: Name): Expression | undefined {
  const loop = declarationOf(variable)?.parent;
  return loop?.kind === 'For' || loop?.kind === 'ForClause' ? loop.iterable : undefined;
}

/** The calls of a method on a variable or an attribute that is spelt like this one, in the same function or anywhere `within`. */
export function methodCallsOn(receiver: Expression, method: string, within?: Node): Call[] {
  const root = within ?? enclosing(receiver, 'FunctionDef') ?? fileOf(receiver).scope.node;
  const written = receiver.kind === 'Name' || receiver.kind === 'Attribute' ? textOf(receiver) : undefined;
  const calls: Call[] = [];
  const visit = (node: Node): void => {
    const callee = node.kind === 'Call' ? node.callee : undefined;
    if (
      node.kind === 'Call' &&
      callee?.kind === 'Attribute' &&
      callee.name === method &&
      textOf(callee.value) === written
    )
      calls.push(node);
    if (node.kind !== 'FunctionDef' || node === root || within) forEachBoundChild(node, visit);
  };
  if (written !== undefined && textOf(root).includes(`${written}.${method}`)) visit(root);
  return calls;
}
