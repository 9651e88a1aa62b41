import { classOfMethod } from '../../binder/scope';
import type { FunctionDef } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { printBriefly } from '../../types/printing';
import { keysOf } from '../../types/shapes';
import { expandedParameters, takesKeyword, unpackedKeywordsOf } from '../../types/signatures';
import { hasQualifier } from '../annotations/qualifiers';
import { classModelOf } from '../annotations/type-names';
import { storedType } from '../classes/attributes';
import { findAmong } from '../classes/members';
import { type Finding, plain } from '../findings';
import { signatureOf } from '../functions/signatures';
import { nameOf, quoteKey } from './wording';

/** A method must take the unpacked keywords of the one that it overrides, and need no others. */
export function overriddenKeywordFindings(method: FunctionDef): Finding[] {
  const annotation = method.parameters.at(-1)?.annotation;
  const owner = classOfMethod(method);
  if (!owner || !annotation || !hasQualifier(annotation, 'Unpack') || method.name.id.startsWith('__')) return [];
  const cls = classModelOf(owner.name);
  const found = cls && method.decorators.length === 0 ? findAmong(cls.mro.slice(1), method.name.id) : undefined;
  const inherited = cls && found && storedType(found, cls.instance, cls.self);
  const [base, second] = inherited?.kind === 'function' ? inherited.signatures : [];
  const own = unpackedKeywordsOf(signatureOf(method));
  if (!found || !base || second || own?.kind !== 'shape' || unpackedKeywordsOf(base)?.kind !== 'shape') return [];

  const passed = expandedParameters(base);
  const overridden = `${found.member.owner.name}.${method.name.id}`;
  for (const { name, isRequired, type } of keysOf(own).values()) {
    const twin = passed.find((one) => one.name === name && takesKeyword(one));
    const subject = `${quoteKey(name)} of ${nameOf(own)}`;
    const fault = (message: string): Finding[] => [plain('incompatible-shape', annotation, true, message)];
    if (isRequired && (!twin || twin.hasDefault))
      return fault(`${subject} is required, but callers of ${overridden} need not pass it. Make it NotRequired.`);
    if (twin && !isAssignable(twin.type(), type()))
      return fault(`${subject} must take ${printBriefly(twin.type())}, which callers of ${overridden} may pass.`);
  }
  return [];
}
