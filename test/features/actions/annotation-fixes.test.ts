import { describe, expect, test } from 'vitest';
import { changes, titles, withShop } from './support';

describe('a TypedDict as a dict', () => {
  test('a function that only reads takes a Mapping', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      import json
      def show(data: dict[str, Any] | None = None) -> str:
          data = data or {}
          for key in sorted(data):
              print(data[key], data.get("a"), len(data), {**data})
          return json.dumps(data)
      show(lo‸ad())
    `);
    expect(changes('Mapping', project)).toMatchInlineSnapshot(`
      "
      - def show(data: dict[str, Any] | None = None) -> str:
      + from collections.abc import Mapping
      + def show(data: Mapping[str, Any] | None = None) -> str:
      "
    `);
  });

  test('the type of its values is widened if it must be', () => {
    const project = withShop(`
      from shop import load
      def show(data: "dict[str, str]") -> None:
          print(data.keys())
      show(lo‸ad())
    `);
    expect(changes('Mapping', project)).toMatchInlineSnapshot(`
      "
      + from collections.abc import Mapping
      + from typing import Any
      +
      - def show(data: "dict[str, str]") -> None:
      + def show(data: "Mapping[str, Any]") -> None:
      "
    `);
  });

  test('Mapping comes from typing in Python 3.8', () => {
    const project = {
      'lib.py': `
        """Shows things."""
        def show(data: dict) -> None:
            print(data.keys())
      `,
      'main.py': `
        from typing import TypedDict
        from lib import show
        class Job(TypedDict):
            id: int
        show(Jo‸b(id=1))
      `,
    };
    expect(changes('Mapping', project, { pythonVersion: [3, 8] })).toMatchInlineSnapshot(`
      "
      in lib.py
      - def show(data: dict) -> None:
      +
      + from typing import Any, Mapping
      + def show(data: Mapping[str, Any]) -> None:
      "
    `);
  });

  test('a variable that is only read becomes a Mapping', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      data: dict[str, Any] = lo‸ad()
      print(data["id"])
    `);
    expect(changes('Mapping', project)).toMatchInlineSnapshot(`
      "
      + from collections.abc import Mapping
      - data: dict[str, Any] = load()
      + data: Mapping[str, Any] = load()
      "
    `);
  });

  test('a function that writes gets a cast', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      def stamp(data: dict[str, Any]) -> None:
          data["seen"] = True
      stamp(lo‸ad())
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      - from typing import Any
      + from typing import Any, cast
      - stamp(load())
      + stamp(cast(dict[str, Any], load()))
      "
    `);
  });

  test('so does one that passes it to unknown code', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      def save(data): ...
      def stamp(data: dict[str, Any]) -> None:
          save(data)
      stamp(lo‸ad())
    `);
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Cast to dict[str, Any]",
        "Ignore typeddict-as-dict on this line",
      ]
    `);
  });

  test('and one that copies it', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      def stamp(data: dict[str, Any]) -> None:
          data.copy()
      stamp(lo‸ad())
    `);
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Cast to dict[str, Any]",
        "Ignore typeddict-as-dict on this line",
      ]
    `);
  });

  test('a list of them is cast whole', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      def stamp(rows: list[dict[str, Any]]) -> None: ...
      orders = [load()]
      stamp(ord‸ers)
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      - from typing import Any
      + from typing import Any, cast
      - stamp(orders)
      + stamp(cast(list[dict[str, Any]], orders))
      "
    `);
  });

  test('a cast hides no name of the file', () => {
    const project = withShop(`
      from typing import Any
      from shop import load
      def stamp(data: dict[str, Any]) -> None:
          data.clear()
      def film(cast: list[str]):
          stamp(lo‸ad())
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      + import typing
      -     stamp(load())
      +     stamp(typing.cast(dict[str, Any], load()))
      "
    `);
  });

  test('a dict of unknown keys is cast to the TypedDict', () => {
    const project = withShop(`
      from typing import Any
      from shop import Order
      def parse(data: dict[str, Any]) -> Order:
          return da‸ta
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      - from typing import Any
      + from typing import Any, cast
      -     return data
      +     return cast(Order, data)
      "
    `);
  });
});

describe('a missing annotation', () => {
  test('is added to the variable', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def main():
          home = {"street": "a", "city": "b"}
          send(ho‸me)
    `);
    expect(changes('Annotate', project)).toMatchInlineSnapshot(`
      "
      -     home = {"street": "a", "city": "b"}
      +     home: Address = {"street": "a", "city": "b"}
      "
    `);
  });

  test('is added with its import', () => {
    const project = {
      'shop.py': `
        from typing import TypedDict
        class Address(TypedDict):
            city: str
        def send(to: Address): ...
      `,
      'main.py': `
        from shop import send
        home = {"city": "b"}
        send(ho‸me)
      `,
    };
    expect(changes('Annotate', project)).toMatchInlineSnapshot(`
      "
      - from shop import send
      - home = {"city": "b"}
      + from shop import Address, send
      + home: Address = {"city": "b"}
      "
    `);
  });

  test('is added to a function and to the variable that it returns', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def home():
          found = {"street": "a", "city": "b"}
          return found
      to = home()
      send(t‸o)
    `);
    expect(changes('Annotate', project)).toMatchInlineSnapshot(`
      "
      - def home():
      -     found = {"street": "a", "city": "b"}
      + def home() -> Address:
      +     found: Address = {"street": "a", "city": "b"}
      - to = home()
      + to: Address = home()
      "
    `);
  });

  test('replaces a loose one', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def main():
          home: dict[str, str] = {"street": "a", "city": "b"}
          send(ho‸me)
    `);
    expect(changes('Annotate', project)).toMatchInlineSnapshot(`
      "
      -     home: dict[str, str] = {"street": "a", "city": "b"}
      +     home: Address = {"street": "a", "city": "b"}
      "
    `);
  });

  test('comes with the declaration of a key that the dict has too', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def main():
          home = {"street": "a", "city": "b", "floor": 2}
          send(ho‸me)
    `);
    expect(changes('Declare', project)).toMatchInlineSnapshot(`
      "
      in shop.py
      +     floor: NotRequired[int]
      -     home = {"street": "a", "city": "b", "floor": 2}
      +     home: Address = {"street": "a", "city": "b", "floor": 2}
      "
    `);
  });

  test('gives way to a cast for a dict that is filled in later', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def main():
          home = {"street": "a"}
          home["city"] = "b"
          send(ho‸me)
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      + from typing import cast
      +
      -     send(home)
      +     send(cast(Address, home))
      "
    `);
  });
});
