// A baseline lists the reports that a team has accepted, so that only new ones show. This file says what a report is
// known by there: never a position or a message, so that it outlives moved lines and a reworded release.
import type { SourceFile } from '../../binder/source-file';
import { linesOf } from '../../syntax/line-map';
import type { Node } from '../../syntax/nodes';
import { forEachChild, holdsBlocks } from '../../syntax/walk';
import type { Report } from '../workspace';

export interface Entry {
  /** Any text, since another release may have other rules. */
  readonly code: string;
  /** The outermost function with its classes, such as `Cart.total`. Empty at the top of a module. */
  readonly in: string;
  /** The text under the squiggle. */
  readonly at: string;
  /** The line on which the squiggle starts. */
  readonly line: string;
}

/** Enough to tell reports apart, and little enough that generated code does not swell the file. */
const MAX_TEXT_LENGTH = 120;
/** How much source is read for that, so that many reports on one huge line cost little. */
const MAX_SOURCE_LENGTH = 2000;

/** One entry for each report. */
export function entriesOf(file: SourceFile, reports: readonly Report[]): Entry[] {
  const lines = linesOf(file);
  const owners = ownersByLine(file);
  const textOf = (start: number, end: number): string => {
    const text = file.text.slice(start, Math.min(end, start + MAX_SOURCE_LENGTH));
    return Array.from(text.replace(/\s+/g, ' ').trim()).slice(0, MAX_TEXT_LENGTH).join('');
  };
  return reports.map(({ code, start, end }) => {
    const line = lines.lineAt(start);
    return {
      code,
      in: owners[line] ?? '',
      at: textOf(start, end),
      line: textOf(lines.lineStart(line), lines.lineEnd(line)),
    };
  });
}

function ownersByLine(file: SourceFile): string[] {
  const lines = linesOf(file);
  const owners = new Array<string>(lines.lineCount).fill('');
  const visit = (node: Node, owner: string): void => {
    let inner = owner;
    if (node.kind === 'FunctionDef' || node.kind === 'ClassDef') {
      inner = owner === '' ? node.name.id : `${owner}.${node.name.id}`;
      owners.fill(inner, lines.lineAt(node.start), lines.lineAt(node.end - 1) + 1);
      // Whether a skipped body has been parsed by now must not change the answer.
      if (node.kind === 'FunctionDef' || node.skipped) return;
    }
    if (holdsBlocks(node)) forEachChild(node, (child) => visit(child, inner));
  };
  visit(file.tree, '');
  return owners;
}

/** How a display, a call or an import starts. When it has several lines, that may be all that is under the squiggle. */
const OPENING = /^(?:[[{]|[\w.]*\(|from \S+ import)/;

/** Each gives what must be equal for a report to be a known one, besides its code, or nothing. The surest is first. */
const LIKENESSES: readonly ((entry: Entry) => readonly string[] | undefined)[] = [
  (entry) => [entry.in, entry.at, entry.line],
  // The function was renamed, or the line moved to another.
  ({ at, line }) => [at, line],
  // The line was wrapped, or edited outside the squiggle. A bracket alone says too little.
  (entry) => (/^[[{(]$/.test(entry.at) ? undefined : [entry.in, entry.at]),
  // A display, a call or an import was wrapped, or edited inside.
  ({ in: owner, at, line }) => {
    const opening = OPENING.exec(at)?.[0];
    if (opening === undefined) return undefined;
    // A long line was cut, perhaps inside the squiggle.
    const start = line.includes(at) ? line.lastIndexOf(at) : line.indexOf(opening);
    return start < 0 ? undefined : [owner, line.slice(0, start) + opening];
  },
];

/** Those of one file's reports that are not known. An entry accepts one report, so a copy of a known mistake is new. */
export function newEntries(found: readonly Entry[], known: readonly Entry[]): Set<Entry> {
  const unmatched = new Set(found);
  const unused = new Set(known);
  for (const likeness of LIKENESSES) {
    const keyOf = (entry: Entry): string | undefined => likeness(entry)?.map(comparable).concat(entry.code).join('\0');
    const candidates = new Map<string | undefined, Entry[]>();
    for (const entry of unused) {
      const key = keyOf(entry);
      if (key !== undefined && !candidates.get(key)?.push(entry)) candidates.set(key, [entry]);
    }
    for (const entry of unmatched) {
      const match = candidates.get(keyOf(entry))?.pop();
      if (!match) continue;
      unused.delete(match);
      unmatched.delete(entry);
    }
  }
  return unmatched;
}

/** Without what a formatter changes: spaces, the kind of quote and a trailing comma. */
function comparable(text: string): string {
  return text
    .normalize()
    .replace(/\s/g, '')
    .replaceAll("'", '"')
    .replace(/,(?=[)\]}]|$)/g, '');
}
