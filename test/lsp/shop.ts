export const SHOP = `from typing import TypedDict

class Order(TypedDict):
    id: int
    total: float
    """Amount *due*."""

def load() -> Order: ...
`;

export const GOOD = 'from shop import load\nload()["total"]\n';
export const TYPO = 'from shop import load\nload()["totl"]\n';

/** A shop in which the typo is right and the good key is wrong. */
export const RENAMED_SHOP = SHOP.replace('total', 'totl');

export const files = { 'shop.py': SHOP };
