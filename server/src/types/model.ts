/**
 * The types that the checker works with, as plain tagged data. A shape is a set of keys with their types: a TypedDict
 * declares one, and the shape that is inferred for a plain dict is called its layout. What is not known is `Unknown`,
 * which fits everything and so causes no report.
 */

import type { SourceFile } from '../binder/source-file';
import type { Node, ParameterForm } from '../syntax/nodes';

export type Type =
  | Unknown
  | Never
  | Instance
  | Literal
  | TupleType
  | Shape
  | Union
  | FunctionType
  | ClassObject
  | ModuleType
  | TypeVariable
  | Guard;

export type UnknownReason =
  /** The code says `Any`. It is the only reason that is not a gap in what we know. */
  | 'any'
  | 'unresolved-import'
  | 'unannotated'
  | 'undefined'
  /** A type variable that nothing in the call decides. */
  | 'unsolved'
  /** A container whose items differ, or that starts empty. */
  | 'mixed'
  /** Made at run time in a way that we do not follow. */
  | 'dynamic'
  | 'error'
  | 'cycle'
  | 'limit';

export interface Unknown {
  readonly kind: 'unknown';
  readonly reason: UnknownReason;
}

export interface Never {
  readonly kind: 'never';
}

export interface Instance {
  readonly kind: 'instance';
  readonly cls: ClassInfo;
  readonly args: readonly Type[];
  /** The arguments come from a display and not from an annotation, so they do not bind later writes. */
  readonly isInferred: boolean;
  /** The keys that a plain dict is known or likely to have. It plays no part in the identity of the type. */
  readonly layout: Shape | undefined;
}

export interface Literal {
  readonly kind: 'literal';
  readonly cls: ClassInfo;
  /** For a member of an enum, its name. For an integer too large for a number, its digits. */
  readonly value: string | number | boolean;
  /** It comes from a literal expression and not from `Literal[…]`, so it widens to its class when stored. */
  readonly isFresh: boolean;
}

export interface TupleType {
  readonly kind: 'tuple';
  readonly elements: readonly Type[];
  /** The element that stands for any number of them, or -1. It may be a `TypeVarTuple`. */
  readonly restIndex: number;
}

/** A TypedDict, or the layout of a plain dict. */
export interface Shape {
  readonly kind: 'shape';
  readonly definition: ShapeDefinition;
  readonly args: readonly Type[];
}

export interface Union {
  readonly kind: 'union';
  /** Never unions themselves. A recursive alias computes them on first use, and may then have only one. */
  readonly members: readonly Type[];
  /** The alias that it is shown as. */
  readonly alias: string | undefined;
  /** What it was joined from, if one of those has an alias, so that `Alias | None` can be shown as such. */
  readonly parts?: readonly Type[];
  /** Set where an alias refers to itself: the type arguments of that reference. Walks of a type stop here. */
  readonly recursion: Recursion | undefined;
}

export interface Recursion {
  readonly source: object;
  readonly args: readonly Type[];
  readonly instantiate: (args: readonly Type[]) => Type;
}

export interface FunctionType {
  readonly kind: 'function';
  readonly name: string;
  /** More than one if it is overloaded. */
  readonly signatures: readonly Signature[];
  /** What reading it from a class or an instance does. A bound method and a `Callable` are `static`. */
  readonly binding: 'instance' | 'class' | 'static' | 'property';
  readonly setter?: FunctionType;
}

export interface Signature {
  readonly parameters: readonly SignatureParameter[];
  /** Types in a signature are functions, so that a call pays only for those that it needs. */
  readonly returns: () => Type;
  /** A call solves the type variables that these nodes own. */
  readonly owners: readonly object[];
  /** The `ParamSpec` that stands for all further parameters. */
  readonly rest: TypeVariable | undefined;
  readonly declaration: Node | undefined;
}

