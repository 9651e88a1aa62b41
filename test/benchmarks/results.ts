// The results file, which holds one run a line, and the summaries drawn from it.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import type { ToolName } from './tools';

export const JOBS = ['editor', 'references', 'parser', 'growth', 'check'] as const;
export type Job = (typeof JOBS)[number];

export type Measure =
  | 'start'
  | 'keystroke'
  | 'completion'
  | 'hover'
  | 'shapeEdit'
  | 'editorMemory'
  | 'check'
  | 'checkMemory'
  | 'references'
  | 'parser';

export interface Figure {
  /** In milliseconds, megabytes or megabytes a second. */
  readonly values: readonly number[];
  readonly cpuMs?: number;
  /** The run was stopped early, so the true figure is larger. */
  readonly isLowerBound?: boolean;
  /** Why there are no values. */
  readonly fault?: string;
}

export type Figures = Partial<Record<Measure, Figure>>;

export interface RunKey {
  readonly job: Job;
  /** A project, or a growing input and its size. */
  readonly subject: string;
  readonly tool: ToolName;
}

export interface Run extends RunKey {
  readonly build: string;
  readonly capSeconds: number;
  readonly machine: string;
  readonly date: string;
  /** The machine's load average over the last minute. */
  readonly load: number;
  readonly seconds: number;
  readonly figures: Figures;
}

export interface Summary {
  readonly median: number;
  readonly p95: number;
  readonly cpuMs: number | undefined;
  readonly isLowerBound: boolean;
}

/** The nearest rank, but the median of an even count lies between the middle two. */
export function percentile(values: readonly number[], share: number): number {
  const sorted = values.toSorted((a, b) => a - b);
  const at = (rank: number): number => sorted[rank - 1] ?? NaN;
  const rank = Math.ceil(sorted.length * share);
  return share === 0.5 && sorted.length % 2 === 0 ? (at(rank) + at(rank + 1)) / 2 : at(rank);
}

function hasKey(run: RunKey, key: RunKey): boolean {
  return run.job === key.job && run.subject === key.subject && run.tool === key.tool;
}

/** A run no longer counts once the tool has changed, or if it was stopped and there is now more time. */
export function isOutdated(run: Run, now: Pick<Run, 'build' | 'capSeconds'>): boolean {
  const wasStopped = Object.values(run.figures).some(({ isLowerBound }) => isLowerBound);
  return run.build !== now.build || (wasStopped && run.capSeconds < now.capSeconds);
}

export class Results {
  constructor(public runs: readonly Run[] = []) {}

  static load(path: string): Results {
    const lines = existsSync(path) ? readFileSync(path, 'utf8').split('\n') : [];
    return new Results(lines.filter(Boolean).map((line) => JSON.parse(line) as Run));
  }

  save(path: string): void {
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(`${path}.tmp`, this.runs.map((run) => `${JSON.stringify(run)}\n`).join(''));
    renameSync(`${path}.tmp`, path);
  }

  runsOf(key: RunKey): Run[] {
    return this.runs.filter((run) => hasKey(run, key));
  }

  /** The run takes the place of those that it makes outdated. */
  add(run: Run): void {
    this.runs = [...this.runs.filter((each) => !hasKey(each, run) || !isOutdated(each, run)), run];
  }

  /** Over all rounds. One wrong answer spoils the figure: the others might be the lucky ones. */
  summary(subject: string, tool: ToolName, measure: Measure): Summary | 'failed' | undefined {
    const figures = this.runs.flatMap((run) =>
      run.subject === subject && run.tool === tool ? (run.figures[measure] ?? []) : [],
    );
    if (figures.length === 0) return undefined;
    if (figures.some(({ fault }) => fault)) return 'failed';
    const values = figures.flatMap((figure) => figure.values);
    const cpu = figures.flatMap(({ cpuMs }) => cpuMs ?? []);
    const isLowerBound = figures.some((figure) => figure.isLowerBound);
    return {
      median: percentile(values, 0.5),
      p95: percentile(values, 0.95),
      cpuMs: cpu.length && !isLowerBound ? percentile(cpu, 0.5) : undefined,
      isLowerBound,
    };
  }
}
