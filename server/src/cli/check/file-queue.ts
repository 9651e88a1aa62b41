const NEXT = 0;
const DONE = 1;

/** Neighbours import much the same, so a thread takes several at once. */
const FILES_AT_ONCE = 8;

/** The files to check, which several threads take from through counters in shared memory. */
export class FileQueue {
  constructor(
    readonly files: readonly string[],
    readonly counters: Int32Array = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT)),
  ) {}

  get batchCount(): number {
    return Math.ceil(this.files.length / FILES_AT_ONCE);
  }

  get doneCount(): number {
    return Atomics.load(this.counters, DONE);
  }

  /** This thread's share. A file counts as done when the next is asked for. */
  *take(): Generator<string> {
    for (;;) {
      const first = Atomics.add(this.counters, NEXT, FILES_AT_ONCE);
      if (first >= this.files.length) return;
      for (const path of this.files.slice(first, first + FILES_AT_ONCE)) {
        yield path;
        Atomics.add(this.counters, DONE, 1);
      }
    }
  }
}
