// Seeded random data files, biased towards what readers disagree on.
import { Random } from '../support/random';

const many = (random: Random, most: number, make: (index: number) => string) =>
  Array.from({ length: 1 + random.below(most) }, (_, index) => make(index));

const YAML_SCALARS =
  `yes No ON off y n tRUE ~ null nULL 0 -0 007 08 0o7 0x1F 0b11 1_000 +1 1:30 1:60 0:30 190:20:30.15 1.0 1. .5
  -.5 1e3 1.0e3 1.0e+3 .inf -.INF .NaN NaN 2024-01-31 2024-1-3 2024-1-3T1:02:03 2024-01-31t10:00:00.5Z 12:30:00 1.2.3
  "yes" '1' a b c name`.split(/\s+/);
const YAML_TAGGED = [
  '2024-01-31 10:00:00 +1',
  '!!str 1',
  '!!int "0x1f"',
  '!!float 1',
  '!!bool "YES"',
  '!!null ""',
  '! 12',
  '!!binary aGk=',
  '!!timestamp "2024-1-3"',
  '!<tag:yaml.org,2002:str> no',
];

export function randomYaml(seed: number): string {
  const random = new Random(seed);
  const anchors: string[] = [];
  const scalar = () =>
    random.below(6) === 0
      ? `1${many(random, 5, () => random.pick(Array.from('01569_.:e+x'))).join('')}0`
      : random.pick(random.below(6) === 0 ? YAML_TAGGED : YAML_SCALARS);
  const mapping = (margin: string): string => {
    const keys = new Set(
      many(random, 4, () => (random.below(5) === 0 ? random.pick(YAML_SCALARS) : random.pick(['a', 'b', 'c', 'name']))),
    );
    const lines = [...keys].map((key) => {
      const merged = () => `*${random.pick(anchors)}`;
      const merges = anchors.length > 0 && random.below(4) === 0;
      const merge = merges ? `${margin}<<: ${random.pick([merged(), `[${merged()}, ${merged()}]`])}\n` : '';
      return `${merge}${margin}${key}: ${value(`${margin}  `)}`;
    });
    return lines.join('\n');
  };
  const value = (margin: string): string => {
    const kind = margin.length > 6 ? 0 : random.below(12);
    if (kind < 6) return scalar();
    if (kind === 6) return random.pick(['!!set {a, b}', '!!omap [a: 1]', '[]', '{}', '']);
    if (kind === 7) return many(random, 3, () => `\n${margin}- ${value(`${margin}  `)}`).join('');
    const body = mapping(margin);
    return `&a${anchors.push(`a${anchors.length + 1}`)}\n${body}`;
  };
  return `${mapping('')}\n`;
}

const TOML_SCALARS = `1 -0 0x1f 1_000 9223372036854775807 1.0 1e3 inf -nan true "a" 'b' """c""" 2024-01-31 10:00:00
  2024-01-31T10:00:00 2024-01-31T10:00:00.5+01:00 2023-02-29 01`.split(/\s+/);

/** Some define a key twice or have a bad value. */
export function randomToml(seed: number): string {
  const random = new Random(seed);
  const key = () =>
    many(random, 2, () => random.pick(['a', 'b', 'c', 'd', '1', '"a"', "'a.b'", '""', '"\\u00e9"', '__proto__'])).join(
      '.',
    );
  const value = (depth: number): string => {
    const kind = depth > 1 ? 0 : random.below(6);
    if (kind === 4) return `[${many(random, 2, () => value(depth + 1)).join()}]`;
    return kind === 5
      ? `{${many(random, 2, () => `${key()} = ${value(depth + 1)}`).join()}}`
      : random.pick(TOML_SCALARS);
  };
  return many(random, 6, () =>
    random.pick([`[${key()}]`, `[[${key()}]]`, `${key()} = ${value(0)}`, `${key()} = ${value(0)}`]),
  ).join('\n');
}

export function randomCsvHeader(seed: number) {
  const random = new Random(seed);
  const text = many(random, 12, () =>
    random.pick(['a', 'b', 'é', ',', ',', ';', '"', '"', "'", ' ', '\t', '\n', '\r\n']),
  ).join('');
  const format = {
    name: 'csv',
    delimiter: random.pick([',', ',', ';', '\t']),
    quote: random.pick(['"', '"', "'", null]),
    skipsSpace: random.below(2) === 0,
    keepsMark: random.below(4) === 0,
  } as const;
  return { text, format };
}
