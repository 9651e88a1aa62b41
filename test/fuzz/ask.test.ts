import { expect, test } from 'vitest';
import { checkSpans } from './ask';

test.each([
  [{ start: 0, end: 4 }],
  [{ start: -1, end: 0 }],
  [{ start: 2, end: 1 }],
  [[{ changes: [{ edits: [{ start: 4, end: 4 }] }] }]],
  [{ file: { text: 'a' }, edits: [{ start: 0, end: 2 }] }],
])('the fuzzer notices the range in %j', (answer) => {
  expect(() => checkSpans(answer, 'abc')).toThrow('is outside a text');
});

test('a range may reach the end of its own file', () => {
  const answer = [
    { start: 3, end: 3 },
    { file: { text: 'longer' }, start: 0, end: 6 },
  ];
  expect(() => checkSpans(answer, 'abc')).not.toThrow();
});
