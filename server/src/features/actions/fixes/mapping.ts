/** Fixes for a TypedDict that is used as a `dict`, and for the reverse. */
import { type Finding, annotatedType, wantedTypeOf } from '../../../analysis/checked';
import { innerScope } from '../../../binder/binder';
import { fileOf } from '../../../binder/scope';
import { alternativesOf, argumentsOf, contains, definitionOf, headOf, specialFormOf, unquote } from '../../../analysis';
import type { Expression, Name, Node } from '../../../syntax/nodes';
import { accessOf } from '../../../syntax/walk';
import { isAssignable } from '../../../types/assignability';
import { standard } from '../../../types/environment';
import { isMapping } from '../../../types/mismatch';
import { ANY, type Instance, type Shape, type Type, hasGap, isNone, isObject, membersOf } from '../../../types/model';
import { withoutNone } from '../../../types/unions';
import type { Offer } from '../offer';
import { Patch, isEditable } from '../source/patch';
import { placeAt } from '../source/place';
import { bindingOf, readsOf } from '../source/uses';
import { spellWanted } from './wanted';

type Mismatch = Finding & { kind: 'mismatch' };

const READING_METHODS = /^(?:get|keys|values|items|__getitem__|__contains__|__len__|__iter__)$/;

export function castFix({ value, found, expected }: Pick<Mismatch, 'value' | 'found' | 'expected'>): Offer[] {
  const isSpread = value?.parent?.kind === 'Argument' && value.parent.stars > 0;
  if (!value || isSpread) return [];
  const patch = new Patch(fileOf(value));
  const place = placeAt(patch, value, 'expression');
  const { source: type } = spellWanted(place, membersOf(found).some(isNone) ? expected : withoutNone(expected), value);
  const isBare = /^(?:Yield|YieldFrom|Tuple)$/.test(value.kind);
  patch.wrap(value, `${place.typing('cast')}(${type}, ${isBare ? '(' : ''}`, isBare ? '))' : ')');
  return [{ name: 'cast', title: `Cast to ${type}`, patches: [patch] }];
}

/** Nothing unless the parameter or variable is only ever read. */
export function mappingFix({ role, expected }: Mismatch, source: Shape, target: Instance): Offer[] {
  const declared =
    role.kind === 'argument'
      ? role.parameter.declaration
      : role.kind === 'assignment'
        ? role.target?.parent
        : undefined;
  if (declared?.kind !== 'Parameter' && declared?.kind !== 'AnnotatedAssign') return [];
  const name = declared.kind === 'Parameter' ? declared.name : declared.target;
  const isWhole = membersOf(expected).some((member) => member.kind === 'instance' && member.cls === target.cls);
  const written = declared.annotation && isWhole ? mappingIn(declared.annotation) : undefined;
  const isStarred = declared.kind === 'Parameter' && (declared.form === 'args' || declared.form === 'kwargs');
  const file = fileOf(declared);
  if (!written || name.kind !== 'Name' || isStarred || !isEditable(file) || file.isStub || !isOnlyRead(name)) return [];

  const patch = new Patch(file);
  const place = placeAt(patch, declared.annotation ?? written, 'annotation');
  const mapping = place.typing('Mapping');
  const [, value] = written.kind === 'Subscript' ? argumentsOf(written) : [];
  const fits = (type: Type): boolean => isAssignable(source, standard('Mapping', target.args[0] ?? ANY, type));
  if (!fits(ANY)) return [];
  if (!value || !isOwnName(headOf(written)))
    patch.replace(written, `${mapping}[${place.builtin('str')}, ${place.typing('Any')}]`);
  else {
    patch.replace(headOf(written), mapping);
    // `Any`, unlike `object`, keeps the code that uses the values valid.
    if (!fits(annotatedType(value))) patch.replace(value, place.typing('Any'));
  }
  const title =
    target.cls.name === 'Mapping'
      ? `Let the Mapping ${name.id} hold any value`
      : `Change the type of ${name.id} to Mapping`;
  return [{ name: 'mapping', title, patches: [patch], isPreferred: true }];
}

/** As opposed to an alias, whose arguments are its own. */
function isOwnName(head: Expression): boolean {
  const definition = definitionOf(head);
  return definition.kind === 'Name' && fileOf(definition).origin === 'typeshed';
}

/** The part of an annotation that names a mapping, through quotes, unions and `Annotated`. */
function mappingIn(annotation: Expression): Expression | undefined {
  const inner = annotation.kind === 'String' ? unquote(annotation) : undefined;
  if (inner) return contains(annotation, inner) ? mappingIn(inner) : undefined;
  const isWrapper =
    annotation.kind === 'Subscript' &&
    /^(?:Optional|Union|Annotated|Final)$/.test(specialFormOf(annotation.value) ?? '');
  const parts =
    annotation.kind === 'Binary' ? alternativesOf(annotation) : isWrapper ? argumentsOf(annotation) : undefined;
  if (parts) return parts.map(mappingIn).find((part) => part !== undefined);
  const type = annotatedType(annotation);
  return type.kind === 'instance' && isMapping(type) ? annotation : undefined;
}

function isOnlyRead(name: Name): boolean {
  const fn = name.parent?.parent;
  const binding =
    name.parent?.kind === 'Parameter' && fn?.kind === 'FunctionDef'
      ? innerScope(fn).bindings.get(name.id)
      : bindingOf(name);
  if (!binding || binding.scope.kind === 'class') return false;
  const isKept = (declaration: Node): boolean => declaration.parent?.kind !== 'AugmentedAssign';
  return binding.declarations.every(isKept) && readsOf(binding).every(isRead);
}

/** Whether a `Mapping` would do for this use. One that goes to unknown code may be written there. */
function isRead(use: Expression): boolean {
  const { parent } = use;
  switch (parent?.kind) {
    case 'Subscript':
      return parent.value === use && accessOf(parent) === 'read';
    case 'Attribute':
      return READING_METHODS.test(parent.name);
    case 'Compare':
    case 'For':
    case 'ForClause':
    case 'Starred':
    case 'FString':
    case 'Branch':
    case 'While':
    case 'Assert':
    case 'Unary':
    case 'Match':
    case 'ExpressionStatement':
    case 'YieldFrom':
      return true;
    case 'Binary':
      return parent.operator === '%';
    case 'Logical':
      return isRead(parent);
    case 'Conditional':
      return parent.test === use || isRead(parent);
    default: {
      if ((parent?.kind === 'Argument' && parent.stars > 0) || (parent?.kind === 'DictItem' && !parent.key))
        return true;
      const target = parent?.kind === 'Assign' && parent.targets.length === 1 ? parent.targets[0] : undefined;
      // `data = data or {}`
      if (
        target?.kind === 'Name' &&
        use.kind === 'Logical' &&
        use.operands.some((one) => one.kind === 'Name' && one.id === target.id)
      )
        return true;
      const call = parent?.kind === 'Argument' ? parent.parent : undefined;
      const callee = call?.kind === 'Call' ? definitionOf(call.callee) : undefined;
      if (callee?.kind === 'Name' && fileOf(callee).moduleName === 'builtins' && callee.id !== 'setattr') return true;
      const expected = wantedTypeOf(use);
      if (!expected || hasGap(expected)) return false;
      return isObject(expected) || isAssignable(standard('Mapping', standard('str'), ANY), expected);
    }
  }
}
