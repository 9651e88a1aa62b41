import type { Measure, Summary } from './results';

export function isMemory(measure: Measure): boolean {
  return measure === 'editorMemory' || measure === 'checkMemory';
}

/** Two digits at least; the machine's noise is larger than a third. */
export function formatNumber(value: number): string {
  return value >= 10 ? Math.round(value).toLocaleString('en') : value.toPrecision(2).replace(/^1\.0e\+1$/, '10');
}

export function formatTime(ms: number): string {
  return ms >= 1000 ? `${formatNumber(ms / 1000)} s` : `${formatNumber(ms)} ms`;
}

export function formatValue(measure: Measure, value: number, isLowerBound = false): string {
  const unit = isMemory(measure) ? 'MB' : measure === 'parser' ? 'MB/s' : undefined;
  return (isLowerBound ? 'over ' : '') + (unit ? `${formatNumber(value)} ${unit}` : formatTime(value));
}

export function formatMedian(measure: Measure, summary: Summary | 'failed' | undefined): string {
  if (typeof summary !== 'object') return summary ?? 'not run';
  return formatValue(measure, summary.median, summary.isLowerBound);
}

/** In Markdown. The first row is the head. */
export function formatTable(rows: readonly (readonly string[])[]): string {
  const [head = [], ...body] = rows;
  const widths = head.map((_, column) => Math.max(3, ...rows.map((row) => row[column]?.length ?? 0)));
  return [head, widths.map((width) => '-'.repeat(width)), ...body]
    .map((row) => `| ${row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(' | ')} |`)
    .join('\n');
}
