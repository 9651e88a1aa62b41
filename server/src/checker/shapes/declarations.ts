/**
 * Reads the declaration of a TypedDict, in its class, functional or inline form, into a shape: its bases, and its keys
 * with their types and qualifiers.
 */

import { innerScope } from '../../binder/binder';
import { aliasedValue } from '../../binder/expression-binder';
import { scopeOf } from '../../binder/scope';
import type { Call, ClassDef, Dict, Expression, Node } from '../../syntax/nodes';
import { lastNameOf } from '../../syntax/walk';
import {
  type ExtraItems,
  type Key,
  NEVER,
  type Shape,
  type ShapeDefinition,
  type Type,
  type TypeVariable,
  once,
} from '../../types/model';
import { extraItemsOf, keysOf } from '../../types/shapes';
import { typeOfAnnotation } from '../annotations/evaluate';
import { argumentsOf, hasQualifier, qualifiersOf } from '../annotations/qualifiers';
import { baseExpressionsOf, headOf, meaningOf, specialFormOf } from '../annotations/type-names';
import { booleanOf, keywordOf, typeParametersOfClass, variablesNamedIn } from '../annotations/variables';
import { fact } from '../cache';
import { definitionOf, importedNameOf, qualifiedNameOf } from '../names/definitions';

/** One key as it is written. */
export interface KeyDeclaration {
  readonly name: string;
  /** The name in a class body, the string in a display, or the keyword argument. */
  readonly node: Node;
  readonly annotation: Expression;
}

interface OwnKeys {
  readonly declarations: readonly KeyDeclaration[];
  readonly isIncomplete: boolean;
}

export const TYPEDDICT_OPTIONS: ReadonlySet<string> = new Set(['total', 'closed', 'extra_items']);

/** A TypedDict in any of its syntaxes. Nothing of it is evaluated until it is asked for. */
export class DeclaredShape implements ShapeDefinition {
  readonly inferredFrom = undefined;
  private collected: Map<string, Key> | undefined;
  private baseTypes: readonly Type[] | undefined;
  private parameters: readonly TypeVariable[] | undefined;
  private extra: { value: ExtraItems | undefined } | undefined;
  private incomplete: boolean | undefined;

  constructor(
    readonly name: string,
    readonly declaration: ClassDef | Call | Dict,
    readonly own: () => OwnKeys,
  ) {}

  option(name: string): Expression | undefined {
    return this.declaration.kind === 'Dict' ? undefined : keywordOf(this.declaration, name);
  }

  get typeParameters(): readonly TypeVariable[] {
    if (this.parameters) return this.parameters;
    const { declaration } = this;
    if (declaration.kind === 'ClassDef') return (this.parameters = typeParametersOfClass(declaration));
    this.parameters = [];
    return (this.parameters = variablesNamedIn(this.own().declarations.map(({ annotation }) => annotation)));
  }

  private get allBases(): readonly Type[] {
    if (!this.baseTypes) {
      this.baseTypes = [];
      const expressions = this.declaration.kind === 'ClassDef' ? baseExpressionsOf(this.declaration) : [];
      this.baseTypes = expressions.filter((base) => !specialFormOf(headOf(base))).map(typeOfAnnotation);
    }
    return this.baseTypes;
  }

  get bases(): readonly Shape[] {
    return this.allBases.filter((base) => base.kind === 'shape');
  }

  get isIncomplete(): boolean {
    if (this.incomplete === undefined) {
      this.incomplete = true;
      const hidesKeys = (base: Type): boolean => base.kind !== 'shape' || base.definition.isIncomplete;
      this.incomplete = this.own().isIncomplete || this.allBases.some(hidesKeys);
    }
    return this.incomplete;
  }

  get keys(): ReadonlyMap<string, Key> {
    if (this.collected) return this.collected;
    const keys = (this.collected = new Map<string, Key>());
    for (const base of this.bases) {
      for (const key of keysOf(base).values()) {
        const earlier = keys.get(key.name);
        if (!earlier || (earlier.isReadOnly && !key.isReadOnly)) keys.set(key.name, key);
      }
    }
    for (const declaration of this.own().declarations) keys.set(declaration.name, this.keyFrom(declaration));
    return keys;
  }

  keyFrom({ name, node, annotation }: KeyDeclaration): Key {
    const total = this.option('total');
    const isTotal = !total || booleanOf(total) === true;
    return {
      name,
      type: () => typeOfAnnotation(annotation),
      isRequired: hasQualifier(annotation, 'Required') || (isTotal && !mayBeNotRequired(annotation)),
      isReadOnly: hasQualifier(annotation, 'ReadOnly'),
      declarations: [node],
      owner: this,
    };
  }

