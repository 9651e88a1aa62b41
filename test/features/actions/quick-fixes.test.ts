import { describe, expect, test } from 'vitest';
import { changes, titles, withShop } from './support';

describe('a misspelt key', () => {
  test('is corrected in a subscript, in its own quotes', () => {
    const project = withShop(`
      from shop import load
      load()['to‸tl']
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - load()['totl']
      + load()['total']
      "
    `);
  });

  test('is corrected in a display', () => {
    const project = withShop(`
      from shop import Address
      home: Address = {"street": "", "ci‸yt": ""}
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - home: Address = {"street": "", "ciyt": ""}
      + home: Address = {"street": "", "city": ""}
      "
    `);
  });

  test('is corrected as a keyword', () => {
    const project = withShop(`
      from shop import Address
      Address(street="", ci‸yt="")
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - Address(street="", ciyt="")
      + Address(street="", city="")
      "
    `);
  });

  test('is corrected in an f-string', () => {
    const project = withShop(`
      from shop import load
      print(f"{load()['to‸tl']}")
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - print(f"{load()['totl']}")
      + print(f"{load()['total']}")
      "
    `);
  });

  test('is corrected in a plain dict', () => {
    const project = `
      def area():
          size = {"width": 2, "height": 3}
          return size["wid‸ht"]
    `;
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      -     return size["widht"]
      +     return size["width"]
      "
    `);
  });

  test('becomes exactly the text of an odd key', () => {
    const project = `
      from typing import TypedDict
      Odd = TypedDict("Odd", {"it's \\\\ a\\n😀 key": int})
      def read(odd: Odd):
          return odd['it‸s \\\\ a\\n😀 key']
    `;
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      -     return odd['its \\\\ a\\n😀 key']
      +     return odd['it\\'s \\\\ a\\n😀 key']
      "
    `);
  });

  test('is corrected where a plain dict was built, which gets its annotation', () => {
    const project = withShop(`
      from shop import Address
      def main() -> Address:
          home = {"street": "a", "ciyt": "b"}
          return ho‸me
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      -     home = {"street": "a", "ciyt": "b"}
      +     home: Address = {"street": "a", "city": "b"}
      "
    `);
  });

  test('is corrected where it was written as an attribute', () => {
    const project = withShop(`
      from shop import load
      print(load().to‸tal)
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - print(load().total)
      + print(load()["total"])
      "
    `);
  });

  test('is corrected like a misspelt Literal', () => {
    const project = withShop(`
      from shop import load
      load()["status"] = "pa‸yd"
    `);
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - load()["status"] = "payd"
      + load()["status"] = "paid"
      "
    `);
  });

  test('has its fixes in order of likelihood', () => {
    const project = withShop(`
      from shop import load
      load()["to‸tl"]
    `);
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Change to "total"",
        "Declare "totl" in Order as an optional key, and allow for its absence here",
        "Declare "totl" in Order as a required key",
        "Ignore unknown-key on this line",
      ]
    `);
  });
});

