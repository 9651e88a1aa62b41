// A bundle of its own, which the server loads when code first reads a data file. Nothing else may import it.
import type { DataFormat, DataOutline } from '../outline';
import { outlineOfCsv } from './csv';
import { outlineOfJson, outlineOfJsonLines } from './json';
import { outlineOfToml } from './toml';
import { outlinesOfYaml } from './yaml';

/** A file is parsed while the user waits for a completion. Of a file of rows, only this much is read. */
export const MAX_DATA_LENGTH = 2 ** 20;

export function parseData(text: string, format: DataFormat): DataOutline | undefined {
  try {
    return parse(text, format);
  } catch {
    // Each parser throws in its own way, and its message may quote the file.
    return undefined;
  }
}

function parse(text: string, format: DataFormat): DataOutline | undefined {
  const isTooLong = text.length > MAX_DATA_LENGTH;
  const rows = isTooLong ? text.slice(0, text.lastIndexOf('\n', MAX_DATA_LENGTH) + 1) : text;
  if (format.name === 'csv') return outlineOfCsv(rows, format.delimiter, format.skipsSpace);
  if (format.name === 'json-lines') return outlineOfJsonLines(rows);
  if (isTooLong) return undefined;
  if (format.name === 'json') return outlineOfJson(text);
  if (format.name === 'toml') return outlineOfToml(text);
  const items = outlinesOfYaml(text);
  return format.name === 'yaml-documents' ? { items } : items.length === 1 ? items[0] : undefined;
}
