import { asAncestor, elementTypeOf, tupleOf, upperBound } from '../../types/classes';
import { standard, standardClass } from '../../types/environment';
import { type Type, isNone, membersOf, unknown } from '../../types/model';
import { mapUnion, union } from '../../types/unions';
import { callWithTypes } from '../calls/call';
import { specialMethodOf } from '../classes/attributes';

/** The result of a special method; nothing if the value lacks it or it refuses the arguments. */
export function callSpecial(value: Type, name: string, args: readonly Type[] = []): Type | undefined {
  if (value.kind === 'unknown' || value.kind === 'never') return value;
  const method = specialMethodOf(value, name);
  const result = method && callWithTypes(method, args);
  return result?.findings.length === 0 ? result.type : undefined;
}

/** Maps each case, or gives nothing if none can be mapped. The rules report the cases that cannot. */
function mapCases(type: Type, map: (member: Type) => Type | undefined): Type | undefined {
  const results = membersOf(type).flatMap(
    (member) => map(member) ?? (isNone(member) || type.kind !== 'union' ? [] : unknown('error')),
  );
  return results.length > 0 || type.kind === 'never' ? union(results) : undefined;
}

export function iteratedType(iterable: Type, isAsync: boolean): Type | undefined {
  return mapCases(iterable, (value) => {
    if (value.kind === 'shape' && !isAsync) return standard('str');
    const items = isAsync ? undefined : tupleOf(value);
    if (items) return items.elements.length > 0 || iterable.kind === 'union' ? elementTypeOf(items) : unknown('mixed');
    const isStandard =
      value.kind === 'instance' && /^(?:builtins|typing|itertools|_?collections\w*)\./.test(value.cls.fullName);
    const declared = isStandard
      ? asAncestor(value, standardClass(isAsync ? 'AsyncIterable' : 'Iterable'))?.args[0]
      : undefined;
    if (declared) return declared;
    const iterator = callSpecial(value, isAsync ? '__aiter__' : '__iter__');
    if (!iterator) return isAsync ? undefined : callSpecial(value, '__getitem__', [standard('int')]);
    return mapUnion(iterator, (one) => {
      const next = callSpecial(one, isAsync ? '__anext__' : '__next__');
      return (isAsync && next ? awaitedType(next) : next) ?? unknown('dynamic');
    });
  });
}

export function awaitedType(awaitable: Type): Type | undefined {
  return mapCases(upperBound(awaitable), (value) => {
    const declared = value.kind === 'instance' ? asAncestor(value, standardClass('Awaitable'))?.args[0] : undefined;
    const generator = declared ? undefined : callSpecial(value, '__await__');
    if (!generator || generator.kind === 'unknown') return declared ?? generator;
    return (
      (generator.kind === 'instance' ? asAncestor(generator, standardClass('Generator'))?.args[2] : undefined) ??
      unknown('dynamic')
    );
  });
}

export function enteredType(manager: Type, isAsync: boolean): Type {
  const entered = mapCases(manager, (value) => callSpecial(value, isAsync ? '__aenter__' : '__enter__'));
  return (isAsync && entered ? awaitedType(entered) : entered) ?? unknown('error');
}
