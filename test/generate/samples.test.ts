import { describe, expect, test } from 'vitest';
import { typedDictsFromJson } from '../../server/src/generate';
import { parseJson } from '../../server/src/schema/readers/json-stream';
import { SampleSet } from '../../server/src/generate/samples/sample-set';
import { compact, fromSamples, refusal } from './support';

const times = <Item>(count: number, make: (index: number) => Item) =>
  Array.from({ length: count }, (_, index) => make(index));
const keyedBy = (keys: string[], value: unknown) => Object.fromEntries(keys.map((key) => [key, value]));
const word = (index: number) => index.toString(26).replace(/\d/g, (digit) => 'qrstuvwxyz'.charAt(Number(digit)));

describe('merging', () => {
  test('a key that some lack is NotRequired, and null gives None', () => {
    expect(fromSamples('User', { id: 1, nick: null }, { id: 2, nick: 'a', age: 3 })).toBe(
      compact(`
        class User(TypedDict):
            id: int
            nick: str | None
            age: NotRequired[int]`),
    );
  });

  test.each([
    ['[1.0]', 'list[float]'],
    ['[1e3]', 'list[float]'],
    ['[1, 2.5]', 'list[float]'],
    ['[NaN, -Infinity]', 'list[float]'],
    ['[123456789012345678901234567890]', 'list[int]'],
    ['[true, 1, "a", null]', 'list[str | int | bool | None]'],
    ['[]', 'list[Any]'],
    ['[[], [1]]', 'list[list[int]]'],
    ['{}', 'dict[str, Any]'],
    ['null', 'Any | None'],
  ])('%s is %s', (json, type) => {
    expect(fromSamples('X', json)).toBe(`X: TypeAlias = ${type}`);
  });

  test('lists nested deeper than Python can parse end in Any', () => {
    expect(fromSamples('X', '['.repeat(150) + ']'.repeat(150))).toMatch(/= (?:list\[\s*){12}Any/);
  });

  test('keys keep their order, numeric or not', () => {
    expect(fromSamples('X', '{"b": 1, "2": 1, "__proto__": 1}')).toBe(
      'X = TypedDict("X", {"b": int, "2": int, "__proto__": int})',
    );
  });
});

describe('repeated shapes', () => {
  test('share a class, named for what their keys have in common', () => {
    expect(
      fromSamples('Order', { billing_address: { city: 'a', zip: null }, shippingAddress: { zip: '1', city: 'b' } }),
    ).toBe(
      compact(`
        class Address(TypedDict):
            city: str
            zip: str | None
        class Order(TypedDict):
            billing_address: Address
            shippingAddress: Address`),
    );
  });

  test('stay apart if their values differ in kind', () => {
    const python = fromSamples('X', {
      a: { id: 1, data: { x: 1 } },
      b: { id: 1, data: { y: 1 } },
      c: { id: '1', data: { x: 1 } },
    });
    expect(python).toContain('a: A\n    b: B\n    c: C');
  });
});

describe('recursive shapes', () => {
  test('a tree', () => {
    expect(fromSamples('Node', { name: 'a', children: [{ name: 'b', children: [{ name: 'c' }] }] })).toBe(
      compact(`
        class Node(TypedDict):
            name: str
            children: NotRequired[list["Node"]]`),
    );
  });

  test('a chain under any key', () => {
    expect(fromSamples('Person', { id: 1, boss: { id: 2, boss: null } })).toContain('boss: "Person | None"');
  });

  test('an expression', () => {
    const num = { type: 'num', value: 1 };
    expect(
      fromSamples('Expr', { type: 'add', a: num, b: { type: 'mul', a: num, b: { type: 'add', a: num, b: num } } }),
    ).toBe(
      compact(`
        class AddOrMulExpr(TypedDict):
            type: Literal["add", "mul"]
            a: "Expr"
            b: "Expr"
        class NumExpr(TypedDict):
            type: Literal["num"]
            value: int
        Expr: TypeAlias = AddOrMulExpr | NumExpr`),
    );
  });

  test.each([
    [{ id: 1, name: 'a', owner: { id: 2, name: 'b' } }],
    [{ data: { data: { x: 1 } } }],
    [{ id: 1, body: { id: 2, body: { x: 1, y: 2 } } }],
  ])('%j is not one', (sample) => {
    expect(fromSamples('X', sample)).not.toMatch(/"X|NotRequired/);
  });
});

describe('tagged unions', () => {
  test('variants with their own keys', () => {
    expect(fromSamples('Event', { at: 1, type: 'click', x: 1 }, { at: 2, type: 'key_press', key: 'a' })).toBe(
      compact(`
        class ClickEvent(TypedDict):
            at: int
            type: Literal["click"]
            x: int
        class KeyPressEvent(TypedDict):
            at: int
            type: Literal["key_press"]
            key: str
        Event: TypeAlias = ClickEvent | KeyPressEvent`),
    );
  });

  test('variants that differ only in their payload', () => {
    const python = fromSamples('Event', { kind: 'paid', data: { sum: 1 } }, { kind: 'sent', data: { to: 'a' } });
    expect(python).toContain('kind: Literal["paid"]\n    data: PaidEventData');
  });

  test('a tag of any name, beside a key that is different each time', () => {
    const samples = times(500, (n) =>
      n % 2 ? { who: word(n), fruit: 'fig', dried: true } : { who: word(n), fruit: 'pear', kg: 1 },
    );
    expect(fromSamples('Buy', ...samples)).toContain('Buy: TypeAlias = PearBuy | FigBuy');
  });

  test('a variant that comes late', () => {
    const samples = [...times(3000, (n) => ({ id: word(n), type: 'a', x: 1 })), { id: 'z', type: 'b', y: 1 }];
    expect(fromSamples('Row', ...samples)).toContain('Row: TypeAlias = ARow | BRow');
  });

  test.each([
    ['the same keys', { type: 'User', id: 1 }, { type: 'Bot', id: 2 }],
    ['one optional key', { type: 'User', id: 1, mail: 'a' }, { type: 'Bot', id: 2 }],
    ['a key that is no tag', { name: 'al', age: 1 }, { name: 'bo', mail: 'a' }],
  ])('%s make no union', (_, ...samples) => {
    expect(fromSamples('X', ...samples)).not.toContain('Literal');
  });
});

describe('objects keyed by data', () => {
  test.each([
    ['numbers', ['17', '42']],
    ['dates', ['2024-01-01', '2024-01-02']],
    ['UUIDs', ['123e4567-e89b-12d3-a456-426614174000']],
    ['prefixed ids', ['cus_9s6XKzkNRiz8i3', 'cus_4QFOF3xrvBT2nU']],
    ['addresses', ['a@example.com', 'b@example.com']],
    ['paths, one of them empty', ['', 'lib']],
    ['numbered keys', ['u1', 'u2', 'u3']],
    ['many names', times(20, word)],
    ['5,000 names', times(5000, word)],
  ])('%s', (_, keys) => {
    expect(fromSamples('X', { users: keyedBy(keys, { age: 1 }) })).toBe(
      compact(`
        class User(TypedDict):
            age: int
        class X(TypedDict):
            users: dict[str, User]`),
    );
  });

  test('names that seldom come twice', () => {
    expect(fromSamples('X', ...times(50, (n) => ({ votes: { [word(n)]: 1 } })))).toContain('votes: dict[str, int]');
  });

  test.each([[['line1', 'line2', 'line3']], [['sha1', 'sha256', 'md5']], [times(60, word)]])(
    '%j are fixed keys',
    (keys) => {
      expect(fromSamples('X', keyedBy(keys, 'a'))).not.toContain('dict[');
    },
  );
});

describe('names', () => {
  const classes = (python: string) => python.match(/(?<=^class )\w+|^\w+(?=:| =)/gm);

  test('come from keys, in the singular for elements', () => {
    const sample = {
      categories: [{ a: 1 }],
      people: [{ b: 1 }],
      data: [{ c: 1 }],
      items: [{ d: 1 }],
      HTTP_STATUS: { e: 1 },
      status: { f: 1 },
    };
    expect(classes(fromSamples('Page', sample))).toEqual([
      'Category',
      'Person',
      'DataItem',
      'PageItem',
      'HttpStatus',
      'Status',
      'Page',
    ]);
  });

  test('take the name of their owner rather than clash', () => {
    const sample = { warning: { a: 1 }, none: { b: 1 }, '2fa': { c: 1 }, x: { meta: { d: 1 } }, y: { meta: { e: 1 } } };
    expect(classes(fromSamples('Log', sample))).toEqual([
      'LogWarning',
      'LogNone',
      'Log2fa',
      'XMeta',
      'X',
      'YMeta',
      'Y',
      'Log',
    ]);
  });

  test('avoid those that the target file has', () => {
    const { text, name } = typedDictsFromJson('{"home": {"a": 1}}', {
      name: 'User',
      taken: ['User', 'Home'],
      pythonVersion: [3, 11],
    });
    expect([name, classes(text)]).toEqual(['User2', ['User2Home', 'User2']]);
  });

  test('do not grow without end', () => {
    const deep = `${'{"level":'.repeat(150)}1${'}'.repeat(150)}`;
    expect(Math.max(...(classes(fromSamples('X', deep)) ?? []).map((name) => name.length))).toBeLessThanOrEqual(80);
  });
});

describe('what is kept', () => {
  test('does not grow with the number of samples', () => {
    const samples = new SampleSet();
    const sizes = times(4, (round) => {
      for (const n of times(3000, (index) => round * 3000 + index)) {
        const sample = { id: word(n), type: word(n % 5), seen: { [n]: { at: n } }, votes: { [word(n)]: 1 } };
        parseJson(JSON.stringify(sample)).forEach((value) => samples.add(value));
      }
      return samples.countPlaces();
    });
    expect(new Set(sizes).size).toBe(1);
    expect(sizes[0]).toBeLessThan(50);
  });

  test('has a limit', () => {
    // Keys of mixed kinds, so that no object passes for a map.
    const wide = (value: unknown) =>
      new Map<string, unknown>([['flag', true], ...times(101, (n) => [word(n), value] as const)]);
    expect(refusal(() => new SampleSet().add(wide(wide(wide(1))) as never))).toMatch(
      /more than 1,000,000 different paths/,
    );
  });
});
