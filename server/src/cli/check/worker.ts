// The entry of a worker thread: it checks its share of a queue and posts the results.
import { parentPort, workerData } from 'node:worker_threads';
import type { WorkerTask } from './threads';
import { FileChecker } from './file-checker';
import { FileQueue } from './file-queue';

const { setup, files, counters } = workerData as WorkerTask;
const checker = new FileChecker(setup);
const queue = new FileQueue(files, counters);
parentPort?.postMessage(new Map(Array.from(queue.take(), (path) => [path, checker.check(path)])));
