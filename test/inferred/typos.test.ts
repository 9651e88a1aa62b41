import { describe, expect, test } from 'vitest';
import { pathOf } from '../support/memory-host';
import { names, project, reports } from './support';

const codes = (main: string, others?: Record<string, string>) =>
  reports(main, others).map((report) => report.slice(0, report.indexOf(':')));

describe('probable-typo', () => {
  const SHIP = {
    'lib.py': 'import out\ndef ship():\n    made = {"harbour": 1, "tonnage": 2}\n    out.fill(made)\n    return made',
  };

  test.each([
    'ship()["tonnge"]',
    'ship().get("tonnaeg")',
    '"tonnagee" in ship()',
    'ship().pop("tonmage", 0)',
    'match ship():\n    case {"tonnge": t}: ...',
    '"{tonnge}".format(**ship())',
    '"%(tonnge)s" % ship()',
  ])('is found in %j', (code) => {
    expect(reports(`from lib import ship\n${code}`, SHIP)).toEqual([
      expect.stringMatching(/probable-typo.*Did you mean "tonnage"/),
    ]);
  });

  test('points to its evidence', () => {
    const [report] = project('from lib import ship\nship()["tonnge"]', SHIP).workspace.diagnostics(pathOf('main.py'));
    const shown = report?.related?.map(({ file, start, end }) => [file.path, file.text.slice(start, end)]);
    expect(shown).toEqual([[pathOf('lib.py'), 'tonnage']]);
  });

  test('goes by the workspace where the flow is lost', () => {
    expect(codes('def f(d): return d["tonnge"]', SHIP)).toEqual(['1 probable-typo']);
  });

  test.each([
    ['a display', 'def use(d): return d["tonnage"]\nuse({"tonnge": 1})\nother = {"tonnage": 1}', '2 probable-typo'],
    ['a store', 'def f(d):\n    d["tonnge"] = 1\n    return d["tonnage"], d["tonnage"]', '2 probable-typo'],
    ['keywords', 'def dock(harbour, tonnage): ...\nd = {"harbour": 1, "tonnge": 2}\ndock(**d)', '2 probable-typo'],
  ])('is found where a key is written, in %s', (_, code, expected) => {
    expect(codes(code)).toContain(expected);
  });

  test('is not offered in completion', () => {
    expect(names('def f(d):\n    d["tonnge"]\n    d["tonnage"]\n    d["‸"]', SHIP)).not.toContain('tonnge');
  });

  test.each([
    ['numbered keys', 'line1', 'd["line2"]'],
    ['a plural', 'resource', 'd["resources"]'],
    ['another case', 'userid', 'd["userId"]'],
    ['an axis', 'x_offset', 'd["y_offset"]'],
    ['a prefix', 'codec', 'd["vcodec"]'],
    ['two prefixes', 'other', 'd["vcodec"], d["acodec"]'],
    ['an abbreviation', 'tz_name', 'd["tv_name"]'],
    ['a pair of keys', 'other', 'd["srcVID"], d["srcUID"]'],
    ['a file that reads outside data', 'protectionType', 'd["projectionType"], d.format["approxDurationMs"]'],
    ['another ending', 'followed', 'd["followee"]'],
    ['another spelling', 'colour', 'd["color"]'],
    ['a fallback', 'tonnage', 'd.get("tonnage") or d.get("tonage")'],
    ['data in another language', 'description', 'd["descripcion"], d["duracion"], d["fecha"], d["titulo"]'],
    ['a search of a string', 'tonnage', '"tonnge" in str(d)'],
  ])('is silent on %s', (_, key, read) => {
    const others = { 'lib.py': `a = {"${key}": 1}\na["${key}"]\na["${key}"]` };
    expect(reports(`def f(d): return ${read}`, others)).toEqual([]);
  });

  test('blames the one writer, and not its several readers', () => {
    expect(codes('def wait(o): return o.get("timeout"), o.get("timeout")\nwait({"timeuot": 3})')).toEqual([
      '2 probable-typo',
    ]);
  });

  test('a first key is completed through forwarded keywords', () => {
    expect(names('def a(harbour): ...\ndef b(**kw): a(**kw)\nb(**{"‸"})')).toEqual(['harbour']);
  });

  test('is not hidden by the same slip in a comment', () => {
    const others = { 'lib.py': 'a = {"net_tonnage": 1}' };
    expect(codes('# the tonnaeg\ndef f(d): return d["net_tonnaeg"]', others)).toEqual(['2 probable-typo']);
  });

  test('gives way to a proof', () => {
    expect(codes('d = {"tonnage": 1}\nd["tonnge"]')).toEqual(['2 absent-key']);
  });
});

