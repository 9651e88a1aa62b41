import { MAX_CHANGED_FILES, NameIndex } from '../facts/name-index';

type Listing = Generator<void, readonly string[], void>;

/** To list a folder or open a file costs about as much as to take in this many characters. */
const SIZE_OF_ENTRY = 50;

/** The index of the workspace's words, built when a question first needs it and kept in step with the files. */
export class WordSearch {
  private index = new NameIndex();
  /** The paths that the index is for, and how many of them it has taken in. */
  private paths: readonly string[] = [];
  private indexed = 0;
  /** The length of each text that the index holds, and their sum. */
  private readonly lengths = new Map<string, number>();
  private totalLength = 0;
  private readonly changed = new Set<string>();
  private isListStale = true;
  /** The listing that is under way, and how many folders the latest has come to. */
  private listing: Listing | undefined;
  private folders = 0;

  constructor(
    /** Yields before each folder. */
    private readonly listPaths: () => Listing,
    private readonly textOf: (path: string) => string,
  ) {}

  noteChanges(paths: Iterable<string>, mayListDiffer: boolean): void {
    if (this.indexed > 0) for (const path of paths) this.changed.add(path);
    if (mayListDiffer) [this.isListStale, this.listing] = [true, undefined];
  }

  /** Lists one more folder or takes in one more file. False once nothing is left to do. */
  advance(): boolean {
    if (this.isListStale || this.index.isWornOut) {
      if (!this.listing) this.folders = 0;
      const step = (this.listing ??= this.listPaths()).next();
      if (step.done) this.takeList(step.value);
      else this.folders++;
      return true;
    }
    const path = this.paths[this.indexed];
    if (path !== undefined) {
      this.indexed++;
      this.index.add(path, this.measured(path, this.textOf(path)));
      return true;
    }
    for (const changed of this.changed) {
      this.changed.delete(changed);
      this.index.replace(changed, this.measured(changed, this.paths.includes(changed) ? this.textOf(changed) : ''));
      return true;
    }
    return false;
  }

  /** Advances only until the size is passed. A workspace that has shrunk counts as large until the index follows it. */
  isSmallerThan(size: number): boolean {
    const fits = (): boolean => this.totalLength + (this.folders + this.paths.length) * SIZE_OF_ENTRY <= size;
    while (fits() && this.advance());
    return fits();
  }

  pathsWith(word: string): readonly string[] {
    while (this.advance());
    return word === '' ? this.paths : this.index.pathsWith(word);
  }

  private measured(path: string, text: string): string {
    this.totalLength += text.length - (this.lengths.get(path) ?? 0);
    this.lengths.set(path, text.length);
    return text;
  }

  private takeList(after: readonly string[]): void {
    const before = new Set(this.paths);
    const wasBuilt = this.indexed > 0 && this.indexed === this.paths.length;
    for (const path of after) if (!before.delete(path)) this.changed.add(path);
    for (const path of before) this.changed.add(path);
    [this.paths, this.indexed, this.isListStale, this.listing] = [after, after.length, false, undefined];
    if (wasBuilt && !this.index.isWornOut && this.changed.size <= MAX_CHANGED_FILES) return;
    [this.index, this.indexed, this.totalLength] = [new NameIndex(), 0, 0];
    this.changed.clear();
    this.lengths.clear();
  }
}
