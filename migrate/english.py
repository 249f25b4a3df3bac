"""Small pieces of the sentences that rules and checks write."""

from collections.abc import Iterable


def listed(names: Iterable[str], most: int | None = None, last_word: str = "and") -> str:
    """A, B and C. Past `most` names, the rest are counted."""
    items = [name for name in dict.fromkeys(names) if name]
    if most is not None and len(items) > most + 1:
        items[most:] = [f"{len(items) - most} more"]
    if len(items) < 2:
        return "".join(items)
    return f"{', '.join(items[:-1])} {last_word} {items[-1]}"


def counted(number: int, noun: str) -> str:
    return f"1 {noun}" if number == 1 else f"{number} {noun}s"


def clipped(text: str, most: int) -> str:
    return text if len(text) <= most else f"{text[:most]}..."


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]
