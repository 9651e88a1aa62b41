import { describe, expect, test } from 'vitest';
import type { SourceFile } from '../../server/src/binder/source-file';
import { Workspace } from '../../server/src/workspace/workspace';
import { type Files, MemoryHost, pathOf, ROOT, workspaceOf } from '../support/memory-host';

const SITE = '.venv/lib/python3.12/site-packages';
const VENV = { '.venv/pyvenv.cfg': 'version = 3.12.1' };

function empty(...names: string[]): Files {
  return Object.fromEntries(names.map((name) => [name, '']));
}

function imported(workspace: Workspace, name: string, importer = 'main.py'): SourceFile | undefined {
  const file = workspace.file(pathOf(importer));
  const dotted = name.replace(/^\.+/, '');
  return file.program.resolveImport(file, name.length - dotted.length, dotted);
}

/** Where the import leads, in short. */
function target(workspace: Workspace, name: string, importer?: string): string | undefined {
  return imported(workspace, name, importer)
    ?.path.replace(/.*typeshed-fallback/, 'TYPESHED')
    .replace(`${ROOT}/`, '')
    .replace(SITE, 'SITE');
}

describe('the order of the typing specification', () => {
  const places = ['extra/json.py', 'json.py'];
  test.each([
    [places, 'extra/json.py'],
    [places.slice(1), 'json.py'],
    [[], 'TYPESHED/stdlib/json/__init__.pyi'],
  ])('%j', (present, expected) => {
    const files = { ...VENV, ...empty('extra/other.py', `${SITE}/json.py`, ...present) };
    expect(target(workspaceOf(files, { extraPaths: ['extra'] }), 'json')).toBe(expected);
  });

  test('a stub wins over its module, and a package over a module', () => {
    const workspace = workspaceOf(empty('a.py', 'a.pyi', 'b.py', 'b/__init__.py', 'c.py', 'c/data.py'));
    expect(['a', 'b', 'c', 'c.data'].map((name) => target(workspace, name))).toEqual([
      'a.pyi',
      'b/__init__.py',
      'c.py',
      undefined,
    ]);
  });

  test('a package is used with or without py.typed', () => {
    const workspace = workspaceOf({
      ...VENV,
      ...empty(`${SITE}/typed/__init__.py`, `${SITE}/typed/py.typed`, `${SITE}/plain.py`),
    });
    expect(imported(workspace, 'typed')).toMatchObject({ moduleName: 'typed', origin: 'package', isPackage: true });
    expect(imported(workspace, 'plain')).toMatchObject({ moduleName: 'plain', origin: 'package', isPackage: false });
  });

  test('nothing shadows the modules that the checker knows by identity', () => {
    const workspace = workspaceOf({
      ...VENV,
      ...empty('typing.py', 'typing_extensions.py', `${SITE}/mypy_extensions.py`),
    });
    for (const name of ['typing', 'typing_extensions', 'mypy_extensions']) {
      expect(imported(workspace, name)?.origin).toBe('typeshed');
      expect(imported(workspace, name)).toBe(workspace.file(pathOf('main.py')).program.standardModule(name));
    }
  });

  test('the standard library is that of the target version', () => {
    const files = { ...VENV, ...empty(`${SITE}/distutils/__init__.py`) };
    const [old, recent] = [workspaceOf(files, { pythonVersion: [3, 10] }), workspaceOf(files)];
    const names = ['tomllib', 'asyncio.taskgroups', 'distutils'];
    expect(names.map((name) => imported(old, name)?.origin)).toEqual([undefined, undefined, 'typeshed']);
    expect(names.map((name) => imported(recent, name)?.origin)).toEqual(['typeshed', 'typeshed', 'package']);
    expect(old.file(pathOf('main.py')).program.standardModule('tomllib')?.moduleName).toBe('tomllib');
  });

  test('a compiled module resolves, to a module that has every name', () => {
    const workspace = workspaceOf({ ...VENV, ...empty(`${SITE}/fast.cpython-312-x86_64-linux-gnu.so`) });
    expect(imported(workspace, 'fast')).toMatchObject({ moduleName: 'fast', isStub: true });
    expect(imported(workspace, 'fast')?.text).toContain('__getattr__');
  });

  test('a module that cannot be read does not resolve', () => {
    expect(target(workspaceOf({ 'a.py': new Error('permission denied') }), 'a')).toBeUndefined();
  });
});

