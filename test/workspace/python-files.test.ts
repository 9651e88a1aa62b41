import { expect, test } from 'vitest';
import { type Files, pathOf, ROOT, workspaceOf } from '../support/memory-host';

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
