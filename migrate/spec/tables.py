"""The tables of a spec workbook as plain text, with the place of each cell."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from openpyxl.utils import get_column_letter

from migrate.spec.layout import SheetLayout


class Place(NamedTuple):
    """A cell, by the title of its sheet and by numbers that start at 1."""

    sheet: str
    row: int
    column: int

    def __str__(self) -> str:
        return f"{self.sheet}!{self.cell}"

    @property
    def cell(self) -> str:
        return f"{get_column_letter(self.column)}{self.row}"


class CellProblem(NamedTuple):
    """What is wrong with a cell, where no check of a define could see it."""

    place: Place
    problem: str
    """The rest of a sentence that starts with the cell."""
    values: tuple[str, ...] = ()
    """Those that the sentence names, in its order."""

    def __str__(self) -> str:
        return f"{self.place} {self.problem}."


@dataclass(frozen=True, eq=False, slots=True)
class SheetRow:
    number: int
    cells: Mapping[str, str]
    """The text under each column of the layout. Blank cells are left out."""

    def __getitem__(self, column: str) -> str:
        return self.cells.get(column, "")


@dataclass(frozen=True)
class SpecTable:
    layout: SheetLayout
    title: str
    header: int = 1
    """The number of the row that has the headings."""
    columns: Mapping[str, int] = field(default_factory=dict)
    rows: tuple[SheetRow, ...] = ()
    """Without the filler rows."""
    namesakes: Mapping[str, int] = field(default_factory=dict)
    """The user's own columns that are named like one of layout C."""

    def place(self, row: SheetRow | None, column: str = "") -> Place:
        """A cell of a row or of the header. The row's key stands in for a column that is absent."""
        keys = (self.columns[name] for name in reversed(self.layout.key) if name in self.columns)
        number = self.columns.get(column) or next(keys, 1)
        return Place(self.title, row.number if row else self.header, number)


@dataclass(frozen=True)
class Spec:
    path: Path
    tables: Mapping[SheetLayout, SpecTable]
    """Those that the workbook has."""
    cell_problems: tuple[CellProblem, ...] = ()
    analysis_words: frozenset[str] = frozenset()
    """What the cells of the analysis sheets say, below their headings."""

    def table(self, layout: SheetLayout) -> SpecTable:
        """One that is absent has no rows and no columns."""
        return self.tables.get(layout) or SpecTable(layout, layout.name)
