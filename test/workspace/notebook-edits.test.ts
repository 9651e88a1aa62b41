import { expect, test } from 'vitest';
import { parseNotebook } from '../../server/src/workspace/notebook';
import { editsInJson } from '../../server/src/workspace/notebook-edits';
import { applyEdits } from '../features/support';

/** The JSON after each `old` in the notebook's code has become `newText`. */
function replaced(json: string, old: string, newText: string) {
  const notebook = parseNotebook(json);
  const edits = [...notebook.text.matchAll(new RegExp(old, 'g'))].map(({ 0: match, index }) => {
    return { start: index, end: index + match.length, newText };
  });
  return applyEdits(json, editsInJson(json, notebook, edits) ?? []);
}

const code = (source: string, more = '') => `{"cell_type": "code",${more} "source": ${source}}`;
const notebookOf = (...cells: string[]) => `{\r\n\t"cells":[${cells.join(',\r\n')}] }`;

test.each([
  ['after escapes', String.raw`["\"\u00e9\ud83d\ude00é😀\\\/\"\n", "d[\"qty\"]"]`],
  ['in one string', String.raw`"a = 1\nd[\"qty\"]"`],
  ['at the start of a line, after an empty string', String.raw`["a\n", "", "qty\n", "qty"]`],
])('only the key changes %s', (_, source) => {
  const json = notebookOf(code(source));
  expect(replaced(json, 'qty', 'amount')).toBe(json.replaceAll('qty', 'amount'));
});

test('Markdown, outputs and an overridden source keep the same word', () => {
  const around = (key: string) =>
    notebookOf(
      '{"cell_type": "markdown", "source": ["qty"]}',
      code(`["${key}"]`, ' "outputs": [NaN, {"source": ["qty"], "x": -Infinity}], "source": ["qty"],'),
    );
  expect(replaced(around('qty'), 'qty', 'amount')).toBe(around('amount'));
});

test('a cell with an empty list for its source takes no edit', () => {
  const json = notebookOf(code('[ ]'));
  expect(editsInJson(json, parseNotebook(json), [{ start: 0, end: 0, newText: 'x' }])).toBeUndefined();
});

test('a key that is escaped or cut across strings is replaced whole, and the new text is escaped', () => {
  const json = notebookOf(code(String.raw`["d['q", "\u0074", "y']"]`));
  expect(parseNotebook(replaced(json, 'qty', 'a"\\\n')).cells[0]?.text).toBe(`d['a"\\\n']`);
});

test.each([notebookOf(code('["other"]')), '{'])('nothing is edited if the file has become %j', (json) => {
  const notebook = parseNotebook(notebookOf(code('["qty"]')));
  expect(editsInJson(json, notebook, [{ start: 0, end: 3, newText: 'x' }])).toBeUndefined();
});