describe('missing keys', () => {
  test('are added with nested shapes, one a line if need be', () => {
    const project = withShop(`
      from shop import Order
      order: Order = ‸{"id": 1}
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - order: Order = {"id": 1}
      + order: Order = {
      +     "id": 1,
      +     "total": 0.0,
      +     "status": "open",
      +     "ship_to": {"street": "", "city": ""},
      + }
      "
    `);
  });

  test('stay on a line that they fit', () => {
    const project = withShop(`
      from shop import Address
      home: Address = ‸{}
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - home: Address = {}
      + home: Address = {"street": "", "city": ""}
      "
    `);
  });

  test('follow the layout and the comments of the display', () => {
    const project = withShop(`
      from shop import Address
      home: Address = ‸{
      	'street': ('a')  # known, for now
      }
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - 	'street': ('a')  # known, for now
      + 	'street': ('a'),  # known, for now
      + 	'city': ''
      "
    `);
  });

  test('are added as keywords', () => {
    const project = withShop(`
      from shop import Address
      Add‸ress(street="a")
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - Address(street="a")
      + Address(street="a", city="")
      "
    `);
  });

  test('are added to a call of dict', () => {
    const project = withShop(`
      from shop import Address
      home: Address = di‸ct(street="a",)
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - home: Address = dict(street="a",)
      + home: Address = dict(street="a", city="",)
      "
    `);
  });

  test('are spread where a keyword cannot name them', () => {
    const project = `
      from typing import TypedDict
      Headers = TypedDict("Headers", {"host": str, "content-type": str})
      Hea‸ders(host="a")
    `;
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - Headers(host="a")
      + Headers(host="a", **{"content-type": ""})
      "
    `);
  });

  test('are added for unpacked keywords', () => {
    const project = withShop(`
      from typing import Unpack
      from shop import Address
      def send(**to: Unpack[Address]): ...
      se‸nd(street="a")
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - send(street="a")
      + send(street="a", city="")
      "
    `);
  });

  test('get values of the right types, with their imports', () => {
    const project = {
      'kinds.py': `
        import datetime, enum
        from collections.abc import Callable, Mapping, Sequence
        from decimal import Decimal
        from typing import Any, Literal, TypedDict
        class Color(enum.Enum):
            RED = 1
        class All(TypedDict):
            flag: bool
            raw: bytes
            maybe: int | None
            either: str | int
            level: Literal[2, 3]
            color: Color
            pair: tuple[int, str]
            many: tuple[int, ...]
            seen: set[str]
            rows: Sequence[int]
            meta: Mapping[str, int]
            price: Decimal
            when: datetime.date
            hook: Callable[[int], str]
            anything: Any
      `,
      'main.py': `
        from kinds import All
        value: All = ‸{}
      `,
    };
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - from kinds import All
      - value: All = {}
      + from collections.abc import Callable
      + from datetime import date
      + from decimal import Decimal
      + from typing import cast
      + from kinds import All, Color
      + value: All = {
      +     "flag": False,
      +     "raw": b"",
      +     "maybe": None,
      +     "either": "",
      +     "level": 2,
      +     "color": Color.RED,
      +     "pair": (0, ""),
      +     "many": (),
      +     "seen": set(),
      +     "rows": [],
      +     "meta": {},
      +     "price": Decimal(),
      +     "when": cast(date, ...),
      +     "hook": cast(Callable[[int], str], ...),
      +     "anything": None,
      + }
      +
      "
    `);
  });

  test('end in a cast where a shape requires itself', () => {
    const project = `
      from typing import TypedDict
      class Node(TypedDict):
          next: "Node"
      node: Node = ‸{}
    `;
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import TypedDict, cast
      - node: Node = {}
      + node: Node = {"next": {"next": cast(Node, ...)}}
      "
    `);
  });

  test('can be made NotRequired instead', () => {
    const project = withShop(`
      from shop import Address
      home: Address = ‸{"street": ""}
    `);
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      in shop.py
      -     city: str
      +     city: NotRequired[str]
      "
    `);
  });

  test('are added where a plain dict was built', () => {
    const project = withShop(`
      from shop import Address
      def send(to: Address): ...
      def main():
          home = {"street": "a"}
          send(ho‸me)
    `);
    expect(changes('missing', project)).toMatchInlineSnapshot(`
      "
      -     home = {"street": "a"}
      +     home: Address = {"street": "a", "city": ""}
      "
    `);
  });
});

