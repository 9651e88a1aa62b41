import { gzipSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { AwsService } from '../../server/src/schema';
import { definitions, keys, names, project, reports } from '../inferred/support';

const HOME = '.venv/lib/python3.11/site-packages';
const to = (shape: string, more = {}) => ({ shape, ...more });
const MODEL = JSON.stringify({
  documentation: 'A "brace" } and a slash \\',
  operations: { ListBoxesV2: { input: to('Query'), output: to('Boxes') }, Ping: {} },
  shapes: {
    Query: { type: 'structure', required: ['Shelf'], members: { Shelf: to('Text'), Like: to('BoxList') } },
    Boxes: { type: 'structure', members: { Boxes: to('BoxList') } },
    BoxList: { type: 'list', member: to('Box') },
    Box: {
      type: 'structure',
      required: ['Packed'],
      members: {
        Packed: to('Time', { documentation: '<p>When it was <b>shut</b> &amp; taped.</p>' }),
        Inner: to('Box'),
      },
    },
    Text: { type: 'string' },
    Time: { type: 'timestamp' },
  },
});
const STORE = `${HOME}/botocore/data/store/2020-01-01`;
const FILES = {
  '.venv/pyvenv.cfg': 'version = 3.11.0',
  [`${HOME}/botocore/__init__.py`]: '',
  [`${HOME}/botocore/data/store/2010-01-01/service-2.json`]: MODEL.replace('"Packed":', '"Old":'),
  [`${HOME}/botocore/data/broken/2020-01-01/service-2.json`]: MODEL.slice(0, 200),
  [`${STORE}/service-2.json`]: MODEL,
  [`${STORE}/waiters-2.json`]: '{"waiters": {"BoxShut": {"operation": "ListBoxesV2"}}}',
  [`${STORE}/service-2.sdk-extras.json`]: '{"merge": {"shapes": {"Query": {"members": {"Room": {"shape": "Text"}}}}}}',
};
const HEAD = 'import boto3, botocore.session, aiobotocore.session\nstore = boto3.client("store")\n';
const BOX = '.list_boxes_v2()["Boxes"][0]';

describe('a box has its keys', () => {
  test.each([
    `store${BOX}["‸"]`,
    `store${BOX}["Inner"]["Inner"]["‸"]`,
    `boto3.session.Session().client(service_name="store")${BOX}["‸"]`,
    `boto3.resource("store").meta.client${BOX}["‸"]`,
    `botocore.session.get_session().create_client("store")${BOX}["‸"]`,
    `def make(name):\n    return boto3.client(name)\nmake("other")\nmake("store")${BOX}["‸"]`,
    'async def f():\n    async with aiobotocore.session.get_session().create_client("store") as c:\n' +
      '        (await c.list_boxes_v2())["Boxes"][0]["‸"]',
    'for page in store.get_paginator("list_boxes_v2").paginate():\n    page["Boxes"][0]["‸"]',
    `def f(session):\n    session.client("store")${BOX}["‸"]`,
    'store.list_boxes_v2(Like=[{"‸"}])',
    'store.get_waiter("box_shut").wait(Like=[{"‸"}])',
  ])('in %j', (code) => {
    expect(keys(HEAD + code, FILES).slice(0, 2)).toEqual(['Packed: datetime', expect.stringMatching(/^Inner\?/)]);
  });
});

test.each([
  ['query = {"‸"}\nstore.list_boxes_v2(**query)', ['Shelf', 'Like', 'Room']],
  ['store.ping()["‸"]', ['ResponseMetadata']],
  [`boto3.client("store", api_version="2010-01-01")${BOX}["‸"]`, ['Old', 'Inner']],
  ['store.get_paginator("list_boxes_v2").paginate(PaginationConfig={"‸"})', ['MaxItems', 'PageSize', 'StartingToken']],
  ['try: ...\nexcept store.exceptions.NoBox as e:\n    e.response["Error"]["‸"]', ['Code', 'Message', 'Type']],
  [
    'from botocore.exceptions import ClientError\ntry: ...\nexcept (OSError, ClientError) as e:\n    e.response["‸"]',
    ['Error', 'ResponseMetadata'],
  ],
  ['store.no_such_call()["‸"]', []],
  ['boto3.client("broken").list_boxes_v2()["‸"]', ['ResponseMetadata']],
  ['boto3.client("../data/store").ping()["‸"]', []],
  ['boto3.client("store" if x else "other").ping()["‸"]', []],
])('%j offers %j', (code, expected) => {
  expect(names(HEAD + code, FILES)).toEqual(expected);
});

test('a key has the docs and the place that the model gives it', () => {
  const code = `${HEAD}store${BOX}["Pac‸ked"]`;
  expect(project(code, FILES).hover()).toContain('When it was shut & taped.');
  const marked = { ...FILES, [`${STORE}/service-2.json`]: MODEL.replace('"Packed":', '"⟦Packed⟧":') };
  const { found, expected } = definitions(code, marked);
  expect(found).toEqual(expected);
});

test('only a near miss is reported', () => {
  expect(reports(`${HEAD}box = store${BOX}\nbox["Pakced"], box["Weight"], box["Packed"]`, FILES)).toEqual([
    expect.stringMatching(/probable-typo.*"Packed"/),
  ]);
});

test('installed stubs win', () => {
  const stubs = {
    [`${HOME}/boto3-stubs/__init__.pyi`]: 'from mypy_boto3_store import C\ndef client(name: str) -> C: ...',
    [`${HOME}/mypy_boto3_store/__init__.pyi`]:
      'from typing import TypedDict\nclass R(TypedDict):\n    Stubbed: int\nclass C:\n    def ping(self) -> R: ...',
  };
  expect(names(`${HEAD}def use(reply):\n    reply["‸"]\nuse(store.ping())`, { ...FILES, ...stubs })).toEqual([
    'Stubbed',
  ]);
});

test.each([
  ['a packed model is read', gzipSync(MODEL), 'Ping'],
  ['one that is no gzip file is not', Buffer.from(MODEL), undefined],
  ['nor is one that unpacks past the limit', gzipSync(MODEL + ' '.repeat(2 ** 26)), undefined],
])('%s', (_, bytes, expected) => {
  const service = new AwsService('store', (stem) => (stem === 'service-2' ? { path: 'a.json.gz', bytes } : undefined));
  expect(service.operationNamed('ping', 'call')).toBe(expected);
});
