"""The length that each item of a dataset should have, by its values, its terms and its digits.

`--fix` and every suggestion take their lengths from here, so they never disagree.
"""

from collections.abc import Container
from functools import cached_property

from migrate.document.define import Define
from migrate.document.views import Dataset, Variable
from migrate.evidence.data_folder import DataFolder
from migrate.evidence.datafile import Cell, DataFile, Uncertain, UnreadableError, as_shown
from migrate.evidence.samples import Samples
from migrate.evidence.survey import Values, find_values
from migrate.standards.data_types import DATES_AND_TIMES, NUMERIC, digits_of, fits_type


class Lengths:
    def __init__(
        self,
        define: Define,
        dataset: Dataset,
        folder: DataFolder | None,
        settled: Container[Variable] = (),
    ) -> None:
        """`settled` are the items whose lengths the user has given."""
        self._define, self._dataset, self._settled = define, dataset, settled
        self._samples = folder.samples if folder else Samples()
        self.file = folder.open(dataset) if folder else None

    @cached_property
    def found(self) -> Values:
        """The values of each item that could be wrong. It raises if the records are damaged."""
        if (file := self.file) is None:
            return Values(False, {}, {})
        present = (item for item in self._dataset.items if item.column in file.columns)
        return find_values([i for i in present if _can_be_wrong(i, file)], file, self._samples)

    @cached_property
    def _cells(self) -> dict[Variable, set[Cell]]:
        try:
            return self.found.values
        except UnreadableError:
            return {}

    def stored(self, item: Variable) -> int | None:
        """The width of a text variable's column, if the file has one."""
        column = self.file.columns.get(item.column) if self.file else None
        is_text = column is not None and column.is_numeric is False and not item.parent
        return column.length if column and is_text else None

    def longest(self, item: Variable, data_type: str = "") -> int | None:
        """What its longest value takes in the file. None if the data was not read for it."""
        if self.file is None or item not in self._cells:
            return None
        cells, kind = self._cells[item], data_type or item.data_type
        if kind in NUMERIC:
            return most_digits(item, cells, kind)
        return max((self._samples.size_of(self.file, as_shown(cell)) for cell in cells), default=0)

    def objection(self, item: Variable, length: int) -> str | None:
        """Why it cannot be so short, as the end of a sentence."""
        codelist = self._define.codelist_of(item)
        term = max(codelist.values if codelist else (), key=len, default="").strip()
        if item.data_type == "text" and len(term) > length:
            return f"the codelist of {item.location} has the term '{term}'"
        if item.data_type == "float" and (item.significant_digits or 0) >= length:
            return f"{item.location} has {item.significant_digits} significant digits"
        if (longest := self.longest(item) or 0) > length:
            return f"{item.location} has a value of length {longest}"
        if item.parent and item in self._settled and (item.length or 0) > length:
            return f"a decision gives {item.location} the length {item.length}"
        longer = (inner for inner in item.values if (inner.length or 0) > length)
        return next(filter(None, (self.objection(inner, length) for inner in longer)), None)

    def proper(self, item: Variable) -> int | None:
        """The length to give it, which is the one that it has unless the evidence is against it."""
        if item in self._settled or item.data_type in DATES_AND_TIMES:
            return item.length
        if item.parent is None:
            return self._of_variables[item]
        most, length = self.proper(item.parent), self._at_least_its_values(item)
        if most and length and length > most:
            return item.length if self.objection(item, most) else most
        return length

    @cached_property
    def _of_variables(self) -> dict[Variable, int | None]:
        return {variable: self._of_variable(variable) for variable in self._dataset.variables}

    def _of_variable(self, variable: Variable) -> int | None:
        stored = self.stored(variable) if variable.data_type == "text" else None
        if stored and (stored >= (variable.length or 0) or not self.objection(variable, stored)):
            return max(stored, self.longest(variable) or 0)
        return self._at_least_its_values(variable)

    def _at_least_its_values(self, item: Variable) -> int | None:
        """A length is raised only if a value does not fit it, counted in characters."""
        cells = self._cells.get(item, set())
        needed = most_digits(item, cells) if item.data_type in NUMERIC else most_characters(cells)
        return self.longest(item) if needed > (item.length or 0) else item.length


def _can_be_wrong(item: Variable, file: DataFile) -> bool:
    """A column is read only if its header leaves room for a fault."""
    if item.parent or item.codelist_oid or item.data_type != "text" or item.column.endswith("DTC"):
        return True
    stored = file.columns[item.column].length
    return not (file.holds_to_its_lengths and stored and stored <= (item.length or stored))


def most_characters(cells: set[Cell]) -> int:
    texts = (cell for cell in cells if isinstance(cell, str) and not isinstance(cell, Uncertain))
    return max((len(as_shown(text)) for text in texts), default=0)


def most_digits(item: Variable, cells: set[Cell], data_type: str = "") -> int:
    """A stored number is shown with its significant digits, so further decimals do not count."""
    is_retyped = data_type not in ("", item.data_type)
    most = 0
    for cell in cells:
        shown = as_shown(cell)
        if fits_type(shown, "float") and "e" not in shown.lower():
            decimals = None if is_retyped or isinstance(cell, str) else item.significant_digits or 0
            most = max(most, digits_of(shown, decimals))
    return most
