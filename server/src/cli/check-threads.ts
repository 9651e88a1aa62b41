// Checks files on the main thread, which worker threads join when the work is long enough to repay them.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { CheckerSetup, FileChecker, FileResult } from './file-checker';
import { FileQueue } from './file-queue';
import { Progress } from './progress';

export interface WorkerTask {
  readonly setup: CheckerSetup;
  readonly files: readonly string[];
  readonly counters: Int32Array;
}

type Results = Map<string, FileResult>;

/** The main thread works alone for this long, which shows how long the rest would take. */
const TRIAL_MS = 1000;
/** A worker starts cold and reads the project's imports again, so it pays only if this much work awaits it. */
const WORK_PER_THREAD_MS = 2000;
/** Each thread holds its own copy of the shared imports, so memory grows with their number. */
const MAX_AUTOMATIC_THREADS = 4;
/** However many `--jobs` asks for: past this, threads only exhaust the memory. */
const MAX_THREADS = 32;
/** V8 compiles and collects garbage on other threads, which keeps about one more core busy. */
const CORES_PER_THREAD = 2;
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
  let threads = jobs && Math.min(jobs, queue.batchCount, MAX_THREADS);
  try {
    for (const path of queue.take()) {
      threads ??= threadsThatPay(performance.now() - started, queue);
      while (workers.length + 1 < (threads ?? 1)) workers.push(runWorker(checker.setup, queue));
      results.set(path, checker.check(path));
      progress.update(queue.doneCount);
    }
    for (const share of await Promise.all(workers)) addAll(results, share);
  } finally {
    progress.clear();
  }
  return results;
}

/** Nothing while it is too early to tell. */
function threadsThatPay(elapsedMs: number, { files, doneCount }: FileQueue): number | undefined {
  if (elapsedMs < TRIAL_MS) return undefined;
  const remainingMs = (elapsedMs / Math.max(doneCount, 1)) * (files.length - doneCount);
  const limits = [remainingMs / WORK_PER_THREAD_MS, availableParallelism() / CORES_PER_THREAD, MAX_AUTOMATIC_THREADS];
  return Math.floor(Math.min(...limits));
}

function runWorker(setup: CheckerSetup, { files, counters }: FileQueue): Promise<Results> {
  // eslint-disable-next-line @typescript-eslint/no-require-imports -- most runs need no worker, and this cannot wait
  const { Worker } = require('node:worker_threads') as typeof import('node:worker_threads');
  const workerData: WorkerTask = { setup, files, counters };
  const resourceLimits = { stackSizeMb: WORKER_STACK_MB };
  const worker = new Worker(join(__dirname, 'check-worker.js'), { workerData, resourceLimits });
  return new Promise((resolve, reject) => worker.once('message', resolve).once('error', reject));
}

function addAll(results: Results, more: Results): void {
  for (const [path, result] of more) results.set(path, result);
}
