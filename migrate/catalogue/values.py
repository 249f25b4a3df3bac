"""What a property holds, as plain nested data, and how that is put in words."""

from collections.abc import Iterator
from typing import TypeAlias

from migrate.document.conditions import RangeCheck

Value: TypeAlias = "str | list[Value] | dict[str, Value]"
Parts: TypeAlias = dict[str, Value]

TEXT = "text"
"""The key of an element's own text."""
# Parts that need no name in a sentence, and values that go without saying.
_UNNAMED = {TEXT, "description", "where", "check", "code"}
_USUAL = {
    ("language", "en"),
    ("type", "PhysicalRef"),
    ("type", "Computation"),
    ("SoftHard", "Soft"),
    ("Status", "Final"),
}


class Remark(str):
    """A value that describes the file and is no text in it, such as the order of its elements."""


def one_or_many(values: list[Value]) -> "Value | None":
    if len(values) > 1:
        return values
    return values[0] if values else None


def as_list(value: "Value | None") -> list[Value]:
    if value is None:
        return []
    return value if isinstance(value, list) else [value]


def without(value: Value, *keys: str) -> Value:
    if not isinstance(value, dict):
        return value
    return {key: part for key, part in value.items() if key not in keys}


def texts_in(value: "Value | None") -> Iterator[str]:
    """Every piece of the file's text in a value."""
    if isinstance(value, str):
        if not isinstance(value, Remark):
            yield value
    elif value is not None:
        for part in value.values() if isinstance(value, dict) else value:
            yield from texts_in(part)


def in_words(value: Value) -> str:
    """All of a value on one line, apart from what goes without saying."""
    if isinstance(value, str):
        return value
    if isinstance(value, list):
        return "; ".join(map(in_words, value))
    if "comparator" in value:
        return _check_in_words(value)
    unnamed = [_part_in_words(key, part) for key, part in value.items() if key in _UNNAMED]
    named = [
        f"{key}: {in_words(part)}"
        for key, part in value.items()
        if key not in _UNNAMED and not (isinstance(part, str) and (key, part) in _USUAL)
    ]
    first, details = "; ".join(filter(None, unnamed)), "; ".join(named)
    return f"{first} ({details})" if first and details else first or details


def _part_in_words(key: str, part: Value) -> str:
    joint = " and " if key == "check" else "; "
    return joint.join(map(in_words, as_list(part)))


def _check_in_words(parts: Parts) -> str:
    rest = dict(parts)
    variable, comparator = in_words(rest.pop("variable", "")), in_words(rest.pop("comparator"))
    values = tuple(map(in_words, as_list(rest.pop("values", None))))
    return in_words({TEXT: RangeCheck(variable, comparator, values).unmistakable(), **rest})
