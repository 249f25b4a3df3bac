"""The words and tallies that every kind of report uses."""

from collections import Counter
from collections.abc import Sequence
from typing import get_args

from migrate.decisions.fields import label_of
from migrate.document.locations import Location
from migrate.english import counted, listed
from migrate.matter import Matter
from migrate.record import ACCEPT, SEVERITIES, Accepted, CellChange, Change, Receipt, Status
from migrate.run.result import FileInfo, Result
from migrate.run.validation import Validation
from migrate.standards.mappings import letters


def versions(file: FileInfo) -> str:
    kind = "A spec for Define-XML" if file.is_workbook else "Define-XML"
    return f"{kind} {file.define_version}, {file.standard or 'no standard'}"


def cell_name(change: CellChange) -> str:
    return change.cell or f"{change.source_cell} of the source, whose row is deleted"


def validity(file: FileInfo) -> str:
    errors = file.schema_errors
    if not errors:
        return "schema-valid"
    inherited = sum(error.inherited for error in errors)
    return counted(len(errors), "schema error") + (f", {inherited} inherited" if inherited else "")


def tally(words: list[str], order: tuple[str, ...]) -> str:
    counts = Counter(words)
    return ", ".join(f"{counts[word]} {word}" for word in order if counts[word]) or "none"


def spoken(location: str) -> str:
    """A location as a person would say it. A decision may be written either way."""
    return Location.of(location).spoken


def field_label(matter: Matter) -> str:
    return label_of(matter.field, matter.answer_at[0])


def way_out(group: Sequence[Matter]) -> str:
    """The fields of the decisions that settle some matters, each with its label."""
    own = [(m.field, m.answer_at[0]) for m in group if m.field]
    suggested = [(row.field, row.location) for m in group for row in m.suggested]
    fields = dict(own + suggested)
    labelled = "; ".join(_labelled(field, label_of(field, at)) for field, at in fields.items())
    return f"[{labelled or ACCEPT + group[0].raised_by}]"


def _labelled(field: str, label: str) -> str:
    return field if letters(field) == letters(label) else f"{field}: {label}"


def is_folded(change: Change) -> bool:
    """Whether a change needs no reading."""
    return _is_of_notation(change) or change.is_restorable


def _is_of_notation(change: Change) -> bool:
    """That includes the standard's spelling of a value, and a name repeated as the SAS name."""
    if change.kind != "exact" or change.rule.startswith("decided"):
        return False
    if change.before is None:
        return change.field in ("SASFieldName", "SASDatasetName")
    return letters(change.before) == letters(change.after or "")


def folded_tally(result: Result) -> str:
    parts = []
    if notations := sum(map(_is_of_notation, result.changes)):
        parts.append(f"{counted(notations, 'change')} of notation only")
    if sources := sum(change.is_restorable for change in result.changes):
        parts.append(f"{counted(sources, 'origin')} that lost only the usual Source")
    return listed(parts)


def changes_tally(result: Result) -> str:
    return tally([change.kind for change in result.changes], ("exact", "assumed", "lost"))


def proof(result: Result) -> str:
    if result.left_undone:
        missed = counted(len(result.left_undone), "difference")
        return f"The record misses {missed}, because a rule was skipped."
    if not result.unexplained:
        return "Every difference between the source and the output is in the record."
    return (
        f"The record misses {counted(len(result.unexplained), 'difference')}. That is a bug in "
        "define-migrate: do not use this output, and please report it."
    )


def questions_tally(result: Result) -> str:
    counts = result.verdict.open
    asked = ["blocking"] * counts["blocking"] + ["to confirm"] * counts["question"]
    doubts = f"; {counted(counts['doubt'], 'doubt')}" if counts["doubt"] else ""
    return tally(asked, ("blocking", "to confirm")) + doubts


def errors_tally(result: Result) -> str:
    verdict = result.verdict
    asked = verdict.errors - verdict.open["error"]
    words = counted(verdict.errors, "error") + (f", {asked} of them asked about" if asked else "")
    if accepted := sum(finding.severity != "Warning" for finding, _ in result.accepted_findings):
        words += f", besides {accepted} that you accepted"
    return f"{words}; {counted(len(result.findings) - verdict.errors, 'warning')}"


def how_given(receipt: Receipt) -> str:
    if receipt.is_kept:
        return "kept for the way back"
    return "as offered" if receipt.is_as_offered else "typed"


def reason_for(accepted: Accepted) -> str:
    not_compared = " (Accepted under 0.3.0, and not compared with what is found now.)"
    return accepted.reason + ("" if accepted.is_compared else not_compared)


def receipts_tally(result: Result) -> str:
    return tally([receipt.status for receipt in result.receipts], get_args(Status))


def findings_tally(validation: Validation) -> str:
    return tally([finding.severity for finding in validation.findings], SEVERITIES)


def checks_tally(result: Result) -> str:
    new, resolved = len(result.new_findings), len(result.resolved_findings)
    lacking = len(result.already_lacking)
    inherited = counted(len(result.findings) - new - lacking, "finding")
    already = f", {lacking} about what the 1.0 source already lacked" if lacking else ""
    return f"{inherited} inherited{already}, {resolved} resolved, {new} new"
