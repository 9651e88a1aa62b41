// Code that passes plain dicts around and has few annotations.
import { execFileSync } from 'node:child_process';
import { cpSync, existsSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { choose } from '../choose';
import { CORPUS, fetchPackage } from '../corpus/fetch';
import type { CorpusPackage } from '../corpus/packages';

export interface Project {
  readonly name: string;
  readonly root: string;
  /** The code, relative to the root. */
  readonly folder: string;
}

const PACKAGES: readonly CorpusPackage[] = [
  { name: 'django', folder: 'django', requirements: ['django==5.2.20'] },
  { name: 'botocore', folder: 'botocore', requirements: ['botocore==1.45.5'] },
  { name: 'ansible-core', folder: 'ansible', requirements: ['ansible-core==2.19.15'] },
];

const PROJECT_NAMES = ['stdlib', ...PACKAGES.map(({ name }) => name)];

/** Fetches those that a command line names, or else all. */
export function chooseProjects(names: readonly string[]): Project[] {
  return choose('project', names, PROJECT_NAMES).map(fetchProject);
}

function fetchProject(name: string): Project {
  const wanted = PACKAGES.find((each) => each.name === name);
  return wanted ? { name, root: fetchPackage(wanted), folder: wanted.folder } : copyStandardLibrary();
}

/** That of the `python3` on the path, with its tests if it has them. */
function copyStandardLibrary(): Project {
  const ask = 'import sys, sysconfig; print(sysconfig.get_path("stdlib")); print("%d.%d" % sys.version_info[:2])';
  const [source = '', version = ''] = execFileSync('python3', ['-c', ask], { encoding: 'utf8' }).split(/\r?\n/);
  const root = join(CORPUS, `stdlib-${version}`);
  if (!existsSync(root)) {
    const partial = `${root}.partial`;
    const filter = (path: string): boolean =>
      path.endsWith('.py') || (statSync(path).isDirectory() && !/^(?:site-packages|__pycache__)$/.test(basename(path)));
    rmSync(partial, { recursive: true, force: true });
    cpSync(source, partial, { recursive: true, dereference: true, filter });
    writeFileSync(join(partial, 'pyproject.toml'), `[tool.dictshape]\npython-version = "${version}"\n`);
    renameSync(partial, root);
  }
  return { name: 'stdlib', root, folder: '.' };
}
