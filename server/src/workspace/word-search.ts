import { MAX_CHANGED_FILES, NameIndex } from '../facts/name-index';

/** The index of the workspace's words, built when a question first needs it and kept in step with the files. */
export class WordSearch {
  private index = new NameIndex();
  /** The paths that the index is for, and how many of them it has taken in. Absent until it is first needed. */
  private paths: readonly string[] | undefined;
  private indexed = 0;
  private readonly changed = new Set<string>();
  private isListStale = false;

  constructor(
    private readonly listPaths: () => readonly string[],
    private readonly textOf: (path: string) => string,
  ) {}

  get isBuilt(): boolean {
    return this.paths !== undefined && this.indexed >= this.paths.length;
  }

  noteChanges(paths: Iterable<string>, mayListDiffer: boolean): void {
    if (!this.paths) return;
    for (const path of paths) this.changed.add(path);
    this.isListStale ||= mayListDiffer;
  }

  /** Takes in one more file, and says whether any are left. */
  advance(): boolean {
    if (this.isListStale || this.index.isWornOut) this.relist();
    const path = (this.paths ??= this.listPaths())[this.indexed];
    if (path === undefined) return false;
    this.indexed++;
    this.index.add(path, this.textOf(path));
    return true;
  }

  pathsWith(word: string): readonly string[] {
    while (this.advance());
    const paths = this.paths ?? [];
    if (this.changed.size > 0) {
      const listed = new Set(paths);
      for (const path of this.changed) this.index.replace(path, listed.has(path) ? this.textOf(path) : '');
      this.changed.clear();
    }
    return word === '' ? paths : this.index.pathsWith(word);
  }

  private relist(): void {
    const [before, after] = [new Set(this.paths), this.listPaths()];
    const wasBuilt = this.isBuilt;
    for (const path of after) if (!before.delete(path)) this.changed.add(path);
    for (const path of before) this.changed.add(path);
    [this.paths, this.indexed, this.isListStale] = [after, after.length, false];
    if (wasBuilt && !this.index.isWornOut && this.changed.size <= MAX_CHANGED_FILES) return;
    [this.index, this.indexed] = [new NameIndex(), 0];
    this.changed.clear();
  }
}
