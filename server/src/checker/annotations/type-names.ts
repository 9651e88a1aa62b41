import { scopeOf } from '../../binder/scope';
import type { Call, ClassDef, Expression, Name, TypeParameter } from '../../syntax/nodes';
import { type ShapeDefinition, type Unknown, type VariableDefinition, unknown } from '../../types/model';
import { fact } from '../cache';
import { ClassModel } from '../classes/class-model';
import { TYPING_MODULES, definitionOf, qualifiedNameOf } from '../names/definitions';
import { classShape, functionalShape } from '../shapes/declarations';
import { qualifiersOf } from './qualifiers';
import { declaredVariable, parameterVariable } from './variables';

// prettier-ignore
const SPECIAL_FORMS = [
  'Any', 'Union', 'Optional', 'Literal', 'Callable', 'Tuple', 'Type', 'Annotated', 'ClassVar', 'Final', 'Required',
  'NotRequired', 'ReadOnly', 'Unpack', 'Concatenate', 'TypeGuard', 'TypeIs', 'Self', 'Never', 'NoReturn',
  'LiteralString', 'TypeAlias', 'Generic', 'Protocol', 'TypedDict', 'TypeForm',
] as const;
export type SpecialForm = (typeof SPECIAL_FORMS)[number] | 'InitVar';
const FORMS_BY_NAME = new Map<string, SpecialForm>(SPECIAL_FORMS.map((form) => [form, form]));

// prettier-ignore
const CLASS_ALIASES = new Map([
  ['List', 'builtins.list'], ['Dict', 'builtins.dict'], ['Set', 'builtins.set'], ['FrozenSet', 'builtins.frozenset'],
  ['Text', 'builtins.str'], ['DefaultDict', 'collections.defaultdict'], ['OrderedDict', 'collections.OrderedDict'],
  ['Counter', 'collections.Counter'], ['Deque', 'collections.deque'], ['ChainMap', 'collections.ChainMap'],
]);

/** What a name means in an annotation. */
export type TypeName =
  | { readonly kind: 'special'; readonly form: SpecialForm }
  | { readonly kind: 'class'; readonly cls: ClassModel }
  | { readonly kind: 'shape'; readonly definition: ShapeDefinition }
  | { readonly kind: 'variable'; readonly definition: VariableDefinition; readonly parameter?: TypeParameter }
  | { readonly kind: 'alias'; readonly name: Name; readonly value: Expression }
  /** A variable, a function or a module: surely no type. */
  | { readonly kind: 'value' }
  | Unknown;

const VALUE: TypeName = { kind: 'value' };

export function meaningOf(expression: Expression): TypeName {
  if (expression.kind !== 'Name' && expression.kind !== 'Attribute') return unknown('dynamic');
  const definition = definitionOf(expression);
  if (definition.kind === 'module') return VALUE;
  return definition.kind === 'unknown' ? definition : typeNameOf(definition);
}

export function specialFormOf(expression: Expression): SpecialForm | undefined {
  const definition =
    expression.kind === 'Name' || expression.kind === 'Attribute' ? definitionOf(expression) : undefined;
  // Asking no further keeps this from evaluating a class.
  return definition?.kind === 'Name' ? formDeclaredAt(definition) : undefined;
}

function formDeclaredAt(name: Name): SpecialForm | undefined {
  const { file, kind } = scopeOf(name);
  if (file.origin !== 'typeshed' || kind !== 'module') return undefined;
  if (name.id === 'InitVar') return file.moduleName === 'dataclasses' ? 'InitVar' : undefined;
  const form = FORMS_BY_NAME.get(name.id);
  return form && TYPING_MODULES.has(file.moduleName) ? form : undefined;
}

export function classModelOf(name: Name): ClassModel | undefined {
  const meaning = typeNameOf(name);
  return meaning.kind === 'class' ? meaning.cls : undefined;
}

