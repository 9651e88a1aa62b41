import { describe, expect, test } from 'vitest';
import {
  className,
  importStatements,
  INT,
  listOf,
  literalOf,
  named,
  NONE,
  STR,
  unionOf,
  writeDefinitions,
  writeType,
  type Definition,
  type Field,
  type Shape,
  type TypeExpr,
  type WriteOptions,
} from '../../server/src/generate';
import { writeModule } from '../../server/src/generate/python/module';
import { AWKWARD_TEXTS } from './random-input';
import { compact, installedPython, runInPython } from './support';

const field = (key: string, type: TypeExpr = INT, more: Partial<Field> = {}): Field => ({
  key,
  type,
  required: true,
  ...more,
});
const shape = (fields: Field[], more: Partial<Shape> = {}): Shape => ({ kind: 'shape', name: 'A', fields, ...more });

function write(definitions: Definition[], minor = 11, options: Partial<WriteOptions> = {}): string {
  const { text, imports } = writeDefinitions(definitions, { pythonVersion: [3, minor], ...options });
  return compact([...importStatements(imports), text].join('\n'));
}

describe('for each Python version', () => {
  const definitions: Definition[] = [
    shape([field('a', listOf(unionOf([STR, NONE])), { required: false, readOnly: true })]),
    { kind: 'alias', name: 'B', type: unionOf([named('A'), INT]) },
  ];

  test.each([
    [8, 'List, Optional, Union', 'NotRequired, ReadOnly, TypedDict', 'List[Optional[str]]', 'B = Union[A, int]'],
    [9, 'Optional, Union', 'NotRequired, ReadOnly, TypedDict', 'list[Optional[str]]', 'B = Union[A, int]'],
    [10, 'TypeAlias', 'NotRequired, ReadOnly, TypedDict', 'list[str | None]', 'B: TypeAlias = A | int'],
    [12, 'NotRequired', 'ReadOnly, TypedDict', 'list[str | None]', 'type B = A | int'],
    [13, 'NotRequired, ReadOnly, TypedDict', '', 'list[str | None]', 'type B = A | int'],
  ])('3.%i', (minor, typing, extensions, type, alias) => {
    expect(write(definitions, minor).split('\n')).toEqual([
      `from typing import ${typing}`,
      ...(extensions ? [`from typing_extensions import ${extensions}`] : []),
      'class A(TypedDict):',
      `    a: ReadOnly[NotRequired[${type}]]`,
      alias,
    ]);
  });
});

describe('the form', () => {
  test.each(['a-b', 'class', 'None', '1st', '', '__typename', 'ﬁ'])('is functional for the key %j', (key) => {
    expect(write([shape([field(key)])])).toContain(`A = TypedDict("A", {"${key}": int})`);
  });

  test.each(['type', 'match', '_id', 'größe', '名前', 'int'])('is a class for the key %j', (key) => {
    expect(write([shape([field(key)])])).toContain(`class A(TypedDict):\n    ${key}: int`);
  });

  test('is functional if a key would hide a type used after it', () => {
    expect(write([shape([field('int'), field('b')])])).toContain('A = TypedDict(');
    expect(write([shape([field('date'), field('b', { kind: 'text', text: 'list[date]' })])])).toContain(
      'A = TypedDict(',
    );
    expect(write([shape([field('date'), field('b', { kind: 'text', text: 'dt.date' })])])).toContain('class A');
  });

  test('total, bases and an empty body', () => {
    const fields = [field('a'), field('b', INT, { required: false })];
    expect(write([shape(fields, { total: false, bases: [{ kind: 'text', text: 'm.Base' }] })])).toContain(
      'class A(m.Base, total=False):\n    a: Required[int]\n    b: int',
    );
    expect(write([shape(fields, { total: false, functional: true })])).toContain(
      '{"a": Required[int], "b": int}, total=False)',
    );
    expect(write([shape([])])).toContain('class A(TypedDict):\n    pass');
  });
});

