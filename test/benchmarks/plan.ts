// The runs of one round, in order.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { buildSync } from 'esbuild';
import { GROWTH_FACTOR, INPUTS } from '../growth/inputs';
import { measureCheck, measureGrowth } from './command-line';
import { measureEditing, measureReferences } from './editing';
import { PLANTED, prepareProject, type ProjectName } from './projects';
import type { Figures, Job, RunKey } from './results';
import { CACHE, ENVIRONMENT, type ToolName, TOOLS } from './tools';

/** One file that takes longer has not grown in proportion, whatever the rest of the figure. */
const GROWTH_CAP_SECONDS = 10;

export interface Choice {
  readonly jobs: readonly Job[];
  readonly projects: readonly ProjectName[];
  readonly tools: readonly ToolName[];
  readonly capSeconds: number;
}

export interface PlannedRun extends RunKey {
  take(): Promise<Figures>;
}

export function growthSubject(name: string, size: number): string {
  return `${name}-${size}`;
}

/** Bundled as the product is: under tsx, each call from one module to another goes through a getter. */
function measureParser(root: string, folder: string): Promise<Figures> {
  const outfile = join(CACHE, 'parser-speed.js');
  buildSync({ entryPoints: [join(__dirname, 'parser-speed.ts')], bundle: true, platform: 'node', outfile });
  const output = execFileSync(process.execPath, [outfile, root, folder], { encoding: 'utf8', env: ENVIRONMENT });
  return Promise.resolve(JSON.parse(output) as Figures);
}

/** Brings each tool's files into memory, and lets ours write its code caches, as any first use does. */
export async function warmUp({ tools, capSeconds }: Choice): Promise<void> {
  const root = prepareProject('sample');
  await measureEditing(TOOLS.shapes, root, 'sample', capSeconds);
  for (const tool of tools.map((name) => TOOLS[name]))
    await measureCheck(tool, root, tool.scope ? 'sample' : `sample/${PLANTED.file}`, capSeconds);
}

/** The tools take turns on each subject, and each round another goes first. */
export function planRound({ jobs, projects, tools, capSeconds: cap }: Choice, round: number): PlannedRun[] {
  const first = round % tools.length;
  const inTurn = [...tools.slice(first), ...tools.slice(0, first)];
  const plan: PlannedRun[] = [];
  const add = (job: Job, subject: string, tool: ToolName, take: PlannedRun['take']): void => {
    if (jobs.includes(job) && tools.includes(tool)) plan.push({ job, subject, tool, take });
  };

  for (const name of projects) {
    const root = prepareProject(name);
    for (const tool of inTurn.filter((each) => TOOLS[each].server))
      add('editor', name, tool, () => measureEditing(TOOLS[tool], root, name, cap));
    if (name === 'openai') add('references', name, 'shapes', () => measureReferences(TOOLS.shapes, root, cap));
    if (name !== 'sample') add('parser', name, 'shapes', () => measureParser(root, name));
  }
  for (const input of INPUTS) {
    for (const size of [input.size, input.size * GROWTH_FACTOR]) {
      const take = (): Promise<Figures> => measureGrowth(TOOLS.all, input, size, Math.min(cap, GROWTH_CAP_SECONDS));
      add('growth', growthSubject(input.name, size), 'all', take);
    }
  }
  for (const name of projects) {
    for (const tool of inTurn)
      add('check', name, tool, () => measureCheck(TOOLS[tool], prepareProject(name), name, cap));
  }
  return plan;
}
