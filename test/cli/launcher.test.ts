import { chmodSync, cpSync, readdirSync, readFileSync, statSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { version } from '../../package.json';
import { DIST } from '../../scripts/paths';
import { dictshape, folderOf } from './command';

test('--version', () => {
  expect(dictshape('.', ['--version'])).toEqual({ status: 0, stdout: `dictshape ${version}\n`, stderr: '' });
});

test.each([
  [['--help'], 'dictshape COMMAND'],
  [['check', '-h'], 'dictshape check'],
  [['help', 'check'], 'dictshape check'],
  [['annotate', '--help'], 'dictshape annotate'],
  [['explain', '--help'], 'dictshape explain'],
  [['server', '--help'], 'dictshape server'],
  [['generate', '--help'], 'dictshape generate'],
])('%j shows the usage', (args, usage) => {
  const { status, stdout } = dictshape('.', args);
  expect(status).toBe(0);
  expect(stdout).toContain(`Usage: ${usage}`);
});

test.each([
  [[], 'Usage: dictshape COMMAND'],
  [['chek'], 'dictshape: unknown command "chek". Use annotate, check, explain, generate or server.\n'],
  [['server', '--socket=1'], 'dictshape: unknown argument "--socket=1"'],
])('%j fails', (args, says) => {
  const { status, stdout, stderr } = dictshape('.', args);
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toContain(says);
});

describe('the code cache', () => {
  /** A copy of the command that has run once. */
  function install() {
    const folder = folderOf({ 'a.py': '' });
    for (const name of ['dictshape.js', 'check.js']) cpSync(join(DIST, name), join(folder, name));
    symlinkSync(join(DIST, 'typeshed'), join(folder, 'typeshed'), 'junction');
    const run = () => dictshape(folder, ['check', 'a.py'], {}, join(folder, 'dictshape.js')).stdout;
    expect(run()).toBe('Checked 1 file: no problems.\n');
    const cache = join(folder, readdirSync(folder).find((name) => name.includes('code-cache')) ?? 'no cache');
    /** Changes the bundle's text, but neither its length nor its stamp, so the output tells which of the two ran. */
    const edit = (change = (code: string) => code) => {
      const bundle = join(folder, 'check.js');
      writeFileSync(bundle, change(readFileSync(bundle, 'utf8').replace('"no problems"', '"NO PROBLEMS"')));
    };
    return { run, cache, edit };
  }

  test('is made by the first run and used by the next', () => {
    const { run, edit } = install();
    edit();
    expect(run()).toContain('no problems');
  });

  test('is not used for another build', () => {
    const { run, edit } = install();
    edit((code) => code.replace(/^\/\/ build ./, '// build x'));
    expect(run()).toContain('NO PROBLEMS');
  });

  test.skipIf(process.platform === 'win32')('is not used if others can write it', () => {
    const { run, cache, edit } = install();
    edit();
    chmodSync(cache, 0o666);
    expect(run()).toContain('NO PROBLEMS');
    expect(statSync(cache).mode & 0o022).toBe(0);
  });

  test.each([0, 10, 1000])('is replaced if it is cut to %i bytes', (length) => {
    const { run, cache } = install();
    writeFileSync(cache, readFileSync(cache).subarray(0, length));
    expect(run()).toContain('no problems');
    expect(statSync(cache).size).toBeGreaterThan(length);
  });
});
