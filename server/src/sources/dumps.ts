// The dicts that objects are turned into: `asdict(x)`, `vars(x)`, `x._asdict()` and `x.model_dump()`.
import { booleanOf, keywordOf } from '../checker/annotations/variables';
import { type ClassModel, modelOf } from '../checker/classes/class-model';
import { type Field, fieldsOf, ownFields } from '../checker/classes/fields';
import { findMember } from '../checker/classes/members';
import { infer } from '../checker/expressions/infer';
import { importedNameOf, textOf } from '../checker/names/definitions';
import type { Call, Expression, Node } from '../syntax/nodes';
import { upperBound } from '../types/classes';
import { standard, standardClass } from '../types/environment';
import { layout } from '../types/layouts';
import { type Instance, type Type, instance, membersOf, tuple, unknown } from '../types/model';
import { mappingOf, substitute } from '../types/substitution';
import { mapUnion, union } from '../types/unions';
import { plainValueOf } from './plain-values';
import type { ShapeSource } from './source';

/** Lists of lists of models are followed this far. A model inside a model is converted only when its key is read. */
export const MAX_CONTAINER_DEPTH = 6;

type Family = 'dataclass' | 'attributes' | 'named tuple' | 'model';

export const dumps: ShapeSource = {
  triggers: /\.(?:_?asdict|model_dump|dict)$|^builtins\.vars$/,
  shapeOf: ({ call }) => dumpedBy(call),
};

/** Nothing if the call is none of these, or the fields are not known. */
function dumpedBy(call: Call): Type | undefined {
  const { callee, args } = call;
  if (/^(?:dataclasses|attrs?)\.asdict$/.test(importedNameOf(callee) ?? ''))
    return args[0] && !keywordOf(call, 'dict_factory') ? new Dump(call, 'dataclass').of(args[0].value) : undefined;
  if (importedNameOf(callee) === 'vars') return args[0] && new Dump(call, 'attributes').of(args[0].value);
  if (callee.kind !== 'Attribute') return undefined;
  if (callee.name === '_asdict')
    return new Dump(call, 'named tuple').of(callee.value) ?? untypedTuple(call, callee.value);
  return callee.name === 'model_dump' || callee.name === 'dict' ? new Dump(call, 'model').of(callee.value) : undefined;
}

function dictOf(call: Call, origin: string, collect: Parameters<typeof layout>[2]): Instance {
  return instance(standardClass('dict'), [standard('str'), unknown('mixed')], true, layout(call, origin, collect));
}

/** The checker has no class for `collections.namedtuple`, so the value is traced to its making. */
function untypedTuple(call: Call, value: Expression): Type | undefined {
  const made = plainValueOf(value);
  const factory = made.kind === 'Call' ? plainValueOf(made.callee) : undefined;
  if (factory?.kind !== 'Call' || importedNameOf(factory.callee) !== 'collections.namedtuple') return undefined;
  const listed = factory.args[1] && plainValueOf(factory.args[1].value);
  const strings = !listed ? [] : 'elements' in listed ? listed.elements : [listed];
  return dictOf(call, 'the fields of a named tuple', (builder) => {
    // With no declarations, a rename cannot mistake the string of all fields for one key.
    for (const name of strings.flatMap((one) => (one.kind === 'String' ? (one.value.match(/[^\s,]+/g) ?? []) : [])))
      builder.set({ name, type: () => unknown('unannotated'), isRequired: true, declarations: [] });
  });
}

/** Whether a base is spelt as pydantic's, judged by name because pydantic may not be installed. */
function namesPydanticBase({ declaration }: ClassModel): boolean {
  const isBase = (base: Expression): boolean => /^(?:pydantic\w*|sqlmodel)\./.test(importedNameOf(base) ?? '');
  return declaration.kind === 'ClassDef' && declaration.args.some(({ value }) => isBase(value));
}

export function fieldsOfModel(cls: ClassModel): Field[] | undefined {
  const lineage = cls.mro.map((entry) => modelOf(entry.cls));
  if (!findMember(cls, 'model_dump') && !lineage.some(namesPydanticBase)) return undefined;
  const own = lineage.filter(({ fullName }) => !/^(?:builtins|typing|abc|pydantic\w*|sqlmodel)\./.test(fullName));
  const fields = fieldsOf(cls) ?? own.toReversed().flatMap((ancestor) => ownFields(ancestor, false));
  const isOwn = ({ name }: Field): boolean => own.some(({ scope }) => scope?.bindings.has(name));
  return fields.filter((field) => isOwn(field) && !field.name.startsWith('_') && field.name !== 'model_config');
}

