import { relative, sep } from 'node:path';
import type { RuleCode, Severity } from '../../../../shared/rules';
import { type LineMap, linesOf } from '../../syntax/line-map';
import { entriesOf, type Entry } from '../../workspace/baseline/entries';
import type { Report, Workspace } from '../../workspace/workspace';

/** The first line of a finding, cut at the ends of its range. */
export interface Excerpt {
  readonly before: string;
  readonly marked: string;
  readonly after: string;
}

/** A report with all that any format prints, as plain data that can pass between threads. */
export interface Finding {
  readonly path: string;
  /** In a notebook: the cell, counted from 1 among all cells. The lines are then that cell's. */
  readonly cell?: number;
  /** From 1. A column counts code points, and the end is just past the last one. */
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  readonly endColumn: number;
  readonly severity: Severity;
  readonly code: RuleCode;
  readonly message: string;
  readonly excerpt?: Excerpt;
  /** What a baseline knows it by, if its file has a baseline. */
  readonly entry?: Entry;
}

/** Each part of an excerpt is cut to this length, so that a line of generated code does not flood a terminal. */
const MAX_EXCERPT_PART = 100;

export function findingsOf(workspace: Workspace, path: string): Finding[] {
  const reports = workspace.diagnostics(path);
  const wantsEntries = reports.length > 0 && workspace.settings(path).baseline !== undefined;
  const entries = wantsEntries ? entriesOf(workspace.file(path), reports) : [];
  return reports.map((report, index) => ({ ...placed(workspace, path, report), entry: entries[index] }));
}

function placed(workspace: Workspace, path: string, report: Report): Finding {
  const inCell = workspace.notebook(path)?.locate(report.start, report.end);
  if (!inCell) return toFinding(path, linesOf(workspace.file(path)), report);
  const { cell, start, end } = inCell;
  return { ...toFinding(path, linesOf(cell), { ...report, start, end }), cell: Number(cell.id) };
}

/** A finding about a file or a folder as a whole. */
export function unreadable(path: string, message: string): Finding {
  return { path, line: 1, column: 1, endLine: 1, endColumn: 1, severity: 'error', code: 'unreadable-file', message };
}

/** With forward slashes on every platform. */
export function relativePath(path: string, folder = process.cwd()): string {
  return relative(folder, path).replaceAll(sep, '/') || '.';
}

function toFinding(path: string, lines: LineMap, { start, end, severity, code, message }: Report): Finding {
  const from = lines.positionAt(start, 'utf-32');
  const to = lines.positionAt(end, 'utf-32');
  const range = { line: from.line + 1, column: from.character + 1, endLine: to.line + 1, endColumn: to.character + 1 };
  const isWholeFile = code === 'unreadable-file' || code === 'internal-error';
  return { path, ...range, severity, code, message, excerpt: isWholeFile ? undefined : excerptOf(lines, start, end) };
}

function excerptOf(lines: LineMap, start: number, end: number): Excerpt {
  const line = lines.lineAt(start);
  const lineEnd = lines.lineEnd(line);
  const markStart = Math.min(start, lineEnd);
  const markEnd = Math.min(end, lineEnd);
  return {
    before: keepEnd(lines.text.slice(lines.lineStart(line), markStart)),
    marked: keepStart(lines.text.slice(markStart, markEnd)),
    after: keepStart(lines.text.slice(markEnd, lineEnd)),
  };
}

function keepStart(text: string): string {
  if (text.length <= MAX_EXCERPT_PART) return text;
  return `${text.slice(0, MAX_EXCERPT_PART).replace(/[\ud800-\udbff]$/, '')}…`;
}

function keepEnd(text: string): string {
  if (text.length <= MAX_EXCERPT_PART) return text;
  return `…${text.slice(-MAX_EXCERPT_PART).replace(/^[\udc00-\udfff]/, '')}`;
}
