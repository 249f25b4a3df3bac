"""Find the tables of a spec workbook, however its sheets and columns are named and ordered."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path

from openpyxl.worksheet.worksheet import Worksheet

from migrate.decisions.cells import DateCell, Unusable
from migrate.english import listed
from migrate.errors import InputError
from migrate.grouping import grouped
from migrate.spec import layout as sheets
from migrate.spec.book import Book, cells_of
from migrate.spec.layout import Column, SheetLayout
from migrate.spec.tables import CellProblem, Place, SheetRow, Spec, SpecTable
from migrate.standards.claims import read_claim
from migrate.standards.dates import find_date
from migrate.standards.mappings import letters
from migrate.standards.origins import SOURCES

_HEADER_WITHIN = 20
_REQUIRED = (sheets.DATASETS, sheets.VARIABLES)
_SIGNS_OF_LAYOUT_C = ((sheets.DATASETS, "Standard"), (sheets.VARIABLES, "Source"))


def read_spec(book: Book, path: Path) -> Spec:
    found = {layout: _sheet_for(book, layout, path) for layout in sheets.SHEETS}
    if lacking := [layout.name for layout in _REQUIRED if found[layout] is None]:
        raise InputError(
            f"{path}: this is no Pinnacle 21 spec workbook, since it has no sheet "
            f"{' or '.join(lacking)}. Its sheets are {listed(book.workbook.sheetnames, 8)}. Check "
            "that it is the file you meant."
        )
    cell_problems: list[CellProblem] = []
    tables = {
        layout: _read_table(book, sheet, layout, path, cell_problems)
        for layout, sheet in found.items()
        if sheet is not None
    }
    spec = Spec(path, tables, tuple(cell_problems), frozenset(_analysis_words(book)))
    is_layout_c = all(name in spec.table(layout).columns for layout, name in _SIGNS_OF_LAYOUT_C)
    if is_layout_c:
        return spec
    return replace(spec, tables={key: _without_namesakes(spec, t) for key, t in tables.items()})


def _sheet_for(book: Book, layout: SheetLayout, path: Path) -> Worksheet | None:
    for name in (layout.name, *layout.also):
        named = [s for s in book.workbook.worksheets if letters(s.title) == letters(name)]
        if len(named) > 1:
            titles = listed(f"'{sheet.title}'" for sheet in named)
            raise InputError(f"{path}: {titles} could each be the sheet {name}. Rename one.")
        if named:
            return named[0]
    return None


def _read_table(
    book: Book, sheet: Worksheet, layout: SheetLayout, path: Path, cell_problems: list[CellProblem]
) -> SpecTable:
    in_use = grouped(sorted(cells_of(sheet)), lambda at: at[0])
    for header in (number for number in in_use if number <= _HEADER_WITHIN):
        headings = {at: letters(book.text(sheet, header, at)) for _, at in in_use[header]}
        if set(map(letters, layout.key)) <= set(headings.values()):
            columns = dict(_columns(layout, headings, Place(sheet.title, header, 1), path))
            below = (number for number in in_use if number > header)
            rows = (_read_row(book, sheet, number, columns, cell_problems) for number in below)
            numbers = {column.name: number for column, number in columns.items()}
            kept = tuple(row for row in rows if not _is_filler(layout, row))
            return SpecTable(layout, sheet.title, header, numbers, kept)
    if layout in _REQUIRED or any(cell.value for cell in cells_of(sheet).values()):
        raise InputError(
            f"{path}, {Place(sheet.title, 1, 1)}: the sheet has no header with "
            f"{listed(layout.key)}, as it has in a Pinnacle 21 spec. Restore those headings."
        )
    return SpecTable(layout, sheet.title)


def _columns(
    layout: SheetLayout, headings: dict[int, str], header: Place, path: Path
) -> Iterator[tuple[Column, int]]:
    by_heading = grouped(headings, headings.__getitem__)
    for column in layout.columns:
        names = map(letters, (column.name, *column.also))
        numbers = next((by_heading[name] for name in names if name in by_heading), [])
        if len(numbers) > 1 and column.is_read:
            first, second = (header._replace(column=number) for number in numbers[:2])
            raise InputError(
                f"{path}, {second}: the heading {column.name} is in {first.cell} too. Rename the "
                "column that Pinnacle 21 is not to read."
            )
        if numbers:
            yield column, numbers[0]


def _read_row(
    book: Book,
    sheet: Worksheet,
    number: int,
    columns: dict[Column, int],
    cell_problems: list[CellProblem],
) -> SheetRow:
    cells = {}
    for column, at in columns.items():
        text = book.text(sheet, number, at, is_number=column.is_number)
        if isinstance(text, Unusable) and not isinstance(text, DateCell) and column.is_read:
            cell_problems.append(CellProblem(Place(sheet.title, number, at), text.problem))
        if text:
            cells[column.name] = str(text)
    return SheetRow(number, cells)


def _is_filler(layout: SheetLayout, row: SheetRow) -> bool:
    return not any(layout.column(name).is_read for name in row.cells if name != "Order")


def _without_namesakes(spec: Spec, table: SpecTable) -> SpecTable:
    """Before layout C, people called their own columns Source or Comment too."""
    comments = {row["ID"] for row in spec.table(sheets.COMMENTS).rows}
    fits: dict[str, Callable[[str], object]] = {
        "Source": lambda text: text.capitalize() in SOURCES,
        "Standard": lambda text: read_claim(text, None),
        "Terminology": find_date,
        "Comment": comments.__contains__,
    }
    own = {}
    for name, number in table.columns.items():
        texts = {row[name] for row in table.rows} - {""}
        if (
            table.layout.column(name).is_of_21
            and texts
            and not any(map(fits.get(name, str), texts))
        ):
            own[name] = number
    rows = (
        SheetRow(row.number, {name: text for name, text in row.cells.items() if name not in own})
        for row in table.rows
    )
    columns = {name: number for name, number in table.columns.items() if name not in own}
    kept = tuple(row for row in rows if not _is_filler(table.layout, row))
    return replace(table, columns=columns, rows=kept, namesakes=own)


def _analysis_words(book: Book) -> Iterator[str]:
    names = set(map(letters, sheets.ANALYSIS_SHEETS))
    for sheet in book.workbook.worksheets:
        if letters(sheet.title) in names:
            texts = (book.text(sheet, row, column) for row, column in cells_of(sheet) if row > 1)
            for text in filter(None, texts):
                yield from (text, *re.findall(r"[\w.-]+", text))
