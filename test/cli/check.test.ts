import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, closeSync, existsSync, openSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, test } from 'vitest';
import { BIN } from '../../scripts/paths';
import { dictshape, folderOf, notebookOf, ORDER, TYPO } from './command';

interface Item {
  file: string;
  line: number;
  severity: string;
  code: string;
}

function check(folder: string, ...args: string[]) {
  const { status, stdout, stderr } = dictshape(folder, ['check', '--output-format', 'json', ...args]);
  const items = JSON.parse(stdout) as Item[];
  return { status, stderr, items, files: items.map(({ file }) => file), codes: items.map(({ code }) => code) };
}

describe('exit codes', () => {
  test('0 for clean code', () => {
    expect(check(folderOf({ 'a.py': ORDER }))).toMatchObject({ status: 0, items: [], stderr: '' });
  });

  test('0 for warnings and notes, both of which JSON calls warnings', () => {
    const folder = folderOf({
      'pyproject.toml': '[tool.dictshape.rules]\nunknown-key = "warning"',
      'a.py': `${TYPO}reveal_type(order)\n`,
    });
    expect(check(folder)).toMatchObject({ status: 0, items: [{ severity: 'warning' }, { severity: 'warning' }] });
  });

  test('1 for an error', () => {
    expect(check(folderOf({ 'a.py': TYPO }))).toMatchObject({ status: 1, codes: ['unknown-key'], stderr: '' });
  });

  test('0, with a warning, when there is nothing to check', () => {
    const stderr = 'dictshape: warning: found no Python file to check.\n';
    expect(check(folderOf())).toMatchObject({ status: 0, items: [], stderr });
  });

  test.each([
    [['--bogus'], 'unknown option "--bogus"'],
    [['-x'], 'unknown option "-x"'],
    [['--scope'], '--scope needs a value'],
    [['--python', '--scope', 'all'], '--python needs a value'],
    [['--help=yes'], '--help takes no value'],
    [['--scope', 'some'], '--scope must be "shapes" or "all", not "some"'],
    [['--python-version', '2.7'], '--python-version must be'],
    [['--output-format', 'toString'], '--output-format must be one of full, concise, json, github, gitlab, sarif'],
    [['--jobs', '0'], '--jobs must be a whole number'],
    [['--python', 'nowhere'], 'nowhere'],
    [['a.py', 'absent.py'], 'cannot check "absent.py": no such file or directory'],
    [['new\nline\x1b[2J'], 'cannot check "new\\x0aline\\x1b[2J"'],
  ])('2, and one line, for %j', (args, says) => {
    const { status, stdout, stderr } = dictshape(folderOf({ 'a.py': TYPO }), ['check', ...args]);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^dictshape: .*\n$/);
    expect(stderr).toContain(says);
  });

  test.each([
    ['[tool.dictshape]\nscope = "most"', 'scope must be'],
    ['[tool.dictshape]\nscopes = "all"', 'Did you mean "scope"?'],
    ['[tool.dictshape]\nscope = ', 'Line 2'],
    ['[tool.dictshape]\nexclude = ["*"]\nscope = 1', 'scope must be'],
  ])('2, and one line that names the file, for the configuration %j', (toml, says) => {
    const { status, stdout, stderr } = dictshape(folderOf({ 'app/pyproject.toml': toml, 'app/a.py': '' }), ['check']);
    expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
    expect(stderr).toMatch(/^dictshape: app\/pyproject\.toml: .*\n$/);
    expect(stderr).toContain(says);
  });
});

describe('flags', () => {
  test('--scope overrides pyproject.toml', () => {
    const folder = folderOf({ 'pyproject.toml': '[tool.dictshape]\nscope = "all"', 'a.py': 'count: int = "one"\n' });
    expect(check(folder).codes).toEqual(['wrong-assignment']);
    expect(check(folder, '--scope=shapes').codes).toEqual([]);
  });

  test('--python-version chooses the branch', () => {
    const folder = folderOf({ 'a.py': `import sys\n${ORDER}if sys.version_info >= (3, 12):\n    order["totl"]\n` });
    expect(check(folder, '--python-version', '3.11').codes).toEqual([]);
    expect(check(folder, '--python-version', '3.12').codes).toEqual(['unknown-key']);
  });

  test('--python names the environment that is imported from', () => {
    const folder = folderOf({
      'envs/shop/pyvenv.cfg': 'version = 3.12.1',
      'envs/shop/lib/python3.12/site-packages/shop.py': ORDER,
      'a.py': 'from shop import order\norder["totl"]\n',
    });
    expect(check(folder).codes).toEqual([]);
    expect(check(folder, '--python', 'envs/shop').codes).toEqual(['unknown-key']);
  });
});

