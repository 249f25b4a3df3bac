"""Read a table the way Excel saved it: delimited text in any encoding, or a workbook."""

import csv
import datetime
import io
import re
import zipfile
import zlib
from collections.abc import Iterator
from pathlib import Path

from migrate.document.encoding import decode
from migrate.errors import InputError
from migrate.files import MEGABYTE, read_file

UNPACKED_LIMIT = 200 * MEGABYTE
CELL_LIMIT = 20_000_000
_HEADER_WITHIN = 50

Rows = list[list[str]]


class Table:
    """The rows below a header, which may stand under a title and have its columns in any order."""

    def __init__(self, sheet: str, rows: Rows, header_at: int) -> None:
        self.sheet = sheet
        self._rows, self._header_at = rows, header_at
        self._header = [_heading(cell) for cell in rows[header_at]]

    def records(self, *headings: str) -> Iterator[tuple[int, list[str]]]:
        """Each row that is not blank: its number in Excel, and its cells under these headings."""
        keys = map(_heading, headings)
        columns = [self._header.index(key) if key in self._header else None for key in keys]
        for number, row in enumerate(self._rows[self._header_at + 1 :], self._header_at + 2):
            cells = [row[i].strip() if i is not None and i < len(row) else "" for i in columns]
            if any(cells):
                yield number, cells


def read_table(path: Path, required: tuple[str, ...]) -> Table:
    """The first table in a file whose header has the required headings."""
    data = read_file(path)
    is_workbook = data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))
    wanted = set(map(_heading, required))
    for sheet, rows in _sheets(data, path) if is_workbook else _delimited(data, path):
        for at, row in enumerate(rows[:_HEADER_WITHIN]):
            if wanted <= set(map(_heading, row)):
                return Table(sheet, rows, at)
    raise InputError(
        f"{path}: no header row has the columns {', '.join(required)}. Add them, or check that it "
        "is the file you meant."
    )


def _heading(cell: str) -> str:
    return re.sub(r"[\W_]+", "", cell).lower()


def _delimited(data: bytes, path: Path) -> Iterator[tuple[str, Rows]]:
    """The text split by each likely delimiter. The header tells which one is right."""
    text = decode(data, path).text
    first_cell = text[:1] == '"'
    for delimiter in sorted("\t,;|", key=text[:2000].count, reverse=True):
        # NCI's tab-separated files leave quotation marks in definitions unescaped.
        is_raw = delimiter == "\t" and not first_cell and not re.search(r'\t"[^\t]*"[\t\r\n]', text)
        reader = csv.reader(
            io.StringIO(text, newline=""),
            delimiter=delimiter,
            quoting=csv.QUOTE_NONE if is_raw else csv.QUOTE_MINIMAL,
            skipinitialspace=delimiter != "\t",
        )
        try:
            yield "", list(reader)
        except csv.Error as error:
            raise InputError(
                f"{path}, line {reader.line_num}: the table cannot be read ({error}). Look for a "
                "quotation mark that is not closed."
            ) from None


def _sheets(data: bytes, path: Path) -> Iterator[tuple[str, Rows]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        if data.startswith(b"PK"):
            with zipfile.ZipFile(io.BytesIO(data)) as archive:
                if sum(entry.file_size for entry in archive.infolist()) > UNPACKED_LIMIT:
                    raise InputError(
                        f"{path}: the workbook unpacks to over {UNPACKED_LIMIT // MEGABYTE} MB, "
                        "the most that is read. Save the one sheet as CSV."
                    )
                for name in archive.namelist():
                    _check_extent(archive.read(name), path)
        workbook = CalamineWorkbook.from_filelike(io.BytesIO(data))
        for name in workbook.sheet_names:
            rows = workbook.get_sheet_by_name(name).to_python(skip_empty_area=False)
            yield name, [[_text(cell) for cell in row] for row in rows]
    except (CalamineError, zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
        raise InputError(
            f"{path}: the workbook cannot be opened ({error}). Save it again without a password."
        ) from None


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


def _text(cell: object) -> str:
    if isinstance(cell, datetime.datetime) and cell.time() == datetime.time():
        cell = cell.date()
    if isinstance(cell, float) and cell.is_integer():
        cell = int(cell)
    return str(cell)
