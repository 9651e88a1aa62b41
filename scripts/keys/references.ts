// Times references across openai, from the start of the server's process to its answer: npm run bench:references
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Readable } from 'node:stream';
import { text as readAll } from 'node:stream/consumers';
import { pathToFileURL } from 'node:url';
import { createMessageConnection } from 'vscode-jsonrpc/node';
import { linesOf } from '../../server/src/syntax/line-map';
import { fetchPackage } from '../corpus/fetch';
import { PACKAGES } from '../corpus/packages';
import { BIN } from '../paths';

const RUNS = 5;
/** From a name that few files spell to the one that most do. */
const KEYS = [
  ['openai/_types.py', 'extra_json'],
  ['openai/types/chat/chat_completion_user_message_param.py', 'content'],
  ['openai/types/chat/chat_completion_function_tool_param.py', 'type'],
] as const;

interface Run {
  readonly found: number;
  readonly seconds: number;
  readonly cpuSeconds: number;
}

async function runOnce(project: string, name: string, key: string): Promise<Run> {
  const text = readFileSync(join(project, name), 'utf8');
  const uri = pathToFileURL(join(project, name)).href;
  const position = linesOf({ text }).positionAt(text.indexOf(` ${key}: `) + 1);
  const started = performance.now();
  const server = spawn(
    process.execPath,
    ['--require', join(__dirname, '../corpus/resource-usage.cjs'), BIN, 'server', '--stdio'],
    {
      stdio: ['pipe', 'pipe', 'inherit', 'pipe'],
      env: { ...process.env, VIRTUAL_ENV: undefined, CONDA_PREFIX: undefined },
    },
  );
  if (!server.stdout || !server.stdin) throw new Error('The server has no pipes.');
  const usage = readAll(server.stdio[3] as Readable);
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  await connection.sendRequest('initialize', {
    processId: null,
    rootUri: pathToFileURL(project).href,
    capabilities: {},
  });
  await connection.sendNotification('initialized', {});
  await connection.sendNotification('textDocument/didOpen', {
    textDocument: { uri, languageId: 'python', version: 1, text },
  });
  const request = { textDocument: { uri }, position, context: { includeDeclaration: true } };
  const locations = await connection.sendRequest<unknown[] | null>('textDocument/references', request);
  const seconds = (performance.now() - started) / 1000;
  await connection.sendRequest('shutdown');
  await connection.sendNotification('exit');
  const { userCPUTime, systemCPUTime } = JSON.parse(await usage) as NodeJS.ResourceUsage;
  connection.dispose();
  if (!locations?.length) throw new Error(`No reference to "${key}" was found.`);
  return { found: locations.length, seconds, cpuSeconds: (userCPUTime + systemCPUTime) / 1e6 };
}

function median(figures: readonly number[]): string {
  return (figures.toSorted((a, b) => a - b)[figures.length >> 1] ?? NaN).toFixed(2);
}

async function main(): Promise<void> {
  const [project = ''] = PACKAGES.filter(({ name }) => name === 'openai').map(fetchPackage);
  for (const [name, key] of KEYS) {
    const runs: Run[] = [];
    while (runs.length < RUNS) runs.push(await runOnce(project, name, key));
    const [seconds, cpu] = [median(runs.map((run) => run.seconds)), median(runs.map((run) => run.cpuSeconds))];
    console.log(
      `"${key}" of ${name}: ${runs[0]?.found ?? 0} references, ${seconds} s, ${cpu} s of CPU (median of ${RUNS})`,
    );
  }
}

void main();
