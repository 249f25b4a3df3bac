"""What is left to settle after a migration, whether a rule, a check or a doubt has raised it.

The screen, --review, the review page and the saved table all show these.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, get_args

from migrate.checks.finding import Finding
from migrate.decisions.row import ACCEPT
from migrate.english import counted
from migrate.grouping import grouped
from migrate.record import Change, Decision, Doubt, Question

Need = Literal["blocking", "doubt", "question", "error", "warning", "routine"]
"""From the greatest need to the least. An error or a warning here is one that is no question."""


@dataclass(frozen=True, slots=True, kw_only=True)
class Matter:
    """One thing that a person must answer or accept."""

    need: Need
    rule: str
    location: str
    text: str
    """What it shares with the rest of its topic: the question, the reason or the remedy."""
    title: str = ""
    """For a finding, what its check finds."""
    detail: str = ""
    """What is particular to it."""
    accept_at: tuple[str, ...]
    field: str = ""
    """The field that answers it. Blank if no decision can change it."""
    answer_at: tuple[str, ...] = ()
    value: str = ""
    """What is assumed so far."""
    suggestion: str = ""
    publishing_set: str = ""
    """The set of terminology whose date is asked for."""

    @property
    def name(self) -> str:
        return f"{self.publishing_set} terminology" if self.publishing_set else self.location

    @property
    def accept_field(self) -> str:
        return ACCEPT + self.rule

    def answered(self, value: str, note: str) -> list[Decision]:
        if self.publishing_set and "=" not in value:
            value = f"{self.publishing_set}={value}"
        return [Decision(at, self.field, value, note) for at in self.answer_at]

    def accepted(self, reason: str) -> list[Decision]:
        return [Decision(at, self.accept_field, reason) for at in self.accept_at]


Topic = list[Matter]
"""Matters that have one cause, and that one answer can settle."""


def topics(matters: Iterable[Matter]) -> list[Topic]:
    """The most pressing first."""
    by_need = sorted(matters, key=lambda matter: get_args(Need).index(matter.need))
    return list(grouped(by_need, _topic).values())


def _topic(matter: Matter) -> Hashable:
    if matter.title or matter.need == "routine":
        return matter.need, matter.rule, matter.title
    dataset = matter.location.partition(".")[0] if matter.need == "doubt" else ""
    return matter.need, matter.rule, matter.text, matter.field, dataset


def of_question(question: Question) -> Iterator[Matter]:
    field, value = question.answer or ("", "")
    for location in question.locations:
        for its_set in question.publishing_sets or ("",):
            yield Matter(
                need="blocking" if question.blocking else "question",
                rule=question.rule,
                location=location,
                text=question.message,
                accept_at=(location,),
                field=field,
                answer_at=(location,),
                value=value,
                suggestion=question.suggestion,
                publishing_set=its_set,
            )


def of_finding(finding: Finding, need: Need) -> Matter:
    """A finding about a term is reported at its codelist, but is a matter of that term alone."""
    is_of_a_part = bool(finding.covers) and finding.location not in finding.covers
    location = finding.covers[0] if is_of_a_part else finding.location
    return Matter(
        need=need,
        rule=finding.rule,
        location=location,
        text=finding.remedy,
        title=finding.title,
        detail=finding.cause,
        accept_at=(location,),
        field=finding.answer or "",
        answer_at=finding.answer_at,
        suggestion=finding.suggestion,
    )


def of_doubt(doubt: Doubt) -> Matter:
    return Matter(
        need="doubt",
        rule=doubt.rule,
        location=doubt.location,
        text=doubt.reason,
        detail=counted(len(doubt.covers), "value-level item") if len(doubt.covers) > 1 else "",
        accept_at=doubt.covers,
        field=doubt.answer[0],
        answer_at=doubt.covers,
        value=doubt.answer[1],
    )


def of_assumptions(changes: Iterable[Change]) -> Iterator[Matter]:
    """A rule's commonest reason stands for all of its assumptions."""
    for of_rule in grouped(changes, lambda change: change.rule).values():
        commonest = max(grouped(of_rule, lambda change: change.reason).values(), key=len)
        for change in of_rule:
            field, value = change.answer or ("", "")
            yield Matter(
                need="routine",
                rule=change.rule,
                location=change.location,
                text=commonest[0].reason,
                detail=f"Its {change.field} is now: {change.after}." if change.after else "",
                accept_at=(change.location,),
                field=field,
                answer_at=(change.location,),
                value=value,
            )
