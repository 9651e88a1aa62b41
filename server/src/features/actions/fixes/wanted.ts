/** The type to write for a plain dict that is used where one of several TypedDicts is expected. */
import { annotatedType, resolvedCall, wantedTypeOf } from '../../../analysis/checked';
import { fileOf, scopeOf } from '../../../binder/scope';
import { definitionOfReferent, meaningOf, referentOf, unquote } from '../../../analysis';
import type { Expression, Name, Node } from '../../../syntax/nodes';
import { enclosing } from '../../../syntax/walk';
import { isAssignable } from '../../../types/assignability';
import { type Shape, type Type, membersOf } from '../../../types/model';
import { printType } from '../../../types/printing';
import { union } from '../../../types/unions';
import type { Place } from '../source/place';
import { annotationFor, flatText, quotedIfForward, text } from '../source/types';
import { nodesIn } from '../source/uses';

function shapesIn(type: Type | undefined): Shape[] {
  return type ? membersOf(type).filter((member) => member.kind === 'shape') : [];
}

/** All the shapes that are expected of `value`, if `shape` is one of them. The dict may be given another one later. */
export function wantedType(value: Expression, shape: Type): Type {
  const expected = wantedTypeOf(value);
  const shapes = shapesIn(expected);
  if (
    !expected ||
    shape.kind !== 'shape' ||
    shapes.length < 2 ||
    !shapes.some(({ definition }) => definition === shape.definition)
  )
    return shape;
  return shapes.length === membersOf(expected).length ? expected : union(shapes);
}

/** As source at a place, and in words. A union is written as its alias, if the code that expects `value` has one. */
export function spellWanted(place: Place, type: Type, value: Expression): { source: string; words: string } {
  const alias = type.kind === 'union' ? aliasesNear(value, type).find((name) => isAliasOf(name, type)) : undefined;
  const named = alias && quotedIfForward(place, () => text(place.nameOf(alias) ?? ''));
  const source = named && flatText(place, named);
  return alias && source ? { source, words: alias.id } : { source: annotationFor(place, type), words: printType(type) };
}

function isAliasOf(name: Name, type: Type): boolean {
  if (meaningOf(name).kind !== 'alias') return false;
  const aliased = annotatedType(name);
  const isWhole = shapesIn(aliased).every(({ args }) => args.length === 0);
  return isWhole && aliased.kind === 'union' && isAssignable(aliased, type) && isAssignable(type, aliased);
}

/** The definitions of the names in the annotations that may expect `value`, and of the name that the union goes by. */
function aliasesNear(value: Expression, type: Type & { kind: 'union' }): Name[] {
  const call = enclosing(value, 'Call');
  const callee = call && resolvedCall(call).signature?.declaration;
  const annotations = [
    ...(callee?.kind === 'FunctionDef' ? callee.parameters.map(({ annotation }) => annotation) : []),
    enclosing(value, 'AnnotatedAssign')?.annotation,
    enclosing(value, 'FunctionDef')?.returns,
  ].flatMap((annotation) => (annotation ? nodesIn(annotation) : []));
  const written = annotations.flatMap((node) => nodesIn((node.kind === 'String' && unquote(node)) || node));
  const meant = written.flatMap((node) => {
    const meaning = node.kind === 'Name' || node.kind === 'Attribute' ? meaningOf(node) : undefined;
    return meaning?.kind === 'alias' ? [meaning.name] : [];
  });
  const homes: Node[] = [
    value,
    ...(callee ? [callee] : []),
    ...shapesIn(type).map((one) => one.definition.declaration),
  ];
  const byName = homes.flatMap((home) => {
    const scope = home === value ? scopeOf(home) : fileOf(home).scope;
    const definition = type.alias === undefined ? undefined : definitionOfReferent(referentOf(scope, type.alias));
    return definition?.kind === 'Name' ? [definition] : [];
  });
  return [...meant, ...byName];
}
