// Parses the samples and schemas that shapes are taken from, and keeps the latest few.
import { formatOfPath, type TextFile } from './outline';
import { readData } from './parse-data';
import type { Document } from './readers/document';
import { InputError, positionAt } from './readers/input-error';
import type { Json } from './readers/json';
import { JsonSyntaxError } from './readers/json-parser';
import { KeySpans } from './readers/key-spans';

export interface ParsedFile extends Document {
  readonly file: TextFile;
  readonly spans: KeySpans;
}

/** Each request follows the flow anew, so the files that were parsed last are kept, up to this much text. */
const MAX_KEPT_LENGTH = 8 * 2 ** 20;
const kept = new Map<string, { readonly text: string; readonly parsed: ParsedFile | InputError }>();

/** The root of a file of rows is the list of them. Throws an InputError if the file is malformed. */
export function parsedFile(file: TextFile): ParsedFile {
  const { path, text } = file;
  let known = kept.get(path);
  kept.delete(path);
  if (known?.text !== text) {
    known = { text, parsed: parse(file) };
    let length = text.length;
    for (const [other, { text: its }] of [...kept].reverse())
      if ((length += its.length) > MAX_KEPT_LENGTH) kept.delete(other);
  }
  kept.set(path, known);
  if (known.parsed instanceof InputError) throw known.parsed;
  return known.parsed;
}

function parse(file: TextFile): ParsedFile | InputError {
  const { path, text } = file;
  const format = formatOfPath(path);
  const spans = new KeySpans();
  let root: Json | undefined;
  try {
    root = readData(text, format, spans);
  } catch (error) {
    // The reader's own message may quote a value, which may be a secret.
    const position =
      error instanceof JsonSyntaxError
        ? positionAt(text, error.offset)
        : error instanceof InputError
          ? error.position
          : undefined;
    return new InputError(`It is not valid ${format.name.toUpperCase()}, or is nested too deeply.`, position);
  }
  if (root === undefined) return new InputError('It must hold exactly one document.');
  return { file, spans, root, name: path, url: urlOfPath(path), locate: () => undefined };
}

function urlOfPath(path: string): string {
  return new URL(`file:///${path.replace(/^\//, '').split('/').map(encodeURIComponent).join('/')}`).href;
}

export function pathOfUrl(url: string): string {
  return decodeURIComponent(new URL(url).pathname).replace(/^\/(?=[a-z]:)/i, '');
}
