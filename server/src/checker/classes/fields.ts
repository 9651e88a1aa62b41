import { scopeOf } from '../../binder/scope';
import type { Call, ClassDef, Expression, Node } from '../../syntax/nodes';
import { inTermsOf } from '../../types/classes';
import { ANY, ANY_PARAMETERS, type SignatureParameter, type Type } from '../../types/model';
import { mappingOf, substitute } from '../../types/substitution';
import { typeOfAnnotation } from '../annotations/evaluate';
import { hasQualifier } from '../annotations/qualifiers';
import { booleanOf, keywordOf } from '../annotations/variables';
import { fact } from '../cache';
import { isConvertedByPydantic, isPydanticModel } from '../libraries/pydantic';
import { definitionOf, qualifiedNameOf, textOf } from '../names/definitions';
import { type ClassModel, modelOf } from './class-model';
import { findMember } from './members';

/** A field of a dataclass, of a class like one (PEP 681) or of a named tuple. */
export interface Field {
  readonly name: string;
  readonly declaration: Node;
  readonly annotation: Expression;
  readonly type: () => Type;
  readonly value: Expression | undefined;
  readonly isKeywordOnly: boolean;
}

interface DataclassOptions {
  /** It comes from a library, whose rules may be looser than those that its `dataclass_transform` declares. */
  readonly isTransform: boolean;
  readonly flag: (name: 'init' | 'kw_only' | 'frozen' | 'order') => boolean | undefined;
}

function transformAmong(decorators: readonly Expression[]): Call | undefined {
  const isTransform = (one: Expression): one is Call =>
    one.kind === 'Call' && /_?_?dataclass_transform_?_?$/.test(textOf(one.callee));
  return decorators.find(isTransform);
}

function transformOfFunction(callee: Expression): Call | undefined {
  const definition = definitionOf(callee);
  const declarations =
    definition.kind === 'Name' ? scopeOf(definition).bindings.get(definition.id)?.declarations : undefined;
  return transformAmong(
    declarations?.flatMap(({ parent }) => (parent?.kind === 'FunctionDef' ? parent.decorators : [])) ?? [],
  );
}

function optionsFrom(given: Call | ClassDef | undefined, transform: Call | undefined): DataclassOptions {
  return {
    isTransform: transform !== undefined,
    flag: (name) =>
      booleanOf(given && keywordOf(given, name)) ?? booleanOf(transform && keywordOf(transform, `${name}_default`)),
  };
}

const decoratorOptions = fact((definition: ClassDef): DataclassOptions | undefined => {
  for (const decorator of definition.decorators) {
    const call = decorator.kind === 'Call' ? decorator : undefined;
    const callee = call?.callee ?? decorator;
    if (qualifiedNameOf(callee) === 'dataclasses.dataclass') return optionsFrom(call, undefined);
    const transform = transformOfFunction(callee);
    if (transform) return optionsFrom(call, transform);
  }
  return undefined;
});

export function dataclassOptions(cls: ClassModel): DataclassOptions | undefined {
  const { declaration } = cls;
  if (declaration.kind !== 'ClassDef' || scopeOf(declaration).file.moduleName === 'builtins') return undefined;
  const own = decoratorOptions(declaration);
  if (own) return own;
  const { metaclass } = cls;
  const ancestors = [...cls.mro.slice(1), ...(metaclass?.kind === 'instance' ? metaclass.cls.mro : [])];
  const transform = transformAmong(
    ancestors.flatMap(({ cls: { declaration: base } }) => (base.kind === 'ClassDef' ? base.decorators : [])),
  );
  return transform && optionsFrom(declaration, transform);
}

const ORDERING = /^__[lg][te]__$/;
const MADE_FOR_DATACLASSES = /^__(?:init|match_args|slots|replace|dataclass_fields|dataclass_params)__$/;

/** Whether a decorator or a base class writes this special member for the class. */
export function isSynthesizedMember(cls: ClassModel, name: string): boolean {
  if (!name.startsWith('__')) return false;
  const isOrdering = ORDERING.test(name);
  if (!isOrdering && !MADE_FOR_DATACLASSES.test(name)) return false;
  return cls.mro.some(({ cls: ancestor }) => {
    const options = dataclassOptions(modelOf(ancestor));
    if (!isOrdering) return options !== undefined;
    const decorators = ancestor.declaration.kind === 'ClassDef' ? ancestor.declaration.decorators : [];
    return (
      options?.flag('order') === true || decorators.some((one) => qualifiedNameOf(one) === 'functools.total_ordering')
    );
  });
}

export function isFrozen(cls: ClassModel): boolean {
  return cls.isNamedTuple || dataclassOptions(cls)?.flag('frozen') === true;
}

