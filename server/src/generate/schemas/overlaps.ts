/**
 * A document may match several branches of `anyOf` and so have the keys of them all, which the class of no one branch
 * takes. This finds the branches where that can happen, so that the union can get a member that combines them.
 */
import { Kind } from '../../schema/kinds';
import type { Analyser, Analysis } from '../../schema/json-schema/analysis';
import {
  BranchReader,
  freeKindsOf,
  MAX_COMPARED_BRANCHES,
  pairsOf,
  type Branch,
  type Pair,
} from '../../schema/json-schema/branches';
import { Comparison, type Question } from './comparison';
import type { AllOf, Key } from '../../schema/json-schema/containers';
import type { Resolver } from '../../schema/json-schema/resolver';

/** What a union lacks. The `id` is equal for combinations of the same branches. */
export type Combination =
  | { readonly kind: 'shape'; readonly id: string; readonly keys: ReadonlyMap<string, Key> }
  | { readonly kind: 'list' | 'dict'; readonly id: string; readonly options: readonly AllOf[] };

export class OverlapFinder {
  private readonly reader: BranchReader;
  private readonly comparison: Comparison;

  constructor(analyser: Analyser, resolver: Resolver) {
    this.reader = new BranchReader(analyser, resolver);
    this.comparison = new Comparison(this.reader);
  }

  /** What a value needs, beyond the type of each alternative, if it may match several of them. */
  combinationsOf(alternatives: readonly Analysis[]): Combination[] {
    const mayNest = alternatives.filter(({ impliedKinds }) => impliedKinds & (Kind.object | Kind.array));
    if (mayNest.length < 2 || mayNest.length > MAX_COMPARED_BRANCHES) return [];
    const groups = mayNest.map((analysis) => this.reader.branchesOf(analysis) ?? []);
    const all = [...new Set(groups.flat())].filter(({ values }) => !values);
    if (all.length > MAX_COMPARED_BRANCHES) return [];
    // The branches of one alternative are its own business: they may be those of a `oneOf`.
    const pairs = groups
      .flatMap((group, index) => groups.slice(0, index).flatMap((earlier) => pairsOf(earlier, group)))
      .filter(([a, b]) => !a.values && !b.values && a !== b);

    const free = all.reduce((kinds, branch) => kinds | freeKindsOf(branch), 0);
    const { comparison } = this;
    const lacking = (kind: number, takes: Question): Pair[] =>
      pairs.filter(
        ([a, b]) => a.kinds & b.kinds & kind & ~free && !comparison.ask(takes, a, b) && !comparison.ask(takes, b, a),
      );
    const objects = lacking(Kind.object, 'takes objects');
    const arrays = lacking(Kind.array, 'takes arrays');
    const isMap = ([a, b]: Pair): boolean => a.keys.size === 0 && b.keys.size === 0;
    const shapes = objects.filter((pair) => !isMap(pair) && comparison.objectsMeet(...pair));
    return [
      ...connected(shapes).map((group) => combinedShape(group, all)),
      ...connected(objects.filter(isMap)).map((group) => combinedContainer('dict', group, all)),
      ...connected(arrays).map((group) => combinedContainer('list', group, all)),
    ];
  }
}

/** Sorts pairs into groups that have no branch in common. */
function connected(pairs: readonly Pair[]): Pair[][] {
  const leaders = new Map<Branch, Branch>();
  const leaderOf = (branch: Branch): Branch => {
    const next = leaders.get(branch);
    return next ? leaderOf(next) : branch;
  };
  for (const [a, b] of pairs) if (leaderOf(a) !== leaderOf(b)) leaders.set(leaderOf(b), leaderOf(a));
  const groups = new Map<Branch, Pair[]>();
  for (const pair of pairs) {
    const leader = leaderOf(pair[0]);
    if (groups.get(leader)?.push(pair) === undefined) groups.set(leader, [pair]);
  }
  return [...groups.values()];
}

/** The branches of the pairs, in the order of the schema. */
function membersOf(pairs: readonly Pair[], all: readonly Branch[]): { id: string; members: Branch[] } {
  const paired = new Set(pairs.flat());
  const members = all.filter((branch) => paired.has(branch));
  return {
    id: members
      .map(({ signature }) => signature)
      .sort()
      .join(';'),
    members,
  };
}

/** One class for any two or more of the branches. It requires a key if every pair of them does. */
function combinedShape(pairs: readonly Pair[], all: readonly Branch[]): Combination {
  const { id, members } = membersOf(pairs, all);
  const keys = new Map<string, Key>();
  for (const name of new Set(members.flatMap((member) => [...member.keys.keys()]))) {
    const optionsOfEach = members.flatMap((member) => {
      const options = member.keys.get(name)?.options;
      return options ? [options] : member.keys.size === 0 ? [member.extras] : [];
    });
    keys.set(name, {
      options: optionsOfEach.some((options) => options.length === 0) ? [] : optionsOfEach.flat(),
      required: pairs.every((pair) => pair.some((branch) => branch.keys.get(name)?.required)),
      mayOverlap: true,
    });
  }
  return { kind: 'shape', id, keys };
}

function combinedContainer(kind: 'list' | 'dict', pairs: readonly Pair[], all: readonly Branch[]): Combination {
  const { id, members } = membersOf(pairs, all);
  return { kind, id, options: members.flatMap(({ items, extras }) => (kind === 'list' ? items : extras)) };
}
