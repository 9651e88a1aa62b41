import type { Node } from '../../syntax/nodes';
import { isAssignable } from '../../types/assignability';
import { upperBound } from '../../types/classes';
import { NEVER, type Shape, type Type, UNSOLVED, isNone, membersOf, shapeOf, unknown } from '../../types/model';
import { itemOf, keysOf, declaredShapesOf } from '../../types/shapes';
import { Solver } from '../../types/solver';
import { hasUnsolved, substitute } from '../../types/substitution';
import { literalCases, union } from '../../types/unions';
import { infer, usesContext } from '../expressions/infer';
import { literalOf } from '../expressions/literals';
import { type Finding, mismatch } from '../findings';
import { type Entry, writtenEntries } from './entries';
import { judgeEntries } from './judge';

export interface Verdict {
  /** With the type arguments that the entries decide. */
  readonly shape: Shape;
  readonly findings: readonly Finding[];
}

/** Judges entries as one shape, and solves those of its type arguments that are still open. */
export function judgeAs(node: Node, entries: readonly Entry[], shape: Shape): Verdict {
  if (!shape.args.some(hasUnsolved)) return { shape, findings: judgeEntries(node, entries, shape, 'build') };
  const { definition } = shape;
  const { typeParameters } = definition;
  const solver = new Solver(typeParameters.flatMap(({ owner }) => owner ?? []));
  const open = shapeOf(
    definition,
    shape.args.map((arg, index) => (hasUnsolved(arg) && typeParameters[index]?.owner ? typeParameters[index] : arg)),
  );
  const findings = judgeEntries(node, entries, open, 'build', solver);
  return {
    shape: shapeOf(
      definition,
      open.args.map((arg) =>
        substitute(arg, (one) => (solver.owns(one) ? (solver.solution(one) ?? UNSOLVED) : undefined)),
      ),
    ),
    findings,
  };
}

function isTagType(type: Type): boolean {
  return membersOf(type).every((member) => member.kind === 'literal' || isNone(member)) && type.kind !== 'never';
}

function tagValueOf(entry: Entry): Type | undefined {
  if (entry.kind !== 'key') return undefined;
  const { value } = entry;
  const type = literalOf(value) ?? (usesContext(value) ? undefined : infer(value));
  return type && isTagType(type) ? type : undefined;
}

function surelyGives(entry: Entry, name: string): boolean {
  return (
    entry.kind === 'spread' &&
    declaredShapesOf(entry.only ?? infer(entry.value)).some((one) => keysOf(one).get(name)?.isRequired)
  );
}

/** Keeps the shapes whose Literal keys allow what is written. It looks at no other value, and so at no nested display. */
function byTags(entries: readonly Entry[], shapes: readonly Shape[]): readonly Shape[] {
  let left = shapes;

  for (const [index, entry] of entries.entries()) {
    if (left.length <= 1) break;
    const tag = tagValueOf(entry);
    if (!tag || entry.kind !== 'key' || entries.slice(index).some((later) => surelyGives(later, entry.name))) continue;
    const typeIn = (shape: Shape): Type | undefined => keysOf(shape).get(entry.name)?.type();
    const isTagged = left.some((shape) => {
      const type = typeIn(shape);
      return type !== undefined && isTagType(type);
    });
    const allowing = isTagged
      ? left.filter((shape) => isAssignable(tag, typeIn(shape) ?? itemOf(shape, entry.name)?.type() ?? NEVER))
      : [];
    if (allowing.length > 0) left = allowing;
  }
  return left;
}

/** The shapes that some entries are most likely meant as: by their tags, and then by how many of their keys fit. */
export function likelyShapes(entries: readonly Entry[], shapes: readonly Shape[]): readonly Shape[] {
  const tagged = byTags(entries, shapes);
  if (tagged.length <= 1) return tagged;
  const strays = tagged.map(
    (shape) => entries.filter((entry) => entry.kind === 'key' && !itemOf(shape, entry.name)).length,
  );
  const fewest = Math.min(...strays);
  return tagged.filter((_, index) => strays[index] === fewest);
}

