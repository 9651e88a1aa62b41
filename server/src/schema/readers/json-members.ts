import { JsonParser } from './json-parser';

const QUOTE = 0x22;
const BACKSLASH = 0x5c;

/**
 * Where the value of each key starts, in the JSON object at `offset`. The values are passed over and not checked, so
 * a few of them can be read from a file of many megabytes. Throws a JsonSyntaxError on a malformed key.
 */
export function memberOffsets(text: string, offset: number): Map<string, number> {
  const members = new Map<string, number>();
  const parser = new JsonParser(text);
  const marks = /["{}[\]]/g;
  const colon = /\s*:/y;
  marks.lastIndex = offset;
  for (let depth = 0; marks.test(text);) {
    const at = marks.lastIndex - 1;
    if (text.charCodeAt(at) !== QUOTE) {
      depth += text[at] === '{' || text[at] === '[' ? 1 : -1;
      if (depth <= 0) break;
      continue;
    }
    marks.lastIndex = colon.lastIndex = endOfString(text, at);
    if (depth !== 1 || !colon.test(text)) continue;
    parser.offset = at;
    const key = parser.value();
    if (typeof key === 'string') members.set(key, colon.lastIndex);
  }
  return members;
}

function endOfString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end >= 0; end = text.indexOf('"', end + 1)) {
    let slashes = 0;
    while (text.charCodeAt(end - slashes - 1) === BACKSLASH) slashes++;
    if (slashes % 2 === 0) return end + 1;
  }
  return text.length;
}
