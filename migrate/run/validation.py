"""Validate one define: its schema, then every check that there is evidence for."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from pathlib import Path

from migrate.checks.base import Scope
from migrate.checks.runner import notes_on, run_checks
from migrate.decisions.bind import bind_content
from migrate.decisions.binding import Decisions
from migrate.decisions.identities import Identities
from migrate.decisions.table import Table
from migrate.document.encoding import decode
from migrate.document.reader import read_define, reclaim, version_of
from migrate.document.schema import find_faults, locate
from migrate.english import listed
from migrate.errors import OptionError
from migrate.evidence.releases import sets_of
from migrate.matter import Matter
from migrate.progress import report_progress
from migrate.record import Accepted, Finding
from migrate.review.acceptance import Acceptance
from migrate.review.names import Names
from migrate.review.one_fault import of_one_validation
from migrate.review.recognition import Recogniser
from migrate.review.views import as_finding
from migrate.run import request
from migrate.run.options import CheckOptions
from migrate.run.result import FileInfo, describe_file
from migrate.standards.claims import cited_dates
from migrate.standards.dates import ANY_SET
from migrate.standards.profiles import load_profile

_FEW_RELEASES = 8


@dataclass(frozen=True)
class Validation:
    file: FileInfo
    findings: tuple[Finding, ...]
    """The most severe first."""
    notes: tuple[str, ...]
    accepted: tuple[Accepted, ...] = ()
    matters: tuple[Matter, ...] = ()
    """All that is open. The findings are views of these."""

    @property
    def has_errors(self) -> bool:
        """Whether the file breaks its schema, or has any finding worse than a warning."""
        return bool(self.file.schema_errors) or any(f.severity != "Warning" for f in self.findings)


def check_xml(
    path: Path,
    content: bytes,
    options: CheckOptions,
    folder: Path | None,
    adapt: Callable[[list[Matter]], list[Matter]] = list,
) -> Validation:
    """Linked files are looked for in `folder`. `adapt` has the findings before any is accepted."""
    dates = request.release_dates(options)
    crf = request.annotated_crf(options)
    text, version = decode(content, path).text, version_of(content, path)
    schema = None if options.schema is None else Path(options.schema)
    report_progress("Validating", 0.1)
    faults = find_faults(text, version, options.validator, schema)
    del text
    reclaim(content)
    define = read_define(content, path, only_first=True)
    table = request.decision_table(options, define)
    library = request.releases(options).with_dates(dates)
    scope = Scope(define, folder=folder, library=library, crf=crf)
    notes = _choose_releases(path, scope, dates) + library.notes
    if options.profile is not None:
        scope.profile = load_profile(str(options.profile))
        notes.append(scope.profile.notice)
    scope.data = request.data_to_check(options, request.data_folder(options, path), define)
    scope.schema_errors = locate(define, faults)
    evidence = {"the datasets (--data)": scope.data, "terminology (--ct)": library}
    if unchecked := [name for name, given in evidence.items() if not given]:
        notes.append(f"Not checked against {' or '.join(unchecked)}.")
    file = replace(describe_file(path, content, define), schema_errors=tuple(scope.schema_errors))
    report_progress("Checking", 0.7)
    found = adapt(run_checks(scope))
    notes += notes_on(scope)
    accepting = Table(tuple(row for row in table.rows if row.is_acceptance))
    names = Names.of(bind_content(Decisions(define, accepting)))
    recogniser = Recogniser(Identities.of(define), names, request.flags_given(options))
    found = recogniser.identified(found)
    acceptance = Acceptance(accepting, recogniser, found)
    matters = tuple(acceptance.left_open(of_one_validation(found)))
    findings = tuple(
        as_finding(finding) for finding in found if finding.id not in acceptance.closings
    )
    return Validation(
        file, findings, (*notes, *acceptance.not_compared()), acceptance.accepted, matters
    )


def _choose_releases(path: Path, scope: Scope, dates: dict[str, str]) -> list[str]:
    """Judge by the release asked for, else the one that the file cites, else the newest given."""
    if not scope.library:
        return []
    notes = []
    for its_set in sets_of(scope.claim.family or "ADaM"):
        if scope.library.of_set(its_set):
            notes.append(_choose(path, scope, its_set, dates.get(its_set) or dates.get(ANY_SET)))
        else:
            notes.append(f"--ct has no {its_set} release, so those codelists were not checked.")
    return notes


def _choose(path: Path, scope: Scope, its_set: str, wanted: str | None) -> str:
    """Returns a note on which release was chosen, and why."""
    library, given = scope.library, scope.library.of_set(its_set)
    cited = cited_dates(scope.define, its_set)
    found = (library.find(its_set, date) for date in ([wanted] if wanted else cited))
    release = next(filter(None, found), None)
    if wanted and release is None:
        dates = listed((other.date for other in given), 8)
        raise OptionError(f"{path}: --ct has no {its_set} release {wanted}. It has {dates}.")
    scope.chosen[its_set] = release or given[-1]
    may_read_all = not wanted and len(given) <= _FEW_RELEASES
    scope.other_releases += (other for other in given if other.is_read or may_read_all)
    sentences = [f"Judged by {scope.chosen[its_set]}.", scope.chosen[its_set].disagreement]
    if release and not wanted:
        scope.as_cited.add(its_set)
        if absent := [date for date in cited if not library.find(its_set, date)]:
            sentences.append(f"Codelists of {listed(absent)} were not checked: --ct lacks it.")
    elif not release and cited:
        sentences.append(f"The file cites {listed(cited)}, which --ct does not have.")
    elif not release and len(given) > 1:
        sentences.append("It is the newest given; choose another with --ct-version.")
    return " ".join(filter(None, sentences))
