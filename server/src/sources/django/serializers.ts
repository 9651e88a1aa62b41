// The `validated_data` of a serializer of Django REST framework.
import { keywordOf } from '../../checker/annotations/variables';
import { importedNameOf } from '../../checker/names/definitions';
import type { ClassDef } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { standard } from '../../types/environment';
import type { KeyFacts } from '../../types/layouts';
import { type Type, once } from '../../types/model';
import { dictWithKeys } from '../listed-dict';
import type { ShapeSource } from '../source';
import {
  type DeclaredField,
  classNamedBy,
  declaredFieldsOf,
  fieldsFromMeta,
  instanceNamedIn,
  keyOfField,
  kindOf,
  lineageOf,
  metaOptionOf,
  optionOf,
  stringsIn,
} from './fields';

/** The methods that are passed the validated data, with the position of that parameter. */
const TAKES_DATA: ReadonlyMap<string, number> = new Map(Object.entries({ validate: 1, create: 1, update: 2 }));
const TAKES_SERIALIZER = /^perform_(?:create|update)$/;
const READ_ONLY_FIELD = /^(?:SerializerMethod|ReadOnly|StringRelated|HyperlinkedIdentity)Field$/;

export const serializers: ShapeSource = {
  triggers: /^rest_framework\..*\.get_serializer$/,
  shapeOf: ({ call }) => instanceNamedIn(enclosing(call, 'ClassDef'), 'serializer_class'),
  shapeOfMember: (name, heir) =>
    /(?<!List)Serializer\.validated_data$/.test(name) ? validatedDataOf(heir) : undefined,
  functions: /^(?:validate|(?:perform_)?(?:create|update))$/,
  suppliersOf(parameter, method) {
    const owner = method.parent?.kind === 'ClassDef' ? method.parent : undefined;
    const position = method.parameters.indexOf(parameter);
    let type: Type | undefined;
    if (TAKES_SERIALIZER.test(method.name.id) && position === 1) type = instanceNamedIn(owner, 'serializer_class');
    else if (owner && TAKES_DATA.get(method.name.id) === position && isSerializer(owner)) type = validatedDataOf(owner);
    return type && [{ kind: 'Made', type }];
  },
};

function isSerializer(definition: ClassDef): boolean {
  const bases = lineageOf(definition).flatMap(({ args }) => args.map(({ value }) => importedNameOf(value) ?? ''));
  return bases.some((base) => /^rest_framework\..*(?<!List)Serializer$/.test(base));
}

function validatedDataOf(serializer: ClassDef): Type {
  return dictWithKeys(serializer, `the fields of ${serializer.name.id}`, () => {
    const readOnly = stringsIn(metaOptionOf(serializer, 'read_only_fields')).map(({ value }) => value);
    const written = metaOptionOf(serializer, 'fields');
    const listed =
      written && 'elements' in written && written.elements.every(({ kind }) => kind === 'String')
        ? stringsIn(written)
        : undefined;
    const declared = declaredFieldsOf(serializer).filter(
      ({ name }) => listed?.some(({ value }) => value === name) ?? true,
    );
    const taken = fieldsFromMeta(serializer).filter(
      ({ name }) => !readOnly.includes(name) && !declared.some((one) => one.name === name),
    );
    return [...taken, ...declared].flatMap(keysOfField);
  });
}

function keysOfField(field: DeclaredField): KeyFacts[] {
  if (READ_ONLY_FIELD.test(kindOf(field)) || optionOf(field, 'read_only')) return [];
  const source = field.call && keywordOf(field.call, 'source');
  const [name = '*', deeper] = !source ? [field.name] : source.kind === 'String' ? source.value.split('.') : [];
  if (name === '*') return [];
  const key = keyOfField(deeper === undefined ? { ...field, name } : { ...field, name, call: undefined });
  const own = deeper === undefined ? classNamedBy(field.call?.callee) : undefined;
  const nested = own && isSerializer(own) ? own : undefined;
  const ofNested =
    nested &&
    once(() => (optionOf(field, 'many') ? standard('list', validatedDataOf(nested)) : validatedDataOf(nested)));
  return [
    {
      ...key,
      type: ofNested ?? key.type,
      isRequired: optionOf(field, 'required') !== false && !optionOf(field, 'blank'),
    },
  ];
}
