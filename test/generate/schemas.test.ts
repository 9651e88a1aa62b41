import { describe, expect, test } from 'vitest';
import { compact, fromSchema, refusal } from './support';

const DRAFT_4 = 'http://json-schema.org/draft-04/schema#';
const DRAFT_7 = 'http://json-schema.org/draft-07/schema#';
const string = { type: 'string' };
const integer = { type: 'integer' };
const object = (properties: object, more = {}) => ({
  type: 'object',
  properties,
  required: Object.keys(properties),
  ...more,
});
const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
const component = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const api = (schemas: object, more = {}) => ({ openapi: '3.0.3', components: { schemas }, ...more });

test.each([
  [{ type: 'number' }, 'float'],
  [{ type: ['string', 'null'] }, 'str | None'],
  [{ type: 'string', nullable: true }, 'str | None'],
  [{}, 'Any'],
  [true, 'Any'],
  [false, 'Never'],
  [{ const: 'a' }, 'Literal["a"]'],
  [{ const: null }, 'None'],
  [{ enum: ['a', 1, true, null] }, 'Literal["a", 1, True] | None'],
  [{ enum: [1, 1.5, [1]] }, 'float | list[Any]'],
  [{ enum: [2 ** 60] }, 'int'],
  [{ type: 'string', enum: ['a', null] }, 'Literal["a"]'],
  [{ type: 'string', enum: ['a'], nullable: true }, 'Literal["a"] | None'],
  [{ type: 'string', enum: [1, 2] }, 'str'],
  [{ allOf: [{ enum: ['a', 'b'] }, { enum: ['b', 'c'] }] }, 'Literal["b"]'],
  [{ allOf: [{ type: 'number' }, integer] }, 'int'],
  [{ oneOf: [{ const: 'a' }, { const: 'b' }, integer] }, 'Literal["a", "b"] | int'],
  [{ anyOf: [{ const: 'a' }, string, { type: 'null' }] }, 'str | None'],
  [{ type: 'string', anyOf: [{ format: 'date' }, { format: 'time' }] }, 'str'],
  [{ oneOf: [string, integer], nullable: true }, 'str | int | None'],
  [{ type: ['string', 'null'], allOf: [string] }, 'str | None'],
  [{ type: 'array' }, 'list[Any]'],
  [{ items: string }, 'list[str]'],
  [{ prefixItems: [string, integer], items: false }, 'list[str | int]'],
  [{ items: [string], additionalItems: integer }, 'list[str | int]'],
  [{ type: 'object' }, 'dict[str, Any]'],
  [{ type: 'object', required: ['a'] }, 'dict[str, Any]'],
  [{ additionalProperties: integer }, 'dict[str, int]'],
  [{ patternProperties: { '^a': string }, additionalProperties: false }, 'dict[str, str]'],
  [{ not: string }, 'Any'],
])('%j is %s', (schema, type) => {
  expect(fromSchema(object({ x: schema }))).toBe(`class Root(TypedDict):\n    x: ${type}`);
});

describe('objects', () => {
  test('required, readOnly, titles and descriptions', () => {
    const properties = {
      id: { ...integer, readOnly: true, description: 'Set by the shop.' },
      lines: { items: object({ sku: string }, { description: 'One article.' }) },
      buyer: object({ name: string }, { title: 'customer', description: 'Who pays.' }),
      gone: false,
    };
    expect(fromSchema({ title: 'Order', description: 'A sale.', properties, required: ['id', 'lines', 'note'] })).toBe(
      compact(`
        class OrderLine(TypedDict):
            """One article."""
            sku: str
        class Customer(TypedDict):
            name: str
        class Order(TypedDict):
            """A sale."""
            id: ReadOnly[int]
            """Set by the shop."""
            lines: list[OrderLine]
            buyer: NotRequired[Customer]
            """Who pays."""
            note: Any`),
    );
  });

  test('many keys, none required', () => {
    const properties = { a: string, b: string, c: string, d: string, e: string };
    expect(fromSchema({ properties })).toContain('class Root(TypedDict, total=False):\n    a: str');
  });

  test('additionalProperties beside properties is written only on request', () => {
    const schema = {
      $defs: {
        A: object({ a: string }, { additionalProperties: false }),
        B: object({ a: string }, { additionalProperties: integer }),
      },
    };
    expect(fromSchema(schema).match(/^class.*/gm)).toEqual(['class A(TypedDict):', 'class B(TypedDict):']);
    expect(fromSchema(schema, { extraItems: true }).match(/^class.*/gm)).toEqual([
      'class A(TypedDict, closed=True):',
      'class B(TypedDict, extra_items=int):',
    ]);
  });

  test('keys under a condition are optional', () => {
    const conditions = {
      if: {},
      then: object({ b: string }),
      else: object({ b: integer }),
      dependencies: { a: object({ c: string }), b: ['a'] },
    };
    expect(fromSchema(object({ a: string }, conditions))).toContain(
      'a: str\n    b: NotRequired[str | int]\n    c: NotRequired[str]',
    );
  });

  test('copies of one shape become one class', () => {
    const user = object({ name: string });
    const python = fromSchema({ $defs: { A: object({ user }), B: object({ user }) } });
    expect(python.match(/^class \w+/gm)).toEqual(['class User', 'class A', 'class B']);
  });

  test('declared names are mended, never merged', () => {
    const shape = object({ a: string });
    const python = fromSchema({ $defs: { 'my-pet': shape, my_pet: shape, warning: shape, list: string, '3d': shape } });
    expect(python.match(/(?<=^class )\w+|^\w+(?=:)/gm)).toEqual([
      'MyPet',
      'MyPet2',
      'WarningDict',
      'ListType',
      'Shape3d',
    ]);
  });
});

