import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Workspace } from '../../server/src/workspace/workspace';
import { DEFAULT_SETTINGS, parseSettings, SETTINGS } from '../../shared/settings';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

const MAIN = pathOf('main.py');

test('every setting is read from pyproject.toml', () => {
  const workspace = workspaceOf({
    'env1/pyvenv.cfg': 'version = 3.9.1',
    'stubs/a.pyi': '',
    'pyproject.toml': `\uFEFF[tool.dictshape]\r
scope = "all"
python = "env1"
python-version = "3.10"
python-platform = "win32"
extra-paths = ["stubs"]
exclude = ["build/"]
baseline = "known.json"
respect-other-ignores = false
strict-key-narrowing = true
beside-checker = true
rules = { optional-key = "off" }`,
  });
  expect(workspace.settings(pathOf('deep/down/m.py'))).toEqual({
    scope: 'all',
    python: 'env1',
    pythonVersion: [3, 10],
    pythonPlatform: 'win32',
    extraPaths: ['stubs'],
    exclude: ['build/'],
    baseline: pathOf('known.json'),
    respectOtherIgnores: false,
    strictKeyNarrowing: true,
    besideChecker: true,
    rules: { 'optional-key': 'off' },
  });
  expect(workspace.file(MAIN).program).toMatchObject({
    strictKeyNarrowing: true,
    target: { pythonVersion: [3, 10], platform: 'win32' },
  });
  expect(workspace.configurationProblems()).toEqual([]);
});

test('the nearest table counts, whole', () => {
  const workspace = workspaceOf({
    'pyproject.toml': '[tool.dictshape]\nscope = "all"',
    'own/pyproject.toml': '[tool.dictshape]',
    'member/pyproject.toml': '[project]\nname = "member"',
  });
  expect(workspace.settings(pathOf('own/m.py'))).toEqual(DEFAULT_SETTINGS);
  expect(workspace.settings(pathOf('member/m.py')).scope).toBe('all');
});

test("overrides win, a folder's most of all, and rules merge by code", () => {
  const toml = '[tool.dictshape]\nscope = "all"\n[tool.dictshape.rules]\nunknown-key = "off"\nmissing-key = "off"';
  const workspace = new Workspace(new MemoryHost({ '/a/pyproject.toml': toml }), { folders: ['/a', '/b'] });
  workspace.setOverrides({ scope: 'shapes', rules: { 'missing-key': 'warning' } });
  workspace.setOverrides({ scope: 'all' }, '/b');
  expect(workspace.settings('/a/m.py')).toMatchObject({
    scope: 'shapes',
    rules: { 'unknown-key': 'off', 'missing-key': 'warning' },
  });
  expect(workspace.settings('/b/m.py').scope).toBe('all');
});

test.each([
  ['scope = "everything"', 'scope must be "shapes" or "all", not "everything".'],
  ['python-version = 3.10', 'python-version must be a string from "3.8" to "3.15", not the number 3.1.'],
  ['python-version = "2.7"', 'python-version must be a string from "3.8" to "3.15", not "2.7".'],
  [
    'python-platform = "windows"',
    'python-platform must be a value of sys.platform, such as "linux", "darwin" or "win32", not "windows".',
  ],
  ['exclude = "build"', 'exclude must be a list of patterns, not "build".'],
  ['extra-paths = ["gone"]', 'extra-paths names "gone", which is not a folder.'],
  ['pythonVersion = "3.9"', '"pythonVersion" is not a setting. Did you mean "python-version"?'],
  ['rules = { unknown_key = "off" }', '"unknown_key" in rules is not the code of a rule.'],
  [
    'rules = { unknown-key = false }',
    'rules.unknown-key must be "error", "warning", "information" or "off", not false.',
  ],
])('%s is refused, and the other settings hold', (line, message) => {
  const workspace = workspaceOf({ 'pyproject.toml': `[tool.dictshape]\nstrict-key-narrowing = true\n${line}` });
  expect(workspace.settings(MAIN).strictKeyNarrowing).toBe(true);
  expect(workspace.configurationProblems()).toEqual([{ path: pathOf('pyproject.toml'), message }]);
});

test('a broken pyproject.toml is one line, until it is mended', () => {
  const host = new MemoryHost({ 'pyproject.toml': '[tool.dictshape]\nscope = all\n' });
  const workspace = workspaceOf(host);
  expect(workspace.settings(MAIN)).toEqual(DEFAULT_SETTINGS);
  expect(workspace.configurationProblems().map(({ message }) => message)).toEqual([
    expect.stringMatching(/^Line 2 is not valid TOML: .+\.$/),
  ]);
  workspace.filesChanged([host.write('pyproject.toml', '[tool.dictshape]\nscope = "all"\n')]);
  expect(workspace.settings(MAIN).scope).toBe('all');
  expect(workspace.configurationProblems()).toEqual([]);
});

test('an editor may use camelCase, and its empty values mask nothing', () => {
  const given = { pythonVersion: '3.12', 'strict-key-narrowing': false, python: '', scope: null, exclude: [] };
  expect(parseSettings(given, 'editor')).toEqual({
    settings: { pythonVersion: [3, 12], strictKeyNarrowing: false },
    problems: [],
  });
});

test('the manual has a row for every setting', () => {
  const manual = readFileSync(new URL('../../docs/configuration.md', import.meta.url), 'utf8');
  for (const { key } of Object.values(SETTINGS)) expect(manual).toContain(`| \`${key}\` `);
});

test.each([
  '[project]\nname = {{ cookiecutter.name }}',
  '[project]\nname = "{{ cookiecutter["name"] }}"',
  '{% if docs %}\n[tool.docs]\n{%- endif %}',
  '[project]\nversion = ${version}\nname = @NAME@',
  '[% if docs %]\n[tool.{{ name }}]\na = 1\n[% endif %]',
  'python-version = "{{ cookiecutter.python }}"\nextra-paths = ["{{ cookiecutter.name }}"]',
])('a template is no problem, and the rest of it counts: %j', (template) => {
  const workspace = workspaceOf({ 'pyproject.toml': `[tool.dictshape]\nscope = "all"\n${template}\n` });
  expect(workspace.settings(MAIN)).toEqual({ ...DEFAULT_SETTINGS, scope: 'all' });
  expect(workspace.configurationProblems()).toEqual([]);
});

test('exclude may name the folder of a template', () => {
  const workspace = workspaceOf({ 'pyproject.toml': '[tool.dictshape]\nexclude = ["{{cookiecutter.name}}"]' });
  expect(workspace.settings(MAIN).exclude).toEqual(['{{cookiecutter.name}}']);
});

test.each([
  ['a', '{% if a %}\n[x]\n{% else %}\n[x]\n{% endif %}', 0],
  ['a', '[project\n', 0],
  ['a', '[tool.dictshape\n', 1],
  ['.', '[project\n', 1],
  ['.', 'run = "{{ args }}"\n[tool.dictshape]\npython = "$HOME/env\n', 1],
])('in the folder %s, %j is %i problems', (folder, text, count) => {
  const workspace = workspaceOf({ [`${folder}/pyproject.toml`]: text });
  workspace.settings(pathOf(`${folder}/m.py`));
  expect(workspace.configurationProblems()).toHaveLength(count);
});