/** The TypedDict that some entries make, or nothing if they fit none of `shapes`. */
export function buildShape(node: Node, entries: readonly Entry[], shapes: readonly Shape[]): Type | undefined {
  const spreads = shapes.length > 1 ? entriesByCase(entries) : undefined;
  if (spreads) return buildEachCase(node, spreads, shapes);
  let first: Shape | undefined;
  for (const candidate of likelyShapes(entries, shapes)) {
    const { shape, findings } = judgeAs(node, entries, candidate);
    if (findings.length > 0) continue;
    // It is as much the one as the other, so no later use of it can be called wrong.
    if (first) return union([first, shape, unknown('mixed')]);
    first = shape;
  }
  return first ?? buildByCases(node, entries, shapes);
}

interface SpreadCase {
  readonly source: Shape;
  readonly entries: readonly Entry[];
}

/** Where a union of shapes is spread: the entries once for each of its cases. */
function entriesByCase(entries: readonly Entry[]): SpreadCase[] | undefined {
  for (const [index, entry] of entries.entries()) {
    const type =
      entry.kind === 'spread' && !entry.only && !writtenEntries(entry.value)
        ? upperBound(infer(entry.value))
        : undefined;
    const cases = type?.kind === 'union' ? type.members.filter((one) => !isNone(one)) : [];
    if (entry.kind !== 'spread' || cases.length < 2 || !cases.every((one) => one.kind === 'shape')) continue;
    if (entries.some((other) => other.kind === 'spread' && other.only)) return undefined;
    return cases.map((source) => ({ source, entries: entries.with(index, { ...entry, only: source }) }));
  }
  return undefined;
}

function buildEachCase(node: Node, cases: readonly SpreadCase[], shapes: readonly Shape[]): Type | undefined {
  const byDefinition = new Map(shapes.map((shape) => [shape.definition, shape]));
  const built: Type[] = [];
  for (const { source, entries } of cases) {
    const same = byDefinition.get(source.definition);
    const one = (same && buildShape(node, entries, [same])) ?? buildShape(node, entries, shapes);
    if (!one) return undefined;
    built.push(one);
  }
  return union(built);
}

/** `{"kind": kind, …}`, where `kind` is one of several tags, fits if each tag has a shape that takes the rest. */
function buildByCases(node: Node, entries: readonly Entry[], shapes: readonly Shape[]): Type | undefined {
  for (const entry of shapes.length > 1 ? entries : []) {
    const type =
      entry.kind === 'key' && !usesContext(entry.value)
        ? infer(entry.value)
        : entry.value.kind === 'Conditional'
          ? infer(entry.value)
          : undefined;
    const tags = type && (literalCases(type) ?? (type.kind === 'union' && isTagType(type) ? type.members : undefined));
    if (!tags || entry.kind !== 'key') continue;
    const takesRest = (shape: Shape): boolean =>
      judgeAs(node, entries, shape).findings.every((one) => one.kind === 'mismatch' && one.value === entry.value);
    const takers = shapes.filter(takesRest);
    const chosen = tags.map((tag) =>
      takers.find((shape) => isAssignable(tag, itemOf(shape, entry.name)?.type() ?? NEVER)),
    );
    if (chosen.every((shape) => shape !== undefined)) return union(chosen);
  }
  return undefined;
}

/** Why some entries fit none of `shapes`, in terms of the one that was meant. */
export function explainEntries(node: Node, entries: readonly Entry[], shapes: readonly Shape[]): readonly Finding[] {
  const unfit =
    shapes.length > 1 ? entriesByCase(entries)?.find((one) => !buildShape(node, one.entries, shapes)) : undefined;
  if (unfit) return explainEntries(node, unfit.entries, shapes);
  const likely = likelyShapes(entries, shapes);
  const weight = ({ findings }: Verdict): number =>
    findings.reduce((sum, one) => sum + (one.kind === 'missing-keys' ? one.keys.length : 1), 0);
  const best = likely
    .map((shape) => judgeAs(node, entries, shape))
    .reduce((one, other) => (weight(other) < weight(one) ? other : one));
  // A tag that no member has is the whole mistake, and its message lists them all.
  for (const entry of shapes.length > 1 ? entries : []) {
    if (entry.kind !== 'key' || !best.findings.some((one) => one.kind === 'mismatch' && one.value === entry.value))
      continue;
    const tags = shapes.flatMap((shape) => keysOf(shape).get(entry.name)?.type() ?? []);
    const found = infer(entry.value);
    if (tags.length > 1 && tags.every(isTagType) && !isAssignable(found, union(tags))) {
      return [
        mismatch(entry.value, found, union(tags), { kind: 'key', shape: best.shape, key: entry.name, isTag: true }),
      ];
    }
  }
  return best.findings;
}
