/** Fixes for a plain dict that is used as a TypedDict. */
import type { Annotatable } from '../../../analysis/annotating/sketch';
import { checkedTypeOf, resolvedCall } from '../../../analysis/checked';
import { typeOf } from '../../../analysis/keys';
import { innerScope } from '../../../binder/binder';
import { fileOf, scopeOf } from '../../../binder/scope';
import { definitionOf } from '../../../analysis';
import type { Expression, Node } from '../../../syntax/nodes';
import { lastNameOf } from '../../../syntax/walk';
import { isAssignable } from '../../../types/assignability';
import type { Shape, Type } from '../../../types/model';
import { shapesOf } from '../../../types/shapes';
import type { Offer } from '../offer';
import { annotate, annotationOf, canAnnotate, isLoose } from '../source/annotations';
import { Patch, isEditable } from '../source/patch';
import { placeAt } from '../source/place';
import { bindingOf } from '../source/uses';
import { spellWanted } from './wanted';

/** Annotates what holds the dict, and each variable that it came through. `value` is where it is used as `type`. */
export function annotationFix(value: Expression, type: Type): Offer[] {
  const holders = holdersOf(value, type, new Set());
  const [first] = holders ?? [];
  if (!holders || !first) return [];
  const patches = new Map<string, Patch>();
  let shown = '';
  for (const holder of holders) {
    const file = fileOf(holder);
    const patch = patches.get(file.path) ?? new Patch(file);
    patches.set(file.path, patch);
    const { source: annotation, words } = spellWanted(placeAt(patch, holder, 'annotation'), type, value);
    shown = words;
    if (!isEditable(file) || /^(?:\w+\.)?Any$/.test(annotation)) return [];
    annotate(patch, holder, annotation);
  }
  const { text } = fileOf(first);
  const subject =
    first.kind === 'FunctionDef'
      ? `the result of ${first.name.id}`
      : /^[^:=]*/.exec(text.slice(first.start, first.end))?.[0].trim();
  return [
    {
      name: 'annotate',
      title: `Annotate ${subject ?? ''} as ${shown}`,
      patches: [...patches.values()],
      isPreferred: true,
    },
  ];
}

/** Nothing if some value on the way would not fit its new annotation, as a dict that is filled in later would not. */
function holdersOf(value: Expression, type: Type, seen: Set<Node>): Annotatable[] | undefined {
  const holder = holderOf(value);
  // The flow sees the keys through a loose annotation, which is about to go. A display must fit before any later write.
  const isDisplay = value.kind === 'Dict' || (value.kind === 'Call' && lastNameOf(value.callee) === 'dict');
  const checked = checkedTypeOf(value);
  if (!isAssignable(isDisplay && shapesOf(checked).length > 0 ? checked : typeOf(value), type)) return undefined;
  if (!holder) return isBuiltInPlace(value) ? [] : undefined;
  if (seen.has(holder.node)) return [];
  seen.add(holder.node);
  const written = annotationOf(holder.node);
  if (written && !isLoose(written)) return [];
  const earlier = holder.values.map((one) => one && holdersOf(one, type, seen));
  return earlier.every((one) => one !== undefined) ? [holder.node, ...earlier.flat()] : undefined;
}

function isBuiltInPlace({ kind }: Expression): boolean {
  return kind !== 'Name' && kind !== 'Attribute' && kind !== 'Subscript';
}

function holderOf(value: Expression): { node: Annotatable; values: (Expression | undefined)[] } | undefined {
  if (value.kind === 'Call') {
    const callee = resolvedCall(value).signature?.declaration;
    if (callee?.kind !== 'FunctionDef' || !isEditable(fileOf(callee)) || callee.name.id === '__init__')
      return undefined;
    return { node: callee, values: (innerScope(callee).returns ?? []).map((statement) => statement.value) };
  }
  const statements = assignmentsOf(value).map(({ parent }) => parent);
  const [first] = statements;
  if (first?.kind !== 'AnnotatedAssign' && !canAnnotate(first)) return undefined;
  return {
    node: first,
    values: statements.map((one) =>
      one?.kind === 'Assign' || one?.kind === 'AnnotatedAssign' ? one.value : undefined,
    ),
  };
}

function assignmentsOf(value: Expression): readonly Node[] {
  if (value.kind !== 'Name' && value.kind !== 'Attribute') return [];
  const own = value.kind === 'Name' ? bindingOf(value)?.declarations : undefined;
  if (own?.every(({ kind }) => kind === 'Name')) return own;
  const definition = definitionOf(value);
  if (definition.kind === 'Name') return scopeOf(definition).bindings.get(definition.id)?.declarations ?? [];
  // An attribute of `self` is found through the display that it was given.
  const statement = layoutOf(value)?.definition.declaration.parent;
  const target =
    statement?.kind === 'Assign'
      ? statement.targets[0]
      : statement?.kind === 'AnnotatedAssign'
        ? statement.target
        : undefined;
  return target?.kind === 'Attribute' && value.kind === 'Attribute' && target.name === value.name ? [target] : [];
}

function layoutOf(value: Expression): Shape | undefined {
  return shapesOf(typeOf(value))[0];
}
