import { createReadStream, readFileSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Decoder } from '../../schema/readers/decoder';
import type { Document, Path } from '../../schema/readers/document';
import { InputError, type Position } from '../../schema/readers/input-error';
import { MAX_VALUE_LENGTH, type Json } from '../../schema/readers/json';
import { locateInJson, parseJson } from '../../schema/readers/json-stream';
import { looksLikeSchema } from '../../schema/json-schema/detect';
import type { ReadDocument } from '../../schema/json-schema/resolver';
import { causeOf, errorCode } from '../../node/system-error';
import { attempt } from '../../workspace/disk';
import { formatByName, formatByStart, loadYaml, readerFor, refuseLarge, type Reader, type Receiver } from './formats';
import { STANDARD_INPUT, type GenerateOptions } from './options';

export function displayName(file: string): string {
  return file === STANDARD_INPUT ? '<stdin>' : file;
}

export interface Input {
  /** The file's content, if it is a schema. */
  readonly schema?: Document;
  /** Whether the file is a series of samples, as JSON Lines and CSV are. */
  readonly isSeries: boolean;
}

/** Reads a file named on the command line. Each sample goes to `onSample` as it is read, and none is kept. */
export async function readInput(
  file: string,
  options: GenerateOptions,
  onSample: (sample: Json) => void,
): Promise<Input> {
  const name = displayName(file);
  const values = new FirstOrAll(onSample);
  let format = options.format ?? formatByName(file);
  let text = '';
  const startReader = (): Reader => {
    const reader = readerFor((format ??= formatByStart(text)), options, values);
    reader.write(text);
    return reader;
  };
  try {
    let reader: Reader | undefined;
    for await (const piece of textOf(file)) {
      text = values.isSeries ? '' : text + piece;
      if (reader) reader.write(piece);
      // With no other sign of the format, the first line with anything on it decides.
      else if (format !== undefined || /\S[^]*\n|[[{]/.test(text)) reader = startReader();
    }
    await (reader ?? startReader()).end();
  } catch (error) {
    throw inFile(name, error);
  }
  const { only: root, isSeries } = values;
  if (root === undefined) return { isSeries };
  if (options.from === 'samples' || (options.from === 'auto' && !looksLikeSchema(root))) {
    onSample(root);
    return { isSeries };
  }
  const locateIn = format === 'yaml' ? (await loadYaml()).locateInYaml : locateInJson;
  const locate = (path: Path): Position => locateIn(text, path);
  return { schema: { name, url: pathToFileURL(resolve(file)).href, root, locate }, isSeries };
}

/** Holds a first value back until it is known whether more follow, as it may be a schema. */
class FirstOrAll implements Receiver {
  only: Json | undefined;
  isSeries = false;
  private hasSample = false;

  constructor(private readonly addSample: (sample: Json) => void) {}

  readonly onValue = (value: Json): void => {
    if (this.only === undefined && !this.hasSample) {
      this.only = value;
      return;
    }
    if (this.only !== undefined) this.onSample(this.only);
    this.only = undefined;
    this.onSample(value);
  };

  readonly onSample = (sample: Json): void => {
    this.isSeries ||= this.hasSample;
    this.hasSample = true;
    this.addSample(sample);
  };

  readonly onRow = (row: Json): void => {
    this.isSeries = true;
    this.onSample(row);
  };
}

async function* textOf(file: string): AsyncGenerator<string> {
  const decoder = new Decoder();
  const bytes: AsyncIterable<Uint8Array> = file === STANDARD_INPUT ? process.stdin : createReadStream(file);
  for await (const piece of bytes) yield decoder.decode(piece, false);
  yield decoder.decode(new Uint8Array(), true);
}

/** Reads the files that a schema's references lead to. */
export async function referenceReader(): Promise<ReadDocument> {
  // References are followed synchronously, so the YAML reader must be at hand before one needs it.
  const yaml = await loadYaml();
  return (url) => {
    const path = attempt(() => fileURLToPath(url));
    const status = typeof path === 'string' ? attempt(() => statSync(path)) : path;
    // A device or a pipe might never end.
    if (typeof path !== 'string' || status instanceof Error || !status.isFile()) return undefined;
    const name = relative('', path);
    try {
      if (status.size > MAX_VALUE_LENGTH)
        throw new InputError(`The file is larger than ${MAX_VALUE_LENGTH / 2 ** 20} MB.`);
      const text = new Decoder().decode(readFileSync(path), true);
      const isYaml = (formatByName(path) ?? formatByStart(text)) === 'yaml';
      if (isYaml) refuseLarge('yaml', text.length);
      const [root = null, ...more] = isYaml ? yaml.parseYaml(text) : parseJson(text);
      if (more.length > 0) throw new InputError(SEVERAL_VALUES);
      return { name, url, root, locate: (steps) => (isYaml ? yaml.locateInYaml : locateInJson)(text, steps) };
    } catch (error) {
      throw inFile(name, error);
    }
  };
}

export const SEVERAL_VALUES = 'A schema is one value, but this file holds several.';

function inFile(name: string, error: unknown): unknown {
  if (error instanceof InputError) return new InputError(error.message, error.position, name);
  if (errorCode(error) === 'EISDIR') return new InputError('This is a folder. Name the files in it.', undefined, name);
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? new InputError(`Cannot read it: ${causeOf(error)}.`, undefined, name) : error;
}
