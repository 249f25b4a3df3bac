"""What is left to settle after a migration, sorted by how much it needs a person's judgement.

The screen, --review, the review page and the saved table all show these.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal, TypeVar

from migrate.catalogue.fields import ACCEPT
from migrate.catalogue.index import legal_value
from migrate.checks.finding import Finding
from migrate.checks.table import checks
from migrate.decisions.decision import Decision
from migrate.english import counted
from migrate.grouping import grouped
from migrate.record import Change, Question, answer_field
from migrate.run.result import Result

T = TypeVar("T")
Need = Literal["blocking", "doubt", "question", "error", "warning", "routine"]
"""From the greatest need to the least. An error or a warning here is one that is no question."""
EVERYWHERE = "*"


@dataclass(frozen=True)
class Item:
    """One thing to be settled."""

    location: str
    """Where it is accepted."""
    detail: str = ""
    field: str = ""
    """Empty if no decision can change it."""
    answer_at: tuple[str, ...] = ()
    value: str = ""
    """What is assumed so far."""
    suggestion: str = ""


@dataclass(frozen=True)
class Matter:
    """Things that have one cause, and that one answer can settle."""

    need: Need
    rule: str
    text: str
    items: tuple[Item, ...]
    title: str = ""
    """What a check finds. Its remedy is the text."""

    @property
    def accept_field(self) -> str:
        return ACCEPT + self.rule


def matters(result: Result) -> list[Matter]:
    questions = list(_questions(result.questions))
    asked = {(q.rule, q.location, q.cause) for q in result.questions}
    blocked = {(q.location, answer_field(q)) for q in result.questions if q.blocking and q.answer}
    findings = [
        finding
        for finding in result.findings
        if (finding.rule, finding.location, finding.cause) not in asked
        and blocked.isdisjoint((at, finding.answer) for at in finding.answer_at)
    ]
    return [
        *(matter for matter in questions if matter.need == "blocking"),
        *_doubts(result),
        *(matter for matter in questions if matter.need != "blocking"),
        *of_findings(findings),
        *_routine(result),
    ]


def _by(things: Iterable[T], key: Callable[[T], Hashable]) -> Iterable[list[T]]:
    return grouped(things, key).values()


def _questions(questions: Iterable[Question]) -> Iterator[Matter]:
    for same in _by(questions, _topic):
        first = same[0]
        need: Need = "blocking" if first.blocking else "question"
        if first.cause:
            check = checks()[first.rule]
            yield Matter(need, first.rule, check.remedy, tuple(map(_found_item, same)), check.title)
        else:
            items = tuple(item for question in same for item in _asked_items(question))
            yield Matter(need, first.rule, first.message, items)


def _topic(question: Question) -> Hashable:
    """The findings of one check belong together. Other questions do if they ask the same."""
    asks = None if question.cause else (question.message, answer_field(question))
    return question.blocking, question.rule, asks


def _found_item(question: Question) -> Item:
    """A finding is accepted where it is, though it may be answered elsewhere."""
    answer_at = question.covers or (question.location,)
    field = answer_field(question)
    return Item(question.location, question.cause, field, answer_at, "", question.suggestion)


def _asked_items(question: Question) -> list[Item]:
    field, value = question.answer or ("", "")
    locations = question.covers or (question.location,)
    return [Item(at, "", field, (at,), value, question.suggestion) for at in locations]


def _doubts(result: Result) -> Iterator[Matter]:
    for same in _by(result.doubts, lambda d: (d.location.partition(".")[0], d.rule, d.reason)):
        items = (
            Item(d.location, _count(d.covers), d.answer[0], (d.location,), d.answer[1])
            for d in same
        )
        yield Matter("doubt", same[0].rule, same[0].reason, tuple(items))


def _count(covers: tuple[str, ...]) -> str:
    return counted(len(covers), "value-level item") if len(covers) > 1 else ""


def of_findings(findings: Iterable[Finding]) -> Iterator[Matter]:
    for same in _by(findings, lambda finding: (finding.rule, finding.severity)):
        first = same[0]
        items = (
            Item(f.location, f.cause, f.answer or "", f.answer_at, "", f.suggestion) for f in same
        )
        need: Need = "warning" if first.severity == "Warning" else "error"
        yield Matter(need, first.rule, first.remedy, tuple(items), first.title)


def _routine(result: Result) -> Iterator[Matter]:
    elsewhere = {(at, doubt.answer[0]) for doubt in result.doubts for at in doubt.covers}
    elsewhere |= {(q.location, q.answer[0]) for q in result.questions if q.answer}
    routine = (
        change
        for change in result.changes
        if change.kind == "assumed" and (change.location, answer_field(change)) not in elsewhere
    )
    for same in _by(routine, lambda change: change.rule):
        commonest = max(_by(same, lambda change: change.reason), key=len)
        yield Matter("routine", same[0].rule, commonest[0].reason, tuple(map(_assumed_item, same)))


def _assumed_item(change: Change) -> Item:
    field, value = change.answer or ("", "")
    detail = f"Its {change.field} is now: {change.after}." if change.after else ""
    return Item(change.location, detail, field, (change.location,), value)


def rows_to_save(result: Result) -> list[Decision]:
    """The rows that follow the user's own. Left as they are, they change nothing in the define."""
    taken = {(row.location.upper(), row.field) for row in result.decisions}
    rows: dict[tuple[str, str], Decision] = {}
    for matter in matters(result):
        for row in _rows(matter, taken) if matter.need != "warning" else ():
            first = rows.setdefault((row.location, row.field), row)
            if row.suggestion and not (first.suggestion or first.value):
                rows[row.location, row.field] = replace(first, suggestion=row.suggestion)
    return list(rows.values())


def _rows(matter: Matter, taken: set[tuple[str, str]]) -> Iterator[Decision]:
    if matter.need == "routine" and len(matter.items) > 1:
        note = (
            f"{counted(len(matter.items), 'routine assumption')}, such as: {matter.text} "
            "To accept them all, give your reason as the value."
        )
        yield Decision(EVERYWHERE, matter.accept_field, "", note)
        return
    for item in matter.items:
        is_check = matter.rule in checks()
        note = " ".join(filter(None, [f"{matter.rule}:" * is_check, item.detail, matter.text]))
        places = [at for at in item.answer_at if (at.upper(), item.field) not in taken]
        if item.field and places:
            yield from (_readable(at, item, note) for at in places)
        else:
            yield Decision(item.location, matter.accept_field, "", note)


def _readable(location: str, item: Item, note: str) -> Decision:
    """A value from a faulty file moves to the note, since the saved table must open again."""
    value, suggestion = (legal_value(item.field, text) for text in (item.value, item.suggestion))
    if item.value and not value:
        note = f"The file has '{item.value}'. {note}"
    return Decision(location, item.field, value, note, suggestion=suggestion)
