// GitLab's Code Quality report.
import { type Finding, relativePath } from '../finding';
import { toJson } from './json';
import { outsideCells } from './outside-cells';

const SEVERITIES = { error: 'major', warning: 'minor', information: 'info' } as const;

export async function formatGitlab(findings: readonly Finding[]): Promise<string> {
  const { createHash } = await import('node:crypto');
  const occurrences = new Map<string, number>();
  const issues = findings.map((finding) => {
    const { line, endLine, severity, code, message } = outsideCells(finding);
    const path = relativePath(finding.path, process.env.CI_PROJECT_DIR);
    // A fingerprint must be unique. It leaves the line out, so that code that merely moves brings no "new" issue.
    const identity = JSON.stringify([path, code, finding.message]);
    const occurrence = (occurrences.get(identity) ?? 0) + 1;
    occurrences.set(identity, occurrence);
    return {
      description: message,
      check_name: code,
      fingerprint: createHash('sha256').update(`${identity}${occurrence}`).digest('hex'),
      severity: SEVERITIES[severity],
      location: { path, lines: { begin: line, end: endLine } },
    };
  });
  return toJson(issues);
}