  /** What the declaration itself says of extra items. */
  get ownExtraItems(): ExtraItems | undefined {
    const annotation = this.option('extra_items');
    if (annotation) return { type: typeOfAnnotation(annotation), isReadOnly: hasQualifier(annotation, 'ReadOnly') };
    return booleanOf(this.option('closed')) ? { type: NEVER, isReadOnly: false } : undefined;
  }

  get extraItems(): ExtraItems | undefined {
    if (!this.extra) {
      this.extra = { value: undefined };
      this.extra = { value: this.ownExtraItems ?? this.bases.map(extraItemsOf).find((extra) => extra !== undefined) };
    }
    return this.extra.value;
  }
}

/** `NotRequired` may come from a module that cannot be resolved, and is then known by its spelling. */
function mayBeNotRequired(annotation: Expression): boolean {
  if (hasQualifier(annotation, 'NotRequired')) return true;
  const { inner } = qualifiersOf(annotation);
  if (inner?.kind !== 'Subscript' || meaningOf(inner.value).kind !== 'unknown') return false;
  const [first] = argumentsOf(inner);
  const spelling = importedNameOf(inner.value) ?? lastNameOf(inner.value);
  return /(?:^|\.)NotRequired$/.test(spelling) || (first !== undefined && mayBeNotRequired(first));
}

export const classShape = fact(
  (definition: ClassDef) =>
    new DeclaredShape(
      definition.name.id,
      definition,
      once(() => keysOfClass(definition)),
    ),
);

export const functionalShape = fact((call: Call) => {
  const target = call.parent?.kind === 'Assign' ? call.parent.targets[0] : undefined;
  const written = call.args[0]?.value;
  const name = target?.kind === 'Name' ? target.id : written?.kind === 'String' ? written.value : '';
  return new DeclaredShape(
    name,
    call,
    once(() => keysOfCall(call)),
  );
});

export const inlineShape = fact(
  (display: Dict) =>
    new DeclaredShape(
      '',
      display,
      once(() => keysOfDisplay(display, 0)),
    ),
);

function keysOfClass(definition: ClassDef): OwnKeys {
  const declarations: KeyDeclaration[] = [];
  for (const binding of innerScope(definition).bindings.values()) {
    for (const node of binding.declarations) {
      if (node.parent?.kind === 'AnnotatedAssign')
        declarations.push({ name: binding.name, node, annotation: node.parent.annotation });
    }
  }
  // A header that is half typed may have lost a base.
  const { problems } = definition.skipped ?? scopeOf(definition).file.tree;
  return {
    declarations,
    isIncomplete: problems.some(({ start }) => definition.start <= start && start <= definition.bodyStart),
  };
}

/** The second argument of `TypedDict(…)`. */
export function fieldsArgumentOf({ args }: Call): Expression | undefined {
  return args[1]?.name === undefined ? args[1]?.value : undefined;
}

function keysOfCall(call: Call): OwnKeys {
  const fields = fieldsArgumentOf(call);
  if (fields) return keysOfDisplay(fields, 0);
  const declarations = call.args.flatMap((node) =>
    node.name === undefined || TYPEDDICT_OPTIONS.has(node.name)
      ? []
      : [{ name: node.name, node, annotation: node.value }],
  );
  return { declarations, isIncomplete: false };
}

/** Constants that spread one another are followed this deep, which also ends a cycle of them. */
const MAX_SHARED_DEPTH = 8;

/** The display that a name such as `FIELDS` stands for, or the expression itself. */
export function sharedValueOf(expression: Expression): Expression {
  const definition =
    expression.kind === 'Name' || expression.kind === 'Attribute' ? definitionOf(expression) : undefined;
  return (
    (definition?.kind === 'Name' ? aliasedValue(scopeOf(definition).bindings.get(definition.id)) : undefined) ??
    expression
  );
}

/** Fields that come through a constant are against the specification, but they still give their keys. */
function keysOfDisplay(expression: Expression, depth: number): OwnKeys {
  const display = sharedValueOf(expression);
  if (display.kind !== 'Dict' || depth > MAX_SHARED_DEPTH) return { declarations: [], isIncomplete: true };
  const declarations: KeyDeclaration[] = [];
  let isIncomplete = false;
  for (const { key, value } of display.items) {
    const name = key && sharedValueOf(key);
    if (key && name?.kind === 'String') declarations.push({ name: name.value, node: name, annotation: value });
    else {
      const spread = key ? undefined : keysOfDisplay(value, depth + 1);
      declarations.push(...(spread?.declarations ?? []));
      isIncomplete ||= spread?.isIncomplete ?? true;
    }
  }
  return { declarations, isIncomplete };
}

export function isFinalShape({ definition: { declaration } }: Shape): boolean {
  return (
    declaration.kind === 'ClassDef' && declaration.decorators.some((one) => qualifiedNameOf(one) === 'typing.final')
  );
}
