"""What the records of a dataset show, for what is built from them."""

from collections.abc import Iterator
from decimal import Decimal

from migrate.document.conditions import Condition
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, DataFile, Uncertain, UnreadableError, as_shown, is_blank
from migrate.evidence.privacy import Privacy
from migrate.evidence.selection import meets

Record = dict[str, Cell]


class NotObservedError(Exception):
    """The data does not give what a row wants of it. The message is a sentence for the user."""


def distinct_records(folder: DataFolder, file: DataFile, *columns: str) -> list[Record]:
    """Each combination of values that some columns have."""
    group = tuple(dict.fromkeys(columns))
    if lacking := [name for name in group if name not in file.columns]:
        raise NotObservedError(f"{file.path.name} has no {lacking[0]}.")
    try:
        found = folder.samples.distinct(file, [group])[group]
    except UnreadableError as error:
        raise NotObservedError(f"{file.path.name} cannot be read: {error}.") from None
    return [dict(zip(group, record, strict=True)) for record in found]


def observed_cells(
    folder: DataFolder, file: DataFile, column: str, condition: Condition = ()
) -> set[Cell]:
    """A column's values in the records that meet a condition, without blanks."""
    tested = sorted({check.variable.upper() for clause in condition for check in clause})
    records = distinct_records(folder, file, column, *tested)
    return set(_selected(records, column, condition))


def _selected(records: list[Record], column: str, condition: Condition) -> Iterator[Cell]:
    for record in (record for record in records if not is_blank(record[column])):
        verdict = meets(condition, record) if condition else True
        if verdict is None:
            raise NotObservedError("It cannot be told for certain which records are its own.")
        if verdict:
            yield record[column]


def observed_values(
    folder: DataFolder, file: DataFile, column: str, condition: Condition = ()
) -> list[str]:
    """The same in order, as the terms of a codelist. There is at least one."""
    cells = observed_cells(folder, file, column, condition)
    if not cells:
        raise NotObservedError(f"It has no values in {file.path.name}.")
    if not all(map(is_legible, cells)):
        raise NotObservedError(f"Some of its values in {file.path.name} cannot be read as text.")
    privacy = Privacy(folder, file)
    if any(privacy.is_private(column, cell, condition) for cell in cells):
        raise NotObservedError(
            f"Its values in {file.path.name} may identify a subject or an investigator, so they "
            "are not written into the define. Name any terms that it needs in rows of their own."
        )
    return in_order(cells)


def is_legible(cell: Cell) -> bool:
    has_controls = any(letter < " " for letter in as_shown(cell))
    return not isinstance(cell, Uncertain) and not has_controls


def in_order(cells: set[Cell]) -> list[str]:
    ordered = sorted(cells, key=lambda cell: (cell, 0) if isinstance(cell, str) else ("", cell))
    return list(dict.fromkeys(map(as_a_term, ordered)))


def as_a_term(cell: Cell) -> str:
    """Define-XML's numbers have no exponent."""
    text = as_shown(cell)
    return text if isinstance(cell, str) or "e" not in text else f"{Decimal(text):f}"


def paired(folder: DataFolder, file: DataFile, key: str, other: str) -> dict[str, set[str]]:
    """For each value of one column, the values that another has beside it.

    A private value of the first is left out. One of the other is blank, as is an illegible one.
    """
    found: dict[str, set[str]] = {}
    if not {key, other} <= file.columns.keys():
        return found
    privacy = Privacy(folder, file)
    for record in distinct_records(folder, file, key, other):
        if privacy.is_private(key, record[key]):
            continue
        own, cell = found.setdefault(as_shown(record[key]), set()), record[other]
        if not is_blank(cell):
            can_be_shown = is_legible(cell) and not privacy.is_private(other, cell)
            own.add(as_shown(cell) if can_be_shown else "")
    return found


def only(values: set[str] | None) -> str | None:
    """The value that all of its records agree on."""
    return (min(values) or None) if values and len(values) == 1 else None
