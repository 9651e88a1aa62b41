// Decides which of our reports another extension shows too. Checkers put one mistake on different ranges and word it
// differently, so this weighs the place, the severity and the names that both quote. In doubt, ours stays.
import { isCommonRule } from '../../../shared/common-rules';

/** Offsets in a document. The end is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Report extends Span {
  readonly source: string;
  /** Empty if it has none. */
  readonly code: string;
  /** As VS Code counts: 0 is an error, and 3 a hint. */
  readonly severity: number;
  readonly message: string;
}

const ERROR = 0;
/** A linter or a spelling checker may mark the very same key, for a reason of its own. */
const TYPE_CHECKER = /pyright|pylance|mypy|pyrefly|pyre\b|zuban|^ty$/i;
/** What a strict checker says around a mistake, and not of it. */
const SIDE_REMARK = /^reportUnknown|^report(?:Explicit)?Any$|unused|unnecessary|deprecated|private/i;
const SYNTAX_CODE = /syntax|parse/i;
/** Pyright or ty lets some of these pass, so an error around one may well be about something else. */
const NOT_ALWAYS_CHECKED = new Set(['optional-key', 'non-literal-key', 'unsafe-removal']);
/** What lies between the target of an assignment and its value. */
const ASSIGNMENT = /^\s*[-+*/%&|^@<>]*=[\s(]*$/;

/** For each of our reports that is shown twice, the other one. A report of theirs stands for only one of ours. */
export function findTwins<Ours extends Report, Theirs extends Report>(
  ours: readonly Ours[],
  theirs: readonly Theirs[],
  text: string,
): Map<Ours, Theirs> {
  const pairs = ours
    .filter(({ code }) => isCommonRule(code))
    .flatMap((our) =>
      theirs
        .filter((their) => isSameMistake(our, their, text))
        .map((their) => ({ our, their, rank: rankOf(our, their), width: their.end - their.start })),
    );
  const twins = new Map<Ours, Theirs>();
  const taken = new Set<Theirs>();
  // Of several faults in a display, a checker that marks the whole display tells of the first.
  pairs.sort((a, b) => a.rank - b.rank || a.width - b.width || a.our.start - b.our.start);
  for (const { our, their } of pairs) {
    if (twins.has(our) || taken.has(their)) continue;
    twins.set(our, their);
    taken.add(their);
  }
  return twins;
}

function isSameMistake(our: Report, their: Report, text: string): boolean {
  if (their.severity > our.severity) return false;
  if (our.code === 'syntax-error') return isSyntaxError(their) && sharesLine(our, their, text);
  if (!isAtPlace(our, their, text) || !isTypeReport(their)) return false;
  if (isSameRange(our, their) || namesSameThing(our, their)) return true;
  if (NOT_ALWAYS_CHECKED.has(our.code)) return false;
  // A report inside ours is of a part, such as one value of a display that also lacks a key.
  return their.start <= our.start || their.end >= our.end;
}

function isSyntaxError({ source, code, severity }: Report): boolean {
  // Pyright gives its syntax errors no code.
  return code === '' ? severity === ERROR && TYPE_CHECKER.test(source) : SYNTAX_CODE.test(code);
}

function isTypeReport(report: Report): boolean {
  const { source, code, message } = report;
  return (
    (TYPE_CHECKER.test(source) || message.includes('TypedDict')) && !SIDE_REMARK.test(code) && !isSyntaxError(report)
  );
}

function isAtPlace(our: Report, their: Report, text: string): boolean {
  if (their.end > our.start) return their.start < our.end;
  // Pyright marks the target of `d["k"] = value`.
  return our.code === 'wrong-value' && ASSIGNMENT.test(text.slice(their.end, our.start));
}

function sharesLine(a: Span, b: Span, text: string): boolean {
  return !text.slice(Math.min(a.end, b.end), Math.max(a.start, b.start)).includes('\n');
}

/** Whether their message quotes the first name that ours quotes, which is the key if there is one. */
function namesSameThing(our: Report, their: Report): boolean {
  const name = /"([^"]+)"/.exec(our.message)?.[1];
  return name !== undefined && ['"', "'", '`'].some((quote) => their.message.includes(quote + name + quote));
}

/** Lower is likelier. */
function rankOf(our: Report, their: Report): number {
  return Number(!isSameRange(our, their)) * 2 + Number(!namesSameThing(our, their));
}

function isSameRange(a: Span, b: Span): boolean {
  return a.start === b.start && a.end === b.end;
}
