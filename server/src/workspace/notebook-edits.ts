// Turns edits of a notebook's code into edits of its `.ipynb` file, for a notebook that no editor has open. Only the
// edited characters change, so outputs, indentation and the file's way of escaping all stay.
import { type Node, parseTree } from 'jsonc-parser';
import { attempt } from './disk';
import { type Notebook, parseNotebook, withFiniteNumbers } from './notebook';

interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly newText: string;
}

/** One of the JSON strings that a cell's source is made of. */
interface SourceString {
  readonly node: Node;
  /** The part of the cell's text that it holds. */
  readonly start: number;
  readonly end: number;
}

/** Nothing if `json` does not hold the code of `notebook`, or an edit falls in a cell with no string to put it in. */
export function editsInJson<Edit extends Replacement>(
  json: string,
  notebook: Notebook,
  edits: readonly Edit[],
): Edit[] | undefined {
  const onDisk = attempt(() => parseNotebook(json));
  if (onDisk instanceof Error || onDisk.text !== notebook.text) return undefined;
  const cells = valueOf(parseTree(withFiniteNumbers(json)), 'cells')?.children ?? [];
  const result: Edit[] = [];
  for (const edit of edits) {
    const place = onDisk.locate(edit.start, edit.end);
    if (!place) return undefined;
    const strings = sourceStrings(cells[Number(place.cell.id) - 1]);
    const first = strings.findLast(({ start }) => start <= place.start);
    if (!first) return undefined;
    // An edit over several lines writes its text into the first, and only deletes from the others.
    for (const each of [first, ...strings.filter(({ start }) => start > place.start && start < place.end)]) {
      const start = offsetInJson(json, each, Math.max(place.start, each.start));
      const end = offsetInJson(json, each, Math.min(place.end, each.end));
      result.push({ ...edit, start, end, newText: each === first ? JSON.stringify(edit.newText).slice(1, -1) : '' });
    }
  }
  return result;
}

/** Of a repeated key the last counts, as in `JSON.parse` and in Python. */
function valueOf(object: Node | undefined, key: string): Node | undefined {
  return object?.children?.findLast((property) => property.children?.[0]?.value === key)?.children?.[1];
}

function sourceStrings(cell: Node | undefined): SourceString[] {
  const source = valueOf(cell, 'source');
  let end = 0;
  return (source ? (source.children ?? [source]) : []).map((node) => {
    const start = end;
    end += String(node.value).length;
    return { node, start, end };
  });
}

/** Each escape of JSON stands for one UTF-16 unit. */
function offsetInJson(json: string, { node, start }: SourceString, offsetInCell: number): number {
  let at = node.offset + 1;
  for (let offset = start; offset < offsetInCell; offset++) {
    if (json[at] !== '\\') at++;
    else at += json[at + 1] === 'u' ? '\\u0000'.length : '\\n'.length;
  }
  return at;
}
