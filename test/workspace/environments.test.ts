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

describe("a project's own environment", () => {
  const prefixOf = (files: Files, variables = {}, file = 'main.py') =>
    workspaceOf(new MemoryHost(files, { HOME: '/home/me', ...variables })).environment(pathOf(file))?.prefix;
  const pyproject = (more = '') => ({ 'pyproject.toml': `[project]\nname = "My_Shop"\n${more}` });
  /** As Python's hashlib and base64 give them for /project and /project/Pipfile. */
  const [HASH, PIPFILE_HASH] = ['6gE1vKXj', 'OdyMjCZJ'];

  test('may have any name: the newest that the project allows', () => {
    const files = { ...venv('.py310', '3.10'), ...venv('e312', '3.12'), ...venv('.py313', '3.13') };
    expect(prefixOf(files)).toBe('/project/.py313');
    expect(prefixOf({ ...files, ...pyproject('requires-python = "<3.13"') })).toBe('/project/e312');
    expect(prefixOf({ ...files, ...venv('venv', '3.9') })).toBe('/project/venv');
  });

  test('is not a fixture of the tests, nor one that lies about in the home folder', () => {
    expect(prefixOf({ ...venv('tests/fake', '3.9'), ...venv('/other', '3.9') }, {}, 'tests/a.py')).toBeUndefined();
  });

  test('is noticed when it is made', () => {
    const host = new MemoryHost({ 'main.py': '' });
    const workspace = workspaceOf(host);
    expect(workspace.environment(MAIN)).toBeUndefined();
    host.write('.py311/pyvenv.cfg', 'version = 3.11.1');
    workspace.pollDisk();
    expect(workspace.environment(MAIN)?.prefix).toBe('/project/.py311');
  });

  test.each([
    ['../kept\r\n', '/kept'],
    ['kept\n', '/home/me/.local/share/virtualenvs/kept'],
  ])('is where a .venv file says: %j', (text, prefix) => {
    expect(prefixOf({ '.venv': text, ...venv(prefix, '3.12') })).toBe(prefix);
  });

  test.each([
    ['build/env', '/project/build/env'],
    ['/opt/env', '/opt/env'],
    ['/gone', '/project/.venv'],
  ])('is where UV_PROJECT_ENVIRONMENT says: %s', (UV_PROJECT_ENVIRONMENT, prefix) => {
    const files = { ...pyproject(), ...venv('.venv', '3.12'), ...venv(prefix, '3.12'), 'member/pyproject.toml': '' };
    expect(prefixOf(files, { UV_PROJECT_ENVIRONMENT })).toBe(prefix);
    expect(prefixOf(files, { UV_PROJECT_ENVIRONMENT }, 'member/m.py')).toBe(prefix);
  });

  const POETRY = '/home/me/.cache/pypoetry/virtualenvs';
  const HATCH = '/home/me/.local/share/hatch/env/virtual';
  test.each([
    [`${POETRY}/my-shop-${HASH}-py3.12`, {}, {}],
    [`/c/virtualenvs/my-shop-${HASH}-py3.12`, {}, { POETRY_CACHE_DIR: '/c' }],
    [`/v/my-shop-${HASH}-py3.12`, { 'poetry.toml': 'virtualenvs.path = "/v"' }, {}],
    [
      `/home/me/c/virtualenvs/my-shop-${HASH}-py3.12`,
      { '/home/me/.config/pypoetry/config.toml': 'cache-dir = "~/c"' },
      {},
    ],
    [`${HATCH}/my-shop/${HASH}/my-shop`, venv(`${HATCH}/my-shop/${HASH}/lint`, '3.12'), {}],
    [`${HATCH}/my-shop/${HASH}/hatch-test.py3.12`, venv(`${HATCH}/my-shop/${HASH}/docs`, '3.12'), {}],
    [`/d/env/virtual/my-shop/${HASH}/lint`, {}, { HATCH_DATA_DIR: '/d', HATCH_ENV: 'lint' }],
    ['/project/.hatch/my-shop', { '/home/me/.config/hatch/config.toml': '[dirs.env]\nvirtual = ".hatch"' }, {}],
    ['/project/envs/a', { 'hatch.toml': '[envs.default]\npath = "envs/a"' }, {}],
    [`/home/me/.local/share/virtualenvs/project-${PIPFILE_HASH}`, { Pipfile: '' }, {}],
    ['/w/mine', { Pipfile: '' }, { WORKON_HOME: '/w', PIPENV_CUSTOM_VENV_NAME: 'mine' }],
  ])('is where Poetry, Hatch or Pipenv keeps it: %s', (prefix, more, variables) => {
    expect(prefixOf({ ...pyproject(), ...more, ...venv(prefix, '3.12') }, variables)).toBe(prefix);
  });

  test("is not that of another checkout, and of Poetry's is the one in use, or else the newest", () => {
    expect(prefixOf({ ...pyproject(), ...venv(`${POETRY}/my-shop-AAAAAAAA-py3.12`, '3.12') })).toBeUndefined();
    const [old, recent] = [`${POETRY}/my-shop-${HASH}-py3.9`, `${POETRY}/my-shop-${HASH}-py3.12`];
    const files = { ...pyproject(), ...venv(old, '3.9'), ...venv(recent, '3.12') };
    expect(prefixOf(files)).toBe(recent);
    expect(prefixOf({ ...files, [`${POETRY}/envs.toml`]: `[my-shop-${HASH}]\nminor = "3.9"` })).toBe(old);
  });

  test('in a monorepo wins over what is active or selected for the whole, but not over the setting', () => {
    const files = { ...venv('.venv', '3.9'), ...venv('a/.venv', '3.10'), ...venv('a/.tox/t', '3.11') };
    const active = { VIRTUAL_ENV: '/project/.venv' };
    expect(prefixOf(files, active, 'a/m.py')).toBe('/project/a/.venv');
    expect(prefixOf(files, active, 'b/m.py')).toBe('/project/.venv');
    expect(prefixOf(files, { VIRTUAL_ENV: '/project/a/.tox/t' }, 'a/m.py')).toBe('/project/a/.tox/t');
    const workspace = workspaceOf(files);
    workspace.setSelectedPython('/project/.venv');
    expect(workspace.environment(pathOf('a/m.py'))?.prefix).toBe('/project/a/.venv');
    workspace.setOverrides({ python: '.venv' });
    expect(workspace.environment(pathOf('a/m.py'))?.prefix).toBe('/project/.venv');
  });
});