describe("a script's own folder", () => {
  const files = empty('models.py', 'json.py', 'shop/__init__.py', 'shop/cart.py', 'worker/models.py', 'worker/run.py');

  test('comes before the root, for the script and for the packages beside it', () => {
    const workspace = workspaceOf({ ...files, ...empty('worker/jobs/__init__.py') });
    const importers = ['worker/run.py', 'worker/jobs/__init__.py', 'main.py', 'other/run.py'];
    expect(importers.map((importer) => target(workspace, 'models', importer))).toEqual([
      'worker/models.py',
      'worker/models.py',
      'models.py',
      'models.py',
    ]);
  });

  test.each([
    ['is a package', { 'worker/__init__.py': '' }],
    ['is imported from relatively', { 'worker/run.py': 'from . import other\n' }],
    ['is imported by its name', { 'worker/run.py': 'from worker.other import x\n' }],
    ["has a module that itself imports the root's", { 'worker/models.py': 'from models import Job\n' }],
  ])('does not, if it %s', (_, more) => {
    expect(target(workspaceOf({ ...files, ...more }), 'models', 'worker/run.py')).toBe('models.py');
  });

  test('hides nothing with a bare folder, the importer itself, or tests that mirror a package', () => {
    const workspace = workspaceOf({ ...files, ...empty('worker/shop/cart.txt', 'tests/shop/__init__.py') });
    expect(target(workspace, 'shop', 'worker/run.py')).toBe('shop/__init__.py');
    expect(target(workspace, 'models', 'worker/models.py')).toBe('models.py');
    expect(target(workspace, 'shop', 'tests/shop/test_cart.py')).toBe('shop/__init__.py');
    expect(target(workspace, 'shop.cart', 'tests/test_all.py')).toBe('shop/cart.py');
  });

  test('stays behind extra-paths', () => {
    const workspace = workspaceOf({ ...files, 'first/models.py': '' }, { extraPaths: ['first'] });
    expect(target(workspace, 'models', 'worker/run.py')).toBe('first/models.py');
  });
});

describe('typings', () => {
  test('holds stubs that win over a package, for every importer, and may cover it in part', () => {
    const installed = ['till/__init__.py', 'till/rest.py', 'user.py'].map((name) => `${SITE}/${name}`);
    const workspace = workspaceOf({
      ...VENV,
      ...empty('typings/till/__init__.pyi', 'member/pyproject.toml', ...installed),
    });
    expect(imported(workspace, 'till')).toMatchObject({
      path: pathOf('typings/till/__init__.pyi'),
      moduleName: 'till',
    });
    expect(target(workspace, 'till', 'member/m.py')).toBe('typings/till/__init__.pyi');
    expect(target(workspace, 'till', `${SITE}/user.py`)).toBe('typings/till/__init__.pyi');
    expect(target(workspace, 'till.rest')).toBe('SITE/till/rest.py');
  });

  test("is the user's own package if it holds modules", () => {
    const workspace = workspaceOf(empty('typings/types.py'));
    expect(imported(workspace, 'types')?.origin).toBe('typeshed');
    expect(imported(workspace, 'typings.types')?.moduleName).toBe('typings.types');
  });
});

