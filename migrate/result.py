"""What a migration produces."""

import hashlib
from dataclasses import dataclass
from pathlib import Path

from migrate.checks.finding import Finding
from migrate.document.define import Define
from migrate.document.schema import SchemaError
from migrate.errors import OutputError
from migrate.evidence.decisions import Decision
from migrate.files import check_writable, holds, packaged, same_file, write_files
from migrate.options import AnyPath
from migrate.proof.reconcile import Unexplained
from migrate.record import Change, Question
from migrate.rules.frame import STYLESHEETS
from migrate.standards.claims import claim_in_words


@dataclass(frozen=True)
class FileInfo:
    """What a report says about one define."""

    path: Path
    sha256: str
    define_version: str
    standard: str
    schema_errors: tuple[SchemaError, ...] = ()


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

    def write(self, path: AnyPath | None = None, *, force: bool = False) -> Path:
        """Write the define, and beside a 2.1 define its stylesheet if that is not there.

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
    files = []
    if not holds(target, result.xml):
        check_writable(target)
        if target.exists() and not force:
            raise OutputError(
                f"{target}: a different file is already there. Use --force to replace it, or -o."
            )
        files.append((target, result.xml))
    stylesheet = target.with_name(STYLESHEETS["2.1"])
    is_taken = stylesheet.exists() or stylesheet.is_symlink()
    if result.output.define_version == "2.1" and not is_taken:
        files.append(
            (stylesheet, packaged("defineutils", f"definehtml/{stylesheet.name}").read_bytes())
        )
    return files
