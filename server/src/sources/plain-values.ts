// Follows names by syntax alone, so that it also works where a library is not installed and every type is Unknown.
import { type Declaration, lookUp, scopeOf } from '../binder/scope';
import { modelOf } from '../checker/classes/class-model';
import { findMember } from '../checker/classes/members';
import { infer } from '../checker/expressions/infer';
import { definitionOf } from '../checker/names/definitions';
import type { Expression, Name, Parameter } from '../syntax/nodes';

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
