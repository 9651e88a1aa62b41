import { innerScope } from '../../binder/binder';
import { classOfMethod, fileOf } from '../../binder/scope';
import type { FunctionDef } from '../../syntax/nodes';
import { asAncestor } from '../../types/classes';
import { none, standard, standardClass } from '../../types/environment';
import { ANY, NEVER, type Type, isNone, membersOf, tuple, unknown } from '../../types/model';
import { mapUnion, settle, union } from '../../types/unions';
import { typeOfAnnotation } from '../annotations/evaluate';
import { annotationOfReturn } from '../annotations/type-comments';
import { memoTable } from '../cache';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';

export function isGenerator(definition: FunctionDef): boolean {
  const mayYield = fileOf(definition).text.slice(definition.bodyStart, definition.end).includes('yield');
  return mayYield && innerScope(definition).yields !== undefined;
}

const returnTypes = memoTable<Type>();

/** What a call gives: for `async def`, the coroutine. */
export function returnTypeOf(definition: FunctionDef): Type {
  return returnTypes(definition).guarded(definition, unknown('cycle'), () => {
    const annotation = annotationOfReturn(definition);
    const declared = annotation && typeOfAnnotation(annotation);
    const type = declared ?? (fileOf(definition).isStub ? unknown('unannotated') : inferReturn(definition));
    return definition.isAsync && !isGenerator(definition) ? standard('Coroutine', ANY, ANY, type) : type;
  });
}

function inferReturn(definition: FunctionDef): Type {
  const { returns = [], yields, endFlow } = innerScope(definition);
  if (yields) {
    const yielded = yields.map(({ kind, value }) => {
      if (!value) return none();
      return kind === 'Yield' ? infer(value) : (iteratedType(infer(value), false) ?? unknown('error'));
    });
    const [item, other] = [settle(yielded), unknown('unannotated')];
    return definition.isAsync ? standard('AsyncGenerator', item, other) : standard('Generator', item, other, other);
  }
  const isMethod = classOfMethod(definition) !== undefined;
  // A method that only raises, or gives nothing, is often there to be overridden.
  if (returns.length === 0 && endFlow.kind === 'unreachable') return isMethod ? unknown('unannotated') : NEVER;
  const values = returns.flatMap(({ value }) => (value ? [infer(value)] : []));
  if (values.every(isNone)) return isMethod ? unknown('unannotated') : none();
  return mapUnion(settle(values), (value) =>
    value.kind === 'tuple'
      ? tuple(
          value.elements.map((one) => settle([one])),
          value.restIndex,
        )
      : value,
  );
}

/** What the `return` statements of a function must give; nothing if it has no annotation. */
export function declaredReturnInBody(definition: FunctionDef): Type | undefined {
  const annotation = annotationOfReturn(definition);
  const declared = annotation && typeOfAnnotation(annotation);
  if (declared?.kind === 'guard') return standard('bool');
  return declared && isGenerator(definition) ? generatorPart(definition, 2) : declared;
}

/** An argument of the declared generator: 0 is what it yields, 1 what it is sent, and 2 what it returns. */
export function generatorPart(definition: FunctionDef, index: 0 | 1 | 2): Type | undefined {
  const annotation = annotationOfReturn(definition);
  const own = standardClass(definition.isAsync ? 'AsyncGenerator' : 'Generator');
  const parts = (annotation ? membersOf(typeOfAnnotation(annotation)) : []).flatMap((declared) => {
    if (declared.kind !== 'instance' || !asAncestor(own.instance, declared.cls)) return [];
    return declared.args[index] ?? [];
  });
  return parts.length > 0 ? union(parts) : undefined;
}
