"""Close the questions, assumptions and findings that the user has accepted."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from migrate.checks.table import checks
from migrate.decisions.bind import reached
from migrate.decisions.binding import Match, closest
from migrate.decisions.memory import in_quotes
from migrate.decisions.row import Row
from migrate.decisions.seen import Seen, together
from migrate.decisions.table import Table
from migrate.decisions.things import Thing, Things
from migrate.english import listed, sentence_case
from migrate.record import ACCEPT, SPEC_RULES, Accepted, Change, Finding, Question, Receipt
from migrate.review import receipts
from migrate.review.shown import Shown
from migrate.rules.plan import REPAIRS, RULES


def check_rule_names(table: Table) -> None:
    for row in table.rows:
        if row.field == "repair" and row.value not in REPAIRS:
            raise row.refusal(f"'{row.value}' is no repair. Use one of {', '.join(REPAIRS)}")
        name = row.field.removeprefix(ACCEPT)
        if row.is_acceptance and name not in (*RULES, *checks(), receipts.RULE, *SPEC_RULES):
            raise row.refusal(
                f"there is no rule or check '{name}'. `define-migrate rules` lists them"
            )


class Acceptance:
    """A row with a `seen` cell closes the matters in that. Any other closes all that it names."""

    def __init__(
        self, table: Table, shown: Shown, raised: Iterable[Change | Question | Finding]
    ) -> None:
        """`raised` is all that may be accepted, some of which is about no thing that rows know."""
        self._rows = [row for row in table.rows if row.is_acceptance]
        self._shown = shown
        self._matches: dict[tuple[str, str], list[Match]] = {}
        self._remembering: dict[tuple[str, str], list[Row]] = {}
        """By their field and by the key of each matter that they were saved for."""
        self._closed: dict[Row, list[tuple[str, Seen]]] = {row: [] for row in self._rows}
        self._overruled: set[Row] = set()
        self._changed: dict[Row, tuple[str, Seen]] = {}
        """The rows for which a matter is still open that they were saved for, in other words."""
        self.explained: list[tuple[Finding, str]] = []
        """The findings that have been closed, each with the user's reason."""
        if not self._rows:
            return
        names = shown.names
        locations = (at for it in raised for at in (it.location, *getattr(it, "covers", ())))
        others = set(map(names.when_bound, locations)) - {thing.name for thing in names.things}
        things = Things([*names.things, *map(Thing.named, sorted(others))])
        for row in self._rows:
            for thing, match in reached(things, row):
                self._matches.setdefault((row.field, thing.name), []).append(match)
            for key in row.remembered.states if row.remembered else ():
                self._remembering.setdefault((row.field, key), []).append(row)

    @property
    def accepted(self) -> tuple[Accepted, ...]:
        found = (
            Accepted(row.field.removeprefix(ACCEPT), location, row.value)
            for row, closed in self._closed.items()
            for location, _ in closed
        )
        return tuple(dict.fromkeys(found))

    def closed_by(self) -> dict[Row, Seen]:
        """Only a single matter is quoted, since only that is asked about if it changes."""
        found = {}
        for row, closed in self._closed.items():
            all_closed = together(seen for _, seen in closed)
            found[row] = all_closed if len(closed) == 1 else Seen(all_closed.marks)
        return found

    def receipts(self) -> dict[Row, Receipt]:
        found = {}
        reworded = dict(self._reworded())
        for row, closed in self._closed.items():
            covers = tuple(dict.fromkeys(location for location, _ in closed))
            receipt = Receipt(row.as_decision(), "applied", "", covers, row.location)
            if row in reworded:
                receipt = replace(receipt, status="out of date", reason=reworded[row])
            elif not covers and row in self._overruled:
                receipt = replace(receipt, status="overruled", reason="Closer rows accept it all.")
            elif not covers:
                receipt = replace(receipt, status="unmatched", reason="Nothing was open there.")
            found[row] = receipt
        return found

    def about_changes(self) -> list[Question]:
        """Ask about each row that accepted one matter, which is open again in other words."""
        return [
            Question(
                receipts.RULE,
                self._changed[row][0],
                f"{row.in_a_question} is out of date. {reason} Settle that matter anew, or remove "
                "the row.",
                blocking=False,
            )
            for row, reason in self._reworded()
        ]

    def _reworded(self) -> Iterator[tuple[Row, str]]:
        for row, (_, now) in self._changed.items():
            is_about_a_row = row.field == ACCEPT + receipts.RULE
            if (
                row.remembered
                and row.remembered.quotes
                and not (self._closed[row] or is_about_a_row)
            ):
                yield row, in_quotes(min(row.remembered.quotes)[1], min(now.quotes)[1])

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
            closed = [at for at in question.locations if self._closes_at(question, at)]
            still_open.append(question.without(closed))
        return list(filter(None, still_open))

    def change(self, change: Change) -> Change:
        if change.kind != "assumed" or not self._rows:
            return change
        if row := self._accept(change.rule, [change.location], self._shown.assumption(change)):
            reason = f"{change.reason} {sentence_case(str(row))} accepts that: {row.value}"
            return change.settled(reason)
        return change

    def _closes_at(self, question: Question, location: str) -> bool:
        """A question about several things is accepted where it is asked, or at each of them."""
        seen = self._shown.question(question, location)
        return bool(self._accept(question.rule, [question.location, location], seen))

    def _closes(self, finding: Finding) -> bool:
        """A fault in a shared definition is accepted where it is reported, or at all its uses."""
        if not self._rows:
            return False
        rule, seen = finding.rule, self._shown.finding(finding)
        at_each = [self._naming(rule, at, seen) for at in finding.covers]
        is_at_each = at_each and all(at_each) and not self._naming(rule, finding.location, seen)
        places = finding.covers if is_at_each else [finding.location]
        rows = [self._accept(rule, [location], seen) for location in places]
        if rows[0]:
            self.explained.append((finding, rows[0].value))
        return bool(rows[0])

    def _naming(self, rule: str, location: str, seen: Seen) -> list[Match]:
        """The rows that name a location, without those that were saved for other matters."""
        matches = self._matches.get((ACCEPT + rule, self._shown.names.when_bound(location)), [])
        return [match for match in matches if _was_for(match.row, seen)]

    def _accept(self, rule: str, locations: list[str], seen: Seen) -> Row | None:
        """A row knows its matter even if that is now at another location, under a new OID."""
        keys = ((ACCEPT + rule, key) for key in seen.states)
        earlier = [row for key in keys for row in self._remembering.get(key, ())]
        choices = [(at, closest(self._naming(rule, at, seen))) for at in locations]
        choices.append((locations[-1], [row for row in earlier if _was_for(row, seen)]))
        for location, rows in choices:
            if rows:
                self._closed[rows[0]].append((location, seen))
                self._overruled.update(match.row for match in self._naming(rule, location, seen))
                return rows[0]
        self._changed |= dict.fromkeys(earlier, (locations[-1], seen))
        return None


def _was_for(row: Row, seen: Seen) -> bool:
    return row.remembered is None or not row.remembered.marks.isdisjoint(seen.marks)
