"""Hold a written workbook against the migrated define, and against its source.

It must say what the define says. And every cell that differs from the source must be in the
record. The second is judged with another library than the one that wrote the file.
"""

import re
from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from migrate.document.views import STUDY
from migrate.evidence.tables import sheets as read_sheets
from migrate.grouping import grouped
from migrate.proof.reconcile import Unexplained
from migrate.spec.editing.orders import Edited, RowEdit
from migrate.spec.layout import STUDY_SHEET, SheetLayout
from migrate.spec.listings import Listing, listings_of
from migrate.spec.plan import Plan
from migrate.spec.source import SpecSource
from migrate.spec.tables import Place, SheetRow, Spec


def as_answered(spec: Spec, edited: Edited) -> Spec:
    """The written workbook as it will be once the user has put in what formulas kept out."""
    tables = dict(spec.tables)
    for layout, held in grouped(edited.held, lambda cell: cell.layout).items():
        wanted = grouped(held, lambda cell: cell.row)
        rows = []
        for row in tables[layout].rows:
            cells = {**row.cells, **{c.column: c.wanted.text for c in wanted.get(row.number, ())}}
            if any(cells.get(name) for name in layout.key):
                rows.append(SheetRow(row.number, cells))
        tables[layout] = replace(tables[layout], rows=tuple(rows))
    return replace(spec, tables=tables)


def row_numbers(source: Spec, plan: Plan, edited: Edited) -> dict[Listing, int]:
    """Where each row of the migrated define is in the written workbook."""

    def number(layout: SheetLayout, row: SheetRow | RowEdit) -> int:
        if isinstance(row, RowEdit):
            return edited.new_rows[row]
        return edited.row_now(source.table(layout).title, row.number)

    return {listing: number(listing.layout, row) for listing, row in plan.rows.items()}


def misstatements(
    written: SpecSource, numbers: Mapping[Listing, int], plan: Plan
) -> Iterator[Unexplained]:
    """Where the workbook, read again, does not say what the migrated define says."""
    said = {
        (listing.layout, written.rows[listing.handle].number): listing
        for listing in listings_of(written.define())
        if listing.handle in written.rows
    }
    for wanted, number in numbers.items():
        found = said.pop((wanted.layout, number), None)
        table = written.spec.table(wanted.layout)
        for name, text in wanted.cells.items():
            actual = found.cells[name] if found else ""
            has_no_place = wanted.layout.column(name).is_only_in_a and name not in table.columns
            if (
                _plain(actual) != _plain(text)
                and not has_no_place
                and (wanted, name) not in plan.unread
            ):
                yield Unexplained(wanted.location, f"{table.title} {name}", text, actual)
    for (layout, number), extra in said.items():
        if layout is not STUDY_SHEET and extra.handle not in plan.spared:
            yield Unexplained(extra.location, f"{layout.name} row {number}", None, "present")


def _plain(text: str) -> str:
    """Readers differ over line ends and the blanks around a text, so those are left aside."""
    return re.sub(r"\r\n?", "\n", text).strip()


def unrecorded(source: bytes, edited: Edited, path: Path) -> Iterator[Unexplained]:
    """The cells that have changed with no record of it, or for no recorded reason."""
    for change in edited.cells:
        if not change.rule:
            at = f"{change.sheet}!{change.cell or change.source_cell}"
            yield Unexplained(change.location, at, change.before, change.after)
    if edited.data is source:
        return
    rewritten = {(change.sheet, change.source_cell) for change in edited.cells}
    expected = {}
    for was, text in _texts(source, path):
        now = edited.place_now(was)
        if (now.sheet, was.cell) not in rewritten:
            expected[str(now)] = text
    expected |= {f"{c.sheet}!{c.cell}": _plain(c.after) for c in edited.cells if c.after}
    actual = {str(place): text for place, text in _texts(edited.data, path)}
    for at in dict.fromkeys([*expected, *actual]):
        if expected.get(at) != actual.get(at):
            yield Unexplained(STUDY, at, expected.get(at), actual.get(at))


def _texts(data: bytes, path: Path) -> Iterator[tuple[Place, str]]:
    for sheet in read_sheets(data, path):
        for row, cells in enumerate(sheet.rows, 1):
            for column, cell in enumerate(cells, 1):
                if text := _plain(cell):
                    yield Place(sheet.name, row, column), text
