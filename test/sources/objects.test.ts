import { expect, test } from 'vitest';
import { keys, names, reports } from '../inferred/support';

/** Without the guesses. */
const givenNames = (code: string) => keys(code).flatMap((key) => /^(\w+)\??: \w+$/.exec(key)?.[1] ?? []);

const MODELS = `from pydantic import BaseModel, Field
class Wheel(BaseModel):
    radius: int
class Cart(BaseModel):
    wheels: list[Wheel]
    load: int = Field(0, alias="maxLoad")
`;

test('model_validate takes the fields under their aliases, nested', () => {
  expect(names(`${MODELS}Cart.model_validate({"‸"})`)).toEqual(['wheels', 'maxLoad']);
  expect(names(`${MODELS}data = {"wheels": [{"‸"}]}\nCart.model_validate(data)`)).toEqual(['radius']);
  expect(reports(`${MODELS}Wheel.model_validate({"raduis": 1, "extra": 2})`)).toEqual([
    expect.stringMatching(/probable-typo.*"radius"/),
  ]);
});

test('vars gives the fields of a dataclass, and converts none', () => {
  const code =
    'from dataclasses import dataclass\n@dataclass\nclass Link:\n    size: int\n    next: "Link"\nlink: Link\n';
  expect(keys(`${code}vars(link)["‸"]`)).toEqual(['size: int', 'next: Link']);
});

test.each([
  '@pytest.mark.parametrize("n, row", [(1, {"a": 1}), pytest.param(2, {"b": 2}, id="two")])\ndef test_it(n, row):\n    row["‸"]',
  'ROWS = [[{"a": 1}], [dict(b=2)]]\n@pytest.mark.parametrize(["row"], argvalues=ROWS)\ndef test_it(row):\n    row["‸"]',
  '@pytest.mark.parametrize("row", [{"a": n, "b": n} for n in "xy"])\nclass TestAll:\n    def test_it(self, row):\n        row["‸"]',
  '@pytest.fixture\ndef row(request): return {"a": 1, "b": 2}\n@pytest.mark.parametrize("row", [{"c": 1}], indirect=True)\ndef test_it(row):\n    row["‸"]',
])('%s', (code) => expect(givenNames(`import pytest\n${code}`)).toEqual(['a', 'b']));
