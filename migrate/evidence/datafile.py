"""What every dataset file offers, whatever its format."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

Cell = str | float | None
Chunk = dict[str, list[Cell]]
"""Some consecutive records, by column name in capitals. It has a column if it has a record."""


_PERSONAL = re.compile(r"\w*SUBJID\w*|APID|BRTH\w*|BIRTH\w*|DOB\w*|INV(ID|NAM)\w*")


class UnreadableError(Exception):
    """A dataset file is damaged. That is a question for the user, never an empty dataset."""

    @classmethod
    def of(cls, error: OSError) -> "UnreadableError":
        if isinstance(error, PermissionError):
            return cls("another program has locked it, or you have no access to it")
        return cls(error.strerror)


class Uncertain(str):
    """The best reading of text whose encoding could not be told."""


@dataclass(frozen=True)
class Column:
    name: str
    is_numeric: bool | None
    """None where the format's type fits both: Dataset-JSON writes some numeric dates as text."""
    length: int | None
    label: str = ""


class DataFile(Protocol):
    path: Path
    label: str
    columns: dict[str, Column]
    holds_to_its_lengths: bool
    """Whether no value can be longer than its column. In Dataset-JSON a length is only a claim."""

    def size_of(self, text: str) -> int:
        """How much of a column's length one of its values takes."""

    def chunks(self, wanted: Callable[[], set[str]]) -> Iterator[tuple[Chunk, float]]:
        """The records, and the share of the file read. `wanted` is asked afresh for each chunk."""


def is_blank(cell: Cell) -> bool:
    """As in SAS, only plain spaces are blank. NaN is the one number that differs from itself."""
    if isinstance(cell, str):
        return not cell.strip(" \0")
    return cell is None or cell != cell


def is_personal(column: str) -> bool:
    """Whether its name shows that it holds a subject's id, a birth date or an investigator."""
    return _PERSONAL.fullmatch(column.upper()) is not None


def has_value(column: list[Cell]) -> bool:
    return not all(map(is_blank, set(column)))


def as_shown(cell: Cell) -> str:
    """A value as SAS shows it. For a number that is 12 digits, which hides its last bits."""
    if is_blank(cell):
        return ""
    return cell.strip(" ") if isinstance(cell, str) else f"{cell:.12g}"