export function ownFields(cls: ClassModel, startsKeywordOnly: boolean): Field[] {
  const fields: Field[] = [];
  let isKeywordOnly = startsKeywordOnly;
  for (const { name, declarations } of cls.scope?.bindings.values() ?? []) {
    const declaration = declarations.find(({ parent }) => parent?.kind === 'AnnotatedAssign');
    if (declaration?.parent?.kind !== 'AnnotatedAssign') continue;
    const { annotation, value } = declaration.parent;
    if (textOf(annotation).endsWith('KW_ONLY')) isKeywordOnly = true;
    else if (!hasQualifier(annotation, 'ClassVar')) {
      fields.push({ name, declaration, annotation, type: () => typeOfAnnotation(annotation), value, isKeywordOnly });
    }
  }
  // With `attr.ib`, an annotation alone makes no field.
  const marked = fields.filter(({ value }) => value?.kind === 'Call' && /\b(?:ib|attrib)$/.test(textOf(value.callee)));
  return marked.length > 0 && !textOf(cls.declaration).includes('auto_attribs') ? marked : fields;
}

/** Nothing if the fields of a `NamedTuple(…)` call are not written out. */
export function namedTupleFields(cls: ClassModel): Field[] | undefined {
  if (cls.declaration.kind === 'ClassDef') return ownFields(cls, false);
  const list = cls.declaration.args[1]?.value;
  if (list?.kind !== 'List' && list?.kind !== 'Tuple') return undefined;
  const fields = list.elements.map((pair): Field | undefined => {
    const [name, annotation] = pair.kind === 'Tuple' ? pair.elements : [];
    if (name?.kind !== 'String' || !annotation) return undefined;
    return {
      name: name.value,
      declaration: name,
      annotation,
      type: () => typeOfAnnotation(annotation),
      value: undefined,
      isKeywordOnly: false,
    };
  });
  return fields.every((field) => field !== undefined) ? fields : undefined;
}

/** With inherited fields, in terms of the class's own type parameters. Nothing if it is no class of fields. */
export function fieldsOf(cls: ClassModel): Field[] | undefined {
  const fields = new Map<string, Field>();
  let hasFields = false;
  for (const entry of cls.mro.toReversed()) {
    const ancestor = modelOf(entry.cls);
    const options = dataclassOptions(ancestor);
    const own = ancestor.isNamedTuple
      ? namedTupleFields(ancestor)
      : options && ownFields(ancestor, options.flag('kw_only') ?? false);
    hasFields ||= own !== undefined;
    const mapping = mappingOf(ancestor.typeParameters, inTermsOf(cls.instance, entry).args);
    for (const field of own ?? []) fields.set(field.name, { ...field, type: () => substitute(field.type(), mapping) });
  }
  return hasFields ? [...fields.values()] : undefined;
}

const FIELD_SPECIFIER = /(?:^|[._])(?:field|Field|ib|attrib|PrivateAttr|mapped_column|relationship)$/;

function parametersOfField(field: Field, isTransform: boolean): SignatureParameter[] {
  const { name, value, declaration } = field;
  const specifier =
    value?.kind === 'Call' && (isTransform || FIELD_SPECIFIER.test(textOf(value.callee))) ? value : undefined;
  const option = (keyword: string): Expression | undefined => specifier && keywordOf(specifier, keyword);
  if (booleanOf(option('init')) === false) return [];
  const form = (booleanOf(option('kw_only')) ?? field.isKeywordOnly) ? 'keyword-only' : 'standard';
  const needsValue =
    specifier &&
    !isTransform &&
    !option('default') &&
    !option('default_factory') &&
    qualifiedNameOf(specifier.callee) === 'dataclasses.field';
  const hasDefault =
    (value !== undefined && !needsValue) ||
    (isTransform && (name.startsWith('_') || textOf(field.annotation).includes('(')));
  const type = (): Type => {
    const declared = field.type();
    const isDescriptor = declared.kind === 'instance' && findMember(modelOf(declared.cls), '__set__') !== undefined;
    return option('converter') || isDescriptor ? ANY : declared;
  };
  const own: SignatureParameter = { name, form, hasDefault, type, declaration };
  const alias = option('alias');
  return alias?.kind === 'String' && alias.value !== name
    ? [own, { ...own, name: alias.value, form: 'keyword-only' }]
    : [own];
}

/** The parameters of the constructor that is written for this very class, or nothing if none is. */
export function synthesizedParameters(cls: ClassModel): readonly SignatureParameter[] | undefined {
  const options = dataclassOptions(cls);
  if (!cls.isNamedTuple && (!options || options.flag('init') === false)) return undefined;
  const isTransform = options?.isTransform ?? false;
  const fields = fieldsOf(cls);
  if (!fields) return ANY_PARAMETERS;
  const converts = isTransform && isPydanticModel(cls) ? isConvertedByPydantic : undefined;
  const all = fields.flatMap((field) => parametersOfField(field, isTransform)).map((one) => ({ ...one, converts }));
  const ordered = [...all.filter(({ form }) => form === 'standard'), ...all.filter(({ form }) => form !== 'standard')];
  if (cls.hasUnknownBase)
    return [
      ...ANY_PARAMETERS.slice(0, 1),
      ...all.map((one) => ({ ...one, form: 'keyword-only' as const, hasDefault: true })),
      ...ANY_PARAMETERS.slice(1),
    ];
  return isTransform ? [...ordered, ...ANY_PARAMETERS] : ordered;
}
