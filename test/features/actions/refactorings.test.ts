import { describe, expect, test } from 'vitest';
import { changes, textAfter, titles, withShop } from './support';

describe('a TypedDict from a display', () => {
  test('has a class for each nested dict', () => {
    const project = `
      user = ‸{"id": 1, "tags": ["a"], "home": {"city": "x"}}
    `;
    expect(textAfter('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "from typing import TypedDict


      class Home(TypedDict):
          city: str


      class User(TypedDict):
          id: int
          tags: list[str]
          home: Home


      user: User = {"id": 1, "tags": ["a"], "home": {"city": "x"}}
      "
    `);
  });

  test('goes after the header and the docstring, and before the comments of its statement', () => {
    const project = `
      #!/usr/bin/env python
      """Users."""

      # The first one.
      def main():
          us‸er = dict(id=1, boss=None)
    `;
    expect(textAfter('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "#!/usr/bin/env python
      """Users."""

      from typing import TypedDict


      class User(TypedDict):
          id: int
          boss: None


      # The first one.
      def main():
          user: User = dict(id=1, boss=None)
      "
    `);
  });

  test('takes the functional form for keys that are no names', () => {
    const project = `
      headers = {'content-type': 'a', 'class': 1, 'it\\'s\\n😀': ‸1.5}
    `;
    expect(textAfter('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "from typing import TypedDict


      Headers = TypedDict('Headers', {'content-type': str, 'class': int, "it's\\n😀": float})


      headers: Headers = {'content-type': 'a', 'class': 1, 'it\\'s\\n😀': 1.5}
      "
    `);
  });

  test('merges the dicts of a list, and shares a class between equal dicts', () => {
    const project = `
      users = [
          {"id": 1, "home": {"city": "x"}, "work": {"city": "y"}},
          {"id": 2.5, "‸nick": None},
          {"id": 3, "nick": "c"},
      ]
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - users = [
      + from typing import NotRequired, TypedDict
      +
      +
      + class Home(TypedDict):
      +     city: str
      +
      +
      + class User(TypedDict):
      +     id: float
      +     home: NotRequired[Home]
      +     work: NotRequired[Home]
      +     nick: NotRequired[str | None]
      +
      +
      + users: list[User] = [
      "
    `);
  });

  test('follows what is done to the variable', () => {
    const project = `
      def main(late: bool):
          job = ‸{"id": 1, "log": [], "tmp": 0, "by": {}}
          job["log"].append({"at": 1.5})
          job["by"]["name"] = "a"
          if late:
              job["late"] = True
          job.update(tries=2)
          del job["tmp"]
          return job["id"]
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import NotRequired, TypedDict
      +
      +
      + class LogItem(TypedDict):
      +     at: float
      +
      +
      + class By(TypedDict):
      +     name: NotRequired[str]
      +
      +
      + class Job(TypedDict):
      +     id: int
      +     log: list[LogItem]
      +     tmp: NotRequired[int]
      +     by: By
      +     late: NotRequired[bool]
      +     tries: NotRequired[int]
      +
      +
      -     job = {"id": 1, "log": [], "tmp": 0, "by": {}}
      +     job: Job = {"id": 1, "log": [], "tmp": 0, "by": {}}
      "
    `);
  });

  test('annotates a variable that goes into it', () => {
    const project = `
      home = {"city": "x"}
      user = ‸{"home": home}
    `;
    expect(textAfter('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "from typing import TypedDict


      class Home(TypedDict):
          city: str


      class User(TypedDict):
          home: Home


      home: Home = {"city": "x"}
      user: User = {"home": home}
      "
    `);
  });

  test('takes the keys of a spread', () => {
    const project = withShop(`
      from shop import load
      copy = ‸{**load()["ship_to"], "order": load()}
    `);
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - from shop import load
      - copy = {**load()["ship_to"], "order": load()}
      + from typing import TypedDict
      + from shop import Order, load
      +
      +
      + class Copy(TypedDict):
      +     street: str
      +     city: str
      +     order: Order
      +
      +
      + copy: Copy = {**load()["ship_to"], "order": load()}
      +
      "
    `);
  });

  test('follows an attribute through its class', () => {
    const project = `
      class Counter:
          def __init__(self):
              self.stats = ‸{"hits": 0}
          def miss(self):
              self.stats["misses"] = 1
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import NotRequired, TypedDict
      +
      +
      + class Stats(TypedDict):
      +     hits: int
      +     misses: NotRequired[int]
      +
      +
      -         self.stats = {"hits": 0}
      +         self.stats: Stats = {"hits": 0}
      "
    `);
  });

  test('replaces a loose annotation and keeps Final', () => {
    const project = `
      from typing import Any, Final
      CONFIG: Final[dict[str, Any]] = ‸{"port": 80}
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - from typing import Any, Final
      - CONFIG: Final[dict[str, Any]] = {"port": 80}
      + from typing import Any, Final, TypedDict
      +
      + class Config(TypedDict):
      +     port: int
      +
      +
      + CONFIG: Final[Config] = {"port": 80}
      +
      "
    `);
  });

  test('takes no name that is in use', () => {
    const project = `
      class User: ...
      class Home: ...
      list = 1
      user = ‸{"owner": User(), "home": {"rooms": [1]}}
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + import builtins
      + from typing import TypedDict
      +
      +
      - user = {"owner": User(), "home": {"rooms": [1]}}
      +
      + class UserDictHome(TypedDict):
      +     rooms: builtins.list[int]
      +
      +
      + class UserDict(TypedDict):
      +     owner: User
      +     home: UserDictHome
      +
      +
      + user: UserDict = {"owner": User(), "home": {"rooms": [1]}}
      +
      "
    `);
  });

  test('keeps a dict with computed keys a dict', () => {
    const project = `
      def count(word: str):
          stats = ‸{"words": {"a": 1}}
          stats["words"][word] = 2
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import TypedDict
      +
      +
      + class Stats(TypedDict):
      +     words: dict[str, int]
      +
      +
      -     stats = {"words": {"a": 1}}
      +     stats: Stats = {"words": {"a": 1}}
      "
    `);
  });

  test('is spelt for Python 3.8', () => {
    const project = `
      user = ‸{"tags": ["a", None], "seen": {1}, "meta": {}}
    `;
    expect(changes('Make the TypedDict', project, { pythonVersion: [3, 8] })).toMatchInlineSnapshot(`
      "
      - user = {"tags": ["a", None], "seen": {1}, "meta": {}}
      + from typing import Any, Dict, List, Optional, Set, TypedDict
      +
      + class User(TypedDict):
      +     tags: List[Optional[str]]
      +     seen: Set[int]
      +     meta: Dict[str, Any]
      +
      +
      + user: User = {"tags": ["a", None], "seen": {1}, "meta": {}}
      +
      "
    `);
  });

  test('is not offered for a dict that goes where no TypedDict may', () => {
    const project = `
      def send(headers: dict[str, str]): ...
      headers = ‸{"a": "b"}
      send(headers)
    `;
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });

  test('keeps such a dict a dict inside it', () => {
    const project = `
      def send(headers: dict[str, str]): ...
      call = ‸{"headers": {"a": "b"}}
      send(call["headers"])
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import TypedDict
      +
      +
      - call = {"headers": {"a": "b"}}
      +
      +
      + class Call(TypedDict):
      +     headers: dict[str, str]
      +
      +
      + call: Call = {"headers": {"a": "b"}}
      "
    `);
  });

  test('changes a loose result that the variable is returned as', () => {
    const project = `
      def get_user() -> dict:
          found = ‸{"id": 1}
          return found
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def get_user() -> dict:
      -     found = {"id": 1}
      + from typing import TypedDict
      +
      +
      + class User(TypedDict):
      +     id: int
      +
      +
      + def get_user() -> User:
      +     found: User = {"id": 1}
      "
    `);
  });

  test('is not offered for a table', () => {
    const project = `
      def price(name: str):
          prices = ‸{"a": 1, "b": 2}
          return prices[name]
    `;
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });

  test('is not offered for a display that has one', () => {
    const project = withShop(`
      from shop import Address
      home: Address = ‸{"street": "", "city": ""}
    `);
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });

  test('is not offered for keys that are no strings', () => {
    const project = `
      names = ‸{1: "a"}
    `;
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });
});

describe('a TypedDict from what a function returns', () => {
  test('makes optional what some paths lack', () => {
    const project = `
      def sum‸mary(ok: bool):
          if ok:
              return {"count": 1}
          return {"count": 0, "error": "e"}
    `;
    expect(textAfter('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "from typing import NotRequired, TypedDict


      class Summary(TypedDict):
          count: int
          error: NotRequired[str]


      def summary(ok: bool) -> Summary:
          if ok:
              return {"count": 1}
          return {"count": 0, "error": "e"}
      "
    `);
  });

  test('annotates the variable too, and counts the path that returns nothing', () => {
    const project = `
      def load_user(name: str):
          if name:
              user = {"name": name}
              user["age"] = 3
              ret‸urn user
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def load_user(name: str):
      + from typing import NotRequired, TypedDict
      +
      +
      + class User(TypedDict):
      +     name: str
      +     age: NotRequired[int]
      +
      +
      + def load_user(name: str) -> User | None:
      -         user = {"name": name}
      +         user: User = {"name": name}
      "
    `);
  });

  test('is named after the class of to_dict, and quotes it', () => {
    const project = `
      class Node:
          def to_‸dict(self) -> dict:
              return {"node": self, "size": 1}
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import TypedDict
      +
      +
      + class NodeDict(TypedDict):
      +     node: "Node"
      +     size: int
      +
      +
      -     def to_dict(self) -> dict:
      +     def to_dict(self) -> NodeDict:
      "
    `);
  });

  test('covers a list of dicts', () => {
    const project = `
      def get_ro‸ws(names: list[str]):
          rows = []
          for name in names:
              rows.append({"name": name})
          return rows
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def get_rows(names: list[str]):
      -     rows = []
      + from typing import TypedDict
      +
      +
      + class Row(TypedDict):
      +     name: str
      +
      +
      + def get_rows(names: list[str]) -> list[Row]:
      +     rows: list[Row] = []
      "
    `);
  });

  test('has the keys that its callers add', () => {
    const project = `
      def make_j‸ob():
          return {"id": 1}
      def main():
          job = make_job()
          job["done"] = True
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def make_job():
      + from typing import NotRequired, TypedDict
      +
      +
      + class Job(TypedDict):
      +     id: int
      +     done: NotRequired[bool]
      +
      +
      + def make_job() -> Job:
      "
    `);
  });

  test('covers a generator', () => {
    const project = `
      async def ev‸ents():
          yield {"at": 1}
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - async def events():
      + from collections.abc import AsyncIterator
      + from typing import TypedDict
      +
      +
      + class Event(TypedDict):
      +     at: int
      +
      +
      + async def events() -> AsyncIterator[Event]:
      "
    `);
  });

  test('is not offered where no dict is returned', () => {
    const project = `
      def si‸ze():
          return 1
    `;
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });
});

