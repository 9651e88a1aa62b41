/**
 * Sorts the dict displays of some files into families. The dicts of a family meet in a variable, a parameter, a result
 * or under a key, so they get one class or none.
 */
import {
  type Annotatable,
  type DictOrigin,
  type DictSketch,
  type KeySketch,
  type Sketch,
  idOf,
  isDictDisplay,
} from '../../analysis/annotating/sketch';
import { Sketcher } from '../../analysis/annotating/sketcher';
import { wantedTypeOf } from '../../analysis/checked';
import { fileOf } from '../../binder/scope';
import type { SourceFile } from '../../binder/source-file';
import { isClassKey } from '../../generate/python/identifiers';
import type { Expression, Node } from '../../syntax/nodes';
import { isExpression } from '../../syntax/walk';
import { involvesShape } from '../../types/mismatch';
import { annotationOf } from '../actions/source/annotations';
import { isRecord } from '../actions/source/sketches';
import { nodesIn } from '../actions/source/uses';
import { groupBy } from '../group-by';
import { isGivenDisplay, recordsIn, sketchOfTarget } from './targets';

/** Dicts that meet under a key join, and then so may those under their keys. This many levels are looked at. */
const MAX_ROUNDS = 4;
/** A dict with more keys is a table of data, whatever is done with it. */
const MAX_KEYS = 40;

/** An annotation to write. */
export interface Target {
  readonly node: Annotatable;
  readonly sketch: Sketch;
  readonly records: DictSketch;
}

export interface Family {
  readonly dicts: DictSketch;
  readonly targets: readonly Target[];
}

const idOfNode = (node: Node): string => idOf(fileOf(node), node);

export class Families {
  private readonly alone = new Map<string, DictSketch | undefined>();
  private readonly targets = new Map<string, Target | undefined>();
  /** For each display, the list of all that are joined with it. */
  private readonly groups = new Map<string, Expression[]>();
  private readonly made = new Map<Expression[], Family | undefined>();

  constructor(
    files: readonly SourceFile[],
    private readonly mayEdit: (file: SourceFile) => boolean,
  ) {
    for (const file of files) for (const node of nodesIn(file.scope.node)) if (isCandidate(node)) this.add(node);
    for (let round = 0; round < MAX_ROUNDS; round++) {
      const keys = this.all().flatMap(({ dicts }) => [...dicts.keys.values()]);
      for (const { sketch } of keys) this.join(recordsIn(sketch));
    }
  }

  /** The families that can do without the rejected ones, and without any other that is left out. */
  sound(rejected: ReadonlySet<Family>): Family[] {
    let kept = this.all().filter((family) => !rejected.has(family) && isWorthAClass(family));
    for (let count = Infinity; kept.length < count;) {
      count = kept.length;
      const annotated = new Set(kept.flatMap(({ targets }) => targets.map(({ node }) => idOfNode(node))));
      kept = kept.filter(({ dicts }) =>
        dicts.holders.every(({ node, refusesTypedDict }) => {
          if (!node || !annotated.has(idOfNode(node))) return !refusesTypedDict && !(node && isGivenDisplay(node));
          // Without an annotation of its own, an attribute has its type from a base class.
          return !refusesTypedDict || annotationOf(node) !== undefined;
        }),
      );
    }
    return kept;
  }

  private all(): Family[] {
    const targets = groupBy(
      [...this.targets.values()].filter((one) => one !== undefined),
      ({ records }) => this.groups.get(records.origins[0]?.id ?? ''),
    );
    return [...new Set(this.groups.values())].flatMap((group) => {
      if (!this.made.has(group)) {
        const [first, second] = group;
        const dicts = first && (second ? sketcherFor(first).ofDicts(group) : this.sketchAlone(first));
        this.made.set(group, dicts?.isComplete ? { dicts, targets: targets.get(group) ?? [] } : undefined);
      }
      return this.made.get(group) ?? [];
    });
  }

  private sketchAlone(node: Expression): DictSketch | undefined {
    const id = idOfNode(node);
    if (!this.alone.has(id)) {
      const dicts = isDictDisplay(node) ? sketcherFor(node).ofCompleteDict(node) : undefined;
      const wanted = dicts && wantedTypeOf(node);
      this.alone.set(id, wanted && involvesShape(wanted) ? undefined : dicts);
    }
    return this.alone.get(id);
  }

  private add(display: Expression): void {
    const id = idOfNode(display);
    const dicts = this.groups.has(id) ? undefined : this.sketchAlone(display);
    if (!dicts) return;
    this.groups.set(id, [display]);
    for (const { node } of dicts.holders) {
      if (!node || this.targets.has(idOfNode(node))) continue;
      this.targets.set(idOfNode(node), undefined);
      const sketch = this.mayEdit(fileOf(node)) ? sketchOfTarget(sketcherFor(node), node) : undefined;
      const records = sketch && recordsIn(sketch);
      if (records && this.join(records)) this.targets.set(idOfNode(node), { node, sketch, records });
    }
  }

  /** Says whether the dicts are one family now. Those that only pass through the same helper stay apart. */
  private join(dicts: DictSketch | undefined): boolean {
    if (!dicts?.isComplete || !areAlike(dicts.origins)) return false;
    if (!dicts.origins.every(({ node }) => this.sketchAlone(node))) return false;
    for (const { node } of dicts.origins) this.add(node);
    const groups = new Set(dicts.origins.map(({ id }) => this.groups.get(id) ?? []));
    const joined = [...groups].flat();
    if (groups.size > 1) for (const node of joined) this.groups.set(idOfNode(node), joined);
    return true;
  }
}

function sketcherFor(node: Node): Sketcher {
  return new Sketcher(fileOf(node).program, { effort: 'full', maxQuestions: Infinity, givesUpEarly: true });
}

function isCandidate(node: Node): node is Expression {
  if (node.kind === 'Dict') return node.items.every(({ key }) => !key || key.kind === 'String');
  return isExpression(node) && isDictDisplay(node);
}

/** Each has at least half of all their keys, or is an empty stand-in for the others. */
function areAlike(origins: readonly DictOrigin[]): boolean {
  const all = new Set(origins.flatMap(({ keys }) => [...keys]));
  const filled = origins.filter(({ keys }) => keys.size > 0);
  const isShared = (key: string): boolean => filled.every(({ keys }) => keys.has(key));
  return [...all].some(isShared) && filled.every(({ keys }) => keys.size * 2 >= all.size);
}

/** A dict of functions whose keys no code names is a registry, to which more will be added. */
function holdsFunction({ sketch }: KeySketch): boolean {
  return sketch.types.some(({ kind }) => kind === 'function' || kind === 'class');
}

/** A class must earn its lines: its keys are named by some code, or it says what a function takes or gives. */
function isWorthAClass({ dicts, targets }: Family): boolean {
  const { keys, namedKeys, isHandedOn } = dicts;
  const isRead = namedKeys.size > 0;
  const isPassed = targets.some(({ node }) => node.kind === 'FunctionDef' || node.kind === 'Parameter');
  const isNested = targets.length === 0;
  const isFilledLater = [...keys.values()].some(({ isRequired }) => !isRequired);
  if (keys.size > MAX_KEYS || !isRecord(dicts) || !(isRead || [...keys.keys()].every(isClassKey))) return false;
  if (!isRead && !isHandedOn && !isNested && [...keys.values()].some(holdsFunction)) return false;
  return keys.size > 1
    ? isRead || isPassed || isNested || isHandedOn || isFilledLater
    : isRead && (isPassed || isNested);
}
