import { describe, expect, test } from 'vitest';
import { changes, withShop } from './support';

describe('an optional key', () => {
  test('is read with get', () => {
    const project = withShop(`
      from shop import load
      print(load()["no‸te"])
    `);
    expect(changes('.get', project)).toMatchInlineSnapshot(`
      "
      - print(load()["note"])
      + print(load().get("note"))
      "
    `);
  });

  test('gets a default where None would not do', () => {
    const project = withShop(`
      from shop import Order
      def shout(order: Order):
          return f"{order['no‸te'].upper()}"
    `);
    expect(changes('.get', project)).toMatchInlineSnapshot(`
      "
      -     return f"{order['note'].upper()}"
      +     return f"{order.get('note', '').upper()}"
      "
    `);
  });

  test('gets a default for a declared result', () => {
    const project = withShop(`
      from shop import Order
      def note(order: Order) -> str:
          return order["no‸te"]
    `);
    expect(changes('.get', project)).toMatchInlineSnapshot(`
      "
      -     return order["note"]
      +     return order.get("note", "")
      "
    `);
  });

  test('is counted up from a default', () => {
    const project = withShop(`
      from shop import Order
      def retry(order: Order, n: int):
          order["tr‸ies"] *= n + 1
    `);
    expect(changes('.get', project)).toMatchInlineSnapshot(`
      "
      -     order["tries"] *= n + 1
      +     order["tries"] = order.get("tries", 0) * (n + 1)
      "
    `);
  });

  test('is changed in place through setdefault', () => {
    const project = withShop(`
      from shop import Order
      def tag(order: Order):
          order["ta‸gs"].append("a")
    `);
    expect(changes('setdefault', project)).toMatchInlineSnapshot(`
      "
      -     order["tags"].append("a")
      +     order.setdefault("tags", []).append("a")
      "
    `);
  });

  test('can be made required', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class Job(TypedDict):
          id: "NotRequired[int]"
      def run(job: Job):
          job["i‸d"]
    `;
    expect(changes('required', project)).toMatchInlineSnapshot(`
      "
      -     id: "NotRequired[int]"
      +     id: "int"
      "
    `);
  });
});

describe('qualifiers', () => {
  test('a refined key makes its base ReadOnly', () => {
    const project = `
      from typing import Literal, TypedDict
      class Event(TypedDict):
          kind: str
      class Click(Event):
          ki‸nd: Literal["click"]
    `;
    expect(changes('ReadOnly', project)).toMatchInlineSnapshot(`
      "
      +
      + from typing_extensions import ReadOnly
      -     kind: str
      +     kind: ReadOnly[str]
      "
    `);
  });

  test('ReadOnly comes from typing where it is there', () => {
    const project = `
      import typing as t
      class Event(t.TypedDict):
          kind: str
      class Click(Event):
          ki‸nd: t.Literal["click"]
    `;
    expect(changes('ReadOnly', project, { pythonVersion: [3, 13] })).toMatchInlineSnapshot(`
      "
      -     kind: str
      +     kind: t.ReadOnly[str]
      "
    `);
  });

  test('keys that are narrower than a parameter wants become ReadOnly', () => {
    const project = `
      from typing import TypedDict
      class Loose(TypedDict, total=False):
          a: int
          b: int | None
      class Tight(TypedDict):
          a: int
          b: int
      def show(one: Loose): ...
      def main(one: Tight):
          show(o‸ne)
    `;
    expect(changes('ReadOnly', project)).toMatchInlineSnapshot(`
      "
      +
      + from typing_extensions import ReadOnly
      -     a: int
      -     b: int | None
      +     a: ReadOnly[int]
      +     b: ReadOnly[int | None]
      "
    `);
  });

  test('a key that is removed becomes NotRequired', () => {
    const project = `
      from typing import Required, TypedDict
      Job = TypedDict("Job", {"id": Required[int]})
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      - from typing import Required, TypedDict
      - Job = TypedDict("Job", {"id": Required[int]})
      + from typing import NotRequired, Required, TypedDict
      + Job = TypedDict("Job", {"id": NotRequired[int]})
      "
    `);
  });

  test('a key that is written becomes writable', () => {
    const project = `
      from typing import NotRequired, TypedDict
      from typing_extensions import ReadOnly
      class Job(TypedDict):
          id: ReadOnly[NotRequired[int]]
      def reset(job: Job):
          job["i‸d"] = 0
    `;
    expect(changes('writable', project)).toMatchInlineSnapshot(`
      "
      -     id: ReadOnly[NotRequired[int]]
      +     id: NotRequired[int]
      "
    `);
  });

  test('a key that another shape needs is declared', () => {
    const project = `
      from typing import TypedDict
      class Named(TypedDict):
          name: str
      class Job(TypedDict):
          id: int
      def main(job: Job) -> Named:
          return j‸ob
    `;
    expect(changes('Declare', project)).toMatchInlineSnapshot(`"+     name: str"`);
  });
});

describe('shared fields', () => {
  test('are written out', () => {
    const project = `
      from typing import TypedDict
      FIELDS = {"wsgi.input": bytes}
      Environ = TypedDict("Environ", FIE‸LDS)
    `;
    expect(changes('Write', project)).toMatchInlineSnapshot(`
      "
      - Environ = TypedDict("Environ", FIELDS)
      + Environ = TypedDict("Environ", {"wsgi.input": bytes})
      "
    `);
  });

  test('are written out where they are spread, with their imports', () => {
    const project = {
      'base.py': `
        from datetime import date
        FIELDS = {"id": int, "day": date, "name": bytes}
      `,
      'main.py': `
        from typing import TypedDict
        from base import FIELDS
        Row = TypedDict("Row", {**FIE‸LDS, "name": str})
      `,
    };
    expect(changes('Write', project)).toMatchInlineSnapshot(`
      "
      + from datetime import date
      - Row = TypedDict("Row", {**FIELDS, "name": str})
      + Row = TypedDict("Row", {"id": int, "day": date, "name": str})
      "
    `);
  });

  test('are written out where they are joined', () => {
    const project = `
      from typing import TypedDict
      COMMON = {"id": int}
      Row = TypedDict("Row", COM‸MON | {"name": str})
    `;
    expect(changes('Write', project)).toMatchInlineSnapshot(`
      "
      - Row = TypedDict("Row", COMMON | {"name": str})
      + Row = TypedDict("Row", {"id": int, "name": str})
      "
    `);
  });
});
