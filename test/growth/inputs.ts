// Python files that grow along one dimension. Each kind has hung or exhausted some type checker.
// A line that ends in `# E: code` must get that report in both scopes, and no other line gets any.

export const GROWTH_FACTOR = 10;

export interface GrowingInput {
  readonly name: string;
  /** What `size` counts, as it reads after the number. */
  readonly unit: string;
  /** As large as real code is known to get. */
  readonly size: number;
  readonly source: (size: number) => string;
  /** At `GROWTH_FACTOR` times the size, a stated limit answers instead: with syntax errors, or with silence. */
  readonly limit?: 'syntax-error' | 'Unknown';
  /** Below its limit. */
  readonly isQuadratic?: boolean;
}

type Lines = string | readonly Lines[];

function times<Item>(count: number, make: (index: number) => Item): Item[] {
  return Array.from({ length: count }, (_, index) => make(index));
}

function joined(lines: Lines): string {
  return typeof lines === 'string' ? lines : lines.map(joined).join('\n');
}

function file(...lines: Lines[]): string {
  return `${joined(['from typing import Literal, NotRequired, TypedDict, Union, Unpack', lines])}\n`;
}

function shape(name: string, items: readonly string[]): Lines {
  return [`class ${name}(TypedDict):`, items.map((item) => `    ${item}`)];
}

/** `Event`, a union of shapes that the key "tag" tells apart. */
function taggedUnion(members: number, ...moreItems: string[]): Lines {
  return [
    times(members, (i) => shape(`Event${i}`, [`tag: Literal["t${i}"]`, `value${i}: int`, ...moreItems])),
    `Event = Union[${times(members, (i) => `Event${i}`).join(', ')}]`,
  ];
}

function wideShape(keys: number): Lines {
  return shape(
    'Wide',
    times(keys, (i) => `key${i}: ${i % 2 ? 'NotRequired[int]' : 'int'}`),
  );
}

function nested(depth: number, innermost: string, wrap: (inner: string, level: number) => string): string {
  return times(depth - 1, (level) => level).reduce(wrap, innermost);
}

function unionInDisplay(members: number): string {
  const tree = (leaf: string): string =>
    nested(4, leaf, (inner) => `{"tag": "t${members - 1}", "value${members - 1}": 1, "children": [${inner}]}`);
  return file(
    taggedUnion(members, 'children: NotRequired[list["Event"]]'),
    'events: list[Event] = [',
    times(members, (i) => `    ${tree(`{"tag": "t${i}", "value${i}": 1}`)},`),
    ']',
    `bad: Event = ${tree('{"tag": "t0", "value0": "one"}')}  # E: wrong-value`,
  );
}

/** No tag tells the members apart, and each level could be any of them. */
function untaggedUnionInDisplay(members: number): string {
  const tree = (leaf: string): string => nested(6, leaf, (inner) => `{"child": ${inner}, "value${members - 1}": 1}`);
  return file(
    times(members, (i) => shape(`Node${i}`, ['child: NotRequired["Node"]', `value${i}: int`])),
    `Node = Union[${times(members, (i) => `Node${i}`).join(', ')}]`,
    `good: Node = ${tree('{"value0": 1}')}`,
    `bad: Node = ${tree('{"value0": "one"}')}  # E: wrong-value`,
  );
}

/** Each level fits two members until its innermost value is seen, so trying both takes 2 ** depth steps. */
function deepDisplay(depth: number): string {
  const tree = (leaf: string): string => nested(depth, leaf, (inner) => `{"child": ${inner}, "size": 1}`);
  return file(
    shape('Left', ['child: NotRequired["Left | Right"]', 'size: int', 'left: NotRequired[int]']),
    shape('Right', ['child: NotRequired["Left | Right"]', 'size: int', 'right: NotRequired[int]']),
    `good: Left | Right = ${tree('{"size": 1}')}`,
    `bad: Left | Right = ${tree('{"size": "one"}')}  # E: wrong-value`,
    `inferred = ${tree('{"size": 1}')}`,
  );
}

function manyKeys(keys: number): string {
  return file(
    wideShape(keys),
    shape(
      'Twin',
      times(keys, (i) => `key${i}: ${i % 2 ? 'NotRequired[int]' : 'int'}`),
    ),
    ['wide: Wide = {', times(keys, (i) => `    "key${i}": ${i},`), '}'],
    'def read(given: Wide) -> Twin:',
    times(keys, (i) => (i % 2 ? `    print(given.get("key${i}"))` : `    print(given["key${i}"])`)),
    '    print(given["kye0"])  # E: unknown-key',
    '    given.update({"key0": 1})',
    '    return given',
  );
}

function manyKeywords(keys: number): string {
  return file(
    wideShape(keys),
    'def take(**options: Unpack[Wide]) -> None: ...',
    'def forward(**options: Unpack[Wide]) -> None:',
    '    take(**options)',
    '    take(',
    '        key0="one",  # E: wrong-value',
    times(keys - 1, (i) => `        key${i + 1}=${i},`),
    '    )',
  );
}

function longLiteral(values: number): string {
  const listed = times(values, (i) => `"v${i}"`);
  return file(
    `Code = Literal[${listed.join(', ')}]`,
    shape('Row', ['code: Code']),
    shape('Wider', [`code: Literal["other", ${listed.toReversed().join(', ')}]`]),
    ['rows: list[Row] = [', listed.map((value) => `    {"code": ${value}},`), ']'],
    'def convert(row: Row) -> Wider:',
    '    if row["code"] == "v0":',
    '        return {"code": "absent"}  # E: wrong-value',
    '    return {"code": row["code"]}',
  );
}

