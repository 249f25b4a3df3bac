"""The zip file that a workbook is: what openpyxl does not read from it, or write back to it."""

import datetime
import io
import warnings
import zipfile
from collections.abc import Iterator, Mapping
from typing import Any

from lxml import etree
from openpyxl.reader.excel import ExcelReader
from openpyxl.reader.workbook import WorkbookParser
from openpyxl.utils.datetime import to_excel
from openpyxl.workbook import Workbook
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.writer.excel import ExcelWriter

from migrate.document.names import Element
from migrate.spec.book import Book
from migrate.spec.editing.formulas import Shifts, rewritten
from migrate.spec.tables import Place

_PROPERTIES = "docProps/core.xml"
_LATER_VALIDATION = "{http://schemas.microsoft.com/office/spreadsheetml/2009/9/main}dataValidation"


def parse_part(data: bytes) -> Element:
    return etree.fromstring(data, etree.XMLParser(resolve_entities=False, huge_tree=True))


def sheet_parts(data: bytes) -> Iterator[tuple[str, bytes]]:
    """The title and the XML of each sheet."""
    reader = ExcelReader(io.BytesIO(data))
    with warnings.catch_warnings(action="ignore"):
        reader.read_manifest()
        reader.read_workbook()
    parser: WorkbookParser = reader.parser
    for sheet, relation in parser.find_sheets():
        if relation.target in reader.valid_files:
            yield sheet.name, reader.archive.read(relation.target)


def keep_later_validations(book: Book) -> None:
    """Excel stores a list that comes from another sheet in an extension, which openpyxl drops.

    It reads the same list from the ordinary place too.
    """
    for title, xml in sheet_parts(book.data):
        for found in parse_part(xml).iter(_LATER_VALIDATION) if b"dataValidation" in xml else ():
            settings: dict[str, Any] = {k: v for k, v in found.items() if not k.startswith("{")}
            for name in ("formula1", "formula2"):
                settings[name] = found.findtext(f"{{*}}{name}/{{*}}f")
            validation = DataValidation(sqref=found.findtext("{*}sqref", ""), **settings)
            book.workbook[title].add_data_validation(validation)


def as_bytes(book: Book, saved: Mapping[Place, Any], shifts: Shifts) -> bytes:
    """The same edits give the same bytes. `saved` has each formula's value, at its new place."""
    workbook, raw = book.workbook, io.BytesIO()
    if saved:
        workbook.calculation.fullCalcOnLoad = True
    with warnings.catch_warnings(action="ignore"):
        ExcelWriter(workbook, zipfile.ZipFile(raw, "w")).save()
    with zipfile.ZipFile(raw) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    parts[_PROPERTIES] = _properties(book.data, parts[_PROPERTIES])
    for sheet in workbook.worksheets:
        if values := {at.cell: cell for at, cell in saved.items() if at.sheet == sheet.title}:
            name = sheet.path.removeprefix("/")
            parts[name] = _with_values(parts[name], values, workbook)
    for name in (name for name in parts if name.startswith("xl/charts/chart")):
        parts[name] = _with_moved_series(parts[name], shifts)
    return _zipped(parts)


def _properties(source: bytes, written: bytes) -> bytes:
    """The source's own author and dates. Where it has none, openpyxl would make them up."""
    with zipfile.ZipFile(io.BytesIO(source)) as archive:
        if _PROPERTIES in archive.namelist():
            return archive.read(_PROPERTIES)
    root = parse_part(written)
    root.clear()
    return etree.tostring(root)


def _with_values(sheet: bytes, values: Mapping[str, Any], workbook: Workbook) -> bytes:
    """openpyxl writes formulas without their values, and Pinnacle 21 would read them as blank."""
    root = parse_part(sheet)
    for cell in root.iter("{*}c"):
        saved, holder = values.get(cell.get("r", "")), cell.find("{*}v")
        if saved is None or holder is None:
            continue
        value = saved.value
        if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
            value = to_excel(value, workbook.epoch)  # type: ignore[no-untyped-call]
        cell.set("t", {"s": "str", "d": "n"}.get(saved.data_type, saved.data_type))
        if value is not None:
            holder.text = str(int(value) if isinstance(value, bool) else value)
    return etree.tostring(root, encoding="utf-8")


def _with_moved_series(chart: bytes, shifts: Shifts) -> bytes:
    root = parse_part(chart)
    for reference in root.iter("{*}f"):
        reference.text = rewritten(reference.text or "", "", shifts)
    return etree.tostring(root, encoding="utf-8")


def _zipped(parts: Mapping[str, bytes]) -> bytes:
    result = io.BytesIO()
    with zipfile.ZipFile(result, "w") as archive:
        for name, data in parts.items():
            entry = zipfile.ZipInfo(name)  # It has a fixed date.
            entry.create_system = 0  # Otherwise this depends on the operating system.
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    return result.getvalue()