describe('a TypedDict from the keys that are read of a parameter', () => {
  test('tells required keys from optional ones, and guesses types from their use', () => {
    const project = `
      def pad(width: int): ...
      def show(us‸er):
          pad(user["width"])
          print(user["name"].upper(), user.get("age", 0), user["home"]["city"])
          if "nick" in user:
              print(user["nick"])
          print(user["a"] if "a" in user else 0)
          for pet in user["pets"]:
              print(pet["kind"])
          for letter in user["code"]:
              print(letter)
          try:
              user["rare"]
          except KeyError:
              user["seen"] = True
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      + from typing import Any, NotRequired, TypedDict
      +
      +
      - def show(user):
      +
      +
      + class Home(TypedDict):
      +     city: Any
      +
      +
      + class Pet(TypedDict):
      +     kind: Any
      +
      +
      + class User(TypedDict):
      +     width: int
      +     name: str
      +     age: NotRequired[int]
      +     home: Home
      +     nick: NotRequired[Any]
      +     a: NotRequired[Any]
      +     pets: list[Pet]
      +     code: Any
      +     rare: NotRequired[Any]
      +     seen: NotRequired[bool]
      +
      +
      + def show(user: User):
      "
    `);
  });

  test('takes types and further keys from callers', () => {
    const project = `
      def show(user):
          print(user["na‸me"])
      show({"name": "a", "age": 3})
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def show(user):
      + from typing import TypedDict
      +
      +
      + class User(TypedDict):
      +     name: str
      +     age: int
      +
      +
      + def show(user: User):
      "
    `);
  });

  test('keeps a default of None', () => {
    const project = `
      def run(opt‸ions=None):
          return options and options.get("fast", False)
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def run(options=None):
      + from typing import NotRequired, TypedDict
      +
      +
      + class Options(TypedDict):
      +     fast: NotRequired[bool]
      +
      +
      + def run(options: Options | None = None):
      "
    `);
  });

  test('unpacks keywords', () => {
    const project = `
      def connect(**kw‸args):
          return kwargs["host"], kwargs.get("port", 80)
    `;
    expect(changes('Make the TypedDict', project)).toMatchInlineSnapshot(`
      "
      - def connect(**kwargs):
      + from typing import Any, NotRequired, TypedDict, Unpack
      +
      +
      + class ConnectOptions(TypedDict):
      +     host: Any
      +     port: NotRequired[int]
      +
      +
      + def connect(**kwargs: Unpack[ConnectOptions]):
      "
    `);
  });

  test('is not offered where no key is read', () => {
    const project = `
      def first(ro‸ws):
          return rows[0]
    `;
    expect(titles(project)).toMatchInlineSnapshot(`[]`);
  });
});

