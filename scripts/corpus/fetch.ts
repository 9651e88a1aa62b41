import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../paths';
import { type CorpusPackage, PYTHON_VERSION } from './packages';

export const CORPUS = join(ROOT, '.cache/corpus');

/**
 * Lays a package out as a user's project: its code in a folder of its own, its dependencies in `.venv` beside it.
 * Only wheels are taken, so none of the fetched code runs. Gives the project's folder.
 */
export function fetchPackage({ name, folder, requirements }: CorpusPackage): string {
  const project = join(CORPUS, name);
  const record = join(project, 'requirements.txt');
  const wanted = requirements.join('\n') + '\n';
  if (existsSync(record) && readFileSync(record, 'utf8') === wanted) return project;

  console.error(`Fetching ${name}`);
  rmSync(project, { recursive: true, force: true });
  const sitePackages = join(project, `.venv/lib/python${PYTHON_VERSION}/site-packages`);
  mkdirSync(sitePackages, { recursive: true });
  const flags = '--quiet --disable-pip-version-check --no-deps --no-compile --only-binary :all:'.split(' ');
  const target = ['--python-version', PYTHON_VERSION, '--ignore-requires-python', '--target', sitePackages];
  execFileSync('python3', ['-m', 'pip', 'install', ...flags, ...target, ...requirements], { stdio: 'inherit' });
  renameSync(join(sitePackages, folder), join(project, folder));

  writeFileSync(join(project, '.venv/pyvenv.cfg'), `version = ${PYTHON_VERSION}.0\n`);
  writeFileSync(
    join(project, 'pyproject.toml'),
    `[tool.dictshape]\npython-version = "${PYTHON_VERSION}"\n\n` +
      `[tool.pyright]\nvenvPath = "."\nvenv = ".venv"\npythonVersion = "${PYTHON_VERSION}"\n`,
  );
  writeFileSync(record, wanted);
  return project;
}