function copiedUnion(members: number): string {
  return file(
    taggedUnion(members),
    'def copy(event: Event) -> Event:',
    '    print(dict(event), {**event}, {**event, "more": 1}, dict(event, more=1), event.copy())',
    '    plain: dict[str, object] = dict(event)',
    '    if event["tag"] == "t0":',
    '        print(plain, event["valeu0"])  # E: unknown-key',
    '    return {**event}',
  );
}

function branchesOnTag(branches: number): string {
  return file(
    taggedUnion(branches),
    'def handle(event: Event) -> int:',
    times(branches - 1, (i) => [
      `    ${i ? 'elif' : 'if'} event["tag"] == "t${i}":`,
      `        found = event["value${i}"]`,
    ]),
    '    else:',
    '        found = event["value0"]  # E: unknown-key',
    '    print(event["tag"])',
    '    return found',
  );
}

function writesToShape(writes: number): string {
  return file(
    wideShape(writes),
    'def fill(wide: Wide) -> int:',
    times(writes, (i) => `    wide["key${i}"] = wide["key${i >> 1}"] + 1`),
    '    wide["key0"] = "one"  # E: wrong-value',
    '    return wide["key1"]',
  );
}

function writesToPlainDict(writes: number): string {
  return file(
    shape('Total', ['sum: int']),
    'def fill() -> Total:',
    '    counts = {"key0": 0}',
    times(writes, (i) => `    counts["key${i + 1}"] = counts["key${i >> 1}"] + 1`),
    '    return {"sum": counts["key1"], "more": 1}  # E: unknown-key',
  );
}

const LINES_PER_SECTION = 20;

/** Ordinary code: shapes, and functions that build and read them. */
export function longFile(lines: number): string {
  const section = (i: number): Lines => [
    shape(`Item${i}`, ['name: str', 'price: float', 'note: NotRequired[str]']),
    shape(`Order${i}`, ['id: int', `items: list[Item${i}]`, 'state: Literal["open", "paid"]']),
    `def make${i}(name: str) -> Order${i}:`,
    `    return {"id": ${i}, "items": [{"name": name.strip(), "price": 1.5}], "state": "open"}`,
    '',
    `def total${i}(order: Order${i}) -> float:`,
    '    total = 0.0',
    '    for item in order["items"]:',
    '        if "note" in item and order["state"] == "paid":',
    '            print(item["note"].upper(), len(item["name"]))',
    '        total += item["price"]',
    '    return total',
    '',
    `print(total${i}(make${i}("tea")))`,
  ];
  return file(times(Math.ceil(lines / LINES_PER_SECTION), section), 'print(make0("tea")["sate"])  # E: unknown-key');
}

export const INPUTS: readonly GrowingInput[] = [
  { name: 'tagged-union', unit: 'tagged shapes in a union, in nested displays', size: 50, source: unionInDisplay },
  { name: 'untagged-union', unit: 'untagged shapes, likewise', size: 50, source: untaggedUnionInDisplay },
  {
    name: 'deep-display',
    unit: 'levels of one display',
    size: 25,
    source: deepDisplay,
    // Python itself refuses more than 200 open brackets.
    limit: 'syntax-error',
  },
  { name: 'keys', unit: 'keys, each built and read', size: 1500, source: manyKeys },
  { name: 'unpack', unit: 'keys through `Unpack`', size: 1500, source: manyKeywords },
  { name: 'literal', unit: 'values of a `Literal`, each used', size: 1000, source: longLiteral },
  { name: 'copied-union', unit: 'shapes under `dict(x)` and `{**x}`', size: 200, source: copiedUnion },
  {
    name: 'elif',
    unit: '`elif` branches on a tag',
    size: 1000,
    source: branchesOnTag,
    // Each branch filters what is left of the union, up to MAX_NARROWED_CASES in all.
    limit: 'Unknown',
    isQuadratic: true,
  },
  { name: 'shape-writes', unit: 'writes to one TypedDict', size: 1000, source: writesToShape },
  { name: 'dict-writes', unit: 'writes to one plain dict', size: 1000, source: writesToPlainDict },
  { name: 'long-file', unit: 'lines in one file', size: 5000, source: longFile },
];

/** Whether `reports` are the right ones for the input at this size; if not, how they differ. */
export function faultIn(
  input: GrowingInput,
  size: number,
  reports: readonly { line: number; code: string }[],
): string | undefined {
  const found = reports.map(({ line, code }) => `${code} on line ${line}`);
  const limit = size >= input.size * GROWTH_FACTOR ? input.limit : undefined;
  const marked = input
    .source(size)
    .split('\n')
    .flatMap((text, index) => /# E: (\S+)$/.exec(text)?.[1]?.concat(` on line ${index + 1}`) ?? []);
  const isRight =
    limit === 'syntax-error'
      ? reports.length > 0 && reports.every(({ code }) => code === limit)
      : found.join() === (limit ? '' : marked.join());
  if (isRight) return undefined;
  return `expected ${limit ?? marked.join(', ')}, but got ${found.length} reports: ${found.slice(0, 3).join(', ')}`;
}
