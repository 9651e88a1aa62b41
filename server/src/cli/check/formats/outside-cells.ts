import type { Finding } from '../finding';

/** CI services know files and not cells, so a notebook's finding stands on line 1 and its message says where it is. */
export function outsideCells(finding: Finding): Finding {
  const { cell, line, message } = finding;
  if (cell === undefined) return finding;
  return {
    ...finding,
    line: 1,
    column: 1,
    endLine: 1,
    endColumn: 1,
    message: `Cell ${cell}, line ${line}: ${message}`,
  };
}
