// Which edits a known report survives.
import { expect, test } from 'vitest';
import { linesOf } from '../../server/src/syntax/line-map';
import { entriesOf, newEntries } from '../../server/src/workspace/baseline/entries';
import { formatBaseline, parseBaseline } from '../../server/src/workspace/baseline/format';
import { pathOf, workspaceOf } from '../support/memory-host';

const ORDER = 'from typing import TypedDict\nclass Order(TypedDict):\n total: float\n id: int\norder: Order\n';
const READ = 'def f():\n print(order["totl"])\n';
const DISPLAY = 'def f():\n x: Order = {\n  "id": 1,\n }\n';

function reportsOn(code: string) {
  const workspace = workspaceOf({ 'a.py': ORDER + code });
  const file = workspace.file(pathOf('a.py'));
  const reports = workspace.diagnostics(file.path);
  const lines = reports.map(({ start }) => linesOf(file).lineText(linesOf(file).lineAt(start)));
  return { entries: entriesOf(file, reports), lines };
}

/** The lines of the reports on `after` that a baseline of `before` leaves. */
function newLines(before: string, after: string) {
  const known = parseBaseline(formatBaseline(new Map([['a.py', reportsOn(before).entries]]))).get('a.py') ?? [];
  const { entries, lines } = reportsOn(after);
  expect(Math.min(known.length, entries.length)).toBeGreaterThan(0);
  const fresh = newEntries(entries, known);
  return entries.flatMap((entry, index) => (fresh.has(entry) ? [lines[index]?.trim()] : []));
}

test.each([
  ['moved and indented', READ, 'import os\ndef f():\n if os:\n    print(order["totl"])\n'],
  ['given other line ends', READ, READ.replaceAll('\n', '\r\n')],
  ['wrapped', READ, 'def f():\n print(\n  order["totl"],\n )\n'],
  ['requoted in a renamed function', READ, "def g():\n print( order['totl'] )\n"],
  ['edited beside the squiggle', READ, 'def f():\n return order["totl"] + 1  # why\n'],
  ['wrapped from a line too long to keep', `def f():\n x: Order = {"id": ${'1'.repeat(150)}}\n`, DISPLAY],
  ['wrapped, with one letter under it', 'def f():\n print(order["id"].q)\n', 'def f():\n print(\n order["id"].q)\n'],
  ['put on one line', DISPLAY, 'def f():\n x: Order = {"id": 1}\n'],
  ['edited inside a long display', DISPLAY, DISPLAY.replace('1', '2')],
])('a report stays known when it is %s', (_, before, after) => {
  expect(newLines(before, after)).toEqual([]);
});

test.each([
  ['a copy', `${READ} print(order["totl"])\n`, 'print(order["totl"])'],
  ['the same key, above the known line', 'def f():\n x = order["totl"]\n print(order["totl"])\n', 'x = order["totl"]'],
  ['another misspelling', READ.replace('totl', 'ttal'), 'print(order["ttal"])'],
  ['the key in other code', 'def g():\n return order["totl"]\n', 'return order["totl"]'],
])('%s is new', (_, after, line) => {
  expect(newLines(READ, after)).toEqual([line]);
});

test('a mended display does not excuse another in its function', () => {
  expect(newLines(DISPLAY, DISPLAY.replace('x:', 'y:'))).toEqual(['y: Order = {']);
});

test('of two equal lines, the one in the known function is the known one', () => {
  const { entries } = reportsOn(`class A:\n def g(self):\n  print(order["totl"])\n${READ}`);
  expect([...newEntries(entries, reportsOn(READ).entries)].map((entry) => entry.in)).toEqual(['A.g']);
});

test('reordering code does not change the text of a baseline', () => {
  const other = 'def g():\n order["a"]\n';
  const textOf = (code: string) => formatBaseline(new Map([['a.py', reportsOn(code).entries]]));
  expect(textOf(READ + other)).toBe(textOf(other + READ));
});

test('a huge line is cut, between characters', () => {
  const [entry] = reportsOn(`order["${'😀'.repeat(5000)}"]\n`).entries;
  expect(entry?.at).toBe(`"${'😀'.repeat(119)}`);
});
