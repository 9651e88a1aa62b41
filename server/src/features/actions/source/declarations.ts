/** Reads a TypedDict's statement into the writer's model, and writes it back whole. */
import { fileOf, scopeOf } from '../../../binder/scope';
import {
  baseExpressionsOf,
  booleanOf,
  type DeclaredShape,
  fieldsArgumentOf,
  isFullyKnown,
  specialFormOf,
  TYPEDDICT_OPTIONS,
} from '../../../analysis';
import { type Field, NEVER, type Shape } from '../../../generate/model';
import { writeDefinitions } from '../../../generate/python/writer';
import { commentsOf } from '../../../syntax/comments';
import type { Assign, ClassDef, Node, Span } from '../../../syntax/nodes';
import { forEachChild } from '../../../syntax/walk';
import { shapeOf } from '../../../types/model';
import type { Patch } from './patch';
import { Place } from './place';
import { LINE_WIDTH, endsLine, indentRest, isDocstring, lineEndAt, marginAt, startsLine } from './text';
import { transplantAnnotation, transplantType } from './transplant';

export type Form = 'class' | 'functional';

export interface Rewrite {
  readonly place: Place;
  readonly model: Shape;
  /** The statement, with a docstring that follows it and a comment on its last key. */
  readonly span: Span;
}

export function statementOf({ declaration }: DeclaredShape): ClassDef | Assign | undefined {
  if (declaration.kind === 'ClassDef') return declaration;
  const { parent } = declaration;
  return parent?.kind === 'Assign' && parent.targets.length === 1 && parent.targets[0]?.kind === 'Name'
    ? parent
    : undefined;
}

export function isTotal(shape: DeclaredShape): boolean {
  return booleanOf(shape.option('total')) ?? true;
}

/** The string statement that comes straight after a statement. */
export function docstringAfter(statement: Node): Node | undefined {
  const siblings: Node[] = [];
  if (statement.parent) forEachChild(statement.parent, (child) => siblings.push(child));
  const next = siblings[siblings.indexOf(statement) + 1];
  const file = fileOf(statement);
  return next && isDocstring(next) && marginAt(file, next.start) === marginAt(file, statement.start) ? next : undefined;
}

function docOf(statement: Node | undefined): string | undefined {
  if (statement?.kind !== 'ExpressionStatement' || statement.value.kind !== 'String') return undefined;
  return statement.value.value.replaceAll(`\n${marginAt(fileOf(statement), statement.start)}`, '\n');
}

/** Nothing if the model cannot hold all that the statement says. `form` is the one that it will be written in. */
export function readDeclaration(patch: Patch, shape: DeclaredShape, form: Form): Rewrite | undefined {
  const { file } = patch;
  const statement = statementOf(shape);
  if (!statement || !isPlain(shape) || !startsLine(file, statement.start) || !endsLine(file, statement.end))
    return undefined;
  const place = new Place(patch, scopeOf(statement), statement.start, form === 'class' ? 'annotation' : 'expression');
  const isClass = statement.kind === 'ClassDef';
  const docstring = isClass ? statement.body?.[0] : docstringAfter(statement);
  const end = isClass ? lineEndAt(file, statement.end) : (docstring ?? statement).end;
  const span = { start: statement.start, end };
  const comments = commentsOf(file.text.slice(span.start, end)).map((one) => ({
    start: one.start + span.start,
    end: one.end + span.start,
  }));
  const textOf = ({ start, end: to }: Span): string => file.text.slice(start, to).trimEnd();

  const fields = new Map<string, Field>();
  const { declarations } = shape.own();
  for (const [index, declaration] of declarations.entries()) {
    const { name: key, node, annotation } = declaration;
    const type = transplantType(place, annotation);
    if (!type) return undefined;
    const above: string[] = [];
    while (comments[0] && comments[0].start < node.start && startsLine(file, comments[0].start))
      above.push(...comments.splice(0, 1).map(textOf));
    const nextStart = declarations[index + 1]?.node.start ?? end;
    const [beside] = comments;
    const isBeside =
      beside && annotation.end <= beside.start && beside.start < Math.min(nextStart, lineEndAt(file, annotation.end));
    const commentAfter = isBeside ? comments.splice(0, 1).map(textOf)[0] : undefined;
    // The functional form has no docstrings, and the writer makes `#:` comments of them.
    const isDoc = (comment: string): boolean => !isClass && form === 'class' && comment.startsWith('#:');
    const doc =
      isClass && node.parent
        ? docOf(docstringAfter(node.parent))
        : above
            .filter(isDoc)
            .map((line) => line.replace(/^#: ?/, ''))
            .join('\n');
    const { isRequired: required, isReadOnly: readOnly } = shape.keyFrom(declaration);
    fields.set(key, {
      key,
      type,
      required,
      readOnly,
      doc,
      commentsAbove: above.filter((one) => !isDoc(one)),
      commentAfter,
    });
  }
  const extra = shape.option('extra_items');
  const extraItems = extra
    ? transplantAnnotation(new Place(patch, place.scope, place.offset, 'expression'), extra)
    : shape.ownExtraItems && NEVER;
  if (comments.length > 0 || (extra && !extraItems)) return undefined;
  const model: Shape = {
    kind: 'shape',
    name: shape.name,
    fields: [...fields.values()],
    doc: docOf(docstring),
    total: isTotal(shape),
    extraItems,
    functional: form === 'functional',
  };
  return { place, model, span };
}

/** Bases, decorators, type parameters and conditional keys exist only in the class form. */
function isPlain(shape: DeclaredShape): boolean {
  const { declaration } = shape;
  if (declaration.kind === 'Dict' || !isFullyKnown(shapeOf(shape)) || shape.typeParameters.length > 0) return false;
  const flags = [shape.option('total'), shape.option('closed')];
  if (flags.some((flag) => flag && booleanOf(flag) === undefined) || declaration.args.some(({ stars }) => stars > 0))
    return false;
  const hasOnlyOptions = declaration.args.every(({ name }) => name === undefined || TYPEDDICT_OPTIONS.has(name));
  if (declaration.kind === 'Call') return hasOnlyOptions || !fieldsArgumentOf(declaration);
  const isKeyOrDoc = (statement: Node, index: number): boolean => {
    if (statement.kind === 'AnnotatedAssign') return statement.value === undefined && statement.target.kind === 'Name';
    if (isDocstring(statement)) return index === 0 || declaration.body?.[index - 1]?.kind === 'AnnotatedAssign';
    return isFiller(statement);
  };
  const hasOwnBases = baseExpressionsOf(declaration).some((base) => specialFormOf(base) !== 'TypedDict');
  return (
    hasOnlyOptions && !hasOwnBases && declaration.decorators.length === 0 && (declaration.body ?? []).every(isKeyOrDoc)
  );
}

/** `pass` or `...` */
export function isFiller(statement: Node): boolean {
  return statement.kind === 'Pass' || (statement.kind === 'ExpressionStatement' && statement.value.kind === 'Constant');
}

export function writeDeclaration({ place, model, span }: Rewrite): void {
  place.patch.replace(span, definitionText(place, [model], marginAt(place.patch.file, span.start)));
}

/** The definitions as they stand after `margin`. */
export function definitionText(place: Place, models: readonly Shape[], margin: string): string {
  return indentRest(
    writeDefinitions(models, { ...place.writeOptions, lineWidth: LINE_WIDTH - margin.length }).text,
    margin,
  );
}
