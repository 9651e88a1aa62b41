import { isRuleCode, type RuleCode, type Severity } from './rules';

export type Scope = 'shapes' | 'all';
export type RuleLevel = Severity | 'off';
export type PythonVersion = readonly [major: number, minor: number];

export interface Settings {
  readonly scope: Scope;
  readonly python: string | undefined;
  readonly pythonVersion: PythonVersion | undefined;
  readonly pythonPlatform: string | undefined;
  readonly extraPaths: readonly string[];
  readonly exclude: readonly string[];
  readonly rules: Readonly<Partial<Record<RuleCode, RuleLevel>>>;
  readonly baseline: string | undefined;
  readonly respectOtherIgnores: boolean;
  readonly strictKeyNarrowing: boolean;
  readonly besideChecker: boolean;
}

export const DEFAULT_SETTINGS: Settings = {
  scope: 'shapes',
  python: undefined,
  pythonVersion: undefined,
  pythonPlatform: undefined,
  extraPaths: [],
  exclude: [],
  rules: {},
  baseline: undefined,
  respectOtherIgnores: true,
  strictKeyNarrowing: false,
  besideChecker: false,
};

export const SCOPES: readonly Scope[] = ['shapes', 'all'];
export const RULE_LEVELS: readonly RuleLevel[] = ['error', 'warning', 'information', 'off'];

/** The versions whose syntax the parser knows and whose library the bundled typeshed describes. */
export const OLDEST_PYTHON: PythonVersion = [3, 8];
export const NEWEST_PYTHON: PythonVersion = [3, 15];

/** The values of `sys.platform` that Python documents. A typo would silently hide platform branches. */
const PLATFORM = /^(linux|darwin|win32|cygwin|android|ios|emscripten|wasi|aix|(freebsd|openbsd|netbsd|sunos)\d*)$/;

interface SettingDefinition<Value> {
  /** The name in `pyproject.toml` and on the command line. */
  readonly key: string;
  readonly description: string;
  /** Ends the sentence "… must be". */
  readonly expected: string;
  /** Gives nothing for a bad value. A table reports its bad entries to `complain` and keeps the others. */
  readonly read: (value: unknown, complain: (problem: string) => void) => Value | undefined;
}

export const SETTINGS: { readonly [Name in keyof Settings]: SettingDefinition<Settings[Name]> } = {
  scope: {
    key: 'scope',
    description: '`shapes` reports only the mistakes that a dict shape causes. `all` reports every type error found.',
    expected: listOf(SCOPES),
    read: (value) => SCOPES.find((scope) => scope === value),
  },
  python: {
    key: 'python',
    description: 'The interpreter or environment folder whose packages are imported. It is read, never run.',
    expected: 'the path of an interpreter or an environment folder',
    read: (value) => (isText(value) ? value : undefined),
  },
  pythonVersion: {
    key: 'python-version',
    description: "The Python version that `sys.version_info` stands for. By default, the environment's.",
    expected: `a string from "${OLDEST_PYTHON.join('.')}" to "${NEWEST_PYTHON.join('.')}"`,
    read: readVersion,
  },
  pythonPlatform: {
    key: 'python-platform',
    description: "The value of `sys.platform`. By default, this machine's.",
    expected: 'a value of sys.platform, such as "linux", "darwin" or "win32"',
    read: (value) => (isText(value) && PLATFORM.test(value) ? value : undefined),
  },
  extraPaths: {
    key: 'extra-paths',
    description: 'Folders that are searched for imports before all others.',
    expected: 'a list of folders',
    read: readTexts,
  },
  exclude: {
    key: 'exclude',
    description: 'Files and folders to leave out of `check` and of workspace-wide searches, as `.gitignore` patterns.',
    expected: 'a list of patterns',
    read: readTexts,
  },
  rules: {
    key: 'rules',
    description: 'The severity of each rule, by its code: `error`, `warning`, `information` or `off`.',
    expected: 'a table of rule codes and severities',
    read: readRules,
  },
  baseline: {
    key: 'baseline',
    description: 'A file of known reports to hide, as `dictshape check --update-baseline` writes it.',
    expected: 'the path of a file',
    read: (value) => (isText(value) ? value : undefined),
  },
  respectOtherIgnores: {
    key: 'respect-other-ignores',
    description: "Whether `# type: ignore` and other checkers' ignore comments silence dictshape too.",
    expected: 'true or false',
    read: readBoolean,
  },
  strictKeyNarrowing: {
    key: 'strict-key-narrowing',
    description: 'Whether `"k" in d` keeps the open TypedDicts of a union that do not declare the key.',
    expected: 'true or false',
    read: readBoolean,
  },
  besideChecker: {
    key: 'beside-checker',
    description:
      'Whether the editor leaves the reports and completions of declared TypedDicts, and syntax errors, ' +
      'to another language server. VS Code shows nothing twice without it.',
    expected: 'true or false',
    read: readBoolean,
  },
};

