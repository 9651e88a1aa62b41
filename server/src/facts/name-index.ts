/**
 * Which files hold which words. It only says where to look: a word in a comment counts too, so every answer comes
 * from the facts of those files.
 */

import { WORD, normalName } from '../syntax/mentions';

/** Files that have changed are looked through one by one. Past this many, the index is made anew. */
export const MAX_CHANGED_FILES = 100;

/** Listed as a word of each file that may have a star import. */
export const STAR_IMPORT_WORD = 'import *';

export class NameIndex {
  private readonly paths: string[] = [];
  /** Most words are in one file, and are spared an array. */
  private readonly postings = new Map<string, number | number[]>();
  private readonly changed = new Map<string, ReadonlySet<string>>();

  get isWornOut(): boolean {
    return this.changed.size > MAX_CHANGED_FILES;
  }

  /** For the first version of each file, in the order of their paths. */
  add(path: string, text: string): void {
    const id = this.paths.push(path) - 1;
    for (const word of wordsIn(text)) {
      const known = this.postings.get(word);
      // The copy keeps a word from holding its whole file in memory.
      if (known === undefined) this.postings.set(` ${word}`.slice(1), id);
      else if (typeof known === 'number') this.postings.set(word, [known, id]);
      else known.push(id);
    }
  }

  /** For a file that is new, edited or, with no text, gone. */
  replace(path: string, text: string): void {
    this.changed.set(path, wordsIn(text));
  }

  /** Sorted. */
  pathsWith(word: string): readonly string[] {
    const ids = this.postings.get(word);
    const paths: string[] = [];
    for (const id of typeof ids === 'number' ? [ids] : (ids ?? [])) {
      const path = this.paths[id];
      if (path !== undefined && !this.changed.has(path)) paths.push(path);
    }
    const count = paths.length;
    for (const [path, words] of this.changed) if (words.has(word)) paths.push(path);
    return paths.length > count ? paths.sort() : paths;
  }
}

function wordsIn(text: string): Set<string> {
  const words = new Set(text.match(WORD));
  if (normalName(text) !== text) for (const word of words) words.add(normalName(word));
  return /import[\s\\]*\*/.test(text) ? words.add(STAR_IMPORT_WORD) : words;
}
