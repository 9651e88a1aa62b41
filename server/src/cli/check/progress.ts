/** A run that ends sooner shows nothing. */
const FIRST_SHOWN_MS = 500;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** A count of checked files on the last line of a terminal. Logs and pipes get nothing. */
export class Progress {
  private nextDraw = performance.now() + FIRST_SHOWN_MS;
  private isShown = false;

  constructor(private readonly total: number) {}

  update(done: number): void {
    const now = performance.now();
    if (now < this.nextDraw || !process.stderr.isTTY || process.env.TERM === 'dumb') return;
    this.nextDraw = now + REDRAW_MS;
    this.isShown = true;
    process.stderr.write(`${CLEAR_LINE}Checking: ${done} of ${this.total} files`);
  }

  clear(): void {
    if (this.isShown) process.stderr.write(CLEAR_LINE);
    this.isShown = false;
  }
}
