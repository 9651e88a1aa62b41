import { describe, expect, test } from 'vitest';
import { changes, textAfter, titles } from './support';

const USER = `
      from typing import NotRequired, TypedDict
      class Us‸er(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
    `;

describe('a derived shape is written', () => {
  test('from the header', () => {
    expect(titles(USER)).toMatchInlineSnapshot(`
      [
        "Convert User to the functional form",
        "Derive a TypedDict from User with all keys optional",
        "Derive a TypedDict from User with all keys required",
        "Derive a TypedDict from User with all keys read-only",
      ]
    `);
  });

  test('with all keys optional', () => {
    expect(changes('optional', `${USER}  print(User)\n`)).toMatchInlineSnapshot(`
      "
      +
      +
      + # dictshape: derive Partial[User]
      + class PartialUser(TypedDict, total=False):
      +     name: str
      +     age: int
      +     token: str
      +
      +
      "
    `);
  });

  test('with all keys required', () => {
    expect(changes('required', USER)).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Required[User]
      + class RequiredUser(TypedDict):
      +     name: str
      +     age: int
      +     token: str
      +
      "
    `);
  });

  test('with all keys read-only', () => {
    expect(changes('read-only', USER, { pythonVersion: [3, 13] })).toMatchInlineSnapshot(`
      "
      - from typing import NotRequired, TypedDict
      + from typing import NotRequired, ReadOnly, TypedDict
      +
      + # dictshape: derive ReadOnly[User]
      + class ReadOnlyUser(TypedDict):
      +     name: ReadOnly[str]
      +     age: ReadOnly[NotRequired[int]]
      +     token: ReadOnly[str]
      +
      "
    `);
  });

  test('without the key at the cursor', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          to‸ken: str
    `;
    expect(changes('without', project)).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Omit[User, "token"]
      + class UserWithoutToken(TypedDict):
      +     name: str
      +     age: NotRequired[int]
      +
      "
    `);
  });

  test('with only the selected keys', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          ‸name: str
          age: NotRequired[int]‸
          token: str
    `;
    expect(changes('only', project)).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Pick[User, "name", "age"]
      + class UserNameAndAge(TypedDict):
      +     name: str
      +     age: NotRequired[int]
      +
      "
    `);
  });

  test('with inherited keys, and the imports of their types', () => {
    const project = {
      'base.py': `
        import datetime as dt
        import not_installed as np
        from typing import Annotated, Required, TypedDict
        Id = int | str
        class Base(TypedDict):
            id: Annotated[Required[Id], "key"]
            made: "dt.date"
            data: np.ndarray
      `,
      'main.py': `
        from base import Base
        class Us‸er(Base):
            boss: "User | None"
      `,
    };
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      - from base import Base
      + from datetime import date
      + from typing import Annotated, TypedDict
      +
      + import not_installed as np
      +
      + from base import Base, Id
      +
      + # dictshape: derive Partial[User]
      + class PartialUser(TypedDict, total=False):
      +     id: Annotated[Id, "key"]
      +     made: "date"
      +     data: np.ndarray
      +     boss: "User | None"
      +
      "
    `);
  });

  test('in the functional form for keys that need it', () => {
    const project = `
      from typing import TypedDict
      Hea‸ders = TypedDict("Headers", {"a-\\"b": int})
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Partial[Headers]
      + PartialHeaders = TypedDict("PartialHeaders", {'a-"b': int}, total=False)
      +
      "
    `);
  });

  test('for a generic shape', () => {
    const project = `
      from typing import Generic, TypedDict, TypeVar
      T = TypeVar("T")
      class Bo‸x(TypedDict, Generic[T]):
          items: list[T]
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Partial[Box[T]]
      + class PartialBox(TypedDict, Generic[T], total=False):
      +     items: list[T]
      +
      "
    `);
  });

  test('for a shape with type parameters', () => {
    const project = `
      from typing import TypedDict
      class Bo‸x[T](TypedDict):
          item: T
    `;
    expect(changes('optional', project, { pythonVersion: [3, 12] })).toMatchInlineSnapshot(`
      "
      +
      + # dictshape: derive Partial[Box[T]]
      + class PartialBox[T](TypedDict, total=False):
      +     item: T
      +
      "
    `);
  });

  test('inside a function', () => {
    const project = `
      from typing import TypedDict
      def make():
          class Jo‸b(TypedDict):
              id: int
          return Job
    `;
    expect(changes('optional', project)).toMatchInlineSnapshot(`
      "
      +
      +     # dictshape: derive Partial[Job]
      +     class PartialJob(TypedDict, total=False):
      +         id: int
      +
      "
    `);
  });

  test('from the fields of a dataclass', () => {
    const project = `
      from dataclasses import InitVar, dataclass
      from typing import ClassVar, Final, Self
      @dataclass
      class Base:
          id: Final[int]
      @dataclass
      class Us‸er(Base):
          seed: InitVar[int]
          count: ClassVar[int] = 0
          boss: Self | None = None
    `;
    expect(changes('fields', project)).toMatchInlineSnapshot(`
      "
      - from typing import ClassVar, Final, Self
      + from typing import ClassVar, Final, Self, TypedDict
      +
      + # dictshape: derive Fields[User]
      + class UserDict(TypedDict):
      +     id: int
      +     boss: User | None
      +
      "
    `);
  });

  test('from a class like a dataclass, without its private state', () => {
    const project = `
      from typing import dataclass_transform
      @dataclass_transform()
      class Meta(type): ...
      class Model(metaclass=Meta):
          __state__: int
      class Us‸er(Model):
          name: str
          _cache: int
    `;
    expect(changes('fields', project)).toMatchInlineSnapshot(`
      "
      - from typing import dataclass_transform
      + from typing import TypedDict, dataclass_transform
      +
      + # dictshape: derive Fields[User]
      + class UserDict(TypedDict):
      +     name: str
      +
      "
    `);
  });

  test('under a comment that has no class yet', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str

      # dictshape: derive Rea‸dOnly[Partial[Omit[User, "token"]]]
    `;
    expect(changes('Write', project, { pythonVersion: [3, 13] })).toMatchInlineSnapshot(`
      "
      - from typing import NotRequired, TypedDict
      + from typing import NotRequired, ReadOnly, TypedDict
      + class ReadOnlyPartialUserWithoutToken(TypedDict, total=False):
      +     name: ReadOnly[str]
      +     age: ReadOnly[int]
      "
    `);
  });
});

describe('a derived shape is brought up to date', () => {
  test('in place, keeping docstrings and comments', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str

      # dictshape: derive Partial[Omit[User, "token"]]  # for PATCH
      class User‸Patch(TypedDict, total=False):
          """A change."""

          token: str  # secret
          """Gone."""
          # In years.
          age: str  # whole
    `;
    expect(textAfter('Update', project)).toMatchInlineSnapshot(`
      "from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str

      # dictshape: derive Partial[Omit[User, "token"]]  # for PATCH
      class UserPatch(TypedDict, total=False):
          """A change."""

          name: str
          # In years.
          age: int  # whole
      "
    `);
  });

  test('or written anew, in the order of its source', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Partial[User]
      class Pa‸tch(TypedDict):  # old
          token: str
          name: str
    `;
    expect(changes('anew', project)).toMatchInlineSnapshot(`
      "
      - class Patch(TypedDict):  # old
      -     token: str
      + class Patch(TypedDict, total=False):
      +     age: int
      +     token: str
      "
    `);
  });

  test('from an empty class', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Partial[User]
      class Pa‸tch(TypedDict): ...
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      - class Patch(TypedDict): ...
      + class Patch(TypedDict, total=False):
      +     name: str
      +     age: int
      +     token: str
      "
    `);
  });

  test('from a class with only a docstring', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Pick[User, "age"]
      class A‸ge(TypedDict):
          """How old."""
          pass
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      - class Age(TypedDict):
      + class Age(TypedDict, total=False):
      -     pass
      +     age: int
      +
      "
    `);
  });

  test('to an empty class', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Omit[User, "name", "age", "token"]
      class Not‸hing(TypedDict):
          id: int
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      -     id: int
      +     pass
      "
    `);
  });

  test('in its qualifiers alone', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive ReadOnly[Required[Pick[User, "age"]]]
      class A‸ge(TypedDict):
          age: NotRequired["int"]
    `;
    expect(changes('Update', project, { pythonVersion: [3, 13] })).toMatchInlineSnapshot(`
      "
      - from typing import NotRequired, TypedDict
      + from typing import NotRequired, ReadOnly, TypedDict
      -     age: NotRequired["int"]
      +     age: ReadOnly["int"]
      "
    `);
  });

  test('from a class on one line', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive User
      class Co‸py(TypedDict): name: str; id: int
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      - class Copy(TypedDict): name: str; id: int
      + class Copy(TypedDict):
      +     name: str
      +     age: NotRequired[int]
      +     token: str
      "
    `);
  });

  test('in the functional form', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Omit[User, "token"]
      Pub‸lic = TypedDict("Public", {
          "name": str,  # shown
          "id": int,
      })
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      - Public = TypedDict("Public", {
      -     "name": str,  # shown
      -     "id": int,
      - })
      + Public = TypedDict(
      +     "Public",
      +     {
      +         "name": str,  # shown
      +         "age": NotRequired[int],
      +     },
      + )
      "
    `);
  });

  test('into the functional form', () => {
    const project = `
      from typing import TypedDict
      Raw = TypedDict("Raw", {"id": int, "a-b": str})
      # dictshape: derive Partial[Raw]
      class So‸me(TypedDict, total=False):
          id: int
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      - class Some(TypedDict, total=False):
      -     id: int
      + Some = TypedDict("Some", {"id": int, "a-b": str}, total=False)
      "
    `);
  });

  test('from a source that is named in full', () => {
    const project = {
      'app/__init__.py': `

      `,
      'app/models.py': `
        from typing import TypedDict
        class Home(TypedDict):
            city: str
        class User(TypedDict):
            home: Home
      `,
      'main.py': `
        from typing import TypedDict
        # dictshape: derive Partial[app.models.User]
        class Pa‸tch(TypedDict, total=False):
            pass
      `,
    };
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      +
      + from app.models import Home
      -     pass
      +     home: Home
      "
    `);
  });

  test('with its type arguments filled in', () => {
    const project = `
      from typing import Generic, TypedDict, TypeVar
      T = TypeVar("T")
      class Box(TypedDict, Generic[T]):
          items: list[T]
      # dictshape: derive Box[int]
      class In‸ts(TypedDict):
          items: list[str]
    `;
    expect(changes('Update', project)).toMatchInlineSnapshot(`
      "
      -     items: list[str]
      +     items: list[int]
      "
    `);
  });

  test('not where the difference lies in a base', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      class Base(TypedDict):
          id: int
      # dictshape: derive Pick[User, "name"]
      class Na‸med(Base):
          name: str
    `;
    expect(titles(project)).toMatchInlineSnapshot(`
      [
        "Write Named anew, dropping what was added by hand",
        "Ignore derive-drift on this line",
        "Derive a TypedDict from Named with all keys optional",
        "Derive a TypedDict from Named with all keys read-only",
      ]
    `);
  });

  test('after a key of its comment is corrected', () => {
    const project = `
      from typing import NotRequired, TypedDict
      class User(TypedDict):
          name: str
          age: NotRequired[int]
          token: str
      # dictshape: derive Pick[User, "na‸em"]
      class Named(TypedDict):
          name: str
    `;
    expect(changes('Change to', project)).toMatchInlineSnapshot(`
      "
      - # dictshape: derive Pick[User, "naem"]
      + # dictshape: derive Pick[User, "name"]
      "
    `);
  });
});
