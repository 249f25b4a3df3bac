"""What a migration leaves for the user to settle, once its output has been checked."""

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import chain

from migrate.decisions.table import Table
from migrate.document.schema import SchemaError
from migrate.document.views import STUDY
from migrate.english import sentence_case
from migrate.facts import Aside, Facts
from migrate.grouping import grouped
from migrate.matter import Matter, ask
from migrate.record import Change
from migrate.review.acceptance import Acceptance
from migrate.review.baseline import Baseline
from migrate.review.groups import groups
from migrate.review.of_changes import OfAChange, matter_of
from migrate.review.one_fault import of_one_validation, one_for_each_fault
from migrate.review.receipts import Audit
from migrate.review.recognition import Recogniser


class OutputIsInvalid(Facts):
    title = "The output breaks the Define-XML schema"
    says = "The output has {errors:counted schema error}, in {places}."
    advice = (
        "Follow the matter at each such place, which says what is wrong and how to correct it. "
        "Accepting a schema error does not make the file valid."
    )
    aspect = "all"
    errors: Aside[int]
    places: Aside[tuple[str, ...]]


@dataclass(frozen=True)
class Raised:
    """All that the rules have raised, and the decisions that may close some of it."""

    changes: Sequence[Change]
    matters: Sequence[Matter]
    """The questions and the doubts."""
    table: Table
    audit: Audit
    recogniser: Recogniser
    baseline: Baseline | None
    """None if no row will be written. That saves 12% of the migration of CDISC's SDTM example."""


@dataclass(frozen=True)
class Conclusion:
    changes: tuple[Change, ...]
    """An assumption that the user has confirmed or accepted is exact here."""
    matters: tuple[Matter, ...]
    """All that is open, the most pressing first."""
    acceptance: Acceptance


def conclude(
    raised: Raised, findings: Sequence[Matter], fresh: Container[str], errors: Sequence[SchemaError]
) -> Conclusion:
    """`fresh` has the ids of the findings that the source did not have as such."""
    identified, settled = raised.recogniser.identified, raised.audit.settled
    changes = [_confirmed(change, raised.audit) for change in raised.changes]
    raising = {index: m for index, change in enumerate(changes) if (m := matter_of(change))}
    of_changes = identified(raising.values())
    doubts = [matter for matter in raised.matters if matter.need == "doubt"]
    unanswered = (
        matter
        for matter in raised.matters
        if matter.need != "doubt" and (matter.location, matter.field) not in settled
    )
    questions = identified([*_invalid(errors), *unanswered, *raised.audit.questions])

    found = of_one_validation(list(_with_needs(findings, fresh, questions)))
    faults = one_for_each_fault(questions, found)
    acceptance = Acceptance(raised.table, raised.recogniser, [*questions, *findings, *of_changes])
    faults = acceptance.left_open(faults)
    unsettled = acceptance.left_open(of_changes)
    faults += acceptance.left_open(identified(acceptance.about_changes()))

    for index, matter in zip(raising, of_changes, strict=True):
        if matter.need == "routine" and (closing := acceptance.closings.get(matter.id)):
            accepts = f"{sentence_case(str(closing.row))} accepts that: {closing.row.value}"
            changes[index] = changes[index].settled(f"{changes[index].reason} {accepts}")
    asking = [*_not_waiting(faults), *identified(_open_doubts(doubts, unsettled))]
    in_groups = groups(_with_assumptions(asking, unsettled))
    return Conclusion(tuple(changes), tuple(chain.from_iterable(in_groups)), acceptance)


def _invalid(errors: Sequence[SchemaError]) -> list[Matter]:
    found = OutputIsInvalid(len(errors), tuple(dict.fromkeys(error.location for error in errors)))
    return ask(STUDY, found, need="blocking", rule="DD0001") if errors else []


def _confirmed(change: Change, audit: Audit) -> Change:
    """An assumption that a decision agrees with is no longer one."""
    row = change.answer and audit.settled.get((change.location, change.answer[0]))
    return change.settled(f"Confirmed by {row}.") if row and change.kind == "assumed" else change


def _answers(matter: Matter) -> set[tuple[str, str]]:
    return {(location, matter.field) for location in matter.answer_at}


def _with_needs(
    findings: Iterable[Matter], fresh: Container[str], questions: Sequence[Matter]
) -> Iterator[Matter]:
    """An error is a question, unless the source had it or a rule's question will settle it."""
    asked = {answer for question in questions for answer in _answers(question)}
    asked |= {(row.location, row.field) for question in questions for row in question.suggested}
    for finding in findings:
        answers = _answers(finding)
        may_go = (finding.reported_at, "present") in asked
        is_asked = may_go or (bool(answers) and answers <= asked)
        is_a_question = finding.need == "error" and finding.id in fresh and not is_asked
        yield replace(finding, need="question") if is_a_question else finding


def _not_waiting(faults: Sequence[Matter]) -> Iterator[Matter]:
    """A finding that the answer to a rule's blocking question will settle waits for that."""
    blocking = (m for m in faults if m.need == "blocking" and not m.breach)
    awaited = {answer for matter in blocking for answer in _answers(matter)}
    for matter in faults:
        if matter.need not in ("error", "warning") or awaited.isdisjoint(_answers(matter)):
            yield matter


def _open_doubts(doubts: Iterable[Matter], unsettled: Iterable[Matter]) -> Iterator[Matter]:
    """A doubt lasts as long as the assumption that it is about."""
    assumed = {(matter.location, matter.field, matter.assumed) for matter in unsettled}
    for doubt in doubts:
        left = tuple(at for at in doubt.covers if (at, doubt.field, doubt.assumed) in assumed)
        if left:
            yield replace(doubt, covers=left, answer_at=left)


def _with_assumptions(asking: Sequence[Matter], of_changes: Sequence[Matter]) -> Iterator[Matter]:
    """An assumption that a question or a doubt is about is a part of that, and no routine."""
    assumed_at = grouped((m for m in of_changes if m.need == "routine"), lambda m: m.location)
    taken: set[str] = set()
    for matter in asking:
        is_a_rules = not matter.breach
        nearby = (a for at in matter.covers if is_a_rules for a in assumed_at.get(at, ()))
        own = [assumption for assumption in nearby if _is_about(matter, assumption)]
        taken.update(assumption.id for assumption in own)
        yield replace(matter, parts=(*matter.whole, *own)) if own else matter
    yield from (matter for matter in of_changes if matter.id not in taken)


def _is_about(question: Matter, assumption: Matter) -> bool:
    assert isinstance(assumption.found, OfAChange)
    has_its_field = bool(question.field) and question.field == assumption.field
    return has_its_field or question.found in assumption.found.reasons
