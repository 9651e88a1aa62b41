import { type Binding, type Declaration, classOfMethod, lookUp, scopeOf } from '../../binder/scope';
import type { Expression, Parameter } from '../../syntax/nodes';
import { nominalOf, upperBound } from '../../types/classes';
import { none, standard } from '../../types/environment';
import { type Type, classObject, membersOf, tuple, unknown } from '../../types/model';
import { bindFirstParameter } from '../../types/signatures';
import { union } from '../../types/unions';
import { isUnpacked, tupleFrom, typeOfAnnotation } from '../annotations/evaluate';
import { qualifiersOf } from '../annotations/qualifiers';
import { annotationOfAssign, annotationOfParameter } from '../annotations/type-comments';
import { classModelOf, specialFormOf } from '../annotations/type-names';
import { keywordOf } from '../annotations/variables';
import { attributeOf, storedType } from '../classes/attributes';
import { modelOf } from '../classes/class-model';
import { findAmong, findMember } from '../classes/members';
import { infer } from '../expressions/infer';
import { writtenItemType } from '../expressions/subscripts';
import { methodKindOf } from '../functions/decorators';
import { assignedType } from './targets';

export function annotationOfDeclaration(declaration: Declaration): Expression | undefined {
  const { parent } = declaration;
  if (parent?.kind === 'AnnotatedAssign') return parent.annotation;
  if (parent?.kind === 'Parameter') return annotationOfParameter(parent);
  return parent?.kind === 'Assign' ? annotationOfAssign(parent) : undefined;
}

/** Nothing for a bare `Final` or `ClassVar`, and for `TypeAlias`, all of which leave the type to the value. */
export function typeDeclaredBy(annotation: Expression | undefined): Type | undefined {
  const inner = annotation && qualifiersOf(annotation).inner;
  return inner && specialFormOf(inner) !== 'TypeAlias' ? typeOfAnnotation(inner) : undefined;
}

/** What a caller must pass. A default of `None` allows `None`, as much older code expects. */
export function acceptedType(parameter: Parameter): Type {
  const annotation = annotationOfParameter(parameter);
  if (!annotation) return unknown('unannotated');
  const declared = typeOfAnnotation(annotation);
  return parameter.defaultValue?.kind === 'Constant' &&
    parameter.defaultValue.value === 'None' &&
    declared.kind !== 'unknown'
    ? union([declared, none()])
    : declared;
}

/** The type of an annotated parameter inside its function. */
function parameterTypeInBody(parameter: Parameter, annotation: Expression): Type {
  const { inner, qualifiers } = qualifiersOf(annotation);
  const unpacks = isUnpacked(annotation) || qualifiers.some(({ form }) => form === 'Unpack');
  if (parameter.form === 'args')
    return unpacks ? tupleFrom([qualifiers[0]?.node ?? annotation]) : tuple([typeOfAnnotation(annotation)], 0);
  if (parameter.form !== 'kwargs') return acceptedType(parameter);
  const declared = typeOfAnnotation(inner ?? annotation);
  if (!unpacks) return standard('dict', standard('str'), declared);
  return declared.kind === 'shape' || declared.kind === 'unknown' ? declared : unknown('error');
}

/** The type of `self` or `cls`; nothing for any other parameter. */
export function receiverType(parameter: Parameter): Type | undefined {
  const method = parameter.parent;
  if (
    method?.kind !== 'FunctionDef' ||
    method.parameters[0] !== parameter ||
    parameter.form === 'args' ||
    parameter.form === 'kwargs'
  )
    return undefined;
  const owner = classOfMethod(method);
  const cls = owner && classModelOf(owner.name);
  const kind = methodKindOf(method);
  if (!cls || kind === 'static') return undefined;
  if (kind === 'class' || kind === 'new') return classObject(cls.self);
  // A helper in a class body, or a method under a decorator that we do not know, gets something else.
  const { id } = parameter.name;
  return id === 'self' || (method.decorators.length === 0 && /^_*(?:self|this|s|me)_*$/.test(id))
    ? cls.self
    : undefined;
}

export function typeDeclaredAt(declaration: Declaration): Type | undefined {
  const annotation = annotationOfDeclaration(declaration);
  const { parent } = declaration;
  return annotation && parent?.kind === 'Parameter'
    ? parameterTypeInBody(parent, annotation)
    : typeDeclaredBy(annotation);
}

const annotatedDeclarations = new WeakMap<Binding, readonly Declaration[]>();

