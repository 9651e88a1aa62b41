import { describe, expect, test } from 'vitest';
import { definitions, keys, names, reports } from './support';

const DATACLASSES = `\
from dataclasses import InitVar, asdict, dataclass
from typing import ClassVar
@dataclass
class Place:
    ⟦city⟧: str
@dataclass
class Base:
    id: int
@dataclass
class User(Base):
    count: ClassVar[int]
    seed: InitVar[int]
    homes: list[Place]
    boss: "User | None"
user: User
`;

test('asdict gives the fields, inherited and nested', () => {
  expect(names(`${DATACLASSES}asdict(user)["‸"]`)).toEqual(['id', 'homes', 'boss']);
  expect(keys(`${DATACLASSES}asdict(user)["boss"]["boss"]["homes"][0]["‸"]`)).toEqual(['city: str']);
  const { found, expected } = definitions(`${DATACLASSES}asdict(user)["homes"][0]["ci‸ty"]`);
  expect(found).toEqual(expected);
});

test('asdict works on self and on a generic class', () => {
  const code = `\
import dataclasses, typing
T = typing.TypeVar("T")
@dataclasses.dataclass
class Box(typing.Generic[T]):
    item: T
    def dump(self): return dataclasses.asdict(self)
`;
  expect(keys(`${code}dataclasses.asdict(Box(1))["‸"]`)).toEqual(['item: int']);
  expect(names(`${code}Box(1).dump()["‸"]`)).toEqual(['item']);
});

test('a dump causes no report', () => {
  expect(reports(`${DATACLASSES}asdict(user)["nope"]\nasdict(user)["id"].upper()`)).toEqual([]);
});

test('_asdict gives the fields of any named tuple', () => {
  const typed = 'from typing import NamedTuple\nclass P(NamedTuple):\n    x: int\n    y: str\n';
  expect(keys(`${typed}P(1, "")._asdict()["‸"]`)).toEqual(['x: int', 'y: str']);
  for (const fields of ['"x, y"', '["x", "y"]']) {
    const code = `from collections import namedtuple\nP = namedtuple("P", ${fields})\np = P(1, 2)\np._asdict()["‸"]`;
    expect(names(code)).toEqual(['x', 'y']);
  }
});

const PYDANTIC = `\
from typing import Any, ClassVar, dataclass_transform
def Field(*args, **kwargs) -> Any: ...
@dataclass_transform(kw_only_default=True, field_specifiers=(Field,))
class ModelMetaclass(type): ...
class BaseModel(metaclass=ModelMetaclass):
    model_config: ClassVar[dict]
    __pydantic_extra__: dict
    def model_dump(self, **options) -> dict[str, Any]: ...
`;

describe.each([
  ['installed', { 'pydantic/__init__.pyi': PYDANTIC }],
  ['not installed', {}],
])('model_dump, with pydantic %s,', (_, library: Record<string, string>) => {
  const models = `\
from pydantic import BaseModel, Field
class Place(BaseModel):
    city: str
class Base(BaseModel):
    user_id: int = Field(alias="userId")
class User(Base):
    _cache: int
    token: str = Field(exclude=True)
    homes: dict[str, Place]
user: User
`;

  test('gives the public fields, nested', () => {
    expect(names(`${models}user.model_dump()["‸"]`, library)).toEqual(['user_id', 'homes']);
    expect(keys(`${models}user.model_dump()["homes"]["main"]["‸"]`, library)).toEqual(['city: str']);
  });

  test('follows its options', () => {
    expect(names(`${models}user.model_dump(by_alias=True)["‸"]`, library)).toEqual(['userId', 'homes']);
    expect(names(`${models}user.model_dump(exclude={"user_id"})["‸"]`, library)).toEqual(['homes']);
    const some = `${models}user.model_dump(include={"user_id"}, exclude_unset=True)["‸"]`;
    expect(keys(some, library)).toEqual(['user_id?: int']);
  });
});
