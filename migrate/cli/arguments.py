"""The command line's options as one value, and the checks on them that need no define."""

from dataclasses import dataclass, fields
from pathlib import Path

from migrate.errors import OptionError
from migrate.files import check_writable, is_folder, same_file
from migrate.report.formats import DECISIONS, REPORTS, Reportable, check_suffix, report_bytes

_NOT_IN_REPORTS = ("inputs", "report", "verbose", "xml_diff", "jobs", "format", "force")


@dataclass(frozen=True)
class Arguments:
    inputs: list[Path]
    to: str | None = None
    ig: str | None = None
    profile: str | None = None
    output: Path | None = None
    force: bool = False
    dry_run: bool = False
    review: bool = False
    verbose: bool = False
    xml_diff: bool = False
    ct_version: list[str] | None = None
    ct: list[Path] | None = None
    data: Path | None = None
    no_data: bool = False
    acrf: Path | None = None
    decisions: Path | None = None
    save_decisions: Path | None = None
    report: list[Path] | None = None
    fix: bool = False
    skip: list[str] | None = None
    strict: bool = False
    validator: str = "xmlschema"
    schema: Path | None = None
    jobs: int | None = None
    format: str = "text"
    content_only: bool = False

    def __post_init__(self) -> None:
        if self.format not in ("text", "json"):
            raise OptionError(f"There is no format '{self.format}'. Choose text or json.")
        if self.data and self.no_data:
            raise OptionError("--data and --no-data contradict each other. Give one of them.")
        for path in self.reports:
            check_suffix(path, REPORTS)
        if self.save_decisions:
            check_suffix(self.save_decisions, DECISIONS)
        self._check_destinations()

    @property
    def reports(self) -> list[Path]:
        return self.report or []

    @property
    def data_source(self) -> Path | bool:
        return self.data or not self.no_data

    @property
    def is_portfolio(self) -> bool:
        return len(self.inputs) > 1 or is_folder(self.inputs[0])

    def report_files(self, subject: Reportable) -> list[tuple[Path, bytes]]:
        return [(path, report_bytes(path, subject, self.for_report())) for path in self.reports]

    def for_report(self) -> dict[str, str]:
        """The options that bear on the result, as they were typed."""
        given = {}
        for field in fields(self):
            value = getattr(self, field.name)
            if value and value != field.default and field.name not in _NOT_IN_REPORTS:
                given[field.name.replace("_", "-")] = _as_typed(value)
        return given

    def _check_destinations(self) -> None:
        """No file that is written may be one that is read, or another that is written."""
        taken = [*self.inputs, *(self.ct or ()), *filter(None, [self.schema, self.acrf])]
        for path in filter(None, (self.output, self.save_decisions, *self.reports)):
            kept = [self.decisions] if self.decisions and path is not self.save_decisions else []
            if any(same_file(path, other) for other in (*taken, *kept)) and not is_folder(path):
                raise OptionError(
                    f"{path}: this run reads or already writes that file, and a source is never "
                    "overwritten. Choose another name."
                )
            if path is not self.output:
                check_writable(path)
            taken.append(path)


def _as_typed(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return "" if value is True else str(value)
