"""Decide where the new rows and columns of one sheet go, so that no formula is led astray."""

from dataclasses import dataclass, replace

from openpyxl.worksheet.worksheet import Worksheet

from migrate.english import listed
from migrate.grouping import grouped
from migrate.spec.book import cells_of
from migrate.spec.editing.dependencies import Dependencies
from migrate.spec.editing.orders import Obstacle, Orders, RowEdit
from migrate.spec.editing.shifts import Axis, Shift
from migrate.spec.tables import Place, SpecTable


@dataclass(frozen=True)
class SheetPlacement:
    shift: Shift
    columns: dict[str, int]
    """The number that each column of the layout will have, old or new."""
    new_rows: dict[RowEdit, int]
    obstacles: list[Obstacle]
    are_rows_displaced: bool


def plan_placement(
    sheet: Worksheet, table: SpecTable, orders: Orders, dependencies: Dependencies
) -> SheetPlacement:
    """Where a formula would go wrong, the new lines go at the end, and removed rows are emptied."""
    in_use = [at for at, cell in cells_of(sheet).items() if cell.value is not None or cell.comment]
    obstacles = []

    shift = Shift(table.title, orders.titles.get(table.layout, table.title))
    if shift.new_title != shift.title and (opaque := dependencies.that(lambda f: f.is_opaque)):
        outcome = f"the sheet {shift.title} was not renamed {shift.new_title}"
        obstacles.append(Obstacle(outcome, opaque))
        shift = replace(shift, new_title=shift.title)

    places = {name: _in_front_of(table, name) for name in orders.columns.get(table.layout, ())}
    end = max((column for _, column in in_use), default=0) + 1
    trial = replace(shift, columns=Axis(tuple(sorted(places.values()))))
    moves_any = any(place < end for place in places.values())
    if moves_any and (minding := dependencies.that(lambda formula: formula.minds_columns(trial))):
        outcome = f"the new columns of {shift.new_title} are at its right: {listed(places)}"
        obstacles.append(Obstacle(outcome, minding))
        places = dict.fromkeys(places, end)
    shift = replace(shift, columns=Axis(tuple(sorted(places.values()))))
    columns = {name: shift.columns.moved(number) for name, number in table.columns.items()}
    columns |= zip(sorted(places, key=places.__getitem__), shift.columns.new_lines(), strict=True)

    edits = [edit for edit in orders.rows if edit.layout is table.layout]
    added = sorted((edit for edit in edits if edit.row is None), key=lambda edit: edit.follows)
    removed = _wholly_ours(sheet, table, edits, in_use, dependencies.locked)
    beside = tuple(edit.follows + 1 for edit in added)
    at_the_end = (max((row for row, _ in in_use), default=table.header) + 1,) * len(added)
    rows = Axis(at_the_end)
    for wanted in (Axis(beside, removed), Axis(beside)):
        if not dependencies.minding_rows(replace(shift, rows=wanted)):
            rows = wanted
            break
    new_rows = dict(zip(added, rows.new_lines(), strict=True))
    return SheetPlacement(
        replace(shift, rows=rows), columns, new_rows, obstacles, rows.inserted != beside
    )


def _in_front_of(table: SpecTable, name: str) -> int:
    """A new column follows the one that it follows in layout C."""
    names = [column.name for column in table.layout.columns]
    earlier = (table.columns[n] for n in reversed(names[: names.index(name)]) if n in table.columns)
    return next(earlier, 0) + 1


def _wholly_ours(
    sheet: Worksheet,
    table: SpecTable,
    edits: list[RowEdit],
    in_use: list[tuple[int, int]],
    locked: set[Place],
) -> tuple[int, ...]:
    """Of the rows to remove, those with no formula, no note and no cell of the user's own."""
    ours = {at for name, at in table.columns.items() if table.layout.column(name).is_read}
    by_row, cells = grouped(in_use, lambda at: at[0]), cells_of(sheet)

    def is_ours(at: tuple[int, int]) -> bool:
        return at[1] in ours and not cells[at].comment and Place(table.title, *at) not in locked

    numbers = sorted(edit.row.number for edit in edits if edit.row and edit.is_removal)
    return tuple(number for number in numbers if all(map(is_ours, by_row[number])))
