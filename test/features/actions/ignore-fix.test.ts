import { describe, expect, test } from 'vitest';
import { changes, titles, withShop } from './support';

describe('a report is silenced', () => {
  test('at the end of its line', () => {
    const project = withShop(`
      from shop import Order
      def read(order: Order):
          order["to‸tl"]  # why not  
    `);
    expect(changes('Ignore', project)).toMatchInlineSnapshot(`
      "
      -     order["totl"]  # why not
      +     order["totl"]  # why not  # dictshape: ignore[unknown-key]
      "
    `);
  });

  test('in the list that the line has', () => {
    const project = withShop(`
      from shop import Order
      def read(order: Order):
          order["to‸tl"], order["note"]  # dictshape: ignore[optional-key]
    `);
    expect(changes('Ignore', project)).toMatchInlineSnapshot(`
      "
      -     order["totl"], order["note"]  # dictshape: ignore[optional-key]
      +     order["totl"], order["note"]  # dictshape: ignore[optional-key, unknown-key]
      "
    `);
  });

  test('nowhere if its line ends inside a string', () => {
    const project = withShop(`
      from shop import Order
      def read(order: Order):
          order["id"] = ‸"""a
          b"""
    `);
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });

  test('nowhere if its only line is continued', () => {
    const project = withShop(`
      from shop import Order
      def read(order: Order):
          order["qqq‸q"] \\
              .a
    `);
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Declare "qqqq" in Order as an optional key, and allow for its absence here",
        "Declare "qqqq" in Order as a required key",
      ]
    `);
  });
});
