"""Carry out the orders for a workbook, and keep an account of each cell."""

from collections.abc import Iterator
from copy import copy

from openpyxl.styles import PatternFill
from openpyxl.utils import get_column_letter
from openpyxl.utils.escape import unescape
from openpyxl.worksheet.worksheet import Worksheet

from migrate.decisions.cells import guarded
from migrate.document.views import STUDY
from migrate.errors import InputError
from migrate.record import CellChange
from migrate.spec.book import Book, cells_of
from migrate.spec.editing import moving, package
from migrate.spec.editing.dependencies import Dependencies
from migrate.spec.editing.drop_downs import off_their_lists
from migrate.spec.editing.orders import (
    LAYOUT_RULE,
    Edited,
    Held,
    NewText,
    Obstacle,
    Orders,
    RowEdit,
)
from migrate.spec.editing.placement import SheetPlacement, plan_placement
from migrate.spec.layout import SHEETS
from migrate.spec.tables import Place, Spec, SpecTable
from migrate.standards.mappings import letters

_NARROWEST = 14


def edit_book(book: Book, spec: Spec, orders: Orders) -> Edited:
    """The book is edited in place. If there is nothing to do, the result has the source's bytes."""
    concerned = {*orders.columns, *orders.titles, *(edit.layout for edit in orders.rows)}
    done, dependencies = Edited(book.data), Dependencies(book)
    editors = [
        _SheetEditor(book, spec, spec.table(layout), orders, dependencies, done)
        for layout in SHEETS
        if layout in concerned
    ]
    done.shifts = {editor.table.title.lower(): editor.placement.shift for editor in editors}
    package.keep_later_validations(book)
    renamed = {old: new for editor in editors for old, new in editor.table_columns()}
    for at, old, new in moving.rewrite_formulas(book.workbook, done.shifts, renamed):
        now = done.place_now(at)
        change = CellChange(now.sheet, now.cell, at.cell, "", old, new, STUDY, LAYOUT_RULE)
        done.formulas.append(change)
    changed = [place for editor in editors for place in editor.edit()]
    done.off_list = list(off_their_lists(book, [p for editor in editors for p in editor.written]))
    done.stale = list(map(done.place_now, dependencies.reading(changed)))
    for editor in editors:
        for outcome, formulas in editor.placement.obstacles:
            done.obstacles.append(Obstacle(outcome, list(map(done.place_now, formulas))))
    if done.cells or any(shift.title != shift.new_title for shift in done.shifts.values()):
        saved = {done.place_now(at): cell for at, cell in book.saved.items()}
        done.data = package.as_bytes(book, saved, done.shifts)
    return done


