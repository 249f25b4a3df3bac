"""The public records that show matters in the shapes of earlier releases."""

from collections.abc import Hashable, Iterable
from dataclasses import replace

from migrate.english import listed
from migrate.facts import compared, flattened, group_key
from migrate.grouping import grouped
from migrate.matter import Matter
from migrate.record import Doubt, Finding, Offer, Question

_MOST_CAUSES = 4


def as_finding(matter: Matter) -> Finding:
    breach = matter.breach
    assert breach is not None
    return Finding(
        rule=matter.rule,
        severity=breach.severity,
        location=matter.reported_at,
        line=breach.line,
        cause=matter.cause,
        title=matter.title,
        remedy=matter.remedy,
        answer=matter.field or None,
        answer_at=matter.answer_at,
        suggestion=matter.suggested_value,
        covers=matter.covers,
        cdisc_rules=breach.cdisc_rules,
        in_full=_values(matter),
        offers=_offers(matter),
        pinnacle21_rule=breach.pinnacle21_rule,
        sheet=breach.sheet,
        cell=breach.cell,
    )


def as_doubt(matter: Matter) -> Doubt:
    answer = matter.field, matter.assumed
    return Doubt(matter.rule, matter.location, matter.text, answer, matter.covers)


def as_questions(matters: Iterable[Matter]) -> list[Question]:
    """What a rule asks of several things within one place is one question."""
    asking = (_asking(matter) for matter in matters if matter.need in ("blocking", "question"))
    questions = (_together(same) for same in grouped(asking, _question_key).values())
    return sorted(questions, key=lambda question: not question.blocking)


def _asking(matter: Matter) -> Matter:
    """A question is under the name of the rule that asked it, even if a check finds it too."""
    return replace(matter, rule=matter.raised_by)


def _question_key(matter: Matter) -> Hashable:
    if matter.breach or not (matter.within or matter.publishing_set):
        return matter.id
    return matter.rule, matter.reported_at, matter.need, group_key(matter.found)


def _together(matters: list[Matter]) -> Question:
    first = matters[0]
    question = _as_question(first)
    if first.breach:
        return question
    if len({matter.suggested_value for matter in matters}) > 1 or question.offers:
        rows = dict.fromkeys(row for matter in matters for row in matter.suggested)
        question = replace(question, suggestion="", offers=tuple(rows))
    return replace(
        question,
        message=_message(matters),
        covers=tuple(at for matter in matters if matter.within for at in matter.covers),
        publishing_sets=tuple(filter(None, (matter.publishing_set for matter in matters))),
    )


def _message(matters: list[Matter]) -> str:
    sentences = list(dict.fromkeys(matter.cause for matter in matters[:_MOST_CAUSES]))
    if others := listed((matter.name for matter in matters[_MOST_CAUSES:]), 6):
        sentences.append(f"Similar, each with its own values: {others}.")
    return " ".join([*sentences, matters[0].remedy]).strip()


def _as_question(matter: Matter) -> Question:
    is_answered_elsewhere = matter.answer_at != (matter.reported_at,)
    return Question(
        rule=matter.rule,
        location=matter.reported_at,
        message=matter.text,
        blocking=matter.need == "blocking",
        answer=(matter.field, matter.assumed) if matter.field else None,
        covers=matter.answer_at if is_answered_elsewhere else (),
        suggestion=matter.suggested_value,
        cause=matter.cause if matter.breach else "",
        in_full=_values(matter),
        offers=_offers(matter),
    )


def _offers(matter: Matter) -> tuple[Offer, ...]:
    return () if matter.suggested_value else matter.suggested


def _values(matter: Matter) -> tuple[str, ...]:
    """All of each list that its message may cut short."""
    lists = (fact for fact in compared(matter.found).values() if isinstance(fact, tuple))
    return tuple(str(value) for fact in lists for value in flattened(fact))