export interface SignatureParameter {
  readonly name: string;
  readonly form: ParameterForm;
  readonly hasDefault: boolean;
  /** For `*args` and `**kwargs`, the type of each argument; or, if `isUnpacked`, the tuple or shape of all. */
  readonly type: () => Type;
  readonly isUnpacked?: boolean;
  /** For unpacked keywords: those that `functools.partial` has already given. */
  readonly given?: ReadonlySet<string>;
  /** Whether the callee converts a value that is not of the parameter's type into one that is. */
  readonly converts?: (found: Type, declared: Type) => boolean;
  /** The key of `**kwargs: Unpack[…]` that this parameter stands for. */
  readonly shape?: Shape;
  readonly declaration?: Node;
}

/** `type[X]` */
export interface ClassObject {
  readonly kind: 'class';
  readonly instance: Type;
  /** It is the class itself, named without type arguments, so a call infers them. */
  readonly isBare: boolean;
}

export interface ModuleType {
  readonly kind: 'module';
  readonly file: SourceFile;
  /** The file through which it was reached, which depends on the names that are read from it. */
  readonly importer: SourceFile;
}

export type Variance = 'invariant' | 'covariant' | 'contravariant';

export interface VariableDefinition {
  readonly name: string;
  readonly form: 'type' | 'parameters' | 'tuple' | 'self';
  /** Absent where it is to be inferred. */
  readonly variance: Variance | undefined;
  readonly bound: () => Type | undefined;
  readonly constraints: () => readonly Type[];
  readonly defaultType: () => Type | undefined;
}

/** There is one object for each definition and owner. */
export interface TypeVariable {
  readonly kind: 'variable';
  readonly definition: VariableDefinition;
  /** The function, class or alias that is generic in it. */
  readonly owner: object | undefined;
  /** Set on a variable that a test has narrowed, whose bound is then the narrower type: the variable that it still is. */
  readonly original?: TypeVariable;
}

/** `TypeGuard[X]` or, if strict, `TypeIs[X]`. It stands only as a return type. */
export interface Guard {
  readonly kind: 'guard';
  readonly type: Type;
  readonly isStrict: boolean;
}

/** A class. The checker implements it, and computes each part on first use. */
export interface ClassInfo {
  readonly name: string;
  readonly fullName: string;
  readonly declaration: Node;
  readonly typeParameters: readonly TypeVariable[];
  /** The class with its own type parameters as arguments. */
  readonly instance: Instance;
  /** Itself and its ancestors, in terms of its own type parameters. */
  readonly mro: readonly Instance[];
  readonly hasUnknownBase: boolean;
  readonly isProtocol: boolean;
  readonly isFinal: boolean;
  /** The tuple that it or an ancestor derives from. */
  readonly tupleBase: TupleType | undefined;
  /** Absent unless it is an enum whose members are all its values. */
  readonly enumMembers: readonly string[] | undefined;
  /** What a class must have to satisfy this protocol. */
  readonly protocolMembers: readonly ProtocolMember[];
  varianceAt(index: number): Variance;
}

export interface ProtocolMember {
  readonly name: string;
  readonly isWritable: boolean;
}

export interface Key {
  readonly name: string;
  readonly type: () => Type;
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
  /**
   * Where it is written: the name in a class body, or the string or keyword argument in a display or call.
   * An inferred key has every place that gives it, and a key of a data file has none.
   */
  readonly declarations: readonly Node[];
  /** For a key of a data file: where it stands in that file. */
  readonly dataLocation?: {
    readonly path: string;
    readonly start: number;
    readonly end: number;
    /** That file as it was read. Without it, the path is looked up in the workspace. */
    readonly file?: { readonly path: string; readonly text: string };
  };
  /** What a schema says of it. */
  readonly doc?: string | undefined;
  /** The shape that declares it, which for an inherited key is a base. */
  readonly owner: ShapeDefinition;
}

/** The items that a shape allows beyond its keys. `closed=True` is a type of `Never`. */
export interface ExtraItems {
  readonly type: Type;
  readonly isReadOnly: boolean;
}

