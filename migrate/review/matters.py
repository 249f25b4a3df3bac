"""What is left to settle after a migration, whether a rule, a check or a doubt has raised it.

The screen, --review, the review page and the saved table all show these.
"""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from itertools import zip_longest
from typing import Literal, get_args

from migrate.decisions.seen import Seen, together
from migrate.document.locations import ANY
from migrate.english import counted
from migrate.grouping import grouped
from migrate.record import ACCEPT, Change, Decision, Doubt, Finding, Offer, Question
from migrate.review.shown import Shown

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
    shown: tuple[Seen, ...] = ()
    """For each of `accept_at`, what accepting it there closes."""
    asked: tuple[Seen, ...] = ()
    """For each of `answer_at`, what an answer there is an answer to."""
    offers: tuple[Offer, ...] = ()
    """The rows that settle it together, where one suggestion cannot."""
    offered_for: tuple[Seen, ...] = ()
    """For each of `offers`, what it is an answer to."""

    @property
    def has_suggestion(self) -> bool:
        return bool(self.suggestion or self.offers)

    @property
    def is_offered(self) -> bool:
        """Whether "all suggestions" has its own. A warning's single value is only a hint."""
        return bool(self.offers) or (bool(self.suggestion) and self.need != "warning")

    @property
    def name(self) -> str:
        return f"{self.publishing_set} terminology" if self.publishing_set else self.location

    @property
    def accept_field(self) -> str:
        return ACCEPT + self.rule

    def answered(self, value: str, note: str) -> list[Decision]:
        if self.publishing_set and value and "=" not in value:
            value = f"{self.publishing_set}={value}"
        places = zip_longest(self.answer_at, self.asked)
        return [
            r for at, seen in places for r in seeing(Decision(at, self.field, value, note), seen)
        ]

    def suggested(self, note: str = "") -> list[Decision]:
        """All the rows of its suggestion."""
        if self.suggestion:
            return self.answered(self.suggestion, note)
        rows = (Decision(offer.location, offer.field, offer.value, note) for offer in self.offers)
        return [
            own for row, seen in zip_longest(rows, self.offered_for) for own in seeing(row, seen)
        ]

    def accepted(self, reason: str, note: str = "") -> list[Decision]:
        places = zip_longest(self.accept_at, self.shown)
        field = self.accept_field
        return [r for at, seen in places for r in seeing(Decision(at, field, reason, note), seen)]


def seeing(row: Decision, seen: Seen | None) -> list[Decision]:
    """A row with its `seen` cell, or several copies if one cell cannot hold that."""
    if seen is None:
        return [row]
    return [replace(row, seen=cell) for cell in seen.cells(row.location, row.field)]


Topic = list[Matter]
"""Matters that have one cause, and that one answer can settle."""


def all_accepted(topic: Topic, reason: str, note: str = "") -> list[Decision]:
    """One row for a whole topic, which closes these matters and no others of their rule."""
    shown = together(seen for matter in topic for seen in matter.shown)
    return seeing(Decision(ANY, topic[0].accept_field, reason, note), Seen(shown.marks))


def topics(matters: Iterable[Matter]) -> list[Topic]:
    """The most pressing first."""
    by_need = sorted(matters, key=lambda matter: get_args(Need).index(matter.need))
    return list(grouped(by_need, _topic).values())


def _topic(matter: Matter) -> Hashable:
    if matter.title or matter.need == "routine":
        return matter.need, matter.rule, matter.title
    is_by_dataset = matter.need == "doubt" and matter.field == "origin_source"
    dataset = matter.location.partition(".")[0] if is_by_dataset else ""
    return matter.need, matter.rule, matter.text, matter.field, dataset


def of_question(question: Question, shown: Shown) -> Iterator[Matter]:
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
                offers=question.offers,
                publishing_set=its_set,
                shown=(shown.question(question, location),),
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
        offers=finding.offers,
    )


def of_doubt(doubt: Doubt) -> Matter:
    """What it shows are the assumptions that it covers, which are added to it later."""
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
        shown=(Seen(),) * len(doubt.covers),
    )


def _as_it_stands(change: Change) -> str:
    when = "still" if change.is_notation else "now"
    return f"Its {change.field} is {when}: {change.after}." if change.after else ""


def of_assumptions(changes: Iterable[Change], shown: Shown) -> Iterator[Matter]:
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
                detail=_as_it_stands(change),
                accept_at=(change.location,),
                field=field,
                answer_at=(change.location,),
                value=value,
                shown=(shown.assumption(change),),
            )
