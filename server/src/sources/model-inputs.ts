// The dict that a pydantic model is made from, as in `User.model_validate({…})`.
import { modelOf } from '../checker/classes/class-model';
import { type Field, fieldsOf } from '../checker/classes/fields';
import { infer } from '../checker/expressions/infer';
import { upperBound } from '../types/classes';
import { type Instance, type Type, instance, once } from '../types/model';
import { mappingOf, substitute } from '../types/substitution';
import { mapUnion } from '../types/unions';
import { MAX_CONTAINER_DEPTH, fieldsOfModel, optionOf } from './dumps';
import { dictWithKeys } from './listed-dict';
import type { ShapeSource } from './source';

export const modelInputs: ShapeSource = {
  triggers: /\.(?:model_validate|parse_obj)$/,
  wantedOf({ call: { callee, args } }, argument) {
    const owner =
      callee.kind === 'Attribute' && argument === args[0] && argument.stars === 0 ? infer(callee.value) : undefined;
    const model = owner?.kind === 'class' ? upperBound(owner.instance) : undefined;
    return model?.kind === 'instance' && fieldsOfModel(modelOf(model.cls)) ? inputOf(model) : undefined;
  },
};

/** The fields of a model or a dataclass as keys, under their aliases. */
export function inputOf({ cls, args }: Instance): Type | undefined {
  const model = modelOf(cls);
  const fields = model.tupleBase ? undefined : (fieldsOfModel(model) ?? fieldsOf(model));
  const mapping = mappingOf(cls.typeParameters, args);
  return (
    fields &&
    dictWithKeys(cls.declaration, `the fields of ${cls.name}`, () =>
      fields.map((field) => ({
        name: nameOf(field),
        type: once(() => withInputs(substitute(field.type(), mapping), 0)),
        isRequired: field.value === undefined,
        declarations: [field.declaration],
      })),
    )
  );
}

function nameOf(field: Field): string {
  const alias = optionOf(field, 'validation_alias') ?? optionOf(field, 'alias');
  return alias?.kind === 'String' ? alias.value : field.name;
}

function withInputs(type: Type, depth: number): Type {
  return mapUnion(type, (one) => {
    if (one.kind !== 'instance' || depth > MAX_CONTAINER_DEPTH) return one;
    const isContainer = one.args.length > 0 && /^(?:builtins|typing|collections)\./.test(one.cls.fullName);
    return isContainer
      ? instance(
          one.cls,
          one.args.map((arg) => withInputs(arg, depth + 1)),
        )
      : (inputOf(one) ?? one);
  });
}
