"""Read tables the way Excel saved them: delimited text in any encoding, or a workbook."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

from migrate.errors import InputError
from migrate.files import MEGABYTE

UNPACKED_LIMIT = 200 * MEGABYTE
CELL_LIMIT = 20_000_000
_HEADER_WITHIN = 50

Rows = list[list[str]]


@dataclass(frozen=True)
class Sheet:
    name: str
    rows: Rows
    is_visible: bool = True


class Table:
    """The rows below a header, which may stand under a title and have its columns in any order."""

    def __init__(self, sheet: Sheet, header_at: int) -> None:
        self.sheet = sheet
        self._header_at = header_at
        self._header = [_heading(cell) for cell in sheet.rows[header_at]]

    def records(self, *headings: str) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank: its number in Excel, and its cells under these headings."""
        keys = map(_heading, headings)
        columns = [self._header.index(key) if key in self._header else None for key in keys]
        for number, row in enumerate(self.sheet.rows[self._header_at + 1 :], self._header_at + 2):
            cells = [row[i].strip() if i is not None and i < len(row) else "" for i in columns]
            if any(cells):
                yield number, cells

    def has_more_than(self, headings: Iterable[str]) -> bool:
        """Whether anything stands above the header, or in a column other than these."""
        known = set(map(_heading, headings))
        own = {column for column, heading in enumerate(self._header) if heading in known}
        return any(
            cell.strip() and (number < self._header_at or column not in own)
            for number, row in enumerate(self.sheet.rows)
            for column, cell in enumerate(row)
        )


def table_in(sheet: Sheet, required: Iterable[str]) -> Table | None:
    wanted = set(map(_heading, required))
    for at, row in enumerate(sheet.rows[:_HEADER_WITHIN]):
        if wanted <= set(map(_heading, row)):
            return Table(sheet, at)
    return None


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell).lower()


def is_workbook(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def delimited_table(text: str, path: Path, required: Iterable[str]) -> Table | None:
    """The text is split by each likely delimiter, and the header tells which one is right."""
    has_quoted_cells = text.startswith('"') or re.search(r'\t"[^\t]*"[\t\r\n]', text)
    for delimiter in sorted("\t,;|", key=text[:2000].count, reverse=True):
        # NCI's tab-separated files leave quotation marks in definitions unescaped.
        is_raw = delimiter == "\t" and not has_quoted_cells
        reader = csv.reader(
            io.StringIO(text, newline=""),
            delimiter=delimiter,
            quoting=csv.QUOTE_NONE if is_raw else csv.QUOTE_MINIMAL,
            skipinitialspace=delimiter != "\t",
        )
        try:
            sheet = Sheet("", list(reader))
        except csv.Error as error:
            raise InputError(
                f"{path}, line {reader.line_num}: the table cannot be read ({error}). Look for a "
                "quotation mark that is not closed."
            ) from None
        if table := table_in(sheet, required):
            return table
    return None


def cell_text(cell: object) -> str:
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell)


def sheets(data: bytes, path: Path, read: Callable[[object], str] = cell_text) -> Iterator[Sheet]:
    from python_calamine import CalamineError, CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    try:
        if data.startswith(b"PK"):
            check_size(data, path)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for about in workbook.sheets_metadata:
            rows: list[list[object]] = [["(chart)"]]
            if about.typ == SheetTypeEnum.WorkSheet:
                cells = workbook.get_sheet_by_name(about.name).to_python(skip_empty_area=False)
                rows = [list(row) for row in cells]
            texts = [[read(cell) for cell in row] for row in rows]
            yield Sheet(about.name, texts, about.visible == SheetVisibleEnum.Visible)
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(
            f"{path}: the workbook cannot be opened ({error}). Save it again without a password."
        ) from None


def check_size(data: bytes, path: Path) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        if sum(entry.file_size for entry in archive.infolist()) > UNPACKED_LIMIT:
            raise InputError(
                f"{path}: the workbook unpacks to over {UNPACKED_LIMIT // MEGABYTE} MB, "
                "the most that is read. Save a copy with only the sheets that are needed."
            )
        for name in archive.namelist():
            _check_extent(archive.read(name), path)


def _check_extent(sheet: bytes, path: Path) -> None:
    """A sheet is loaded as a full grid, so one stray cell far out would exhaust the memory."""
    far = re.findall(rb'<(?:\w+:)?c r="([A-Z]{2,3}|[A-Z](?=\d{6}))(\d+)"[^>]*[^/]>', sheet)
    if far:
        width = max(int(letters, 36) for letters, _ in far)  # Base 36 overestimates a little.
        height = max(sheet.count(b"<row "), *(int(row) for _, row in far))
        if width * height > CELL_LIMIT:
            raise InputError(
                f"{path}: a sheet has cells far outside its table. Delete the stray rows and "
                "columns."
            )
