// A grid of bar charts: a row for each measure, a column for each project.
import { formatMedian } from './format';
import type { Measure, Results } from './results';
import { REAL_PROJECTS, TARGETS, toolsFor } from './targets';
import { type ToolName, TOOLS } from './tools';

const LABEL_WIDTH = 140;
const PANEL_WIDTH = 190;
/** The rest of a panel is for the figure beside its longest bar. */
const LONGEST_BAR = 105;
const BAR_PITCH = 15;
const MARGIN = 16;
const COLOURS: Partial<Record<ToolName, string>> = { shapes: '#0b62c4', all: '#6fb1f5' };
const PEER_COLOUR = '#9aa3ad';

function label(x: number, y: number, text: string, isBold = false): string {
  return `<text x="${x.toFixed(0)}" y="${y}"${isBold ? ' font-weight="bold"' : ''}>${text}</text>`;
}

/** Bars start at zero, and the longest of each panel fills it. */
function panel(
  results: Results,
  project: string,
  measure: Measure,
  tools: ToolName[],
  x: number,
  top: number,
): string[] {
  const summaries = tools.map((tool) => results.summary(project, tool, measure));
  const medians = summaries.map((summary) => (typeof summary === 'object' ? summary.median : 0));
  return tools.map((tool, index) => {
    const median = medians[index] ?? 0;
    const width = median && Math.max(1, (LONGEST_BAR * median) / Math.max(...medians));
    const y = top + index * BAR_PITCH;
    const bar = `<rect x="${x}" y="${y - 10}" width="${width.toFixed(1)}" height="11" fill="${COLOURS[tool] ?? PEER_COLOUR}"/>`;
    return bar + label(x + width + 4, y, formatMedian(measure, summaries[index]));
  });
}

export function drawChart(results: Results): string {
  const columnAt = (index: number): number => MARGIN + LABEL_WIDTH + index * PANEL_WIDTH;
  const parts = [
    label(
      MARGIN,
      22,
      'Medians; shorter is better. Each panel has its own scale. The peers check more than dictshape does.',
    ),
  ];
  let y = 48;
  parts.push(...REAL_PROJECTS.map((project, index) => label(columnAt(index), y, project, true)));
  for (const { title, measure } of TARGETS.filter(({ ours }) => ours === 'shapes')) {
    const tools = toolsFor(measure);
    parts.push(label(MARGIN, (y += 20), title, true));
    const top = y + BAR_PITCH + 2;
    parts.push(...tools.map((tool, index) => label(MARGIN, top + index * BAR_PITCH, TOOLS[tool].title)));
    parts.push(
      ...REAL_PROJECTS.flatMap((project, index) => panel(results, project, measure, tools, columnAt(index), top)),
    );
    y += tools.length * BAR_PITCH + 6;
  }
  const [width, height] = [columnAt(REAL_PROJECTS.length), y + MARGIN];
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" viewBox="0 0 ${width} ${height}" font-family="sans-serif" font-size="11" fill="#1f2328">`,
    '<title>Time and memory of dictshape and its peers</title>',
    '<rect width="100%" height="100%" fill="#fff"/>',
    ...parts,
    '</svg>\n',
  ].join('\n');
}
