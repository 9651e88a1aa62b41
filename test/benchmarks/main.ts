// `npm run bench`: dictshape beside Pyright, ty, Pyrefly and mypy. It needs Linux, Python 3 and PyPI.
import { cpus, loadavg, totalmem, type } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { formatValue } from './format';
import { fullReport, writePage } from './page';
import { type Choice, type PlannedRun, planRound, warmUp } from './plan';
import { prepareProject, PROJECT_NAMES } from './projects';
import { type Figure, type Figures, isOutdated, JOBS, type Measure, percentile, Results } from './results';
import { buildOf, CACHE, installPeers, TOOL_NAMES } from './tools';

const HELP = `Usage: npm run bench -- [OPTIONS]

  --projects LIST       of ${PROJECT_NAMES.join(',')}
  --tools LIST          of ${TOOL_NAMES.join(',')}; the first two are dictshape's scopes
  --measures LIST       of ${JOBS.join(',')}
  --rounds N            how many runs of each to have in the end (3); 0 only installs, fetches and renders
  --cap SECONDS         stop a command, or one measure in the editor, after so long (600)
  --once-over SECONDS   do not repeat a run that took longer
  --minutes N           start no run after so long
  --results FILE        where runs are kept, and resumed from (.cache/bench/results.jsonl)
  --fresh               forget the runs in that file
  --no-page             leave docs/performance.md and its chart alone`;

const OPTIONS = {
  projects: { type: 'string' },
  tools: { type: 'string' },
  measures: { type: 'string' },
  rounds: { type: 'string', default: '3' },
  cap: { type: 'string', default: '600' },
  'once-over': { type: 'string', default: 'Infinity' },
  minutes: { type: 'string', default: 'Infinity' },
  results: { type: 'string', default: join(CACHE, 'results.jsonl') },
  fresh: { type: 'boolean' },
  'no-page': { type: 'boolean' },
  help: { type: 'boolean' },
} as const;

function listOf<Name extends string>(flag: string, given: string | undefined, known: readonly Name[]): Name[] {
  const names = given?.split(',') ?? known;
  const stranger = names.find((name) => !known.some((each) => each === name));
  if (stranger !== undefined) throw new Error(`--${flag} takes ${known.join(', ')}, not "${stranger}".`);
  return known.filter((name) => names.includes(name));
}

function numberOf(flag: string, given: string, least: number): number {
  if (!(Number(given) >= least)) throw new Error(`--${flag} takes a number from ${least} up, not "${given}".`);
  return Number(given);
}

function describeMachine(): string {
  const memory = `${Math.round(totalmem() / 2 ** 30)} GB of memory`;
  return `${cpus().length} cores of ${cpus()[0]?.model ?? 'a CPU'}, ${memory}, ${type()}, Node ${process.version}`;
}

function describeFigures(figures: Figures): string {
  const described = (Object.entries(figures) as [Measure, Figure][]).map(
    ([measure, { values, isLowerBound, fault }]) =>
      fault
        ? `${measure} FAILED (${fault})`
        : `${measure} ${formatValue(measure, percentile(values, 0.5), isLowerBound)}`,
  );
  return described.join(', ');
}

async function main(): Promise<void> {
  const { values } = parseArgs({ options: OPTIONS });
  if (values.help) {
    console.log(HELP);
    return;
  }
  if (process.platform !== 'linux') throw new Error('The benchmark reads /proc, and so needs Linux.');
  const choice: Choice = {
    jobs: listOf('measures', values.measures, JOBS),
    projects: listOf('projects', values.projects, PROJECT_NAMES),
    tools: listOf('tools', values.tools, TOOL_NAMES),
    capSeconds: numberOf('cap', values.cap, 1),
  };
  const { capSeconds } = choice;
  const rounds = numberOf('rounds', values.rounds, 0);
  const onceOver = numberOf('once-over', values['once-over'], 0);
  const deadline = performance.now() + numberOf('minutes', values.minutes, 0) * 60_000;
  const results = values.fresh ? new Results() : Results.load(values.results);

  installPeers();
  choice.projects.forEach(prepareProject);
  const isWanted = (run: PlannedRun, round: number): boolean => {
    const done = results.runsOf(run).filter((each) => !isOutdated(each, { build: buildOf(run.tool), capSeconds }));
    return done.length <= round && done.every(({ seconds }) => seconds <= onceOver) && performance.now() < deadline;
  };
  let warmed: Promise<void> | undefined;
  for (let round = 0; round < rounds; round++) {
    for (const run of planRound(choice, round)) {
      if (!isWanted(run, round)) continue;
      await (warmed ??= warmUp(choice));
      const { job, subject, tool } = run;
      const context = { build: buildOf(tool), capSeconds, machine: describeMachine(), date: new Date().toISOString() };
      const [load = 0, started] = [loadavg()[0], performance.now()];
      const figures = await run.take();
      results.add({ job, subject, tool, ...context, load, seconds: (performance.now() - started) / 1000, figures });
      results.save(values.results);
      console.error(`round ${round + 1}, ${subject}, ${tool}: ${describeFigures(figures)}`);
    }
  }
  console.log(fullReport(results));
  if (!values['no-page'] && results.runs.length) await writePage(results);
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
});
