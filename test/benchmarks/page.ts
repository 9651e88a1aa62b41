// Fills the marked parts of docs/performance.md, and draws its chart. The prose around them stays.
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { format, resolveConfig } from 'prettier';
import { ROOT } from '../../scripts/paths';
import { drawChart } from './chart';
import { formatMedian, formatNumber, formatTable, formatTime, isMemory } from './format';
import { corpusPackageOf, PROJECT_NAMES, PROJECTS } from './projects';
import { type Measure, percentile, type Results, type Run } from './results';
import { absoluteTable, aimTable, growthTable, mustTable, REAL_PROJECTS, TARGETS, toolsFor } from './targets';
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

function projectTable(): string {
  const rows = REAL_PROJECTS.map((name) => {
    const { shape, edited } = PROJECTS[name];
    const pin = corpusPackageOf(name)?.requirements[0]?.replace('==', ' ') ?? name;
    return [pin, `\`${edited}\``, `\`${shape.name}\` in \`${shape.file}\``];
  });
  return formatTable([['Project', 'File typed in', 'Shared shape'], ...rows]);
}

/** Replaces what stands between `<!-- name -->` and `<!-- end -->`. */
export function fillPage(page: string, results: Results): string {
  const parts: Record<string, string> = {
    conditions: conditions(results),
    chart: '![Bar charts of the medians in the tables below](images/performance.svg)',
    musts: mustTable(results),
    aims: aimTable(results),
    absolute: absoluteTable(results),
    ahead: peersAhead(results),
    growth: growthTable(results),
    projects: projectTable(),
    rounds: `${roundsTable(results)}\n\n${faults(results.runs)}`,
    ...Object.fromEntries(TARGETS.map(({ measure }) => [measure, figureTable(results, measure)])),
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
