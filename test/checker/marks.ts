import type { Report } from '../../server/src/workspace/workspace';
import type { Scope } from '../../shared/settings';

const MARK = /# ([EWIT])(\(all\))?: (.+?)(?=\s+# |\s*$)/g;
const MARK_WITHOUT_CODE = /# [EWIT](\(all\))?:?\s*$/;
const SEVERITIES: Record<string, string> = { E: 'error', W: 'warning', I: 'information' };

/** One line for each mark that has no report and each report that has no mark. */
export function differences(text: string, reports: readonly Report[], scope: Scope): string[] {
  const found: string[] = [];
  let start = 0;
  for (const line of text.split('\n')) {
    const end = start + line.length;
    const unmatched = reports.filter((report) => report.start >= start && report.start <= end);
    if (MARK_WITHOUT_CODE.test(line)) found.push(`${line.trim()} => the mark names no code`);
    for (const [mark, letter = '', onlyInAll, expectation = ''] of line.matchAll(MARK)) {
      if (onlyInAll && scope !== 'all') continue;
      const index = unmatched.findIndex((report) => meets(report, letter, expectation));
      if (index >= 0) unmatched.splice(index, 1);
      else found.push(`${line.trim()} => no report for ${mark}`);
    }
    for (const { severity, code, message } of unmatched) {
      found.push(`${line.trim()} => unexpected ${severity}[${code}] ${message}`);
    }
    start = end + 1;
  }
  return found;
}

function meets({ code, severity, message }: Report, letter: string, expectation: string): boolean {
  if (letter === 'T') return code === 'reveal-type' && message === `The type is ${expectation}.`;
  const [expectedCode, ...words] = expectation.split(' ');
  return severity === SEVERITIES[letter] && code === expectedCode && message.includes(words.join(' '));
}
