"""An Excel workbook as openpyxl holds it, with the values that Excel saved for its formulas."""

import io
import re
import warnings
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import openpyxl
from openpyxl.utils.escape import unescape
from openpyxl.workbook import Workbook
from openpyxl.worksheet.worksheet import Worksheet

from migrate.decisions.cells import UNWORKED, Unusable, as_formatted, as_shown, is_unworked
from migrate.errors import InputError
from migrate.evidence.tables import check_size
from migrate.spec.tables import Place

Cells = dict[tuple[int, int], Any]
_HAS_TEXTS = re.compile(r"xl/(sharedStrings|worksheets/)")
_TEXT = re.compile(rb"<(?:\w+:)?t(?: [^>]*)?>[^<]*")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")


@dataclass(frozen=True)
class Book:
    data: bytes
    workbook: Workbook
    saved: dict[Place, Any]
    """For each formula, a cell with its value."""

    def text(self, sheet: Worksheet, row: int, column: int, *, is_number: bool = False) -> str:
        """What a cell shows. A number that is meant as one is read without its format."""
        cell = cells_of(sheet).get((row, column))
        if cell is not None and cell.data_type == "f":
            cell = self.saved[Place(sheet.title, row, column)]
            if is_unworked(cell):
                return Unusable.because(UNWORKED, "")
        if cell is None or cell.value is None:
            return ""
        if cell.data_type == "s":
            lines = re.sub(r"\r\n?", "\n", unescape(str(cell.value)))
            return _NOT_IN_XML.sub(" ", lines).strip()
        if is_number and cell.data_type == "n":
            return as_formatted(cell.value, "General") or ""
        return as_shown(cell)


def cells_of(sheet: Worksheet) -> Cells:
    """Only the cells in use. Each public way to them would first fill the whole grid."""
    cells: Cells = vars(sheet)["_cells"]
    return cells


def open_book(data: bytes, path: Path) -> Book:
    if not data.startswith(b"PK"):
        has_password = "EncryptedPackage".encode("utf-16-le") in data
        cause = "has a password" if has_password else "is in the old .xls format"
        raise InputError(f"{path}: the workbook {cause}. Save a copy as a plain .xlsx file.")
    workbook = _load(data, path, data_only=False)
    formulas = [
        Place(sheet.title, *at)
        for sheet in workbook.worksheets
        for at, cell in cells_of(sheet).items()
        if cell.data_type == "f"
    ]
    values = _load(data, path, data_only=True) if formulas else workbook
    return Book(data, workbook, {at: values[at.sheet].cell(at.row, at.column) for at in formulas})


def _with_escapes_kept(data: bytes) -> io.BytesIO:
    """openpyxl cuts x005F_ out of each text, and so turns a typed _x000D_ into a line break.

    Exported specs are full of those. So each is given a second x005F_ inside it, to be cut out.
    """
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    holders = [name for name in parts if _HAS_TEXTS.match(name) and b"x005F_" in parts[name]]
    if not holders:
        return io.BytesIO(data)
    for name in holders:
        parts[name] = _TEXT.sub(lambda t: t[0].replace(b"x005F_", b"x005x005F_F_"), parts[name])
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, part in parts.items():
            archive.writestr(name, part)
    return stream


def _load(data: bytes, path: Path, *, data_only: bool) -> Workbook:
    try:
        check_size(data, path)
        # It warns of what it will drop, which editing/losses.py puts in the user's terms.
        with warnings.catch_warnings(action="ignore"):
            stream = _with_escapes_kept(data)
            return openpyxl.load_workbook(stream, data_only=data_only, rich_text=True)
    except InputError:
        raise
    except Exception as error:  # On a damaged file, openpyxl can raise nearly anything.
        cause = "is damaged" if isinstance(error, zipfile.BadZipFile) else "cannot be read"
        raise InputError(
            f"{path}: it is no .xlsx workbook, or it {cause}. Open it in Excel, and save a copy "
            "as an .xlsx file."
        ) from None
