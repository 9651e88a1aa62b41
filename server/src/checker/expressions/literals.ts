import type { Expression, NumberLiteral } from '../../syntax/nodes';
import { none, standard, standardClass } from '../../types/environment';
import { type Type, literal } from '../../types/model';

/** The type of a string, a number, `True`, `False` or `None`; nothing for any other expression. */
export function literalOf(expression: Expression): Type | undefined {
  switch (expression.kind) {
    case 'String':
      return literal(standardClass(expression.isBytes ? 'bytes' : 'str'), expression.value, true);
    case 'Number':
      return numberType(expression, 1);
    case 'Unary': {
      const { operator, operand } = expression;
      return operand.kind === 'Number' && (operator === '-' || operator === '+')
        ? numberType(operand, operator === '-' ? -1 : 1)
        : undefined;
    }
    case 'Constant':
      if (expression.value === '...') return undefined;
      return expression.value === 'None' ? none() : literal(standardClass('bool'), expression.value === 'True', true);
    default:
      return undefined;
  }
}

function numberType({ form, text }: NumberLiteral, sign: 1 | -1): Type {
  if (form !== 'int') return standard(form);
  const digits = text.includes('_') ? text.replaceAll('_', '') : text;
  const value = sign * Number(digits) + 0;
  return literal(
    standardClass('int'),
    Number.isSafeInteger(value) ? value : String(BigInt(sign) * BigInt(digits)),
    true,
  );
}
