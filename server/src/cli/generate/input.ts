import { createReadStream, readFileSync, statSync } from 'node:fs';
import { relative, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { Decoder } from '../../schema/readers/decoder';
import type { Document, Path } from '../../schema/readers/document';
import { InputError, type Position } from '../../schema/readers/input-error';
import { MAX_VALUE_LENGTH, type Json } from '../../schema/readers/json';
import { JsonStream, locateInJson, parseJson } from '../../schema/readers/json-stream';
import type { ReadDocument } from '../../generate/schemas/resolver';
import { causeOf, errorCode } from '../../node/system-error';
import { attempt } from '../../workspace/disk';
import { STANDARD_INPUT } from './options';

const YAML_EXTENSION = /\.ya?ml$/i;
const JSON_EXTENSION = /\.(?:json|jsonl|ndjson|geojson|har)$/i;
/** A comment, a document marker, a list item or a bare key: JSON starts with none of these. */
const YAML_START = /^\s*(?:#|%YAML|---|- |[\w$.-]+:\s)/;
/** The YAML reader holds several objects for each value, so it gets less room than JSON. */
export const MAX_YAML_LENGTH = 32 * 1024 * 1024;

const loadYaml = (): Promise<typeof import('../../schema/readers/yaml')> => import('../../schema/readers/yaml');

export function displayName(file: string): string {
  return file === STANDARD_INPUT ? '<stdin>' : file;
}

/**
 * Reads a file named on the command line. If it holds one value, that is returned, as it may be a schema. If it holds
 * several, each goes to `onSample` as it is read, and none is kept.
 */
export async function readInput(file: string, onSample: (sample: Json) => void): Promise<Document | undefined> {
  const name = displayName(file);
  const values = new FirstOrAll(onSample);
  const json = new JsonStream((value) => values.add(value));
  let isYaml = formatByName(file);
  let text = '';
  try {
    for await (const piece of textOf(file)) {
      text = values.areSeveral ? '' : text + piece;
      if (isYaml === undefined) {
        // The first line with anything on it decides.
        if (!/\S[^]*\n|[[{]/.test(text)) continue;
        isYaml = YAML_START.test(text);
        if (!isYaml) json.write(text);
      } else if (!isYaml) json.write(piece);
      if (isYaml) refuseLargeYaml(text.length);
    }
    if (isYaml === undefined && !(isYaml = YAML_START.test(text))) json.write(text);

    const yaml = isYaml ? await loadYaml() : undefined;
    if (yaml) for (const value of yaml.parseYaml(text)) values.add(value);
    else json.end();
    const locate = (path: Path): Position => (yaml?.locateInYaml ?? locateInJson)(text, path);
    return values.only && { name, url: pathToFileURL(resolve(file)).href, root: values.only.value, locate };
  } catch (error) {
    throw inFile(name, error);
  }
}

/** Holds a first value back until it is known whether more follow. */
class FirstOrAll {
  only: { readonly value: Json } | undefined;
  areSeveral = false;

  constructor(private readonly onSample: (sample: Json) => void) {}

  add(value: Json): void {
    if (this.only) this.onSample(this.only.value);
    this.areSeveral ||= this.only !== undefined;
    this.only = this.areSeveral ? undefined : { value };
    if (this.areSeveral) this.onSample(value);
  }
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
      const isYaml = formatByName(path) ?? YAML_START.test(text);
      if (isYaml) refuseLargeYaml(text.length);
      const [root = null, ...more] = isYaml ? yaml.parseYaml(text) : parseJson(text);
      if (more.length > 0) throw new InputError(SEVERAL_VALUES);
      return { name, url, root, locate: (steps) => (isYaml ? yaml.locateInYaml : locateInJson)(text, steps) };
    } catch (error) {
      throw inFile(name, error);
    }
  };
}

export const SEVERAL_VALUES = 'A schema is one value, but this file holds several.';

/** True for YAML, false for JSON, and undefined if the name does not say. */
function formatByName(file: string): boolean | undefined {
  return YAML_EXTENSION.test(file) || (JSON_EXTENSION.test(file) ? false : undefined);
}

function refuseLargeYaml(length: number): void {
  if (length > MAX_YAML_LENGTH)
    throw new InputError(`The YAML is larger than ${MAX_YAML_LENGTH / 2 ** 20} MB. Convert it to JSON.`);
}

function inFile(name: string, error: unknown): unknown {
  if (error instanceof InputError) return new InputError(error.message, error.position, name);
  if (errorCode(error) === 'EISDIR') return new InputError('This is a folder. Name the files in it.', undefined, name);
  const isSystemError = error instanceof Error && 'syscall' in error;
  return isSystemError ? new InputError(`Cannot read it: ${causeOf(error)}.`, undefined, name) : error;
}