describe('a TypedDict from the whole workspace', () => {
  test('has the types that another file gives its keys', () => {
    const project = {
      'login.py': 'from main import STATE\nSTATE["user"] = "ann"\nSTATE["tries"] = 1\n',
      'main.py': 'ST‸ATE = {"user": None}\n',
    };
    expect(textAfter('Make the TypedDict', project)).toContain('user: str | None\n    tries: NotRequired[int]\n');
  });

  test('is not offered if another file wants a plain dict', () => {
    const project = {
      'send.py': 'from main import STATE\ndef send(all: dict[str, int]): ...\nsend(STATE)\n',
      'main.py': 'ST‸ATE = {"a": 1}\n',
    };
    expect(titles(project)).toEqual([]);
  });

  test('comes from the keys that are read of an unknown value', () => {
    const project =
      'import json\ndef f(text):\n    re‸ply = json.loads(text)\n    return reply["id"], reply.get("n", 0)\n';
    expect(textAfter('keys that are read of reply', project)).toMatch(
      /id: Any\n {4}n: NotRequired\[int\]\n[^]*reply: Reply = json/,
    );
  });

  test.each(['', 'def age(name):\n    return PETS[name]["age"]\n'])(
    'names the records of a dict of dicts',
    (reader) => {
      const text = textAfter('Make the TypedDict', `PE‸TS = {"rex": {"age": 1}, "tom": {"age": 2}}\n${reader}`);
      expect(text).toContain('class Pet(TypedDict):\n    age: int\n\n\nPETS: dict[str, Pet] = ');
    },
  );

  test('names itself where a dict holds its like', () => {
    const project = 'def tr‸ee(n: int):\n    return {"size": n, "kids": [tree(n - 1)] if n else []}\n';
    expect(textAfter('Make the TypedDict', project)).toContain('kids: "list[Tree]"');
  });
});

