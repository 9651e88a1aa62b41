import { scopeOf } from '../../binder/scope';
import { derivesFrom, inTermsOf, nominalOf, upperBound } from '../../types/classes';
import { none, standard, standardClass } from '../../types/environment';
import {
  ANY,
  ANY_PARAMETERS,
  type ClassObject,
  type FunctionType,
  type Instance,
  type ModuleType,
  type Shape,
  type Signature,
  type Type,
  UNSOLVED,
  callable,
  classObject,
  isObject,
  literal,
  membersOf,
  signature,
  unknown,
} from '../../types/model';
import { OF_TYPEDDICT_CLASSES, dictValueType, keysOf, valueTypeOf } from '../../types/shapes';
import { bindFirstParameter } from '../../types/signatures';
import { type Mapping, substitute, substituteFunction } from '../../types/substitution';
import { mapUnion, union, widen, withoutNone } from '../../types/unions';
import { hasQualifier } from '../annotations/qualifiers';
import { memoTable } from '../cache';
import { callWithTypes } from '../calls/call';
import { infer } from '../expressions/infer';
import { typeOfMember, typeOfReferent } from '../names/bindings';
import { hasHiddenNames, moduleMember } from '../names/modules';
import { type ClassModel, modelOf } from './class-model';
import { enumValueOf, hasOwnConstruction } from './enums';
import { dataclassOptions, isSynthesizedMember } from './fields';
import { type FoundMember, type Member, findAmong, findMember } from './members';

/** The type of `value.name`, or nothing if some case of the value lacks it. `self` is what `Self` stands for. */
export function attributeOf(value: Type, name: string, self: Type = value): Type | undefined {
  switch (value.kind) {
    case 'unknown':
    case 'never':
      return value;
    case 'instance': {
      // The literals that a display was written with say what it holds, and not what it may be given.
      const wide = value.isInferred && name !== '__getitem__' ? widen(value) : value;
      return instanceAttribute(wide.kind === 'instance' ? wide : value, name, self === value ? wide : self);
    }
    case 'union': {
      const types = value.members.map((member) => attributeOf(member, name, self === value ? member : self));
      return types.every((type) => type !== undefined) ? union(types) : undefined;
    }
    case 'variable':
      return attributeOf(upperBound(value), name, value.definition.constraints().length > 0 ? undefined : self);
    case 'shape':
      return shapeAttribute(value, name, self);
    case 'class':
      return classAttribute(value, name);
    case 'module':
      return moduleAttribute(value, name);
    case 'literal':
      if (modelOf(value.cls).isEnum && /^_?(?:value|name)_?$/.test(name))
        return enumPart(modelOf(value.cls), [String(value.value)], name);
      return instanceAttribute(value.cls.instance, name, self === value ? value.cls.instance : self);
    case 'function':
      if (name === '__call__') return value;
      // Code often hangs its own attributes on functions, but not on the methods of built-in types.
      return (
        instanceAttribute(standard('function'), name, self) ??
        (isStandardFunction(value) && !name.startsWith('_') ? undefined : unknown('dynamic'))
      );
    case 'tuple':
    case 'guard': {
      const nominal = nominalOf(value);
      return nominal && instanceAttribute(nominal, name, self);
    }
  }
}

function isStandardFunction({ signatures: [first] }: FunctionType): boolean {
  return first?.declaration !== undefined && scopeOf(first.declaration).file.moduleName === 'builtins';
}

const boundToInstance = memoTable<Type>();
const boundToSelf = memoTable<Type>();

