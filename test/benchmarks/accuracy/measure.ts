// What every measure takes and gives.
import type { Random } from '../../support/random';
import type { Sites } from './sites';

/** One application, in a copy that a measure may change. */
export interface Trial extends Sites {
  readonly root: string;
  /** The code, relative to the root. */
  readonly folder: string;
  /** The `dictshape.js` under test. */
  readonly bin: string;
  readonly random: Random;
  readonly sampleSize: number;
  readonly withPeers: boolean;
}

export interface Score {
  /** How many cases were tried, or lines checked. */
  readonly total: number;
  /** By the title of each column. */
  readonly counts: Readonly<Record<string, number>>;
  /** A line for each case that went wrong. */
  readonly misses: readonly string[];
}

export function shuffled<Item>(items: readonly Item[], random: Random): Item[] {
  return items
    .map((item) => ({ item, rank: random.below(2 ** 32) }))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}
