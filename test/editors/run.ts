// `npm run test:editors`. Further arguments go to vitest, as in `npm run test:editors -- -t nvim`.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { ROOT } from '../../scripts/paths';
import { findProgram, installTools } from './tools';

try {
  installTools();
  // VS Code and Chromium call their makers' hosts. In a network of their own they can reach only each other.
  const isolate = process.getuid?.() === 0 ? ['--net'] : ['--net', '--map-root-user'];
  const withLoopback = ['sh', '-c', '"$0" link set lo up && exec "$@"', findProgram('ip') ?? 'ip'];
  const vitest = [join(ROOT, 'node_modules/.bin/vitest'), 'run', '--config', join(__dirname, 'vitest.config.mjs')];
  const args = [...isolate, ...withLoopback, ...vitest, ...process.argv.slice(2)];
  const { status, error } = spawnSync('unshare', args, { cwd: ROOT, stdio: 'inherit' });
  if (error) throw error;
  process.exitCode = status ?? 1;
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 2;
}
