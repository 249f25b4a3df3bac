"""One fault is one matter, though a rule may ask about it and a check find it too."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import get_args

from migrate.document.locations import Kind
from migrate.document.views import STUDY
from migrate.matter import Matter, Need


def one_for_each_fault(questions: Sequence[Matter], findings: Sequence[Matter]) -> list[Matter]:
    """Each question is joined with the findings that it says it is the same as."""
    found_at: dict[tuple[str, str], list[Matter]] = {}
    for finding in findings:
        for key in ((part.rule, at) for part in finding.whole for at in _places(part)):
            found_at.setdefault(key, []).append(finding)
    faults: list[list[Matter]] = []
    fault_of: dict[str, list[Matter]] = {}
    for question in questions:
        keys = ((rule, question.location) for rule in question.same_as)
        twins = list({f.id: f for key in keys for f in found_at.get(key, ())}.values())
        joined = (fault_of[twin.id] for twin in twins if twin.id in fault_of)
        # A check reports a shared definition once, and a rule asks about each of its uses.
        if earlier := next((fault for fault in joined if _are_alike(fault[0], question)), None):
            earlier.append(question)
            continue
        own = [twin for twin in twins if twin.id not in fault_of]
        faults.append([question, *(part for twin in own for part in twin.whole)])
        fault_of |= {twin.id: faults[-1] for twin in own}
    return [*map(_as_one, faults), *(f for f in findings if f.id not in fault_of)]


def of_one_validation(findings: Sequence[Matter]) -> list[Matter]:
    """Two checks may find one fault too, as when a dataset's file is neither read nor linked."""
    naming = [finding for finding in findings if finding.same_as]
    others = [finding for finding in findings if not finding.same_as]
    by_id = {fault.id: fault for fault in one_for_each_fault(naming, others)}
    return [by_id[finding.id] for finding in findings if finding.id in by_id]


def _places(finding: Matter) -> Iterator[str]:
    yield from dict.fromkeys((*finding.covers, finding.reported_at))
    if finding.at.kind is Kind.STANDARD:  # What the study says of its guide in 2.0.
        yield STUDY


def _are_alike(one: Matter, other: Matter) -> bool:
    return one.location != other.location and (one.rule, one.found) == (other.rule, other.found)


def _as_one(parts: list[Matter]) -> Matter:
    """The rule knows how the fault came about, and the check gives the id that `validate` has."""
    if parts[0].breach:
        return replace(parts[0], parts=tuple(parts) if parts[1:] else ())
    questions = [part for part in parts if not part.breach]
    findings = [part for part in parts if part.breach]
    if not findings:
        return questions[0]
    question, finding = questions[0], findings[0]
    answering = questions if question.field or question.suggested else [finding]
    suggested = tuple(row for part in answering for row in part.suggested)
    if not suggested and finding.is_offered:
        suggested = finding.suggested
    return replace(
        question,
        id=finding.id,
        rule=finding.rule,
        need=min((part.need for part in parts), key=get_args(Need).index),
        field=answering[0].field,
        answer_at=tuple(at for part in answering for at in part.answer_at),
        suggested=suggested,
        covers=tuple(part.location for part in questions),
        parts=tuple(parts),
    )
