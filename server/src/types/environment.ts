import { type ClassInfo, type FunctionType, type ClassObject, type Instance, type Type, instance } from './model';

// prettier-ignore
export const STANDARD_CLASSES = {
  object: 'builtins', type: 'builtins', bool: 'builtins', int: 'builtins', float: 'builtins', complex: 'builtins',
  str: 'builtins', bytes: 'builtins', list: 'builtins', set: 'builtins', frozenset: 'builtins', dict: 'builtins',
  tuple: 'builtins', slice: 'builtins', function: 'builtins', NoneType: 'types', ModuleType: 'types',
  Mapping: 'typing', MutableMapping: 'typing', Sequence: 'typing', Iterable: 'typing', AsyncIterable: 'typing',
  Awaitable: 'typing', Coroutine: 'typing', Generator: 'typing', AsyncGenerator: 'typing', NamedTuple: 'typing',
} as const;

export type StandardClass = keyof typeof STANDARD_CLASSES;

/** What relations between types need from the checker, which lies below this layer and so cannot be imported. */
export interface TypeEnvironment {
  standardClass(name: StandardClass): ClassInfo;
  /** The type of `value.name`, bound to `self`; nothing if it has no such attribute. */
  attributeOf(value: Type, name: string, self: Type): Type | undefined;
  /** The method that an operator calls, which for a class is that of its metaclass. */
  specialMethodOf(value: Type, name: string): Type | undefined;
  constructorOf(cls: ClassObject): FunctionType;
}

let current: TypeEnvironment | undefined;

/** Evaluation is synchronous, so the checker sets this at each entry, which spares every function a parameter. */
export function setEnvironment(next: TypeEnvironment): void {
  current = next;
}

export function environment(): TypeEnvironment {
  if (!current) throw new Error('No type environment is set.');
  return current;
}

export function standardClass(name: StandardClass): ClassInfo {
  return environment().standardClass(name);
}

export function standard(name: StandardClass, ...args: Type[]): Instance {
  const cls = standardClass(name);
  return args.length === 0 ? cls.instance : instance(cls, args);
}

export function none(): Instance {
  return standardClass('NoneType').instance;
}
