import { isTable, parseSettings, type Settings } from '../../../shared/settings';
import { InputError } from '../schema/readers/input-error';
import { toPlain } from '../schema/readers/json';
import { parseToml } from '../schema/readers/toml';
import { asError } from './disk';

export interface Pyproject {
  /** Nothing if the file has no `[tool.dictshape]`. */
  readonly settings: Partial<Settings> | undefined;
  /** The folders, relative to the file, in which build and test tools are told to find the project's packages. */
  readonly sourceFolders: readonly string[];
  readonly problems: readonly string[];
}

export function parsePyproject(text: string | Error): Pyproject {
  const failed = (problem: string): Pyproject => ({ settings: undefined, sourceFolders: [], problems: [problem] });
  if (typeof text !== 'string') return failed(text.message);
  let document: unknown;
  try {
    document = toPlain(parseToml(text));
  } catch (error) {
    const line = error instanceof InputError ? error.position?.line : undefined;
    const cause = asError(error).message.replace(/^Invalid TOML: |\.$/g, '');
    return failed(`${line === undefined ? 'The file' : `Line ${line}`} is not valid TOML: ${cause}.`);
  }
  const table = valueAt(document, 'tool', 'dictshape');
  const { settings, problems } = parseSettings(table);
  return { settings: table === undefined ? undefined : settings, sourceFolders: sourceFoldersOf(document), problems };
}

function sourceFoldersOf(document: unknown): string[] {
  const tool = valueAt(document, 'tool');
  const poetryPackages = valueAt(tool, 'poetry', 'packages');
  return [
    valueAt(tool, 'setuptools', 'package-dir', ''),
    valueAt(tool, 'setuptools', 'packages', 'find', 'where'),
    valueAt(tool, 'maturin', 'python-source'),
    valueAt(tool, 'pytest', 'ini_options', 'pythonpath'),
    valueAt(tool, 'pytest', 'pythonpath'),
    Array.isArray(poetryPackages) ? poetryPackages.map((entry) => valueAt(entry, 'from')) : [],
  ]
    .flat()
    .filter((folder) => typeof folder === 'string');
}

function valueAt(table: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isTable(value) ? value[key] : undefined), table);
}
