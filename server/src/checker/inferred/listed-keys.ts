import type { Call, Expression } from '../../syntax/nodes';
import { layout } from '../../types/layouts';
import { type Instance, type Type, instance, stringValue, unknown } from '../../types/model';
import { infer } from '../expressions/infer';
import { iteratedType } from '../expressions/iteration';
import { sharedValueOf } from '../shapes/declarations';
import { literalKeys } from '../shapes/entries';

/** Gives a dict the keys that a list, a tuple or a constant holds, if they are all known. */
export function withKeysFrom(dict: Instance, call: Call, keys: Expression, valueAt: (index: number) => Type): Instance {
  const listed = sharedValueOf(keys);
  const written = 'elements' in listed ? listed.elements : [];
  const spelt = written.map((element) => stringValue(infer(element)));
  // A list in a variable may have grown since it was written.
  const isSpelt = listed === keys && spelt.length > 0 && spelt.every((name) => name !== undefined);
  const names = isSpelt ? spelt : literalKeys(iteratedType(infer(keys), false) ?? unknown('error'));
  if (!names) return dict;
  const shape = layout(call, 'a list of keys', (builder) => {
    for (const [index, name] of names.entries()) {
      const declarations = written.filter((_, at) => spelt[at] === name);
      builder.set({ name, type: () => valueAt(index), isRequired: true, declarations });
    }
  });
  return instance(dict.cls, dict.args, true, shape);
}
