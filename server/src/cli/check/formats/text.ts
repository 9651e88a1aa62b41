import { eastAsianWidth } from 'get-east-asian-width';
import type { Severity } from '../../../../../shared/rules';
import { type Excerpt, type Finding, relativePath } from '../finding';
import { counted, printable, usesColor } from '../../terminal';

/** The parameters of the terminal's "select graphic rendition". */
const STYLES = { error: '1;31', warning: '1;33', information: '1;36', place: '1', margin: '2' } as const;

type Paint = (style: keyof typeof STYLES, text: string) => string;

const NOUNS: readonly (readonly [Severity, string])[] = [
  ['error', 'error'],
  ['warning', 'warning'],
  ['information', 'note'],
];

/** One line a finding, and nothing else. */
export function formatConcise(findings: readonly Finding[]): string {
  const paint = painter();
  return findings.map((each) => `${heading(each, paint)} ${printable(each.message.replace(/\n\s*/g, ' '))}\n`).join('');
}

/** Each finding with its line of source. */
export function formatFull(findings: readonly Finding[]): string {
  const paint = painter();
  const blocks = findings.map((finding) => {
    const message = finding.message.split('\n').map(printable).join('\n  ');
    const source = finding.excerpt ? sourceLines(finding, finding.excerpt, paint) : '';
    return `${heading(finding, paint)} ${message}\n${source}\n`;
  });
  return blocks.join('');
}

/** One line a rule, the commonest first. */
export function formatStatistics(findings: readonly Finding[]): string {
  const paint = painter();
  const groups = new Map<string, { severity: Severity; count: number; files: Set<string> }>();
  for (const { severity, code, path } of findings) {
    const label = `${severity}[${code}]`;
    const group = groups.get(label) ?? { severity, count: 0, files: new Set() };
    groups.set(label, group);
    group.count++;
    group.files.add(path);
  }
  const rows = [...groups].sort(([a, one], [b, other]) => other.count - one.count || (a < b ? -1 : 1));
  const digits = String(rows[0]?.[1].count).length;
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows
    .map(
      ([label, { severity, count, files }]) =>
        `${String(count).padStart(digits)}  ${paint(severity, label.padEnd(width))}  in ${counted(files.size, 'file')}\n`,
    )
    .join('');
}

function painter(): Paint {
  return usesColor() ? (style, text) => `\x1b[${STYLES[style]}m${text}\x1b[0m` : (_, text) => text;
}

function heading({ path, cell, line, column, severity, code }: Finding, paint: Paint): string {
  // To GitHub Actions, a line of a log that starts with "::" is a command.
  const file = printable(relativePath(path)).replace(/^\s*::/, './$&');
  const place = `${file}:${cell === undefined ? '' : `cell ${cell}:`}${line}:${column}:`;
  return `${paint('place', place)} ${paint(severity, `${severity}[${code}]`)}`;
}

function sourceLines({ line, severity }: Finding, excerpt: Excerpt, paint: Paint): string {
  const shown = (text: string): string => printable(text.replaceAll('\t', '    '));
  const before = shown(excerpt.before);
  const marked = shown(excerpt.marked);
  const number = String(line).padStart(4);
  const underline = ' '.repeat(widthOf(before)) + paint(severity, '^'.repeat(Math.max(widthOf(marked), 1)));
  return (
    `${paint('margin', `${number} |`)} ${before}${marked}${shown(excerpt.after)}`.trimEnd() +
    `\n${paint('margin', `${' '.repeat(number.length)} |`)} ${underline}\n`
  );
}

/** The cells that a terminal gives to the text. */
function widthOf(text: string): number {
  let width = 0;
  for (const symbol of text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, '')) width += eastAsianWidth(symbol.codePointAt(0) ?? 0);
  return width;
}

export function formatCounts(findings: readonly Finding[], fileCount: number): string {
  const counts = NOUNS.flatMap(([severity, noun]) => {
    const count = findings.filter((finding) => finding.severity === severity).length;
    return count ? [counted(count, noun)] : [];
  });
  return `Checked ${counted(fileCount, 'file')}: ${counts.join(', ') || 'no problems'}.\n`;
}