describe('allOf', () => {
  const Pet = object({ name: string });

  test('is inheritance', () => {
    expect(fromSchema({ $defs: { Dog: { allOf: [ref('Pet'), object({ barks: integer })] }, Pet } })).toBe(
      compact(`
        class Pet(TypedDict):
            name: str
        class Dog(Pet):
            barks: int`),
    );
  });

  test.each([
    [{ properties: { name: { const: 'Rex' } } }, 'class Dog(TypedDict):\n    name: Literal["Rex"]'],
    [{ properties: { name: integer } }, 'class Dog(TypedDict):\n    name: str | int'],
    [object({ 'a-b': string }), 'Dog = TypedDict("Dog", {"name": str, "a-b": str})'],
    [{ description: 'No more.' }, 'Dog: TypeAlias = Pet'],
  ])('with %j is not', (more, python) => {
    expect(fromSchema({ $defs: { Pet, Dog: { allOf: [ref('Pet'), more] } } })).toContain(python);
  });
});

test('a shape in the functional form is no base', () => {
  const $defs = { A: object({ 'a-b': ref('B') }), B: { allOf: [ref('A'), object({ c: string })] } };
  expect(fromSchema({ $defs })).toContain('B = TypedDict("B", {"a-b": "B", "c": str})');
});

describe('oneOf', () => {
  test('each branch gets the keys around it', () => {
    const oneOf = [object({ by: { const: 'card' } }), object({ iban: string })];
    expect(fromSchema(object({ sum: integer }, { title: 'Payment', oneOf }))).toBe(
      compact(`
        class CardPayment(TypedDict):
            sum: int
            by: Literal["card"]
        class PaymentWithIban(TypedDict):
            sum: int
            iban: str
        Payment: TypeAlias = CardPayment | PaymentWithIban`),
    );
  });

  test('that only says which keys are required gives one class', () => {
    const python = fromSchema({
      properties: { a: string, b: string },
      oneOf: [{ required: ['a'] }, { required: ['b'] }],
    });
    expect(python).toBe('class Root(TypedDict):\n    a: NotRequired[str]\n    b: NotRequired[str]');
  });

  test('with a discriminator, whose members inherit from it', () => {
    const discriminator = { propertyName: 'kind', mapping: { cat: '#/components/schemas/Cat' } };
    const Pet = object({ kind: string }, { oneOf: [component('Cat'), component('Dog')], discriminator });
    const Cat = { allOf: [component('Pet'), object({ lives: integer })] };
    const Dog = { allOf: [component('Pet'), object({ barks: integer })] };
    expect(fromSchema(api({ Pet, Cat, Dog }))).toBe(
      compact(`
        class Cat(TypedDict):
            kind: Literal["cat"]
            lives: int
        class Dog(TypedDict):
            kind: Literal["Dog"]
            barks: int
        Pet: TypeAlias = Cat | Dog`),
    );
  });

  test('choices that multiply through references are refused', () => {
    const $defs: Record<string, object> = { A40: object({}) };
    for (let n = 0; n < 40; n++) {
      $defs[`A${n}`] = {
        oneOf: ['a', 'b'].map((key) => object({ [`${key}${n}`]: string }, { allOf: [ref(`A${n + 1}`)] })),
      };
    }
    expect(refusal(() => fromSchema({ $defs }))).toMatch(/combine in too many ways/);
  });

  test('too many combinations are Any', () => {
    const allOf = Array.from({ length: 40 }, (_, n) => ({
      oneOf: [object({ [`a${n}`]: string }), object({ [`b${n}`]: string })],
    }));
    expect(fromSchema({ allOf })).toBe('Root: TypeAlias = Any');
  });
});

