import type { Expression } from '../../syntax/nodes';
import { declaredShapesOf } from '../../types/shapes';
import { infer } from '../expressions/infer';

export function isShape(expression: Expression): boolean {
  return declaredShapesOf(infer(expression)).length > 0;
}

/** Whether a value is read straight from a key, or copied from all of them, so that a misuse of it is the business of the default scope. */
export function isKeyRead(expression: Expression): boolean {
  switch (expression.kind) {
    case 'Subscript':
      return isShape(expression.value) || (expression.value.kind === 'Subscript' && isKeyRead(expression.value));
    case 'Call': {
      const { callee, args } = expression;
      const converted =
        callee.kind === 'Name' && /^(?:dict|list|set|tuple)$/.test(callee.id) && args.length === 1
          ? args[0]?.value
          : undefined;
      if (converted) return isKeyRead(converted) || (converted.kind === 'Name' && isShape(converted));
      return (
        callee.kind === 'Attribute' &&
        /^(?:get|pop|setdefault|popitem|keys|values|items)$/.test(callee.name) &&
        isShape(callee.value)
      );
    }
    case 'Dict':
      return expression.items.some(({ key, value }) => !key && isShape(value));
    case 'Walrus':
      return isKeyRead(expression.value);
    default:
      return false;
  }
}
