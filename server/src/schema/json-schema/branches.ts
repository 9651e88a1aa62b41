/** Takes a schema apart into the ways to satisfy it, as plain data that can be compared. */
import type { Json } from '../readers/json';
import { Kind } from '../kinds';
import type { Analyser, Analysis } from './analysis';
import { extraValuesOf, itemsOf, keysOf, type AllOf, type Key } from './containers';
import type { Resolver } from './resolver';
import { commonValues } from './values';

/** Branches are compared in pairs. With more than this, counting those of inner unions, none are combined. */
export const MAX_COMPARED_BRANCHES = 256;

/** One way to satisfy a schema, with every `oneOf` and `anyOf` decided. */
export interface Branch {
  readonly signature: string;
  readonly kinds: number;
  /** Those that `enum` and `const` allow, if either is there. */
  readonly values: readonly Json[] | undefined;
  readonly keys: ReadonlyMap<string, Key>;
  /** What may stand under other keys, and in an array. With no option, anything may. */
  readonly extras: readonly AllOf[];
  readonly items: readonly AllOf[];
}

export type Pair = readonly [Branch, Branch];

export function pairsOf(firsts: readonly Branch[], seconds: readonly Branch[]): Pair[] {
  return firsts.flatMap((first) => seconds.map((second): Pair => [first, second]));
}

/** The kinds of container of which the branch's type takes every one, as `dict[str, Any]` and `list[Any]` do. */
export function freeKindsOf({ kinds, values, keys, extras, items }: Branch): number {
  const free = (keys.size === 0 && extras.length === 0 ? Kind.object : 0) | (items.length === 0 ? Kind.array : 0);
  return values ? 0 : kinds & free;
}

/** Schemas that mean the same give the same Branch object. */
export class BranchReader {
  private readonly branches = new Map<string, readonly Branch[] | undefined>();
  private readonly optionBranches = new Map<readonly AllOf[], readonly Branch[]>();

  constructor(
    private readonly analyser: Analyser,
    private readonly resolver: Resolver,
  ) {}

  /** Nothing if there are too many, or if the union has itself as a member. */
  branchesOf(analysis: Analysis): readonly Branch[] | undefined {
    const { schemas, made, choices, conjunction, impliedKinds: kinds } = analysis;
    const signature = `${analysis.signature} ${kinds & Kind.null} ${String(conjunction.isNullable)}`;
    if (this.branches.has(signature)) return this.branches.get(signature);
    this.branches.set(signature, undefined);
    const [choice] = choices;
    const found = new Set<Branch>();
    for (const branch of choice?.branches ?? []) {
      const inner = this.branchesOf(this.analyser.analyse([...schemas, branch], [...made, choice?.list ?? []]));
      for (const each of inner ?? []) found.add(each);
      if (!inner || found.size > MAX_COMPARED_BRANCHES) return undefined;
    }
    if (!choice) {
      const { parts, isNullable } = conjunction;
      found.add({
        signature,
        kinds: kinds | (isNullable ? Kind.null : 0),
        values: commonValues(parts, conjunction.kinds)?.concat(isNullable ? [null] : []),
        keys: kinds & Kind.object ? keysOf(parts, this.resolver) : new Map(),
        extras: kinds & Kind.object ? extraValuesOf(parts) : [],
        items: kinds & Kind.array ? itemsOf(parts) : [],
      });
    }
    this.branches.set(signature, [...found]);
    return [...found];
  }

  /** No option at all, and one too intricate to compare, both stand for any value. */
  branchesOfOptions(options: readonly AllOf[]): readonly Branch[] {
    const branchesOf = (schemas: AllOf): readonly Branch[] =>
      this.branchesOf(this.analyser.analyse(schemas)) ?? branchesOf([]);
    const branches =
      this.optionBranches.get(options) ?? (options.length > 0 ? options.flatMap(branchesOf) : branchesOf([]));
    this.optionBranches.set(options, branches);
    return branches;
  }
}
