import { type Finding, relativePath } from '../finding';

export function formatJson(findings: readonly Finding[]): string {
  return toJson(
    findings.map(({ path, cell, line, column, endLine, endColumn, severity, code, message }) => ({
      file: relativePath(path),
      cell,
      line,
      column,
      endLine,
      endColumn,
      severity: severity === 'error' ? 'error' : 'warning',
      code,
      message,
    })),
  );
}

/** `JSON.stringify` leaves some control characters raw, and JSON gets printed to terminals too. */
export function toJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, undefined, 2).replace(/[\x7f-\x9f]/g, escape)}\n`;
}
