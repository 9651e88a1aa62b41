import { type Relation, assuming, fits, flipped } from './assignability';
import { environment } from './environment';
import { type Instance, type Type, classObject } from './model';
import { OF_TYPEDDICT_CLASSES } from './shapes';

/** `self` is the type that `Self` stands for: the source, or the variable that it is the bound of. */
export function fitsProtocol(source: Type, protocol: Instance, relation: Relation, self: Type): boolean {
  return assuming(source, protocol, () => unfitProtocolMember(source, protocol, relation, self) === undefined);
}

export function unfitProtocolMember(
  source: Type,
  protocol: Instance,
  relation: Relation,
  self: Type,
): string | undefined {
  const types = environment();
  const { protocolMembers } = protocol.cls;
  const given: Type[] = [];
  for (const { name } of protocolMembers) {
    const isCalled = name === '__call__' && (source.kind === 'function' || source.kind === 'class');
    const isOperator = source.kind === 'class' && name.startsWith('__');
    // Libraries recognise a TypedDict by a protocol of the attributes that its class has.
    const owner = source.kind === 'shape' && OF_TYPEDDICT_CLASSES.test(name) ? classObject(source) : source;
    const member = isCalled
      ? source
      : ((isOperator ? types.specialMethodOf(source, name) : undefined) ?? types.attributeOf(owner, name, self));
    if (!member) return name;
    given.push(member);
  }
  return protocolMembers.find(({ name, isWritable }, index) => {
    const [member, wanted] = [given[index], types.attributeOf(protocol, name, self)];
    if (!member || !wanted) return false;
    if (!fits(member, wanted, relation)) return true;
    return (
      isWritable && wanted.kind !== 'function' && member.kind !== 'literal' && !fits(wanted, member, flipped(relation))
    );
  })?.name;
}
