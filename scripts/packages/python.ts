// The ways that need only Python. Each runs with a PATH that leads to no Node.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { version } from '../../package.json';
import { ROOT } from '../paths';
import {
  assertContents,
  assertFindsTypo,
  assertWorks,
  env,
  GIT_URL,
  newProject,
  PROGRAM,
  run,
  scratch,
} from './scratch';

const PRE_COMMIT = 'pre-commit==4.7.0';
const UV = 'uv==0.13.15';
const PYTHON = run(scratch, 'python3', '-c', 'import sys; print(sys.executable)').trim();

export async function tryWheel(): Promise<void> {
  await tryPip('wheel', builtWheel());
}

export async function tryPipFromGit(): Promise<void> {
  await tryPip('pip-git', GIT_URL);
}

export function tryUvx(): void {
  const uvx = join(environmentWith(join(scratch, 'uv'), UV), 'uvx');
  const sources = [builtWheel(), GIT_URL];
  const project = projectWithLibrary('uvx');
  env.UV_CACHE_DIR = join(scratch, 'uv-cache');
  for (const source of sources) {
    assertFindsTypo(project, uvx, '--python', PYTHON, '--from', source, 'dictshape', 'check');
  }
}

export function tryHook(): void {
  const hook = [join(environmentWith(join(scratch, 'tools'), PRE_COMMIT), 'pre-commit'), 'run', '--all-files'] as const;
  const project = projectWithLibrary('hook');
  const revision = run(ROOT, 'git', 'rev-parse', 'HEAD').trim();
  const configuration = { repos: [{ repo: ROOT, rev: revision, hooks: [{ id: 'dictshape' }] }] };
  writeFileSync(join(project, '.pre-commit-config.yaml'), JSON.stringify(configuration));
  run(project, 'git', 'init', '--quiet');
  run(project, 'git', 'add', '.');
  env.PRE_COMMIT_HOME = join(scratch, 'pre-commit');
  assertFindsTypo(project, ...hook);

  writeFileSync(join(project, 'app.py'), 'plain = {"a": 1}\nprint(plain["other"])\n');
  writeFileSync(join(project, 'untracked.py'), PROGRAM);
  assert.match(run(project, ...hook), /Passed[^]*warning\[absent-key\]/);
}

async function tryPip(name: string, specification: string): Promise<void> {
  const project = newProject(name);
  const bin = environmentWith(join(project, '.venv'), specification);
  assertContents(join(sitePackagesOf(bin), 'dictshape'));
  await assertWorks(project, join(bin, 'dictshape'));
  assertFindsTypo(project, join(bin, 'python'), '-m', 'dictshape', 'check');
}

function builtWheel(): string {
  const wheel = join(scratch, `dictshape-${version}-py3-none-any.whl`);
  if (existsSync(wheel)) return wheel;
  run(scratch, join(environmentWith(join(scratch, 'builder')), 'pip'), 'wheel', '--quiet', '--no-deps', ROOT);
  return wheel;
}

/** Its typo shows only to one who finds its environment, which nothing but PATH leads to. */
function projectWithLibrary(name: string): string {
  const project = newProject(name);
  const bin = environmentWith(join(scratch, `${name}-environment`));
  writeFileSync(join(sitePackagesOf(bin), 'shop.py'), PROGRAM);
  writeFileSync(join(project, 'app.py'), 'from shop import Order\n\ndef show(order: Order):\n    order["totl"]\n');
  env.PATH = [bin, env.PATH].join(delimiter);
  return project;
}

/** Makes a virtual environment, and gives the folder of its commands. */
function environmentWith(folder: string, ...packages: string[]): string {
  hideNode();
  run(scratch, PYTHON, '-m', 'venv', folder);
  if (packages.length > 0) run(scratch, join(folder, 'bin/pip'), 'install', '--quiet', ...packages);
  return join(folder, 'bin');
}

function sitePackagesOf(bin: string): string {
  return run(scratch, join(bin, 'python'), '-c', 'import site; print(site.getsitepackages()[0])').trim();
}

/** Node may share its folder with git and the shell, so PATH becomes a folder of links to all other commands. */
function hideNode(): void {
  const commands = join(scratch, 'commands');
  if (!existsSync(commands)) {
    mkdirSync(commands);
    const seen = new Set(['node', 'nodejs', 'npm', 'npx']);
    for (const folder of env.PATH?.split(delimiter).filter((each) => existsSync(each)) ?? []) {
      for (const name of readdirSync(folder)) {
        if (!seen.has(name)) symlinkSync(join(folder, name), join(commands, name));
        seen.add(name);
      }
    }
  }
  env.PATH = commands;
  env.PIP_DISABLE_PIP_VERSION_CHECK = '1';
  delete env.VIRTUAL_ENV;
  assert(spawnSync('node', ['--version'], { env }).error, 'Node is still on PATH');
}
