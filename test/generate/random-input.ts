// Seeded random samples and schemas, biased towards what the generator treats specially.
import { Random as Choices } from '../support/random';
import { importStatements, typedDictsFromJson } from '../../server/src/generate';
import type { PythonVersion } from '../../shared/settings';

export const SEEDS = Array.from({ length: Number(process.env.SEEDS ?? 150) }, (_, index) => index + 1);

export const AWKWARD_TEXTS = [
  '', ' ', '"', "'", '"""', "'''", '\\', 'ends with \\', 'ends with "', '\\N{DASH}', '{x}', 'a\nb', 'a\rb', '\0', '\x1b[31m', '\f',
  '\u2028', '\u202e', '\ud800', '😀', '"""\nraise SystemExit\n"""', '# type: ignore', 'é', 'e\u0301', 'ﬁ', '名前', 'ß', 'µ',
]; // prettier-ignore
const PLAIN_KEYS = 'id name value items data children parent next left user users address status title'.split(' ');
const CLASHING_KEYS = `class from None True str int list dict Any List Literal Optional NotRequired TypedDict Root User
  warning exception __proto__ __typename __doc__ _ 1 2fa a-b a_b aB constructor keys`.split(/\s+/);
const TAGS = ['click', 'key', 'add', 'none', 'list', 'a.b'];

export class Random extends Choices {
  many<Item>(most: number, make: (index: number) => Item): Item[] {
    return Array.from({ length: this.below(most + 1) }, (_, index) => make(index));
  }

  key(): string {
    return this.pick(this.pick([PLAIN_KEYS, PLAIN_KEYS, PLAIN_KEYS, CLASHING_KEYS, CLASHING_KEYS, AWKWARD_TEXTS]));
  }
}

/** Makes JSON texts that resemble one another, as real samples do. */
type Maker = (depth: number) => string;

const SCALARS = [
  ['null'],
  ['true', 'false'],
  ['0', '-7', '12345678901234567890'],
  ['1.0', '2', '1e3'],
  ['"a"', '"b"', '""'],
];
const objectText = (entries: [string, string][]): string =>
  `{${entries.map(([key, value]) => `${JSON.stringify(key)}:${value}`).join(',')}}`;

export function randomSamples(seed: number): string[] {
  const random = new Random(seed);
  const reusable: Maker[] = [];

  const record = (level: number): ((depth: number) => [string, string][]) => {
    const fields = random.many(5, () => ({ key: random.key(), make: maker(level + 1), isRare: random.below(4) === 0 }));
    return (depth) =>
      fields.filter(({ isRare }) => !isRare || random.below(2)).map(({ key, make }) => [key, make(depth + 1)]);
  };
  const compound = (level: number): Maker => {
    const inner = (): Maker => maker(level + 1);
    const kind = random.below(7);
    if (kind === 0)
      return (
        (item) => (depth) =>
          `[${random.many(3, () => item(depth + 1)).join()}]`
      )(inner());
    if (kind === 1)
      return (
        (value) => (depth) =>
          objectText(random.many(3, () => [`${random.below(999)}`, value(depth + 1)]))
      )(inner());
    if (kind === 2)
      return (
        (makers) => (depth) =>
          random.pick(makers)(depth + 1)
      )([inner(), inner()]);
    if (kind > 4)
      return (
        (entries) => (depth) =>
          objectText(entries(depth))
      )(record(level));
    const tagKey = random.pick(['type', 'type', 'status', 'flavour']);
    const variants = [0, 1, 2].map(() => ({ tag: `"${random.pick(TAGS)}"`, entries: record(level) }));
    return (depth) => {
      const { tag, entries } = random.pick(variants);
      return objectText([[tagKey, tag], ...entries(depth)]);
    };
  };
  const maker = (level: number): Maker => {
    if (level > 0 && random.below(4) === 0) return random.pick(reusable);
    if (level > 0 && (level > 3 || random.below(2)))
      return (
        (texts) => () =>
          random.pick(texts)
      )(random.pick(SCALARS));
    // It can be reused before it is built, which makes shapes recursive.
    const made: Maker = (depth) => (depth > 4 ? 'null' : built(depth));
    reusable.push(made);
    const built = compound(level);
    return made;
  };
  const root = maker(0);
  return [root(0), ...random.many(7, () => root(0))];
}

export function sampleCase(seed: number, pythonVersion: PythonVersion) {
  const samples = randomSamples(seed);
  const { text, imports, name } = typedDictsFromJson(samples.join('\n'), { pythonVersion });
  return { module: [...importStatements(imports), text, ''].join('\n'), samples, name };
}

export function randomSchema(seed: number): object {
  const random = new Random(seed);
  const names = ['node', 'Node', 'list', 'any', '1st', 'pet'];
  const reference = (): object => ({ $ref: `#/$defs/${random.pick(names)}` });
  const schema = (level: number): unknown => {
    const inner = (): unknown => (level > 2 ? random.pick([reference(), { type: 'string' }]) : schema(level + 1));
    const object = (): object => {
      const keys = random.many(4, () => random.key());
      const properties = Object.fromEntries(keys.map((key) => [key, inner()]));
      return {
        type: random.pick(['object', ['object', 'null'], ['object', 'boolean']]),
        properties,
        required: keys.slice(random.below(3)),
      };
    };
    const notes = random.pick([
      {},
      {},
      { description: random.pick(AWKWARD_TEXTS) },
      { title: random.key() },
      { nullable: true },
    ]);
    const body = random.pick<() => object>([
      object,
      object,
      object,
      () => (level === 0 ? object() : reference()),
      () => ({ type: random.pick(['string', 'integer', 'number', 'null']) }),
      () => ({ enum: random.many(3, () => random.pick([...AWKWARD_TEXTS, 1, 1.5, true, null])) }),
      () => ({ type: 'array', items: inner() }),
      () => ({ additionalProperties: inner() }),
      () => ({ [random.pick(['oneOf', 'anyOf'])]: [inner(), inner(), random.pick([inner(), true, false])] }),
      () => ({ allOf: [level === 0 ? { $ref: '#/$defs/base' } : reference(), object()] }),
    ])();
    return { ...notes, ...body };
  };
  const base = { properties: { [random.key()]: { type: 'string' } } };
  return { $defs: { base, ...Object.fromEntries(names.map((name) => [name, schema(0)])) } };
}
