/** The keys that `name` is most likely a slip for, the nearest first. */
export function nearestKeys(name: string, candidates: Iterable<string>): string[] {
  const plain = simplified(name);
  // About one slip in three letters still leaves a word recognisable.
  const limit = Math.max(1, Math.round(plain.length / 3));
  const scored: { key: string; score: number }[] = [];
  for (const key of candidates) {
    const other = simplified(key);
    const [shorter, longer] = [Math.min(plain.length, other.length), Math.max(plain.length, other.length)];
    const isPart = shorter >= 4 && longer <= shorter * 2 && (other.includes(plain) || plain.includes(other));
    const distance =
      Math.abs(other.length - plain.length) <= limit && plain.length <= MAX_COMPARED_LENGTH
        ? editDistance(plain, other)
        : Infinity;
    const isNear = distance <= limit && distance < Math.max(plain.length, other.length);
    if (key !== name && (isNear || isPart))
      scored.push({ key, score: isNear ? distance : limit + 1 + Math.abs(other.length - plain.length) });
  }
  return scored.sort((a, b) => a.score - b.score).map(({ key }) => key);
}

/** The missing names that none of the stray ones is a slip for. A slip is one mistake, and is reported as the stray. */
export function withoutMisspelt(missing: readonly string[], strays: readonly string[]): string[] {
  const meant = new Set(strays.map((stray) => nearestKeys(stray, missing)[0]));
  return missing.filter((name) => !meant.has(name));
}

/** One letter is wrong, missing, added or swapped, and not at the end, where it would make another word such as a plural. */
export function isOneSlip(typed: string, key: string): boolean {
  const isComparable = key.length >= 4 && key.length <= MAX_COMPARED_LENGTH && Math.abs(typed.length - key.length) <= 1;
  return (
    isComparable &&
    !typed.startsWith(key) &&
    !key.startsWith(typed) &&
    !/\d/.test(typed) &&
    editDistance(typed, key) === 1
  );
}

/** The distance takes quadratic time, and nobody types a longer key by hand. */
const MAX_COMPARED_LENGTH = 100;

/** `userId`, `user_id` and `user-id` are the same word. */
function simplified(key: string): string {
  return key.toLowerCase().replace(/[-_ ]/g, '');
}

/** Insertions, deletions, replacements and swaps of neighbours. */
function editDistance(a: string, b: string): number {
  let before: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, column) => column);
  for (let row = 1; row <= a.length; row++) {
    const current = [row];
    for (let column = 1; column <= b.length; column++) {
      const isSwap = row > 1 && column > 1 && a[row - 1] === b[column - 2] && a[row - 2] === b[column - 1];
      current[column] = Math.min(
        (previous[column] ?? 0) + 1,
        (current[column - 1] ?? 0) + 1,
        (previous[column - 1] ?? 0) + Number(a[row - 1] !== b[column - 1]),
        isSwap ? (before[column - 2] ?? 0) + 1 : Infinity,
      );
    }
    [before, previous] = [previous, current];
  }
  return previous[b.length] ?? 0;
}
