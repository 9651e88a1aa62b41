// A library may declare a parameter more narrowly than it reads it. The sources know where, and lie above this layer.
import type { Expression } from '../../syntax/nodes';
import type { SignatureParameter, Type } from '../../types/model';

/** Nothing leaves the declared type as it is. */
export type ParameterOverride = (
  parameter: SignatureParameter,
  declared: Type,
  value: Expression | undefined,
) => Type | undefined;

let overrides: readonly ParameterOverride[] = [];

export function setParameterOverrides(next: readonly ParameterOverride[]): void {
  overrides = next;
}

/** The type that an argument is checked against. */
export function acceptedBy(parameter: SignatureParameter, value: Expression | undefined): Type {
  let type = parameter.type();
  for (const override of overrides) type = override(parameter, type, value) ?? type;
  return type;
}
