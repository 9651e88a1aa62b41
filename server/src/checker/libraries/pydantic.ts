// What the checker knows of pydantic beyond its annotations: a model converts the dicts that it is given.

import { PLAIN, isAssignable } from '../../types/assignability';
import { asAncestor, nominalOf } from '../../types/classes';
import { standardClass } from '../../types/environment';
import { isMapping } from '../../types/mismatch';
import type { ClassInfo, Type } from '../../types/model';
import { layoutMismatch } from '../../types/shape-relation';
import { keysOf } from '../../types/shapes';
import { modelOf } from '../classes/class-model';
import { dataclassOptions } from '../classes/fields';

/** Containers inside containers are compared this deep, which also ends a recursive type. */
const MAX_DEPTH = 8;

export function isPydanticModel(cls: ClassInfo): boolean {
  return cls.mro.some(({ cls: base }) => /^pydantic(?:\.v1)?\.main\.BaseModel$/.test(base.fullName));
}

/** Whether a field takes a value once pydantic has copied it, so that a TypedDict passes wherever its display would. */
export function isConvertedByPydantic(found: Type, declared: Type, depth = 0): boolean {
  if (depth > MAX_DEPTH || isAssignable(found, declared)) return true;
  const converts = (part: Type, wanted: Type | undefined): boolean =>
    !wanted || isConvertedByPydantic(part, wanted, depth + 1);
  if (found.kind === 'union') return found.members.every((member) => converts(member, declared));
  if (declared.kind === 'union') return declared.members.some((member) => converts(found, member));
  if (found.kind === 'shape' && declared.kind === 'shape') return !layoutMismatch(found, declared, PLAIN);
  const [given, wanted] = [nominalOf(found), nominalOf(declared)];
  if (!given || !wanted || declared.kind === 'shape') return false;
  if (isMapping(given) && (isPydanticModel(wanted.cls) || dataclassOptions(modelOf(wanted.cls)))) return true;
  if (isMapping(given) !== isMapping(wanted) || wanted.args.length === 0) return false;
  const container = standardClass(isMapping(given) ? 'Mapping' : 'Iterable');
  const [held, allowed] = [given, wanted].map((one) => asAncestor(one, container)?.args.at(-1));
  if (!held || !allowed || given.args.length === 0) return false;
  if (found.kind !== 'shape') return converts(held, allowed);
  return [...keysOf(found).values()].every((key) => converts(key.type(), allowed));
}
