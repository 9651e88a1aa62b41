import { isAssignable } from './assignability';
import { ANY, type FunctionType, type Signature, type SignatureParameter, type Type } from './model';
import { extraItemsOf, keysOf } from './shapes';
import { Solver } from './solver';
import { type Mapping, isVariadic, mapSignatures, substituteSignature } from './substitution';

export function isPositional({ form }: SignatureParameter): boolean {
  return form === 'positional-only' || form === 'standard';
}

export function takesKeyword({ form }: SignatureParameter): boolean {
  return form === 'standard' || form === 'keyword-only';
}

const expansions = new WeakMap<Signature, readonly SignatureParameter[]>();

/** The parameters with `*args: *tuple[…]` and `**kwargs: Unpack[…]` written out one by one. */
export function expandedParameters(signature: Signature): readonly SignatureParameter[] {
  const { parameters } = signature;
  if (!parameters.some(({ isUnpacked }) => isUnpacked)) return parameters;
  let expanded = expansions.get(signature);
  if (!expanded) expansions.set(signature, (expanded = parameters.flatMap(expandParameter)));
  return expanded;
}

function expandParameter(parameter: SignatureParameter): SignatureParameter[] {
  if (!parameter.isUnpacked) return [parameter];
  const whole = parameter.type();
  if (whole.kind === 'shape') {
    const keys = [...keysOf(whole).values()].map(({ name, type, isRequired }): SignatureParameter => ({
      name,
      form: 'keyword-only',
      hasDefault: !isRequired || parameter.given?.has(name) === true,
      type,
      shape: whole,
    }));
    const extra = whole.definition.isIncomplete ? ANY : extraItemsOf(whole)?.type;
    return extra && extra.kind !== 'never'
      ? [...keys, { ...parameter, isUnpacked: false, type: () => extra, shape: whole }]
      : keys;
  }
  if (whole.kind !== 'tuple') return [{ ...parameter, isUnpacked: false, type: () => ANY }];
  const { elements, restIndex } = whole;
  const fixed = elements.slice(0, restIndex < 0 ? elements.length : restIndex);
  const leading = fixed.map((type): SignatureParameter => ({
    name: '',
    form: 'positional-only',
    hasDefault: false,
    type: () => type,
  }));
  const rest = elements[restIndex];
  if (!rest) return leading;
  const isLast = restIndex === elements.length - 1;
  return [...leading, { ...parameter, isUnpacked: isLast && isVariadic(rest), type: () => (isLast ? rest : ANY) }];
}

/** The shape of `**kwargs: Unpack[…]`. */
export function unpackedKeywordsOf({ parameters }: Signature): Type | undefined {
  const last = parameters.at(-1);
  return last?.form === 'kwargs' && last.isUnpacked ? last.type() : undefined;
}

/** The method as it is called on `receiver`: without its first parameter, and without overloads for other receivers. */
export function bindFirstParameter(method: FunctionType, receiver: Type, mapping: Mapping): FunctionType {
  const substituted = mapSignatures(method.signatures, (declared) => substituteSignature(declared, mapping));
  const bind = (mustFit: boolean): Signature[] =>
    mapSignatures(substituted, (one) => bindSignature(one, receiver, mustFit));
  const signatures = bind(method.signatures.length > 1);
  return {
    kind: 'function',
    name: method.name,
    signatures: signatures.length > 0 ? signatures : bind(false),
    binding: 'static',
  };
}

export function hasAnnotatedFirstParameter({ parameters: [first] }: Signature): boolean {
  return first?.declaration?.kind !== 'Parameter' || first.declaration.annotation !== undefined;
}

function bindSignature(signature: Signature, receiver: Type, mustFit: boolean): Signature[] {
  const [first] = signature.parameters;
  if (!first || !isPositional(first)) return [signature];
  const { returns, owners, rest, declaration } = signature;
  const bound = { parameters: signature.parameters.slice(1), returns, owners, rest, declaration };
  if (!hasAnnotatedFirstParameter(signature)) return [bound];
  const solver = new Solver(signature.owners);
  if (!isAssignable(receiver, first.type(), solver) && mustFit) return [];
  return solver.isEmpty ? [bound] : substituteSignature(bound, solver.known);
}
