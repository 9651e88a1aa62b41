import { fileOf, scopeOf } from '../../binder/scope';
import { fits } from '../../types/assignability';
import { inTermsOf, isSubclass, nominalOf, upperBound } from '../../types/classes';
import { none } from '../../types/environment';
import {
  ANY,
  ANY_PARAMETERS,
  type ClassObject,
  type FunctionType,
  type Instance,
  type Shape,
  type Signature,
  type SignatureParameter,
  type Type,
  callable,
  hasGap,
  isObject,
  membersOf,
  signature,
  unknown,
} from '../../types/model';
import { bindFirstParameter, hasAnnotatedFirstParameter } from '../../types/signatures';
import { Solver } from '../../types/solver';
import { mappingOf, substitute, substituteSignature } from '../../types/substitution';
import { typeOfAnnotation } from '../annotations/evaluate';
import { annotationOfReturn } from '../annotations/type-comments';
import { memoTable } from '../cache';
import { decoratedType } from '../functions/decorators';
import { definitionOf } from '../names/definitions';
import { storedType } from './attributes';
import { type ClassModel, modelOf } from './class-model';
import { synthesizedParameters } from './fields';
import { type Member, findMember, ownMember } from './members';

const constructors = memoTable<FunctionType>();

/** A class seen as the function that makes its instances. */
export function constructorOf(value: ClassObject): FunctionType {
  const made = value.instance;
  const bound = upperBound(made);
  if (bound.kind === 'shape') return shapeConstructor(bound, made, value.isBare);
  const nominal = bound.kind === 'union' ? undefined : nominalOf(bound);
  // A subclass may take other arguments, so `type[T]` and `cls` take any that the bound does not know.
  if (!nominal || (!value.isBare && (isObject(nominal) || nominal.cls.name === 'NamedTuple'))) return gradual(made);
  const cls = modelOf(nominal.cls);
  const build = (): FunctionType => {
    const signatures = signaturesOf(cls, nominal, made, value.isBare);
    return callable(
      value.isBare ? signatures.map((one) => ({ ...one, owners: [...one.owners, cls.declaration] })) : signatures,
      cls.name,
    );
  };
  return value.isBare ? constructors(cls.declaration).guarded(cls, gradual(unknown('cycle')), build) : build();
}

function gradual(made: Type): FunctionType {
  return callable([signature(ANY_PARAMETERS, () => made)]);
}

function shapeConstructor(shape: Shape, made: Type, isBare: boolean): FunctionType {
  const keys: SignatureParameter = {
    name: 'keys',
    form: 'kwargs',
    hasDefault: false,
    type: () => shape,
    isUnpacked: true,
  };
  const owners = isBare ? shape.definition.typeParameters.flatMap(({ owner }) => owner ?? []) : [];
  const whole: SignatureParameter = { name: '', form: 'positional-only', hasDefault: false, type: () => shape };
  return callable(
    [keys, whole].map((only) => ({ ...signature([only], () => made), owners })),
    shape.definition.name,
  );
}

/** A decorator that we cannot see may write a constructor, as `attr.s` does. */
function hasOpaqueDecorator({ declaration }: ClassModel): boolean {
  if (declaration.kind !== 'ClassDef' || scopeOf(declaration).file.isStub) return false;
  return declaration.decorators.some((decorator) => {
    const definition = definitionOf(decorator.kind === 'Call' ? decorator.callee : decorator);
    return definition.kind !== 'Name' || scopeOf(definition).file.origin !== 'typeshed';
  });
}