function instanceAttribute(value: Instance, name: string, self: Type, mayBeDynamic = true): Type | undefined {
  const cls = modelOf(value.cls);
  if (name === '__class__') return classObject(widen(self));
  const found = findMember(cls, name);
  if ((!found || isObject(found.entry)) && isSynthesizedMember(cls, name)) return unknown('dynamic');
  if (!found || (cls.hasUnknownBase && isObject(found.entry)))
    return mayBeDynamic ? missingAttribute(value, name, self) : undefined;
  if (
    cls.isEnum &&
    /^_?(?:value|name)_?$/.test(name) &&
    cls.enumMembers?.length &&
    found.member.owner.fullName.startsWith('enum.')
  ) {
    return enumPart(cls, cls.enumMembers, name);
  }
  if (self !== cls.instance && self !== cls.self) return readMember(found, value, self, 'instance');
  // The commonest receivers, whose bound methods are worth keeping.
  if (value !== cls.instance) return readMember(found, value, self, 'instance');
  return (self === value ? boundToInstance : boundToSelf)(cls.declaration).memo(found, () =>
    readMember(found, value, self, 'instance'),
  );
}

/** Python looks these up on the class, past any `__getattr__`. */
function isSpecialName(name: string): boolean {
  return name.startsWith('__') && name.endsWith('__');
}

function missingAttribute(value: Instance, name: string, self: Type): Type | undefined {
  const cls = modelOf(value.cls);
  if (cls.hasUnknownBase) return unknown('unresolved-import');

  if (isSpecialName(name)) return undefined;
  if (derivesFrom(cls, 'builtins.type')) return unknown('dynamic');
  for (const hook of ['__getattribute__', '__getattr__']) {
    const found = findMember(cls, hook);
    if (!found || isObject(found.entry)) continue;
    const definition = found.member.declarations.at(-1)?.parent;
    const isAnnotated = definition?.kind === 'FunctionDef' && definition.returns !== undefined;
    return isAnnotated
      ? callWithTypes(readMember(found, value, self, 'instance'), [standard('str')]).type
      : unknown('unannotated');
  }
  return isRemadeByMetaclass(cls) ? unknown('dynamic') : undefined;
}

/** A metaclass with its own `__new__` and no `dataclass_transform` may add and replace attributes as it likes. */
function isRemadeByMetaclass(cls: ClassModel): boolean {
  const { metaclass } = cls;
  const maker =
    metaclass?.kind === 'instance' ? findMember(modelOf(metaclass.cls), '__new__')?.member.owner : undefined;
  return maker !== undefined && !scopeOf(maker.declaration).file.isStub && !cls.isEnum && !dataclassOptions(cls);
}

function enumPart(cls: ClassModel, members: readonly string[], part: string): Type {
  if (part.includes('name')) return union(members.map((name) => literal(standardClass('str'), name, true)));
  if (hasOwnConstruction(cls)) return unknown('dynamic');
  return union(
    members.map((name) => {
      const binding = cls.scope?.bindings.get(name);
      const value = binding && enumValueOf(binding);
      return value && value.kind !== 'Call' && value.kind !== 'Name' ? infer(value) : unknown('dynamic');
    }),
  );
}

function memberMapping({ member, entry }: FoundMember, value: Instance, self: Type, keepsParameters = false): Mapping {
  const { typeParameters, self: ownSelf } = member.owner;
  const { args } = inTermsOf(value, entry);
  return (variable) => {
    if (variable === ownSelf) return self.kind === 'literal' ? self.cls.instance : self;
    const index = typeParameters.indexOf(variable);
    return index < 0 ? undefined : (args[index] ?? (keepsParameters ? undefined : UNSOLVED));
  };
}

/** The declared or inferred type of a member, in terms of the receiver, before any descriptor acts. */
export function storedType(found: FoundMember, value: Instance, self: Type): Type {
  return substitute(typeOfMember(found.member), memberMapping(found, value, self));
}

