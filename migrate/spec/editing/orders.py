"""What the editor is to do to a workbook, and what it reports of having done it."""

from dataclasses import dataclass, field
from typing import NamedTuple

from migrate.record import CellChange
from migrate.spec.editing.formulas import Shifts
from migrate.spec.layout import SheetLayout
from migrate.spec.tables import Place, SheetRow

LAYOUT_RULE = "spec-layout"
"""What changes to headings and to the form of cells are put down to."""


class NewText(NamedTuple):
    """The text for a cell, with the location and the rule of the change that asks for it."""

    text: str
    location: str
    rule: str


@dataclass(frozen=True, eq=False)
class RowEdit:
    layout: SheetLayout
    row: SheetRow | None
    """None for a new row."""
    cells: dict[str, NewText]
    follows: int = 0
    """For a new row, the number of the row that it goes below."""
    is_removal: bool = False


@dataclass
class Orders:
    rows: list[RowEdit] = field(default_factory=list)
    columns: dict[SheetLayout, list[str]] = field(default_factory=dict)
    """The columns to add, in the order of the layout."""
    titles: dict[SheetLayout, str] = field(default_factory=dict)
    renames_headings: bool = False


class Held(NamedTuple):
    """A cell that was not written, since it has a formula or is merged into another."""

    layout: SheetLayout
    row: int
    column: str
    place: Place
    wanted: NewText


class Obstacle(NamedTuple):
    """Formulas that kept a change of layout from being made as it should be."""

    outcome: str
    formulas: list[Place]


@dataclass
class Edited:
    """All places are those in the edited workbook."""

    data: bytes
    shifts: Shifts = field(default_factory=dict)
    cells: list[CellChange] = field(default_factory=list)
    formulas: list[CellChange] = field(default_factory=list)
    """Those that were rewritten so that they refer to the same cells as before."""
    new_rows: dict[RowEdit, int] = field(default_factory=dict)
    held: list[Held] = field(default_factory=list)
    obstacles: list[Obstacle] = field(default_factory=list)
    rows_at_the_end: list[Place] = field(default_factory=list)
    """The new rows that a formula kept from going beside their kind."""
    stale: list[Place] = field(default_factory=list)
    """The formulas that read a cell which has changed."""
    off_list: list[Place] = field(default_factory=list)
    """The cells whose new text is not among the choices of their validation."""

    def row_now(self, title: str, number: int) -> int:
        shift = self.shifts.get(title.lower())
        return shift.rows.moved(number) if shift else number

    def place_now(self, place: Place) -> Place:
        shift = self.shifts.get(place.sheet.lower())
        if shift is None:
            return place
        row, column = shift.rows.moved(place.row), shift.columns.moved(place.column)
        return Place(shift.new_title, row, column)