/** An argument of the `Field(…)` that is a field's value, or that stands in its `Annotated[…]`. */
export function optionOf({ value, annotation }: Field, keyword: string): Expression | undefined {
  const extras = annotation.kind === 'Subscript' && annotation.index.kind === 'Tuple' ? annotation.index.elements : [];
  return [value, ...extras]
    .map((one) => (one?.kind === 'Call' ? keywordOf(one, keyword) : undefined))
    .find((one) => one !== undefined);
}

class Dump {
  constructor(
    private readonly call: Call,
    private readonly family: Family,
  ) {}

  of(value: Expression): Type | undefined {
    const dicts = membersOf(upperBound(infer(value))).flatMap((one) =>
      one.kind === 'instance' ? (this.ofInstance(one, true) ?? []) : [],
    );
    return dicts.length > 0 ? union(dicts) : undefined;
  }

  private fieldsOf(cls: ClassModel, isOutermost: boolean): Field[] | undefined {
    if (this.family === 'named tuple') return isOutermost && cls.tupleBase ? fieldsOf(cls) : undefined;
    const ofModel = fieldsOfModel(cls);
    if (ofModel) return this.family === 'model' || this.family === 'attributes' ? ofModel : undefined;
    // Pydantic also converts the dataclasses inside a model.
    if (cls.tupleBase || (this.family === 'model' && isOutermost)) return undefined;
    return fieldsOf(cls)?.filter(({ annotation }) => !/^(?:\w+\.)?InitVar\b/.test(textOf(annotation)));
  }

  private ofInstance({ cls, args }: Instance, isOutermost: boolean): Instance | undefined {
    const fields = this.fieldsOf(modelOf(cls), isOutermost);
    if (!fields) return undefined;
    const mapping = mappingOf(cls.typeParameters, args);
    const mayDropKeys = this.call.args.some(({ name }) => name?.startsWith('exclude_') ?? false);
    return dictOf(this.call, `the fields of ${cls.name}`, (builder) => {
      builder.isIncomplete = true;
      for (const field of fields.filter((one) => this.isKept(one, isOutermost))) {
        const type = (): Type => this.converted(substitute(field.type(), mapping), 0);
        const declarations: Node[] = [field.declaration];
        builder.set({ name: this.nameOf(field), type, isRequired: !mayDropKeys, declarations }, true);
      }
    });
  }

  private isKept(field: Field, isOutermost: boolean): boolean {
    if (this.family !== 'model') return true;
    const lists = (keyword: string): boolean | undefined => {
      const list = isOutermost ? keywordOf(this.call, keyword) : undefined;
      return list && 'elements' in list
        ? list.elements.some((one) => one.kind === 'String' && one.value === field.name)
        : undefined;
    };
    return booleanOf(optionOf(field, 'exclude')) !== true && lists('exclude') !== true && lists('include') !== false;
  }

  private nameOf(field: Field): string {
    const isByAlias = booleanOf(keywordOf(this.call, 'by_alias'));
    const alias = isByAlias ? (optionOf(field, 'serialization_alias') ?? optionOf(field, 'alias')) : undefined;
    return alias?.kind === 'String' ? alias.value : field.name;
  }

  private converted(type: Type, depth: number): Type {
    if (this.family === 'named tuple' || this.family === 'attributes' || depth > MAX_CONTAINER_DEPTH) return type;
    const inner = (part: Type): Type => this.converted(part, depth + 1);
    const mode = keywordOf(this.call, 'mode');
    const isJson = mode?.kind === 'String' && mode.value === 'json';
    return mapUnion(type, (one) => {
      if (one.kind === 'tuple') return isJson ? unknown('dynamic') : tuple(one.elements.map(inner), one.restIndex);
      if (one.kind !== 'instance') return one;
      const dict = this.ofInstance(one, false);
      if (dict) return dict;
      if (isJson && !/^(?:builtins\.(?:str|int|float|bool|list|dict)|types\.NoneType)$/.test(one.cls.fullName))
        return unknown('dynamic');
      const isContainer = one.args.length > 0 && /^(?:builtins|typing|collections)\./.test(one.cls.fullName);
      return isContainer ? instance(one.cls, one.args.map(inner)) : one;
    });
  }
}
