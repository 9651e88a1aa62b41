import { classOfMethod } from '../../binder/scope';
import type { Expression, FunctionDef, Parameter } from '../../syntax/nodes';
import { type Signature, type SignatureParameter, type TypeVariable, unknown } from '../../types/model';
import { isUnpacked, tupleFrom, typeOfAnnotation } from '../annotations/evaluate';
import { qualifiersOf } from '../annotations/qualifiers';
import { annotationOfParameter } from '../annotations/type-comments';
import { fact } from '../cache';
import { acceptedType } from '../names/declared';
import { returnTypeOf } from './returns';

/** The signature as it is written, before any decorator. */
export const signatureOf = fact((definition: FunctionDef): Signature => {
  const rest = paramSpecOf(definition);
  const written = rest
    ? definition.parameters.filter(({ form }) => form !== 'args' && form !== 'kwargs')
    : definition.parameters;
  // By an old convention, a name that starts with two underscores makes those up to it positional.
  const lastPrivate = written.findLastIndex(
    ({ form, name: { id } }) => form === 'standard' && id.startsWith('__') && !id.endsWith('__'),
  );
  const hasSlash = written[0]?.form === 'positional-only';
  const parameters = written.map((parameter, index) =>
    signatureParameter(parameter, !hasSlash && index <= lastPrivate),
  );
  const isAnnotated =
    definition.returns !== undefined ||
    classOfMethod(definition) === undefined ||
    written.some((one) => annotationOfParameter(one));
  return {
    parameters,
    returns: () => returnTypeOf(definition),
    owners: isAnnotated ? [definition] : [],
    rest,
    declaration: definition,
  };
});

function peeled(annotation: Expression | undefined): Expression | undefined {
  const { qualifiers = [], inner } = annotation ? qualifiersOf(annotation) : {};
  return qualifiers[0]?.node ?? inner;
}

function paramSpecOf({ parameters }: FunctionDef): TypeVariable | undefined {
  const annotation = peeled(parameters.find(({ form }) => form === 'args')?.annotation);
  const variable =
    annotation?.kind === 'Attribute' && annotation.name === 'args' ? typeOfAnnotation(annotation.value) : undefined;
  return variable?.kind === 'variable' ? variable : undefined;
}

function signatureParameter(declaration: Parameter, isPositionalOnly: boolean): SignatureParameter {
  const { name, defaultValue } = declaration;
  const form = isPositionalOnly ? 'positional-only' : declaration.form;
  const annotation = form === 'args' || form === 'kwargs' ? peeled(annotationOfParameter(declaration)) : undefined;
  const unpacked = annotation && isUnpacked(annotation) ? annotation : undefined;
  const type: SignatureParameter['type'] = () => {
    if (!unpacked) return acceptedType(declaration);
    if (form === 'args') return tupleFrom([unpacked]);
    const whole = typeOfAnnotation(unpacked);
    return whole.kind === 'shape' ? whole : unknown('error');
  };
  return {
    name: name.id,
    form,
    hasDefault: defaultValue !== undefined,
    type,
    isUnpacked: unpacked !== undefined,
    declaration,
  };
}
