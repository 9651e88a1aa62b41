import { expect, test } from 'vitest';
import { applyEdits } from '../../server/src/features/actions/source/patch';
import { refactorings } from '../../server/src/features/refactorings';
import { project } from '../inferred/support';

const FILES = {
  'events/push.json': '{"ref": "a", "commits": []}',
  'api.yaml': 'openapi: 3.1.0\ncomponents: {schemas: {Push: {properties: {ref: {}, commits: {}, by: {}}}}}',
  'other.json': '{"ref": 1, "note": "commits"}',
  'broken.json': '{"ref": "commits',
};
const READS = 'print(e["ref"], e.get("commits"))';
const ON = '  # dictshape: shape events/push.json';

function offers(code: string) {
  const { workspace, file, offset } = project(code, FILES);
  return refactorings(workspace, file, { start: offset, end: offset }).filter(({ name }) => name === 'shape-comment');
}

test('the files that have the keys are offered, the closest fit first', () => {
  expect(offers(`‸e = get()\n${READS}`).map(({ title }) => title)).toEqual([
    'Give e the shape of events/push.json',
    'Give e the shape of api.yaml#/components/schemas/Push',
  ]);
});

test.each([
  [`e = get()  # type: ignore\n${READS}\n‸e`, `e = get()  # type: ignore${ON}\n${READS}\ne`],
  [`def f(\n    ‸e,\n):\n    ${READS}`, `def f(\n    e,${ON}\n):\n    ${READS}`],
  [
    `def f(‸e, /, a=(1, 2), *b, c: int, **d) -> (int):\n    ${READS}`,
    `def f(\n    e,${ON}\n    /,\n    a=(1, 2),\n    *b,\n    c: int,\n    **d,\n) -> (int):\n    ${READS}`,
  ],
])('the comment is written in %j', (before, after) => {
  expect(offers(before)[0]?.changes.map(applyEdits)).toEqual([after]);
});

test.each([
  `‸e = {"ref": 1, "commits": 2}\n${READS}`,
  `‸e = get()${ON}\n${READS}`,
  '‸e = get()\nprint(e)',
  `def f(‸e, a,  # why\n      b):\n    ${READS}`,
])('nothing is offered in %j', (code) => {
  expect(offers(code)).toEqual([]);
});
