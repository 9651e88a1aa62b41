import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { parseSettings, type PythonVersion } from '../../../../shared/settings';
import { isIdentifier, isReservedName } from '../../generate/python/identifiers';
import { decodeText } from '../../syntax/decode';
import { attempt } from '../../workspace/disk';
import { parsePyproject } from '../../workspace/pyproject';
import { refuseBadOptions } from '../options';
import { CommandFailure } from '../terminal';

/** The first version whose `typing` has `NotRequired`. It is fixed, so that the output is the same on any machine. */
const DEFAULT_PYTHON: PythonVersion = [3, 11];

export const GENERATE_HELP = `Write TypedDicts from samples or a schema.

Usage: dictshape generate [OPTIONS] FILE...

A FILE holds samples (JSON, JSON Lines, YAML, TOML or CSV), a JSON Schema or an
OpenAPI 3 description. All samples are merged into one type. "-" or no FILE reads
standard input.

Options:
  --name NAME            The name of the type of one whole sample, or of the schema;
                         by default made from the schema's title or the file's name
  --output FILE          Write this file instead of standard output
  --force                Overwrite an --output file that this command did not write
  --check                Write nothing, and fail if the --output file is out of date
  --from KIND            auto (default), samples or schema
  --format FORMAT        json, yaml, toml, csv or tsv; by default from the file's name
  --delimiter CHAR       What separates the fields of CSV; by default found from the rows
  --python-version X.Y   The oldest Python that must run the output; by default
                         python-version in [tool.dictshape], or else ${DEFAULT_PYTHON.join('.')}
  --extra-items          Write a schema's additionalProperties as closed=True or
                         extra_items= (PEP 728); the default from Python 3.15
  -h, --help             Show this help

Exit code: 0 done, 1 --check found the file out of date, 2 could not do the job.

Examples:
  dictshape generate --name Order order-1.json order-2.json
  dictshape generate --name Event < events.jsonl
  dictshape generate --output api_types.py --check openapi.yaml
`;

const OPTIONS = {
  name: { type: 'string' },
  output: { type: 'string' },
  force: { type: 'boolean' },
  check: { type: 'boolean' },
  from: { type: 'string' },
  format: { type: 'string' },
  delimiter: { type: 'string' },
  'python-version': { type: 'string' },
  'extra-items': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

export const STANDARD_INPUT = '-';
export type InputKind = 'auto' | 'samples' | 'schema';
const FORMATS = ['json', 'yaml', 'toml', 'csv', 'tsv'] as const;
export type Format = (typeof FORMATS)[number];

export interface GenerateOptions {
  readonly files: readonly string[];
  readonly name: string | undefined;
  readonly output: string | undefined;
  readonly force: boolean;
  readonly check: boolean;
  readonly from: InputKind;
  readonly format: Format | undefined;
  readonly delimiter: string | undefined;
  readonly pythonVersion: PythonVersion;
  readonly extraItems: boolean;
}

export function parseGenerateOptions(args: string[]): GenerateOptions | 'help' {
  refuseBadOptions('generate', args, OPTIONS);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  if (values.help) return 'help';
  const { name, output, force = false, check = false, from = 'auto', 'extra-items': extraItems = false } = values;
  if (from !== 'auto' && from !== 'samples' && from !== 'schema') {
    throw new CommandFailure(`--from must be auto, samples or schema, not "${from}".`);
  }
  if (name !== undefined && (!isIdentifier(name) || name.startsWith('__'))) {
    throw new CommandFailure(`--name must be a Python class name, such as Order, not "${name}".`);
  }
  if (name !== undefined && isReservedName(name)) {
    throw new CommandFailure(`--name ${name} would hide Python's own ${name}. Choose another.`);
  }
  if (check && output === undefined) throw new CommandFailure('--check needs --output, the file to compare with.');
  if (force && output === undefined) throw new CommandFailure('--force needs --output, the file to overwrite.');
  const format = FORMATS.find((each) => each === values.format);
  if (format !== values.format) {
    throw new CommandFailure(`--format must be json, yaml, toml, csv or tsv, not "${values.format ?? ''}".`);
  }
  // A tab is hard to type in a shell.
  const delimiter = values.delimiter === '\\t' ? '\t' : values.delimiter;
  if (delimiter !== undefined && !/^[^"\r\n]$/u.test(delimiter)) {
    throw new CommandFailure(`--delimiter must be one character other than a quote, or \\t, not "${delimiter}".`);
  }
  if (positionals.length === 0 && process.stdin.isTTY) {
    throw new CommandFailure('name a file, or pipe JSON in. Try "dictshape generate --help".');
  }
  const { settings, problems } = parseSettings({ 'python-version': values['python-version'] });
  if (problems[0] !== undefined) throw new CommandFailure(`--${problems[0]}`);
  const pythonVersion = settings.pythonVersion ?? configuredVersion(resolve(dirname(output ?? '.'))) ?? DEFAULT_PYTHON;
  const files = positionals.length > 0 ? [...new Set(positionals)] : [STANDARD_INPUT];
  return { files, name, output, force, check, from, format, delimiter, pythonVersion, extraItems };
}

/** As for `check`, the nearest pyproject.toml that has a `[tool.dictshape]` decides. */
function configuredVersion(folder: string): PythonVersion | undefined {
  const path = join(folder, 'pyproject.toml');
  if (existsSync(path)) {
    const { settings, problems } = parsePyproject(attempt(() => decodeText(readFileSync(path))));
    if (problems[0] !== undefined) throw new CommandFailure(`${path}: ${problems[0]}`);
    if (settings) return settings.pythonVersion;
  }
  return dirname(folder) === folder ? undefined : configuredVersion(dirname(folder));
}
