// Installs dictshape outside the checkout in each way that the manual names, and uses it: npm run check:packages
// The git URL and the hook take the last commit. It needs the npm registry, and PyPI for pre-commit.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { version } from '../package.json';
import { ROOT } from './paths';

const PRE_COMMIT = 'pre-commit==4.7.0';
/** Only a guard against a hang. */
const SERVER_TIMEOUT_MS = 60_000;
/** Only the installed typeshed knows what `reversed` gives. */
const PROGRAM = `from typing import TypedDict

class Order(TypedDict):
    total: float

def show(orders: list[Order]):
    print(list(reversed(orders))[0]["totl"])
`;

const scratch = mkdtempSync(join(tmpdir(), 'dictshape-packages-'));
/** Without what `npm run` adds, which would lead the inner npm back to this checkout. */
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)));
env.PATH = env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

function newProject(name: string): string {
  const project = join(scratch, name);
  mkdirSync(project);
  writeFileSync(join(project, 'app.py'), PROGRAM);
  writeFileSync(join(project, 'user.json'), '{"name": "Ada"}');
  return project;
}

async function diagnosticCodes(cwd: string, command: string): Promise<string[]> {
  const server = spawn(command, ['server', '--stdio'], { cwd, env, timeout: SERVER_TIMEOUT_MS });
  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = new Promise<{ diagnostics: { code: string }[] }>((resolve, reject) => {
    connection.onNotification('textDocument/publishDiagnostics', resolve);
    server.on('exit', () => reject(new Error('The server ended without diagnostics.')));
  });
  connection.listen();
  const textDocument = {
    uri: pathToFileURL(join(cwd, 'app.py')).href,
    languageId: 'python',
    version: 1,
    text: PROGRAM,
  };
  const opening = async (): Promise<void> => {
    await connection.sendRequest('initialize', { processId: process.pid, rootUri: null, capabilities: {} });
    await connection.sendNotification('initialized', {});
    await connection.sendNotification('textDocument/didOpen', { textDocument });
  };
  const [{ diagnostics }] = await Promise.all([published, opening()]);
  connection.end();
  return diagnostics.map(({ code }) => code);
}

async function tryInstall(name: string, isGlobal: boolean, ...specification: string[]): Promise<void> {
  const project = newProject(name);
  run(project, 'npm', 'install', `--global=${isGlobal}`, '--prefix', project, ...specification);
  const installed = readdirSync(join(project, isGlobal ? 'lib' : '', 'node_modules/dictshape'), {
    recursive: true,
    encoding: 'utf8',
  });
  for (const notice of ['dist/THIRD_PARTY_NOTICES.txt', 'dist/typeshed/LICENSE'])
    assert(installed.includes(notice), notice);
  assert.deepEqual(
    installed.filter((path) => /code-cache|^(server|test|node_modules)/.test(path)),
    [],
  );

  const command = join(project, isGlobal ? 'bin' : 'node_modules/.bin', 'dictshape');
  assert.equal(run(project, command, '--version'), `dictshape ${version}\n`);
  assertFindsTypo(project, command, 'check');
  assert.match(run(project, command, 'generate', 'user.json'), /class User\(TypedDict\):\n {4}name: str/);
  assert.deepEqual(await diagnosticCodes(project, command), ['unknown-key']);
  console.log(`${name}: checks, generates and serves`);
}

function assertFindsTypo(cwd: string, command: string, ...args: string[]): void {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  assert.match(stdout + stderr, /app\.py:7:\d+: error\[unknown-key\]/);
  assert.equal(status, 1);
}

function tryHook(): void {
  const project = newProject('hook');
  const revision = run(ROOT, 'git', 'rev-parse', 'HEAD').trim();
  const configuration = { repos: [{ repo: ROOT, rev: revision, hooks: [{ id: 'dictshape' }] }] };
  writeFileSync(join(project, '.pre-commit-config.yaml'), JSON.stringify(configuration));
  run(project, 'git', 'init', '--quiet');
  run(project, 'git', 'add', '.');
  run(scratch, 'python3', '-m', 'venv', 'tools');
  run(scratch, 'tools/bin/pip', 'install', '--quiet', '--disable-pip-version-check', PRE_COMMIT);
  env.PRE_COMMIT_HOME = join(scratch, 'pre-commit');
  assertFindsTypo(project, join(scratch, 'tools/bin/pre-commit'), 'run', '--all-files');
  console.log('pre-commit: the hook stops a typo');
}

async function main(): Promise<void> {
  run(ROOT, 'npm', 'pack', '--silent', '--pack-destination', scratch);
  await tryInstall('tarball', true, join(scratch, `dictshape-${version}.tgz`));
  const url = `git+${pathToFileURL(ROOT).href}`;
  await tryInstall('git', false, url);
  await tryInstall('git-global', true, '--install-links', url);
  tryHook();
}

void main().finally(() => rmSync(scratch, { recursive: true, force: true }));
