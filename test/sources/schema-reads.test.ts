// Which files the sources of schemas read, and that they notice a change to one.
import { expect, test, vi } from 'vitest';
import { complete } from '../../server/src/features/completion';
import '../features/support';
import { MemoryHost, pathOf, workspaceOf } from '../support/memory-host';

const HOME = '.venv/lib/python3.11/site-packages/botocore';
const api = (key: string) =>
  `swagger: "2.0"\npaths: {/boats: {get: {responses: {200: {schema: {properties: {${key}: {}}}}}}}}`;
const FILES = {
  '.venv/pyvenv.cfg': 'version = 3.11.0',
  [`${HOME}/__init__.py`]: '',
  [`${HOME}/data/one/2020-01-01/service-2.json`]: '{"operations": {"Ping": {}}}',
  [`${HOME}/data/two/2020-01-01/service-2.json`]: '{"operations": {"Ping": {}}}',
  'api.yaml': api('hull'),
};

test.each([
  ['x = {"a": 1}', []],
  ['x = boto3.client("one").ping()', [`${HOME}/data/one/2020-01-01/service-2.json`]],
  ['x = requests.get(address).json()', []],
  ['x = requests.get(base + "/boats").json()', ['api.yaml']],
])('%j reads %j', (code, expected) => {
  const host = new MemoryHost({ ...FILES, 'main.py': `import boto3, requests\n${code}\nx[""]` });
  const readFile = vi.spyOn(host, 'readFile');
  const workspace = workspaceOf(host);
  const file = workspace.file(pathOf('main.py'));
  complete(workspace, file, file.text.length - 2);
  const read = new Set(readFile.mock.calls.map(([path]) => path).filter((path) => /\.(?:json|yaml)$/.test(path)));
  expect([...read]).toEqual(expected.map(pathOf));
});

test.each([
  'x = requests.get(base + "/boats").json()',
  'x = get()  # dictshape: shape api.yaml#/paths/~1boats/get/responses/200/schema',
])('a file that changes is read again for %j', (code) => {
  const host = new MemoryHost({ 'api.yaml': 'draft: true', 'main.py': `import requests\n${code}\nx[""]` });
  const workspace = workspaceOf(host);
  const offered = (text: string) => {
    host.write('api.yaml', text);
    workspace.filesChanged([pathOf('api.yaml')]);
    const file = workspace.file(pathOf('main.py'));
    return complete(workspace, file, file.text.length - 2).map(({ label }) => label);
  };
  expect(['draft: true', api('hull'), api('mast')].map(offered)).toEqual([[], ['hull'], ['mast']]);
});
