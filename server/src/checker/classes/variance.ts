import type { Type, TypeVariable, Variance } from '../../types/model';
import { isVariadic } from '../../types/substitution';
import { typeOfAnnotation } from '../annotations/evaluate';
import { hasQualifier } from '../annotations/qualifiers';
import type { ClassModel } from './class-model';
import { isFrozen } from './fields';

/** How the annotations of a class use one of its type parameters (PEP 695). */
export function inferVariance(cls: ClassModel, variable: TypeVariable): Variance {
  const signs = new Set<number>();
  // A sign is 1 where the type is given out, -1 where it is taken in, and 0 where it is both.
  const visit = (type: Type, sign: number): void => {
    if (type === variable) signs.add(sign);
    else if (type.kind === 'instance') {
      type.args.forEach((arg, index) => {
        visit(arg, sign * { covariant: 1, contravariant: -1, invariant: 0 }[type.cls.varianceAt(index)]);
      });
    } else if (type.kind === 'shape') for (const arg of type.args) visit(arg, 0);
    else if (type.kind === 'tuple') for (const element of type.elements) visit(element, sign);
    else if (type.kind === 'union' && !type.recursion) for (const member of type.members) visit(member, sign);
    else if (type.kind === 'class') visit(type.instance, sign);
    else if (type.kind === 'function') {
      for (const { parameters, returns } of type.signatures) {
        for (const parameter of parameters) visit(parameter.type(), -sign);
        visit(returns(), sign);
      }
    }
  };
  if (isVariadic(variable)) return 'covariant';
  for (const base of cls.bases) visit(base, 1);
  for (const { name, declarations } of cls.scope?.bindings.values() ?? []) {
    for (const { parent } of declarations) {
      if (parent?.kind === 'AnnotatedAssign') {
        const isFixed = name.startsWith('_') || hasQualifier(parent.annotation, 'Final') || isFrozen(cls);
        visit(typeOfAnnotation(parent.annotation), isFixed ? 1 : 0);
      } else if (parent?.kind === 'FunctionDef' && name !== '__init__' && name !== '__new__') {
        for (const { annotation } of parent.parameters.slice(1))
          if (annotation) visit(typeOfAnnotation(annotation), -1);
        if (parent.returns) visit(typeOfAnnotation(parent.returns), 1);
      }
    }
  }
  if (signs.has(0) || (signs.has(1) && signs.has(-1))) return 'invariant';
  return signs.has(-1) ? 'contravariant' : 'covariant';
}