describe('conversion', () => {
  test('to a class', () => {
    const project = `
      from typing import TypedDict
      Po‸int = TypedDict("Point", {"x": int, "y": int}, total=False)
    `;
    expect(changes('class form', project)).toMatchInlineSnapshot(`
      "
      - Point = TypedDict("Point", {"x": int, "y": int}, total=False)
      + class Point(TypedDict, total=False):
      +     x: int
      +     y: int
      "
    `);
  });

  test('to the functional form', () => {
    const project = `
      from typing import TypedDict
      class Po‸int(TypedDict):
          x: int
    `;
    expect(changes('functional', project)).toMatchInlineSnapshot(`
      "
      - class Point(TypedDict):
      -     x: int
      + Point = TypedDict("Point", {"x": int})
      "
    `);
  });

  test('to the functional form keeps docstrings and comments', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class Po‸int(TypedDict):
          """A place.

          On the plane.
          """
          # Across.
          x: int  # noqa
          y: NotRequired[int]
          """Up."""
          z: int  # last
    `;
    expect(changes('functional', project)).toMatchInlineSnapshot(`
      "
      - class Point(TypedDict):
      -     """A place.
      + Point = TypedDict(
      +     "Point",
      +     {
      +         # Across.
      +         "x": int,  # noqa
      +         #: Up.
      +         "y": NotRequired[int],
      +         "z": int,  # last
      +     },
      + )
      + """A place.
      -     On the plane.
      -     """
      -     # Across.
      -     x: int  # noqa
      -     y: NotRequired[int]
      -     """Up."""
      -     z: int  # last
      + On the plane.
      + """
      "
    `);
  });

  test('to a class keeps them too', () => {
    const project = `
      from typing import TypedDict
      def make():
          Po‸int = TypedDict("Point", {
              #: Across.
              "x": int,  # noqa
              # Up.
              "y": "list[Point]",
          })
          """A place."""
          return Point
    `;
    expect(changes('class form', project)).toMatchInlineSnapshot(`
      "
      -     Point = TypedDict("Point", {
      -         #: Across.
      -         "x": int,  # noqa
      +     class Point(TypedDict):
      +         """A place."""
      +
      +         x: int  # noqa
      +         """Across."""
      +
      -         "y": "list[Point]",
      -     })
      -     """A place."""
      +         y: "list[Point]"
      "
    `);
  });

  test('quotes what the functional form would evaluate too early', () => {
    const project = `
      from __future__ import annotations
      from typing import TypedDict
      class No‸de(TypedDict):
          next: Node | None
          size: int | None
          name: str
    `;
    expect(changes('functional', project, { pythonVersion: [3, 9] })).toMatchInlineSnapshot(`
      "
      - class Node(TypedDict):
      -     next: Node | None
      -     size: int | None
      -     name: str
      + Node = TypedDict("Node", {"next": "Node | None", "size": "int | None", "name": str})
      "
    `);
  });

  test('keeps extra items', () => {
    const project = `
      from typing_extensions import ReadOnly, TypedDict
      class Ta‸gs(TypedDict, extra_items=ReadOnly[str]):
          id: int
    `;
    expect(changes('functional', project)).toMatchInlineSnapshot(`
      "
      - class Tags(TypedDict, extra_items=ReadOnly[str]):
      -     id: int
      + Tags = TypedDict("Tags", {"id": int}, extra_items=ReadOnly[str])
      "
    `);
  });

  test('is declined for a key that is no name', () => {
    const project = `
      from typing import TypedDict
      Hea‸ders = TypedDict("Headers", {"a-b": int})
    `;
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Derive a TypedDict from Headers with all keys optional",
        "Derive a TypedDict from Headers with all keys read-only",
      ]
    `);
  });

  test('is declined for a class with a base', () => {
    const project = withShop(`
      from shop import Address
      class Ho‸me(Address):
          floor: int
    `);
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Derive a TypedDict from Home with all keys optional",
        "Derive a TypedDict from Home with all keys read-only",
      ]
    `);
  });

  test('is declined where a comment has no place', () => {
    const project = `
      from typing import TypedDict
      class Po‸int(TypedDict):  # a place
          x: int
    `;
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Derive a TypedDict from Point with all keys optional",
        "Derive a TypedDict from Point with all keys read-only",
      ]
    `);
  });
});
