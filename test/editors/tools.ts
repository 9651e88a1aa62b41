// The editors and what drives them. They are large, so they live outside the project's dependencies.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join } from 'node:path';
import { version } from '../../package.json';
import { ROOT } from '../../scripts/paths';

export const TOOLS = process.env.DICTSHAPE_EDITOR_TOOLS ?? join(homedir(), '.cache/dictshape/editors');
export const CODE_SERVER = join(TOOLS, 'node_modules/code-server');
/** code-server needs a newer Node.js than dictshape does. */
export const NEWER_NODE = join(TOOLS, 'node_modules/node/bin/node');
export const VENV = join(TOOLS, 'venv');
const TY_VERSION = '1.5.0';
const TY_FOLDER = join(TOOLS, `ty-${TY_VERSION}`);
export const TY = join(TY_FOLDER, 'bin/ty');
/** What `npm run package` makes. */
export const VSIX = join(ROOT, `dictshape-${version}.vsix`);

const NPM_PACKAGES = ['code-server@4.139.1', 'node@24.21.0', 'playwright-core@1.66.1'];
const PYTHON_PACKAGES = ['openai==3.74.1'];
/** Debian's packages, by the program that shows each to be there. */
const SYSTEM_PACKAGES = {
  chromium: 'chromium',
  nvim: 'neovim',
  emacs: 'emacs-nox elpa-eglot',
  ip: 'iproute2',
  pgrep: 'procps',
};

export function findProgram(name: string): string | undefined {
  const folders = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin', '/sbin'];
  return folders.map((folder) => join(folder, name)).find(existsSync);
}

export function installTools(): void {
  const missing = Object.entries(SYSTEM_PACKAGES).filter(([program]) => !findProgram(program));
  if (missing.length > 0) {
    throw new Error(`Install these first: apt-get install ${missing.map(([, names]) => names).join(' ')}`);
  }
  installEditors();
  // Not in the environment, which the tests' projects import from.
  if (!existsSync(TY))
    run(TOOLS, join(VENV, 'bin/pip'), 'install', '--quiet', '--target', TY_FOLDER, `ty==${TY_VERSION}`);
}

function run(cwd: string, program: string, ...args: string[]): void {
  execFileSync(program, args, { cwd, stdio: 'inherit' });
}

function installEditors(): void {
  const stamp = join(TOOLS, 'installed.txt');
  const wanted = [...NPM_PACKAGES, ...PYTHON_PACKAGES].join('\n');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === wanted) return;

  mkdirSync(TOOLS, { recursive: true });
  writeFileSync(join(TOOLS, 'package.json'), '{ "private": true }\n');
  const install = ['install', '--ignore-scripts', '--omit=dev', '--no-audit', '--no-fund', '--loglevel=error'];
  run(TOOLS, 'npm', ...install, ...NPM_PACKAGES);
  run(TOOLS, 'npm', 'rebuild', 'node', '--loglevel=error');
  for (const folder of ['lib/vscode', 'lib/vscode/extensions']) run(join(CODE_SERVER, folder), 'npm', ...install);
  run(TOOLS, 'python3', '-m', 'venv', '--clear', VENV);
  run(TOOLS, join(VENV, 'bin/pip'), 'install', '--quiet', '--no-compile', ...PYTHON_PACKAGES);
  writeFileSync(stamp, wanted);
}
