import { describe, expect, test } from 'vitest';
import { Workspace } from '../../server/src/workspace/workspace';
import { NEWEST_PYTHON, type Settings } from '../../shared/settings';
import { type Files, MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

const MAIN = pathOf('main.py');

function installation(prefix: string, version: string): Files {
  return {
    [`${prefix}/bin/python${version}`]: '',
    [`${prefix}/bin/python3`]: { link: `python${version}` },
    [`${prefix}/lib/python${version}/site-packages/README.txt`]: '',
  };
}

function venv(prefix: string, version: string, more = ''): Files {
  return {
    [`${prefix}/pyvenv.cfg`]: `home = /usr/bin\nversion_info = ${version}.2.final.0\n${more}`,
    [`${prefix}/bin/python`]: { link: '/usr/bin/python3' },
    [`${prefix}/lib/python${version}/site-packages/README.txt`]: '',
  };
}

function environmentOf(files: Files, variables = {}, overrides: Partial<Settings> = {}) {
  return workspaceOf(new MemoryHost(files, variables), overrides).environment(MAIN);
}

describe('discovery', () => {
  const files = {
    ...installation('/usr', '3.9'),
    ...installation('/conda', '3.10'),
    ...installation('/conda/envs/work', '3.11'),
    ...venv('/active', '3.12'),
    ...venv('/chosen', '3.14'),
  };
  const local = { ...files, ...venv('.venv', '3.13') };
  const onPath = { PATH: '/nowhere:/usr/bin' };
  const base = { ...onPath, CONDA_PREFIX: '/conda', CONDA_DEFAULT_ENV: 'base' };
  const named = { ...onPath, CONDA_PREFIX: '/conda/envs/work', CONDA_DEFAULT_ENV: 'work' };
  const active = { ...named, VIRTUAL_ENV: '/active' };

  test.each([
    ['the setting', local, active, { python: '/chosen' }, '/chosen', [3, 14]],
    ['VIRTUAL_ENV', local, active, {}, '/active', [3, 12]],
    ['a named conda environment', local, named, {}, '/conda/envs/work', [3, 11]],
    ['.venv', local, base, {}, '/project/.venv', [3, 13]],
    ['base conda', files, base, {}, '/conda', [3, 10]],
    ['PATH', files, onPath, {}, '/usr', [3, 9]],
    ['PATH, past a VIRTUAL_ENV that is gone', files, { ...onPath, VIRTUAL_ENV: '/gone' }, {}, '/usr', [3, 9]],
  ])('%s', (_, present, variables, overrides, prefix, version) => {
    expect(environmentOf(present, variables, overrides)).toMatchObject({ prefix, version });
  });

  test("the editor's interpreter ranks between the setting and discovery", () => {
    const workspace = workspaceOf(new MemoryHost(local, active));
    workspace.setSelectedPython('/usr/bin/python3');
    expect(workspace.environment(MAIN)?.prefix).toBe('/usr');
    workspace.setOverrides({ python: '/chosen' });
    expect(workspace.environment(MAIN)?.prefix).toBe('/chosen');
  });

  test('the nearest environment folder counts, and a package named env is none', () => {
    const workspace = workspaceOf({
      ...venv('venv', '3.9'),
      ...venv('a/.venv', '3.10'),
      'b/env/__init__.py': '',
      'b/pyproject.toml': '',
    });
    expect(workspace.environment(pathOf('a/x/m.py'))?.prefix).toBe('/project/a/.venv');
    expect(workspace.environment(pathOf('b/m.py'))?.prefix).toBe('/project/venv');
  });

  describe('pyenv', () => {
    const pyenv = {
      ...installation('/usr', '3.9'),
      ...installation('/pyenv/versions/3.11.9', '3.11'),
      ...installation('/pyenv/versions/3.11.10', '3.11'),
      ...installation('/pyenv/versions/3.12.1', '3.12'),
      '/pyenv/shims/python3': '',
      '/pyenv/version': '3.12.1\n',
    };
    test.each([
      [{}, {}, '/pyenv/versions/3.12.1'],
      [{ '.python-version': '# pinned\n3.11\n' }, {}, '/pyenv/versions/3.11.10'],
      [{ '.python-version': '3.12' }, { PYENV_VERSION: '3.11.9' }, '/pyenv/versions/3.11.9'],
      [{ '/pyenv/version': 'system' }, {}, '/usr'],
    ])('%j %j', (more, variables, prefix) => {
      expect(environmentOf({ ...pyenv, ...more }, { PATH: '/pyenv/shims:/usr/bin', ...variables })?.prefix).toBe(
        prefix,
      );
    });
  });
});

describe('the python setting', () => {
  const files = {
    ...installation('/usr', '3.9'),
    ...installation('/home/me/py', '3.10'),
    ...venv('tools/e', '3.12'),
    'notes.txt': '',
  };
  const variables = { PATH: '/usr/bin', HOME: '/home/me' };

  test.each([
    ['tools/e', [3, 12]],
    ['tools/e/bin', [3, 12]],
    ['tools/e/bin/python', [3, 12]],
    ['tools/e/lib/python3.12/site-packages', [3, 12]],
    ['~/py/bin/python3', [3, 10]],
    ['python3.9', [3, 9]],
  ])('%s', (python, version) => {
    const workspace = workspaceOf(new MemoryHost(files, variables), { python });
    expect(workspace.environment(MAIN)?.version).toEqual(version);
    expect(workspace.configurationProblems()).toEqual([]);
  });

  test.each([
    ['nowhere', 'does not exist'],
    ['tools/e/bin/python9', 'does not exist'],
    ['tools', 'is neither a Python interpreter nor an environment folder'],
    ['notes.txt', 'is neither a Python interpreter nor an environment folder'],
  ])('%s is refused', (python, fault) => {
    const workspace = workspaceOf(new MemoryHost(files, variables), { python });
    expect(workspace.environment(MAIN)?.prefix).toBe('/usr');
    expect(workspace.configurationProblems()).toEqual([
      { path: undefined, message: `python names "${python}", which ${fault}.` },
    ]);
  });
});

describe('layouts', () => {
  test("Debian's, with the user's own packages first", () => {
    const folders = [
      '/home/me/.local/lib/python3.11/site-packages',
      '/usr/local/lib/python3.11/dist-packages',
      '/usr/lib/python3/dist-packages',
    ];
    const files = {
      '/usr/bin/python3.11': '',
      '/usr/bin/python3': { link: 'python3.11' },
      '/usr/lib/python3.12/x': '',
    };
    const packages = Object.fromEntries(folders.map((folder) => [`${folder}/a.py`, '']));
    expect(environmentOf({ ...files, ...packages }, { PATH: '/usr/bin', HOME: '/home/me' })?.sitePackages).toEqual(
      folders,
    );
  });

  test('a virtual environment with the system packages, and lib64 as a link', () => {
    const files = {
      ...installation('/usr', '3.9'),
      ...venv('.venv', '3.9', 'include-system-site-packages = true'),
      '.venv/lib64': { link: 'lib' },
    };
    expect(environmentOf(files)?.sitePackages).toEqual([
      '/project/.venv/lib/python3.9/site-packages',
      '/usr/lib/python3.9/site-packages',
    ]);
  });

  test('Windows', () => {
    const host = new MemoryHost(
      {
        'C:/Python312/python.exe': '',
        'C:/Python312/python3.dll': '',
        'C:/Python312/python312.dll': '',
        'C:/Python312/Lib/site-packages/a.py': '',
        'D:/work/e/pyvenv.cfg': 'home = C:\\Python311\r\nversion = 3.11.4\r\n',
        'D:/work/e/Scripts/python.exe': '',
        'D:/work/e/Lib/site-packages/x.pth': 'c:\\code\\lib\r\n',
        'C:/code/lib/b.py': '',
      },
      { PATH: 'C:\\Windows;c:\\Python312\\' },
    );
    host.platform = 'win32';
    const workspace = new Workspace(host, { folders: ['D:/work'] });
    expect(workspace.environment('D:/work/m.py')).toEqual({
      prefix: 'C:/Python312',
      version: [3, 12],
      sitePackages: ['C:/Python312/Lib/site-packages'],
    });
    workspace.setOverrides({ python: 'e\\Scripts\\python.exe' });
    const file = workspace.file('D:/work/m.py');
    expect(file.program.target).toEqual({ pythonVersion: [3, 11], platform: 'win32' });
    expect(file.program.resolveImport(file, 0, 'b')?.path).toBe('C:/code/lib/b.py');
  });
});

test.each([
  ['the newest, with no environment', {}, {}, NEWEST_PYTHON],
  ["the environment's", venv('.venv', '3.10'), {}, [3, 10]],
  ['the oldest known, for an older environment', venv('.venv', '3.6'), {}, [3, 8]],
  ["the setting's", venv('.venv', '3.10'), { pythonVersion: [3, 13] as const }, [3, 13]],
])('the Python version is %s', (_, files, overrides, version) => {
  expect(workspaceOf(files, overrides).file(MAIN).program.target.pythonVersion).toEqual(version);
});
