// The other checkers' ranges and codes are those that Pyright 1.1.414 and ty 1.5.0 give. Their messages are shortened.
import { describe, expect, it } from 'vitest';
import { findTwins, type Report } from '../../client/src/duplicates/same-mistake';

/** The marked text, the code, the message, and what differs from an error of Pyright's. */
type Marked = readonly [string, string, string, Partial<Report>?];

const WARNING = { severity: 1 };
const TY = { source: 'ty' };

/** The marked texts of our reports that stay. */
function left(text: string, ours: Marked[], theirs: Marked[]): string[] {
  const toReport = ([marked, code, message, rest]: Marked): Report => {
    const start = text.indexOf(marked);
    expect(start).toBeGreaterThanOrEqual(0);
    return { start, end: start + marked.length, code, message, source: 'Pyright', severity: 0, ...rest };
  };
  const reports = ours.map(toReport);
  const twins = findTwins(reports, theirs.map(toReport), text);
  return reports.filter((report) => !twins.has(report)).map(({ start, end }) => text.slice(start, end));
}

const TYPO: Marked = ['"totl"', 'unknown-key', 'Order has no key "totl". Did you mean "total"?'];
const OPTIONAL: Marked = ['"note"', 'optional-key', '"note" of Order may be absent.', WARNING];
const FREE: Marked = ['"free"', 'wrong-value', '"total" of Order must be float, not str.'];
const COMMA: Marked = ['2', 'syntax-error', 'Expected a comma or a closing bracket.'];

describe('our report is hidden', () => {
  it.each<[string, string, Marked, Marked]>([
    ['on the same range', 'o["totl"]', TYPO, ['"totl"', 'invalid-typed-dict-key', 'Unknown key', TY]],
    ['inside a wider one', 'o["totl"]', TYPO, ['o["totl"]', 'reportGeneralTypeIssues', '"totl" is not a key']],
    [
      'inside a call',
      'Order(totl=2)',
      ['totl', TYPO[1], TYPO[2]],
      ['Order(totl=2)', 'reportCallIssue', 'No overloads'],
    ],
    ['by an error, if it warns', 'o["note"]', OPTIONAL, ['o["note"]', 'reportTypedDictNotRequiredAccess', '"note"']],
    ['beside the target', 'o["total"] = "free"', FREE, ['o["total"]', 'reportGeneralTypeIssues', 'Could not assign']],
    ['around its end', 'f(1, **o)', ['**o', 'wrong-call', 'Twice.'], ['o', 'reportCallIssue', 'Unable to match']],
    [
      'by an unknown checker of TypedDicts',
      'o["totl"]',
      TYPO,
      ['"totl"', 'key', 'Not in TypedDict', { source: 'new' }],
    ],
    ["by Pyright's syntax error on its line", 'f(1 2)', COMMA, ['(', '', '"(" was not closed']],
    ["by a linter's syntax error", 'f(1 2)', COMMA, ['2', 'invalid-syntax', 'Expected a comma', { source: 'Ruff' }]],
  ])('%s', (_, text, ours, theirs) => {
    expect(left(text, [ours], [theirs])).toEqual([]);
  });
});

describe('our report stays', () => {
  it.each<[string, string, Marked, Marked]>([
    ['beside a spelling checker', 'o["totl"]', TYPO, ['totl', '', '"totl": Unknown word', { source: 'cSpell' }]],
    ['beside a linter', 'o["totl"]', TYPO, ['"totl"', 'Q000', 'Double quotes', { source: 'Ruff' }]],
    ['if theirs is milder', 'o["totl"]', TYPO, ['"totl"', 'invalid-key', '"totl"', WARNING]],
    ['under a side remark', 'f(o["totl"])', TYPO, ['o["totl"]', 'reportUnknownArgumentType', 'Type is unknown']],
    ['beside another mistake', 'f(o["totl"], "a")', TYPO, ['"a"', 'reportArgumentType', 'Not an int']],
    ['in a wrong argument', 'f(o["note"])', OPTIONAL, ['o["note"]', 'invalid-argument-type', 'Expected `int`', TY]],
    [
      'around a part',
      '{"id": x}',
      ['{"id": x}', 'missing-key', 'Order needs "total".'],
      ['x', 'reportUndefinedVariable', '"x"'],
    ],
    ['after an earlier statement', 'a.b\no["total"] = "free"', FREE, ['a.b', 'reportAttributeAccessIssue', '"b"']],
    ['under a syntax error', 'o["totl"]', TYPO, ['o["totl"]', '', 'Unexpected indentation']],
    ['if a syntax error meets a type error', 'f(1 2)', COMMA, ['2', 'reportCallIssue', 'Too many arguments']],
    [
      'if their syntax error is on another line',
      'f(1 2)\n)',
      COMMA,
      ['\n)', 'invalid-syntax', '', { ...TY, start: 7 }],
    ],
    ['on a plain dict', 'd["b"]', ['"b"', 'absent-key', 'No key "b".', WARNING], ['"b"', 'invalid-key', '"b"', TY]],
    ['if it is a probable typo', 'd["b"]', ['"b"', 'probable-typo', '"b"', WARNING], ['"b"', 'invalid-key', '"b"', TY]],
  ])('%s', (_, text, ours, theirs) => {
    expect(left(text, [ours], [theirs])).toEqual([ours[0]]);
  });
});

describe('one report on a whole display hides only one of ours', () => {
  const text = '{"total": "free", "totl": 1}';

  it('the one that it names', () => {
    expect(left(text, [FREE, TYPO], [[text, 'reportAssignmentType', '"totl" is undefined']])).toEqual(['"free"']);
  });

  it('or else the first', () => {
    expect(left(text, [TYPO, FREE], [[text, 'reportAssignmentType', 'Not assignable']])).toEqual(['"totl"']);
  });
});
