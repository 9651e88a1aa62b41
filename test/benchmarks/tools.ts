// The measured tools: how each is installed and started.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { devDependencies, version } from '../../package.json';
import { BIN, DIST, ROOT } from '../../scripts/paths';
import type { Scope } from '../../shared/settings';

export const CACHE = join(ROOT, '.cache/bench');
const VENV = join(CACHE, 'venv');
const PINS = { ty: '0.0.104', pyrefly: '1.4.1', mypy: '2.4.1' };

export const TOOL_NAMES = ['shapes', 'all', 'pyright', 'ty', 'pyrefly', 'mypy'] as const;
export type ToolName = (typeof TOOL_NAMES)[number];

export interface Tool {
  readonly title: string;
  readonly version: string;
  /** Only ours have one. */
  readonly scope?: Scope;
  /** Takes paths, and prints each report on a line that holds `file:line:`. */
  readonly check: readonly string[];
  readonly server?: readonly string[];
}

/**
 * An active environment would win over the project's own. With NODE_EXTRA_CA_CERTS, Node parses its certificates at
 * every start.
 */
export const ENVIRONMENT = {
  ...process.env,
  VIRTUAL_ENV: undefined,
  CONDA_PREFIX: undefined,
  NODE_EXTRA_CA_CERTS: undefined,
  NO_COLOR: '1',
};

export const PYTHON = join(VENV, 'bin/python');

function ours(title: string, scope: Scope): Tool {
  return {
    title,
    version,
    scope,
    check: [process.execPath, BIN, 'check', '--output-format', 'concise', '--scope', scope],
    server: [process.execPath, BIN, 'server', '--stdio'],
  };
}

/** Pyright empties its caches when it nears the limit of its heap, which would slow it unfairly. */
function pyright(script: string): string[] {
  return [process.execPath, '--max-old-space-size=8192', join(ROOT, 'node_modules/pyright', script)];
}

export const TOOLS: Record<ToolName, Tool> = {
  shapes: ours('dictshape', 'shapes'),
  all: ours('dictshape, scope all', 'all'),
  pyright: {
    title: 'Pyright',
    version: devDependencies.pyright,
    check: pyright('index.js'),
    server: [...pyright('langserver.index.js'), '--stdio'],
  },
  ty: {
    title: 'ty',
    version: PINS.ty,
    check: [join(VENV, 'bin/ty'), 'check', '--output-format', 'concise'],
    server: [join(VENV, 'bin/ty'), 'server'],
  },
  pyrefly: {
    title: 'Pyrefly',
    version: PINS.pyrefly,
    check: [join(VENV, 'bin/pyrefly'), 'check', '--output-format', 'min-text'],
    server: [join(VENV, 'bin/pyrefly'), 'lsp'],
  },
  mypy: {
    title: 'mypy',
    version: PINS.mypy,
    check: [join(VENV, 'bin/mypy'), '--cache-dir', '/dev/null', '--python-executable', '.venv/bin/python'],
  },
};

/** Changes with the tool's code, so that a resumed run keeps no figure of an earlier build. */
export function buildOf(name: ToolName): string {
  if (!TOOLS[name].scope) return TOOLS[name].version;
  const hash = createHash('sha256');
  for (const bundle of ['check.js', 'server.js']) hash.update(readFileSync(join(DIST, bundle)));
  return hash.digest('hex').slice(0, 12);
}

/** Pyright is a development dependency, and so is there already. */
export function installPeers(): void {
  const requirements = Object.entries(PINS).map(([name, pin]) => `${name}==${pin}`);
  const record = join(VENV, 'requirements.txt');
  if (existsSync(record) && readFileSync(record, 'utf8') === requirements.join('\n')) return;
  console.error(`Installing ${requirements.join(', ')}`);
  execFileSync('python3', ['-m', 'venv', VENV], { stdio: 'inherit' });
  const flags = ['--quiet', '--disable-pip-version-check', '--only-binary', ':all:'];
  execFileSync(PYTHON, ['-m', 'pip', 'install', ...flags, ...requirements], { stdio: 'inherit' });
  writeFileSync(record, requirements.join('\n'));
}
