import { classOfMethod, scopeOf } from '../../binder/scope';
import type { Expression, FunctionDef } from '../../syntax/nodes';
import { derivesFrom } from '../../types/classes';
import { type FunctionType, type Type, hasGap, unknown } from '../../types/model';
import { annotationOfReturn } from '../annotations/type-comments';
import { classModelOf } from '../annotations/type-names';
import { fact, memoTable } from '../cache';
import { callWithTypes } from '../calls/call';
import { infer } from '../expressions/infer';
import { definitionOf, qualifiedName } from '../names/definitions';
import { signatureOf } from './signatures';

type Decoration = 'static' | 'class' | 'property' | 'setter' | 'accessor' | 'overload' | 'transparent' | 'other';

// prettier-ignore
const KNOWN = new Map<string, Decoration>([
  ['builtins.staticmethod', 'static'], ['abc.abstractstaticmethod', 'static'], ['builtins.classmethod', 'class'],
  ['abc.abstractclassmethod', 'class'], ['builtins.property', 'property'], ['functools.cached_property', 'property'],
  ['types.DynamicClassAttribute', 'property'], ['enum.property', 'property'], ['typing.overload', 'overload'],
  ['abc.abstractmethod', 'transparent'], ['typing.final', 'transparent'], ['typing.override', 'transparent'],
  ['typing.deprecated', 'transparent'], ['warnings.deprecated', 'transparent'], ['typing.type_check_only', 'transparent'],
  ['functools.wraps', 'transparent'], ['typing.dataclass_transform', 'transparent'],
]);

const decorationOf = fact((decorator: Expression): Decoration => {
  if (decorator.kind === 'Attribute' && /^(?:setter|getter|deleter)$/.test(decorator.name))
    return decorator.name === 'setter' ? 'setter' : 'accessor';
  const definition = definitionOf(decorator.kind === 'Call' ? decorator.callee : decorator);
  const known = KNOWN.get(qualifiedName(definition) ?? '');
  if (known || decorator.kind === 'Call' || definition.kind !== 'Name' || definition.parent?.kind !== 'ClassDef')
    return known ?? 'other';
  const cls = classModelOf(definition);
  return cls && derivesFrom(cls, 'builtins.property') && !cls.scope?.bindings.has('__get__') ? 'property' : 'other';
});

function isOverload({ decorators }: FunctionDef): boolean {
  return decorators.some((decorator) => decorationOf(decorator) === 'overload');
}

export function methodKindOf({ name, decorators }: FunctionDef): 'instance' | 'class' | 'static' | 'new' {
  if (name.id === '__new__') return 'new';
  const decorations = decorators.map(decorationOf);
  if (decorations.includes('static')) return 'static';
  return decorations.includes('class') || name.id === '__init_subclass__' || name.id === '__class_getitem__'
    ? 'class'
    : 'instance';
}

const decoratedTypes = memoTable<Type>();

/** What the name of a function is bound to. After overloads it is all of them, and not the implementation. */
export function decoratedType(definition: FunctionDef): Type {
  return decoratedTypes(definition).guarded(definition, unknown('cycle'), () => {
    const earlier = earlierDefinitions(definition);
    const overloads = [
      ...earlier.slice(earlier.findLastIndex((other) => !isOverload(other)) + 1),
      ...(isOverload(definition) ? [definition] : []),
    ];
    if (overloads.length === 0) return applyDecorators(definition, earlier.at(-1));
    const parts = overloads.map((overload) => applyDecorators(overload, undefined));
    const [first] = parts;
    if (first?.kind !== 'function' || !parts.every((part) => part.kind === 'function')) return unknown('dynamic');
    return { ...first, signatures: parts.flatMap(({ signatures }) => signatures) };
  });
}

function earlierDefinitions(definition: FunctionDef): FunctionDef[] {
  const declarations = scopeOf(definition).bindings.get(definition.name.id)?.declarations ?? [];
  return declarations.flatMap(({ parent }) =>
    parent?.kind === 'FunctionDef' && parent.start < definition.start ? [parent] : [],
  );
}

function applyDecorators(definition: FunctionDef, previous: FunctionDef | undefined): Type {
  const kind =
    classOfMethod(definition) && definition.name.id.startsWith('__')
      ? methodKindOf({ ...definition, decorators: [] })
      : 'instance';
  const plain: FunctionType = {
    kind: 'function',
    name: definition.name.id,
    signatures: [signatureOf(definition)],
    binding: kind === 'new' ? 'static' : kind,
  };
  let type: Type = plain;
  for (const decorator of definition.decorators.toReversed()) {
    const decoration = decorationOf(decorator);
    if (decoration === 'static' || decoration === 'class' || decoration === 'property') {
      type =
        type.kind === 'function' && type.binding !== 'property' ? { ...type, binding: decoration } : unknown('dynamic');
    } else if (decoration === 'setter' || decoration === 'accessor') {
      const property = previous && decoratedType(previous);
      if (property?.kind !== 'function' || property.binding !== 'property') return unknown('dynamic');
      type = decoration === 'setter' && type.kind === 'function' ? { ...property, setter: type } : property;
    } else if (decoration === 'other') type = applyDecorator(decorator, type);
  }
  return type;
}

/** A decorator without annotations may return anything. */
function applyDecorator(decorator: Expression, input: Type): Type {
  const vague = (): Type => unknown('unannotated');
  const factory = decorator.kind === 'Call' ? infer(decorator.callee) : undefined;
  const callee = factory && isUnannotated(factory) ? undefined : infer(decorator);
  if (!callee || isUnannotated(callee)) return vague();
  if (callee.kind === 'unknown') return callee;
  const { type, findings } = callWithTypes(callee, [input]);
  if (findings.length > 0 || type.kind === 'unknown' || hasGap(type)) return vague();
  return type.kind === 'function' && input.kind === 'function'
    ? { ...type, name: input.name, binding: input.binding }
    : type;
}

function isUnannotated(callee: Type): boolean {
  const declaration = callee.kind === 'function' ? callee.signatures[0]?.declaration : undefined;
  return declaration?.kind === 'FunctionDef' && !annotationOfReturn(declaration);
}
