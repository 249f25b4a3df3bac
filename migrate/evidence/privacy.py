"""Keep the values that identify a person out of all that this tool says or builds.

Reports and tables are passed around more freely than the data is. So a value from the data reaches
a matter only through `screened`, which turns a private one into a `Private` that has no text.
"""

import hashlib
import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from datetime import datetime

from migrate.document.conditions import Clause
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import (
    Cell,
    DataFile,
    UnreadableError,
    as_shown,
    is_blank,
    is_personal,
)
from migrate.evidence.samples import chunks
from migrate.facts import Private

_OF_ALL_SUBJECTS = ("DM", "SUPPDM", "ADSL")
_SHORTEST = {"USUBJID": 4, "SUBJID": 4, "RSUBJID": 4, "INVID": 4, "INVNAM": 4, "BRTHDTC": 8}
"""The columns whose values are looked for in other values. A shorter one would be met by chance."""
_UNMISTAKABLE = 6
"""A shorter id is not looked for within one number or date: 2014 is not in 0.2014 or 2014-05-01."""
_NUMBER_OR_DATE = re.compile(r"[-+<>= ]*[\d.,]+|\d{4}-(0\d|1[0-2])(-\d\d(T[\d:.]+)?)?")


class Privacy:
    """Of one dataset file."""

    def __init__(self, folder: DataFolder, file: DataFile) -> None:
        self._folder, self._file = folder, file
        self._ids: dict[int, set[str]] | None = None

    def is_private(self, column: str, cell: Cell, clauses: Iterable[Clause] = ()) -> bool:
        """`clauses` are those of a value-level item, whose QNAM may say what it holds."""
        if is_blank(cell):
            return False
        checks = (check for clause in clauses for check in clause if check.variable == "QNAM")
        names = (column, *(value for check in checks for value in check.values))
        return any(map(is_personal, names)) or (isinstance(cell, str) and self._has_an_id(cell))

    def screened(
        self, column: str, cells: Iterable[Cell], clauses: Iterable[Clause] = ()
    ) -> tuple[str | Private, ...]:
        """The different values, in the order of their text."""
        own = list(clauses)
        is_private = {as_shown(cell): self.is_private(column, cell, own) for cell in cells}
        records = self._first_records(
            (column,), {(text,) for text in is_private if is_private[text]}
        )
        return tuple(
            _private((text,), records) if is_private[text] else text for text in sorted(is_private)
        )

    def screened_records(self, found: Iterable[dict[str, Cell]]) -> tuple[str | Private, ...]:
        """Each combination of values of the same columns, as a condition."""
        by_words = {_in_words(record): record for record in found}
        private = {
            words: tuple(map(as_shown, record.values()))
            for words, record in by_words.items()
            if any(self.is_private(column, cell) for column, cell in record.items())
        }
        columns = tuple(next(iter(by_words.values()), {}))
        records = self._first_records(columns, set(private.values()))
        return tuple(
            _private(private[words], records) if words in private else words
            for words in sorted(by_words)
        )

    def _has_an_id(self, text: str) -> bool:
        text = text.upper()
        is_a_number = _NUMBER_OR_DATE.fullmatch(text) is not None
        for length, ids in self._ids_by_length().items():
            if is_a_number and length < min(_UNMISTAKABLE, len(text)):
                continue
            starts = range(len(text) - length + 1)
            if any(text[start : start + length] in ids for start in starts):
                return True
        return False

    def _ids_by_length(self) -> dict[int, set[str]]:
        if self._ids is None:
            self._ids = {}
            for file in filter(None, (self._file, *map(self._folder.open_named, _OF_ALL_SUBJECTS))):
                for text in self._identifying(file):
                    for form in (text, *_other_forms_of_a_date(text)):
                        self._ids.setdefault(len(form), set()).add(form.upper())
        return self._ids

    def _identifying(self, file: DataFile) -> Iterator[str]:
        columns = [(name,) for name in _SHORTEST if name in file.columns]
        with suppress(UnreadableError):  # The checks report it.
            for (name,), records in self._folder.samples.distinct(file, columns).items():
                texts = (as_shown(cell) for (cell,) in records)
                yield from (text for text in texts if len(text) >= _SHORTEST[name])
            if {"QNAM", "QVAL"} <= file.columns.keys():
                qualifiers = self._folder.samples.distinct(file, [("QNAM", "QVAL")])["QNAM", "QVAL"]
                texts = (as_shown(cell) for name, cell in qualifiers if is_personal(as_shown(name)))
                yield from (text for text in texts if len(text) >= _UNMISTAKABLE)

    def _first_records(
        self, columns: tuple[str, ...], wanted: set[tuple[str, ...]]
    ) -> dict[tuple[str, ...], int]:
        found: dict[tuple[str, ...], int] = {}
        if not wanted:
            return found
        parts = chunks(self._file, lambda: set(columns))
        records = (r for part in parts for r in zip(*(part[name] for name in columns), strict=True))
        for number, record in enumerate(records, 1):
            if (texts := tuple(map(as_shown, record))) in wanted:
                found.setdefault(texts, number)
                if len(found) == len(wanted):
                    break
        return found


def _other_forms_of_a_date(text: str) -> tuple[str, ...]:
    """A birth date is the same one without its time or its hyphens, and as SAS's DATE9."""
    try:
        day = datetime.strptime(text[:10], "%Y-%m-%d")
    except ValueError:
        return ()
    return tuple(day.strftime(form) for form in ("%Y-%m-%d", "%Y%m%d", "%d%b%Y"))


def _private(texts: tuple[str, ...], records: dict[tuple[str, ...], int]) -> Private:
    digest = hashlib.sha256("\0".join(texts).encode("utf-8", "replace"))
    return Private(digest.hexdigest(), records[texts])


def _in_words(record: dict[str, Cell]) -> str:
    return " and ".join(
        f"{name} is blank" if is_blank(cell) else f"{name}={as_shown(cell)}"
        for name, cell in record.items()
    )
