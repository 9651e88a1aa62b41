import type { Expression } from '../../syntax/nodes';
import { declaredShapesOf } from '../../types/shapes';
import { infer } from '../expressions/infer';

export function isShape(expression: Expression): boolean {
  return declaredShapesOf(infer(expression)).length > 0;
}

/** Whether a value is read straight from a key, so that a misuse of it is the business of the default scope. */
export function isKeyRead(expression: Expression): boolean {
  switch (expression.kind) {
    case 'Subscript':
      return isShape(expression.value) || (expression.value.kind === 'Subscript' && isKeyRead(expression.value));
    case 'Call': {
      const { callee } = expression;
      return (
        callee.kind === 'Attribute' &&
        /^(?:get|pop|setdefault|popitem|keys|values|items)$/.test(callee.name) &&
        isShape(callee.value)
      );
    }
    case 'Walrus':
      return isKeyRead(expression.value);
    default:
      return false;
  }
}
