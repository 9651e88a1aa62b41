// The text of a baseline: JSON with one report a line, sorted by content, so that moving code changes nothing.
import { positionAt } from '../../schema/readers/input-error';
import { isObject, type Json, member, stringAt } from '../../schema/readers/json';
import { JsonParser, JsonSyntaxError } from '../../schema/readers/json-parser';
import type { Entry } from './entries';

const VERSION = 1;
const FIELDS = ['code', 'in', 'at', 'line'] as const;

/** The known reports, by the path of their file from the baseline's folder. */
export type Baseline = ReadonlyMap<string, readonly Entry[]>;

export function formatBaseline(baseline: Baseline): string {
  const lineOf = (entry: Entry): string =>
    `      { ${FIELDS.map((field) => `"${field}": ${JSON.stringify(entry[field])}`).join(', ')} }`;
  const files = [...baseline]
    .filter(([, entries]) => entries.length > 0)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, entries]) => `\n    ${JSON.stringify(name)}: [\n${entries.map(lineOf).sort().join(',\n')}\n    ]`);
  return `{\n  "version": ${VERSION},\n  "files": {${files.join(',')}${files.length > 0 ? '\n  ' : ''}}\n}\n`;
}

/** Throws an Error whose message names the cause. */
export function parseBaseline(text: string): Baseline {
  const document = parseJson(text);
  const version = member(document, 'version');
  if (typeof version === 'number' && version > VERSION) {
    throw new Error(`It has version ${version}, and this dictshape reads version ${VERSION}. Upgrade dictshape.`);
  }
  if (version !== VERSION) throw damaged(`It has no "version": ${VERSION}.`);
  const files = member(document, 'files');
  if (!isObject(files)) throw damaged('It has no object of "files".');
  const baseline = new Map<string, Entry[]>();
  for (const [written, list] of files) {
    if (!Array.isArray(list)) throw damaged(`The reports of "${written}" are not a list.`);
    const entries = list.map((entry, index) => parseEntry(entry, `Report ${index + 1} of "${written}"`));
    const name = written.normalize();
    baseline.set(name, [...(baseline.get(name) ?? []), ...entries]);
  }
  return baseline;
}

function parseEntry(entry: Json, subject: string): Entry {
  const field = (name: keyof Entry): string => {
    const text = stringAt(entry, name);
    if (text === undefined) throw damaged(`${subject} has no text for "${name}".`);
    return text;
  };
  return { code: field('code'), in: field('in'), at: field('at'), line: field('line') };
}

function parseJson(text: string): Json {
  const faultAt = (offset: number, cause: string): Error => damaged(`Line ${positionAt(text, offset).line} ${cause}`);
  const conflict = /(?<![^\r\n])<{7}/.exec(text);
  if (conflict) throw faultAt(conflict.index, 'starts a merge conflict.');
  const parser = new JsonParser(text);
  try {
    const document = parser.value();
    if (Number.isNaN(parser.peek())) return document;
    throw new JsonSyntaxError('More text follows the end.', parser.offset);
  } catch (error) {
    throw error instanceof JsonSyntaxError ? faultAt(error.offset, `is not valid JSON. ${error.message}`) : error;
  }
}

function damaged(cause: string): Error {
  return new Error(`${cause} Mend the file, or delete it and run "dictshape check --update-baseline".`);
}