const SETTING_NAMES = Object.keys(SETTINGS) as (keyof Settings)[];

export interface ParsedSettings {
  /** The good values. A bad one is left out, so that it costs the user nothing else. */
  readonly settings: Partial<Settings>;
  /** One line each. */
  readonly problems: readonly string[];
}

/**
 * Validates a table of settings. `pyproject.toml` and flags spell names in kebab-case. Editors spell them in
 * either case, and send `null`, `""` or `[]` for a setting that the user left alone.
 */
export function parseSettings(table: unknown, source: 'file' | 'editor' = 'file'): ParsedSettings {
  if (table === undefined || table === null) return { settings: {}, problems: [] };
  if (!isTable(table)) return { settings: {}, problems: [`The settings must be a table, not ${show(table)}.`] };
  const settings: Record<string, unknown> = {};
  const problems: string[] = [];
  for (const [key, value] of Object.entries(table)) {
    if (value === undefined || (source === 'editor' && isUnset(value))) continue;
    const name = SETTING_NAMES.find((each) => SETTINGS[each].key === key || (source === 'editor' && each === key));
    if (!name) {
      problems.push(unknownSetting(key));
      continue;
    }
    const read = SETTINGS[name].read(value, (problem) => problems.push(problem));
    if (read === undefined) problems.push(`${key} must be ${SETTINGS[name].expected}, not ${show(value)}.`);
    else settings[name] = read;
  }
  return { settings, problems };
}

/** Later layers win. `rules` merge by code; every other setting is replaced whole. */
export function mergeSettings(...layers: readonly Partial<Settings>[]): Settings {
  return layers.reduce<Settings>((merged, layer) => {
    const given = Object.fromEntries(Object.entries<unknown>(layer).filter(([, value]) => value !== undefined));
    return { ...merged, ...given, rules: { ...merged.rules, ...layer.rules } };
  }, DEFAULT_SETTINGS);
}

export function compareVersions(a: PythonVersion, b: PythonVersion): number {
  return a[0] - b[0] || a[1] - b[1];
}

export function isTable(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value) && !(value instanceof Date);
}

function unknownSetting(key: string): string {
  const keys = SETTING_NAMES.map((name) => SETTINGS[name].key);
  const letters = (text: string): string => text.toLowerCase().replace(/[-_]|s$/g, '');
  const meant = keys.find((each) => letters(each) === letters(key));
  const advice = meant ? `Did you mean "${meant}"?` : `The settings are ${keys.join(', ')}.`;
  return `${show(key)} is not a setting. ${advice}`;
}

function readVersion(value: unknown): PythonVersion | undefined {
  // A number will not do: 3.10 and 3.1 are the same number.
  const match = typeof value === 'string' ? /^(\d+)\.(\d+)(?:\.\d+)?$/.exec(value.trim()) : null;
  if (!match) return undefined;
  const version: PythonVersion = [Number(match[1]), Number(match[2])];
  const isKnown = compareVersions(version, OLDEST_PYTHON) >= 0 && compareVersions(version, NEWEST_PYTHON) <= 0;
  return isKnown ? version : undefined;
}

function readRules(value: unknown, complain: (problem: string) => void): Settings['rules'] | undefined {
  if (!isTable(value)) return undefined;
  const rules: Partial<Record<RuleCode, RuleLevel>> = {};
  for (const [code, given] of Object.entries(value)) {
    const level = RULE_LEVELS.find((each) => each === given);
    if (!isRuleCode(code)) complain(`${show(code)} in rules is not the code of a rule.`);
    else if (!level) complain(`rules.${code} must be ${listOf(RULE_LEVELS)}, not ${show(given)}.`);
    else rules[code] = level;
  }
  return rules;
}

function readTexts(value: unknown): string[] | undefined {
  return Array.isArray(value) && value.every(isText) ? value : undefined;
}

function readBoolean(value: unknown): boolean | undefined {
  return typeof value === 'boolean' ? value : undefined;
}

function isText(value: unknown): value is string {
  return typeof value === 'string' && value !== '';
}

function isUnset(value: unknown): boolean {
  return value === null || value === '' || (Array.isArray(value) && value.length === 0);
}

function listOf(choices: readonly string[]): string {
  const quoted = choices.map((choice) => `"${choice}"`);
  return `${quoted.slice(0, -1).join(', ')} or ${quoted.at(-1)}`;
}

/** Enough of a bad value to recognise it, and little enough to keep the message on one line. */
const MAX_SHOWN_LENGTH = 60;

function show(value: unknown): string {
  if (typeof value === 'number' || typeof value === 'bigint') return `the number ${value}`;
  const text = JSON.stringify(value, (_, each: unknown) => (typeof each === 'bigint' ? String(each) : each));
  return text.length > MAX_SHOWN_LENGTH ? `${text.slice(0, MAX_SHOWN_LENGTH)}…` : text;
}
