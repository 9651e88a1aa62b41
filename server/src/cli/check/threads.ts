// Checks files on the main thread, which worker threads join when the work is long enough to repay them.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { CheckerSetup, FileChecker, FileResult } from './file-checker';
import { FileQueue } from './file-queue';
import { Progress } from './progress';
import { threadsThatPay } from './thread-count';

export interface WorkerTask {
  readonly setup: CheckerSetup;
  readonly files: readonly string[];
  readonly counters: Int32Array;
}

type Results = Map<string, FileResult>;

/** However many `--jobs` asks for: past this, threads only exhaust the memory. */
const MAX_THREADS = 32;
/** The main thread's stack is 1 MB and cannot grow. Far more than this would make a runaway recursion take seconds. */
const WORKER_STACK_MB = 16;

/** One result a file, in the order of `files` whichever thread made it. */
export async function checkFiles(
  checker: FileChecker,
  files: readonly string[],
  jobs: number | undefined,
): Promise<FileResult[]> {
  const results = await checkQueue(checker, new FileQueue(files), jobs);
  const tooDeep = files.filter((path) => results.get(path)?.ranOutOfStack);
  if (tooDeep.length) addAll(results, await runWorker(checker.setup, new FileQueue(tooDeep)));
  return files.flatMap((path) => results.get(path) ?? []);
}

async function checkQueue(checker: FileChecker, queue: FileQueue, jobs: number | undefined): Promise<Results> {
  const progress = new Progress(queue.files.length);
  const results: Results = new Map();
  const workers: Promise<Results>[] = [];
  const started = performance.now();
  const cores = availableParallelism();
  try {
    for (const path of queue.take()) {
      const wanted = jobs ?? threadsThatPay(performance.now() - started, queue.doneCount / queue.files.length, cores);
      const threads = Math.min(wanted, queue.batchCount, MAX_THREADS);
      while (workers.length + 1 < threads) workers.push(runWorker(checker.setup, queue));
      results.set(path, checker.check(path));
      progress.update(queue.doneCount);
    }
    for (const share of await Promise.all(workers)) addAll(results, share);
  } finally {
    progress.clear();
  }
  return results;
}

function runWorker(setup: CheckerSetup, { files, counters }: FileQueue): Promise<Results> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs need no worker, and this cannot wait
  const threads = require('node:worker_threads') as typeof import('node:worker_threads');
  const workerData: WorkerTask = { setup, files, counters };
  const resourceLimits = { stackSizeMb: WORKER_STACK_MB };
  // On Windows a copy of the environment is case-sensitive, so a worker would find `Path` and no `PATH`.
  const worker = new threads.Worker(join(__dirname, 'check-worker.js'), {
    workerData,
    resourceLimits,
    env: threads.SHARE_ENV,
  });
  return new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
}

function addAll(results: Results, more: Results): void {
  for (const [path, result] of more) results.set(path, result);
}
