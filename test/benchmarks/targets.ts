// What dictshape must reach and what it aims at, and whether the results show it.
import { GROWTH_FACTOR, INPUTS } from '../growth/inputs';
import { formatMedian, formatNumber, formatTable } from './format';
import { growthSubject } from './plan';
import { PROJECT_NAMES, type ProjectName } from './projects';
import type { Measure, Results, Summary } from './results';
import { TOOL_NAMES, type ToolName, TOOLS } from './tools';

export interface Target {
  readonly title: string;
  readonly measure: Measure;
  readonly ours: ToolName;
  /** We must need no more than Pyright's figure divided by this. */
  readonly divisor: number;
  /** We aim to be level with this peer. */
  readonly aim: ToolName;
}

export const TARGETS: readonly Target[] = [
  { title: 'Start to first diagnostics', measure: 'start', ours: 'shapes', divisor: 5, aim: 'ty' },
  { title: 'Keystroke to diagnostics', measure: 'keystroke', ours: 'shapes', divisor: 10, aim: 'ty' },
  { title: 'Completion', measure: 'completion', ours: 'shapes', divisor: 3, aim: 'ty' },
  { title: 'Hover', measure: 'hover', ours: 'shapes', divisor: 3, aim: 'ty' },
  { title: 'Edit of a shared shape', measure: 'shapeEdit', ours: 'shapes', divisor: 10, aim: 'pyrefly' },
  { title: 'Peak memory, editor', measure: 'editorMemory', ours: 'shapes', divisor: 3, aim: 'ty' },
  { title: 'check', measure: 'check', ours: 'shapes', divisor: 10, aim: 'ty' },
  { title: 'check --scope all', measure: 'check', ours: 'all', divisor: 4, aim: 'pyrefly' },
  { title: 'Peak memory, check', measure: 'checkMemory', ours: 'shapes', divisor: 3, aim: 'ty' },
];

/** Targets are judged on real code. */
export const REAL_PROJECTS: readonly ProjectName[] = PROJECT_NAMES.filter((name) => name !== 'sample');

/** Within this of a peer counts as level, since rounds differ by as much. */
const LEVEL_MARGIN = 1.1;
/** Growth by this much more than the size still counts as in proportion, for the same reason. */
const GROWTH_MARGIN = 1.2;

export function toolsFor(measure: Measure): ToolName[] {
  return TOOL_NAMES.filter((tool) => measure.startsWith('check') || TOOLS[tool].server);
}

type Outcome = Summary | 'failed' | undefined;

/** Whether ours is at most `share` of theirs. A figure that is only a lower bound can settle that one way alone. */
export function judge(ours: Outcome, theirs: Outcome, share: number): string {
  if (ours === 'failed') return 'MISSED: no right answer';
  if (!ours || !theirs) return 'not run';
  if (theirs === 'failed') return 'open: the peer failed';
  const ratio = ours.median / theirs.median;
  const shown = ratio < 0.5 ? `1/${formatNumber(1 / ratio)}` : `${formatNumber(ratio)}×`;
  if (ours.isLowerBound) return ratio > share && !theirs.isLowerBound ? `MISSED: over ${shown}` : 'open: stopped';
  if (theirs.isLowerBound) return `${ratio <= share ? 'holds' : 'open'}: under ${shown}`;
  return `${ratio <= share ? 'holds' : 'MISSED'}: ${shown}`;
}

function againstPeer(results: Results, head: string, goalOf: (target: Target) => [string, ToolName, number]): string {
  const rows = TARGETS.map((target) => {
    const [goal, peer, share] = goalOf(target);
    const cells = REAL_PROJECTS.map((project) =>
      judge(
        results.summary(project, target.ours, target.measure),
        results.summary(project, peer, target.measure),
        share,
      ),
    );
    return [target.title, goal, ...cells];
  });
  return formatTable([['Measure', head, ...REAL_PROJECTS], ...rows]);
}

export function mustTable(results: Results): string {
  return againstPeer(results, "Must: of Pyright's", ({ divisor }) => [`1/${divisor}`, 'pyright', 1 / divisor]);
}

export function aimTable(results: Results): string {
  return againstPeer(results, 'Aim: level with', ({ aim }) => [TOOLS[aim].title, aim, LEVEL_MARGIN]);
}

export function absoluteTable(results: Results): string {
  const row = (title: string, subject: string, measure: Measure, must: string, holds: (median: number) => boolean) => {
    const summary = results.summary(subject, 'shapes', measure);
    const verdict = summary === undefined ? '' : summary !== 'failed' && holds(summary.median) ? 'holds' : 'MISSED';
    return [title, must, formatMedian(measure, summary), verdict];
  };
  return formatTable([
    ['Measure', 'Must', 'Median', 'Verdict'],
    row('Keystroke in a 2,000-line file', 'sample', 'keystroke', 'under 20 ms', (ms) => ms < 20),
    row('References to a key across openai, from a cold start', 'openai', 'references', 'under 2 s', (ms) => ms < 2000),
    ...REAL_PROJECTS.map((name) => row(`Parser, warm, on ${name}`, name, 'parser', '15 MB/s', (speed) => speed >= 15)),
  ]);
}

export function growthTable(results: Results): string {
  const rows = INPUTS.map(({ name, unit, size, limit }) => {
    const [times, memories] = (['check', 'checkMemory'] as const).map((measure) =>
      [size, size * GROWTH_FACTOR].map((each) => results.summary(growthSubject(name, each), 'all', measure)),
    ) as [Outcome[], Outcome[]];
    const verdicts = [times, memories].map(([small, large]) => judge(large, small, GROWTH_FACTOR * GROWTH_MARGIN));
    const verdict = verdicts.find((each) => !each.startsWith('holds')) ?? (limit ? `limit: ${limit}` : verdicts[0]);
    const cells = times.map(
      (time, at) =>
        formatMedian('check', time) +
        (typeof time === 'object' ? `, ${formatMedian('checkMemory', memories[at])}` : ''),
    );
    return [`${size.toLocaleString('en')} ${unit}`, ...cells, verdict ?? ''];
  });
  return formatTable([['Input', 'At that size', `At ${GROWTH_FACTOR} times it`, 'Time in proportion'], ...rows]);
}

export function describeVerdicts(results: Results): string {
  return [mustTable, aimTable, absoluteTable, growthTable].map((table) => table(results)).join('\n\n');
}
