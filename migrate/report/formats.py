"""Choose a file's format by its name."""

from collections.abc import Iterable
from pathlib import Path

from migrate.compare.diff import Comparison
from migrate.decisions.files import as_csv
from migrate.record import Decision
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
    is_workbook = path.suffix.lower() == ".xlsx"
    return workbook.decisions_workbook(decisions) if is_workbook else as_csv(decisions)
