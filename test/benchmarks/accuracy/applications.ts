// The measured applications: published code that passes plain dicts around and has few TypedDicts.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { choose } from '../../../scripts/choose';
import { fetchPackage } from '../../../scripts/corpus/fetch';
import { PYTHON_VERSION } from '../../../scripts/corpus/packages';

/** The product is tuned on one half, so that the other half's figures say how it does on code it has not met. */
const HALVES = ['tuning', 'held-out'] as const;

export interface Application {
  readonly name: string;
  readonly version: string;
  /** The folder of its wheel that is measured. */
  readonly folder: string;
  readonly half: (typeof HALVES)[number];
}

const APPLICATIONS: readonly Application[] = [
  { name: 'ansible-core', version: '2.19.15', folder: 'ansible', half: 'tuning' },
  { name: 'scrapy', version: '2.19.0', folder: 'scrapy', half: 'tuning' },
  { name: 'chalice', version: '1.34.0', folder: 'chalice', half: 'tuning' },
  { name: 'zappa', version: '0.63.0', folder: 'zappa', half: 'tuning' },
  { name: 'yt-dlp', version: '2026.12.12', folder: 'yt_dlp', half: 'held-out' },
  { name: 'mkdocs', version: '1.6.1', folder: 'mkdocs', half: 'held-out' },
  { name: 'awscli', version: '1.46.3', folder: 'awscli', half: 'held-out' },
  { name: 'django', version: '5.2.20', folder: 'django', half: 'held-out' },
];

/** Pyrefly looks into functions without annotations only in a project that configures it. */
const PYPROJECT = `[tool.dictshape]
python-version = "${PYTHON_VERSION}"

[tool.pyright]
venvPath = "."
venv = ".venv"
pythonVersion = "${PYTHON_VERSION}"

[tool.ty.environment]
python-version = "${PYTHON_VERSION}"

[tool.pyrefly]
python-version = "${PYTHON_VERSION}"
`;

/** Those that a command line names, each by its own name or its half's, or else all. */
export function chooseApplications(names: readonly string[]): Application[] {
  const chosen = choose('application or half', names, [...HALVES, ...APPLICATIONS.map(({ name }) => name)]);
  return APPLICATIONS.filter(({ name, half }) => chosen.includes(name) || chosen.includes(half));
}

/**
 * Makes `root` a project with a copy of the application, taken from `from/NAME` or else fetched. Its environment is
 * empty, so that the figures do not depend on what the machine has installed.
 */
export function layOut({ name, version, folder }: Application, root: string, from: string | undefined): void {
  const project =
    from === undefined
      ? fetchPackage({ name: `untyped/${name}`, folder, requirements: [`${name}==${version}`] })
      : join(from, name);
  const source = join(project, folder);
  if (!existsSync(source)) throw new Error(`There is no copy of ${name} at ${source}.`);
  const isNeeded = (path: string): boolean => !/(?:__pycache__|\.(?:mo|po|rst))$/.test(path);
  cpSync(source, join(root, folder), { recursive: true, dereference: true, filter: isNeeded });
  writeFileSync(join(root, 'pyproject.toml'), PYPROJECT);
  execFileSync('python3', ['-m', 'venv', '--without-pip', join(root, '.venv')], { stdio: 'inherit' });
}
