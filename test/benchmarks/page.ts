// Fills the marked parts of docs/performance.md, and draws its chart. The other figures go to the terminal.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../../scripts/paths';
import { drawChart } from './chart';
import { formatMedian, formatNumber, formatTable, formatTime, isMemory } from './format';
import { PROJECT_NAMES } from './projects';
import { type Measure, percentile, type Results, type Run } from './results';
import { describeVerdicts, REAL_PROJECTS, TARGETS, toolsFor } from './targets';
import { TOOL_NAMES, type ToolName, TOOLS } from './tools';

const PAGE = join(ROOT, 'docs/performance.md');
const CHART = join(ROOT, 'docs/images/performance.svg');
const LATENCIES: readonly Measure[] = ['keystroke', 'completion', 'hover', 'shapeEdit'];
const PEERS = TOOL_NAMES.filter((tool) => !TOOLS[tool].scope);

function distinct(items: readonly string[]): string[] {
  return [...new Set(items)];
}

function figureTable(results: Results, measure: Measure): string {
  const cell = (project: string, tool: ToolName): string => {
    const summary = results.summary(project, tool, measure);
    const median = formatMedian(measure, summary);
    if (typeof summary !== 'object' || isMemory(measure) || summary.cpuMs === undefined) return median;
    const p95 = LATENCIES.includes(measure) ? ` / ${formatTime(summary.p95)}` : '';
    return `${median}${p95} (${formatTime(summary.cpuMs)})`;
  };
  const tools = toolsFor(measure);
  const rows = PROJECT_NAMES.map((project) => [project, ...tools.map((tool) => cell(project, tool))]);
  return formatTable([['Project', ...tools.map((tool) => TOOLS[tool].title)], ...rows]);
}

function peersAhead(results: Results): string {
  const lines = TARGETS.flatMap(({ title, measure, ours }) => {
    const leads = PEERS.flatMap((peer) => {
      const projects = PROJECT_NAMES.filter((project) => {
        const [our, their] = [results.summary(project, ours, measure), results.summary(project, peer, measure)];
        if (typeof their !== 'object' || their.isLowerBound || !our) return false;
        return our === 'failed' || their.median < our.median;
      });
      return projects.length ? `${TOOLS[peer].title} on ${projects.join(', ')}` : [];
    });
    return leads.length ? `- **${title}:** ${leads.join('; ')}.` : [];
  });
  return lines.join('\n') || 'In none of the figures taken.';
}

/** How many rounds stand behind each figure, which also shows what was left out. */
function roundsTable(results: Results): string {
  const rows = (['editor', 'check'] as const).flatMap((job) => {
    return PROJECT_NAMES.map((subject) => [
      `${job}, ${subject}`,
      ...TOOL_NAMES.map((tool) =>
        job === 'editor' && !TOOLS[tool].server ? '' : String(results.runsOf({ job, subject, tool }).length),
      ),
    ]);
  });
  const others = (['references', 'parser', 'growth'] as const).map((job) => {
    const counts = results.runs.filter((run) => run.job === job).map((run) => results.runsOf(run).length);
    return `${job} ${counts.length ? Math.min(...counts) : 0}`;
  });
  const table = formatTable([['Rounds', ...TOOL_NAMES.map((tool) => TOOLS[tool].title)], ...rows]);
  return `${table}\n\nFewest rounds of the rest: ${others.join(', ')}.`;
}

function faults(runs: readonly Run[]): string {
  const lines = runs.flatMap(({ subject, tool, figures }) =>
    Object.entries(figures).flatMap(([measure, { fault }]) =>
      fault
        ? `- ${TOOLS[tool].title}, ${subject}, ${measure}: ${fault.split('\n')[0]?.replaceAll(ROOT, '.') ?? ''}.`
        : [],
    ),
  );
  return lines.length ? `These runs failed:\n\n${distinct(lines).join('\n')}` : 'No run gave a wrong answer.';
}

function conditions({ runs }: Results): string {
  const peers = PEERS.map((tool) => `${TOOLS[tool].title} ${TOOLS[tool].version}`).join(', ');
  const builds = distinct(runs.filter(({ tool }) => TOOLS[tool].scope).map(({ build }) => build)).length;
  const load = percentile(
    runs.map((run) => run.load),
    0.5,
  );
  return [
    `Measured on ${distinct(runs.map(({ date }) => date.slice(0, 10))).join(' and ')}, beside ${peers}.`,
    `Hardware: ${distinct(runs.map(({ machine }) => machine)).join('; and ')}.`,
    `The median load average, the benchmark's own included, was ${formatNumber(load)}.`,
    ...(builds > 1 ? [`Our figures come from ${builds} builds of dictshape.`] : []),
  ].join('\n');
}

const MEASURES = TARGETS.filter(({ ours }) => ours === 'shapes');

/** Each tool's lowest and highest median on the real projects. One failure spoils the cell. */
function summaryTable(results: Results): string {
  const cell = (tool: ToolName, measure: Measure): string => {
    const summaries = REAL_PROJECTS.map((project) => results.summary(project, tool, measure));
    if (summaries.includes('failed')) return 'failed';
    const taken = summaries.filter((summary) => typeof summary === 'object').sort((a, b) => a.median - b.median);
    const range = distinct([taken[0], taken.at(-1)].map((summary) => formatMedian(measure, summary))).join(' to ');
    return taken.length > 0 && taken.length < summaries.length ? `${range}, on ${taken.length} only` : range;
  };
  const rows = MEASURES.map(({ title, measure }) => [
    title,
    ...TOOL_NAMES.map((tool) => (toolsFor(measure).includes(tool) ? cell(tool, measure) : '')),
  ]);
  return formatTable([['Measure', ...TOOL_NAMES.map((tool) => TOOLS[tool].title)], ...rows]);
}

/** Every figure and every verdict. */
export function fullReport(results: Results): string {
  return [
    'A time is the median, then the 95th percentile after a slash, then the CPU time in brackets.',
    ...MEASURES.map(({ title, measure }) => `${title}:\n\n${figureTable(results, measure)}`),
    roundsTable(results),
    `Where a peer is ahead:\n\n${peersAhead(results)}`,
    describeVerdicts(results),
  ].join('\n\n');
}

/** Replaces what stands between `<!-- name -->` and `<!-- end -->`. */
export function fillPage(page: string, results: Results): string {
  const parts: Record<string, string> = {
    conditions: conditions(results),
    summary: `${summaryTable(results)}\n\n${faults(results.runs)}`,
  };
  return Object.entries(parts).reduce((text, [name, part]) => {
    const marked = new RegExp(`<!-- ${name} -->[^]*?<!-- end -->`);
    if (!marked.test(text)) throw new Error(`docs/performance.md has no part marked <!-- ${name} -->.`);
    return text.replace(marked, () => `<!-- ${name} -->\n\n${part}\n\n<!-- end -->`);
  }, page);
}

export async function writePage(results: Results): Promise<void> {
  const page = fillPage(readFileSync(PAGE, 'utf8'), results);
  writeFileSync(PAGE, await format(page, { ...(await resolveConfig(PAGE)), filepath: PAGE }));
  mkdirSync(dirname(CHART), { recursive: true });
  writeFileSync(CHART, drawChart(results));
}