function standardMeaning(name: Name): TypeName | undefined {
  const form = formDeclaredAt(name);
  if (form) return { kind: 'special', form };
  const { file, kind } = scopeOf(name);
  if (kind !== 'module' || !TYPING_MODULES.has(file.moduleName)) return undefined;
  const [module, className = ''] = CLASS_ALIASES.get(name.id)?.split('.') ?? [];
  const target =
    module === undefined
      ? undefined
      : file.program.standardModule(module)?.scope.bindings.get(className)?.declarations[0];
  return target?.kind === 'Name' ? typeNameOf(target) : undefined;
}

export const typeNameOf = fact(
  (name: Name): TypeName => {
    const standard = scopeOf(name).file.origin === 'typeshed' ? standardMeaning(name) : undefined;
    if (standard) return standard;
    const statement = name.parent;
    switch (statement?.kind) {
      case 'ClassDef':
        return isTypedDictClass(statement)
          ? { kind: 'shape', definition: classShape(statement) }
          : { kind: 'class', cls: new ClassModel(name, statement) };
      case 'TypeParameter':
        return { kind: 'variable', definition: parameterVariable(statement), parameter: statement };
      case 'TypeAlias':
        return { kind: 'alias', name, value: statement.value };
      case 'AnnotatedAssign': {
        const { value } = statement;
        const { inner } = qualifiersOf(statement.annotation);
        if (!value || (inner && specialFormOf(inner) !== 'TypeAlias')) return unknown('dynamic');
        return meaningOfValue(name, value, inner !== undefined);
      }
      case 'Assign':
        return meaningOfValue(name, statement.value, false);
      case 'FunctionDef':
        return statement.decorators.length === 0 ? VALUE : unknown('dynamic');
      default:
        return unknown('dynamic');
    }
  },
  () => unknown('cycle'),
);

function meaningOfValue(name: Name, value: Expression, isExplicitAlias: boolean): TypeName {
  if (value.kind === 'Call') return meaningOfCall(name, value);
  if (isExplicitAlias || value.kind === 'Subscript' || (value.kind === 'Binary' && value.operator === '|'))
    return { kind: 'alias', name, value };
  return value.kind === 'Number' || value.kind === 'List' || value.kind === 'Dict' ? VALUE : unknown('dynamic');
}

function meaningOfCall(name: Name, call: Call): TypeName {
  switch (qualifiedNameOf(call.callee)) {
    case 'typing.TypeVar':
      return { kind: 'variable', definition: declaredVariable(name, call, 'type') };
    case 'typing.ParamSpec':
      return { kind: 'variable', definition: declaredVariable(name, call, 'parameters') };
    case 'typing.TypeVarTuple':
      return { kind: 'variable', definition: declaredVariable(name, call, 'tuple') };
    case 'typing.TypedDict':
      return { kind: 'shape', definition: functionalShape(call) };
    case 'typing.NewType':
    case 'typing.NamedTuple':
      return { kind: 'class', cls: new ClassModel(name, call) };
    case 'typing.TypeAliasType':
      return call.args[1] ? { kind: 'alias', name, value: call.args[1].value } : unknown('error');
    default:
      return unknown('dynamic');
  }
}

export function baseExpressionsOf({ args }: ClassDef): Expression[] {
  return args.filter(({ name, stars }) => name === undefined && stars < 2).map(({ value }) => value);
}

/** `Base` of `Base[T]`. */
export function headOf(expression: Expression): Expression {
  return expression.kind === 'Subscript' ? expression.value : expression;
}

/** An alias of an alias of a class is followed this far, which also ends a cycle of them. */
const MAX_ALIAS_STEPS = 8;

function isTypedDictClass(definition: ClassDef): boolean {
  return baseExpressionsOf(definition).some((base) => {
    if (base.kind === 'Call') return specialFormOf(base.callee) === 'TypedDict';
    let meaning = meaningOf(headOf(base));
    for (let step = 0; meaning.kind === 'alias' && step < MAX_ALIAS_STEPS; step++)
      meaning = meaningOf(headOf(meaning.value));
    return meaning.kind === 'shape' || (meaning.kind === 'special' && meaning.form === 'TypedDict');
  });
}
