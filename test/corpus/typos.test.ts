import { expect, test } from 'vitest';
import { plantTypos, vocabularyOf } from '../../scripts/corpus/plant';
import { holdsTypo, isInStatement, newReports } from '../../scripts/corpus/score';

const DECLARATIONS = `class Order(typing.TypedDict):
    total: float
class Gift(Order):
    note: str
class Plain:
    size: int
Line = TypedDict("Line", {"qty": int})
`;
const vocabulary = vocabularyOf([DECLARATIONS]);
const plant = (text: string) => plantTypos(text, vocabulary, () => 0);

test('the vocabulary holds TypedDicts and their keys, and no other class', () => {
  expect(vocabulary).toEqual({ classes: new Set(['Order', 'Gift', 'Line']), keys: new Set(['total', 'note', 'qty']) });
});

test.each([
  ['a["total"]', 'a["qotal"]'],
  ['a = {"qty": 1, "note": 2}', 'a = {"zty": 1, "note": 2}'],
  ['shop.Gift(note="")', 'shop.Gift(qote="")'],
  ['if a["note"]:\n    a["total"]; a["note"]', 'if a["qote"]:\n    a["qotal"]; a["note"]'],
])('%j gets one typo a statement, and at most one a line', (text, planted) => {
  expect(plant(text).text).toBe(planted);
});

test.each([DECLARATIONS, 'a["size"]', 'Plain(note=1)', 'Literal["note"]', 'a["\\x6eote"]'])('%j gets none', (text) => {
  expect(plant(text)).toEqual({ text, typos: [] });
});

test('a typo is found by a new report that holds it, or that stands in its statement', () => {
  const [planted] = plant('x = 1\nf(\n    a["note"],\n)').typos;
  if (!planted) throw new Error('no typo');
  const typo = { ...planted, file: 'a.py' };
  const at = (line: number, column: number, endColumn: number, file = 'a.py') => ({
    ...{ file, line, column, endLine: line, endColumn },
    ...{ severity: 'error', code: 'code', message: '' },
  });
  expect([at(3, 5, 14), at(3, 5, 6), at(3, 5, 14, 'b.py')].map((each) => holdsTypo(each, typo))).toEqual([
    true,
    false,
    false,
  ]);
  expect([at(1, 1, 2), at(2, 1, 2), at(5, 1, 2)].map((each) => isInStatement(each, typo))).toEqual([
    false,
    true,
    false,
  ]);
  expect(newReports([at(1, 1, 2)], [at(1, 1, 2), at(3, 5, 14)])).toEqual([at(3, 5, 14)]);
});