describe('what the environment adds', () => {
  test('relative entries of PYTHONPATH start at each workspace folder, and an empty one is that folder', () => {
    const host = new MemoryHost(empty('/a/lib/m.py', '/b/lib/m.py', '/up/n.py', '/a/o.py', '/a/sub/pyproject.toml'), {
      PYTHONPATH: 'lib:../up:',
    });
    const workspace = new Workspace(host, { folders: ['/a', '/b'] });
    expect(target(workspace, 'm', '/a/main.py')).toBe('/a/lib/m.py');
    expect(target(workspace, 'm', '/b/main.py')).toBe('/b/lib/m.py');
    expect(target(workspace, 'n', '/b/main.py')).toBe('/up/n.py');
    expect(target(workspace, 'o', '/a/sub/main.py')).toBe('/a/o.py');
  });

  test('the layers of `uv run --with`, each with its own .pth files', () => {
    const workspace = workspaceOf({
      ...VENV,
      [`${SITE}/_overlay.pth`]: String.raw`import site; site.addsitedir(__import__("os").fsdecode(b"/caf\xc3\xa9/site-packages")); site.addsitedir("/base/site-packages")`,
      '/base/site-packages/own.pth': `/code\nimport site; site.addsitedir('${pathOf(SITE)}')`,
      ...empty('/café/site-packages/a.py', '/base/site-packages/b.py', '/code/c.py'),
    });
    expect(['a', 'b', 'c'].map((name) => target(workspace, name))).toEqual([
      '/café/site-packages/a.py',
      '/base/site-packages/b.py',
      '/code/c.py',
    ]);
  });

  test.each([
    ['the namespace', (part: string) => `{'acme': '/${part}/acme'}`],
    ['their own part of it', (part: string) => `{'acme.${part}': '/${part}/acme/${part}'}`],
  ])('two editable installs that each map %s', (_, mapping) => {
    const files: Files = { ...VENV };
    for (const part of ['one', 'two']) {
      files[`${SITE}/${part}.pth`] = `import __editable___${part}_finder; __editable___${part}_finder.install()`;
      files[`${SITE}/__editable___${part}_finder.py`] = `MAPPING: dict[str, str] = ${mapping(part)}\n`;
      files[`/${part}/acme/${part}/__init__.py`] = '';
    }
    const workspace = workspaceOf(files);
    const main = workspace.file(pathOf('main.py'));
    const acme = imported(workspace, 'acme');
    for (const part of ['one', 'two']) {
      expect(target(workspace, `acme.${part}`)).toBe(`/${part}/acme/${part}/__init__.py`);
      expect(acme && main.program.resolveSubmodule(main, acme, part)).toBe(imported(workspace, `acme.${part}`));
    }
  });
});

describe('stub packages', () => {
  const files = {
    ...VENV,
    ...empty(
      ...['lib/__init__.py', 'lib/a.py', 'lib/b.py', 'lib-stubs/__init__.pyi', 'lib-stubs/a.pyi'].map(
        (name) => `${SITE}/${name}`,
      ),
    ),
  };

  test('complete stubs hide the package', () => {
    const workspace = workspaceOf(files);
    expect(imported(workspace, 'lib.a')).toMatchObject({
      path: pathOf(`${SITE}/lib-stubs/a.pyi`),
      moduleName: 'lib.a',
    });
    expect(target(workspace, 'lib.b')).toBeUndefined();
  });

  test('partial stubs leave the rest to the package, by every kind of import', () => {
    const workspace = workspaceOf({ ...files, [`${SITE}/lib-stubs/py.typed`]: 'partial\n' });
    const main = workspace.file(pathOf('main.py'));
    const lib = imported(workspace, 'lib');
    expect(target(workspace, 'lib.a')).toBe('SITE/lib-stubs/a.pyi');
    expect(target(workspace, 'lib.b')).toBe('SITE/lib/b.py');
    expect(target(workspace, '.b', `${SITE}/lib-stubs/a.pyi`)).toBe('SITE/lib/b.py');
    expect(lib && main.program.resolveSubmodule(main, lib, 'b')).toBe(imported(workspace, 'lib.b'));
  });

  test('stubs for a part of a namespace package leave the other parts alone', () => {
    const names = ['ns-stubs/a/__init__.pyi', 'ns/a/__init__.py', 'ns/b/__init__.py'];
    const workspace = workspaceOf({ ...VENV, ...empty(...names.map((name) => `${SITE}/${name}`)) });
    expect(target(workspace, 'ns.a')).toBe('SITE/ns-stubs/a/__init__.pyi');
    expect(target(workspace, 'ns.b')).toBe('SITE/ns/b/__init__.py');
  });
});

