/** Tells an object keyed by data (ids, dates, names) from a record with fixed keys. */
import { innerProfile, overlap, type KeyProfile, type Profile } from './profile';

const ID_PATTERNS = [
  /^[-+v]?\d[\d.,:/TZ +-]*$/, // numbers, versions, dates and times
  /^(?=.*\d)[\da-f-]{12,}$/i, // UUIDs and hashes
  /^[a-z]{1,8}[_-](?=\w*\d)(?=\w*[A-Z])[A-Za-z\d]{8,}$/, // cus_9s6XKzkNRiz8i3
  /^[A-Z]{1,8}-?\d{3,}[A-Z\d]*$|^[a-z]{1,12}[_:-]\d{4,}$/, // SKU-1042, user_10422
  /^[^\s@]+@[^\s@]+\.\w+$/, // e-mail addresses
  /^\//, // paths
];
/** Longer keys are not tested against the patterns, whose time grows faster than the length. */
const MAX_ID_LENGTH = 256;

/** A few fixed keys may be numbered (`line1`, `line2`); this many are data. */
const MANY_NUMBERED_KEYS = 8;
/** Fewer will do when each holds the same kind of record. */
const FEW_NUMBERED_KEYS = 3;
/** So many keys that all hold the same kind of record are names. */
const MANY_ALIKE_RECORDS = 16;
/** So many keys of one kind are data if the typical one is in under a fifth of the objects. */
const MANY_RARE_KEYS = 16;
const RARE = 0.2;
/** So many keys of one kind are a table, however often each occurs. */
const MANY_UNIFORM_KEYS = 200;
/** The overlap at which two records count as the same kind. */
const ALIKE = 0.5;

export function looksLikeMap({ count, keys }: Profile): boolean {
  const names = [...keys.keys()];
  if (names.length === 0) return false;
  // Nobody names a field "", and Pyright refuses a TypedDict that has one.
  if (keys.has('') || names.every(isId)) return true;

  const entries = [...keys.values()];
  if (new Set(entries.map(({ kinds }) => kinds).filter(Boolean)).size > 1) return false;
  if (names.length >= MANY_UNIFORM_KEYS) return true;

  const isNumbered = names.every((name) => /\d/.test(name));
  if (isNumbered && names.length >= MANY_NUMBERED_KEYS) return true;
  if (names.length >= (isNumbered ? FEW_NUMBERED_KEYS : MANY_ALIKE_RECORDS) && holdAlikeRecords(entries)) return true;

  const occurrences = entries.reduce((sum, entry) => sum + entry.count, 0);
  const hasFixedKey = entries.some((entry) => entry.count === count);
  return names.length >= MANY_RARE_KEYS && !hasFixedKey && occurrences < RARE * count * names.length;
}

function isId(key: string): boolean {
  return key.length <= MAX_ID_LENGTH && ID_PATTERNS.some((pattern) => pattern.test(key));
}

function holdAlikeRecords(entries: readonly KeyProfile[]): boolean {
  const [first, ...others] = entries.filter(({ kinds }) => kinds !== 0).map(innerProfile);
  return first !== undefined && others.length > 0 && others.every((other) => overlap(first, other) >= ALIKE);
}
