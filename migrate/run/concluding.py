"""Turn a migrated define into its result: what is left to settle, and the views of that."""

from collections.abc import Iterable
from dataclasses import replace

from migrate.matter import Matter
from migrate.record import Decision, Finding
from migrate.review.conclusion import conclude
from migrate.review.forms import Form
from migrate.review.open_rows import open_rows
from migrate.review.stamping import stamped
from migrate.review.views import as_doubt, as_finding, as_questions
from migrate.run.history import compare_findings
from migrate.run.pipeline import Migrated
from migrate.run.result import Result


def conclude_run(done: Migrated) -> Result:
    raised, recogniser = done.raised, done.raised.recogniser
    found = recogniser.identified(done.findings)
    version = done.source.define_version
    history = compare_findings(done.source_findings, found, done.moves, version)
    fresh = {finding.id for finding in (*history.new, *history.already_lacking)}
    left = conclude(raised, found, fresh, done.output.schema_errors)
    acceptance = left.acceptance
    of_rows = raised.audit.receipts | acceptance.receipts()
    receipts = tuple(of_rows[row] for row in raised.table.rows)

    forms: dict[str, Form] = {}
    settled: tuple[Decision, ...] = ()
    if raised.baseline:
        forms = {m.id: Form.of(m, recogniser, raised.baseline) for m in left.matters}
        settled = tuple(stamped(done.settled, raised.baseline, raised.audit.outdated, acceptance))

    views = {finding.id: as_finding(finding) for finding in found}
    reasons = {own: closing.row.value for own, closing in acceptance.closings.items()}

    def still_open(findings: Iterable[Matter]) -> tuple[Finding, ...]:
        return tuple(views[finding.id] for finding in findings if finding.id not in reasons)

    return Result(
        input=done.source,
        output=done.output,
        xml=done.xml,
        changes=left.changes,
        questions=tuple(as_questions(left.matters)),
        notes=(*done.notes, *raised.audit.notes, *acceptance.notes()),
        findings=still_open(found),
        new_findings=still_open(history.new),
        already_lacking=still_open(history.already_lacking),
        resolved_findings=tuple(map(as_finding, history.resolved)),
        decisions=(*settled, *open_rows(forms, settled, receipts)),
        earlier_decisions=settled,
        unexplained=done.unexplained,
        left_undone=done.left_undone,
        doubts=tuple(as_doubt(matter) for matter in left.matters if matter.need == "doubt"),
        accepted=acceptance.accepted,
        receipts=receipts,
        matters=left.matters,
        evidence=done.evidence,
        not_checked=done.not_checked,
        releases=done.releases,
        accepted_findings=tuple((views[own], reasons[own]) for own in views if own in reasons),
        data_folder=done.data_folder,
        row_names=replace(recogniser.names, things=()),
        accepted_losses=tuple(
            (closing.matter, closing.row.value)
            for closing in acceptance.closings.values()
            if closing.matter.need == "loss"
        ),
        forms=forms,
    )
