// When two keys differ by a slip of the finger, and when by a difference that authors make on purpose.

/**
 * `plain`: a letter is wrong, missing, added or swapped inside a word.
 * `edge`: the same at the start or the end of the key, or in a short key, where it more often makes another word.
 * `form`: a plural, another letter case or another separator.
 */
export type Slip = 'plain' | 'edge' | 'form';

/** Shorter keys are one letter from too many others, so in them only a swap counts. */
const MIN_LENGTH = 4;
const MIN_PLAIN_LENGTH = 5;
/** Nobody types a longer key by hand. */
const MAX_LENGTH = 60;

/** Nothing if the keys are further apart, or differ as `line1` and `line2`, `x_pos` and `y_pos`, or `colour` and `color` do. */
export function slipBetween(typed: string, key: string): Slip | undefined {
  const longest = Math.max(typed.length, key.length);
  if (Math.abs(typed.length - key.length) > 1 || typed === key || longest < MIN_LENGTH - 1 || longest > MAX_LENGTH)
    return undefined;
  let start = 0;
  while (typed[start] === key[start]) start++;
  let end = 0;
  while (end < Math.min(typed.length, key.length) - start && typed.at(-1 - end) === key.at(-1 - end)) end++;
  const [mine, theirs] = [typed.slice(start, typed.length - end), key.slice(start, key.length - end)];
  const isSwap = mine.length === 2 && theirs === `${mine.charAt(1)}${mine.charAt(0)}`;
  if ((!isSwap && Math.max(mine.length, theirs.length) > 1) || /[^a-zA-Z_\-.]/.test(mine + theirs)) return undefined;
  if (isSpellingVariant(typed, key) || (longest < MIN_LENGTH && !isSwap)) return undefined;
  const isPlural =
    (mine + theirs).toLowerCase() === 's' && !/^[a-z]/.test(key.slice(key.length - end)) && key[start - 1] !== 's';
  if (isPlural || mine.toLowerCase() === theirs.toLowerCase() || /^[_\-.]+$/.test(mine + theirs)) return 'form';
  if (wordAround(key, start).length === 1 && wordAround(typed, start).length === 1) return undefined;
  return start === 0 || end === 0 || longest < MIN_PLAIN_LENGTH ? 'edge' : 'plain';
}

function isSpellingVariant(a: string, b: string): boolean {
  const american = (word: string): string =>
    word
      .toLowerCase()
      .replace(/(?<=[a-z]{3})our/g, 'or')
      .replace(/(?<=[a-z]{3})is(?=e|at|ing)/g, 'iz')
      .replace(/ll(?=ed|ing)/g, 'l')
      .replace('grey', 'gray')
      .replace('licence', 'license')
      .replace('centre', 'center');
  return a.toLowerCase() !== b.toLowerCase() && american(a) === american(b);
}

/** The word of `snake_case` or `camelCase` that holds a position. */
export function wordAround(key: string, position: number): string {
  const words = [...key.matchAll(/[A-Z]+(?![a-z])|[A-Z]?[a-z]+/g)];
  return (words.find(({ 0: word, index }) => position < index + word.length) ?? words.at(-1))?.[0] ?? '';
}

const LETTERS = 'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_-';

/** Every text that one slip could have made this key from. */
export function neighboursOfKey(key: string): Set<string> {
  const found = new Set<string>();
  for (let at = 0; at <= key.length && key.length <= MAX_LENGTH; at++) {
    const [before, after] = [key.slice(0, at), key.slice(at + 1)];
    found.add(before + after).add(before + after.charAt(0) + key.charAt(at) + after.slice(1));
    for (const letter of LETTERS) found.add(before + letter + after).add(before + letter + key.slice(at));
  }
  return found;
}
