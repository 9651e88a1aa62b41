// Small programs that build, share and change dicts. They have few names and keys, so that most statements interact.
import { Random } from '../support/random';

/** What each `$name` in a template may become. A choice that is listed twice is twice as likely. */
// prettier-ignore
const WORDS: Record<string, readonly string[]> = {
  var: ['p', 'p', 'q', 'q', 'r'],
  name: ['a', 'b', 'c'],
  key: ['"$name"'],
  test: ['flag', 'not flag', 'other', '$key in $var', '$key not in $var', '$var'],
  leaf: ['{}', '{$key: 1}', '{$key: 1}', '{$key: 1, $key: 2}', 'dict($name=1)'],
  fresh: ['$leaf', '$leaf', '{"n": $leaf}', '{$key: 1, "n": $leaf}', 'dict(n=$leaf)', 'make()', 'build(flag)'],
  place: ['$var', '$var', '$var', '$var["n"]'],
  value: [
    '$fresh', '$fresh', '$fresh', '$fresh', '$place', '{"n": $var}', '{**$place}', '{**$var, $key: 1}', '$var.copy()',
    'dict($var)', 'dict($var, $name=1)', '$merge', '$fresh if flag else $fresh', '$var if flag else $fresh',
    '{key: 1}', 'same($var)', 'shared()', 'kept()', 'copy.deepcopy($var)', 'dict.fromkeys(($key, $key))',
    '$var.get("n", $leaf)', '$var.pop("n")', '$var or $leaf', '{k: 1 for k in $var}', 'dict(zip([$key], [1]))',
    '{**$fresh}', 'dict([($key, 1)])', 'defaults()', 'Maker().make()', 'wrapped()', 'pair()[0]',
  ],
  merge: ['$var | $leaf', '$leaf | $var', '$var | $var'],
  read: ['$place[$key]', '$place[$key]', '$place[$key]', 'make()[$key]', 'build(flag)["n"][$key]', '($value)[$key]'],
  change: [
    '$var = $value', '$var = $value', '$var = $value', '$var = $var = $fresh', '$var, $var = $value, $value',
    '$place[$key] = 1', '$place[$key] = 1', '$var["n"] = $value', '$place[key] = 1', '$place[$key] += 1',
    '$place[$key], x = 1, 2', 'del $place[$key]', '$place.pop($key, None)', '$place.clear()', '$place |= $value',
    '$place.update($value)', '$place.update($name=1)', '$var.update(n=$var)', '$place.update([($key, 1)])',
    '$place.setdefault($key, 1)', '$var.setdefault("n", {})[$key] = 1', '$var.get("n")[$key] = 1',
    'fill($place)', 'fill(d=$var)', 'fill_inner(**$var)', 'box.append($place)', 'fill_all(box)', 'fill_all([$var])',
    'fill_all($var.values())', 'fill($var.copy()["n"])', 'fill(dict($var)["n"])', 'len($var)', 'sorted($var)',
    'put = $place.__setitem__', 'put($key, 1)', 'later = lambda: fill($var)', 'later()', '(x := $var)[$key] = 1',
    '[fill($var) for _ in (1,)]', 'steps = (fill($var) for _ in (1,))', 'list(steps)', 'fill(shared())', 'fill(kept())',
    '$var[$key] = $read', 'x = [$read, $var.update($name=1), $read]', '$var[$key] = $var[$key] = $leaf',
    'x = $read if $var.setdefault($key, 1) else 0', 'fill(locals()["$var"])', '$var["n"] = $var = $leaf',
    'max([$var], key=fill)', 'x = ($var := $fresh)', '$var: dict = $fresh',
  ],
};

const HELPERS = `\
import copy
def fill(d):
    d.update(a=1, b=1, c=1)
    return 1
def fill_inner(n=None, **rest): fill(n)
def fill_all(ds):
    for d in list(ds):
        if isinstance(d, dict): fill(d)
def same(d): return d
SHARED = $leaf
KEPT = []
def shared(): return SHARED
def kept():
    d = $leaf
    KEPT.append(d)
    fill_all(KEPT)
    return d
def defaults(d=$leaf): return d
def pair(): return $leaf, $leaf
def filling(f): return lambda: {**f(), "b": 1}
@filling
def wrapped(): return $leaf
class Base:
    def make(self): return self.parts()
    def parts(self): return $leaf
class Maker(Base):
    def parts(self): return $leaf
def make(): return {$key: 1, "n": $leaf}
`;

const START = ['key = $key', 'box = []', 'p = $fresh', 'q = $fresh', 'r = $fresh'];
const BUILD = ['p = {$key: 1, "n": $leaf}', 'q = r = {}', '$change', 'return p'];
const MAX_BLOCK_DEPTH = 2;

class Writer {
  constructor(private readonly random: Random) {}

  expand(template: string): string {
    return this.random.expand(template, WORDS);
  }

  /** Expands the lines of a function so that it does not call itself. */
  without(call: string, lines: readonly string[]): string[] {
    return lines.map((line) => this.expand(line).replaceAll(call, 'make()'));
  }

  block(length: number, depth: number, canShare: boolean): string[] {
    return Array.from({ length }, () => this.statement(depth, canShare)).flat();
  }

  private statement(depth: number, canShare: boolean): string[] {
    const roll = this.random.below(depth < MAX_BLOCK_DEPTH ? 10 : 8);
    if (roll < 8) return [roll < 4 ? 'x = $read' : '$change'];
    const body = () => indent(this.block(1 + this.random.below(3), depth + 1, canShare));
    const forms: (() => string[])[] = [
      () => ['if $test:', ...body()],
      () => ['if $test:', ...body(), 'else:', ...body()],
      () => ['for _ in range(2):', ...body()],
      () => ['for key in ($key, $key):', ...body(), 'else:', ...body()],
      () => ['for $var in [$value, $value]:', ...body()],
      () => [`i${depth} = 0`, `while (i${depth} := i${depth} + 1) < 3:`, ...body()],
      () => ['try:', ...body(), `except ${this.random.pick(['KeyError', 'ValueError'])}:`, ...body()],
      () => ['try:', ...body(), 'finally:', ...body()],
      () => ['def later():', ...indent(this.without('later()', this.block(2, MAX_BLOCK_DEPTH, false)))],
      () => ['def later(d=$var):', '    fill(d)'],
      () => ['def later():', `    ${canShare ? 'nonlocal' : 'global'} p`, '    p = $fresh'],
    ];
    return [...this.random.pick(forms)(), ...(this.random.below(3) === 0 ? ['later()'] : [])];
  }
}

function indent(lines: readonly string[]): string[] {
  return lines.map((line) => `    ${line}`);
}

/** A module that runs to its end, given `flag` and `other`, if a statement that fails is passed over. */
export function randomProgram(seed: number, functions: number): string {
  const random = new Random(Math.imul(seed, 0x9e3779b1));
  const writer = new Writer(random);
  const body = (isInFunction: boolean) => [...START, ...writer.block(3 + random.below(7), 0, isInFunction)];
  const build = ['def build(flag):', ...indent(writer.without('build(flag)', BUILD))];
  const mains = Array.from({ length: functions }, (_, index) => [
    `def main${index}(flag, other):`,
    ...indent(body(true)),
    `main${index}(flag, other)`,
  ]);
  // At the top level the variables get names that no function mentions, or nothing could be proven of them.
  const top = writer.expand(body(false).join('\n')).replace(/\b[pqr]\b/g, 'top_$&');
  const lines = [HELPERS, ...build, ...mains.flat()].join('\n');
  return `${writer.expand(lines)}\n${top}\n`;
}
