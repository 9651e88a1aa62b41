import { asAncestor, nominalOf } from '../types/classes';
import { type Instance, type Type, instance, isBuiltin, isObject, membersOf, tuple } from '../types/model';
import { shapesOf } from '../types/shapes';
import { someType } from '../types/substitution';
import { mapUnion, union } from '../types/unions';

const DICT_CLASSES = /^(?:builtins\.dict|typing\.(?:Mutable)?Mapping|collections\.(?:OrderedDict|defaultdict))$/;

/** A dict whose annotation allows string keys and names none. */
function isLooseDict({ cls, args: [key] }: Instance): boolean {
  return DICT_CLASSES.test(cls.fullName) && key !== undefined && (key.kind === 'unknown' || isBuiltin(key, 'str'));
}

export function hasKeys(type: Type): boolean {
  return someType(type, (part) => part.kind === 'shape' || (part.kind === 'instance' && part.layout !== undefined));
}

/** Whether a type leaves room for keys that only the flow can tell. */
export function isLoose(type: Type): boolean {
  if (type.kind === 'function' || type.kind === 'shape' || type.kind === 'class') return false;
  return (
    isObject(type) ||
    someType(type, (part) => part.kind === 'unknown' || (part.kind === 'instance' && isLooseDict(part)), Infinity)
  );
}

/** A loose type with the keys that its value is seen to have. */
export function withKeysSeen(declared: Type, seen: Type): Type {
  if (declared.kind === 'unknown' && seen.kind !== 'unknown') return seen;
  if (hasKeys(seen) && membersOf(declared).some((one) => one.kind === 'instance' && one.isInferred)) return seen;
  if (!hasKeys(seen) || (declared.kind === 'union' && declared.recursion)) return declared;
  return mapUnion(declared, (one) => {
    if (one.kind === 'unknown' || isObject(one)) return seen;
    const cases = membersOf(seen);
    if (one.kind === 'tuple') {
      const at = (index: number): Type =>
        union(cases.flatMap((other) => (other.kind === 'tuple' ? (other.elements[index] ?? []) : [])));
      return tuple(
        one.elements.map((element, index) => withKeysSeen(element, at(index))),
        one.restIndex,
      );
    }
    if (one.kind !== 'instance' || one.args.length === 0) return one;
    const views = cases.flatMap((other) => {
      const nominal = nominalOf(other);
      return (nominal && asAncestor(nominal, one.cls)) ?? [];
    });
    const args = one.args.map((arg, index) =>
      withKeysSeen(arg, union(views.flatMap((view) => view.args[index] ?? []))),
    );
    const [layout] = isLooseDict(one) ? shapesOf(seen) : [];
    return instance(one.cls, args, one.isInferred, layout ?? one.layout);
  });
}
