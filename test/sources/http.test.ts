import { expect, test } from 'vitest';
import { definitions, keys, names, project, reports } from '../inferred/support';

const giving = (key: string) => `{content: {application/json: {schema: {properties: {${key}: {type: string}}}}}}`;
const API = `openapi: 3.1.0
servers: [{url: "https://ferry.example/api/v2"}]
paths:
  /boats/{id}:
    parameters: [{name: lang, in: query, schema: {type: string}}, {name: id, in: path}]
    get:
      parameters: [{$ref: "#/components/parameters/Depth"}]
      responses: {200: ${giving('hull')}, 404: ${giving('hulls')}}
    put: {requestBody: ${giving('paint')}}
  /boats/newest: {get: {responses: {"200": ${giving('launched')}}}}
  /{port}/tides: {get: {responses: {"200": ${giving('high')}}}}
  /docks/{name}: {get: {responses: {"200": ${giving('berths')}}}}
components:
  parameters:
    Depth: {name: depth, in: query, required: true, description: In fathoms., schema: {type: integer}}
`;
const FILES = { 'docs/ferry.yaml': API, 'other.json': '{"openapi": 3, oops' };
const HEAD =
  'import aiohttp, httpx, requests\nfrom urllib.parse import urljoin\nROOT = "https://ferry.example/api/v2"\n';
const offered = (code: string, files: Record<string, string> = FILES) => names(HEAD + code, files);

test.each([
  ['ROOT + "/boats/7?lang=en"', 'hull'],
  ['f"{ROOT}/boats/{ids[\'a\']}/"', 'hull'],
  ['f"{ROOT}/boats/" f"{n:d}"', 'hull'],
  ['"%s/boats/%d" % (base, n)', 'hull'],
  ['"{}/v2/boats/{n}".format(base, n=n)', 'hull'],
  ['urljoin(ROOT, "v2/boats/7")', 'hull'],
  ['"http://localhost:8000/api/v2/boats/7"', 'hull'],
  ['url=f"{ROOT}/boats/newest"', 'launched'],
  ['"https://elsewhere.example/api/v2/boats/7"', undefined],
  ['"https://ferry.example/boats/7"', undefined],
  ['f"{ROOT}/boats/7/crew"', undefined],
  ['f"{ROOT}/{kind}/7"', undefined],
  ['f"{ROOT}/docks/tides"', undefined],
  ['address', undefined],
])('the address %s gives %s', (address, key) => {
  expect(offered(`requests.get(${address}).json()["‸"]`)).toEqual(key ? [key] : []);
});

test.each([
  'with requests.Session() as s:\n    s.request("GET", ROOT + "/boats/7").json()["‸"]',
  'httpx.Client(base_url=ROOT).get("/boats/7").raise_for_status().json()["‸"]',
  'async def f():\n    async with aiohttp.ClientSession() as s, s.get(ROOT + "/boats/7") as r:\n        (await r.json())["‸"]',
  'def get(path):\n    return requests.get(ROOT + path).json()\nget("/boats/newest")\nget("/boats/7")["‸"]',
])('a reply is followed in %j', (code) => {
  expect(offered(code)).toEqual(['hull']);
});

test('a client is followed through `with` where its library has types', () => {
  const installed = {
    '.venv/pyvenv.cfg': 'version = 3.11.0',
    '.venv/lib/python3.11/site-packages/httpx/__init__.py': 'class Client:\n    def __enter__(self) -> "Client": ...',
  };
  const code = 'with httpx.Client(base_url=ROOT) as c:\n    c.get("/boats/7").json()["‸"]';
  expect(offered(code, { ...FILES, ...installed })).toEqual(['hull']);
});

test('an address that a branch chooses gives nothing', () => {
  const choice = 'def f(a):\n    url = ROOT + "/boats/7"\n    if a:\n        url = ROOT + "/boats/newest"\n';
  expect(offered(`${choice}    requests.get(url).json()["‸"]`)).toEqual([]);
});

test('another method, and the same path in two files, give nothing', () => {
  expect(offered('requests.post(ROOT + "/boats/7").json()["‸"]')).toEqual([]);
  expect(offered('requests.get(ROOT + "/boats/7").json()["‸"]', { 'a.yaml': API, 'b.yaml': API })).toEqual([]);
});

test('a body and a query have their keys', () => {
  expect(offered('body = {"‸"}\nrequests.put(ROOT + "/boats/7", json=body)')).toEqual(['paint']);
  const get = (key: string) => `${HEAD}httpx.get(ROOT + "/boats/7", params={"${key}": 1})`;
  expect(keys(get('‸'), FILES).sort()).toEqual(['depth: int', 'lang?: str']);
  expect(project(get('dep‸th'), FILES).hover()).toContain('In fathoms.');
});

test('a key leads to the description', () => {
  const code = `${HEAD}requests.get(ROOT + "/boats/7").json()["hu‸ll"]`;
  const { found, expected } = definitions(code, { 'ferry.yaml': API.replace('hull', '⟦hull⟧') });
  expect(found).toEqual(expected);
});

test("an error's keys count only where the code looks at the status", () => {
  const code = (test: string) => `${HEAD}r = requests.get(ROOT + "/boats/7")\nif ${test}:\n    r.json()["hulls"]`;
  expect(reports(code('not r.ok'), FILES)).toEqual([]);
  expect(offered('r = requests.get(ROOT + "/boats/7")\nif not r.ok:\n    r.json()["‸"]')).toEqual(['hull', 'hulls']);
  expect(reports(`${HEAD}requests.get(ROOT + "/boats/newest").json()["lanuched"]`, FILES)).toEqual([
    expect.stringMatching(/probable-typo.*"launched"/),
  ]);
});

test('Swagger 2 is read too', () => {
  const get = {
    parameters: [{ name: 'page', in: 'query', type: 'integer', required: true }],
    responses: { 200: { schema: { properties: { mast: {} } } } },
  };
  const files = { 's.json': JSON.stringify({ swagger: '2.0', basePath: '/api/v2', paths: { '/boats': { get } } }) };
  expect(offered('requests.get(ROOT + "/boats").json()["‸"]', files)).toEqual(['mast']);
  expect(keys(`${HEAD}requests.get(ROOT + "/boats", params={"‸"})`, files)).toEqual(['page: int']);
});