describe('references', () => {
  test('cycles through objects and through lists', () => {
    const $defs = {
      A: object({ b: ref('B') }),
      B: object({ a: { oneOf: [ref('A'), { type: 'null' }] } }),
      Tree: { oneOf: [string, { items: ref('Tree') }] },
    };
    expect(fromSchema({ $defs })).toBe(
      compact(`
        class B(TypedDict):
            a: "A | None"
        class A(TypedDict):
            b: B
        Tree: TypeAlias = str | list["Tree"]`),
    );
  });

  test('a nullable object keeps its name, and its users get the None', () => {
    const schemas = {
      User: object({ a: string }, { nullable: true }),
      Pet: object({ a: string }),
      X: object({ user: component('User'), pet: { allOf: [component('Pet')], nullable: true } }),
    };
    expect(fromSchema(api(schemas))).toContain('user: User | None\n    pet: Pet | None');
  });

  test('to files, in JSON and YAML, relative to the file that refers, and back', () => {
    const files = {
      'lib/line.json': object({ price: { $ref: 'money.yaml#/Money' }, order: { $ref: '../root.json' } }),
      'lib/money.yaml': 'Money: {type: number}',
    };
    expect(fromSchema(object({ line: { $ref: 'lib/line.json' } }), { files })).toBe(
      compact(`
        Money: TypeAlias = float
        class Line(TypedDict):
            price: Money
            order: "Root"
        class Root(TypedDict):
            line: Line`),
    );
  });

  test.each([
    ['an escaped pointer', { $ref: '#/$defs/a~1b%20c' }, { $defs: { 'a/b c': string } }, 'ABC'],
    ['a pointer into properties', { $ref: '#/properties/y/items' }, {}, 'int'],
    ['an anchor', { $ref: '#id' }, { $defs: { Id: { ...string, $anchor: 'id' } } }, 'Id'],
    ['a draft 4 anchor', { $ref: '#id' }, { $schema: DRAFT_4, definitions: { Id: { ...string, id: '#id' } } }, 'Id'],
    ['an $id', { $ref: 'urn:shop:id' }, { $defs: { Id: { ...string, $id: 'urn:shop:id' } } }, 'Id'],
    ['a dynamic anchor', { $dynamicRef: '#node' }, { $dynamicAnchor: 'node' }, '"Root"'],
    ['a recursive reference', { $recursiveRef: '#' }, { $recursiveAnchor: true }, '"Root"'],
  ])('%s', (_, x, more, type) => {
    expect(fromSchema(object({ x, y: { items: integer } }, more))).toContain(`x: ${type}\n`);
  });

  test('keywords beside $ref count only after draft 7', () => {
    const schema = object({ x: { ...ref('Text'), enum: ['a'] } }, { $defs: { Text: string } });
    expect(fromSchema(schema)).toContain('x: Literal["a"]');
    expect(fromSchema({ ...schema, $schema: DRAFT_7 })).toContain('x: Text');
  });

  test('a published address is found beside the file, or in a file that was named', () => {
    const schema = object(
      { a: { $ref: 'parts/a' }, b: { $ref: 'https://other.example/b' } },
      { $id: 'https://shop.example/v1/root' },
    );
    const files = { 'parts/a.json': string, 'saved.json': { ...integer, $id: 'https://other.example/b' } };
    expect(fromSchema(schema, { files, alsoNamed: ['saved.json'] })).toContain('a: A\n    b: Saved');
  });

  test('a long chain of objects', () => {
    const $defs = Object.fromEntries(
      Array.from({ length: 5000 }, (_, n) => [`A${n}`, object({ next: ref(`A${(n + 1) % 5000}`) })]),
    );
    expect(fromSchema({ $defs }).match(/^class /gm)).toHaveLength(5000);
  });

  test('a type that doubles at each step does not double the output', () => {
    const lengthFor = (steps: number) => {
      const properties: Record<string, object> = { [`p${steps}`]: string };
      for (let n = 0; n < steps; n++) {
        const next = { $ref: `#/properties/p${n + 1}` };
        properties[`p${n}`] = { oneOf: [{ items: next }, { additionalProperties: next }] };
      }
      return fromSchema({ properties }).length;
    };
    // Names grow a little with depth. Doubling would make it a million times as long.
    expect(lengthFor(40)).toBeLessThan(5 * lengthFor(20));
  });
});

