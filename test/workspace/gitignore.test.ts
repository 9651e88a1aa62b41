import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { type Files, MemoryHost, pathOf, ROOT, workspaceOf } from '../support/memory-host';

/** Written by git 2.39, in Base64. Each tracks `build/deep/é.py`, `build/notes.txt` and `kept_pb2.py`, and once tracked `build/gone.py`. */
const INDEXES = JSON.parse(readFileSync(new URL('git-indexes.json', import.meta.url), 'utf8')) as Record<
  string,
  Record<string, string>
>;

const empty = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, '']));
const indexBytes = (form: string) => Buffer.from(INDEXES[form]?.['.git/index'] ?? '', 'base64');

function found(files: Files, folder = '.'): string[] {
  const workspace = workspaceOf(new MemoryHost(files, { HOME: '/home/me' }));
  return workspace.pythonFilesIn(pathOf(folder)).map((path) => path.replace(`${ROOT}/`, ''));
}

test.each(['lib', '[l] i*b'])(
  'a nested file brings back the folder %s, in which the outer patterns still hold',
  (name) => {
    const files = {
      '.gitignore': '*b/\ngen_*\n',
      'a/.gitignore': '!*b/\n',
      ...empty(`${name}/x.py`, `a/${name}/x.py`, `a/${name}/gen_x.py`, `a/${name}/deep/y.py`),
    };
    for (const start of ['.', 'a', `a/${name}`]) {
      expect(found(files, start)).toEqual([`a/${name}/deep/y.py`, `a/${name}/x.py`]);
    }
  },
);

test('a repository inside another has only its own patterns', () => {
  expect(found({ '.gitignore': 'x.py', ...empty('.git/HEAD', 'x.py', 'in/.git/HEAD', 'in/x.py') })).toEqual([
    'in/x.py',
  ]);
});

test.each([
  [{ '/home/me/.config/git/ignore': 'x.py' }, ['y.py']],
  [{ '/home/me/.config/git/ignore': '*.py', '.git/info/exclude': '!x.py' }, ['x.py']],
  [
    {
      '/home/me/.gitconfig': '[include]\n\tpath = more',
      '/home/me/more': '[Core]\nexcludesFile = "~/a b" ; mine',
      '/home/me/a b': 'y.py',
    },
    ['x.py'],
  ],
  [{ '.git/config': '[core]\n\tignorecase = true\n[include]\npath = config', '.gitignore': 'X.PY' }, ['y.py']],
])("git's configuration counts: %j", (files, expected) => {
  expect(found({ ...empty('.git/HEAD', 'x.py', 'y.py'), ...files })).toEqual(expected);
});

describe('tracked files', () => {
  const files = {
    '.gitignore': 'build/\n*_pb2.py\n',
    'build/.gitignore': '!new.py',
    ...empty('build/deep/é.py', 'build/gone.py', 'build/new.py', 'kept_pb2.py', 'other_pb2.py'),
  };
  const tracked = ['build/deep/é.py', 'kept_pb2.py'];

  test.each(Object.entries(INDEXES))('are never ignored, by an index of %s', (form, encoded) => {
    const index = Object.fromEntries(
      Object.entries(encoded).map(([name, text]) => [name, Buffer.from(text, 'base64')]),
    );
    const config = form === 'sha256' ? '[extensions]\n\tobjectformat = sha256' : '';
    expect(found({ ...files, ...index, '.git/config': config })).toEqual(tracked);
  });

  test('are those of the worktree, which shares its patterns with the main one', () => {
    const worktree = {
      '.git': 'gitdir: ../main/.git/worktrees/w\n',
      '/main/.git/worktrees/w/commondir': '../..\n',
      '/main/.git/worktrees/w/index': indexBytes('version 2'),
      '/main/.git/info/exclude': 'mine.py',
    };
    expect(found({ ...files, ...worktree, 'mine.py': '' })).toEqual(tracked);
  });

  test('are still left out by exclude', () => {
    const toml = '[tool.dictshape]\nexclude = ["build"]';
    expect(found({ ...files, '.git/index': indexBytes('version 2'), 'pyproject.toml': toml })).toEqual(['kept_pb2.py']);
  });

  test.each(['version 2', 'version 4'])('are none if an index of %s is cut short', (form) => {
    for (let length = 0; length < 200; length += 7) {
      expect(found({ ...files, '.git/index': indexBytes(form).subarray(0, length) })).toEqual([]);
    }
  });

  test('follow the index, and writing it again with the same files changes nothing', () => {
    const host = new MemoryHost({ ...files, '.git/HEAD': '' });
    const workspace = workspaceOf(host);
    expect(workspace.pythonFilesIn(ROOT)).toEqual([]);
    host.write('.git/index', indexBytes('version 2'));
    expect(workspace.pollDisk()).toBe(true);
    expect(workspace.pythonFilesIn(ROOT)).toEqual(tracked.map(pathOf));
    host.write('.git/index', indexBytes('version 4'));
    expect(workspace.pollDisk()).toBe(false);
  });
});
