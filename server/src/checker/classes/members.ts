import { innerScope } from '../../binder/binder';
import { type Binding, type Declaration, fileOf } from '../../binder/scope';
import type { Attribute, Expression, FunctionDef } from '../../syntax/nodes';
import type { Instance, ProtocolMember } from '../../types/model';
import { hasQualifier } from '../annotations/qualifiers';
import { annotationOfDeclaration } from '../names/declared';
import { type ClassModel, modelOf } from './class-model';
import { namedTupleFields } from './fields';

export interface Member {
  readonly owner: ClassModel;
  readonly name: string;
  /** Its binding in the body of the class, if it has one. */
  readonly binding: Binding | undefined;
  /** Those in the body of the class, then assignments to `self`. */
  readonly declarations: readonly Declaration[];
  readonly annotation: Expression | undefined;
  /** It is a method, a class or an annotated variable, and so its type is not a guess from assignments. */
  readonly isDeclared: boolean;
}

export interface FoundMember {
  readonly member: Member;
  /** The member's class, in terms of the type parameters of the class that was searched. */
  readonly entry: Instance;
  /** A subclass that gives the variable a value in its body, without declaring it anew. */
  readonly assignedIn?: Member | undefined;
}

export function methodsOf(cls: ClassModel): FunctionDef[] {
  const methods: FunctionDef[] = [];
  for (const { declarations } of cls.scope?.bindings.values() ?? []) {
    for (const { parent } of declarations) if (parent?.kind === 'FunctionDef') methods.push(parent);
  }
  return methods;
}

const MAY_BE_ASSIGNED = /[ \t]*(?:=(?!=)|[:,)\]]|in\b)/y;

/** Reads only the methods whose text may assign the attribute. */
export function assignmentsToSelf(cls: ClassModel, name: string): Attribute[] {
  const { declaration } = cls;
  const file = fileOf(declaration);
  if (file.isStub) return [];
  const text = file.text.slice(declaration.start, declaration.end);
  const methods = new Set<FunctionDef>();
  let all: FunctionDef[] | undefined;
  for (let at = text.indexOf(`.${name}`); at >= 0; at = text.indexOf(`.${name}`, at + 1)) {
    MAY_BE_ASSIGNED.lastIndex = at + name.length + 1;
    if (!MAY_BE_ASSIGNED.test(text)) continue;
    const offset = declaration.start + at;
    const method = (all ??= methodsOf(cls)).find(({ bodyStart, end }) => bodyStart <= offset && offset < end);
    if (method) methods.add(method);
  }
  if (methods.size === 0) return [];
  return [...methods]
    .flatMap((method) => innerScope(method).selfAttributes?.get(name) ?? [])
    .filter(({ parent }) => parent?.kind !== 'Delete');
}

export function ownMember(cls: ClassModel, name: string): Member | undefined {
  if (!cls.ownMembers.has(name)) cls.ownMembers.set(name, collectMember(cls, name));
  return cls.ownMembers.get(name);
}

function collectMember(owner: ClassModel, name: string): Member | undefined {
  const { scope } = owner;
  if (!scope) {
    const annotation = owner.isNamedTuple
      ? namedTupleFields(owner)?.find((field) => field.name === name)?.annotation
      : undefined;
    return annotation && { owner, name, binding: undefined, declarations: [], annotation, isDeclared: true };
  }
  const binding = scope.bindings.get(name);
  let declarations: readonly Declaration[] = binding?.declarations ?? [];
  const isDefinition = declarations.some(({ parent }) => parent?.kind === 'FunctionDef' || parent?.kind === 'ClassDef');
  const firstAnnotation = (): Expression | undefined =>
    declarations.map(annotationOfDeclaration).find((one) => one !== undefined);
  if (!isDefinition && !firstAnnotation()) declarations = [...declarations, ...assignmentsToSelf(owner, name)];
  if (declarations.length === 0) return undefined;
  const annotation = firstAnnotation();
  return { owner, name, binding, declarations, annotation, isDeclared: isDefinition || annotation !== undefined };
}

export function findMember(cls: ClassModel, name: string): FoundMember | undefined {
  const known = cls.members.get(name);
  if (known || cls.members.has(name)) return known;
  const found = findAmong(cls.mro, name);
  cls.members.set(name, found);
  return found;
}

/** An assignment without an annotation keeps the type that an ancestor declares for the variable. */
export function findAmong(ancestors: readonly Instance[], name: string): FoundMember | undefined {
  let undeclared: FoundMember | undefined;
  for (const entry of ancestors) {
    const member = ownMember(modelOf(entry.cls), name);
    if (!member) continue;
    if (!member.isDeclared) undeclared ??= { member, entry };
    else {
      const overridesMethod =
        undeclared?.member.binding !== undefined && (!member.annotation || undeclared.member.owner.isEnum);
      return overridesMethod
        ? undeclared
        : { member, entry, assignedIn: undeclared?.member.binding && undeclared.member };
    }
  }
  return undeclared;
}

// prettier-ignore
const NOT_PART_OF_A_PROTOCOL = new Set([
  '__slots__', '__doc__', '__module__', '__init__', '__new__', '__class_getitem__', '__init_subclass__',
  '__annotations__', '__match_args__', '__dict__', '__weakref__', '__abstractmethods__',
]);

export function protocolMembersOf(cls: ClassModel): ProtocolMember[] {
  const members = new Map<string, ProtocolMember>();
  for (const entry of cls.mro) {
    for (const { name, declarations } of (entry.cls.isProtocol
      ? modelOf(entry.cls).scope?.bindings.values()
      : undefined) ?? []) {
      if (members.has(name) || NOT_PART_OF_A_PROTOCOL.has(name)) continue;
      const annotation = declarations[0] && annotationOfDeclaration(declarations[0]);
      const isWritable =
        annotation !== undefined && !hasQualifier(annotation, 'Final') && !hasQualifier(annotation, 'ClassVar');
      members.set(name, { name, isWritable });
    }
  }
  return [...members.values()];
}
