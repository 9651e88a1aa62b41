// What a process and its descendants have used so far, from Linux's /proc.
import { readdirSync, readFileSync } from 'node:fs';

/** The kernel's unit of CPU time in /proc, on every architecture that Node runs on. */
const MS_PER_TICK = 10;

export interface Usage {
  readonly cpuMs: number;
  /** The sum of the living processes' peaks of resident memory. */
  readonly peakMegabytes: number;
}

/** A process can end at any moment, and then counts for nothing. */
function whileAlive<Item>(read: () => Item[]): Item[] {
  try {
    return read();
  } catch {
    return [];
  }
}

function wordsOf(path: string): string[] {
  return whileAlive(() => readFileSync(`/proc/${path}`, 'utf8').match(/\S+/g) ?? []);
}

export function descendantsOf(pid: number): number[] {
  return whileAlive(() => readdirSync(`/proc/${pid}/task`))
    .flatMap((thread) => wordsOf(`${pid}/task/${thread}/children`).map(Number))
    .flatMap((child) => [child, ...descendantsOf(child)]);
}

export function usageOf(pids: readonly number[]): Usage {
  let [cpuMs, peakMegabytes] = [0, 0];
  for (const pid of pids) {
    const stat = wordsOf(`${pid}/stat`);
    const afterName = stat.findLastIndex((word) => word.endsWith(')')) + 1;
    // User and system time, of the process and of its children that have ended.
    for (const ticks of stat.slice(afterName + 11, afterName + 15)) cpuMs += Number(ticks) * MS_PER_TICK;
    const status = wordsOf(`${pid}/status`);
    if (status.includes('VmHWM:')) peakMegabytes += Number(status[status.indexOf('VmHWM:') + 1]) / 1024;
  }
  return { cpuMs, peakMegabytes };
}