function signaturesOf(cls: ClassModel, nominal: Instance, made: Type, isBare: boolean): readonly Signature[] {
  const anything = gradual(made).signatures;
  if (cls.isNewType)
    return [
      signature(
        [{ name: 'value', form: 'positional-only', hasDefault: false, type: () => cls.bases[0] ?? none() }],
        () => made,
      ),
    ];
  const { metaclass } = cls;
  const call = metaclass?.kind === 'instance' ? findMember(modelOf(metaclass.cls), '__call__') : undefined;
  if (cls.isEnum) return cls.fullName.startsWith('enum.') ? gradual(unknown('dynamic')).signatures : anything;
  if (call && call.member.owner.fullName !== 'builtins.type')
    return makesSomethingElse(call.member, cls) ? gradual(unknown('dynamic')).signatures : anything;
  // Python calls `__init__` only on an instance of the class.
  const maker = findMember(cls, '__new__');
  if (maker && makesSomethingElse(maker.member, cls)) {
    const method = storedType(maker, nominal, made);
    return method.kind === 'function' ? fromNew(method, made) : gradual(unknown('dynamic')).signatures;
  }
  for (const entry of cls.mro) {
    const ancestor = modelOf(entry.cls);
    if (isObject(entry)) break;
    const [init, create] = ['__init__', '__new__'].map((name) =>
      ancestor.scope?.bindings.has(name) ? ownMember(ancestor, name) : undefined,
    );
    const parameters = init ? undefined : synthesizedParameters(ancestor);
    if (parameters) {
      const mapping = mappingOf(ancestor.typeParameters, inTermsOf(nominal, entry).args);
      return substituteSignature(
        signature(parameters, () => made),
        mapping,
      ).map((one) => ({ ...one, returns: () => made }));
    }
    const member = init ?? create;
    if (!member) {
      if (hasOpaqueDecorator(ancestor) || ancestor.bases[0]?.kind === 'unknown') return anything;
      continue;
    }
    const method = storedType({ member, entry }, nominal, made);
    if (method.kind !== 'function') return anything;
    if (member === init) return fromInit(method, made, isBare && cls.typeParameters.length > 0 ? cls : undefined);
    if (takesAnything(method) && !returnsAnother(method, made)) continue;
    return fromNew(method, made);
  }
  const hasNew = !isObject(findMember(cls, '__new__')?.entry ?? nominal);
  return cls.hasUnknownBase || hasNew || cls.isProtocol || made.kind === 'variable'
    ? anything
    : [signature([], () => made)];
}

/** Whether a `__new__`, or the `__call__` of a metaclass, is declared to give what may be no instance of the class. */
function makesSomethingElse({ declarations }: Member, cls: ClassModel): boolean {
  const definition = declarations.length === 1 ? declarations[0]?.parent : undefined;
  if (definition?.kind !== 'FunctionDef' || fileOf(definition).origin === 'typeshed') return false;
  const annotation = annotationOfReturn(definition);
  if (!annotation) return false;
  const returned = typeOfAnnotation(annotation);
  const isRelated = (one: Type): boolean =>
    one.kind === 'instance'
      ? isSubclass(one.cls, cls) || isSubclass(cls, one.cls)
      : one.kind === 'variable' || hasGap(one) || (one === ANY && takesAnything(decoratedType(definition)));
  return returned.kind === 'never' || !membersOf(returned).every(isRelated);
}

function takesAnything(method: Type): boolean {
  const [only, second] = method.kind === 'function' ? method.signatures : [];
  return (
    !second &&
    only?.parameters
      .slice(1)
      .map(({ form }) => form)
      .join() === 'args,kwargs'
  );
}

function returnsAnother({ signatures: [only] }: FunctionType, made: Type): boolean {
  return (
    only?.declaration?.kind === 'FunctionDef' &&
    annotationOfReturn(only.declaration) !== undefined &&
    only.returns() !== made &&
    only.returns().kind !== 'unknown'
  );
}

/** For a bare generic class, `def __init__(self: dict[str, V], …)` says what is made. */
function fromInit(method: FunctionType, made: Type, open: ClassModel | undefined): readonly Signature[] {
  if (!open)
    return bindFirstParameter(method, made, () => undefined).signatures.map((one) => ({ ...one, returns: () => made }));
  return method.signatures.flatMap((one) => {
    const [first, ...others] = one.parameters;
    const bound = { ...one, parameters: first?.form === 'args' ? one.parameters : others, returns: () => made };
    const solver = new Solver([open.declaration]);
    if (first && hasAnnotatedFirstParameter(one)) fits(made, first.type(), { solver, solvesSource: true });
    return solver.isEmpty ? bound : { ...bound, returns: () => substitute(made, solver.known) };
  });
}

function fromNew(method: FunctionType, made: Type): readonly Signature[] {
  return bindFirstParameter(method, { kind: 'class', instance: made, isBare: false }, () => undefined).signatures.map(
    (one) => {
      const isAnnotated = one.declaration?.kind === 'FunctionDef' && annotationOfReturn(one.declaration) !== undefined;
      return isAnnotated ? one : { ...one, returns: () => made };
    },
  );
}
