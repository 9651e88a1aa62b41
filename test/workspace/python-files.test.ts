import { describe, expect, test } from 'vitest';
import { MAX_SKIPPED_ENTRIES } from '../../server/src/workspace/python-files';
import { type Files, MemoryHost, pathOf, ROOT, workspaceOf } from '../support/memory-host';

function found(names: string[], more: Files = {}, folder = '.'): string[] {
  const workspace = workspaceOf({ ...Object.fromEntries(names.map((name) => [name, ''])), ...more });
  return workspace.pythonFilesIn(pathOf(folder)).map((path) => path.replace(`${ROOT}/`, ''));
}

test('environments, hidden folders and other files are left out', () => {
  const foreign = ['e/pyvenv.cfg', 'e/x.py', 'c/conda-meta/h', 'c/x.py', '.tox/x.py', 'node_modules/x.py', 'a.txt'];
  expect(found(['z.py', 'a/b.pyi', 'n.ipynb', ...foreign])).toEqual(['a/b.pyi', 'n.ipynb', 'z.py']);
});

test('each .gitignore counts, the innermost most', () => {
  const ignores = {
    '.git/info/exclude': 'mine.py',
    '.gitignore': 'gen_*.py\r\n/build/\r\n',
    'a/.gitignore': '!gen_kept.py',
  };
  const names = ['mine.py', 'build/x.py', 'a/build/x.py', 'a/gen_x.py', 'a/gen_kept.py', 'a/GEN_y.py'];
  const expected = ['a/GEN_y.py', 'a/build/x.py', 'a/gen_kept.py'];
  expect(found(names, ignores)).toEqual(expected);
  expect(found(names, ignores, 'a')).toEqual(expected);
});

test('exclude starts at its pyproject.toml', () => {
  const toml = { 'a/pyproject.toml': '[tool.dictshape]\nexclude = ["./old", "*_pb2.py"]' };
  expect(found(['old/x.py', 'a/old/x.py', 'a/b/old/x.py', 'a/b/x_pb2.py'], toml)).toEqual(['a/b/old/x.py', 'old/x.py']);
});

test('a folder that is asked for by name is searched, even if ignored and excluded', () => {
  const more = { '.gitignore': 'out/', 'pyproject.toml': '[tool.dictshape]\nexclude = ["out"]' };
  expect(found(['out/p/x.py'], more)).toEqual([]);
  expect(found(['out/p/x.py'], more, 'out/p')).toEqual(['out/p/x.py']);
});

test('links are followed once, and their loops end', () => {
  const links = {
    'a/up': { link: '..' },
    'a/root': { link: '/' },
    'again.py': { link: 'a/x.py' },
    'loop.py': { link: 'loop.py' },
    one: { link: '/shared' },
    two: { link: '/shared' },
    '/shared/back': { link: '/project' },
  };
  expect(found(['a/x.py', '/shared/y.py'], links)).toEqual(['a/x.py', 'one/y.py']);
});

test('a search sees open documents as they are, and parses nothing', () => {
  const workspace = workspaceOf({ 'a.py': 'needle', 'b.py': 'hay', 'c.py': 'needle', 'd.py': new Error('denied') });
  workspace.setDocument(pathOf('c.py'), 'hay');
  workspace.setDocument('untitled:1', 'a needle');
  expect([...workspace.filesContaining('needle')].map(({ path }) => path)).toEqual([pathOf('a.py'), 'untitled:1']);
  expect(workspace.work.filesParsed).toBe(0);
});

