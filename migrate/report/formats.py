"""Choose a file's format by its name."""

import csv
import io
from collections.abc import Iterable
from pathlib import Path

from migrate.compare.diff import Comparison
from migrate.errors import OptionError
from migrate.evidence.decision_files import COLUMNS, FORMULA_SIGNS
from migrate.evidence.decisions import Decision
from migrate.report import html, records, sheets, workbook
from migrate.report.outcome import Outcome
from migrate.result import Result

Reportable = Result | Comparison | list[Outcome]

REPORTS = (".json", ".html", ".xlsx")
DECISIONS = (".csv", ".xlsx")


def check_suffix(path: Path, known: tuple[str, ...]) -> None:
    if path.suffix.lower() not in known:
        raise OptionError(
            f"{path}: the name must end in {' or '.join(known)}, which chooses the format."
        )


def report_bytes(path: Path, subject: Reportable, options: dict[str, str]) -> bytes:
    suffix = path.suffix.lower()
    if suffix == ".json":
        return records.as_json(subject, options).encode("utf-8", "replace")
    report = sheets.build_report(subject, options)
    return (
        html.as_html(report).encode("utf-8", "replace")
        if suffix == ".html"
        else workbook.as_workbook(report)
    )


def decisions_bytes(path: Path, decisions: Iterable[Decision]) -> bytes:
    if path.suffix.lower() == ".xlsx":
        return workbook.decisions_workbook(decisions)
    text = io.StringIO()
    rows = ([_guarded(getattr(row, column)) for column in COLUMNS] for row in decisions)
    csv.writer(text).writerows([COLUMNS, *rows])
    return text.getvalue().encode("utf-8-sig", "replace")  # Excel needs the mark to read UTF-8.


def _guarded(cell: str) -> str:
    """Keep Excel from running a cell as a formula. Reading the table takes the apostrophe off."""
    return f"'{cell}" if cell.lstrip("'").startswith(FORMULA_SIGNS) else cell
