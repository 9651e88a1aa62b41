import type { Signature, Type } from './model';

/** Signatures are compared only this deep, as their types are computed on demand and may have no end. */
const MAX_SIGNATURE_DEPTH = 3;

/** Whether two types are written alike, up to the order of unions. Layouts and freshness do not count. */
export function isSameType(a: Type, b: Type, depth = 0): boolean {
  if (a === b) return true;
  switch (a.kind) {
    case 'unknown':
    case 'never':
      return a.kind === b.kind;
    case 'instance':
      return b.kind === 'instance' && a.cls === b.cls && areSameTypes(a.args, b.args, depth);
    case 'literal':
      return b.kind === 'literal' && a.value === b.value && a.cls === b.cls;
    case 'tuple':
      return b.kind === 'tuple' && a.restIndex === b.restIndex && areSameTypes(a.elements, b.elements, depth);
    case 'shape':
      return b.kind === 'shape' && a.definition === b.definition && areSameTypes(a.args, b.args, depth);
    case 'union': {
      if (b.kind !== 'union') return false;
      if (a.recursion || b.recursion) {
        return (
          a.recursion?.source === b.recursion?.source &&
          areSameTypes(a.recursion?.args ?? [], b.recursion?.args ?? [], depth)
        );
      }
      const others = b.members;
      if (a.members.length !== others.length) return false;
      return a.members.every((member, index) => {
        const twin = others[index];
        return (twin && isSameType(member, twin, depth)) || others.some((other) => isSameType(member, other, depth));
      });
    }
    case 'class':
      return b.kind === 'class' && isSameType(a.instance, b.instance, depth);
    case 'module':
      return b.kind === 'module' && a.file === b.file;
    case 'guard':
      return b.kind === 'guard' && a.isStrict === b.isStrict && isSameType(a.type, b.type, depth);
    case 'variable': {
      if (b.kind !== 'variable' || !a.original || a.original !== b.original) return false;
      return isSameType(a.definition.bound() ?? a, b.definition.bound() ?? b, depth);
    }
    case 'function':
      return (
        b.kind === 'function' &&
        a.signatures.length === b.signatures.length &&
        a.signatures.every((one, index) => isSameSignature(one, b.signatures[index], depth + 1))
      );
  }
}

function areSameTypes(some: readonly Type[], others: readonly Type[], depth = 0): boolean {
  if (some.length !== others.length) return false;
  for (let index = 0; index < some.length; index++) {
    const [one, other] = [some[index], others[index]];
    if (!one || !other || !isSameType(one, other, depth)) return false;
  }
  return true;
}

function isSameSignature(a: Signature, b: Signature | undefined, depth: number): boolean {
  if (!b || a.declaration !== b.declaration || a.rest !== b.rest || a.parameters.length !== b.parameters.length)
    return false;
  if (a === b || depth > MAX_SIGNATURE_DEPTH) return true;
  const sameParameters = a.parameters.every((parameter, index) => {
    const other = b.parameters[index];
    return (
      other?.form === parameter.form &&
      other.name === parameter.name &&
      isSameType(parameter.type(), other.type(), depth)
    );
  });
  return sameParameters && isSameType(a.returns(), b.returns(), depth);
}
