// The words that are planted in place of keys.
import type { Random } from '../../support/random';

const LETTERS = 'abcdefghijklmnopqrstuvwxyz'.split('');
const EDITS = ['drop', 'add', 'replace', 'swap'] as const;

export function canMisspell(key: string): boolean {
  return /[a-z]/i.test(key);
}

/** One letter dropped, added, replaced or swapped with the next character, at any position. A new letter keeps the case. */
export function misspell(key: string, random: Random): string {
  const positions = [...key.matchAll(/[a-z]/gi)].map(({ index }) => index);
  for (;;) {
    const at = random.pick(positions);
    const [before, old, after] = [key.slice(0, at), key.charAt(at), key.slice(at + 1)];
    const letter = old === old.toLowerCase() ? random.pick(LETTERS) : random.pick(LETTERS).toUpperCase();
    const middle = {
      drop: after,
      add: random.pick([letter + old, old + letter]) + after,
      replace: letter + after,
      swap: after.charAt(0) + old + after.slice(1),
    }[random.pick(EDITS)];
    const typo = before + middle;
    if (typo !== key && typo !== '') return typo;
  }
}

/** Five random syllables: a valid name that is near no key. */
export function unrelatedWord(random: Random): string {
  return random.expand('$syllable'.repeat(5), {
    syllable: ['$consonant$vowel'],
    consonant: 'bdfgklmnprstvz'.split(''),
    vowel: 'aeiou'.split(''),
  });
}
