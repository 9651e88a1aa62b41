import { type Binding, fileOf } from '../../binder/scope';
import type { Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { derivesFrom } from '../../types/classes';
import type { Type } from '../../types/model';
import { type ClassModel, modelOf } from './class-model';

/** The value of a member of an enum, or nothing if the name is no member. */
export function enumValueOf({ name, declarations: [declaration] }: Binding): Expression | undefined {
  const statement = declaration?.parent;
  if (/^__|^_.*_$/.test(name) || (statement?.kind !== 'Assign' && statement?.kind !== 'AnnotatedAssign'))
    return undefined;
  const { value } = statement;
  const callee = value?.kind === 'Call' ? value.callee : undefined;
  const wrapper = lastNameOf(callee);
  return value?.kind === 'Lambda' || /^(?:nonmember|property|staticmethod|classmethod)$/.test(wrapper)
    ? undefined
    : value;
}

/** Without the names that are aliases of other members. */
export function enumMembersOf(cls: ClassModel): string[] {
  const bindings = [...(cls.scope?.bindings.values() ?? [])];
  const isMember = (binding: Binding): boolean => {
    const value = enumValueOf(binding);
    return value !== undefined && !(value.kind === 'Name' && cls.scope?.bindings.has(value.id));
  };
  return bindings.filter(isMember).map(({ name }) => name);
}

/** The string that a member of a string enum equals, and so the key that it names. */
export function stringOfEnumMember(member: Type): string | undefined {
  if (member.kind !== 'literal' || !derivesFrom(member.cls, 'builtins.str')) return undefined;
  const cls = modelOf(member.cls);
  const binding = cls.isEnum && !hasOwnConstruction(cls) ? cls.scope?.bindings.get(String(member.value)) : undefined;
  const value = binding && enumValueOf(binding);
  if (value?.kind === 'String') return value.value;
  const isAutomatic = value?.kind === 'Call' && lastNameOf(value.callee) === 'auto' && derivesFrom(cls, 'enum.StrEnum');
  return isAutomatic ? binding?.name.toLowerCase() : undefined;
}

/** Whether an enum makes the values of its members by code of its own. */
export function hasOwnConstruction(cls: ClassModel): boolean {
  return cls.mro.some(({ cls: base }) => {
    const bindings = fileOf(base.declaration).isStub ? undefined : modelOf(base).scope?.bindings;
    return bindings?.has('__new__') === true || bindings?.has('_generate_next_value_') === true;
  });
}