describe("all of the user's sources", () => {
  function sources(files: Files, exclude: string[] = []) {
    const found = workspaceOf(files, { exclude }).userSources().files;
    return found.map(({ path, skipped, isLinked, isNotebook }) =>
      [path.replace(`${ROOT}/`, ''), skipped, isLinked && 'link', isNotebook && 'notebook'].filter(Boolean).join(' '),
    );
  }
  const empty = (...names: string[]) => Object.fromEntries(names.map((name) => [name, '']));

  test('come with the reason why check skips them', () => {
    const files = {
      ...empty('a.py', 'local.py', 'scratch/deep/b.py', 'made/c.py', '.github/d.py', 'n.ipynb', 'scratch/m.ipynb'),
      '.gitignore': 'local.py\nscratch/\n',
      'bin/tool': '#!/usr/bin/env python3\n',
      'bin/inline': '#!/usr/bin/env -S uv run --script\n',
      'bin/shell': '#!/bin/sh\npython x.py\n',
      'bin/locked': new Error('permission denied'),
      LICENSE: 'python',
    };
    expect(sources(files, ['made'])).toEqual([
      '.github/d.py hidden',
      'a.py',
      'bin/inline extensionless',
      'bin/tool extensionless',
      'local.py ignored',
      'made/c.py excluded',
      'n.ipynb notebook',
      'scratch/deep/b.py ignored',
      'scratch/m.ipynb ignored notebook',
    ]);
  });

  test('leave out environments, packages, caches, build output and other checkouts', () => {
    const files = {
      ...empty('.venv/pyvenv.cfg', '.venv/bin/a.py', 'env/conda-meta/x', 'env/a.py', 'x/site-packages/a.py'),
      ...empty('node_modules/a.py', 'build/lib/a.py', 'dist/a.py', '.tox/a.py', '.git/hooks/a.py'),
      ...empty('.ipynb_checkpoints/n.ipynb', 'out/CACHEDIR.TAG', 'out/a.py', '.trees/one/.git', '.trees/one/a.py'),
      ...empty('src/build/own.py', '/opt/site-packages/lib/a.py'),
      vendor: { link: '/opt/site-packages/lib' },
      '.gitignore': '/build\ndist\nout\nvendor\n',
    };
    expect(sources(files)).toEqual(['src/build/own.py']);
  });

  test('hold each real file once, through links that loop, repeat and nest', () => {
    const files = {
      ...empty('a.py', '/outside/lib/inner/b.py', '/outside/lib/c.py', '/other/d.py'),
      '.gitignore': '_ignored\n',
      _ignored: { link: '/other' },
      'alias.py': { link: `${ROOT}/a.py` },
      inner: { link: '/outside/lib/inner' },
      lib: { link: '/outside/lib' },
      other: { link: '/other' },
      up: { link: '/' },
      '/other/back': { link: ROOT },
      '/other/self': { link: '/other' },
    };
    expect(sources(files)).toEqual(['a.py', 'inner/b.py link', 'lib/c.py linked link', 'other/d.py link']);
    const checked = workspaceOf(files).pythonFilesIn(ROOT);
    expect(checked).toEqual(['a.py', 'inner/b.py', 'other/d.py'].map(pathOf));
  });

  test('name a file by the path under which it is open, and hold unsaved documents', () => {
    const workspace = workspaceOf({ 'a.py': '', 'alias.py': { link: `${ROOT}/a.py` } });
    for (const path of [pathOf('alias.py'), 'untitled:1', pathOf('x/site-packages/b.py')]) {
      workspace.setDocument(path, '');
    }
    expect(workspace.userSources().files.map(({ path }) => path)).toEqual([pathOf('alias.py'), 'untitled:1']);
  });

  test('name a skipped folder that is too large to list, which costs no other folder', () => {
    const host = new MemoryHost({ '.gitignore': 'data\nlocal\n', 'data/a.py': '', 'local/b.py': '' });
    const list = host.readDirectory.bind(host);
    const images = Array.from({ length: MAX_SKIPPED_ENTRIES }, (_, n) => ({ name: `${n}.png`, kind: 'file' as const }));
    host.readDirectory = (path) => (path === pathOf('data') ? [...list(path), ...images] : list(path));
    expect(workspaceOf(host).userSources()).toMatchObject({
      files: [{ path: pathOf('local/b.py') }],
      unfinished: [pathOf('data')],
    });
  });

  test('are listed without watching skipped folders', () => {
    const host = new MemoryHost({ '.gitignore': 'logs\n', 'logs/a.py': '' });
    const workspace = workspaceOf(host);
    workspace.userSources();
    host.write('logs/b.py', '');
    expect(workspace.pollDisk()).toBe(false);
    expect(workspace.userSources().files).toHaveLength(2);
  });
});