describe('packages', () => {
  test('relative imports', () => {
    const workspace = workspaceOf(empty('p/__init__.py', 'p/a.py', 'p/q/__init__.py', 'p/q/b.py', 'p/q/c.py'));
    const names = ['.', '.c', '..', '..a', '..q.c', '.a', '........a'];
    expect(names.map((name) => target(workspace, name, 'p/q/b.py'))).toEqual([
      'p/q/__init__.py',
      'p/q/c.py',
      'p/__init__.py',
      'p/a.py',
      'p/q/c.py',
      undefined,
      undefined,
    ]);
    expect(target(workspace, '.b', 'p/q/__init__.py')).toBe('p/q/b.py');
  });

  test('one path is one file, with one name, however it is reached', () => {
    const workspace = workspaceOf(empty('src/p/__init__.py', 'src/p/a.py', 'src/p/b.py'));
    const file = imported(workspace, 'src.p.a');
    expect(file?.moduleName).toBe('p.a');
    expect(imported(workspace, 'p.a')).toBe(file);
    expect(imported(workspace, '.a', 'src/p/b.py')).toBe(file);
    expect(workspace.file(pathOf('src/p/a.py'))).toBe(file);
  });

  test('a namespace package spans its portions', () => {
    const workspace = workspaceOf({ ...VENV, ...empty('ns/mine.py', `${SITE}/ns/theirs.py`) });
    expect(imported(workspace, 'ns')).toMatchObject({ text: '', isPackage: true, moduleName: 'ns' });
    expect(target(workspace, 'ns.theirs')).toBe('SITE/ns/theirs.py');
    expect(target(workspace, '.theirs', 'ns/mine.py')).toBe('SITE/ns/theirs.py');
  });

  test('a regular package hides the next, unless it extends its path', () => {
    const files = { ...VENV, ...empty('p/__init__.py', `${SITE}/p/__init__.py`, `${SITE}/p/more.py`) };
    const extending = "__path__ = __import__('pkgutil').extend_path(__path__, __name__)";
    expect(target(workspaceOf(files), 'p.more')).toBeUndefined();
    expect(target(workspaceOf({ ...files, 'p/__init__.py': extending }), 'p.more')).toBe('SITE/p/more.py');
  });

  test('a folder of data does not hide a module', () => {
    const workspace = workspaceOf(empty('json/sample.json', 'config/a.toml', 'tools/config.py'));
    expect(target(workspace, 'json.decoder')).toBe('TYPESHED/stdlib/json/decoder.pyi');
    expect(target(workspace, 'config', 'tools/run.py')).toBe('tools/config.py');
  });
});