test('a name that Python has not reached is quoted, in a way that leaves | working', () => {
  const self = named('A');
  const fields = [
    field('a', listOf(self)),
    field('b', unionOf([self, NONE])),
    field('c', unionOf([self, literalOf(['x'])])),
  ];
  expect(write([shape(fields)])).toContain('a: list["A"]\n    b: "A | None"\n    c: Union["A", Literal["x"]]');
});

test('comments from source stay with their key, in both forms', () => {
  const fields = [field('a', INT, { commentsAbove: ['# why'], commentAfter: '# metres' })];
  expect(write([shape(fields)])).toContain('    # why\n    a: int  # metres');
  expect(write([shape(fields, { functional: true })])).toContain('        # why\n        "a": int,  # metres');
});

test('an alias of None can stand in a union', () => {
  const definitions: Definition[] = [
    { kind: 'alias', name: 'Null', type: NONE },
    shape([field('a', unionOf([named('Null'), NONE]))]),
  ];
  expect(write(definitions)).toContain('Null: TypeAlias = Literal[None]');
  expect(
    runInPython([{ module: writeModule(definitions, { pythonVersion: installedPython() }) }])[0]?.fault,
  ).toBeNull();
});

test("the target file's style and imports", () => {
  const spell: WriteOptions['spell'] = ({ name }) => (name === 'Literal' ? undefined : `t.${name}`);
  const options = { pythonVersion: [3, 11], quote: "'", indent: '\t', lineEnd: '\r\n', spell } as const;
  expect(writeDefinitions([shape([field('a', literalOf(['x', "it's"]), { required: false })])], options)).toEqual({
    text: `class A(t.TypedDict):\r\n\ta: t.NotRequired[Literal['x', "it's"]]`,
    imports: [{ module: 'typing', name: 'Literal' }],
  });
  expect(writeType(unionOf([STR, NONE]), { pythonVersion: [3, 9], spell })).toEqual({
    text: 't.Optional[str]',
    imports: [],
  });
});

test('long lines are broken', () => {
  const union = unionOf([named('Alpha'), named('Beta'), literalOf(['gamma', 'delta', 'epsilon'])]);
  expect(
    write([shape([field('key', union, { doc: 'One two three four five six\nseven.\n- A list' })])], 11, {
      lineWidth: 28,
    }),
  ).toContain(
    compact(`
      class A(TypedDict):
          key: (
              Alpha
              | Beta
              | Literal[
                  "gamma",
                  "delta",
                  "epsilon",
              ]
          )
          """One two three four
          five six seven.
          - A list
          """`),
  );
});

test('no key, value or description breaks out of its string, docstring or comment', () => {
  const pythonVersion = installedPython();
  const cases = AWKWARD_TEXTS.map((text) => {
    const doc = `<${text}> ${text}`;
    const definitions = [
      shape([field(text, literalOf([text]), { doc })], { doc }),
      shape([field('a', INT, { doc })], { name: 'B', doc }),
    ];
    const evaluate = '[[key, hint.__args__[0]] for key, hint in A.__annotations__.items()] + [B.__doc__.split()]';
    return { module: writeModule(definitions, { pythonVersion }), evaluate };
  });
  const words = (text: string) => `<${text}> ${text}`.replaceAll('\ud800', '\ufffd').trim().split(/\s+/);
  expect(runInPython(cases)).toEqual(
    AWKWARD_TEXTS.map((text) => ({ fault: null, value: [[text, text], words(text)] })),
  );
  for (const { module } of cases) expect(module.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\p{Cs}\u2028\u202e]/u);
});

test.each([
  ['user_data', 'UserData'],
  ['getHTTPResponse', 'GetHTTPResponse'],
  ['DEFAULT_CONFIG', 'DefaultConfig'],
  ['user', 'User2'],
  ['exception', 'ExceptionDict'],
  ['none', 'NoneDict'],
  ['$%', 'Shape'],
])('the class for %s is %s', (hint, name) => {
  expect(className(hint, new Set(['User']))).toBe(name);
});
