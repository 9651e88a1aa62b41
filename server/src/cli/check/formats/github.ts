// Workflow commands of GitHub Actions, which show as annotations.
import { type Finding, relativePath } from '../finding';
import { printable } from '../../terminal';
import { outsideCells } from './outside-cells';

const COMMANDS = { error: 'error', warning: 'warning', information: 'notice' } as const;

export function formatGithub(findings: readonly Finding[]): string {
  return findings.map(outsideCells).map(annotation).join('');
}

function annotation({ path, line, column, endLine, endColumn, severity, code, message }: Finding): string {
  const file = relativePath(path, process.env.GITHUB_WORKSPACE);
  // GitHub takes columns only for an annotation on one line.
  const columns = line === endLine ? `,col=${column},endColumn=${endColumn}` : '';
  const properties = `title=dictshape (${code}),file=${escapeProperty(file)},line=${line},endLine=${endLine}${columns}`;
  // The log shows the message alone, so it repeats the place.
  return `::${COMMANDS[severity]} ${properties}::${escapeData(`${file}:${line}:${column}: ${message}`)}\n`;
}

function escapeData(text: string): string {
  return printable(text.replace(/[%\r\n]/g, encodeURIComponent));
}

function escapeProperty(text: string): string {
  return escapeData(text).replace(/[:,]/g, encodeURIComponent);
}