describe('OpenAPI', () => {
  test('bodies that bring a shape are named for their operation', () => {
    const python = fromSchema(
      `
      openapi: 3.1.0
      paths:
        /pets/{id}:
          put:
            operationId: pets/update
            requestBody: {content: {application/json: {schema: {properties: {name: {type: [string, null]}}}}}}
            responses:
              200: {content: {application/json: {schema: {items: {$ref: '#/components/schemas/Pet'}}}}}
              404: {$ref: '#/components/responses/missing'}
          get:
            responses:
              200: {content: {application/json: {schema: {properties: {pet: {$ref: '#/components/schemas/Pet'}}}}}}
              204: {description: Nothing}
      components:
        responses:
          missing: {content: {application/problem+json: {schema: {properties: {why: {type: string}}}}}}
        schemas:
          Pet: {$ref: pet.yaml}`,
      { files: { 'pet.yaml': 'properties: {age: {type: integer}}' } },
    );
    expect(python).toBe(
      compact(`
        class Pet(TypedDict):
            age: NotRequired[int]
        class MissingResponse(TypedDict):
            why: NotRequired[str]
        class GetPetsByIdResponse(TypedDict):
            pet: NotRequired[Pet]
        class PetsUpdateRequest(TypedDict):
            name: NotRequired[str | None]`),
    );
  });
});

describe('a malformed schema gets the file, line and cause', () => {
  const chain = (link: (next: object) => object) => ({
    $defs: {
      ...Object.fromEntries(Array.from({ length: 3000 }, (_, n) => [`A${n}`, link(ref(`A${n + 1}`))])),
      A3000: string,
    },
  });

  test.each([
    [{ properties: { a: { type: 'strng' } } }, /^root.json:4: "type" must be one of string, .*, not "strng"/],
    [{ properties: [] }, /^root.json:2: "properties" must be an object, not a list/],
    [
      { properties: { a: string, b: 'string' } },
      /^root.json:6: A schema must be an object, true or false, not a string/,
    ],
    [{ properties: { a: { ...string, required: true } } }, /^root.json:5: "required" must be a list of keys/],
    [{ oneOf: [string, 3] }, /^root.json:6: A schema must be/],
    [{ enum: 'a' }, /^root.json:2: "enum" must be a list/],
    [{ $ref: 5 }, /^root.json:2: \$ref must be a string/],
    [{ items: ref('Nope') }, /^root.json:3: The reference "#\/\$defs\/Nope" leads nowhere/],
    [{ items: { $ref: '#nope' } }, /^root.json:3: .* names no anchor/],
    [{ items: { $ref: 'nope.json' } }, /^root.json:3: .* names a file that does not exist/],
    [
      { items: { $ref: 'https://shop.example/a.json' } },
      /^root.json:3: .* is remote, and dictshape never uses the network/,
    ],
    [{ items: { $ref: '//shop.example/a.json' } }, /is remote/],
    [{ $defs: { A: ref('B'), B: ref('A') } }, /^root.json:3: .* leads back to it/],
    [{ items: { $ref: 'bad.yaml' } }, /^bad.yaml:4: "type" must be/],
    [{ swagger: '2.0', paths: {} }, /^root.json:2: Only OpenAPI 3/],
    [api({}), /has no schemas/],
    [chain((next) => next), /More than 200 schemas lead one to the next/],
    [chain((next) => ({ items: next })), /More than 200 schemas lead one to the next/],
    [chain((next) => ({ oneOf: [next, integer] })), /More than 200 schemas lead one to the next/],
  ])('%#', (schema, message) => {
    const files = { 'bad.yaml': 'oneOf:\n  - type: string\n  - title: b\n    type: text' };
    expect(refusal(() => fromSchema(schema, { files }))).toMatch(message);
  });
});
