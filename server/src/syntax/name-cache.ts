import { KEYWORDS, Token } from './tokens';

/** A fixed size keeps memory flat however many names are typed. A collision only costs a copy. */
const SLOTS = 1 << 14;
const texts = new Array<string>(SLOTS).fill('');
const kinds = new Uint8Array(SLOTS);
/** From this length on, V8 makes a slice point into the whole text, which the cache must not keep alive. */
const SHARING_SLICE_LENGTH = 13;

/** The slot that now holds the name at `start`, so that repeated names share one string and one keyword test. */
export function cacheName(text: string, start: number, end: number, hash: number): number {
  const slot = (hash ^ (hash >>> 14)) & (SLOTS - 1);
  const cached = texts[slot] ?? '';
  const length = end - start;
  if (cached.length === length) {
    let same = 0;
    while (same < length && cached.charCodeAt(same) === text.charCodeAt(start + same)) same++;
    if (same === length) return slot;
  }
  const slice = text.slice(start, end);
  const name = length < SHARING_SLICE_LENGTH ? slice : [slice.slice(0, 1), slice.slice(1)].join('');
  texts[slot] = name;
  kinds[slot] = KEYWORDS.get(name) ?? Token.Name;
  return slot;
}

export function cachedText(slot: number): string {
  return texts[slot] ?? '';
}

export function cachedKind(slot: number): Token {
  // eslint-disable-next-line @typescript-eslint/no-unsafe-enum-assignment -- the array holds only Tokens
  return kinds[slot] ?? Token.Name;
}