/** Where a name is annotated more than once, the last annotation before `offset` holds. */
export function declaringOf(binding: Binding, offset = Infinity): Declaration | undefined {
  const { declarations } = binding;
  if (declarations.length === 1) return declarations[0] && annotationOfDeclaration(declarations[0]) && declarations[0];
  let annotated = annotatedDeclarations.get(binding);
  if (!annotated) annotatedDeclarations.set(binding, (annotated = declarations.filter(annotationOfDeclaration)));
  return annotated.findLast(({ start }) => start <= offset) ?? annotated[0];
}

export function declaredTypeOfBinding(binding: Binding, offset?: number): Type | undefined {
  const declaration = declaringOf(binding, offset);
  return declaration && typeDeclaredAt(declaration);
}

/** The type that a value must have to be assigned to a target; nothing if any will do. */
export function declaredTypeOfTarget(target: Expression): Type | undefined {
  switch (target.kind) {
    case 'Name': {
      const binding = lookUp(scopeOf(target), target.id);
      return binding && (declaredTypeOfBinding(binding, target.start) ?? inheritedType(binding));
    }
    case 'Attribute': {
      const own = typeDeclaredAt(target);
      if (own) return own;
      const types = membersOf(infer(target.value)).flatMap((owner) => writtenAttributeType(owner, target.name) ?? []);
      return types.length > 0 ? union(types) : undefined;
    }
    case 'Subscript':
      return writtenItemType(target);
    case 'Tuple':
    case 'List': {
      const comment = target.parent?.kind === 'Assign' ? typeDeclaredBy(annotationOfAssign(target.parent)) : undefined;
      if (comment || target.elements.some(({ kind }) => kind === 'Starred')) return comment;
      const types = target.elements.map(declaredTypeOfTarget);
      return types.some((type) => type !== undefined)
        ? tuple(types.map((type) => type ?? unknown('unsolved')))
        : undefined;
    }
    default:
      return undefined;
  }
}

function inheritedType({ scope: { node }, name }: Binding): Type | undefined {
  const cls = node.kind === 'ClassDef' && !name.startsWith('__') ? classModelOf(node.name) : undefined;
  const found = cls && !cls.isEnum ? findAmong(cls.mro.slice(1), name) : undefined;
  return cls && found && typeDeclaredBy(found.member.annotation) && storedType(found, cls.instance, cls.instance);
}

function writtenAttributeType(owner: Type, name: string): Type | undefined {
  if (owner.kind === 'module') {
    const binding = owner.file.scope.bindings.get(name);
    owner.importer.program.noteUse(owner.importer, owner.file, name);
    return binding && declaredTypeOfBinding(binding);
  }
  const receiver = owner.kind === 'class' ? owner.instance : owner;
  const bound = upperBound(receiver);
  const value = bound.kind === 'instance' ? bound : bound.kind === 'literal' ? nominalOf(bound) : undefined;
  const found = value && findMember(modelOf(value.cls), name);
  if (!value || !found) return undefined;
  const mayBeDescriptor =
    found.member.isDeclared ||
    found.member.declarations.some(
      ({ kind, parent }) => kind === 'Name' && parent?.kind === 'Assign' && parent.value.kind === 'Call',
    );
  if (!mayBeDescriptor) return undefined;
  const [first] = found.member.declarations;
  const specifier = first?.parent?.kind === 'AnnotatedAssign' ? first.parent.value : undefined;
  if (specifier?.kind === 'Call' && keywordOf(specifier, 'converter')) return undefined;
  const stored = found.member.isDeclared || !first ? storedType(found, value, receiver) : assignedType(first);
  const set =
    stored.kind === 'instance' && owner.kind !== 'class' && found.member.binding
      ? attributeOf(stored, '__set__')
      : undefined;
  if (set?.kind === 'function')
    return set.signatures.length === 1 ? set.signatures[0]?.parameters[1]?.type() : undefined;
  if (!found.member.annotation) {
    const setter = stored.kind === 'function' && owner.kind !== 'class' ? stored.setter : undefined;
    return setter && bindFirstParameter(setter, receiver, () => undefined).signatures[0]?.parameters[0]?.type();
  }
  const isDescriptor = membersOf(stored).some(
    (one) => one.kind === 'instance' && findMember(modelOf(one.cls), '__get__'),
  );
  return isDescriptor || !typeDeclaredBy(found.member.annotation) ? undefined : stored;
}
