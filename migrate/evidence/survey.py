"""Learn from a dataset's records what a define should say about them."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import compress

from migrate.document.views import Dataset, Variable
from migrate.evidence.data_folder import DataFolder, open_dataset
from migrate.evidence.datafile import (
    Cell,
    Chunk,
    DataFile,
    UnreadableError,
    as_shown,
    has_value,
    is_blank,
)
from migrate.evidence.samples import DataRow, Samples, chunks
from migrate.evidence.selection import Selection


class ValueLevel:
    """A variable's value-level items, held against the records in which it has a value."""

    def __init__(self, variable: Variable, data: DataFile) -> None:
        self.variable = variable
        self._selections = [Selection(item, data) for item in variable.values]
        decidable = [selection for selection in self._selections if selection.is_decidable]
        self.tested = tuple(sorted({name for selection in decidable for name in selection.tested}))
        self.items_of: dict[DataRow, list[Variable]] = {}
        """For each combination of the tested variables, the items that certainly select it."""
        self.filled: set[Variable] = set()
        self.in_doubt = {s.item for s in self._selections if not s.is_decidable}
        self.uncovered: list[dict[str, Cell]] = []
        """Each combination that certainly no item selects."""
        self._is_covered = True

    def see(self, record: DataRow) -> None:
        if record in self.items_of:
            return
        cells = dict(zip(self.tested, record, strict=True))
        verdicts = {selection.item: selection.selects(cells) for selection in self._selections}
        self.items_of[record] = [item for item, verdict in verdicts.items() if verdict]
        self.filled.update(self.items_of[record])
        self.in_doubt.update(item for item, verdict in verdicts.items() if verdict is None)
        self._is_covered &= bool(self.items_of[record])
        if set(verdicts.values()) == {False}:
            self.uncovered.append(cells)

    @property
    def unseen(self) -> list[Variable]:
        """The items that could have been seen to have values, and have not."""
        return [i for i in self.variable.values if i not in self.filled and i not in self.in_doubt]

    @property
    def empty(self) -> list[Variable]:
        """A value that no item covers may be an unseen item's, under another spelling."""
        return self.unseen if self._is_covered else []


def tested_where_filled(chunk: Chunk, level: ValueLevel) -> set[DataRow]:
    cells = chunk[level.variable.column]
    is_filled = {cell: not is_blank(cell) for cell in set(cells)}
    if not level.tested:
        return {()} if any(is_filled.values()) else set()
    records = zip(*(chunk[name] for name in level.tested), strict=True)
    return set(compress(records, map(is_filled.get, cells)))


@dataclass
class Emptiness:
    has_records: bool = False
    is_empty: dict[Variable, bool] = field(default_factory=dict)
    """For each variable and value-level item about which the file leaves no doubt."""
    mismatched: list[ValueLevel] = field(default_factory=list)
    """The lists that have items with no values, while the data has values with no item."""


def find_empty(wanted_of: list[Variable], data: DataFile, *, with_items: bool = True) -> Emptiness:
    """Read until every variable and value-level item has shown a value, or the file ends."""
    variables = [variable for variable in wanted_of if variable.column in data.columns]
    levels = [
        ValueLevel(variable, data) for variable in variables if variable.values and with_items
    ]
    blank, open_levels = {variable.column for variable in variables}, levels

    def wanted() -> set[str]:
        needed = ((level.variable.column, *level.tested) for level in open_levels)
        return blank.union(*needed)

    found = Emptiness()
    for chunk in chunks(data, wanted):
        found.has_records = True
        for level in open_levels:
            for record in tested_where_filled(chunk, level):
                level.see(record)
        blank -= {name for name in blank if has_value(chunk[name])}
        open_levels = [level for level in open_levels if level.unseen]
        if not blank and not open_levels:
            break
    found.is_empty = {variable: variable.column in blank for variable in variables}
    for level in levels:
        empty = level.variable.values if level.variable.column in blank else level.empty
        found.is_empty |= dict.fromkeys(level.filled, False) | dict.fromkeys(empty, True)
        if level.unseen and level.uncovered:
            found.mismatched.append(level)
    return found


def is_empty(folder: DataFolder, thing: Dataset | Variable) -> bool | None:
    """None if the data does not say. A dataset is read for this only once."""
    dataset = thing if isinstance(thing, Dataset) else thing.dataset
    if thing.location not in folder.samples.is_empty and (path := folder.find(dataset)):
        with suppress(UnreadableError):
            found = find_empty(dataset.variables, open_dataset(path, dataset))
            remember_emptiness(folder, dataset, found)
    return folder.samples.is_empty.get(thing.location)


def remember_emptiness(folder: DataFolder, dataset: Dataset, found: Emptiness) -> None:
    folder.samples.is_empty[dataset.location] = not found.has_records
    folder.samples.is_empty |= {item.location: found.is_empty.get(item) for item in dataset.items}


@dataclass
class Values:
    has_records: bool
    values: dict[Variable, set[Cell]]
    """The different values of each variable and value-level item, without blanks."""
    uncovered: dict[Variable, list[dict[str, Cell]]]
    """For a variable with a value list, the records that certainly no item selects."""


def find_values(items: list[Variable], data: DataFile, samples: Samples) -> Values:
    """The items must be in the file."""
    parents = dict.fromkeys(item.parent for item in items if item.parent)
    levels = [ValueLevel(parent, data) for parent in parents]
    groups = {level: (level.variable.column, *level.tested) for level in levels}
    whole = {item: (item.column,) for item in items if not item.parent}
    found = samples.distinct(data, {*groups.values(), *whole.values()})
    values: dict[Variable, set[Cell]] = {item: set() for item in items}
    for variable, column in whole.items():
        values[variable] = {cell for (cell,) in found[column] if not is_blank(cell)}
    for level, columns in groups.items():
        for cell, *tested in found[columns]:
            if not is_blank(cell):
                level.see(tuple(tested))
                for item in level.items_of[tuple(tested)]:
                    values.get(item, set()).add(cell)
    has_records = any(found.values()) or next(chunks(data, set), None) is not None
    uncovered = {level.variable: level.uncovered for level in levels if level.uncovered}
    return Values(has_records, values, uncovered)


def records(data: DataFile, names: tuple[str, ...]) -> Iterator[dict[str, str]]:
    """Some columns of a small dataset, as text. A column that the file lacks is blank."""
    present = set(names) & data.columns.keys()
    for chunk in chunks(data, lambda: present):
        for row in zip(*chunk.values(), strict=True):
            yield dict.fromkeys(names, "") | dict(zip(chunk, map(as_shown, row), strict=True))
