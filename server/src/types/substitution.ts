import {
  ANY_PARAMETERS,
  type FunctionType,
  type Signature,
  type SignatureParameter,
  type Type,
  type TypeVariable,
  UNSOLVED,
  classObject,
  instance,
  shapeOf,
  tuple,
} from './model';
import { mapUnion, recursiveReference, union } from './unions';

/** Gives what replaces a variable, or nothing to keep it. */
export type Mapping = (variable: TypeVariable) => Type | undefined;

export function mappingOf(parameters: readonly TypeVariable[], args: readonly Type[]): Mapping {
  return (variable) => {
    const index = parameters.indexOf(variable);
    return index < 0 ? undefined : (args[index] ?? UNSOLVED);
  };
}

/** Gives the same object where nothing is replaced, except in signatures, which are replaced on demand. */
export function substitute(type: Type, mapping: Mapping): Type {
  switch (type.kind) {
    case 'variable':
      return mapping(type.original ?? type) ?? type;
    case 'instance': {
      const args = substituteAll(type.args, mapping);
      return args === type.args ? type : instance(type.cls, args, type.isInferred, type.layout);
    }
    case 'shape': {
      const args = substituteAll(type.args, mapping);
      return args === type.args ? type : shapeOf(type.definition, args);
    }
    case 'union': {
      if (type.recursion) {
        const args = substituteAll(type.recursion.args, mapping);
        return args === type.recursion.args ? type : recursiveReference(type.alias, { ...type.recursion, args });
      }
      const members = substituteAll(type.members, mapping);
      return members === type.members ? type : union(members);
    }
    case 'tuple': {
      const elements = substituteAll(type.elements, mapping);
      if (elements === type.elements) return type;
      const [before, after] = [type.elements[type.restIndex], elements[type.restIndex]];
      if (!isVariadic(before) || after?.kind !== 'tuple') return tuple(elements, type.restIndex);
      const spliced = elements.toSpliced(type.restIndex, 1, ...after.elements);
      return tuple(spliced, after.restIndex < 0 ? -1 : type.restIndex + after.restIndex);
    }
    case 'class': {
      const of = type.isBare ? type.instance : substitute(type.instance, mapping);
      return of === type.instance
        ? type
        : mapUnion(of, (member) => (member.kind === 'unknown' ? member : classObject(member)));
    }
    case 'guard':
      return { ...type, type: substitute(type.type, mapping) };
    case 'function':
      return substituteFunction(type, mapping);
    case 'unknown':
    case 'never':
    case 'literal':
    case 'module':
      return type;
  }
}

export function isVariadic(type: Type | undefined): type is TypeVariable {
  return type?.kind === 'variable' && type.definition.form === 'tuple';
}

function substituteAll(types: readonly Type[], mapping: Mapping): readonly Type[] {
  let replaced: Type[] | undefined;
  let index = 0;
  for (const type of types) {
    const result = substitute(type, mapping);
    if (result !== type) (replaced ??= types.slice())[index] = result;
    index++;
  }
  return replaced ?? types;
}

export function substituteFunction(type: FunctionType, mapping: Mapping): FunctionType {
  const { kind, name, binding, setter } = type;
  const signatures = mapSignatures(type.signatures, (one) => substituteSignature(one, mapping));
  return setter
    ? { kind, name, signatures, binding, setter: substituteFunction(setter, mapping) }
    : { kind, name, signatures, binding };
}

/** As `flatMap`, which is slow enough in V8 to show in the profile of a check. Most functions have one signature. */
export function mapSignatures(signatures: readonly Signature[], map: (one: Signature) => Signature[]): Signature[] {
  const only = signatures.length === 1 ? signatures[0] : undefined;
  if (only) return map(only);
  const mapped: Signature[] = [];
  for (const signature of signatures) for (const one of map(signature)) mapped.push(one);
  return mapped;
}

/** Gives several where a `ParamSpec` stands for an overloaded function. */
export function substituteSignature(original: Signature, mapping: Mapping): Signature[] {
  const parameters = original.parameters.map(
    ({ name, form, hasDefault, type, isUnpacked, given, converts, declaration }): SignatureParameter => ({
      name,
      form,
      hasDefault,
      type: () => substitute(type(), mapping),
      isUnpacked,
      given,
      converts,
      declaration,
    }),
  );
  const { returns, owners, declaration } = original;
  const result: Signature = {
    parameters,
    returns: () => substitute(returns(), mapping),
    owners,
    rest: original.rest,
    declaration,
  };
  const rest = original.rest && mapping(original.rest);
  if (!rest) return [result];
  if (rest.kind === 'variable') return [{ ...result, rest }];
  if (rest.kind !== 'function') return [{ ...result, parameters: [...parameters, ...ANY_PARAMETERS], rest: undefined }];
  return rest.signatures.map((tail) => ({
    ...result,
    parameters: [...parameters, ...tail.parameters],
    owners: [...result.owners, ...tail.owners],
    rest: tail.rest,
    declaration: result.declaration ?? tail.declaration,
  }));
}

/** Signatures are searched only this deep, as an inferred one may return itself. */
const MAX_SIGNATURE_DEPTH = 4;

/** Whether `test` holds for the type or for any type written inside it. The keys of a shape are not inside it. */
export function someType(type: Type, test: (part: Type) => boolean, depth = 0): boolean {
  if (test(type)) return true;
  switch (type.kind) {
    case 'instance':
    case 'shape':
      return type.args.length > 0 && type.args.some((part) => someType(part, test, depth));
    case 'tuple':
      return type.elements.some((part) => someType(part, test, depth));
    case 'union':
      return (type.recursion?.args ?? type.members).some((part) => someType(part, test, depth));
    case 'class':
      return !type.isBare && someType(type.instance, test, depth);
    case 'guard':
      return someType(type.type, test, depth);
    case 'function':
      return (
        depth < MAX_SIGNATURE_DEPTH &&
        type.signatures.some(
          ({ parameters, returns, rest }) =>
            parameters.some((parameter) => someType(parameter.type(), test, depth + 1)) ||
            (rest !== undefined && test(rest)) ||
            someType(returns(), test, depth + 1),
        )
      );
    case 'unknown':
    case 'never':
    case 'literal':
    case 'module':
    case 'variable':
      return false;
  }
}

export function hasUnsolved(type: Type): boolean {
  return someType(type, (part) => part === UNSOLVED);
}

/** Code such as `a = (a, a)`, repeated or in a loop, doubles a type each time. Real types have far fewer containers. */
const MAX_CONTAINERS = 100;

export function isOversized(type: Type): boolean {
  let count = 0;
  const isContainer = (part: Type): boolean => part.kind === 'tuple' || (part.kind === 'instance' && part.isInferred);
  return someType(type, (part) => isContainer(part) && ++count > MAX_CONTAINERS, Infinity);
}
