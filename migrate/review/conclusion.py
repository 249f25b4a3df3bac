"""What a migration leaves for the user to settle, once its output has been checked."""

from collections.abc import Iterator
from dataclasses import replace

from migrate.checks.finding import Finding
from migrate.document.views import STUDY
from migrate.english import counted, listed
from migrate.record import Question
from migrate.review.acceptance import Acceptance
from migrate.review.matters import rows_to_save
from migrate.run.result import Result

# A rule's own blocking question about a field says all that these Reject findings would.
_ASKED_AS = {"DD0150": ("standard", "ct_version"), "DD0021": ("standard",), "DD0022": ("standard",)}


def conclude(result: Result, acceptance: Acceptance) -> Result:
    findings = acceptance.findings(result.findings)
    still_open = set(findings)
    # A rule's question and a finding about the same field are one matter, accepted as one.
    accepted = {key for f in result.findings if f not in still_open for key in _answered_by(f)}
    own = [q for q in result.questions if not (_asks(q) and _asks(q) <= accepted)]
    changes = tuple(map(acceptance.change, result.changes))
    assumed = {change.location for change in changes if change.kind == "assumed" and change.answer}
    result = replace(
        result,
        changes=changes,
        findings=tuple(findings),
        new_findings=tuple(f for f in result.new_findings if f in still_open),
        already_lacking=tuple(f for f in result.already_lacking if f in still_open),
        doubts=tuple(doubt for doubt in result.doubts if not assumed.isdisjoint(doubt.covers)),
    )
    questions = acceptance.questions([*_invalid(result), *own])
    questions += _from_findings(result, own, questions)
    questions.sort(key=lambda question: not question.blocking)
    result = replace(
        result,
        questions=tuple(questions),
        accepted=acceptance.accepted,
        notes=(*result.notes, *acceptance.notes),
    )
    earlier = result.decisions
    return replace(result, earlier_decisions=earlier, decisions=(*earlier, *rows_to_save(result)))


def _answered_by(finding: Finding) -> set[tuple[str, str | None]]:
    return {(at, finding.answer) for at in finding.answer_at}


def _asks(question: Question) -> set[tuple[str, str | None]]:
    locations = question.covers or (question.location,)
    return {(at, question.answer[0]) for at in locations} if question.answer else set()


def _invalid(result: Result) -> list[Question]:
    errors = result.output.schema_errors
    message = (
        f"The output has {counted(len(errors), 'schema error')}, in "
        f"{listed((error.location for error in errors), 3)}. Each is listed as a finding. Correct "
        "them with decisions or in the source, and run again."
    )
    return [Question("DD0001", STUDY, message, blocking=True)] if errors else []


def _from_findings(
    result: Result, asked: list[Question], still_open: list[Question]
) -> Iterator[Question]:
    """Every Reject blocks. An error is a question, unless the source had it or a rule has asked."""
    blocked = {q.answer[0] for q in still_open if q.blocking and q.answer}
    fields = {key for question in asked for key in _asks(question)}
    fresh = {*result.new_findings, *result.already_lacking}
    for finding in result.findings:
        blocks = finding.severity == "Reject"
        if blocks:
            is_asked = not blocked.isdisjoint(_ASKED_AS.get(finding.rule, ()))
        else:
            is_asked = bool(finding.answer) and _answered_by(finding) <= fields
            is_asked |= (finding.location, "present") in fields
        if not is_asked and (blocks or (finding.severity == "Error" and finding in fresh)):
            yield _as_question(finding, blocks)


def _as_question(finding: Finding, blocks: bool) -> Question:
    answer = (finding.answer, "") if finding.answer else None
    covers = () if finding.answer_at == (finding.location,) else finding.answer_at
    return Question(
        rule=finding.rule,
        location=finding.location,
        message=finding.message,
        blocking=blocks,
        answer=answer,
        covers=covers,
        suggestion=finding.suggestion,
        cause=finding.cause,
    )
