import { parse } from 'csv-parse/sync';
import { type OutlineTable, emptyTable } from '../outline';

/** Any row after the header. */
export function outlineOfCsv(text: string, delimiter: string, skipsSpace: boolean): OutlineTable | undefined {
  const [names] = parse(text, { delimiter, ltrim: skipsSpace, relax_quotes: true, to: 1 });
  if (!names) return undefined;
  const row = emptyTable();
  let end = 0;
  for (const name of names) {
    const isQuoted = text.startsWith('"', end + (/^ */.exec(skipsSpace ? text.slice(end) : '')?.[0].length ?? 0));
    const written = isQuoted ? name.replaceAll('"', '""') : name;
    const start = Math.max(end, text.indexOf(written, end + Number(isQuoted)));
    row.entries.set(name, { start, end: start + written.length, value: 'str' });
    end = start + written.length + Number(isQuoted) + delimiter.length;
  }
  return row;
}
