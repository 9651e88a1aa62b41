/** The variables, attributes, parameters and results that some dicts reach. */

import { forEachBoundChild, nodeSpanning } from '../../binder/find';
import { lookUp, scopeOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { qualifiersOf } from '../../checker/annotations/qualifiers';
import { annotationOfAssign, annotationOfParameter, annotationOfReturn } from '../../checker/annotations/type-comments';
import { enter } from '../../checker/session';
import type { FlowNode } from '../../dictflow/frames';
import { itemTypeOf } from '../../dictflow/typed';
import { Trace } from '../../dictflow/uses';
import type { Container, ItemKey } from '../../dictflow/values';
import type { AnnotatedAssign, Assign, Attribute, Expression, Name, Node } from '../../syntax/nodes';
import { enclosing } from '../../syntax/walk';
import { isMapping } from '../../types/mismatch';
import { type Type, isNone, isObject, membersOf } from '../../types/model';
import { annotatedType, wantedTypeOf } from '../checked';
import type { Annotatable, Holder } from './sketch';

/** A dict is followed through this many containers that hold one another. */
const MAX_NESTING = 4;

/** It adds its work to the dicts' solver, and has the answers once that has run. */
export class HolderSearch {
  /** `path` leads from the traced container down to one of the dicts. */
  private readonly traces = new Map<Container, { readonly trace: Trace; readonly path: readonly ItemKey[] }>();

  constructor(dicts: readonly Container[]) {
    for (const dict of dicts) this.follow(dict, []);
  }

  private follow(value: Container, path: readonly ItemKey[]): void {
    if (this.traces.has(value) || path.length > MAX_NESTING) return;
    const trace = new Trace(value.origin.frame.solver, value, (use) => {
      if (use.kind === 'stored' && use.container.kind === 'container') this.follow(use.container, [use.key, ...path]);
    });
    this.traces.set(value, { trace, path });
    trace.start();
  }

  files(): SourceFile[] {
    return [...this.traces.values()].flatMap(({ trace }) =>
      [...trace.reached].flatMap((node) => (node.isInModel ? [] : node.file)),
    );
  }

  holders(): Holder[] {
    const refusals = new Map<Annotatable | undefined, boolean>();
    for (const { trace, path } of this.traces.values()) {
      for (const { node, declared } of [...trace.reached].flatMap(placesAt)) {
        // The annotation of `*args` is that of each item.
        const steps = node?.kind === 'Parameter' && /args$/.test(node.form) ? path.slice(1) : path;
        const refuses = declared !== undefined && takesOnlyDicts(steps.reduce(itemTypeOf, declared));
        refusals.set(node, refuses || refusals.get(node) === true);
      }
    }
    return [...refusals].map(([node, refusesTypedDict]) => ({ node, refusesTypedDict }));
  }
}

interface NamedPlace {
  readonly node: Annotatable | undefined;
  readonly declared: Type | undefined;
}

function placesAt(reached: FlowNode): NamedPlace[] {
  if (reached.isInModel) return [];
  const { fact, frame, slot, file } = reached;
  const names = frame.unit.usersOf(slot).flatMap((index) => {
    const user = frame.unit.fact(index);
    return (user.kind === 'bind' || user.kind === 'store') && user.value === slot ? frame.unit.spanOf(index) : [];
  });
  if (fact.kind === 'parameter' || (fact.kind === 'either' && fact.name !== undefined)) names.push(reached.span);
  enter(file);
  const places = names.flatMap((span): NamedPlace[] => {
    const target = nodeSpanning(file, span);
    if (target.kind !== 'Name' && target.kind !== 'Attribute') return [];
    const node = annotatableOf(target);
    const value = target.kind === 'Attribute' && target.parent?.kind === 'Assign' ? target.parent.value : undefined;
    return [{ node, declared: (node && declaredTypeOf(node)) ?? (value && wantedTypeOf(value)) }];
  });
  const fn = frame.function?.result === slot && frame.closure && nodeSpanning(file, frame.closure.origin.span).parent;
  if (fn && fn.kind === 'FunctionDef') places.push({ node: fn, declared: declaredTypeOf(fn) });
  return places;
}

/** By its annotation or its type comment. */
export function declaredTypeOf(node: Annotatable): Type | undefined {
  const whole =
    node.kind === 'FunctionDef'
      ? annotationOfReturn(node)
      : node.kind === 'Parameter'
        ? annotationOfParameter(node)
        : node.kind === 'Assign'
          ? annotationOfAssign(node)
          : node.annotation;
  const inner = whole && qualifiersOf(whole).inner;
  return inner && annotatedType(inner);
}

/** Where the annotation of a variable or an attribute stands, or would. */
export function annotatableOf(target: Name | Attribute): Annotatable | undefined {
  const statements = statementsGiving(target);
  const found = statements.find((one) => one?.kind === 'AnnotatedAssign') ?? statements[0];
  return found?.kind === 'Parameter' || isAssignment(found) ? found : undefined;
}

/** What gives a variable its values, or an attribute within its class. */
export function statementsGiving(target: Name | Attribute): (Node | undefined)[] {
  if (target.kind === 'Name') return lookUp(scopeOf(target), target.id)?.declarations.map(({ parent }) => parent) ?? [];
  const { value: self, name } = target;
  const statements: Node[] = [];
  const isSame = (one: Expression): boolean =>
    one.kind === 'Attribute' &&
    one.name === name &&
    one.value.kind === 'Name' &&
    self.kind === 'Name' &&
    one.value.id === self.id;
  const visit = (node: Node): void => {
    if (!isAssignment(node)) forEachBoundChild(node, visit);
    else if ((node.kind === 'Assign' ? node.targets : [node.target]).some(isSame)) statements.push(node);
  };
  visit(enclosing(target, 'ClassDef') ?? scopeOf(target).node);
  return statements;
}

export function isAssignment(node: Node | undefined): node is Assign | AnnotatedAssign {
  return node?.kind === 'Assign' || node?.kind === 'AnnotatedAssign';
}

/** Whether the type takes plain dicts and no TypedDict, as `dict[str, Any]` and `Mapping[str, str]` do. */
export function takesOnlyDicts(expected: Type): boolean {
  const isOpen = (one: Type | undefined): boolean => one !== undefined && (one.kind === 'unknown' || isObject(one));
  const members = membersOf(expected).filter((member) => !isNone(member));
  const isStrict = (member: Type): boolean =>
    member.kind === 'instance' &&
    !member.isInferred &&
    isMapping(member) &&
    (member.cls.fullName !== 'typing.Mapping' || !isOpen(member.args[1]));
  return members.some(isStrict) && !members.some((member) => isOpen(member) || member.kind === 'shape');
}