/** What reading a member gives: methods are bound, and properties and other descriptors are called. */
function readMember(found: FoundMember, value: Instance, self: Type, through: 'instance' | 'class'): Type {
  const { member } = found;
  const { binding, owner } = member;
  if (binding && owner.isEnum && enumValueOf(binding)) {
    const aliased = enumValueOf(binding);
    return literal(
      owner,
      aliased?.kind === 'Name' && owner.scope?.bindings.has(aliased.id) ? aliased.id : member.name,
      true,
    );
  }
  const isMadeByCall =
    !member.isDeclared &&
    binding?.declarations.some(({ parent }) => parent?.kind === 'Assign' && parent.value.kind === 'Call');
  if (isMadeByCall && isRemadeByMetaclass(owner)) return unknown('dynamic');
  const mapping = memberMapping(found, value, self);
  const isOnClass = binding !== undefined && member.declarations.length === binding.declarations.length;
  const hasValue = found.assignedIn?.declarations.every(
    ({ parent }) => parent?.kind === 'Assign' && parent.value.kind !== 'Constant',
  );
  return mapUnion(hasValue ? withoutNone(typeOfMember(member)) : typeOfMember(member), (stored) => {
    if (stored.kind === 'function' && isOnClass) return readFunction(stored, found, mapping, self, through);
    const type = substitute(stored, mapping);
    const getter =
      binding && type.kind === 'instance' && findMember(modelOf(type.cls), '__get__')
        ? attributeOf(type, '__get__')
        : undefined;
    if (!getter) return type;
    const result = callWithTypes(getter, [through === 'class' ? none() : self, classObject(self)]);
    return result.findings.length > 0 ? unknown('dynamic') : result.type;
  });
}

function readFunction(
  stored: FunctionType,
  { member }: FoundMember,
  mapping: Mapping,
  self: Type,
  through: 'instance' | 'class',
): Type {
  const isDefinition = member.declarations.at(-1)?.parent?.kind === 'FunctionDef';
  switch (stored.binding) {
    case 'class':
      return bindFirstParameter(stored, classObject(self), mapping);
    case 'instance':
      return through === 'class' ? substituteFunction(stored, mapping) : bindFirstParameter(stored, self, mapping);
    case 'property':
      return through === 'class'
        ? unknown('dynamic')
        : (bindFirstParameter(stored, self, mapping).signatures[0]?.returns() ?? ANY);
    case 'static':
      return isDefinition || isInstanceVariable(member)
        ? substituteFunction(stored, mapping)
        : withAnyParameters(substituteFunction(stored, mapping));
  }
}

function isInstanceVariable({ annotation, declarations: [first], owner }: Member): boolean {
  const hasValue = first?.parent?.kind !== 'AnnotatedAssign' || first.parent.value !== undefined;
  return (
    annotation !== undefined &&
    !hasQualifier(annotation, 'ClassVar') &&
    (!hasValue || dataclassOptions(owner) !== undefined)
  );
}

/** A callable that is stored on a class may or may not be bound when it is read. */
function withAnyParameters({ signatures, name }: FunctionType): FunctionType {
  const [only, second] = signatures;
  const returns = only && !second && only.owners.length === 0 ? only.returns : (): Type => unknown('dynamic');
  return callable([signature(ANY_PARAMETERS, returns)], name);
}

function classAttribute(value: ClassObject, name: string): Type | undefined {
  const bound = upperBound(value.instance);
  if (bound.kind === 'shape')
    return OF_TYPEDDICT_CLASSES.test(name) || (attributeOf(bound, name) && !name.startsWith('_'))
      ? unknown('dynamic')
      : instanceAttribute(standard('type'), name, value, false);
  const nominal = bound.kind === 'union' ? undefined : nominalOf(bound);
  if (!nominal) return unknown('dynamic');
  const cls = modelOf(nominal.cls);
  const metaclass = cls.metaclass ?? standard('type');
  if (name === '__class__') return metaclass.kind === 'instance' ? classObject(metaclass) : metaclass;
  const found = findMember(cls, name);
  if ((!found || isObject(found.entry)) && isSynthesizedMember(cls, name)) return unknown('dynamic');
  if (found && !(isObject(found.entry) && cls.hasUnknownBase)) {
    const isClassMethod = membersOf(typeOfMember(found.member)).every(
      (type) => type.kind === 'function' && type.binding !== 'property',
    );
    const type = readMember(found, nominal, value.instance, 'class');
    if (!value.isBare || cls.typeParameters.length === 0) return type;
    // The type arguments of a bare generic class are solved by the call, as for its constructor.
    if (type.kind !== 'function' || !isClassMethod)
      return substitute(type, (variable) => (variable.owner === cls.declaration ? UNSOLVED : undefined));
    return {
      ...type,
      signatures: type.signatures.map((one) => ({ ...one, owners: [...one.owners, cls.declaration] })),
    };
  }
  if (metaclass.kind !== 'instance') return unknown('unresolved-import');
  const onMetaclass = findMember(modelOf(metaclass.cls), name);
  if (onMetaclass) return readMember(onMetaclass, metaclass, value, 'instance');

  const isDynamic =
    cls.hasUnknownBase || metaclass.cls.hasUnknownBase || !scopeOf(metaclass.cls.declaration).file.isStub;
  return isDynamic ? unknown('dynamic') : undefined;
}

