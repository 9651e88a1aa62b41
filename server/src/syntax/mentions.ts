// Where a text has a name as a whole word, be it in code, a string or a comment.

export const WORD = /[\w\u0080-\uffff]+/g;
const NOT_ASCII = /[\u0080-\uffff]/;
const WORD_CHARACTER = /[\w\u0080-\uffff]/;

/** Indexing every word of a text costs about as much as this many searches of it. */
const SEARCHES_BEFORE_INDEXING = 100;

export function normalName(word: string): string {
  return NOT_ASCII.test(word) ? word.normalize('NFKC') : word;
}

export class Mentions {
  private index: Map<string, number[]> | undefined;
  private searches = 0;

  constructor(private readonly text: string) {
    // A search would miss a word that is the name only once it is normalised.
    if (normalName(text) !== text) this.index = indexWords(text);
  }

  /** The offsets of the words that Python reads as `name`. */
  of(name: string): readonly number[] {
    if (++this.searches > SEARCHES_BEFORE_INDEXING) this.index ??= indexWords(this.text);
    return this.index ? (this.index.get(name) ?? []) : search(this.text, name);
  }
}

function search(text: string, name: string): number[] {
  const offsets: number[] = [];
  // A half-typed statement may bind an empty name, which is found everywhere.
  for (let at = name ? text.indexOf(name) : -1; at >= 0; at = text.indexOf(name, at + name.length)) {
    if (!WORD_CHARACTER.test(text.charAt(at - 1) + text.charAt(at + name.length))) offsets.push(at);
  }
  return offsets;
}

function indexWords(text: string): Map<string, number[]> {
  const offsets = new Map<string, number[]>();
  for (const { 0: word, index } of text.matchAll(WORD)) {
    const name = normalName(word);
    const known = offsets.get(name);
    if (known) known.push(index);
    else offsets.set(name, [index]);
  }
  return offsets;
}
