"""What a migration leaves for the user to settle, once its output has been checked."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from migrate.decisions.row import Row
from migrate.decisions.seen import Seen, together
from migrate.decisions.table import Table
from migrate.document.schema import SchemaError
from migrate.document.views import STUDY
from migrate.english import counted, listed
from migrate.grouping import grouped
from migrate.record import Accepted, Change, Doubt, Finding, Question, Receipt, answer_field
from migrate.review import matters
from migrate.review.acceptance import Acceptance
from migrate.review.baseline import Baseline
from migrate.review.matters import Matter, Need
from migrate.review.receipts import Audit
from migrate.review.shown import Shown

# A rule's own blocking question about a field says all that these Reject findings would.
_ASKED_AS = {"DD0150": ("standard", "ct_version"), "DD0021": ("standard",), "DD0022": ("standard",)}
Asked = set[tuple[str, str | None]]
"""Locations, each with the field that is asked for there."""


@dataclass(frozen=True)
class Raised:
    """All that the rules have raised, and the decisions that may close some of it."""

    changes: Sequence[Change]
    questions: Sequence[Question]
    doubts: Sequence[Doubt]
    table: Table
    audit: Audit
    shown: Shown
    baseline: Baseline | None
    """None if no row will be written. That saves 12% of the migration of CDISC's SDTM example."""


@dataclass(frozen=True)
class Conclusion:
    changes: tuple[Change, ...]
    questions: tuple[Question, ...]
    findings: tuple[Finding, ...]
    doubts: tuple[Doubt, ...]
    matters: tuple[Matter, ...]
    accepted: tuple[Accepted, ...]
    accepted_findings: tuple[tuple[Finding, str], ...]
    receipts: tuple[Receipt, ...]
    notes: tuple[str, ...]
    closed_by: Mapping[Row, Seen]
    """The matters that each acceptance has closed."""


def conclude(
    raised: Raised, found: Sequence[Finding], fresh: set[Finding], errors: Sequence[SchemaError]
) -> Conclusion:
    """`fresh` are the findings that the source did not have as such."""
    shown, about_rows = raised.shown, raised.audit.questions
    asked = [*_invalid(errors), *_unanswered(raised)]
    changes = [_confirmed(change, raised.audit) for change in raised.changes]
    assumed = [change for change in changes if change.kind == "assumed"]
    acceptance = Acceptance(raised.table, shown, [*asked, *about_rows, *found, *assumed])

    findings = acceptance.findings(found)
    changes = list(map(acceptance.change, changes))
    assumed = [change for change in changes if change.kind == "assumed"]
    # A rule's question and a finding about the same field are one matter, accepted as one.
    closed = {key for finding in set(found) - set(findings) for key in _answers(finding)}
    asked = [question for question in asked if not (_asks(question) and _asks(question) <= closed)]
    own = acceptance.questions([*asked, *about_rows])
    own += acceptance.questions(acceptance.about_changes())
    needs = dict(_needs(findings, fresh, asked, own))
    questions = own + [
        _as_question(f, need) for f, need in needs.items() if need in ("blocking", "question")
    ]
    doubts = _open_doubts(raised.doubts, assumed)

    routine = _routine(assumed, doubts, questions)
    unlisted = grouped(set(assumed) - set(routine), lambda change: (change.rule, change.location))
    asking = [
        *(matter for question in own for matter in matters.of_question(question, shown)),
        *map(matters.of_doubt, doubts),
    ]
    open_matters = [
        *(_with_assumptions(matter, unlisted, shown) for matter in asking),
        *(
            replace(matters.of_finding(f, need), shown=(shown.finding(f),))
            for f, need in needs.items()
        ),
        *matters.of_assumptions(routine, shown),
    ]
    receipts = raised.audit.receipts | acceptance.receipts()
    return Conclusion(
        changes=tuple(changes),
        questions=tuple(sorted(questions, key=lambda question: not question.blocking)),
        findings=tuple(findings),
        doubts=tuple(doubts),
        matters=tuple(_for_rows(matter, raised) for matter in open_matters),
        accepted=acceptance.accepted,
        accepted_findings=tuple(acceptance.explained),
        receipts=tuple(receipts[row] for row in raised.table.rows),
        notes=(*raised.audit.notes, *acceptance.notes()),
        closed_by=acceptance.closed_by(),
    )