const KEYED_METHODS = new Set([
  'get',
  'pop',
  'setdefault',
  'update',
  '__getitem__',
  '__setitem__',
  '__delitem__',
  '__or__',
  '__ror__',
  '__ior__',
]);

/** Calls of the methods that take a key are judged in `shapes/methods.ts`. This is for every other use. */
function shapeAttribute(shape: Shape, name: string, self: Type): Type | undefined {
  if (name === 'copy') return callable([signature([], () => self)], name);
  if (name === '__class__') return classObject(standard('dict', ANY, ANY));
  if (KEYED_METHODS.has(name) && !dictValueType(shape)) {
    return callable(keyedSignatures(shape, name), name);
  }
  const asDict = standard('dict', standard('str'), valueTypeOf(shape));
  return instanceAttribute(asDict, name, asDict);
}

function keyedSignatures(shape: Shape, method: string): Signature[] {
  const taking = (type: Type, returns: () => Type): Signature =>
    signature([{ name: '', form: 'positional-only', hasDefault: false, type: () => type }], returns);
  const vague = (): Type => unknown('dynamic');
  if (method.endsWith('or__')) return [taking(standard('Mapping', ANY, ANY), vague)];
  if (method !== '__getitem__') return [signature(ANY_PARAMETERS, vague)];
  const str = standard('str');
  return [
    taking(str, () => valueTypeOf(shape)),
    ...[...keysOf(shape).values()].map(({ name, type }) => taking(literal(str.cls, name), type)),
  ];
}

function moduleAttribute({ file, importer }: ModuleType, name: string): Type | undefined {
  const referent = moduleMember(importer, file, name);
  if (referent) return typeOfReferent(referent);
  const found = findMember(modelOf(standard('ModuleType').cls), name);
  if (found && name !== '__getattr__') return name === '__file__' ? standard('str') : unknown('dynamic');
  return hasHiddenNames(file) || file.origin === 'package' || name.startsWith('_') ? unknown('dynamic') : undefined;
}

/** `super().name` in a method of `cls`. */
export function superAttribute(cls: ClassModel, name: string, through: 'instance' | 'class'): Type {
  const found = findAmong(cls.mro.slice(1), name);
  // With mixins, the next class may be one that only a subclass brings.
  if (!found || isObject(found.entry) || cls.hasUnknownBase) return unknown('dynamic');
  const isSynthesized = name === '__init__' && cls.mro.slice(1).some((entry) => dataclassOptions(modelOf(entry.cls)));
  if (name === '__new__' || isSynthesized) return unknown('dynamic');
  return readMember(found, cls.instance, cls.self, through);
}

/** The method that an operator calls, which for a class is that of its metaclass. */
export function specialMethodOf(value: Type, name: string): Type | undefined {
  const metaclass = value.kind === 'class' ? attributeOf(value, '__class__') : undefined;
  if (!metaclass) return attributeOf(value, name);
  return metaclass.kind === 'class' && metaclass.instance.kind === 'instance'
    ? instanceAttribute(metaclass.instance, name, value)
    : unknown('dynamic');
}
