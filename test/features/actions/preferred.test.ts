import { expect, test } from 'vitest';
import { Trial, textAfter, withShop } from './support';

test.each([
  'home: Address = {"street": "", "ci‸yt": ""}',
  'home: Address = ‸{"street": "", "ciyt": ""}‸',
  'Address(street="", ci‸yt="")',
  'def f() -> Address:\n    home = {"street": "", "ciyt": ""}\n    return ho‸me',
])('the one preferred fix respells the key in %j', (code) => {
  const actions = new Trial(withShop(`from shop import Address\n${code}`)).actions();
  expect(actions.filter(({ isPreferred }) => isPreferred).map(({ title }) => title)).toEqual(['Change to "city"']);
});

const PARTS = `from typing import Literal, Optional, TypedDict
class Text(TypedDict):
    type: Literal["text"]
class Image(TypedDict):
    type: Literal["image"]
Part = Text | Image
def send(part: Part): ...
def maybe(part: "Optional[Part]"): ...
def either(part: Text | Image | str): ...
log: list[Part] = []
`;

test.each([
  ['send(p‸art)', 'Part'],
  ['maybe(p‸art)', 'Part'],
  ['log.append(p‸art)', 'Part'],
  ['either(p‸art)', 'Text | Image'],
])('a dict that goes to %s is annotated with the union', (call, type) => {
  const main = `from parts import either, log, maybe, send\ndef f():\n    part = {"type": "image"}\n    ${call}\n`;
  expect(textAfter(`Annotate part as ${type}`, { 'parts.py': PARTS, 'main.py': main })).toContain(`part: ${type} = {`);
});
