"""Small pieces of the sentences that rules and checks write."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int | None = None) -> str:
    """A, B and C. Past `most` names, the rest are counted."""
    items = list(dict.fromkeys(names))
    if most is not None and len(items) > most + 1:
        items[most:] = [f"{len(items) - most} more"]
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'s' * (number != 1)}"
