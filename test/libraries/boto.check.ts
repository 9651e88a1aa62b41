import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { AwsService } from '../../server/src/schema';
import { ALIASES } from '../../server/src/schema/aws/added-keys';
import { type DataOutline, casesOf, isList, isTable } from '../../server/src/schema/outline';
import { PYTHON, compareKeys } from './compare-keys';

test("botocore's stubber", () => {
  const program = `import boto3
from botocore.exceptions import ClientError
from botocore.stub import Stubber
from botocore.utils import ArgumentGenerator

def stub(client, *methods):
    stubber = Stubber(client)
    for method in methods:
        shape = client.meta.service_model.operation_model(client.meta.method_to_api_mapping[method]).output_shape
        whole = ArgumentGenerator(use_member_names=True).generate_skeleton(shape)
        stubber.add_response(method, {**whole, "ResponseMetadata": {}})
    stubber.add_client_error("head_bucket")
    stubber.activate()

session = boto3.Session("id", "secret", region_name="eu-west-1")
s3 = session.client("s3")
stub(s3, "list_objects_v2", "list_objects_v2", "get_bucket_acl")
listing = s3.list_objects_v2(Bucket="b")
show(listing)
show(listing["Contents"][0])
for page in s3.get_paginator("list_objects_v2").paginate(Bucket="b"):
    show(page["Contents"][0]["Owner"])
    break
show(s3.get_bucket_acl(Bucket="b")["Grants"][0]["Grantee"])
try:
    s3.head_bucket(Bucket="b")
except ClientError as error:
    show(error.response)
`;
  expect(compareKeys(program)).toEqual([]);
});

/** Works out every value that can be reached, and says how many keys that were. */
function convert(outline: DataOutline, seen: Set<string>): number {
  let count = 0;
  for (const one of casesOf(outline)) {
    for (const inner of isList(one) ? one.items : isTable(one) ? one.unnamed : []) count += convert(inner, seen);
    for (const entry of isTable(one) ? one.entries.values() : [])
      if (seen.size < seen.add(`${entry.start} ${entry.file?.path}`).size) count += 1 + convert(entry.value, seen);
  }
  return count;
}

test('every operation of every service converts, with the keys that botocore gives it', () => {
  const script = join(import.meta.dirname, 'list_operations.py');
  const lines = execFileSync(PYTHON, ['-B', script], { encoding: 'utf8', maxBuffer: 2 ** 28 })
    .trim()
    .split('\n');
  let [operations, keys] = [0, 0];
  for (const line of lines) {
    const [name, folder, expected] = JSON.parse(line) as [string, string, Record<string, string[][]>];
    const service = new AwsService(name, (stem) => {
      const path = ['.json', '.json.gz'].map((ending) => join(folder, stem + ending)).find(existsSync);
      return path === undefined ? undefined : { path, bytes: readFileSync(path) };
    });
    const seen = new Set<string>();
    const [original = '', alias = ''] = ALIASES[name] ?? [];
    for (const [method, [taken = [], given = []]] of Object.entries(expected)) {
      const operation = service.operationNamed(method, 'call') ?? '';
      const tables = [service.request(operation, 'call'), service.reply(operation)];
      expect([operation !== '', ...tables.map(({ entries }) => new Set(entries.keys()))], `${name}.${method}`).toEqual([
        true,
        new Set(taken.includes(original) ? [...taken, alias] : taken),
        new Set([...given, 'ResponseMetadata']),
      ]);
      operations++;
      for (const table of tables) keys += convert(table, seen);
    }
  }
  console.log(`${lines.length} services, ${operations} operations, ${keys} keys`);
  expect(operations).toBeGreaterThan(10_000);
});
