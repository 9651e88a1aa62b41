import { type Binding, type Declaration, flowOf, lookUp, scopeOf } from '../../binder/scope';
import type { Name } from '../../syntax/nodes';
import { standard } from '../../types/environment';
import { type Type, isNone, membersOf, stringValue, tuple, unknown } from '../../types/model';
import { filterUnion, settle, union } from '../../types/unions';
import { hasQualifier } from '../annotations/qualifiers';
import { specialFormOf, typeNameOf } from '../annotations/type-names';
import { memoTable } from '../cache';
import type { Member } from '../classes/members';
import { flowTypeOfName, typeAtEnd } from '../flow/flow-types';
import { annotationOfDeclaration, declaringOf, typeDeclaredAt, typeDeclaredBy } from './declared';
import { TYPING_MODULES } from './definitions';
import { type Referent, isBinding, outerReferent } from './modules';
import { assignedType, valueOfTypeName } from './targets';

const CYCLE = unknown('cycle');

export function typeOfReferent(referent: Referent | undefined): Type {
  if (!referent) return unknown('undefined');
  return isBinding(referent) ? typeOfBinding(referent) : referent;
}

/** Names that Python itself puts in a module or a class. */
export function implicitName(name: string): Type | undefined {
  if (name === '__name__' || name === '__file__' || name === '__qualname__' || name === '__module__')
    return standard('str');
  return /^(?:__\w+__|reveal_type|reveal_locals|WindowsError|_)$/.test(name) ? unknown('dynamic') : undefined;
}

export function typeOfName(name: Name): Type {
  const scope = scopeOf(name);
  const { id } = name;
  const binding = lookUp(scope, id);
  const flow = flowOf(name);
  const isTested = scope.unit.tested.has(id);
  if (flow && flow.kind !== 'unreachable' && !scope.file.isStub) {
    const isLocal = binding?.scope.unit === scope.unit;
    const only = binding?.declarations.length === 1 ? binding.declarations[0] : undefined;
    if (isLocal && only && !isTested && only.parent?.kind !== 'AugmentedAssign')
      return typeOfOnlyDeclaration(only, binding);
    if (isLocal || isTested || binding?.isShared) return flowTypeOfName(name, flow);
  }
  return binding ? typeOfBinding(binding) : unboundType(name);
}

export function unboundType(name: Name): Type {
  const referent = outerReferent(scopeOf(name).file, name.id);
  return referent ? typeOfReferent(referent) : (implicitName(name.id) ?? unknown('undefined'));
}

const onlyTypes = memoTable<Type>();

function typeOfOnlyDeclaration(declaration: Declaration, binding: Binding): Type {
  const { parent } = declaration;
  if (binding.isShared || (parent?.kind === 'AnnotatedAssign' && !parent.value)) return typeOfBinding(binding);
  return onlyTypes(declaration).guarded(declaration, CYCLE, () => assignedType(declaration));
}

const bindingTypes = memoTable<Type>();

/** The type of a name as other scopes see it, at no particular point in the flow. */
export function typeOfBinding(binding: Binding): Type {
  const near = binding.declarations[0];
  if (!near) return unknown('undefined');
  return bindingTypes(near).guarded(binding, CYCLE, () => standardValue(binding) ?? declaredOrInferred(binding));
}

/** In the stubs of `typing`, what `Any` or `List` is declared as says nothing of what it is. */
function standardValue({ scope, declarations }: Binding): Type | undefined {
  const [name] = declarations;
  if (
    scope.file.origin !== 'typeshed' ||
    !TYPING_MODULES.has(scope.file.moduleName) ||
    scope.kind !== 'module' ||
    name?.kind !== 'Name'
  )
    return undefined;
  const meaning = typeNameOf(name);
  return meaning.kind === 'special' || meaning.kind === 'class' ? valueOfTypeName(meaning) : undefined;
}

function declaredOrInferred(binding: Binding): Type {
  const { declarations, scope } = binding;
  const declaring = declaringOf(binding);
  const declared = declaring && typeDeclaredAt(declaring);
  if (declared) return declared;
  const last = declarations.at(-1);
  if (!last) return unknown('undefined');
  if (declaring && hasQualifier(annotationOfDeclaration(declaring), 'Final')) return assignedType(declaring);
  if ((declarations.length === 1 && !binding.isShared) || scope.file.isStub) {
    const type = assignedType(last);
    return isNone(type) && !scope.file.isStub ? unknown('mixed') : type;
  }
  if (scope.kind !== 'module' || binding.isShared || scope.endFlow.kind === 'unreachable')
    return settle(valuesOf(declarations));
  const final = typeAtEnd(binding, scope.endFlow);
  return final.kind === 'union' || isNone(final) || final.kind === 'never' ? settle(membersOf(final)) : final;
}

function valuesOf(declarations: readonly Declaration[]): Type[] {
  return declarations
    .filter(({ parent }) => parent?.kind !== 'Delete' && !(parent?.kind === 'AnnotatedAssign' && !parent.value))
    .map(assignedType);
}

const memberTypes = memoTable<Type>();

/** In terms of the type parameters of the member's own class. */
export function typeOfMember(member: Member): Type {
  return memberTypes(member.owner.declaration).refined(member, CYCLE, () => inferMember(member), withoutCycle);
}

/** In `self.x = self.x.next()`, the other assignments say what `self.x` is to begin with. */
function withoutCycle(type: Type): Type | undefined {
  const known = membersOf(type).includes(CYCLE) ? filterUnion(type, ({ kind }) => kind !== 'unknown') : undefined;
  return known?.kind === 'never' ? undefined : known;
}

function inferMember(member: Member): Type {
  const { declarations, annotation } = member;
  const definition = declarations.findLast(
    ({ parent }) => parent?.kind === 'FunctionDef' || parent?.kind === 'ClassDef',
  );
  const last = declarations.at(-1);
  if (definition && last)
    return last === definition || last.parent?.kind === 'Assign' ? assignedType(last) : assignedType(definition);
  const declared = typeDeclaredBy(annotation);
  if (declared) return declared;
  const values = valuesOf(declarations);
  const [only, second] = values;
  if (only && annotation && specialFormOf(annotation) !== 'ClassVar') return only;
  // A constant of a class is often a key, or a tuple of keys.
  const isConstant =
    only &&
    !second &&
    member.binding &&
    (stringValue(only) !== undefined ||
      (only.kind === 'tuple' &&
        only.elements.length > 0 &&
        only.elements.every((one) => stringValue(one) !== undefined)));
  if (isConstant && member.name === member.name.toUpperCase()) return only;
  // Subclasses give such a tuple other lengths.
  return settle(
    values.map((value) =>
      value.kind === 'tuple' && member.binding ? tuple([union([settle(value.elements), unknown('mixed')])], 0) : value,
    ),
  );
}