def _invalid(errors: Sequence[SchemaError]) -> list[Question]:
    message = (
        f"The output has {counted(len(errors), 'schema error')}, in "
        f"{listed((error.location for error in errors), 3)}. Each is listed as a finding. Correct "
        "them with decisions or in the source, and run again."
    )
    return [Question("DD0001", STUDY, message, blocking=True)] if errors else []


def _unanswered(raised: Raised) -> Iterator[Question]:
    for question in raised.questions:
        field = answer_field(question)
        answered = [at for at in question.locations if (at, field) in raised.audit.settled]
        if still_open := question.without(answered):
            yield still_open


def _confirmed(change: Change, audit: Audit) -> Change:
    """An assumption that a decision agrees with is no longer one."""
    row = audit.settled.get((change.location, answer_field(change)))
    return change.settled(f"Confirmed by {row}.") if row and change.kind == "assumed" else change


def _answers(finding: Finding) -> Asked:
    return {(at, finding.answer) for at in finding.answer_at}


def _asks(question: Question) -> Asked:
    return {(at, question.answer[0]) for at in question.locations} if question.answer else set()


def _needs(
    findings: Iterable[Finding], fresh: set[Finding], asked: list[Question], own: list[Question]
) -> Iterator[tuple[Finding, Need]]:
    """Every Reject blocks. An error is a question, unless the source had it or a rule has asked."""
    fields = {key for question in asked for key in _asks(question)}
    fields |= {(offer.location, offer.field) for question in asked for offer in question.offers}
    blocked = {key for question in own if question.blocking for key in _asks(question)}
    blocked_fields = {field for _, field in blocked}
    for finding in findings:
        answers = _answers(finding)
        is_asked = (bool(answers) and answers <= fields) or (finding.location, "present") in fields
        if finding.severity == "Reject" and blocked_fields.isdisjoint(
            _ASKED_AS.get(finding.rule, ())
        ):
            yield finding, "blocking"
        elif finding.severity == "Error" and finding in fresh and not is_asked:
            yield finding, "question"
        elif blocked.isdisjoint(answers):
            yield finding, "warning" if finding.severity == "Warning" else "error"


def _as_question(finding: Finding, need: Need) -> Question:
    return Question(
        rule=finding.rule,
        location=finding.location,
        message=finding.message,
        blocking=need == "blocking",
        answer=(finding.answer, "") if finding.answer else None,
        covers=() if finding.answer_at == (finding.location,) else finding.answer_at,
        suggestion=finding.suggestion,
        cause=finding.cause,
        offers=finding.offers,
    )


def _open_doubts(doubts: Iterable[Doubt], assumed: list[Change]) -> list[Doubt]:
    unconfirmed = {(change.location, change.answer) for change in assumed}
    left = (
        (doubt, tuple(at for at in doubt.covers if (at, doubt.answer) in unconfirmed))
        for doubt in doubts
    )
    return [replace(doubt, covers=covers) for doubt, covers in left if covers]


def _routine(assumed: list[Change], doubts: list[Doubt], questions: list[Question]) -> list[Change]:
    elsewhere = {(at, doubt.answer[0]) for doubt in doubts for at in doubt.covers}
    elsewhere |= {(q.location, q.answer[0]) for q in questions if q.answer}
    return [c for c in assumed if (c.location, answer_field(c)) not in elsewhere]


def _with_assumptions(
    matter: Matter, unlisted: Mapping[tuple[str, str], list[Change]], shown: Shown
) -> Matter:
    """An assumption that a question or a doubt stands for is accepted along with that."""

    def with_those_at(location: str, own: Seen) -> Seen:
        assumptions = [shown.assumption(c) for c in unlisted.get((matter.rule, location), ())]
        both = together([own, *assumptions])
        return replace(both, quotes=own.quotes or both.quotes)

    return replace(matter, shown=tuple(map(with_those_at, matter.accept_at, matter.shown)))


def _for_rows(matter: Matter, raised: Raised) -> Matter:
    names, baseline = raised.shown.names, raised.baseline
    if baseline:
        offered = matter.value, matter.suggestion
        places = matter.answer_at if matter.field else ()
        matter = replace(
            matter,
            asked=tuple(baseline.for_answer(at, matter.field, *offered) for at in places),
            offered_for=tuple(baseline.for_answer(*offer) for offer in matter.offers),
        )
    return replace(
        matter,
        accept_at=tuple(names.in_a_row(at, None) for at in matter.accept_at),
        answer_at=tuple(names.in_a_row(at, matter.field) for at in matter.answer_at),
        offers=tuple(
            offer._replace(location=names.in_a_row(offer.location, offer.field))
            for offer in matter.offers
        ),
    )
