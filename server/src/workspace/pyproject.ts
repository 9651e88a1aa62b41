import { isTable, parseSettings, type Settings } from '../../../shared/settings';
import { InputError } from '../schema/readers/input-error';
import { toPlain } from '../schema/readers/json';
import { parseToml } from '../schema/readers/toml';
import { attempt } from './disk';

export interface Pyproject {
  /** Nothing if the file has no `[tool.dictshape]`. */
  readonly settings: Partial<Settings> | undefined;
  /** The folders, relative to the file, in which build and test tools are told to find the project's packages. */
  readonly sourceFolders: readonly string[];
  readonly requiresPython: string | undefined;
  /** The whole file as plain data, for the tables of other tools. */
  readonly document: unknown;
  readonly problems: readonly string[];
  /** Whether the file is not valid TOML and says nothing of dictshape, so that no setting is lost with it. */
  readonly isBrokenForOthers: boolean;
}

/** The marks of Jinja, as in Cookiecutter and Copier, which may stand inside a string too. */
const JINJA_PLACEHOLDER = /\{\{.*\}\}|\{%|%\}|\{#/;
/** `$name`, `${name}`, `@NAME@`, `<%= name %>` and `[% if %]`, which are ordinary text inside a string. */
const BARE_PLACEHOLDER = /\$[{\w]|@\w+@|<%|\[%/;
const STRING_OR_COMMENT = /"(?:[^"\\]|\\.)*"?|'[^']*'?|#.*/g;

export function parsePyproject(text: string | Error): Pyproject {
  if (typeof text !== 'string') return { ...pyprojectOf(undefined), problems: [text.message] };
  const document = attempt(() => toPlain(parseToml(text)));
  if (!(document instanceof Error)) return pyprojectOf(document);

  const line = document instanceof InputError ? document.position?.line : undefined;
  const lines = text.split(/\r\n?|\n/);
  if (line !== undefined && hasPlaceholder(lines[line - 1] ?? '')) {
    // The rest of a template is often valid, and then it counts.
    const rest = lines.map((each, index) => (hasPlaceholder(each) ? standInFor(each, index) : each));
    return pyprojectOf(tomlIn(rest.join('\n')));
  }
  const cause = document.message.replace(/^Invalid TOML: |\.$/g, '');
  const problem = `${line === undefined ? 'The file' : `Line ${line}`} is not valid TOML: ${cause}.`;
  return { ...pyprojectOf(undefined), problems: [problem], isBrokenForOthers: !text.includes('dictshape') };
}

/** Another tool's file as plain data. Nothing if it is absent or not valid, which is for that tool to say. */
export function tomlIn(text: string | undefined): unknown {
  const document = text === undefined ? undefined : attempt(() => toPlain(parseToml(text)));
  return document instanceof Error ? undefined : document;
}

export function valueAt(table: unknown, ...keys: string[]): unknown {
  return keys.reduce((value, key) => (isTable(value) ? value[key] : undefined), table);
}

export function stringAt(table: unknown, ...keys: string[]): string | undefined {
  const value = valueAt(table, ...keys);
  return typeof value === 'string' ? value : undefined;
}

function pyprojectOf(document: unknown): Pyproject {
  const table = valueAt(document, 'tool', 'dictshape');
  const { settings, problems } = parseSettings(withoutPlaceholders(table));
  return {
    settings: table === undefined ? undefined : settings,
    sourceFolders: sourceFoldersOf(document),
    requiresPython:
      stringAt(document, 'project', 'requires-python') ??
      stringAt(document, 'tool', 'poetry', 'dependencies', 'python'),
    document,
    problems,
    isBrokenForOthers: false,
  };
}

function hasPlaceholder(line: string): boolean {
  return JINJA_PLACEHOLDER.test(line) || BARE_PLACEHOLDER.test(line.replace(STRING_OR_COMMENT, ''));
}

/** A table's header must stay one, or its keys would join the table above. */
function standInFor(line: string, index: number): string {
  return /^\s*\[(?!%)/.test(line) ? `[placeholder-${index}]` : '';
}

/** Leaves out the settings that a template has yet to fill in. A pattern may well name a template's folder. */
function withoutPlaceholders(table: unknown): unknown {
  if (!isTable(table)) return table;
  const isUnfilled = (value: unknown): boolean =>
    typeof value === 'string'
      ? JINJA_PLACEHOLDER.test(value)
      : typeof value === 'object' && Object.values(value ?? {}).some(isUnfilled);
  return Object.fromEntries(Object.entries(table).filter(([key, value]) => key === 'exclude' || !isUnfilled(value)));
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
