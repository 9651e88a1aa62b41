import { standard } from './environment';
import { type ClassInfo, type Instance, type TupleType, type Type, instance, tuple, unknown } from './model';
import { dictValueType, valueTypeOf } from './shapes';
import { isVariadic, mappingOf, substitute } from './substitution';
import { mapUnion, union } from './unions';

/** What a type variable is at most. Any other type is itself. */
export function upperBound(type: Type): Type {
  if (type.kind === 'union') return mapUnion(type, upperBound);
  if (type.kind !== 'variable') return type;
  const { definition } = type;
  if (definition.form === 'parameters' || definition.form === 'tuple') return unknown('dynamic');
  // Which constraint holds is not known, so no operation on it can be called wrong.
  const constraints = definition.constraints();
  if (constraints.length > 0) return union([...constraints, unknown('unsolved')]);
  const bound = definition.bound();
  return bound && bound.kind !== 'variable' ? bound : standard('object');
}

export function elementTypeOf({ elements }: TupleType): Type {
  return union(elements.map((element) => (isVariadic(element) ? unknown('dynamic') : element)));
}

/** The instance whose class gives a value its methods and its place among the classes. */
export function nominalOf(type: Type): Instance | undefined {
  switch (type.kind) {
    case 'instance':
      return type;
    case 'literal':
      return type.cls.instance;
    case 'tuple':
      return standard('tuple', elementTypeOf(type));
    case 'shape': {
      const value = dictValueType(type);
      return value ? standard('dict', standard('str'), value) : standard('Mapping', standard('str'), valueTypeOf(type));
    }
    case 'function':
      return standard('function');
    case 'class':
      return standard('type');
    case 'module':
      return standard('ModuleType');
    case 'guard':
      return standard('bool');
    case 'variable':
      return nominalOf(upperBound(type));
    case 'unknown':
    case 'never':
    case 'union':
      return undefined;
  }
}

export function isSubclass(cls: ClassInfo, ancestor: ClassInfo): boolean {
  return cls === ancestor || cls.mro.some((entry) => entry.cls === ancestor);
}

export function derivesFrom(cls: ClassInfo, fullName: string): boolean {
  return cls.mro.some((entry) => entry.cls.fullName === fullName);
}

/** The value seen as one of its ancestors: `list[int]` as `Iterable` is `Iterable[int]`. */
export function asAncestor(value: Instance, ancestor: ClassInfo): Instance | undefined {
  if (value.cls === ancestor) return value;
  // Typeshed can only call a named tuple a `tuple[Any, ...]`.
  const items = ancestor.typeParameters.length === 1 && value.cls.tupleBase ? tupleOf(value) : undefined;
  const asTuple = items && asAncestor(standard('tuple', elementTypeOf(items)), ancestor);
  if (asTuple) return asTuple;
  for (const entry of value.cls.mro) if (entry.cls === ancestor) return inTermsOf(value, entry);
  return undefined;
}

/** An entry of the value's MRO, with the value's type arguments filled in. */
export function inTermsOf(value: Instance, entry: Instance): Instance {
  if (entry.args.length === 0 || value.args.length === 0) return entry;
  const mapping = mappingOf(value.cls.typeParameters, value.args);
  return instance(
    entry.cls,
    entry.args.map((arg) => substitute(arg, mapping)),
  );
}

/** The elements of a tuple, or of an instance of a class derived from one. */
export function tupleOf(type: Type): TupleType | undefined {
  if (type.kind === 'tuple') return type;
  if (type.kind === 'variable' && type.definition.form !== 'tuple') return tupleOf(upperBound(type));
  if (type.kind !== 'instance') return undefined;
  if (type.cls.fullName === 'builtins.tuple') return tuple([type.args[0] ?? unknown('unannotated')], 0);
  const base = type.cls.tupleBase;
  const filled = base && substitute(base, mappingOf(type.cls.typeParameters, type.args));
  return filled?.kind === 'tuple' ? filled : undefined;
}

/** The elements of a tuple if it had `length` of them; nothing if it cannot. */
export function elementsAtLength({ elements, restIndex }: TupleType, length: number): readonly Type[] | undefined {
  const rest = elements[restIndex];
  if (!rest) return elements.length === length ? elements : undefined;
  if (length < elements.length - 1) return undefined;
  const repeated = new Array<Type>(length - elements.length + 1).fill(isVariadic(rest) ? unknown('dynamic') : rest);
  return [...elements.slice(0, restIndex), ...repeated, ...elements.slice(restIndex + 1)];
}
