// Turns edits of a notebook's code into edits of its `.ipynb` file, for a notebook that no editor has open. Only the
// edited characters change, so outputs, indentation and the file's way of escaping all stay.
import type { Json } from '../schema/readers/json';
import { JsonParser } from '../schema/readers/json-parser';
import { attempt } from './disk';
import { type Notebook, parseNotebook } from './notebook';

interface Replacement {
  readonly start: number;
  readonly end: number;
  readonly newText: string;
}

/** One of the JSON strings that a cell's source is made of. */
interface SourceString {
  /** Where its opening quote is in the JSON. */
  readonly quote: number;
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
  const cells = attempt(() => itemsAt(json, 0, 'cells'));
  if (cells instanceof Error) return undefined;
  const stringsByCell = new Map<number, SourceString[]>();
  const result: Edit[] = [];
  for (const edit of edits) {
    const place = onDisk.locate(edit.start, edit.end);
    const cell = place && cells[Number(place.cell.id) - 1];
    if (!place || !cell) return undefined;
    const strings = stringsByCell.get(cell.offset) ?? sourceStrings(json, cell.offset);
    stringsByCell.set(cell.offset, strings);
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

/** The items of the list at a key of the object at `objectOffset`, or the one value there if it is no list. */
function itemsAt(json: string, objectOffset: number, key: string): { offset: number; value: Json }[] {
  const parser = new JsonParser(json);
  parser.offset = objectOffset;
  parser.enter(key);
  if (json[parser.offset] !== '[') return [{ offset: parser.offset, value: parser.value() }];
  const items = [];
  while (json[parser.offset++] !== ']') {
    parser.peek();
    if (json[parser.offset] === ']') break;
    items.push({ offset: parser.offset, value: parser.value() });
    parser.peek();
  }
  return items;
}

function sourceStrings(json: string, cellOffset: number): SourceString[] {
  let end = 0;
  return itemsAt(json, cellOffset, 'source').map(({ offset, value }) => {
    const start = end;
    end += typeof value === 'string' ? value.length : 0;
    return { quote: offset, start, end };
  });
}

/** Each escape of JSON stands for one UTF-16 unit. */
function offsetInJson(json: string, { quote, start }: SourceString, offsetInCell: number): number {
  let at = quote + 1;
  for (let offset = start; offset < offsetInCell; offset++) {
    if (json[at] !== '\\') at++;
    else at += json[at + 1] === 'u' ? '\\u0000'.length : '\\n'.length;
  }
  return at;
}
