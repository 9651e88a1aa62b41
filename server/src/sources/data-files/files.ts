import { fileOf } from '../../binder/scope';
import { type DataFormat, type DataOutline as Outline, fileName, isList } from '../../schema/outline';
import type { Call } from '../../syntax/nodes';
import type { Type } from '../../types/model';
import { typeOfOutline } from '../outline-types';
import { readers } from '../readers';

/** Each request follows the flow anew, so the outlines of this many files are kept. */
const MAX_KEPT_OUTLINES = 16;
const outlines = new Map<string, { readonly text: string; readonly outline: Outline | undefined }>();

export function outlineOf(path: string, text: string, format: DataFormat): Outline | undefined {
  const id = JSON.stringify([path, format]);
  const known = outlines.get(id);
  const latest = known?.text === text ? known : { text, outline: readers()?.parseData(text, format) };
  outlines.delete(id);
  outlines.set(id, latest);
  for (const oldest of outlines.keys()) if (outlines.size > MAX_KEPT_OUTLINES) outlines.delete(oldest);
  return latest.outline;
}

/** What `call` gives by reading a file; for a format of rows or documents, one of them. */
export function typeOfDataFile(call: Call, path: string, format: DataFormat): Type | undefined {
  const reader = fileOf(call);
  const file = reader.program.readDataFile(reader, path);
  const outline = file && outlineOf(file.path, file.text, format);
  if (!file || outline === undefined) return undefined;
  const isSeries = format.name === 'json-lines' || format.name === 'yaml-documents';
  const cases = isSeries && isList(outline) ? outline.items : [outline];
  return typeOfOutline({ cases }, { at: call, file, origin: `the data file ${fileName(file.path)}` });
}
