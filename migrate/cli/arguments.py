"""The command line's options as one value, and the checks on them that need no define."""

from collections.abc import Sequence
from dataclasses import dataclass, fields
from pathlib import Path
from typing import TYPE_CHECKING, cast

from migrate.cli.paths import is_pattern
from migrate.errors import OptionError
from migrate.files import check_writable, is_folder, same_file
from migrate.run.options import Options, option, switch

if TYPE_CHECKING:
    from migrate.report.formats import Reportable

_REPORTS = (".json", ".html", ".xlsx")
_TABLES = (".csv", ".xlsx")
_NOT_IN_REPORTS = ("inputs", "report", "verbose", "xml_diff", "jobs", "format", "force")


@dataclass(frozen=True, kw_only=True)
class Arguments(Options):
    inputs: list[Path]
    output: str | None = option(
        None, "PATH", "Where to write. Default: beside the source, as define-2.1.xml or the like."
    )
    force: bool = switch("Replace an existing, different output.")
    dry_run: bool = switch("Show the changes and write no define.")
    review: bool = switch("Go through assumptions and questions, then ask before writing.")
    verbose: bool = switch("Show everything instead of groups.")
    xml_diff: bool = switch("Show a diff of the XML text.")
    no_data: bool = switch("Do not read datasets.")
    save_decisions: Path | None = option(
        None, "FILE", "Write assumptions and questions as a .csv or .xlsx file to edit.", Path
    )
    report: Sequence[Path] = option(
        (), "FILE", "Write a .json, .html or .xlsx report. Repeatable.", list[Path]
    )
    strict: bool = switch("Exit 1 while any question is open.")
    jobs: int | None = option(
        None, "N", "How many files to work on at once. Default: one for each core.", int
    )
    format: str = option("text", "text|json", "What to print. Default: text.")
    content_only: bool = switch("Leave out what a change of version brings.")

    def __post_init__(self) -> None:
        if self.format not in ("text", "json"):
            raise OptionError(f"There is no format '{self.format}'. Choose text or json.")
        if self.no_data and not isinstance(self.data, bool):
            raise OptionError("--data and --no-data contradict each other. Give one of them.")
        for path in self.report:
            _check_suffix(path, _REPORTS)
        if self.save_decisions:
            _check_suffix(self.save_decisions, _TABLES)
        self._check_destinations()

    @property
    def options(self) -> Options:
        """The part of these that the API takes too."""
        given = {field.name: getattr(self, field.name) for field in fields(Options)}
        if self.no_data:
            given["data"] = False
        return Options(**given)

    @property
    def decisions_file(self) -> Path | None:
        return Path(self.decisions) if isinstance(self.decisions, str) else None

    @property
    def is_portfolio(self) -> bool:
        return len(self.inputs) > 1 or is_folder(self.inputs[0]) or is_pattern(self.inputs[0])

    @property
    def takes_answers(self) -> bool:
        has_page = any(path.suffix.lower() == ".html" for path in self.report)
        return self.review or has_page or self.save_decisions is not None

    @property
    def output_path(self) -> Path | None:
        return Path(self.output) if self.output else None

    def report_files(self, subject: "Reportable") -> list[tuple[Path, bytes]]:
        from migrate.report.formats import report_bytes

        return [(path, report_bytes(path, subject, self.for_report())) for path in self.report]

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
        evidence = [self.schema, self.acrf, *cast(Sequence[str], self.ct)]
        taken = [*self.inputs, *(Path(path) for path in evidence if path)]
        output = self.output_path
        for path in filter(None, (output, self.save_decisions, *self.report)):
            may_refresh = path is self.save_decisions
            kept = [self.decisions_file] if self.decisions_file and not may_refresh else []
            if any(same_file(path, other) for other in (*taken, *kept)) and not is_folder(path):
                raise OptionError(
                    f"{path}: this run reads or already writes that file, and a source is never "
                    "overwritten. Choose another name."
                )
            if path is not output:
                check_writable(path)
            taken.append(path)


def _check_suffix(path: Path, known: tuple[str, ...]) -> None:
    if path.suffix.lower() not in known:
        raise OptionError(
            f"{path}: the name must end in {' or '.join(known)}, which chooses the format."
        )


def _as_typed(value: object) -> str:
    if isinstance(value, list):
        return ", ".join(map(str, value))
    return "" if value is True else str(value)
