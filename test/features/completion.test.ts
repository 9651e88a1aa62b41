import { describe, expect, test } from 'vitest';
import { complete } from '../../server/src/features/completion';
import { Project } from './support';

const ORDER = 'id total status ship_to note';
const UNPACKING = 'from typing import Unpack, overload\ndef ship(speed: int = 1, **to: Unpack[Address]): ...\n';

describe('offers, in this order', () => {
  test.each([
    ['order["‸"]', ORDER],
    ['order[‸]', ORDER],
    ['order[ ‸ ]', ORDER],
    ['order[to‸]', ORDER],
    ['order[‸', ORDER],
    ['order["‸', ORDER],
    ['order["‸]', ORDER],
    ['order[\n    ‸\n]', ORDER],
    ['order.get(‸)', ORDER],
    ['order.get("‸', ORDER],
    ['order.get("‸", None)', ORDER],
    ['if order["‸\n    pass', ORDER],
    ['if order[‸]:\n    pass', ORDER],
    ['if order["‸"]\n    pass', ORDER],
    ['if "‸" in order', ORDER],
    ['if "‸ in order: ...', ''],
    ['for line in order["‸', ORDER],
    ['while order.get("‸', ORDER],
    ['def f():\n    return [order["‸\n\ndef g(): ...', ORDER],
    ['def f():\n    x = order[‸\n    return x', ORDER],
    ['def f():\n    try:\n        order["‸', ORDER],
    ['def f(orders: list[Order]):\n    [each["‸"] for each in orders]', ORDER],
    ['def f(orders: list[Order]):\n    [each["‸] for each in orders]', ORDER],
    ['def f(orders: list[Order]):\n    [each for each in orders if each["‸', ORDER],
    ['def f(orders: list[Order]):\n    orders.sort(key=lambda each: each["‸', ORDER],
    ['def f(maybe: Order | None):\n    maybe["‸"]', ORDER],
    ['print(order["‸], "x")', ORDER],
    ['print(f"{order[‸]}")', ORDER],
    ['print(f"{order[‸', ORDER],
    ['print(f"{order[\'‸\']}")', ORDER],
    ['print(f"{order[\'‸]}")', ORDER],
    ['print(f"{order[\'‸', ORDER],
    ['print(f"{order["‸"]}")', ORDER],
    ['"{‸}".format(**order)', ORDER],
    ['"{ship_to[‸]}".format(**order)', 'street city'],
    ['order["ship_to"]["‸', 'street city'],
    ['order.pop("‸")', 'note total status ship_to id'],
    ['del order["‸"]', 'note total status ship_to id'],
    ['order["‸"] = 1', 'total status ship_to note id'],
    ['part["‸"]', 'type body url formats'],
    ['if part["type"] == "text":\n    part["‸"]', 'type body'],
    ['place({‸})', ORDER],
    ['place({‸', ORDER],
    ['place({"‸"})', ORDER],
    ['place({"‸', ORDER],
    ['place({"‸})', ORDER],
    ['place({to‸})', ORDER],
    ['place(order={"‸": 1})', ORDER],
    ['place({"id": 1, ‸})', 'total status ship_to note'],
    ['place({"id": 1, to‸})', 'total status ship_to note'],
    ['send([{\n    "‸"\n    "type": "image",\n}])', 'url formats'],
    ['place({"id": 1, ‸', 'total status ship_to note'],
    ['place({‸ "id": 1})', 'total status ship_to note'],
    ['place({"‸", "id": 1})', 'total status ship_to note'],
    ['place({"i‸d": 1, "note": ""})', 'id total status ship_to'],
    ['place({\n    "id": 1,  # a comment\n    ‸\n    "note": "",\n})', 'total status ship_to'],
    ['place({\n    "id": 1,\n    "‸"\n    "note": "",\n})', 'total status ship_to'],
    ['place({\n    "id": 1,\n    "‸\n    "note": "",\n})', 'total status ship_to'],
    ['place({\n    "id": 1\n    "‸"\n})', 'total status ship_to note'],
    ['place({\n    "note": "x"\n    "‸"\n})', 'id total status ship_to'],
    ['def f():\n    place({\n        "id": 1,\n        ‸\n\ndef g(): ...', 'total status ship_to note'],
    ['place({"ship_to": {"city": "", "‸', 'street'],
    ['order["ship_to"] = {"‸"}', 'street city'],
    ['x: Address | None = {"‸"}', 'street city'],
    ['x: tuple[Order, Address] = (order, {"‸"})', 'street city'],
    ['send([{"‸"}])', 'type body url formats'],
    ['send([{"type": "image", "‸"}])', 'url formats'],
    ['send([{"‸", "type": "text"}])', 'body'],
    ['send([{"url": "", "‸"}])', 'type formats'],
    ['send([{"bo‸dy": ""}])', 'type body url formats'],
    ['match part:\n    case {‸}: ...', 'type body url formats'],
    ['match part:\n    case {"‸', 'type body url formats'],
    ['match part:\n    case {"‸"}', 'type body url formats'],
    ['match part:\n    case {"type": "text", "‸"}: ...', 'body'],
    ['Address(‸)', 'street city'],
    ['Address(‸', 'street city'],
    ['Address(ci‸)', 'street city'],
    ['Address(street="", ‸', 'city'],
    ['Address(street="", ci‸)', 'city'],
    ['Address(\n    ‸\n    street="",\n)', 'city'],
    ['x: Address = dict(‸)', 'street city'],
    ['x: Address = dict(ci‸)', 'street city'],
    ['order["ship_to"].update(‸)', 'street city'],
    [`${UNPACKING}ship(2, city="", ‸)`, 'street'],
    [`${UNPACKING}class Van:\n    def __init__(self, **to: Unpack[Address]): ...\nVan(‸)`, 'street city'],
    [`${UNPACKING}@overload\ndef f(): ...\n@overload\ndef f(**to: Unpack[Address]): ...\nf(‸)`, 'street city'],
  ])('keys in %j', (code, labels) => {
    expect(new Project(code).labels().join(' ')).toBe(labels);
  });

  test.each([
    ['place({"status": "‸"})', 'open paid'],
    ['place({\r\n    "status": "‸"\r\n    "id": 1,\r\n})', 'open paid'],
    ['place({"status": "‸', 'open paid'],
    ['place({"status": ‸})', 'open paid'],
    ['place({"status": ‸', 'open paid'],
    ['place({"status": pa‸})', 'open paid'],
    ['place({"status": "open" if order else "‸"})', 'open paid'],
    ['Order(status="‸")', 'open paid'],
    ['Order(status=‸)', 'open paid'],
    ['order.update(status="‸")', 'open paid'],
    ['order["status"] = "‸"', 'open paid'],
    ['order["status"] = ‸', 'open paid'],
    ['order.get("status", "‸")', 'open paid'],
    ['order["status"] != "‸"', 'open paid'],
    ['"‸" == order["status"]', 'open paid'],
    ['if order["status"] == "‸', 'open paid'],
    ['if order["status"] == ‸', 'open paid'],
    ['if order.get("status") == ‸:\n    pass', 'open paid'],
    ['order["status"] in ("open", "‸")', 'open paid'],
    ['order["status"] in ("‸")', 'open paid'],
    ['order["status"] in [‸]', 'open paid'],
    ['status = order["status"]\nstatus == "‸"', 'open paid'],
    ['match order["status"]:\n    case "‸": ...', 'open paid'],
    ['match order["status"]:\n    case "‸', 'open paid'],
    ['match order["status"]:\n    case ‸', 'open paid'],
    ['match order["status"]:\n    case "open": ...\n    case "‸": ...', 'paid'],
    ['match part:\n    case {"type": "‸"}: ...', 'text image'],
    ['match part:\n    case {"type": "te‸xt"}: ...', 'text image'],
    ['send([{"type": "‸"}])', 'text image'],
    ['send([{"type": "te‸xt"}])', 'text image'],
    ['send([{"url": "", "type": "‸"}])', 'image'],
    ['send([{"formats": ["‸"]}])', 'png svg'],
    ['if part["type"] == "text": ...\nelif part["type"] == "‸": ...', 'image'],
  ])('values in %j', (code, labels) => {
    expect(new Project(code).labels().join(' ')).toBe(labels);
  });

  test.each([
    ['config = {"host": "", "port": 80}\nconfig["debug"] = True\nconfig["‸"]', 'host port debug'],
    ['config = {"host": ""}\nconfig["de‸"] = True', 'host'],
    ['config = {"host": ""}\nif order:\n    config["debug"] = True\nconfig.get("‸")', 'host debug'],
    ['def make():\n    return {"home": {"zip": 0}}\nmake()["home"]["‸', 'zip'],
    ['config = {"host": "", "‸"}', ''],
    ['rows = [{"a": 1, "b": 2}, {"a": 2, "‸"}]', 'b'],
    ['rows = [{"a": 1, "b": 2}, {"‸"}]', 'a b'],
    ['config = {"mode": "fast"}\nconfig["mode"] == "‸"', ''],
  ])('inferred keys in %j', (code, labels) => {
    expect(new Project(code).labels().join(' ')).toBe(labels);
  });
});