describe('requires-python', () => {
  const minorOf = (files: Files, variables: Record<string, string> = { PATH: '/usr/bin' }, file = MAIN) =>
    workspaceOf(new MemoryHost({ ...installation('/usr', '3.11'), ...files }, variables)).file(file).program.target
      .pythonVersion[1];
  const requiring = (text: string) => ({ 'pyproject.toml': `[project]\nrequires-python = "${text}"` });

  test.each([
    ['>=3.9', 11],
    ['>=3.13', 13],
    ['>= 3.12.4, <4', 12],
    ['>3.11', 11],
    ['>=3.14.0rc1', 14],
    ['<3.11', 10],
    ['<=3.9', 9],
    ['~=3.9', 11],
    ['~=3.9.2', 9],
    ['==3.13.*', 13],
    ['>=3.11,!=3.11.*', 12],
    ['>=3.11,!=3.11.0', 11],
    ['==2.7.*', 11],
    ['any', 11],
  ])('%s makes a 3.11 on PATH 3.%i', (text, minor) => {
    expect(minorOf(requiring(text))).toBe(minor);
  });

  test.each([
    ['^3.12', 12],
    ['^3.9', 11],
    ['~3.9', 9],
    ['~2.7 || ^3.13', 13],
  ])("Poetry's %s makes it 3.%i", (text, minor) => {
    expect(minorOf({ 'pyproject.toml': `[tool.poetry.dependencies]\npython = "${text}"` })).toBe(minor);
  });

  test('holds for members and with no Python, and gives way to an environment that was chosen', () => {
    expect(minorOf({ ...requiring('>=3.13'), 'a/pyproject.toml': '' }, undefined, pathOf('a/m.py'))).toBe(13);
    expect(minorOf(requiring('<3.13'), {})).toBe(12);
    expect(minorOf({ ...requiring('>=3.13'), ...venv('.venv', '3.10') })).toBe(10);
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
        'D:/work/tools/e/pyvenv.cfg': 'home = C:\\Python311\r\nversion = 3.11.4\r\n',
        'D:/work/tools/e/Scripts/python.exe': '',
        'D:/work/tools/e/Lib/site-packages/x.pth': 'c:\\code\\lib\r\n',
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
    workspace.setOverrides({ python: 'tools\\e\\Scripts\\python.exe' });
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
