/** A linear congruential generator, with the constants of Numerical Recipes. The recorded figures depend on its sequence. */
export function seededRandom(seed: number): () => number {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
