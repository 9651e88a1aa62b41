# Written by `dictshape generate`. Running it again replaces this file.

from typing import Literal, TypeAlias, TypedDict


class Target(TypedDict):
    id: int
    children: list["Target"]


class ClickEvent(TypedDict):
    type: Literal["click"]
    at: float
    target: Target


VoteEvent = TypedDict(
    "VoteEvent",
    {
        "type": Literal["vote"],
        "at": int,
        "votes": dict[str, bool | None],
        "user-agent": str,
    },
)


Event: TypeAlias = ClickEvent | VoteEvent