describe('paths', () => {
  const project = {
    '.gitignore': 'build/\n',
    'pyproject.toml': '[tool.dictshape]\nexclude = ["old.py"]',
    'b.py': '(',
    'a/z.pyi': '(',
    'book.ipynb': notebookOf('('),
    'old.py': '(',
    'build/made.py': '(',
    'env/pyvenv.cfg': '',
    'env/tool.py': '(',
    script: '(',
    '-dash.py': '(',
  };

  test('a folder is searched, less what is ignored, excluded or an environment', () => {
    const folder = folderOf(project);
    symlinkSync(folder, join(folder, 'a/loop'), 'junction');
    expect(check(folder).files).toEqual(['-dash.py', 'a/z.pyi', 'b.py', 'book.ipynb']);
  });

  test('a path that is named is checked whatever it is, and only once', () => {
    const { files } = check(folderOf(project), 'script', 'old.py', 'build', './build/made.py', 'env', '--', '-dash.py');
    expect(files).toEqual(['-dash.py', 'build/made.py', 'env/tool.py', 'old.py', 'script']);
  });

  test('files are named from the current folder', () => {
    const folder = folderOf(project);
    expect(check(join(folder, 'a'), '.', join(folder, 'b.py')).files).toEqual(['z.pyi', '../b.py']);
  });

  test('a file that cannot be read hides no other', () => {
    const folder = folderOf({ 'a.py': Uint8Array.of(0x78, 0x3d, 0x22, 0xe9, 0x22), 'b.ipynb': '{', 'c.py': TYPO });
    expect(check(folder)).toMatchObject({ status: 1, codes: ['unreadable-file', 'unreadable-file', 'unknown-key'] });
  });

  // Permissions stop neither root nor Windows.
  test.runIf(process.getuid?.())('a folder that cannot be listed is an error', () => {
    const folder = folderOf({ 'a.py': '', 'locked/b.py': '' });
    chmodSync(join(folder, 'locked'), 0);
    const outcome = check(folder);
    chmodSync(join(folder, 'locked'), 0o755);
    expect(outcome).toMatchObject({ status: 1, files: ['locked'], codes: ['unreadable-file'] });
  });
});

test('threads give the same output as one', () => {
  const users = Array.from(
    { length: 300 },
    (_, n) => [`user${n}.py`, `from shop import order\norder["k${n}"]\n`] as const,
  );
  const folder = folderOf({ 'shop.py': ORDER, ...Object.fromEntries(users) });
  const alone = check(folder, '--jobs', '1');
  expect(alone.items).toHaveLength(users.length);
  expect(check(folder, '--jobs', '3')).toEqual(alone);
});

test('a file that overflows the stack is checked again with a larger one', () => {
  const cwd = folderOf({ 'a.py': `${ORDER}${'['.repeat(190)}order["totl"]${']'.repeat(190)}` });
  const { stdout, stderr } = spawnSync(process.execPath, ['--stack-size=150', BIN, 'check'], { cwd, encoding: 'utf8' });
  expect(stdout).toContain('error[unknown-key]');
  expect(stderr).toBe('');
});

describe('output that cannot be written', () => {
  test('a closed pipe ends quietly, with the usual exit code', async () => {
    const cwd = folderOf({ 'a.py': 'a b\n'.repeat(5000) });
    const child = spawn(process.execPath, [BIN, 'check'], { cwd, env: {} });
    child.stdout.destroy();
    const [stderr] = await Promise.all([text(child.stderr), once(child, 'close')]);
    expect({ status: child.exitCode, stderr }).toEqual({ status: 1, stderr: '' });
  });

  test.runIf(existsSync('/dev/full'))('a full disk is a failure', () => {
    const full = openSync('/dev/full', 'w');
    const outcome = dictshape(folderOf({ 'a.py': '' }), ['check'], { stdio: ['ignore', full, 'pipe'] });
    closeSync(full);
    expect(outcome).toMatchObject({
      status: 2,
      stderr: 'dictshape: cannot write the output: no space left on device.\n',
    });
  });
});