class _SheetEditor:
    def __init__(
        self,
        book: Book,
        spec: Spec,
        table: SpecTable,
        orders: Orders,
        dependencies: Dependencies,
        done: Edited,
    ) -> None:
        self.table, self._book, self._orders, self._done = table, book, orders, done
        self._dependencies, self._locked = dependencies, dependencies.locked
        self.written: list[Place] = []
        """The cells that have been given a text."""
        self._new_columns = orders.columns.get(table.layout, [])
        if taken := [name for name in self._new_columns if name in table.namesakes]:
            raise InputError(
                f"{spec.path}, {Place(table.title, table.header, table.namesakes[taken[0]])}: this "
                f"seems to be a column of your own, but Pinnacle 21 now needs the heading "
                f"{taken[0]}. Rename your column."
            )
        workbook = book.workbook
        is_there = table.title in workbook.sheetnames
        self._sheet: Worksheet = (
            workbook[table.title] if is_there else workbook.create_sheet(table.title)
        )
        self.placement: SheetPlacement = plan_placement(self._sheet, table, orders, dependencies)
        self._old_headings = dict(self._headings_to_rename()) if orders.renames_headings else {}

    def _headings_to_rename(self) -> Iterator[tuple[str, str]]:
        table = self.table
        for name, number in table.columns.items():
            written = self._book.text(self._sheet, table.header, number)
            is_free = Place(table.title, table.header, number) not in self._locked
            if letters(written) == letters(name) or not is_free:
                continue
            if seeking := self._dependencies.looking_for(written, self.placement.shift):
                outcome = f"the heading {written} on {table.title} was not changed to {name}"
                self.placement.obstacles.append(Obstacle(outcome, seeking))
            else:
                yield name, written

    def table_columns(self) -> Iterator[tuple[str, str]]:
        """How formulas name the renamed columns of this sheet's tables, before and after."""
        for table in self._sheet.tables.values():
            for name, written in self._old_headings.items():
                yield f"{table.displayName.lower()}[{written}]", f"[{name}]"

    def edit(self) -> list[Place]:
        """Returns the cells that have changed, by their places in the source."""
        moving.move_sheet(self._sheet, self.placement.shift)
        self._done.new_rows |= self.placement.new_rows
        changed = self._write_headings()
        for edit in self._orders.rows:
            if edit.layout is self.table.layout:
                changed += self._edit_row(edit)
        return changed

    def _write_headings(self) -> list[Place]:
        table, sheet, columns = self.table, self._sheet, self.placement.columns
        header = self.placement.shift.rows.moved(table.header)
        for name in sorted(self._new_columns, key=columns.__getitem__):
            self._dress_column(columns[name], header)
            width = max(len(name) + 4, _NARROWEST)
            sheet.column_dimensions[get_column_letter(columns[name])].width = width
        headings = {**dict.fromkeys(self._new_columns, ""), **self._old_headings}
        for name, old in headings.items():
            source = table.place(None, name) if old else None
            self._write(header, name, source, old, NewText(name, STUDY, LAYOUT_RULE))
        moving.name_table_columns(sheet, {(header, columns[name]): name for name in headings})
        return [table.place(None, name) for name in self._old_headings]

    def _edit_row(self, edit: RowEdit) -> Iterator[Place]:
        table, row = self.table, edit.row
        if row is None:
            number = self.placement.new_rows[edit]
            self._dress_row(number)
            if self.placement.are_rows_displaced:
                self._done.rows_at_the_end.append(Place(self._sheet.title, number, 1))
            for name, wanted in edit.cells.items():
                self._write(number, name, None, "", wanted)
            return
        number = self.placement.shift.rows.moved(row.number)
        sources = {name: table.place(row, name) for name in edit.cells if name in table.columns}
        held = {name for name, source in sources.items() if source in self._locked}
        if edit.is_removal and held - {"Order"}:
            held = set(edit.cells)  # Half a row would be worse than all of it.
        for name, wanted in edit.cells.items():
            if name not in held:
                self._write(number, name, sources.get(name), row[name], wanted)
                yield from (sources[name],) if name in sources else ()
            elif not (edit.is_removal and name == "Order"):
                place = Place(self._sheet.title, number, self.placement.columns[name])
                self._done.held.append(Held(table.layout, number, name, place, wanted))

    def _write(self, row: int, name: str, source: Place | None, old: str, new: NewText) -> None:
        place = Place(self._sheet.title, row, self.placement.columns[name])
        is_deleted = source is not None and self.placement.shift.rows.removes(
            (source.row, source.row)
        )
        if not is_deleted:
            self._put(place, new.text)
        change = CellChange(
            sheet=place.sheet,
            cell=None if is_deleted else place.cell,
            source_cell=source.cell if source else None,
            column=name,
            before=old or None,
            after=new.text or None,
            location=new.location,
            rule=new.rule,
        )
        self._done.cells.append(change)

    def _put(self, place: Place, text: str) -> None:
        """Always as text, and so that it stays text when someone edits the cell."""
        cell = self._sheet.cell(place.row, place.column)
        if not text:
            cell.value = None
            return
        cell.value = text.replace("_x", "_x005F_x") if unescape(text) != text else text
        cell.data_type = "s"
        if guarded(text) != text:
            cell.number_format = "@"
        self.written.append(place)

    def _dress_column(self, column: int, header: int) -> None:
        """New cells look like their neighbours, but for a colour, which may mean something."""
        model = column - 1 if column > 1 else column + 1
        for row in [row for row, at in cells_of(self._sheet) if at == model and row >= header]:
            self._dress((row, column), like=(row, model), keeps_colour=row == header)

    def _dress_row(self, row: int) -> None:
        if row - 1 > self.placement.shift.rows.moved(self.table.header):
            for column in self.placement.columns.values():
                self._dress((row, column), like=(row - 1, column), keeps_colour=False)

    def _dress(self, at: tuple[int, int], like: tuple[int, int], *, keeps_colour: bool) -> None:
        model = cells_of(self._sheet).get(like)
        if model is not None and model.has_style:
            cell = self._sheet.cell(*at)
            cell._style = copy(model._style)  # type: ignore[union-attr]
            if not keeps_colour:
                cell.fill = PatternFill()
