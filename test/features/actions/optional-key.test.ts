import { describe, expect, test } from 'vitest';
import { outputsOf, withAction } from './running';
import { Trial } from './support';

const HEAD = `from datetime import date
from typing import Any, TypedDict
class Stop(TypedDict, total=False):
    town: str
class Trip(TypedDict, total=False):
    day: date
    fare: float
    seats: int
    code: str
    legs: list[int]
    sums: dict[str, int]
    stop: Stop
    extra: Any
class Box: ...
def mean(values: list[int]): return sum(values) / len(values)
def loose(value): return value + 1
`;
const FULL =
  '{"day": date(2020, 1, 2), "fare": 1.5, "seats": 2, "code": "7", "legs": [1, 2], "sums": {"a": 1}, "stop": {"town": "x"}, "extra": 1}';

function trialOf(body: string, result = ''): Trial {
  return new Trial(`${HEAD}def f(t: Trip)${result}:\n    ${body.replaceAll('\n', '\n    ')}\n`);
}

function fixesOf(trial: Trial) {
  return trial.actions().filter(({ name }) => /^(?:guard|get|get-default|setdefault)$/.test(name));
}

describe('each fix keeps what the code does with the key, and runs without it', () => {
  test.each([
    ['print(t["fa‸re"])', 'get guard'],
    [`print(f"{t['fa‸re']}")`, 'get guard'],
    [`print(f"{t['fa‸re']:.2f}")`, 'guard get-default'],
    [`print(f"{1:{t['se‸ats']}}")`, 'guard get-default'],
    ['print("{:.2f}".format(t["fa‸re"]))', 'guard'],
    ['print(t["d‸ay"].isoformat())', 'guard'],
    ['print(1 / t["se‸ats"])', 'guard'],
    ['print(1 / (t["se‸ats"] * 2))', 'guard'],
    ['print(t["le‸gs"][0])', 'guard'],
    ['print(max(t["le‸gs"]))', 'guard'],
    ['print(mean(t["le‸gs"]))', 'guard'],
    ['print(loose(t["se‸ats"]))', 'guard'],
    ['print(int(t["co‸de"]))', 'guard'],
    ['print(t["co‸de"] in "789")', 'guard get-default'],
    ['print(t["ex‸tra"] + 1)', 'guard'],
    ['print(t["stop"]["to‸wn"].upper()[0])', 'guard'],
    ['print(t["le‸gs"].pop())', 'guard'],
    ['t["su‸ms"]["a"] += 1', 'guard'],
    ['t["su‸ms"]["b"] = 1', 'setdefault guard'],
    ['t["se‸ats"] += 1', 'get-default guard'],
    ['a, b = t["le‸gs"]\nprint(a)\nprint(b)\nprint("end")', 'guard'],
    ['day = t["d‸ay"]\nyear = day.year\nprint(year)', 'guard'],
    ['day = t["d‸ay"]\nif day:\n    print(day.year)', 'get guard'],
    ['day = t["d‸ay"]\nif day is not None:\n    print(day.year)', 'get guard'],
    ['n = 0\nwhile n < 1:\n    day = t["d‸ay"]\n    n += 1\n    print(day.year)', ''],
    ['print(t["se‸ats"] % 2)', 'guard'],
    ['year = 0\nyear = t["d‸ay"].year\nprint(year)', 'guard'],
    ['if t:\n    year = t["d‸ay"].year\nelse:\n    year = 0\nprint(year)', 'guard'],
    ['return t["d‸ay"].year', 'guard'],
    ['if t["d‸ay"].year > 1:\n    print(1)', 'guard'],
    ['if not t["d‸ay"].year or t is None:\n    print(1)', 'guard'],
    ['print([one["d‸ay"].year for one in [t]])', 'guard'],
    ['print([n for one in [t] for n in one["le‸gs"]])', 'guard get-default'],
    ['for n in t["le‸gs"]:\n    print(n)\n\n    print("""a\nb""")', 'guard get-default'],
    ['print(None or t["d‸ay"].year)', 'guard'],
    ['if t is not None: print(t["d‸ay"].year)', 'guard'],
    ['print(t["d‸ay"].year)\nprint(t["day"].month)', 'guard'],
    ['if (day := t["d‸ay"]).year:\n    print(1)\nprint(day.year)', ''],
  ])('%j', (body, names) => {
    const trial = trialOf(body);
    const fixes = fixesOf(trial);
    expect(fixes.map(({ name }) => name).join(' ')).toBe(names);
    expect(fixes.map(({ isPreferred }) => isPreferred)).toEqual(fixes.map((_, index) => index === 0));
    const texts = [trial.files, ...fixes.map((fix) => withAction(trial.files, fix))].map((files) => files['main.py']);
    const calls = [`print(f(${FULL}))`, 'f({})'];
    const outputs = outputsOf(calls.flatMap((call) => texts.map((text) => ({ 'main.py': `${text}${call}` }))));
    const [withKey, without] = [outputs.slice(0, texts.length), outputs.slice(texts.length + 1)];
    expect(withKey, texts.join('\n')).toEqual(texts.map(() => withKey[0]));
    expect([...withKey, ...without].join(), texts.join('\n')).not.toContain('FAILS');
  });
});

test.each([
  ['print(t["d‸ay"].year)  # why', '', 'if "day" in t:\n    print(t["day"].year)  # why'],
  ['return t["d‸ay"].year', ' -> int', 'if "day" in t:\n    return t["day"].year\nreturn 0'],
  ['return t["d‸ay"].year', ' -> int | None', 'if "day" in t:\n    return t["day"].year\nreturn None'],
  ['while t["se‸ats"] > 1: ...', '', 'while "seats" in t and t["seats"] > 1: ...'],
  ['print(t["stop"]["to‸wn"])', '', 'if "stop" in t and "town" in t["stop"]:\n    print(t["stop"]["town"])'],
  ['print(t or t["d‸ay"].year)', '', 'print(t or (t["day"].year if "day" in t else None))'],
])('the guard for %j', (body, result, guarded) => {
  expect(trialOf(body, result).apply('"in"')).toEqual(trialOf(guarded, result).files);
});

test.each([
  ['return t["d‸ay"]', ' -> date'],
  ['raise ValueError(t["d‸ay"])', ''],
  ['assert t["d‸ay"]', ''],
])('nothing hides the crash of %j', (body, result) => {
  expect(fixesOf(trialOf(body, result))).toEqual([]);
});
