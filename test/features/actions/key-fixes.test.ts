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
