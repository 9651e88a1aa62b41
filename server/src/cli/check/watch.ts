// `check --watch`. It polls the paths that its answers rest on, as the server does. That also sees an install outside
// the project, works on network and container mounts, and uses none of the system's limited watches.
import { resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { normalizePath } from '../../workspace/paths';
import { EXIT_CLEAN } from '../exit-code';
import { CommandFailure, printFailure, writeOutput } from '../terminal';
import type { Check, Outcome } from './run';

const POLL_MS = 200;
/** With many files, polls grow rarer, so that they take about a twentieth of the time. */
const REST_PER_POLL = 20;
/** One slow poll, on a busy machine or across a sleep, must not put off the next for minutes. */
const MAX_REST_MS = 3000;
/** A checkout or a formatter writes many files, and an editor may save in two steps. One check follows them all. */
const SETTLE_MS = 50;
const MAX_SETTLING_POLLS = 20;
const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Goes on until it is interrupted or nobody reads. Only the first check may fail: later the user is mid-edit. */
export async function watch(check: Check): Promise<number> {
  const hasChanged = changeDetector(check);
  let outcome: Outcome | CommandFailure = await check.run();
  for (;;) {
    const isText = check.options.format === 'full' || check.options.format === 'concise';
    if (isText && process.stdout.isTTY && process.env.TERM !== 'dumb') await writeOutput(CLEAR_SCREEN);
    if (outcome instanceof CommandFailure) printFailure(outcome.message);
    else if (await writeOutput(outcome.stdout)) process.stderr.write(outcome.stderr);
    else return EXIT_CLEAN;
    process.stderr.write(`[${new Date().toTimeString().slice(0, 8)}] Watching for changes. Ctrl+C stops.\n`);
    await nextChange(hasChanged);
    outcome = await check.run().catch((error: unknown) => {
      if (error instanceof CommandFailure) return error;
      throw error;
    });
  }
}

/** The function that it gives says whether anything has changed since its last call. */
function changeDetector({ checker, baselines, options }: Check): () => boolean {
  // The workspace stops looking at a path that is gone, and a given one may come back.
  const given = options.paths.map((path) => normalizePath(resolve(path)));
  const kindsOfGiven = (): string => given.map((path) => checker.host.stat(path)?.kind).join();
  let kinds = kindsOfGiven();
  return () => {
    const before = kinds;
    kinds = kindsOfGiven();
    return [checker.workspace.pollDisk(), baselines.poll(), kinds !== before].includes(true);
  };
}

async function nextChange(hasChanged: () => boolean): Promise<void> {
  for (let rest = POLL_MS; ;) {
    await sleep(rest);
    const started = performance.now();
    if (hasChanged()) break;
    rest = Math.min(Math.max((performance.now() - started) * REST_PER_POLL, POLL_MS), MAX_REST_MS);
  }
  for (let polls = 0; polls < MAX_SETTLING_POLLS; polls++) {
    await sleep(SETTLE_MS);
    if (!hasChanged()) return;
  }
}
