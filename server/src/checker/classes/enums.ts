import type { Binding } from '../../binder/scope';
import type { Expression } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import type { ClassModel } from './class-model';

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
