from typing import Literal, TypedDict


class Address(TypedDict):
    street: str
    city: str


class Order(TypedDict):
    id: int
    total: float
    """Amount due, in euros."""
    status: Literal["open", "paid"]
    ship_to: Address


def receipt(order: Order) -> str:
    return f"{order['totl']} EUR to {order['ship_to']['city']}"


receipt({"id": 1, "total": 9.5, "status": "payed", "ship_to": {"street": "Mill Lane"}})


def settings():
    return {"host": "localhost", "port": 8080}


print(settings()["prot"])
