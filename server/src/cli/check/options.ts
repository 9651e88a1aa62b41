import { parseArgs } from 'node:util';
import { parseSettings, type Settings } from '../../../../shared/settings';
import { type FormatName, FORMATS, isFormatName } from './formats';
import { refuseBadOptions } from '../options';
import { CommandFailure } from '../terminal';

export const CHECK_HELP = `Report mistakes in the use of dict shapes.

Usage: dictshape check [OPTIONS] [PATH...]

A PATH is a file or a folder, by default the current folder. A folder is searched for
.py, .pyi and .ipynb files, less what .gitignore and the exclude setting name and less
virtual environments. A PATH itself is always checked.

Options:
  --output-format FORMAT   full (default), concise, json, github, gitlab or sarif
  --scope SCOPE            shapes (default): only mistakes that a dict shape causes
                           all: every type error found
  --python PATH            The interpreter or environment folder to import packages from
  --python-version X.Y     The Python version to check for; by default the environment's
  --baseline FILE          Hide the known reports that this file lists
  --update-baseline        Make the baseline list the reports of this run
  --no-baseline            Show all reports, whatever the baseline setting says
  --error-on-warning       Exit with 1 for a warning too
  --statistics             Count the reports of each rule instead of listing them
  --watch                  Check again after each change, until interrupted
  --tracked-only           In folders, check only the files that git tracks
  --fix                    First bring derived shapes up to date, in place
  --jobs N                 The number of threads; by default as many as pay off
  -h, --help               Show this help

Options override [tool.dictshape] in the nearest pyproject.toml.

Exit code: 0 no errors (warnings are allowed), 1 errors found, 2 could not do the job.

Examples:
  dictshape check
  dictshape check --scope all --python .venv src tests
  dictshape check --baseline dictshape-baseline.json --update-baseline
  dictshape check --output-format sarif > dictshape.sarif
`;

const OPTIONS = {
  'output-format': { type: 'string' },
  scope: { type: 'string' },
  python: { type: 'string' },
  'python-version': { type: 'string' },
  jobs: { type: 'string' },
  fix: { type: 'boolean' },
  baseline: { type: 'string' },
  'update-baseline': { type: 'boolean' },
  'no-baseline': { type: 'boolean' },
  'error-on-warning': { type: 'boolean' },
  statistics: { type: 'boolean' },
  watch: { type: 'boolean' },
  'tracked-only': { type: 'boolean' },
  help: { type: 'boolean', short: 'h' },
} as const;

/** Pairs of options that cannot both be given. A watch writes no file, as it would do so while the user types. */
const CONFLICTS = [
  ['watch', 'fix'],
  ['watch', 'update-baseline'],
  ['no-baseline', 'baseline'],
  ['no-baseline', 'update-baseline'],
] as const;

export interface CheckOptions {
  readonly help: boolean;
  readonly paths: readonly string[];
  readonly format: FormatName;
  readonly overrides: Partial<Settings>;
  readonly jobs: number | undefined;
  readonly fix: boolean;
  readonly baselineUse: 'apply' | 'update' | 'ignore';
  readonly errorOnWarning: boolean;
  readonly statistics: boolean;
  readonly watch: boolean;
  readonly trackedOnly: boolean;
}

export function parseCheckOptions(args: string[]): CheckOptions {
  refuseBadOptions('check', args, OPTIONS);
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const { 'output-format': format = 'full', scope, python, 'python-version': pythonVersion, jobs } = values;
  if (!isFormatName(format)) {
    throw new CommandFailure(`--output-format must be one of ${Object.keys(FORMATS).join(', ')}, not "${format}".`);
  }
  if (jobs !== undefined && !/^[1-9]\d*$/.test(jobs)) {
    throw new CommandFailure(`--jobs must be a whole number from 1 up, not "${jobs}".`);
  }
  const conflict = CONFLICTS.find((names) => names.every((name) => values[name] !== undefined));
  if (conflict) throw new CommandFailure(`--${conflict[0]} cannot be used with --${conflict[1]}.`);
  const { settings, problems } = parseSettings({
    scope,
    python,
    baseline: values.baseline,
    'python-version': pythonVersion,
  });
  if (problems[0] !== undefined) throw new CommandFailure(`--${problems[0]}`);
  return {
    help: values.help ?? false,
    paths: positionals.length ? positionals : ['.'],
    format,
    overrides: settings,
    jobs: jobs === undefined ? undefined : Number(jobs),
    fix: values.fix ?? false,
    baselineUse: values['update-baseline'] ? 'update' : values['no-baseline'] ? 'ignore' : 'apply',
    errorOnWarning: values['error-on-warning'] ?? false,
    statistics: values.statistics ?? false,
    watch: values.watch ?? false,
    trackedOnly: values['tracked-only'] ?? false,
  };
}
