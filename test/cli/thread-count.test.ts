import { expect, test } from 'vitest';
import { threadsThatPay } from '../../server/src/cli/check/thread-count';

test.each([
  ['it is too early to tell', 500, 0.01, 16, 1],
  ['little is left', 1000, 0.5, 16, 1],
  ['seconds are left and cores are spare', 1000, 0.1, 6, 3],
  ['no more than four, however many cores', 1000, 0.01, 64, 4],
  ['the second of two cores is still compiling', 1000, 0.01, 2, 1],
  ['a long check takes the second of two cores', 6000, 0.1, 2, 2],
  ['a short one does not', 6000, 0.5, 2, 1],
  ['one core', 60_000, 0.1, 1, 1],
  ['the first file is still in hand', 6000, 0, 2, 2],
])('%s', (_, elapsedMs, doneShare, cores, threads) => {
  expect(threadsThatPay(elapsedMs, doneShare, cores)).toBe(threads);
});
