"""Choose a file's format by its name."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from migrate.compare.diff import Comparison
from migrate.decisions.decision import Decision
from migrate.decisions.files import FORMULA_SIGNS, SAVED_COLUMNS
from migrate.report import records, sheets, workbook
from migrate.report.outcome import Outcome
from migrate.run.result import Result

Reportable = Result | Comparison | list[Outcome]


def report_bytes(path: Path, subject: Reportable, options: dict[str, str]) -> bytes:
    suffix = path.suffix.lower()
    if suffix == ".json":
        return records.as_json(subject, options).encode("utf-8", "replace")
    if suffix == ".html":
        from migrate.report.page import html

        return html.as_html(subject, options).encode("utf-8", "replace")
    return workbook.as_workbook(sheets.build_report(subject, options))


def decisions_bytes(path: Path, decisions: Iterable[Decision]) -> bytes:
    if path.suffix.lower() == ".xlsx":
        return workbook.decisions_workbook(decisions)
    text = io.StringIO()
    rows = ([_guarded(getattr(row, column)) for column in SAVED_COLUMNS] for row in decisions)
    csv.writer(text).writerows([SAVED_COLUMNS, *rows])
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to read UTF-8.


def _guarded(cell: str) -> str:
    """Keep Excel from running a cell as a formula. Reading the table takes the apostrophe off."""
    return f"'{cell}" if cell.lstrip("'").startswith(FORMULA_SIGNS) else cell
