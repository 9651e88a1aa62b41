import type { Expression, Name } from '../../syntax/nodes';
import { type Type, type TypeVariable, unknown } from '../../types/model';
import { mappingOf, substitute } from '../../types/substitution';
import { recursiveReference, unionOfDistinct } from '../../types/unions';
import { fact } from '../cache';
import { evaluateAnnotation, typeArguments } from './evaluate';
import { type TypeName, typeNameOf } from './type-names';
import { keywordOf, typeParametersIn, variablesNamedIn } from './variables';

type Alias = TypeName & { kind: 'alias' };

const parametersOf = fact((name: Name): readonly TypeVariable[] => {
  const statement = name.parent;
  if (statement?.kind === 'TypeAlias') return typeParametersIn(statement.typeParameters);
  const value = statement && 'value' in statement && typeof statement.value === 'object' ? statement.value : undefined;
  const listing = value?.kind === 'Call' ? keywordOf(value, 'type_params') : value;
  return variablesNamedIn(listing ? [listing] : []);
});

/** Absent while the alias is being evaluated. */
const bodyOf = fact(
  (name: Name): Type | undefined => {
    const meaning = typeNameOf(name);
    if (meaning.kind !== 'alias') return unknown('error');
    const type = evaluateAnnotation(meaning.value);
    const isNameable = type.kind === 'union' && !type.recursion && parametersOf(name).length === 0;
    return isNameable ? unionOfDistinct(type.members, name.id) : type;
  },
  () => undefined,
);

export function applyAlias({ name }: Alias, given: readonly Expression[] | undefined): Type {
  const parameters = parametersOf(name);
  const args = typeArguments(parameters, given);
  const instantiate = (actual: readonly Type[]): Type => {
    const body = bodyOf(name) ?? unknown('cycle');
    return parameters.length === 0 ? body : substitute(body, mappingOf(parameters, actual));
  };
  return bodyOf(name) ? instantiate(args) : recursiveReference(name.id, { source: name, args, instantiate });
}