describe('roots', () => {
  test("a script's folder and those above it come last", () => {
    const workspace = workspaceOf(empty('a/b/near.py', 'a/far.py', 'a/b/json.py', '/outside.py'));
    const names = ['near', 'far', 'json', 'outside'];
    expect(names.map((name) => target(workspace, name, 'a/b/run.py'))).toEqual([
      'a/b/near.py',
      'a/far.py',
      'TYPESHED/stdlib/json/__init__.pyi',
      undefined,
    ]);
  });

  test('a module named after a library that is not installed is not taken for it', () => {
    const workspace = workspaceOf(empty('p/__init__.py', 'p/redis.py', 'p/other.py', 'scripts/redis.py'));
    for (const importer of ['p/redis.py', 'p/other.py', 'scripts/redis.py']) {
      expect(target(workspace, 'redis', importer)).toBeUndefined();
    }
  });

  test('pyproject.toml names source folders', () => {
    const toml = '[tool.setuptools.packages.find]\nwhere = ["lib"]\n[tool.pytest.ini_options]\npythonpath = "helpers"';
    const workspace = workspaceOf({ 'pyproject.toml': toml, ...empty('lib/a.py', 'helpers/b.py') });
    expect([target(workspace, 'a'), target(workspace, 'b')]).toEqual(['lib/a.py', 'helpers/b.py']);
  });

  test('each project of a monorepo has its own modules, and all share one Program', () => {
    const workspace = workspaceOf(empty('a/pyproject.toml', 'a/src/app.py', 'b/pyproject.toml', 'b/app.py'));
    expect(target(workspace, 'app', 'a/tests/t.py')).toBe('a/src/app.py');
    expect(target(workspace, 'app', 'b/tests/t.py')).toBe('b/app.py');
    expect(imported(workspace, 'os', 'a/src/app.py')).toBe(imported(workspace, 'os', 'b/app.py'));
  });

  test('a package opened as the workspace folder does not shadow the standard library', () => {
    const workspace = workspaceOf(empty('__init__.py', 'types.py', 'models.py'));
    expect(imported(workspace, 'types')?.origin).toBe('typeshed');
    expect(target(workspace, 'project.models')).toBe('models.py');
    expect(target(workspace, 'models')).toBe('models.py');
  });

  test('in a standard library, typeshed wins and the rest is found', () => {
    const workspace = workspaceOf(empty('os.py', 'abc.py', 'json/__init__.py', 'json/tool.py', 'test/__init__.py'));
    expect(imported(workspace, 'json', 'json/tool.py')?.origin).toBe('typeshed');
    expect(imported(workspace, 'os', 'json/tool.py')?.origin).toBe('typeshed');
    expect(target(workspace, 'test', 'json/tool.py')).toBe('test/__init__.py');
  });

  test.each(['/other/lib/python3.9/site-packages', '/downloads', '/project/vendor/src'])(
    'a package in %s imports itself, not the installed copy',
    (folder) => {
      const names = [folder, SITE].flatMap((root) => [`${root}/lib/__init__.py`, `${root}/lib/types.py`]);
      const workspace = workspaceOf({ ...VENV, ...empty(...names) });
      const importer = `${folder}/lib/__init__.py`;
      expect(imported(workspace, 'lib.types', importer)).toMatchObject({
        path: `${folder}/lib/types.py`,
        moduleName: 'lib.types',
      });
      expect(imported(workspace, 'types', importer)?.origin).toBe('typeshed');
    },
  );

  test("a namespace package's member does not shadow an installed package of its name", () => {
    const workspace = workspaceOf({ ...VENV, ...empty('ns/redis/__init__.py', `${SITE}/redis/__init__.py`) });
    expect(target(workspace, 'redis', 'ns/redis/__init__.py')).toBe('SITE/redis/__init__.py');
  });

  test("an installed package does not see the project's modules", () => {
    const workspace = workspaceOf({ ...VENV, ...empty('json.py', `${SITE}/lib.py`) });
    expect(imported(workspace, 'json', `${SITE}/lib.py`)?.origin).toBe('typeshed');
  });

  test('with no workspace folder, a file finds its neighbours and an untitled buffer finds typeshed', () => {
    const workspace = new Workspace(new MemoryHost(empty('main.py', 'near.py')));
    workspace.setDocument('untitled:Untitled-1', '');
    const untitled = workspace.file('untitled:Untitled-1');
    expect(target(workspace, 'near')).toBe('near.py');
    expect(untitled.program.resolveImport(untitled, 0, 'os.path')?.moduleName).toBe('os.path');
    expect(untitled.program.resolveImport(untitled, 1, 'near')).toBeUndefined();
  });

  test('an untitled buffer imports from the first folder', () => {
    const workspace = workspaceOf(empty('near.py'));
    workspace.setDocument('untitled:Untitled-1', '');
    const untitled = workspace.file('untitled:Untitled-1');
    expect(untitled.program.resolveImport(untitled, 0, 'near')?.path).toBe(pathOf('near.py'));
  });
});

