"""What every dataset file offers, whatever its format."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

Value = str | float | None
Chunk = dict[str, list[Value]]
"""Some consecutive records, by column name in capitals. It has a column if it has a record."""


class UnreadableError(Exception):
    """A dataset file is damaged. That is a question for the user, never an empty dataset."""


@dataclass(frozen=True)
class Column:
    name: str
    is_numeric: bool | None
    """None where the format's type fits both: Dataset-JSON writes numeric dates as text."""
    length: int | None


class DataFile(Protocol):
    path: Path
    columns: dict[str, Column]

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        """The records, and the share of the file read. `wanted` is asked afresh for each chunk."""


def is_blank(value: Value) -> bool:
    return not value.strip() if isinstance(value, str) else value is None or value != value


def has_value(column: list[Value]) -> bool:
    return not all(map(is_blank, set(column)))


def spellings(text: str) -> set[str]:
    """How a define's text can look in a transport file, which does not name its encoding."""
    found = {text}
    if not text.isascii():
        for encoding in ("utf-8", "cp1252", "cp932", "gbk"):
            if text.encode(encoding, "ignore").decode(encoding) == text:
                found.add(text.encode(encoding).decode("latin-1"))
    return found