test.each([
  'order["total"‸]',
  'order["total"]‸',
  'order[‸"total"]',
  'x = [‸]',
  'x = "‸"',
  'print("‸")',
  'x = {"‸"}',
  'place(‸)',
  'place({"note": "‸"})',
  'place({"note": "a long"\n    " text‸ goes on"})',
  'place({"id": 1 ‸})',
  'place({"id": 1,  # ‸\n})',
  'order.get("note", "‸")',
  'order["note"]["‸"]',
  'Address(street=‸)',
  'Address(street="")‸',
  '# order["‸"]',
  '\'order["‸"]\'',
  'x: list[‸]',
  'def f(mode: Literal["r"]): ...\nf("‸")',
])('offers nothing in %j', (code) => {
  expect(complete(...new Project(code).at)).toEqual([]);
});

test.each([
  ['order[‸]', 'total', 'order["total"]'],
  ['order[to‸]', 'total', 'order["total"]'],
  ["order['to‸']", 'total', "order['total']"],
  ['order["st‸atus"]', 'total', 'order["total"]'],
  ['order["to‸', 'total', 'order["total"'],
  ['order["to‸]', 'total', 'order["total"]'],
  ['print(order["‸], "x")', 'total', 'print(order["total"], "x")'],
  ['f"{order[‸]}"', 'total', 'f"{order[\'total\']}"'],
  ["f'{order[‸]}'", 'total', 'f\'{order["total"]}\''],
  ['f"{order[\'‸]}"', 'total', 'f"{order[\'total\']}"'],
  ['place({\n"‸"\n"id": 1})', 'total', 'place({\n"total": \n"id": 1})'],
  ['Address(ci‸)', 'city', 'Address(city=)'],
  ['Address(st‸reet="")', 'city', 'Address(city="")'],
  ['place({"status": ‸})', 'paid', 'place({"status": "paid"})'],
  ['x: Address = {‸}', 'all required keys of Address', 'x: Address = {"street": "«»", "city": "«»"}'],
  ["x: Address = {'‸'}", 'all required keys of Address', "x: Address = {'street': '«»', 'city': '«»'}"],
  ['Address(city="", ‸)', 'all required keys of Address', 'Address(city="", street="«»")'],
  ['send([{"‸', 'all required keys of Image', 'send([{"type": "image", "url": "«»"'],
  [
    'place({\r\n\t"id": 1,\r\n\t‸\r\n})',
    'all required keys of Order',
    'place({\r\n\t"id": 1,\r\n\t"total": «0.0»,\r\n\t"status": «"open"»,\r\n\t"ship_to": {"street": "«»", "city": "«»"},\r\n})',
  ],
])('in %j, accepting %s gives %j', (code, label, result) => {
  expect(new Project(code).accept(label)).toBe(result);
});

