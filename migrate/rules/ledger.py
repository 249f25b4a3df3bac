"""Run rules, and keep the account of what they did."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from migrate.evidence.decisions import Decision
from migrate.rules.base import Answer, Ask, Edit, Kind, Note, Rule, Subject
from migrate.rules.context import Context

_GRAVITY = ("exact", "assumed", "lost")


@dataclass(frozen=True, slots=True)
class Change:
    """One edit to the define, net of the steps that led to it."""

    rule: str
    kind: Kind
    location: str
    field: str
    before: str | None
    after: str | None
    reason: str
    answer: Answer | None = None
    """The field and value of the decision that would confirm an assumption."""


@dataclass(frozen=True, slots=True)
class Question:
    """Something that the file cannot say, and how to answer it."""

    rule: str
    location: str
    message: str
    blocking: bool
    answer: Answer | None = None
    """The decision field that answers it, and the value assumed so far."""
    covers: tuple[str, ...] = ()
    """For a question about several things, their locations."""


class Ledger:
    def __init__(self, context: Context) -> None:
        self.notes: list[str] = []
        self.facts: list[Decision] = []
        self._context = context
        self._changes: list[Change] = []
        self._latest: dict[tuple[str, str], int] = {}
        self._questions: dict[Question, None] = {}

    def run(self, rules: Iterable[Rule]) -> None:
        for rule in rules:
            reported = False
            for report in rule.apply(self._context.define, self._context):
                reported = True
                if isinstance(report, Edit):
                    for location in self._locations(report.subject):
                        self._record(rule.name, location, report)
                elif isinstance(report, Ask):
                    for location in self._locations(report.subject):
                        _, message, blocking, answer, covers = report
                        question = Question(
                            rule.name, location, message, blocking, answer, tuple(covers)
                        )
                        self._questions[question] = None
                elif isinstance(report, Note):
                    self.notes.append(report.text)
                else:
                    self.facts.append(report)
            if reported:
                self._context.refresh()

    def changes(self) -> list[Change]:
        """The net changes. An assumption that a decision agrees with is no longer one."""
        changes = []
        for change in self._changes:
            if change.kind == "assumed" and (row := self._settled(change)):
                change = replace(change, kind="exact", reason=f"Confirmed by {row}.", answer=None)
            if change.before != change.after:
                changes.append(change)
        return changes

    def questions(self) -> list[Question]:
        """The questions that no decision answers, and one for each decision that found nothing."""
        decisions = self._context.decisions
        questions = [q for q in self._questions if q.covers or not self._settled(q)]
        for row in decisions.unmatched():
            message = (
                f"{str(row).capitalize()} ({row.location}, {row.field}, {row.value}) matches "
                "nothing that can take it. Correct its location, or remove it."
            )
            questions.append(Question("decisions", row.location, message, blocking=False))
        return questions

    def _settled(self, record: Change | Question) -> Decision | None:
        field = record.answer[0] if record.answer else ""
        return self._context.decisions.applied.get((record.location, field))

    def _locations(self, subject: Subject) -> list[str]:
        if isinstance(subject, str):
            return [subject]
        if hasattr(subject, "location"):
            return [subject.location]
        return self._context.define.locations(subject)

    def _record(self, rule: str, location: str, edit: Edit) -> None:
        kind, _, field, before, after, reason, answer, is_decided = edit
        if before == after:
            return
        at = self._latest.get((location, field))
        if at is None or before is None or self._changes[at].after != before:
            self._latest[location, field] = len(self._changes)
            self._changes.append(Change(rule, kind, location, field, before, after, reason, answer))
            return
        # This edit carries on from an earlier one. The reader cares where it began and ended.
        earlier = self._changes[at]
        if not is_decided:
            if _GRAVITY.index(earlier.kind) >= _GRAVITY.index(kind):
                kind, answer = earlier.kind, answer or earlier.answer
            rule = earlier.rule if kind != "lost" else rule
            reason = f"{earlier.reason} {reason}"
        self._changes[at] = Change(
            rule, kind, location, field, earlier.before, after, reason, answer
        )
