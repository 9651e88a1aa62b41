import { expect, test } from 'vitest';
import { writeModule } from '../../server/src/generate/python/module';
import { Random, SEEDS } from './random-input';
import { compact, fromSchema, runInPython, schemaDefinitions } from './support';

const string = { type: 'string' };
const object = (properties: object, more = {}) => ({ properties, required: Object.keys(properties), ...more });
const [mail, phone] = [object({ mail: string }), object({ phone: string })];

test('branches that one document can match together get a class that combines them', () => {
  expect(fromSchema({ title: 'Contact', anyOf: [mail, phone] })).toBe(
    compact(`
      class ContactWithMail(TypedDict):
          mail: str
      class ContactWithPhone(TypedDict):
          phone: str
      class ContactCombined(TypedDict):
          mail: str
          phone: str
      Contact: TypeAlias = ContactWithMail | ContactWithPhone | ContactCombined`),
  );
});

test('one class serves any number of branches, and requires what every two do', () => {
  const anyOf = ['a', 'b', 'c'].map((key) => object({ [key]: string }));
  expect(fromSchema(object({ id: string }, { anyOf }))).toContain(
    'class RootCombined(TypedDict):\n    id: str\n    a: NotRequired[str]\n    b: NotRequired[str]\n    c: NotRequired[str]',
  );
});

const closed = { additionalProperties: false };

test.each([
  ['tags', [object({ by: { const: 1 }, a: string }), object({ by: { const: 2 }, b: string })]],
  ['inner tags', ['a', 'b'].map((key) => object({ head: object({ by: { const: key } }), [key]: string }))],
  ['types that clash', [object({ id: string, a: string }), object({ id: { type: 'integer' }, b: string })]],
  ['a closed branch', [{ ...mail, ...closed }, phone]],
  ['a branch that has all the keys', [mail, object({ mail: string, phone: string })]],
  ['a branch that takes any object', [mail, phone, { type: 'object' }]],
  ['one object', [mail, string, { items: phone }, { type: 'null' }]],
  ['an inner oneOf', [{ oneOf: [mail, phone] }, string]],
  ['too many branches', Array.from({ length: 257 }, (_, n) => object({ [`k${n}`]: string }))],
])('anyOf is the same as oneOf with %s', (_, branches) => {
  expect(fromSchema({ anyOf: branches })).toBe(fromSchema({ oneOf: branches }));
});

test('a discriminator picks one branch', () => {
  expect(fromSchema({ anyOf: [mail, phone], discriminator: { propertyName: 'by' } })).not.toContain('Combined');
});

test('recursive branches combine into recursive types', () => {
  const $defs = {
    A: { properties: { a: string, next: { $ref: '#/$defs/A' }, all: { $ref: '#/$defs/As' } } },
    B: { properties: { b: string, next: { $ref: '#/$defs/B' }, all: { $ref: '#/$defs/Bs' } } },
    As: { items: { oneOf: [{ $ref: '#/$defs/A' }, { $ref: '#/$defs/As' }] } },
    Bs: { items: { oneOf: [{ $ref: '#/$defs/B' }, { $ref: '#/$defs/Bs' }] } },
  };
  const definitions = schemaDefinitions({ $defs, anyOf: [{ $ref: '#/$defs/A' }, { $ref: '#/$defs/B' }] });
  const samples = ['{"next": {"next": {"a": "", "b": ""}}, "all": [[[{"a": "", "b": ""}]]]}'];
  const module = writeModule(definitions, { pythonVersion: [3, 8] });
  expect(runInPython([{ module, samples, name: 'Root' }])).toEqual([{ fault: null, value: null }]);
});

type Value = string | number | Value[] | { [key: string]: Value };

/** A document, and an `anyOf` of which some branches each describe a part of it, and together all of it. */
function randomCase(seed: number) {
  const random = new Random(seed);
  const makeObject = (depth: number): Value =>
    Object.fromEntries(
      ['a', 'b', 'c', 'd'].filter((_, index) => index === 0 || random.below(3)).map((key) => [key, make(depth + 1)]),
    );
  const make = (depth: number): Value =>
    depth > 2 || random.below(2)
      ? random.pick<Value>(['x', 'y', 1])
      : random.below(3)
        ? makeObject(depth)
        : [makeObject(depth)];
  const describe = (value: Value, count: number): object[] => {
    const each = (schema: (index: number) => object) => Array.from({ length: count }, (_, index) => schema(index));
    if (typeof value !== 'object') return each(() => random.pick([{ const: value }, { type: typeof value }]));
    if (Array.isArray(value)) return describe(value[0] ?? 1, count).map((items) => ({ type: 'array', items }));
    const properties = Array.from({ length: count }, (): Record<string, object> => ({}));
    for (const [key, inner] of Object.entries(value)) {
      const sure = random.below(count);
      const holders = properties.filter((_, index) => index === sure || random.below(2));
      describe(inner, holders.length).forEach((schema, index) =>
        Object.assign(holders[index] ?? {}, { [key]: schema }),
      );
    }
    return properties.map((own) => {
      const required = Object.keys(own).filter(() => random.below(2));
      const schema = { type: 'object', properties: { ...own, spare: string }, required };
      return random.below(5) ? schema : { oneOf: [schema, { type: 'boolean' }] };
    });
  };
  const document = random.below(4) ? makeObject(0) : [makeObject(0)];
  const strangers = random.many(2, () => describe(makeObject(0), 1)).flat();
  const anyOf = [...strangers, ...describe(document, 2 + random.below(3))];
  return { anyOf, samples: [JSON.stringify(document)] };
}

test('a random document that matches several branches fits, where a plain union would often refuse it', () => {
  const faults = (keyword: string) =>
    runInPython(
      SEEDS.map(randomCase).map(({ anyOf, samples }) => ({
        module: writeModule(schemaDefinitions({ [keyword]: anyOf }), { pythonVersion: [3, 8] }),
        name: 'Root',
        samples,
      })),
    ).flatMap(({ fault }, index) => (fault === null ? [] : [`seed ${SEEDS[index]}: ${fault}`]));
  expect(faults('anyOf')).toEqual([]);
  expect(faults('oneOf').length).toBeGreaterThan(SEEDS.length / 3);
});