test.each([
  'order.update({‸})',
  'order.update(‸)',
  'order | {‸}',
  'place({**order, ‸})',
  'place({"‸": 1})',
  'order[‸]',
])('has keys but nothing to fill in %j', (code) => {
  const kinds = complete(...new Project(code).at).map(({ kind }) => kind);
  expect(kinds).not.toEqual([]);
  expect(kinds).not.toContain('fill');
});

test('an item has its type and its docstring', () => {
  const items = complete(...new Project('order["‸"]').at);
  expect(items.map(({ detail }) => detail)).toEqual([
    'int',
    'float',
    'Literal["open", "paid"]',
    'Address',
    'NotRequired[str]',
  ]);
  expect(items[1]?.blocks).toContainEqual({ kind: 'docstring', text: 'Amount due, in euros.' });
});

describe('odd keys', () => {
  const odd =
    String.raw`Odd = TypedDict("Odd", {'say "hi"': int, "a\\b": int, "$1": int, "two\nlines": int, "🛒": int, "ok": int})` +
    '\nodd: Odd\n';

  test.each([
    ['say "hi"', String.raw`odd["say \"hi\""]`],
    ['a\\b', String.raw`odd["a\\b"]`],
    ['$1', 'odd["$1"]'],
    ['two\\nlines', String.raw`odd["two\nlines"]`],
    ['🛒', 'odd["🛒"]'],
  ])('%s is inserted as exactly that text', (label, line) => {
    expect(new Project(`${odd}odd["‸"]`).accept(label)).toBe(odd + line);
  });

  test('only identifiers are keywords', () => {
    expect(new Project(`${odd}Odd(‸)`).labels()).toEqual(['ok']);
  });
});