describe('a new key', () => {
  test('is declared with the type of its value', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
          """The number."""
      def run(job: Job):
          job["tr‸ies"] = [1, 2]
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      +
      +     tries: NotRequired[list[int]]
      "
    `);
  });

  test('is required if it is read', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict, total=False):
          pass
      def name(job: Job) -> str:
          return job["na‸me"]
    `;
    expect(changes('required', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import Required, TypedDict
      -     pass
      +     name: Required[str]
      "
    `);
  });

  test('or optional, and then read with get', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      job: Job = {"id": 1}
      name: str = job["na‸me"]
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      +     name: NotRequired[str]
      - name: str = job["name"]
      + name: str = job.get("name", "")
      "
    `);
  });

  test('is declared from a display', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict): ...
      job: Job = {"i‸d": (1, "a")}
    `;
    expect(changes('required', project)).toMatchInlineSnapshot(`
      "
      - class Job(TypedDict): ...
      + class Job(TypedDict):
      +     id: tuple[int, str]
      "
    `);
  });

  test('joins a class on one line', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict): id: int
      def run(job: Job):
          job["do‸ne"] = True
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      - class Job(TypedDict): id: int
      + from typing import NotRequired, TypedDict
      + class Job(TypedDict): id: int; done: NotRequired[bool]
      "
    `);
  });

  test('joins the functional form', () => {
    const project = `
      from typing import TypedDict
      Job = TypedDict("Job", {
          "id": int,
      }, total=False)
      def run(job: Job):
          job["x-‸y"] = 1.5
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`"+     "x-y": float,"`);
  });

  test('joins an inline TypedDict', () => {
    const project = `
      from typing import TypedDict
      def go():
          job: TypedDict[{"id": int}] = {"id": 1}
          job["do‸ne"] = True
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      -     job: TypedDict[{"id": int}] = {"id": 1}
      +     job: TypedDict[{"id": int, "done": NotRequired[bool]}] = {"id": 1}
      "
    `);
  });

  test('turns a class into the functional form if it is no identifier', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int  # unique
      def run(job: Job):
          job["x-\\"‸y\\n"] = 1
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      - class Job(TypedDict):
      -     id: int  # unique
      + from typing import NotRequired, TypedDict
      + Job = TypedDict(
      +     "Job",
      +     {
      +         "id": int,  # unique
      +         'x-"y\\n': NotRequired[int],
      +     },
      + )
      "
    `);
  });

  test('is declared in another file, with the import of its type', () => {
    const project = withShop(`
      import datetime
      from shop import Order
      def stamp(order: Order, day: datetime.date):
          order["se‸nt"] = {day}
    `);
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      in shop.py
      + from datetime import date
      +     sent: NotRequired[set[date]]
      "
    `);
  });

  test('does not close a cycle of imports', () => {
    const project = withShop(`
      from shop import Order
      class Clerk: ...
      def assign(order: Order):
          order["cl‸erk"] = Clerk()
    `);
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      in shop.py
      - from typing import Literal, NotRequired, TypedDict
      + from typing import TYPE_CHECKING, Literal, NotRequired, TypedDict
      + if TYPE_CHECKING:
      +     from main import Clerk
      +
      +     clerk: NotRequired["Clerk"]
      "
    `);
  });

  test('quotes a class that comes later', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      class Worker: ...
      def run(job: Job, who: Worker | None):
          job["w‸ho"] = who
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      +     who: NotRequired["Worker | None"]
      "
    `);
  });

  test('falls back on a base for a class that cannot be named', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      def run(job: Job):
          class Local(ValueError): ...
          job["fa‸ult"] = (Local(), {"a": 1}.keys())
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from collections.abc import KeysView
      + from typing import NotRequired, TypedDict
      +     fault: NotRequired[tuple[ValueError, KeysView[str]]]
      "
    `);
  });

  test('is spelt for Python 3.8', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      def run(job: Job, late: bool):
          job["ru‸ns"] = [{"a": (1, 2)}] if late else None
    `;
    expect(changes('optional', project, { pythonVersion: [3, 8] })).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import Dict, List, Optional, Tuple, TypedDict
      +
      + from typing_extensions import NotRequired
      +     runs: NotRequired[Optional[List[Dict[str, Tuple[int, int]]]]]
      "
    `);
  });

  test('is not declared while it is still empty', () => {
    expect(titles(withShop('from shop import load\nload()["‸"]'))).toEqual(['Ignore unknown-key on this line']);
  });

  test('is never declared in an installed package', () => {
    const project = {
      '.venv/pyvenv.cfg': `
        version = 3.11.0
      `,
      '.venv/lib/python3.11/site-packages/lib.py': `
        from typing import TypedDict
        class Job(TypedDict):
            id: int
      `,
      'main.py': `
        from lib import Job
        def run(job: Job):
            job["attem‸pts"] = 1
      `,
    };
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Ignore unknown-key on this line",
      ]
    `);
  });
});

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
        "Declare "qqqq" in Order as a required key",
      ]
    `);
  });
});

describe('imports', () => {
  test('join a list of one name a line', () => {
    const project = `
      from typing import (
          Any,
          TypedDict,  # for Job
      )
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      +     NotRequired,
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('go at the end of such a list', () => {
    const project = withShop(`
      from typing import (
          Any
      )
      from shop import load
      def stamp(data: dict[str, Any]):
          data.clear()
      stamp(lo‸ad())
    `);
    expect(changes('Cast', project)).toMatchInlineSnapshot(`
      "
      -     Any
      +     Any,
      +     cast
      - stamp(load())
      + stamp(cast(dict[str, Any], load()))
      "
    `);
  });

  test('reuse an alias', () => {
    const project = `
      from typing import NotRequired as Maybe, TypedDict
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      -     id: int
      +     id: Maybe[int]
      "
    `);
  });

  test('reuse a star import', () => {
    const project = `
      from typing import *
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('come from typing_extensions for an older Python, in their own section', () => {
    const project = `
      from __future__ import annotations

      import os
      from typing import TypedDict

      import not_installed
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project, { pythonVersion: [3, 10] })).toMatchInlineSnapshot(`
      "
      + from typing_extensions import NotRequired
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });

  test('never take a name that is bound', () => {
    const project = `
      from typing import TypedDict
      NotRequired = typing = 1
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      + import typing as typing_
      -     id: int
      +     id: typing_.NotRequired[int]
      "
    `);
  });

  test('do not count if they come after the use', () => {
    const project = `
      from typing import TypedDict
      class Job(TypedDict):
          id: int
      def strip(job: Job):
          del job["i‸d"]
      from typing import NotRequired
    `;
    expect(changes('NotRequired', project)).toMatchInlineSnapshot(`
      "
      - from typing import TypedDict
      + from typing import NotRequired, TypedDict
      -     id: int
      +     id: NotRequired[int]
      "
    `);
  });
});
