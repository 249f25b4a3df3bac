"""Close the questions, assumptions and findings that the user has accepted."""

from collections.abc import Iterable
from dataclasses import replace

from migrate.checks.finding import Finding
from migrate.checks.table import checks
from migrate.decisions.bind import reached
from migrate.decisions.binding import Match, closest
from migrate.decisions.row import ACCEPT, Row
from migrate.decisions.table import Table
from migrate.decisions.things import Thing, Things
from migrate.english import listed, sentence_case
from migrate.record import Accepted, Change, Question, Receipt
from migrate.review import receipts
from migrate.review.names import Names
from migrate.rules.plan import RULES


def check_acceptances(table: Table) -> None:
    for row in table.rows:
        name = row.field.removeprefix(ACCEPT)
        if row.is_acceptance and name not in (*RULES, *checks(), receipts.RULE):
            raise row.refusal(
                f"there is no rule or check '{name}'. `define-migrate rules` lists them"
            )


class Acceptance:
    def __init__(
        self, table: Table, names: Names, raised: Iterable[Change | Question | Finding]
    ) -> None:
        """`raised` is all that may be accepted, some of which is about no thing that rows know."""
        self._rows = [row for row in table.rows if row.is_acceptance]
        self._names = names
        self._matches: dict[tuple[str, str], list[Match]] = {}
        self._closed: dict[tuple[str, str], Row] = {}
        if not self._rows:
            return
        locations = (at for it in raised for at in (it.location, *getattr(it, "covers", ())))
        others = set(map(names.when_bound, locations)) - {thing.name for thing in names.things}
        things = Things([*names.things, *map(Thing.named, sorted(others))])
        for row in self._rows:
            for thing, match in reached(things, row):
                self._matches.setdefault((row.field, thing.name), []).append(match)

    @property
    def accepted(self) -> tuple[Accepted, ...]:
        return tuple(Accepted(rule, at, row.value) for (rule, at), row in self._closed.items())

    def receipts(self) -> dict[Row, Receipt]:
        closed: dict[Row, list[str]] = {row: [] for row in self._rows}
        overruled: set[Row] = set()
        for (rule, location), row in self._closed.items():
            closed[row].append(location)
            overruled.update(match.row for match in self._matches_at(rule, location))
        found = {}
        for row, covers in closed.items():
            receipt = Receipt(row.as_decision(), "applied", "", tuple(covers), row.location)
            if not covers and row in overruled:
                receipt = replace(receipt, status="overruled", reason="Closer rows accept it all.")
            elif not covers:
                receipt = replace(receipt, status="unmatched", reason="Nothing was open there.")
            found[row] = receipt
        return found

    def notes(self) -> list[str]:
        """One table may serve several commands, so a row that closes nothing is no question."""
        idle = [row for row, receipt in self.receipts().items() if receipt.status == "unmatched"]
        rows = listed((f"{row.location},{row.field}" for row in idle), 5)
        return [f"Nothing was open to be accepted by {rows}."] if idle else []

    def findings(self, findings: Iterable[Finding]) -> list[Finding]:
        return [finding for finding in findings if not self._closes(finding)]

    def questions(self, questions: Iterable[Question]) -> list[Question]:
        still_open = []
        for question in questions:
            if not self._accept(question.rule, question.location):
                closed = [at for at in question.covers if self._accept(question.rule, at)]
                still_open.append(question.without(closed))
        return list(filter(None, still_open))

    def change(self, change: Change) -> Change:
        if change.kind == "assumed" and (row := self._accept(change.rule, change.location)):
            return change.settled(
                f"{change.reason} {sentence_case(str(row))} accepts that: {row.value}"
            )
        return change

    def _closes(self, finding: Finding) -> bool:
        """A fault in a shared definition is accepted where it is reported, or at all its uses."""
        if self._accept(finding.rule, finding.location):
            return True
        if not finding.covers or not all(
            self._matches_at(finding.rule, at) for at in finding.covers
        ):
            return False
        return all(self._accept(finding.rule, at) for at in finding.covers)

    def _matches_at(self, rule: str, location: str) -> list[Match]:
        return self._matches.get((ACCEPT + rule, self._names.when_bound(location)), [])

    def _accept(self, rule: str, location: str) -> Row | None:
        for row in closest(self._matches_at(rule, location)):
            self._closed[rule, location] = row
            return row
        return None
