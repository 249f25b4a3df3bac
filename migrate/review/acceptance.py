"""Close the questions, assumptions and findings that the user has accepted."""

from collections.abc import Iterable, Sequence
from dataclasses import replace

from migrate.catalogue.fields import ACCEPT
from migrate.checks.finding import Finding
from migrate.checks.table import checks
from migrate.decisions.decision import Decision
from migrate.decisions.table import Decisions
from migrate.english import listed, sentence_case
from migrate.record import Accepted, Change, Question
from migrate.rules.plan import RULES


class Acceptance:
    def __init__(self, decisions: Decisions) -> None:
        self._decisions = decisions
        self._accepted: dict[Accepted, None] = {}
        for row in decisions.acceptances:
            name = row.field.removeprefix(ACCEPT)
            if name not in (*RULES, *checks(), "decisions"):
                problem = f"there is no rule or check '{name}'. `define-migrate rules` lists them"
                raise decisions.refusal(row, problem)

    @property
    def accepted(self) -> tuple[Accepted, ...]:
        return tuple(self._accepted)

    @property
    def notes(self) -> list[str]:
        """One table may serve several commands, so a row that closes nothing is no question."""
        idle = self._decisions.idle_acceptances()
        rows = listed((f"{row.location},{row.field}" for row in idle), 5)
        return [f"Nothing was open to be accepted by {rows}."] if idle else []

    def findings(self, findings: Iterable[Finding]) -> list[Finding]:
        return [f for f in findings if not self._closes(f.rule, f.location, f.covers)]

    def questions(self, questions: Iterable[Question]) -> list[Question]:
        """A question about several things stays open for those that are not accepted."""
        still_open = []
        for question in questions:
            if self._accept(question.rule, question.location):
                continue
            left = tuple(at for at in question.covers if not self._accept(question.rule, at))
            if left or not question.covers:
                still_open.append(replace(question, covers=left))
        return still_open

    def change(self, change: Change) -> Change:
        row = self._accept(change.rule, change.location) if change.kind == "assumed" else None
        if row is None:
            return change
        reason = f"{change.reason} {sentence_case(str(row))} accepts that: {row.value}"
        return replace(change, kind="exact", reason=reason, answer=None)

    def _closes(self, rule: str, location: str, covers: Sequence[str]) -> bool:
        if self._accept(rule, location):
            return True
        is_whole = bool(covers) and all(self._decisions.find(at, ACCEPT + rule) for at in covers)
        if is_whole:
            for at in covers:
                self._accept(rule, at)
        return is_whole

    def _accept(self, rule: str, location: str) -> Decision | None:
        row = self._decisions.find(location, ACCEPT + rule)
        if row:
            self._accepted[Accepted(rule, location, row.value)] = None
        return row
