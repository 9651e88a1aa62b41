// The fields that Django's models and forms, and serializers, declare. They are told by their spelling, since Django
// ships no types and may not be installed.
import { innerScope } from '../../binder/binder';
import { fileOf } from '../../binder/scope';
import { classModelOf } from '../../checker/annotations/type-names';
import { booleanOf, keywordOf } from '../../checker/annotations/variables';
import { definitionOf } from '../../checker/names/definitions';
import type { Call, ClassDef, Expression, Node, StringLiteral } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import { type StandardClass, none, standard } from '../../types/environment';
import type { KeyFacts } from '../../types/layouts';
import { type Type, unknown } from '../../types/model';
import { union } from '../../types/unions';
import { locationIn } from '../listed-dict';
import { plainValueOf, valueOfDeclaration } from '../plain-values';

export interface DeclaredField {
  readonly name: string;
  /** The name in the class body, or the string that lists it. */
  readonly at: Node;
  /** Such as `CharField(max_length=9)`. */
  readonly call: Call | undefined;
}

const FIELD_CLASS = /(?:Field|Key|Serializer)$/;
const PYTHON_TYPES: readonly (readonly [RegExp, StandardClass])[] = [
  [/^(?:Char|Text|Email|Slug|URL|Regex)Field$/, 'str'],
  [/^(?:Positive)?(?:Big|Small)?(?:Integer|Auto)Field$/, 'int'],
  [/^FloatField$/, 'float'],
  [/^BooleanField$/, 'bool'],
];

export function classNamedBy(expression: Expression | undefined): ClassDef | undefined {
  const name = expression && definitionOf(expression);
  return name?.kind === 'Name' && name.parent?.kind === 'ClassDef' ? name.parent : undefined;
}

/** A class and its ancestors outside the standard library, the oldest first. */
export function lineageOf(definition: ClassDef): ClassDef[] {
  const ancestors = classModelOf(definition.name)?.mro.map(({ cls }) => cls.declaration) ?? [];
  return ancestors
    .filter((one): one is ClassDef => one.kind === 'ClassDef' && fileOf(one).origin !== 'typeshed')
    .reverse();
}

/** What a class or its nearest ancestor assigns to a name. */
function classAttributeOf(definition: ClassDef, name: string): Expression | undefined {
  const declaration = lineageOf(definition)
    .flatMap((one) => innerScope(one).bindings.get(name)?.declarations ?? [])
    .at(-1);
  return (
    declaration && (declaration.parent?.kind === 'ClassDef' ? declaration.parent.name : valueOfDeclaration(declaration))
  );
}

/** An instance of the class that a view names, as in `form_class = Contact`. */
export function instanceNamedIn(view: ClassDef | undefined, attribute: string): Type | undefined {
  const named = classNamedBy(view && classAttributeOf(view, attribute));
  return named && classModelOf(named.name)?.instance;
}

export function declaredFieldsOf(definition: ClassDef): DeclaredField[] {
  const fields = new Map<string, DeclaredField>();
  for (const [name, { declarations }] of lineageOf(definition).flatMap((one) => [...innerScope(one).bindings])) {
    const at = declarations.at(-1);
    const call = at && valueOfDeclaration(at);
    if (at && call?.kind === 'Call' && isFieldClass(call.callee)) fields.set(name, { name, at, call });
    else if (call?.kind === 'Constant') fields.delete(name);
  }
  return [...fields.values()];
}

function isFieldClass(callee: Expression): boolean {
  const own = classNamedBy(callee);
  const bases = own ? lineageOf(own).flatMap(({ args }) => args.map(({ value }) => value)) : [];
  return [callee, ...bases].some((one) => FIELD_CLASS.test(lastNameOf(one)));
}

/** With the `id` that Django adds, unless a field is the primary key. */
export function fieldsOfModel(model: ClassDef): DeclaredField[] {
  const fields = declaredFieldsOf(model).filter((field) => kindOf(field) !== 'GenericForeignKey');
  const hasKey = fields.some((field) => optionOf(field, 'primary_key'));
  return hasKey ? fields : [{ name: 'id', at: model.name, call: undefined }, ...fields];
}

/** What `class Meta` assigns to a name. */
export function metaOptionOf(definition: ClassDef, name: string): Expression | undefined {
  const meta = classAttributeOf(definition, 'Meta')?.parent;
  return meta?.kind === 'ClassDef' ? classAttributeOf(meta, name) : undefined;
}

export function stringsIn(written: Expression | undefined): StringLiteral[] {
  const value = written && plainValueOf(written);
  const parts = value?.kind === 'Binary' ? [value.left, value.right].map((one) => plainValueOf(one)) : [value];
  return parts
    .flatMap((part) => (part && 'elements' in part ? part.elements : []))
    .filter((one) => one.kind === 'String');
}

/** The fields that a model form or a model serializer takes from its model, where they can be edited. */
export function fieldsFromMeta(definition: ClassDef): DeclaredField[] {
  const model = classNamedBy(metaOptionOf(definition, 'model'));
  const all = model ? fieldsOfModel(model) : [];
  const written = metaOptionOf(definition, 'fields');
  const excluded = stringsIn(metaOptionOf(definition, 'exclude')).map(({ value }) => value);
  const listed = stringsIn(written).map(
    (at) => all.find(({ name }) => name === at.value) ?? { name: at.value, at, call: undefined },
  );
  const isAutomatic = (field: DeclaredField): boolean =>
    field.call
      ? kindOf(field).endsWith('AutoField') ||
        optionOf(field, 'editable') === false ||
        ['auto_now', 'auto_now_add'].some((one) => optionOf(field, one))
      : field.name === 'id';
  return (written && written.kind !== 'String' ? listed : all).filter(
    (field) => !excluded.includes(field.name) && !isAutomatic(field),
  );
}

export function kindOf({ call }: DeclaredField): string {
  return lastNameOf(call?.callee);
}

export function optionOf({ call }: DeclaredField, name: string): boolean | undefined {
  return call && booleanOf(keywordOf(call, name));
}

export function typeOfField(field: DeclaredField): Type {
  const name = PYTHON_TYPES.find(([pattern]) => pattern.test(kindOf(field)))?.[1];
  const isLeftEmpty = optionOf(field, 'required') === false && (name === 'int' || name === 'float');
  const mayBeNone = optionOf(field, 'null') ?? optionOf(field, 'allow_null') ?? isLeftEmpty;
  return !name ? unknown('dynamic') : mayBeNone ? union([standard(name), none()]) : standard(name);
}

export function keyOfField(field: DeclaredField): KeyFacts {
  return {
    name: field.name,
    type: () => typeOfField(field),
    isRequired: true,
    declarations: [],
    dataLocation: locationIn(field.at),
  };
}