describe('installs', () => {
  test('.pth files add folders, and their code is not run', () => {
    const pth = '# a comment\r\nimport os; os.abort()\r\n/code/one\r\n../extra\r\n/missing\r\n';
    const workspace = workspaceOf({
      ...VENV,
      [`${SITE}/x.pth`]: pth,
      ...empty('/code/one/a.py', `${SITE}/../extra/b.py`),
    });
    expect(imported(workspace, 'a')).toMatchObject({ path: '/code/one/a.py', origin: 'package' });
    expect(target(workspace, 'b')).toBe('.venv/lib/python3.12/extra/b.py');
  });

  test("setuptools' finder modules are read as text", () => {
    const workspace = workspaceOf({
      ...VENV,
      [`${SITE}/__editable__.x-1.pth`]: 'import __editable___x_1_finder; __editable___x_1_finder.install()',
      [`${SITE}/__editable___x_1_finder.py`]:
        "MAPPING: dict[str, str] = {'x': '/code/lib', 'one': \"/code/it's/one\", 'ns.y': '/code/ns/y'}\nNAMESPACES = {'q': '/code/lib'}\n",
      ...empty('/code/lib/__init__.py', '/code/lib/a.py', "/code/it's/one.py", '/code/ns/y/__init__.py'),
    });
    const names = ['x.a', 'one', 'ns', 'ns.y', 'q'];
    expect(names.map((name) => target(workspace, name))).toEqual([
      '/code/lib/a.py',
      "/code/it's/one.py",
      'SITE/ns',
      '/code/ns/y/__init__.py',
      undefined,
    ]);
  });

  test('an editable install of a folder opened through a link gives the files as the editor names them', () => {
    const host = new MemoryHost({
      '/project': { link: '/real' },
      '/real/.venv/pyvenv.cfg': 'version = 3.12.1',
      [`/real/${SITE}/x.pth`]: '/real/libs',
      '/real/libs/a.py': '',
    });
    expect(imported(workspaceOf(host), 'a')).toMatchObject({ path: pathOf('libs/a.py'), origin: 'workspace' });
  });

  test('PYTHONPATH is searched', () => {
    expect(target(workspaceOf(new MemoryHost(empty('/more/a.py'), { PYTHONPATH: '/none:/more' })), 'a')).toBe(
      '/more/a.py',
    );
  });
});

test('a second file of a folder resolves its imports without touching the disk', () => {
  const host = new MemoryHost({ ...VENV, ...empty('p/a.py', 'p/b.py', `${SITE}/lib/__init__.py`) });
  const workspace = workspaceOf(host);
  const resolveAll = (importer: string) => ['lib', 'os', 'absent'].map((name) => target(workspace, name, importer));
  const first = resolveAll('p/a.py');
  workspace.file(pathOf('p/b.py'));
  const calls = { ...host.calls };
  expect(resolveAll('p/b.py')).toEqual(first);
  expect(host.calls).toEqual(calls);
});

describe('data files', () => {
  const read = (files: Files, path: string) => {
    const reader = workspaceOf(files).file(pathOf('app/main.py'));
    return reader.program.readDataFile(reader, path)?.text;
  };

  test('are found from the folder of the reader or from above it', () => {
    expect(read({ 'app/a.json': 'near', 'a.json': 'far' }, 'a.json')).toBe('near');
    expect(read({ 'data/a.json': '\uFEFFfar' }, './data/a.json')).toBe('far');
  });

  test('are never outside the workspace', () => {
    const files = { '/outside.json': '{}', 'link.json': { link: '/outside.json' } };
    for (const path of ['/outside.json', '../../outside.json', 'link.json']) expect(read(files, path)).toBeUndefined();
  });
});
