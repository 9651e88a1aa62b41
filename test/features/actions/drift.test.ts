import { describe, expect, test } from 'vitest';
import { MemoryHost, pathOf, workspaceOf } from '../../support/memory-host';
import { Trial } from './support';

const USER = `from dataclasses import dataclass
from typing import Any, NotRequired, Optional, TypedDict
class User(TypedDict):
    name: str
    age: NotRequired[int | None]
@dataclass
class Point:
    x: int = 0
`;

function reportsFor(formula: string, body = 'pass', header = 'class Derived(TypedDict):'): string[] {
  return new Trial(`${USER}# dictshape: derive ${formula}\n${header}\n    ${body}\n`).reports();
}

describe('drift', () => {
  test.each([
    ['User', 'age: "NotRequired[Optional[int]]"; name: str'],
    ['Required[Partial[User]]', 'name: str; age: int | None'],
    ["Pick[Omit[User, 'age'], 'name',]  # a remark", 'name: str'],
    ['Partial[Fields[Point]]', 'x: NotRequired[int]'],
    ['Omit[Fields[Point], "x"]', 'pass'],
  ])('%s is met by %s', (formula, body) => {
    expect(reportsFor(formula, body)).toEqual([]);
  });

  test.each([
    ['User', 'name: str', '"age" is missing'],
    ['Pick[User, "name"]', 'name: str; id: int', '"id" must go'],
    ['Pick[User, "name"]', 'name: Any', '"name" must be str'],
    ['Partial[Pick[User, "name"]]', 'name: str', '"name" must not be required'],
    ['ReadOnly[Pick[User, "name"]]', 'name: str', '"name" must be read-only'],
    ['User', 'a: int; b: int; c: int', '"name" is missing, "age" is missing, "a" must go, and 2 more'],
  ])('%s is not met by %s', (formula, body, difference) => {
    expect(reportsFor(formula, body)).toEqual([
      `derive-drift: Derived is out of step with User: ${difference}. Use the quick fix or "dictshape check --fix".`,
    ]);
  });

  test.each([
    ['a source that is not installed', 'from not_installed import Far\n# dictshape: derive Partial[Far]'],
    [
      'a source with an unknown base',
      'from not_installed import Far\nclass Near(User, Far): ...\n# dictshape: derive Near',
    ],
    ['a mark inside a string', '"""\n# dictshape: derive User"""'],
    ['another word', '# dictshape: derived User'],
  ])('nothing is said of %s', (_, above) => {
    expect(new Trial(`${USER}${above}\nclass Derived(TypedDict):\n    id: int\n`).reports()).toEqual([]);
  });

  test('nothing is said while the source is half typed', () => {
    const source = 'from typing import TypedDict\nclass User(TypedDict):\n    name: str\n    age:\n';
    const { workspace, path } = new Trial(`${source}# dictshape: derive User\nclass Copy(TypedDict):\n    id: int\n`);
    expect(workspace.diagnostics(path).map(({ code }) => code)).toEqual(['syntax-error']);
  });

  test.each([
    ['from models import User\n', 'User'],
    ['', 'models.User'],
  ])('a change of the source in another file shows at once (%s%s)', (imports, source) => {
    const models = 'from typing import TypedDict\nclass Base(TypedDict):\n    id: int\nclass User(Base): ...\n';
    const main = `from typing import TypedDict\n${imports}def make():\n    # dictshape: derive ${source}\n    class Copy(TypedDict):\n        id: int\n`;
    const workspace = workspaceOf(new MemoryHost({ 'models.py': models, 'main.py': main }));
    const codes = (): string[] => workspace.diagnostics(pathOf('main.py')).map(({ code }) => code);
    expect(codes()).toEqual([]);
    workspace.setDocument(pathOf('models.py'), models.replace('int', 'str'));
    expect(codes()).toEqual(['derive-drift']);
    workspace.setDocument(
      pathOf('main.py'),
      main.replace(`derive ${source}`, `derive Omit[${source}, "id"]`).replace('id: int', 'pass'),
    );
    expect(codes()).toEqual([]);
  });
});

describe('a faulty comment', () => {
  test.each([
    ['', 'Expected a shape after "derive", such as Partial[Omit[User, "token"]].'],
    ['Partial[User', 'Expected a shape after "derive", such as Partial[Omit[User, "token"]].'],
    ['Partial[3]', 'Expected the name of a class here.'],
    ['Partial[User, Point]', 'Partial takes one class, as in Partial[User].'],
    ['Pick[User]', 'Pick takes a shape and keys, as in Pick[User, "id"].'],
    ['Omit[User, name]', 'A key of Omit must be a string, in quotes.'],
    ['Omit[User, "naem"]', 'User has no key "naem". Did you mean "name"?'],
    ['Pick[Omit[User, "age"], "age"]', '"age" is already left out by an inner Pick or Omit.'],
    ['Parital[User]', 'Parital is not defined. The operators are Partial, Required, ReadOnly, Pick, Omit, Fields.'],
    ['Optional[User]', 'Optional is not a TypedDict.'],
    ['Partial[Usr]', 'Usr is not defined. Import it, or give its full name.'],
    ['Partial[Point]', 'Point is not a TypedDict. For its fields, write Fields[Point].'],
    ['Fields[User]', 'Fields needs a dataclass or a named tuple, and User is neither.'],
    ['Fields[Partial[Point]]', 'Fields takes a class, so it goes innermost, as in Partial[Fields[…]].'],
    ['Partial[Derived]', 'Derived cannot be derived from itself.'],
    ['User\n', 'No TypedDict follows this derive comment. It goes straight above one.'],
    ['Omit[Fields[Point], "x"]\n# dictshape: derive User', 'A TypedDict can have only one derive comment.'],
  ])('%j', (formula, message) => {
    expect(reportsFor(formula)).toEqual([`invalid-derive: ${message}`]);
  });

  test('above a class that is no TypedDict', () => {
    expect(reportsFor('User', 'pass', 'class Derived:')).toEqual([
      'invalid-derive: No TypedDict follows this derive comment. It goes straight above one.',
    ]);
  });

  test('after code', () => {
    expect(new Trial(`${USER}class Copy(TypedDict):  # dictshape: derive User\n    pass\n`).reports()).toEqual([
      'invalid-derive: A derive comment needs a line of its own, straight above its TypedDict.',
    ]);
  });
});