describe('unknown-keyword', () => {
  const DOCK = 'def dock(harbour): ...\n';

  test('is a key that no parameter is near', () => {
    expect(codes(`${DOCK}dock(**{"harbour": 1, "colour": 2})`)).toEqual(['2 unknown-keyword']);
  });

  test.each([
    `${DOCK}d = {"harbour": 1, "colour": 2}\nd.pop("colour")\ndock(**d)`,
    `${DOCK}try:\n    dock(**{"colour": 2})\nexcept TypeError: ...`,
    'def dock(**rest): ...\ndock(**{"colour": 2})',
    `${DOCK}d = {"harbour": 1}\ndock(**d)\nd["colour"] = 2`,
    'class A:\n    def __init__(self): ...\n    @classmethod\n    def make(cls): return cls(**{"colour": 2})',
    'import shutil\ndef f(is_new):\n    d = {}\n    if is_new:\n        d["colour"] = 1\n    shutil.which("a", **d)',
  ])('is silent on %j', (code) => {
    expect(reports(code)).toEqual([]);
  });
});

describe('stale-key', () => {
  const maker = (keys: string) => ({
    'lib.py': `import out\ndef job():\n    made = dict(${keys})\n    out.log(made)\n    return made`,
  });
  const READER = 'from lib import job\nj = job()\nj["name"], j["owner"]\n';

  test('names the key that nothing reads', () => {
    expect(reports(`${READER}j["retries"]`, maker('name=1, owner=2, attempts=3'))).toEqual([
      expect.stringMatching(/^4 stale-key: .*"retries".*"attempts"/),
    ]);
  });

  test('is found across JSON, by the other keys', () => {
    const sender = { 'lib.py': 'import bus\nbus.send({"task": 1, "owner": 2, "queue": 3, "attempts": 4})' };
    expect(codes('def take(m):\n    m["task"], m["owner"], m["queue"]\n    m["retries"]', sender)).toEqual([
      '3 stale-key',
    ]);
  });

  test('is silent on defaults that are merged with outside data', () => {
    const code =
      'import lib\nc = {"host": 1, "port": 2, "level": 3}\nc.update(lib.load())\nc["host"], c["port"], c["secret"]';
    expect(reports(code)).toEqual([]);
  });

  test('is silent on a dict that is built from the reads', () => {
    expect(
      reports(
        'def f(r): return {"task": r["task"], "owner": r["owner"], "queue": r["queue"], "attempts": r["retries"]}',
      ),
    ).toEqual([]);
  });

  test.each([
    ['every key is read', 'j["retries"]', 'name=1, owner=2'],
    ['some code writes the key', 'j["retries"]\nother = {"retries": 1}', 'name=1, owner=2, attempts=3'],
    ['other keys come from elsewhere too', 'j["retries"], j["queue"]', 'name=1, owner=2, attempts=3'],
    ['few of the keys that are read are written', 'j["retries"]', 'name=1, size=2, attempts=3'],
    ['the read allows for absence', 'j.get("retries")\nif "retries" in j: j["retries"]', 'name=1, owner=2, attempts=3'],
  ])('is silent where %s', (_, read, keys) => {
    expect(reports(READER + read, maker(keys))).toEqual([]);
  });
});
