/** How often the workspace's code spells a key. The index says which files to look at, and comments do not count. */

import type { SourceFile } from '../../binder/source-file';
import { type SlotRef, isOwnFile } from '../../dictflow/links';
import { FileFacts } from '../../facts/units';
import { commentsOf } from '../../syntax/comments';
import { WORD } from '../../syntax/mentions';
import type { Span } from '../../syntax/nodes';
import { lastStartingBy } from '../../syntax/walk';
import { keyGroupsOf, pathsSpelling, textsIn } from '../key-groups';
import { neighboursOfKey, slipBetween } from './slips';

/** A key that more files hold is no slip, whatever they do with it. */
const MAX_FILES_OF_RARE_KEY = 2;
/** A slip may be copied a few times. */
const MAX_MENTIONS_OF_RARE_KEY = 3;
/** This many uses say that a key is established. Counting further tells nothing. */
const ENOUGH_USES = 4;
const MAX_FILES_COUNTED = 30;

export interface KeyUsage {
  /** The strings and keywords that spell it as a key, up to a few. */
  readonly places: readonly SlotRef[];
  readonly writers: readonly SlotRef[];
  /** The other strings and keywords with that text. */
  readonly others: readonly SlotRef[];
}

const commentsByFile = new WeakMap<SourceFile, readonly Span[]>();

export class WorkspaceSpelling {
  private readonly counts = new Map<string, number>();

  constructor(private readonly file: SourceFile) {}

  isRare(key: string): boolean {
    return this.mentions(key) <= MAX_MENTIONS_OF_RARE_KEY;
  }

  isUnique(key: string): boolean {
    return this.mentions(key) <= 1;
  }

  /** Whether it is known that no display or store in the workspace has this key. */
  isUnwritten(key: string): boolean {
    return this.writersOf(key, 1)?.length === 0;
  }

  /** The first few displays and stores that have a key. Nothing if too many files spell it to look. */
  writersOf(key: string, limit = 2): readonly SlotRef[] | undefined {
    const { program } = this.file;
    const paths = pathsSpelling(program, key);
    if (paths.length > MAX_FILES_COUNTED) return undefined;
    const writers: SlotRef[] = [];
    for (const path of new Set([this.file.path, ...paths])) {
      const file = path === this.file.path ? this.file : program.workspaceFile(path);
      for (const ref of isOwnFile(file) ? textsIn(file, key) : []) {
        const uses = keyGroupsOf(ref.unit).ofText.get(ref.slot)?.keys.get(key);
        if (uses?.some(({ slot, isWritten }) => isWritten && slot === ref.slot) && writers.push(ref) >= limit)
          return writers;
      }
    }
    return writers;
  }

  /** How often the key stands in code, as a string, a name or a word of a longer string. Infinity if that is often. */
  mentions(key: string): number {
    let count = this.counts.get(key);
    if (count === undefined) this.counts.set(key, (count = this.count(key)));
    return count;
  }

  private count(key: string): number {
    const { program } = this.file;
    const word = key.match(WORD)?.[0];
    if (
      word === undefined ||
      /[\\\p{Cc}]/u.test(key) ||
      (word === key && program.pathsWith(key).length > MAX_FILES_OF_RARE_KEY + 1)
    )
      return Infinity;
    const paths = new Set([this.file.path, ...pathsSpelling(program, key)]);
    if (paths.size > MAX_FILES_COUNTED) return Infinity;
    let count = 0;
    for (const path of paths) {
      const file = path === this.file.path ? this.file : program.workspaceFile(path);
      const offsets = FileFacts.of(file)
        .offsetsOf(word)
        .filter((at) => file.text.startsWith(key, at - key.indexOf(word)));
      count += offsets.filter((at) => !isInComment(file, at)).length;
      if (count > MAX_MENTIONS_OF_RARE_KEY) return Infinity;
    }
    return count;
  }

  /** Whether a word stands by itself in several files, and so is most likely a word. */
  isKnownWord(word: string): boolean {
    return this.file.program.pathsWith(word.toLowerCase()).length > 1;
  }

  usageOf(key: string): KeyUsage {
    const { program } = this.file;
    const usage = { places: [] as SlotRef[], writers: [] as SlotRef[], others: [] as SlotRef[] };
    const paths = pathsSpelling(program, key);
    for (const path of new Set([this.file.path, ...paths.slice(0, MAX_FILES_COUNTED)])) {
      const file = path === this.file.path ? this.file : program.workspaceFile(path);
      for (const ref of isOwnFile(file) ? textsIn(file, key) : []) {
        const use = keyGroupsOf(ref.unit).ofText.get(ref.slot)?.keys.get(key);
        (use ? usage.places : usage.others).push(ref);
        if (use?.some(({ slot, isWritten }) => isWritten && slot === ref.slot)) usage.writers.push(ref);
      }
      if (usage.places.length >= ENOUGH_USES && usage.writers.length > 0) break;
    }
    return usage;
  }

  /** The texts, one slip from a key, that some file may hold. */
  neighbours(key: string): string[] {
    const { program } = this.file;
    const isHeld = (text: string): boolean =>
      (text.match(WORD) ?? ['']).every((word) => program.pathsWith(word).length > 0);
    return [...neighboursOfKey(key)].filter(
      (other) => (/\W/.test(other) && !/\W/.test(key) ? false : isHeld(other)) && slipBetween(key, other),
    );
  }
}

function isInComment(file: SourceFile, offset: number): boolean {
  const { text } = file;
  if (!text.slice(text.lastIndexOf('\n', offset) + 1, offset).includes('#')) return false;
  let comments = commentsByFile.get(file);
  if (!comments) commentsByFile.set(file, (comments = commentsOf(text)));
  return offset < (lastStartingBy(comments, offset)?.end ?? 0);
}
