// Gives a site the shapes that the flow finds, where the checker knows of no TypedDict.

import { fileOf } from '../../binder/scope';
import { enter } from '../../checker/session';
import { likelyShapes } from '../../checker/shapes/choice';
import { entriesOfArguments, entriesOfDisplay } from '../../checker/shapes/entries';
import { eachItem } from '../../dictflow/entries';
import { type FlowNode, textAt } from '../../dictflow/frames';
import { valuesAt } from '../../dictflow/origins';
import type { FlowSolver } from '../../dictflow/solver';
import { usesOfValue } from '../../dictflow/uses';
import { type Value, holdsItems } from '../../dictflow/values';
import { askedKeys, wantedTypes } from '../../dictflow/wanted';
import { FileFacts } from '../../facts/units';
import type { Node } from '../../syntax/nodes';
import type { Shape } from '../../types/model';
import { declaredShapesOf, isDeclared, shapesOf } from '../../types/shapes';
import { type Effort, Inquiry } from '../inquiry';
import { withColumns } from '../tables/column-sites';
import type { KeySite, Subject } from './key-site';

export function withFlow(site: KeySite, inquiry: Inquiry): KeySite {
  const { subject } = site;
  if (site.shapes.length > 0 || !subject) return site;
  const ofTable = withColumns(site, inquiry);
  if (subject.kind === 'column' || (ofTable && subject.kind !== 'value')) return ofTable ?? site;
  const values = valuesOfSubject(site, subject, inquiry);
  enter(fileOf(site.node));
  if (ofTable) return { ...site, shapes: [...ofTable.shapes, ...inquiry.shapesOf(values)] };
  const wanted = subject.kind === 'built' ? wantedShapes(values) : [];
  if (subject.kind !== 'built' || wanted.length === 0) return { ...site, shapes: inquiry.shapesOf(values) };
  const { node } = subject;
  const entries =
    node.kind === 'Dict' ? entriesOfDisplay(node) : node.kind === 'Call' ? entriesOfArguments(node.args) : [];
  const likely = !wanted.every(isDeclared)
    ? wanted
    : likelyShapes(
        entries.filter((entry) => entry.node !== inquiry.typing),
        wanted,
      );
  const isOwnKey = !inquiry.typing && !likely.some(({ definition }) => definition.keys.has(site.name));
  return { ...site, shapes: isOwnKey ? inquiry.shapesOf(values) : likely };
}

/** The same for a search that wants only TypedDicts, which spares it the keys of every plain dict. */
export function withDeclaredShapes(site: KeySite, effort: Effort): KeySite {
  const { subject } = site;
  if (site.shapes.length > 0 || !subject) return site;
  const inquiry = new Inquiry(fileOf(site.node).program, effort);
  if (subject.kind !== 'value' || subject.path?.length)
    return { ...site, shapes: withFlow(site, inquiry).shapes.filter(isDeclared) };
  const cells = subject.nodes.flatMap((node) => inquiry.solver.nodeOf(node) ?? []).map(valuesAt);
  inquiry.run();
  const values = cells.flatMap(({ items }) => [...items]);
  enter(fileOf(site.node));
  return {
    ...site,
    shapes: values.flatMap((value) => (value.kind === 'opaque' && value.type ? declaredShapesOf(value.type) : [])),
  };
}

/** The dicts, and the values that may be dicts, whose key a site is. */
export function valuesOfSubject({ node }: KeySite, subject: Subject, inquiry: Inquiry): Value[] {
  if (subject.kind === 'built') {
    const made = inquiry.solver.nodeOf(subject.node);
    return inquiry.collect((add) => {
      if (!made) return;
      valuesAt(made).each((value) => {
        if (!holdsItems(value)) return;
        add(value);
        wantedTypes(value);
        if (inquiry.typing) askedKeys(value);
      });
    });
  }
  let values = subject.kind === 'value' ? inquiry.valuesOf(subject.nodes) : [];
  for (const key of subject.kind === 'value' ? (subject.path ?? []) : []) {
    const holders = values.filter(holdsItems);
    values = inquiry.collect((add) => holders.forEach((holder) => eachItem(holder, key, add)));
  }
  // An object may hand the key on to a dict of its own.
  const text =
    subject.kind === 'string' || values.some(({ kind }) => kind === 'instance')
      ? textNodeOf(inquiry.solver, node)
      : undefined;
  if (!text) return values;
  return [
    ...values,
    ...inquiry.collect((add) =>
      usesOfValue(textAt(text)).each((use) => (use.kind === 'key' ? add(use.dict) : undefined)),
    ),
  ];
}

/** The fact of a string or of a keyword argument. */
export function textNodeOf(solver: FlowSolver, node: Node): FlowNode | undefined {
  if (node.kind === 'String') return solver.nodeOf(node);
  if (node.kind !== 'Argument' || node.name === undefined) return undefined;
  const facts = FileFacts.of(fileOf(node));
  const { name, start } = node;
  for (const unit of [facts.unitAt(start), facts.outline]) {
    const slot = unit.named(name).find((one) => unit.fact(one).kind === 'text' && unit.spanOf(one).start === start);
    if (slot !== undefined) return solver.nodeAt(unit, slot);
  }
  return undefined;
}

function wantedShapes(values: readonly Value[]): Shape[] {
  const shapes = values.filter(holdsItems).flatMap((value) => [...wantedTypes(value).items].flatMap(shapesOf));
  return [...new Map(shapes.map((shape) => [shape.definition, shape])).values()];
}
