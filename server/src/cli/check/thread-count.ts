// How many threads a check is worth, judged by how long it has taken so far.

interface Stage {
  /** The work so far must have taken this long, or it says too little of the rest. */
  readonly afterMs: number;
  /** A worker starts cold and reads the project's imports again, so it pays only if this much work awaits it. */
  readonly workPerThreadMs: number;
  readonly coresPerThread: number;
}

/** At first V8's compiler keeps about one more core busy for each thread. Only a long check outlasts that. */
const STAGES: readonly Stage[] = [
  { afterMs: 1000, workPerThreadMs: 2000, coresPerThread: 2 },
  { afterMs: 5000, workPerThreadMs: 5000, coresPerThread: 1 },
];

/** Each thread holds its own copy of the shared imports, so memory grows with their number. */
const MAX_AUTOMATIC_THREADS = 4;

/** `doneShare` is the share of the files that is checked, from 0 to 1. */
export function threadsThatPay(elapsedMs: number, doneShare: number, cores: number): number {
  const remainingMs = (elapsedMs / doneShare) * (1 - doneShare);
  let threads = 1;
  for (const { afterMs, workPerThreadMs, coresPerThread } of STAGES) {
    if (elapsedMs < afterMs) break;
    const limit = Math.min(remainingMs / workPerThreadMs, cores / coresPerThread, MAX_AUTOMATIC_THREADS);
    threads = Math.max(threads, Math.floor(limit));
  }
  return threads;
}
