import { afterEach, beforeEach, expect, it, vi } from 'vitest';
import { ReportFilter, WAIT_MS } from '../../client/src/duplicates/report-filter';
import type { Report } from '../../client/src/duplicates/same-mistake';

beforeEach(() => void vi.useFakeTimers());
afterEach(() => void vi.useRealTimers());

/** A document in which each `"typo…"` is a mistake. `history` has each set of our reports that was shown. */
function open(text: string, doubledRules = new Set<string>()) {
  const history: string[] = [];
  const show = (reports: Report[]) => history.push(reports.map(({ message }) => message).join(' '));
  const filter = new ReportFilter<Report>({ text: () => text, reportOf: (report) => report, show }, doubledRules);
  const reports = (source: string, code: string): Report[] =>
    [...text.matchAll(/"typo\w*"/g)].map(({ 0: message, index: start }) => {
      return { source, code, severity: 0, message, start, end: start + message.length };
    });
  const weReport = () => filter.setOurs(reports('dictshape', 'unknown-key'));
  return {
    filter,
    history,
    weReport,
    theyReport: () => filter.setTheirs(reports('ty', 'invalid-key')),
    edit: (start: number, end: number, inserted: string) => {
      text = text.slice(0, start) + inserted + text.slice(end);
      filter.edited([{ start, end, newLength: inserted.length }]);
    },
  };
}

function hidden(text: string) {
  const document = open(text);
  document.theyReport();
  document.weReport();
  expect(document.history.splice(0)).toEqual(['']);
  return document;
}

it('with no other checker, every report shows at once', () => {
  const { history, weReport, edit } = open('d["typo"]');
  weReport();
  edit(0, 0, 'd["typo2"]\n');
  weReport();
  expect(history).toEqual(['"typo"', '"typo2" "typo"']);
});

it('a report is hidden when the other comes, and shown again when it goes', () => {
  const { filter, history, weReport, theyReport } = open('d["typo"]');
  weReport();
  theyReport();
  expect(history).toEqual(['"typo"', '']);
  filter.setTheirs([]);
  vi.advanceTimersByTime(WAIT_MS);
  expect(history.at(-1)).toBe('"typo"');
});

it('a hidden report stays hidden while edits move it, however late the other checker is', () => {
  const { history, weReport, edit } = hidden('d["typo"]');
  for (const [start, end, inserted] of [
    [0, 0, '# a long remark\n'],
    [23, 23, 'graphy'],
    [0, 16, ''],
  ] as const) {
    edit(start, end, inserted);
    weReport();
    vi.advanceTimersByTime(WAIT_MS * 5);
  }
  expect(new Set(history)).toEqual(new Set(['']));
});

it('it stays hidden if its text is replaced by the same, and the other checker says nothing', () => {
  const { history, weReport, edit } = hidden('d["typo"]');
  edit(0, 9, 'd["typo"]');
  weReport();
  vi.advanceTimersByTime(WAIT_MS * 5);
  expect(new Set(history)).toEqual(new Set(['']));
});

it('it stays hidden if the other checker clears its reports and sets them again', () => {
  const { filter, history, theyReport } = hidden('d["typo"]');
  vi.advanceTimersByTime(WAIT_MS);
  filter.setTheirs([]);
  vi.advanceTimersByTime(WAIT_MS / 2);
  theyReport();
  vi.advanceTimersByTime(WAIT_MS);
  expect(new Set(history)).toEqual(new Set(['']));
});

it('a new report waits for a checker that had the last one of its rule, in any document', () => {
  const doubledRules = new Set<string>();
  const first = open('d["typo"]', doubledRules);
  first.theyReport();
  first.weReport();
  const { history, weReport, theyReport } = open('d["typo"]', doubledRules);
  weReport();
  vi.advanceTimersByTime(WAIT_MS - 1);
  theyReport();
  vi.advanceTimersByTime(WAIT_MS);
  expect(new Set(history)).toEqual(new Set(['']));
});

it('after one wait in vain, reports of that rule show at once', () => {
  const { filter, history, weReport, edit } = hidden('d["typo"]');
  filter.setTheirs([]);
  vi.advanceTimersByTime(WAIT_MS);
  edit(0, 0, 'd["typo2"]\n');
  weReport();
  expect(history.at(-1)).toBe('"typo2" "typo"');
});

it('a report that only we have stays through edits, though the other has more of its rule', () => {
  const { history, weReport, edit } = hidden('d["typo"]');
  edit(0, 0, 'e["typo2"]\n');
  weReport();
  vi.advanceTimersByTime(WAIT_MS);
  history.length = 0;
  edit(0, 0, '# a long remark\n');
  weReport();
  expect(history).toEqual(['"typo2"']);
});

it('reports from before an edit are not set again', () => {
  const { history, weReport, theyReport, edit } = open('d["typo"]');
  weReport();
  edit(0, 0, '\n');
  theyReport();
  vi.advanceTimersByTime(WAIT_MS);
  expect(history).toEqual(['"typo"']);
});

it("a hidden report is found from the other's squiggle, for its fixes", () => {
  const { filter } = hidden('d["typo"]');
  expect(filter.hiddenAt({ start: 3, end: 3 })).toMatchObject([{ source: 'dictshape' }]);
  expect(filter.hiddenAt({ start: 0, end: 0 })).toEqual([]);
});