test.each([
  ['place({‸})', 'place({"total": ‸})'],
  ['place({to‸})', 'place({"total": ‸})'],
  ["place({'to‸'})", "place({'total': ‸})"],
  ['place({"‸})', 'place({"total": ‸})'],
  ['place({"id": 1, "‸"})', 'place({"id": 1, "total": ‸})'],
  ['place({"‸", "id": 1})', 'place({"total": ‸, "id": 1})'],
  ['place({"‸": 1})', 'place({"total": ‸1})'],
  ['place({to‸ :1})', 'place({"total" :‸1})'],
  ['place({("‸"): 1})', 'place({("total‸"): 1})'],
  ['match order:\n    case {"‸"}: ...', 'match order:\n    case {"total": ‸}: ...'],
  ['order.update([("‸", 1)])', 'order.update([("total‸", 1)])'],
  ['{order["‸"]}', '{order["total‸"]}'],
  ['{"‸" in order: 1}', '{"total‸" in order: 1}'],
])('in %j, accepting a key leaves the cursor as in %j', (code, result) => {
  expect(new Project(code).accept('total', '‸')).toBe(result);
});

test.each(['order["status"] in [‸]', 'send([{"formats": [‸]}])', 'send([{"formats": [‸'])(
  'the bracket of a list opens no values by itself in %j',
  (code) => {
    expect(complete(...new Project(code).at, true)).not.toEqual([]);
    expect(complete(...new Project(code).at, false)).toEqual([]);
  },
);

describe('inside an f-string', () => {
  const odd = String.raw`Odd = TypedDict("Odd", {"it's": int, "a\\b": int, "ok": Literal["x", "\n"]})` + '\nodd: Odd\n';
  const at = (code: string, minor: number) => new Project(odd + code, { pythonVersion: [3, minor] });

  test.each([
    ['f"{odd["‸"]}"', 'ok', `f"{odd['ok']}"`],
    ['f"{odd["o‸]}"', 'ok', `f"{odd['ok']}"`],
    ["f'{odd['‸']}'", 'ok', `f'{odd["ok"]}'`],
    ['f"""{odd["‸"]}"""', 'ok', 'f"""{odd["ok"]}"""'],
    [`f"{odd['‸']}"`, "it's", `f"{odd['''it's''']}"`],
    [`f"{f'{1}'} {odd[‸]}"`, 'ok', `f"{f'{1}'} {odd['ok']}"`],
    [`f"""{f'{odd[‸]}'}"""`, 'ok', `f"""{f'{odd["ok"]}'}"""`],
    [`f'a' f"f'{odd[‸]}"`, 'ok', `f'a' f"f'{odd['ok']}"`],
    [`f"{odd['ok'] == "‸"}"`, 'x', `f"{odd['ok'] == 'x'}"`],
  ])('Python 3.11 gets quotes that it can read in %s', (code, label, result) => {
    expect(at(code, 11).accept(label)).toBe(odd + result);
  });

  test('Python 3.11 is offered nothing that it cannot read', () => {
    expect(at('f"{odd[‸]}"', 11).labels()).toEqual(["it's", 'ok']);
    expect(at(`f"{odd['ok'] == ‸}"`, 11).labels()).toEqual(['x']);
    expect(at(`f"{f'{odd[‸]}'}"`, 11).labels()).toEqual([]);
  });

  test('Python 3.12 keeps the quote that was typed, and gets every key', () => {
    expect(at('f"{odd["‸"]}"', 12).accept('a\\b')).toBe(odd + String.raw`f"{odd["a\\b"]}"`);
  });
});
