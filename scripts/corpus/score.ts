import type { Typo } from './plant';
import type { Report } from './tools';

export interface PlacedTypo extends Typo {
  readonly file: string;
}

/** The reports that planting brought. A message may quote the typo, so only place and code are compared. */
export function newReports(before: readonly Report[], after: readonly Report[]): Report[] {
  const identify = ({ file, line, column, code }: Report): string => JSON.stringify([file, line, column, code]);
  const known = new Set(before.map(identify));
  return after.filter((report) => !known.has(identify(report)));
}

/** Pyright marks the subscript, the display or the call, or else the keyword: always a range that holds the typo. */
export function holdsTypo({ file, line, column, endLine, endColumn }: Report, typo: PlacedTypo): boolean {
  const startsBefore = line < typo.line || (line === typo.line && column <= typo.column);
  const endsAfter = endLine > typo.line || (endLine === typo.line && endColumn > typo.column);
  return file === typo.file && startsBefore && endsAfter;
}

/** We mark the smallest range, which for a missing key is not the typo itself. */
export function isInStatement({ file, line }: Report, typo: PlacedTypo): boolean {
  return file === typo.file && typo.firstLine <= line && line <= typo.lastLine;
}
