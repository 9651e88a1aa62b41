import { abandon, runSlice, type Steps } from './long-work';
import { logFailure } from './notices';
import type { Session } from './session';

export interface RoundWork {
  /** How long a round waits for further changes. With no delay, messages that have come are still handled first. */
  readonly delayMs?: number;
  begin?(): void;
  visit(path: string): Steps<void, void>;
}

/**
 * After every change, visits each open document in the background, the last edited first. A change drops the work in
 * hand, so that what a visit finds always fits the present state of every file.
 */
export class Rounds {
  /** When each path was last edited, as a revision. */
  private editedAt = new Map<string, number>();
  /** The paths still to visit, with the next one last. Nothing when the list must be made anew. */
  private waiting: string[] | undefined;
  private inHand: Steps<void, void> | undefined;
  private isScheduled = false;
  private delay: NodeJS.Timeout | undefined;

  constructor(
    private readonly session: Session,
    private readonly work: RoundWork,
  ) {}

  listen(): void {
    const { changes } = this.session;
    changes.listen((editedPath) => {
      if (editedPath !== undefined) this.editedAt.set(editedPath, changes.revision);
      if (this.inHand) abandon(this.inHand);
      this.inHand = this.waiting = undefined;
      if (this.work.delayMs === undefined) this.schedule();
      else this.scheduleAfter(this.work.delayMs);
    });
  }

  private scheduleAfter(delayMs: number): void {
    clearTimeout(this.delay);
    this.delay = setTimeout(() => {
      this.delay = undefined;
      this.schedule();
    }, delayMs).unref();
  }

  private schedule(): void {
    if (this.isScheduled) return;
    this.isScheduled = true;
    void this.session.lifeCycle.idle().then(() => {
      this.isScheduled = false;
      this.advance();
    });
  }

  private advance(): void {
    const { connection, lifeCycle } = this.session;
    if (lifeCycle.shutdownReceived || this.delay) return;
    if (!this.inHand) {
      const path = (this.waiting ??= this.startRound()).pop();
      if (path === undefined) return;
      this.inHand = this.work.visit(path);
    }
    try {
      if (runSlice(this.inHand).done) this.inHand = undefined;
    } catch (error) {
      this.inHand = undefined;
      logFailure(connection, 'Checking a file', error);
    }
    this.schedule();
  }

  private startRound(): string[] {
    this.work.begin?.();
    const { paths } = this.session.documents;
    const editedAt = (path: string): number => this.editedAt.get(path) ?? 0;
    this.editedAt = new Map(paths.map((path) => [path, editedAt(path)]));
    return paths.sort((a, b) => editedAt(a) - editedAt(b));
  }
}
