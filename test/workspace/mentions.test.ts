import { expect, test } from 'vitest';
import { Mentions } from '../../server/src/syntax/mentions';

test('only whole words count, in strings and comments too', () => {
  expect(new Mentions('aa a_a "a" éa a1 # a').of('a')).toEqual([8, 19]);
});

test('a word counts as the name that Python normalises it to', () => {
  expect(new Mentions('x = ﬁle + file').of('file')).toEqual([4, 10]);
});

test('an empty name is nowhere', () => {
  expect(new Mentions('a = b').of('')).toEqual([]);
});

test('the answers stay the same once so many names are sought that the text is indexed', () => {
  const mentions = new Mentions('order = order_id + order');
  const answers = Array.from({ length: 500 }, () => mentions.of('order').join());
  expect(new Set(answers)).toEqual(new Set(['0,19']));
});
