/** The class that a derive comment starts from, as a list of keys. */
import { rootName } from '../../binder/references';
import { fileOf, scopeOf } from '../../binder/scope';
import type { Expression, Node } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { type Shape, type Type, instance, shapeOf, unknown } from '../../types/model';
import { type Item, keysOf } from '../../types/shapes';
import { type Mapping, mappingOf, substitute } from '../../types/substitution';
import { typeArguments, typeOfAnnotation } from '../annotations/evaluate';
import { argumentsOf, hasQualifier } from '../annotations/qualifiers';
import { headOf, typeNameOf } from '../annotations/type-names';
import { modelOf } from '../classes/class-model';
import { dataclassOptions, fieldsOf } from '../classes/fields';
import { definitionOfReferent, textOf } from '../names/definitions';
import { hasHiddenNames, moduleMember, referentOf } from '../names/modules';
import { DeclaredShape, type KeyDeclaration } from '../shapes/declarations';
import { type Formula, OPERATORS, type Problem } from './comments';

export interface DerivedKey extends Item {
  readonly name: string;
  /** Where the source declares it. */
  readonly written: KeyDeclaration | undefined;
}

export interface Source {
  readonly name: string;
  /** Absent under `Fields`. */
  readonly shape: Shape | undefined;
  readonly keys: readonly DerivedKey[];
}

/** Nothing if the source is not fully known, and so nothing can be said of what follows from it. */
export function sourceOf({ source, steps }: Formula): Source | Problem | undefined {
  const head = headOf(source);
  const name = textOf(head);
  const root = rootName(head);
  const isBound = root !== undefined && referentOf(scopeOf(root), root.id) !== undefined;
  const type = isBound ? typeOfAnnotation(source) : typeByFullName(source);
  if (!isBound && head.kind === 'Name' && !hasHiddenNames(fileOf(head))) {
    const advice =
      source.kind === 'Subscript' ? `The operators are ${OPERATORS.join(', ')}.` : 'Import it, or give its full name.';
    return { node: head, problem: `${name} is not defined. ${advice}` };
  }
  if (type.kind === 'unknown' && type.reason === 'undefined' && head.kind === 'Attribute') {
    return { node: head, problem: `${textOf(head.value)} has no ${head.name}.` };
  }
  if (type.kind === 'unknown' && type.reason !== 'error') return undefined;
  const fields = fieldSource(type, name);
  if (type.kind === 'instance' && type.cls.hasUnknownBase) return undefined;
  if (steps[0]?.operator === 'Fields') {
    if (!fields) return { node: source, problem: `Fields needs a dataclass or a named tuple, and ${name} is neither.` };
    return type.kind === 'instance' && type.cls.mro.some(({ cls }) => isHalfTyped(cls.declaration))
      ? undefined
      : fields;
  }
  if (type.kind === 'shape') return shapeSource(type, name);
  return {
    node: source,
    problem: `${name} is not a TypedDict.${fields ? ` For its fields, write Fields[${name}].` : ''}`,
  };
}

/** `app.models.User` needs no import, which a linter would remove as unused. */
function typeByFullName(source: Expression): Type {
  const head = headOf(source);
  const file = fileOf(source);
  const module = head.kind === 'Attribute' ? file.program.resolveImport(file, 0, textOf(head.value)) : undefined;
  if (!module || head.kind !== 'Attribute') return unknown('unresolved-import');
  const member = moduleMember(file, module, head.name);
  if (!member && hasHiddenNames(module)) return unknown('dynamic');
  const definition = definitionOfReferent(member);
  if (definition.kind !== 'Name') return definition;
  const meaning = typeNameOf(definition);
  const given = source.kind === 'Subscript' ? argumentsOf(source) : undefined;
  if (meaning.kind === 'class') return instance(meaning.cls, typeArguments(meaning.cls.typeParameters, given));
  if (meaning.kind !== 'shape') return unknown(meaning.kind === 'value' ? 'error' : 'dynamic');
  return shapeOf(meaning.definition, typeArguments(meaning.definition.typeParameters, given));
}

export function shapeSource(shape: Shape, name: string): Source | undefined {
  if (!isFullyKnown(shape)) return undefined;
  const keys = [...keysOf(shape).values()].map(({ name: key, type, isRequired, isReadOnly, owner }) => {
    const written =
      owner instanceof DeclaredShape ? owner.own().declarations.findLast((one) => one.name === key) : undefined;
    return { name: key, type, isRequired, isReadOnly, written };
  });
  return { name, shape, keys };
}

/** Every field is required, with a default or not, as in what `dataclasses.asdict` gives. */
export function fieldSource(type: Type, name: string): Source | undefined {
  const fields = type.kind === 'instance' ? fieldsOf(modelOf(type.cls)) : undefined;
  if (!fields || type.kind !== 'instance') return undefined;
  const ofArguments = mappingOf(type.cls.typeParameters, type.args);
  const mapping: Mapping = (variable) => (variable.definition.form === 'self' ? type : ofArguments(variable));
  // Libraries of models keep their own state, and the user's private attributes, under such names.
  const hidesPrivate = dataclassOptions(modelOf(type.cls))?.isTransform;
  const keys = fields
    .filter((field) => !hasQualifier(field.annotation, 'InitVar') && !(hidesPrivate && field.name.startsWith('_')))
    .map((field) => ({
      name: field.name,
      type: () => substitute(field.type(), mapping),
      isRequired: true,
      isReadOnly: false,
      written: { name: field.name, node: field.declaration, annotation: field.annotation },
    }));
  return { name, shape: undefined, keys };
}

export function isFullyKnown({ definition }: Shape): boolean {
  return !definition.isIncomplete && !isHalfTyped(definition.declaration) && definition.bases.every(isFullyKnown);
}

/** A syntax error may have cost the declaration a key, and a fix would then drop that key from the derived shape. */
function isHalfTyped(declaration: Node): boolean {
  const holdsIt = [fileOf(declaration).tree.problems];
  for (let fn = enclosing(declaration, 'FunctionDef'); fn; fn = enclosing(fn, 'FunctionDef')) {
    holdsIt.push(fn.skipped?.problems ?? []);
  }
  const { text } = fileOf(declaration);
  const isAtItsEnd = (offset: number): boolean => /^\s*(?<![\r\n])$/.test(text.slice(declaration.end, offset));
  return holdsIt.flat().some(({ start }) => declaration.start <= start && isAtItsEnd(start));
}
