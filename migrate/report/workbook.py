"""Reports and decisions as Excel workbooks, in which every cell is text."""

import datetime
import io
from collections.abc import Iterable, Sequence
from typing import Any

from migrate.decisions.fields import VALUES
from migrate.decisions.files import LISTS_SHEET, SAVED_COLUMNS
from migrate.record import Decision
from migrate.report.sheets import Report

_CELL_LIMIT = 32767
_CUT = " [Cut at Excel's limit. The JSON report has the rest.]"
_SPARE_ROWS = 200


class _Book:
    def __init__(self) -> None:
        import xlsxwriter

        self._stream = io.BytesIO()
        self.book = xlsxwriter.Workbook(self._stream, {"in_memory": True})
        # The earliest date of the zip format, in place of the clock: same inputs, same bytes.
        self.book.set_properties({"created": datetime.datetime(1980, 1, 1)})
        self._text = self.book.add_format({"num_format": "@", "text_wrap": True, "valign": "top"})
        self._faint = self.book.add_format({"num_format": "@", "color": "gray", "valign": "top"})
        self._heading = self.book.add_format({"bold": True, "bg_color": "#DDE6F0", "bottom": 1})

    def table(
        self, name: str, columns: dict[str, int], rows: Sequence[Sequence[str]], unwrapped: str = ""
    ) -> Any:
        """The column with the heading `unwrapped` is not for reading, and makes no row taller."""
        styles = [self._faint if heading == unwrapped else self._text for heading in columns]
        sheet = self.book.add_worksheet(name)
        for column, (heading, width) in enumerate(columns.items()):
            sheet.set_column(column, column, width + 2, styles[column])
            sheet.write_string(0, column, heading, self._heading)
        for number, row in enumerate(rows, 1):
            for column, text in enumerate(row):
                self._write(sheet, number, column, text, styles[column])
        sheet.freeze_panes(1, 0)
        sheet.autofilter(0, 0, len(rows), len(columns) - 1)
        sheet.set_landscape()
        sheet.fit_to_pages(1, 0)
        sheet.repeat_rows(0)
        return sheet

    def _write(self, sheet: Any, row: int, column: int, text: str, style: Any) -> None:
        if len(text) > _CELL_LIMIT:
            text = text[: _CELL_LIMIT - len(_CUT)] + _CUT
        text = text.encode("utf-8", "replace").decode()
        if text.startswith("<r>"):  # XlsxWriter would take it for ready-made markup.
            sheet.write_rich_string(row, column, text[:1], style, text[1:], style)
        elif text:
            sheet.write_string(row, column, text, style)

    def close(self) -> bytes:
        self.book.close()
        return self._stream.getvalue()


def as_workbook(report: Report) -> bytes:
    book = _Book()
    summary = [("Report", report.title), *report.summary]
    book.table("Summary", {"Item": 18, "Value": 100, "Sign-off": 24}, summary)
    for sheet in report.sheets:
        book.table(sheet.name, sheet.columns | {"Sign-off": 24}, sheet.rows)
    for sheet in report.guide:
        book.table(sheet.name, sheet.columns, sheet.rows)
    return book.close()


def decisions_workbook(decisions: Iterable[Decision]) -> bytes:
    book = _Book()
    rows = [[getattr(row, name) for name in SAVED_COLUMNS] for row in decisions]
    widths = dict(zip(SAVED_COLUMNS, (44, 22, 34, 80, 30, 12), strict=True))
    sheet = book.table("Decisions", widths, rows, unwrapped="seen")
    # A list written into a drop-down may have only 255 characters, so they stand on a sheet.
    lists = book.book.add_worksheet(LISTS_SHEET)
    lists.hide()
    closed = {"": tuple(VALUES)} | {name: v.choices for name, v in VALUES.items() if v.choices}
    for column, (field, values) in enumerate(closed.items()):
        lists.write_column(0, column, values)
        letter = chr(ord("A") + column)
        cells = [f"C{number}" for number, row in enumerate(rows, 2) if row[1] == field]
        if cells := cells if field else [f"B2:B{len(rows) + _SPARE_ROWS}"]:
            source = f"={LISTS_SHEET}!${letter}$1:${letter}${len(values)}"
            # Only a warning, since a cell may also list several values.
            rule = {"validate": "list", "source": source, "error_type": "warning"}
            sheet.data_validation(cells[0], rule | {"multi_range": " ".join(cells)})
    return book.close()
