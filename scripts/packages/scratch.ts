// A scratch folder outside the checkout, and the trials that every way of installing must pass there.
import assert from 'node:assert/strict';
import { execFileSync, spawn, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { version } from '../../package.json';
import { ROOT } from '../paths';

export const GIT_URL = `git+${pathToFileURL(ROOT).href}`;
/** Only a guard against a hang. */
const SERVER_TIMEOUT_MS = 60_000;
/** Only the installed typeshed knows what `reversed` gives. */
export const PROGRAM = `from typing import TypedDict

class Order(TypedDict):
    total: float

def show(orders: list[Order]):
    print(list(reversed(orders))[0]["totl"])
`;

export const scratch = mkdtempSync(join(tmpdir(), 'dictshape-packages-'));
/** Without what `npm run` adds, which would lead the inner npm back to this checkout. */
export const env = Object.fromEntries(
  Object.entries(process.env).filter(([name]) => !/^npm_(?!config_registry)/.test(name)),
);
env.PATH = env.PATH?.split(delimiter)
  .filter((folder) => !folder.includes('node_modules'))
  .join(delimiter);

export function run(cwd: string, command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd, env, encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] });
}

export function newProject(name: string): string {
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

/** `folder` is the installed package, which holds `dist`. */
export function assertContents(folder: string): void {
  const installed = readdirSync(folder, { recursive: true, encoding: 'utf8' });
  for (const notice of ['dist/THIRD_PARTY_NOTICES.txt', 'dist/typeshed/LICENSE'])
    assert(installed.includes(notice), notice);
  assert.deepEqual(
    installed.filter((path) => /code-cache|^(server|test|node_modules)/.test(path)),
    [],
  );
}

export async function assertWorks(project: string, command: string): Promise<void> {
  assert.equal(run(project, command, '--version'), `dictshape ${version}\n`);
  assert.equal(assertFindsTypo(project, command, 'check'), '', 'nothing on standard error');
  assert.match(run(project, command, 'generate', 'user.json'), /class User\(TypedDict\):\n {4}name: str/);
  assert.deepEqual(await diagnosticCodes(project, command), ['unknown-key']);
}

/** Gives the standard error. */
export function assertFindsTypo(cwd: string, command: string, ...args: string[]): string {
  const { status, stdout, stderr } = spawnSync(command, args, { cwd, env, encoding: 'utf8' });
  assert.match(stdout + stderr, /app\.py:\d+:\d+: error\[unknown-key\]/);
  assert.equal(status, 1);
  return stderr;
}
