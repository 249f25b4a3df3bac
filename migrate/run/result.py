"""What a migration produces."""

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from migrate.document import stylesheets
from migrate.document.define import Define
from migrate.document.schema import SchemaError
from migrate.errors import OutputError
from migrate.files import needs_writing, same_file, write_files
from migrate.matter import Matter
from migrate.proof.reconcile import Unexplained
from migrate.record import (
    Accepted,
    CellChange,
    Change,
    Decision,
    Doubt,
    Finding,
    Question,
    Receipt,
    WithoutCell,
)
from migrate.review.forms import Form
from migrate.review.names import Names
from migrate.review.verdict import Verdict, judge
from migrate.run.evidence import EvidenceFile
from migrate.run.options import AnyPath
from migrate.standards.claims import claim_in_words


@dataclass(frozen=True)
class FileInfo:
    """What a report says about one define, or one spec workbook."""

    path: Path
    sha256: str
    define_version: str
    standard: str
    schema_errors: tuple[SchemaError, ...] = ()
    is_workbook: bool = False
    """If so, its version and its schema errors are those of the define that it stands for."""


def describe_file(path: Path, data: bytes, define: Define) -> FileInfo:
    standard = claim_in_words(define)
    return FileInfo(path, hashlib.sha256(data).hexdigest(), define.version, standard)


@dataclass(frozen=True)
class Result:
    """A migrated define and the account of it. Nothing is on disk until `write` is called."""

    input: FileInfo
    output: FileInfo
    """Its path is the default place for the output."""
    xml: bytes
    """For a workbook this is only the define that was judged, and it is not for submission."""
    changes: tuple[Change, ...]
    questions: tuple[Question, ...]
    """The blocking ones come first."""
    notes: tuple[str, ...]
    findings: tuple[Finding, ...]
    """What the checks find in the output, with all the evidence that was given."""
    new_findings: tuple[Finding, ...]
    resolved_findings: tuple[Finding, ...]
    decisions: tuple[Decision, ...]
    """The table that --save-decisions writes."""
    unexplained: tuple[Unexplained, ...] = ()
    """Differences that no change accounts for. There are none, unless this tool has a bug."""
    already_lacking: tuple[Finding, ...] = ()
    """The findings about what a 1.0 source lacked too, though no rule of 1.0 asked for it."""
    doubts: tuple[Doubt, ...] = ()
    accepted: tuple[Accepted, ...] = ()
    earlier_decisions: tuple[Decision, ...] = ()
    """The rows of `decisions` that are settled: the user's, and what a downgrade remembers."""
    receipts: tuple[Receipt, ...] = ()
    """What became of each row of the decisions that has a value."""
    matters: tuple[Matter, ...] = ()
    """All that is open, the most pressing first. The questions and doubts are views of these."""
    evidence: tuple[EvidenceFile, ...] = ()
    """The files that were read besides the source."""
    not_checked: tuple[str, ...] = ()
    """A sentence for each kind of evidence that was not given, and for each skipped rule."""
    left_undone: tuple[Unexplained, ...] = ()
    """Differences that no change accounts for because a rule was skipped."""
    releases: tuple[tuple[str, str], ...] = ()
    """Each publishing set whose date is known, with that date."""
    accepted_findings: tuple[tuple[Finding, str], ...] = ()
    """Each with the user's reason."""
    data_folder: Path | None = None
    """Where the datasets were read."""
    row_names: Names = field(default_factory=Names)
    """How a row names what other rows have renamed. This is no part of the public API."""
    workbook: bytes | None = None
    """The output, if the source is a spec workbook."""
    cells: tuple[CellChange, ...] = ()
    """Each cell of that workbook which has changed."""
    without_cell: tuple[WithoutCell, ...] = ()
    """What the migration would have in a define, and that workbook has no cell for."""
    accepted_losses: tuple[tuple[Matter, str], ...] = ()
    """Each with the user's reason."""
    forms: Mapping[str, Form] = field(default_factory=dict)
    """By its id, the rows that can settle each matter. This is no part of the public API."""

    @property
    def verdict(self) -> Verdict:
        return judge(self.matters, self.findings, self.output.schema_errors, self.unexplained)

    def write(self, path: AnyPath | None = None, *, force: bool = False) -> Path:
        """Write the workbook, or the define with its stylesheet if that is not there.

        A different file is replaced only with `force`, and the source never is.
        """
        target = self.output.path if path is None else Path(path)
        write_files(files_to_write(self, target, force))
        return target


def files_to_write(result: Result, target: Path, force: bool) -> list[tuple[Path, bytes]]:
    if same_file(target, result.input.path):
        raise OutputError(
            f"{target}: this is the source, which is never overwritten. Choose another name "
            "with -o."
        )
    if result.workbook is not None:
        if target.suffix.lower() != ".xlsx":
            raise OutputError(
                f"{target}: a workbook is written as a workbook, so the name must end in .xlsx. "
                "Generate the define from it with Pinnacle 21."
            )
        is_new = needs_writing(target, result.workbook, force=force)
        return [(target, result.workbook)] if is_new else []
    files = []
    if needs_writing(target, result.xml, force=force):
        files.append((target, result.xml))
    version = result.output.define_version
    stylesheet = target.with_name(stylesheets.NAMES[version])
    if not (stylesheet.exists() or stylesheet.is_symlink() or stylesheet == target):
        files.append((stylesheet, stylesheets.stylesheet_for(version)))
    return files