export interface ShapeDefinition {
  /** Empty for an inline TypedDict and for an inferred shape. */
  readonly name: string;
  /** The class, the call or the display that makes it. */
  readonly declaration: Node;
  readonly typeParameters: readonly TypeVariable[];
  readonly bases: readonly Shape[];
  /** Inherited keys first. Their types are in terms of `typeParameters`. */
  readonly keys: ReadonlyMap<string, Key>;
  /** Absent for an ordinary, open TypedDict. */
  readonly extraItems: ExtraItems | undefined;
  /** It may have keys that we do not know, so no key is ever reported as unknown. */
  readonly isIncomplete: boolean;
  /** Set for the layout of a plain dict: where its keys come from, in words. */
  readonly inferredFrom: string | undefined;
}

const unknowns = new Map<UnknownReason, Unknown>();

export function unknown(reason: UnknownReason): Unknown {
  let type = unknowns.get(reason);
  if (!type) unknowns.set(reason, (type = { kind: 'unknown', reason }));
  return type;
}

export const ANY = unknown('any');
export const UNSOLVED = unknown('unsolved');
export const NEVER: Never = { kind: 'never' };
export const NO_TYPES: readonly Type[] = [];

export function instance(
  cls: ClassInfo,
  args: readonly Type[] = NO_TYPES,
  isInferred = false,
  layout?: Shape,
): Instance {
  return { kind: 'instance', cls, args, isInferred, layout };
}

export function literal(cls: ClassInfo, value: Literal['value'], isFresh = false): Literal {
  return { kind: 'literal', cls, value, isFresh };
}

export function tuple(elements: readonly Type[], restIndex = -1): TupleType {
  return { kind: 'tuple', elements, restIndex };
}

export function shapeOf(definition: ShapeDefinition, args: readonly Type[] = NO_TYPES): Shape {
  return { kind: 'shape', definition, args };
}

export function classObject(of: Type, isBare = false): ClassObject {
  return { kind: 'class', instance: of, isBare };
}

export function signature(
  parameters: readonly SignatureParameter[],
  returns: () => Type,
  rest?: TypeVariable,
): Signature {
  return { parameters, returns, owners: [], rest, declaration: undefined };
}

export function callable(signatures: readonly Signature[], name = ''): FunctionType {
  return { kind: 'function', name, signatures, binding: 'static' };
}

/** The `...` of `Callable[..., R]`. */
export const ANY_PARAMETERS: readonly SignatureParameter[] = [
  { name: 'args', form: 'args', hasDefault: false, type: () => ANY },
  { name: 'kwargs', form: 'kwargs', hasDefault: false, type: () => ANY },
];

export function membersOf(type: Type): readonly Type[] {
  return type.kind === 'union' ? type.members : type.kind === 'never' ? NO_TYPES : [type];
}

/** Whether something that we could not work out is, or is one case of, this type. */
export function hasGap(type: Type): boolean {
  return type.kind === 'union' ? type.members.some(hasGap) : type.kind === 'unknown' && type !== ANY;
}

export function isNone(type: Type): boolean {
  return type.kind === 'instance' && type.cls.fullName === 'types.NoneType';
}

export function isBuiltin(type: Type, name: string): boolean {
  return (
    (type.kind === 'instance' || type.kind === 'literal') &&
    type.cls.name === name &&
    type.cls.fullName === `builtins.${name}`
  );
}

export function isObject(type: Type): boolean {
  return type.kind === 'instance' && type.cls.fullName === 'builtins.object';
}

export function stringValue(type: Type): string | undefined {
  return type.kind === 'literal' && type.cls.fullName === 'builtins.str' ? String(type.value) : undefined;
}

/** Computes a value once. Only for values that no guess can affect. */
export function once<Value>(compute: () => Value): () => Value {
  let result: { readonly value: Value } | undefined;
  return () => (result ??= { value: compute() }).value;
}
