import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { createInterface } from 'node:readline';

/** What CPython makes of a text. With both a tree and an error, the text parses but does not compile. */
export interface Case {
  readonly name: string;
  readonly text: string;
  readonly tree?: unknown;
  readonly error?: string;
}

/** Runs cpython_cases.py, which describes the arguments. */
export async function* askCPython(python: string, args: readonly string[], input = ''): AsyncGenerator<Case> {
  const script = join(__dirname, 'cpython_cases.py');
  const child = spawn(python, ['-B', script, ...args], { stdio: ['pipe', 'pipe', 'inherit'] });
  await once(child, 'spawn');
  const closed = once(child, 'close');
  child.stdin.end(input);
  for await (const line of createInterface({ input: child.stdout })) yield JSON.parse(line) as Case;
  await closed;
  if (child.exitCode !== 0) throw new Error(`${python} failed on ${script}`);
}
