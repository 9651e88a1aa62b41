import { visit } from 'jsonc-parser';
import { MAX_DATA_DEPTH, type DataOutline, type OutlineList, type OutlineTable, emptyTable, isTable } from '../outline';

/** Python reads these as floats. Strings are matched only so that they are passed over. */
const STRING_OR_SPECIAL_FLOAT = /"[^"\\]*(?:\\.[^"\\]*)*"?|NaN|Infinity/g;

function withPlainFloats(text: string): string {
  if (!/NaN|Infinity/.test(text)) return text;
  return text.replace(STRING_OR_SPECIAL_FLOAT, (part) => (part.startsWith('"') ? part : '0.'.padEnd(part.length, '0')));
}

/** `base` is where the text starts in its file. Throws if it is malformed. */
export function outlineOfJson(written: string, base = 0): DataOutline | undefined {
  const text = withPlainFloats(written);
  const top: OutlineList = { items: [] };
  const open: (OutlineList | OutlineTable)[] = [];
  let key = { name: '', start: 0, end: 0 };
  const add = (value: DataOutline): void => {
    const parent = open.at(-1) ?? top;
    if (isTable(parent)) parent.entries.set(key.name, { start: key.start, end: key.end, value });
    else parent.items.push(value);
  };
  const begin = (value: OutlineList | OutlineTable): void => {
    add(value);
    if (open.push(value) > MAX_DATA_DEPTH) throw new RangeError('The value is nested too deep.');
  };
  visit(
    text,
    {
      onObjectBegin: () => begin(emptyTable()),
      onArrayBegin: () => begin({ items: [] }),
      onObjectEnd: () => open.pop(),
      onArrayEnd: () => open.pop(),
      onObjectProperty: (name, offset, length) => {
        key = { name, start: base + offset + 1, end: base + offset + length - 1 };
      },
      onLiteralValue: (value: unknown, offset, length) => {
        if (typeof value === 'number') add(/[.e]/i.test(text.slice(offset, offset + length)) ? 'float' : 'int');
        else add(value === null ? 'None' : typeof value === 'string' ? 'str' : 'bool');
      },
      onError: () => {
        throw new SyntaxError('The text is not JSON.');
      },
    },
    { disallowComments: true },
  );
  return top.items[0];
}

/** What any one line may be. */
export function outlineOfJsonLines(text: string): OutlineList {
  return { items: [...text.matchAll(/\S[^\r\n]*/g)].flatMap((line) => outlineOfJson(line[0], line.index) ?? []) };
}
