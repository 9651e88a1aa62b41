/** Which format a file is in, and a reader for each. */
import { looksLikeSchema } from '../../schema/json-schema/detect';
import { CsvStream } from '../../schema/readers/csv-stream';
import { InputError } from '../../schema/readers/input-error';
import type { Json } from '../../schema/readers/json';
import { JsonStream } from '../../schema/readers/json-stream';
import { parseToml } from '../../schema/readers/toml';
import { attempt } from '../../workspace/disk';
import type { Format, GenerateOptions, InputKind } from './options';

const EXTENSIONS: readonly (readonly [RegExp, Format])[] = [
  [/\.(?:json|jsonl|ndjson|geojson|har)$/i, 'json'],
  [/\.ya?ml$/i, 'yaml'],
  [/\.toml$/i, 'toml'],
  [/\.csv$/i, 'csv'],
  [/\.tsv$/i, 'tsv'],
];
/** A comment, a document marker, a list item or a bare key: JSON starts with none of these. */
const YAML_START = /^\s*(?:#|%YAML|---|- |[\w$.-]+:\s)/;
/** These readers hold several objects for each value, so they get less room than JSON. */
const MAX_LENGTHS = { yaml: 32 * 2 ** 20, toml: 2 * 2 ** 20 };

export const loadYaml = (): Promise<typeof import('../../schema/readers/yaml')> => import('../../schema/readers/yaml');

export function formatByName(file: string): Format | undefined {
  return EXTENSIONS.find(([extension]) => extension.test(file))?.[1];
}

export function formatByStart(text: string): Format {
  return YAML_START.test(text) ? 'yaml' : 'json';
}

export function refuseLarge(format: keyof typeof MAX_LENGTHS, length: number): void {
  if (length <= MAX_LENGTHS[format]) return;
  throw new InputError(
    `The ${format.toUpperCase()} is larger than ${MAX_LENGTHS[format] / 2 ** 20} MB. Convert it to JSON.`,
  );
}

export interface Reader {
  write(text: string): void;
  end(): Promise<void> | void;
}

export interface Receiver {
  /** Takes a value that is a schema if it is the only one in its file and looks like one, or `--from` says so. */
  readonly onValue: (value: Json) => void;
  readonly onSample: (sample: Json) => void;
  readonly onRow: (row: Json) => void;
}

export function readerFor(format: Format, { from, delimiter }: GenerateOptions, receiver: Receiver): Reader {
  if (format === 'json') return new JsonStream(receiver.onValue);
  if (format === 'yaml') return wholeText(format, (text) => readYaml(text, from, receiver));
  if (from === 'schema') throw new InputError(`A schema must be JSON or YAML, not ${format.toUpperCase()}.`);
  if (format === 'toml') return wholeText(format, (text) => receiver.onSample(parseToml(text)));
  return new CsvStream(receiver.onRow, delimiter ?? (format === 'tsv' ? '\t' : undefined));
}

function wholeText(format: keyof typeof MAX_LENGTHS, read: (text: string) => Promise<void> | void): Reader {
  let text = '';
  return {
    write: (piece) => refuseLarge(format, (text += piece).length),
    end: () => read(text),
  };
}

/** A schema is YAML 1.2, where `enum: [yes, no]` lists strings. A sample is what PyYAML would load. */
async function readYaml(text: string, from: InputKind, { onValue, onSample }: Receiver): Promise<void> {
  const { checkedEventsOf, parseYaml } = await loadYaml();
  const events = checkedEventsOf(text);
  const isSchema = ([first = null, ...more]: Json[]): boolean =>
    from === 'schema' || (from === 'auto' && more.length === 0 && looksLikeSchema(first));

  const values = from === 'samples' ? [] : attempt(() => parseYaml(text, events));
  if (Array.isArray(values) && isSchema(values)) {
    for (const value of values) onValue(value);
    return;
  }
  // Only PyYAML knows tags such as `!!binary`, so a failure so far counts only for a schema.
  const samples = (await import('../../schema/readers/pyyaml')).parseYamlSamples(text, events);
  if (values instanceof Error && isSchema(samples)) throw values;
  for (const sample of samples) onSample(sample);
}
