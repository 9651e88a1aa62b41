/** Edits the keys of a TypedDict where it stands, in any of its syntaxes. */
import { fileOf, scopeOf } from '../../../binder/scope';
import {
  argumentsOf,
  contains,
  DeclaredShape,
  fieldsArgumentOf,
  type KeyDeclaration,
  qualifiersOf,
  sharedValueOf,
  TYPEDDICT_OPTIONS,
} from '../../../analysis';
import type { Field, TypeExpr } from '../../../generate/model';
import { isClassKey } from '../../../generate/python/identifiers';
import { fitsClassForm, writeDefinitions } from '../../../generate/python/writer';
import type { ClassDef, Node } from '../../../syntax/nodes';
import type { Key, ShapeDefinition } from '../../../types/model';
import { appendEntries } from './brackets';
import { isFiller, isTotal, readDeclaration, writeDeclaration } from './declarations';
import { Patch, isEditable } from './patch';
import { Place, placeAt } from './place';
import { isDocstring, lineEndAt, marginAt, startsLine } from './text';
import { text } from './types';

export interface KeyFlags {
  readonly isRequired: boolean;
  readonly isReadOnly: boolean;
}

export interface NewKey extends KeyFlags {
  readonly name: string;
  readonly typeAt: (place: Place) => TypeExpr;
}

export function editableShape(definition: ShapeDefinition): DeclaredShape | undefined {
  return definition instanceof DeclaredShape && isEditable(fileOf(definition.declaration)) ? definition : undefined;
}

export function declarationOf({ name, owner }: Key): KeyDeclaration | undefined {
  const declaration = editableShape(owner)
    ?.own()
    .declarations.findLast((one) => one.name === name);
  return declaration && isEditable(fileOf(declaration.annotation)) ? declaration : undefined;
}

/** Where the types of a shape's keys are written. Its own keys hide no name there, as they have no values. */
export function placeOfKeys(patch: Patch, { declaration }: DeclaredShape): Place {
  if (declaration.kind !== 'ClassDef') return placeAt(patch, declaration, 'expression');
  return new Place(patch, scopeOf(declaration.args[0] ?? declaration), declaration.start, 'annotation');
}

export function fieldAt(place: Place, { name, typeAt, isRequired, isReadOnly }: NewKey): Field {
  return { key: name, type: typeAt(place), required: isRequired, readOnly: isReadOnly };
}

/** The field's type inside the qualifiers that it needs, as the writer would put it in a class. */
export function annotationText(place: Place, field: Field, total: boolean): string {
  const model = { kind: 'shape', name: '_', bases: [text('_')], total, fields: [{ ...field, key: 'key' }] } as const;
  const written = writeDefinitions([model], { ...place.writeOptions, lineWidth: Infinity }).text;
  return written.slice(written.indexOf('key: ') + 'key: '.length);
}

/** Nothing if the shape's syntax cannot hold the key and cannot be changed for one that can. */
export function declareKey(shape: DeclaredShape, key: NewKey): Patch | undefined {
  const { declaration } = shape;
  const fields = declaration.kind === 'Call' ? fieldsArgumentOf(declaration) : undefined;
  const container = fields ? sharedValueOf(fields) : declaration;
  const patch = new Patch(fileOf(container));
  if (container.kind === 'Dict') {
    const place = placeAt(patch, container, 'expression');
    const entry = {
      prefix: `${place.string(key.name)}: `,
      value: annotationText(place, fieldAt(place, key), isTotal(shape)),
    };
    return isEditable(patch.file) && appendEntries(patch, container, [entry]) ? patch : undefined;
  }
  if (fields) return undefined;
  const place = placeOfKeys(patch, shape);
  const field = fieldAt(place, key);
  const annotation = annotationText(place, field, isTotal(shape));
  if (container.kind === 'Call' && isClassKey(key.name) && !TYPEDDICT_OPTIONS.has(key.name)) {
    return appendEntries(patch, container, [{ prefix: `${key.name}=`, value: annotation }]) ? patch : undefined;
  }
  if (container.kind === 'ClassDef' && fitsClassForm([field])) {
    appendToClass(patch, container, [`${key.name}: ${annotation}`]);
    return patch;
  }
  const rewrite = readDeclaration(new Patch(patch.file), shape, 'functional');
  if (!rewrite) return undefined;
  writeDeclaration({
    ...rewrite,
    model: { ...rewrite.model, fields: [...rewrite.model.fields, fieldAt(rewrite.place, key)] },
  });
  return rewrite.place.patch;
}

export function appendToClass(patch: Patch, definition: ClassDef, lines: readonly string[]): void {
  const { file, style } = patch;
  const body = definition.body ?? [];
  const [first] = body;
  const last = body.at(-1);
  const isBlock = first !== undefined && startsLine(file, first.start);
  const margin = isBlock ? marginAt(file, first.start) : marginAt(file, definition.keywordStart) + style.indent;
  const block = lines.map((line) => style.lineEnd + margin + line).join('');
  if (!last) patch.insert(lineEndAt(file, definition.bodyStart), block);
  else if (isBlock && isFiller(last)) patch.replace(last, block.trimStart());
  else if (isBlock) insertAfter(patch, last, margin, lines);
  else if (body.every(isFiller)) patch.replace({ start: definition.bodyStart, end: last.end }, block);
  else patch.insert(last.end, lines.map((line) => `; ${line}`).join(''));
}

/** A blank line follows a docstring, as the writer has it. */
export function insertAfter(patch: Patch, statement: Node, margin: string, lines: readonly string[]): void {
  const { lineEnd } = patch.style;
  const block = lines.map((line) => lineEnd + margin + line).join('');
  patch.insert(lineEndAt(patch.file, statement.end), isDocstring(statement) ? lineEnd + block : block);
}

/** Adds and removes qualifiers, and leaves the rest of the annotation as it is. False if they are out of reach. */
export function setFlags(
  patch: Patch,
  shape: DeclaredShape,
  { annotation }: KeyDeclaration,
  flags: KeyFlags,
  total = isTotal(shape),
): boolean {
  const presence = flags.isRequired ? 'Required' : 'NotRequired';
  const lacking = new Set([
    ...(flags.isReadOnly ? ['ReadOnly'] : []),
    ...(flags.isRequired === total ? [] : [presence]),
  ]);
  const unwanted = qualifiersOf(annotation).qualifiers.filter(({ form }) => {
    lacking.delete(form);
    return form === 'ReadOnly' ? !flags.isReadOnly : /Required$/.test(form) && form !== presence;
  });
  const place =
    shape.declaration.kind === 'ClassDef' ? placeOfKeys(patch, shape) : placeAt(patch, annotation, 'expression');
  patch.wrap(annotation, [...lacking].map((form) => `${place.typing(form)}[`).join(''), ']'.repeat(lacking.size));
  return unwanted.every(({ node }) => {
    const inner = node.kind === 'Subscript' ? argumentsOf(node)[0] : undefined;
    // Inside a string with escapes, offsets are not the file's.
    if (!inner || !contains(annotation, node)) return false;
    const [before, after] = [
      patch.file.text.slice(node.start, inner.start),
      patch.file.text.slice(inner.end, node.end),
    ];
    const isMultiLine = /[\r\n]/.test(patch.file.text.slice(inner.start, inner.end)) || (before + after).includes('#');
    patch.replace({ start: node.start, end: inner.start }, isMultiLine ? before.replace(/^[^[]*\[/, '(') : '');
    patch.replace(
      { start: inner.end, end: node.end },
      isMultiLine ? after.replace(/^([\s)]*),/, '$1').replace(/\]$/, ')') : '',
    );
    return true;
  });
}
