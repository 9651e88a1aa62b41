// The server has one thread. Long work runs in slices, and the editor's messages are read between them.
import type { CancellationToken } from 'vscode-languageserver';
import { cancelled } from './errors';
import type { Session } from './session';

/** The longest that a keystroke waits behind other work, give or take one step of it. */
const SLICE_MS = 5;

/** After this many fresh starts a request runs with no pause, so that a stream of changes cannot starve it. */
const MAX_RESTARTS = 3;

export type Steps<Step, Result> = Generator<Step, Result, void>;

export function runSlice<Step, Result>(steps: Steps<Step, Result>): IteratorResult<Step, Result> {
  const deadline = Date.now() + SLICE_MS;
  for (;;) {
    const step = steps.next();
    if (step.done || Date.now() >= deadline) return step;
  }
}

/**
 * Runs work to its end, unless one of `tokens` is cancelled. A change during a pause starts it again, so its result
 * always fits the present texts.
 */
export async function runWork<Step, Result>(
  { changes, lifeCycle }: Pick<Session, 'changes' | 'lifeCycle'>,
  tokens: readonly CancellationToken[],
  start: () => Steps<Step, Result>,
  onPause?: (step: Step) => void,
): Promise<Result> {
  for (let restarts = 0; ; restarts++) {
    const { revision } = changes;
    const steps: Steps<Step, Result> = start();
    try {
      while (changes.revision === revision) {
        const step = runSlice(steps);
        if (step.done) return step.value;
        if (restarts >= MAX_RESTARTS) continue;
        onPause?.(step.value);
        await lifeCycle.idle();
        if (tokens.some((token) => token.isCancellationRequested)) throw cancelled();
      }
    } finally {
      abandon(steps);
    }
  }
}

/** Runs the `finally` blocks of work that will not be resumed. */
export function abandon(steps: Generator<unknown, unknown, void>): void {
  steps.return(undefined);
}
