# Written by `dictshape generate`. Running it again replaces this file.

from typing import Any, NotRequired, TypedDict


class Defaults(TypedDict):
    host: str
    port: int
    ratio: float


class Server(TypedDict):
    name: str
    host: NotRequired[str]
    port: NotRequired[int]
    ratio: NotRequired[float]
    day: NotRequired[str]
    tls: NotRequired[bool]
    note: NotRequired[Any | None]


class Settings(TypedDict):
    defaults: Defaults
    servers: list[Server]
