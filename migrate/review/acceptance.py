"""Close the matters that the user has accepted."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from migrate.checks.table import checks
from migrate.decisions.bind import reached
from migrate.decisions.binding import Match, closest
from migrate.decisions.row import Row
from migrate.decisions.seen import SeenCell, together
from migrate.decisions.table import Table
from migrate.decisions.things import DefinePart, DefineParts
from migrate.english import counted, listed
from migrate.facts import Aside, say
from migrate.matter import Matter, ask
from migrate.record import ACCEPT, SPEC_RULES, Accepted, Receipt
from migrate.review import receipts, rows_of_030
from migrate.review.about_rows import AboutARow
from migrate.review.recognition import Recogniser, values_in_words
from migrate.review.rows_of_030 import Likeness
from migrate.rules.plan import REPAIRS, RULES

_UNKNOWN = "-"
"""The state of a matter whose values are known only to have been others."""


def check_rule_name(row: Row) -> None:
    if row.field == "repair" and row.value not in REPAIRS:
        raise ValueError(f"'{row.value}' is no repair. Use one of {', '.join(REPAIRS)}")
    name = row.field.removeprefix(ACCEPT)
    if row.is_acceptance and name not in (*RULES, *checks(), receipts.RULE, *SPEC_RULES):
        raise ValueError(f"there is no rule or check '{name}'. `define-migrate rules` lists them")


class AcceptedAnother(AboutARow):
    title = "What you accepted has changed"
    says = "{row} ({row_location}, {field}, {value}) is out of date for {thing}. {change}"
    advice = "That matter is open again. Settle it anew, and remove the old row."
    aspect = "accepted"
    was: Aside[str]
    now: Aside[str]

    @property
    def change(self) -> str:
        was = f"these values: {self.was}" if self.was else "other values, which it does not show"
        return f"It accepted {was}. The values are now: {self.now}."


class Closing(NamedTuple):
    """A row has closed one of the things that were raised about a fault."""

    row: Row
    matter: Matter
    part: Matter
    location: str
    is_compared: bool = True


@dataclass
class _Account:
    """What one row has met."""

    closed: list[Closing] = field(default_factory=list)
    recognised: list[Matter] = field(default_factory=list)
    """Those that it was saved for, even if a closer row has closed them."""
    changed: list[Matter] = field(default_factory=list)
    is_overruled: bool = False
    old_keys: set[str] = field(default_factory=set)


class Acceptance:
    """A row with a `seen` cell closes the matters in that. Any other closes all that it names."""

    def __init__(self, table: Table, recogniser: Recogniser, raised: Iterable[Matter]) -> None:
        """`raised` is all that may be accepted, some of which is about no thing that rows know."""
        self._recogniser = recogniser
        self._accounts = {row: _Account() for row in table.rows if row.is_acceptance}
        self._naming: dict[tuple[str, str], list[Match]] = {}
        """By field and location."""
        self._remembering: dict[str, list[Row]] = {}
        """By the key of each matter that they were saved for."""
        self._of_030: dict[tuple[str, str], list[Row]] = {}
        """By field and key."""
        self.closings: dict[str, Closing] = {}
        """By the id of each part of a closed matter."""
        if not self._accounts:
            return
        names = recogniser.names
        locations = (at for matter in raised for at in (matter.reported_at, *matter.covers))
        others = set(map(names.when_bound, locations)) - {thing.name for thing in names.things}
        things = DefineParts([*names.things, *map(DefinePart.named, sorted(others))])
        for row in self._accounts:
            for thing, match in reached(things, row):
                self._naming.setdefault((row.field, thing.name), []).append(match)
            seen = row.remembered or SeenCell()
            for key in {key for key, _ in seen.closes}:
                self._remembering.setdefault(key, []).append(row)
            for key in seen.states:
                self._of_030.setdefault((row.field, key), []).append(row)

    def left_open(self, matters: Sequence[Matter]) -> list[Matter]:
        if not self._accounts:
            return list(matters)
        left = [matter for matter in matters if not self._close(matter)]
        by_old_rows = {
            (at, closing.part.field): closing.row
            for closing in self.closings.values()
            if closing.part.breach and self._accounts[closing.row].old_keys
            for at in closing.part.answer_at
        }
        for matter in left:
            if not matter.parts and rows_of_030.closed_along(matter, by_old_rows):
                row = by_old_rows[matter.location, matter.field]
                self._record([Closing(row, matter, matter, matter.location, is_compared=False)])
        return [matter for matter in left if matter.id not in self.closings]

    def _close(self, matter: Matter) -> bool:
        """A row for any of its parts closes all of them, unless it saw one with other values."""
        likenesses = [self._likenesses(part) for part in matter.whole]
        changed = {row for own in likenesses for row in own if own[row] is Likeness.CHANGED}
        for row in changed:
            self._accounts[row].changed.append(matter)
        # One finding that has changed reopens the fault, whatever was accepted of its other parts.
        has_changed = any(
            part.breach and set(own.values()) == {Likeness.CHANGED}
            for part, own in zip(matter.whole, likenesses, strict=True)
        )
        closings: list[Closing] = []
        for part, own in zip(matter.whole, likenesses, strict=True):
            saved_for_it = {row: own[row] for row in own if not (has_changed or row in changed)}
            for row in saved_for_it:
                self._accounts[row].recognised.append(matter)
            closings += self._closings(matter, part, saved_for_it)
        self._record(closings)
        return bool(closings)

    def _likenesses(self, part: Matter) -> dict[Row, Likeness]:
        """For each row that was saved for it, whether it is still as it was."""
        recogniser, found = self._recogniser, {}
        for key in rows_of_030.keys(part, recogniser) if self._of_030 else ():
            for row in self._of_030.get((ACCEPT + part.rule, key), ()):
                assert row.remembered is not None
                found[row] = rows_of_030.likeness(row.remembered, part, recogniser)
                self._accounts[row].old_keys.add(key)
        keys = recogniser.keys(part) if self._remembering else ()
        for row in dict.fromkeys(row for key in keys for row in self._remembering.get(key, ())):
            assert row.remembered is not None
            is_same = not row.remembered.closes.isdisjoint(recogniser.seen(part).closes)
            found[row] = Likeness.SAME if is_same else Likeness.CHANGED
        return found

    def _closings(self, matter: Matter, part: Matter, saved: dict[Row, Likeness]) -> list[Closing]:
        """The closest row that names it, or else one that knew it at another location."""
        for location in dict.fromkeys((part.reported_at, part.location)):
            name = self._recogniser.names.when_bound(location)
            naming = self._naming.get((ACCEPT + part.rule, name), [])
            if fitting := [m for m in naming if m.row.remembered is None or m.row in saved]:
                rows = [*closest(fitting), *(match.row for match in fitting), *saved]
                break
        else:
            location, rows = part.location, list(saved)
        for row in rows:
            self._accounts[row].is_overruled = True
        return [
            Closing(row, matter, part, location, saved.get(row) is not Likeness.NOT_COMPARED)
            for row in rows[:1]
        ]

    def _record(self, closings: list[Closing]) -> None:
        for closing in closings:
            self._accounts[closing.row].closed.append(closing)
            for part in closing.matter.whole:
                self.closings.setdefault(part.id, closing._replace(part=part))
            self.closings[closing.part.id] = closing

    @property
    def accepted(self) -> tuple[Accepted, ...]:
        found = (
            Accepted(
                closing.part.rule,
                closing.location,
                row.value,
                closing.is_compared,
                closing.matter.need == "loss",
            )
            for row, account in self._accounts.items()
            for closing in account.closed
        )
        return tuple(dict.fromkeys(found))

    def to_save(self, row: Row) -> SeenCell:
        """A row keeps what it first accepted, so saving it again does not bring it up to date."""
        account, earlier = self._accounts[row], row.remembered or SeenCell()
        if row.remembered and not account.old_keys:
            return rows_of_030.without(earlier, set()) if earlier.marks else earlier
        its_own = (*account.recognised, *(closing.matter for closing in account.closed))
        closed = {matter.id: matter for matter in its_own}
        now = together(map(self._recogniser.seen, closed.values()))
        changed = (part for matter in account.changed for part in matter.whole)
        gone = {(key, _UNKNOWN) for part in changed for key in self._recogniser.keys(part)}
        quotes = now.quotes if len(closed) == 1 else frozenset()
        if self._change_for(row):
            quotes = frozenset({(_UNKNOWN, "")})
        left = rows_of_030.without(earlier, account.old_keys)
        return replace(left, closes=earlier.closes | now.closes | gone, quotes=quotes)

    def receipts(self) -> dict[Row, Receipt]:
        found = {}
        for row, account in self._accounts.items():
            covers = tuple(dict.fromkeys(closing.location for closing in account.closed))
            receipt = Receipt(row.as_decision(), "applied", "", covers, row.location)
            if change := self._change_for(row):
                receipt = replace(receipt, status="out of date", reason=say("{change}", change))
            elif not covers and account.is_overruled:
                receipt = replace(receipt, status="overruled", reason="Closer rows accept it all.")
            elif not covers:
                receipt = replace(receipt, status="unmatched", reason="Nothing was open there.")
            found[row] = receipt
        return found

    def about_changes(self) -> Iterator[Matter]:
        """Ask about each row that accepted one matter, which is open again with other values."""
        for row, account in self._accounts.items():
            if change := self._change_for(row):
                yield from ask(account.changed[0].location, change, rule=receipts.RULE)

    def _change_for(self, row: Row) -> AcceptedAnother | None:
        account, seen = self._accounts[row], row.remembered
        still_open = [matter for matter in account.changed if matter.id not in self.closings]
        is_about_a_row = row.field == ACCEPT + receipts.RULE
        if not (seen and seen.quotes and still_open) or account.closed or is_about_a_row:
            return None
        was = "" if seen.marks else min(seen.quotes)[1]  # An old quote may name a subject.
        now = values_in_words(still_open[0])
        return AcceptedAnother(*AboutARow.of(row), was, now)

    def not_compared(self) -> Iterator[str]:
        if count := sum(not accepted.is_compared for accepted in self.accepted):
            yield (
                f"Accepted under 0.3.0 and not compared: {counted(count, 'matter')}. Their rows do "
                "not show what the values then were, so check that you still accept them."
            )

    def notes(self) -> Iterator[str]:
        """One table may serve several commands, so a row that closes nothing is no question."""
        yield from self.not_compared()
        idle = [row for row, receipt in self.receipts().items() if receipt.status == "unmatched"]
        if rows := listed((f"{row.location},{row.field}" for row in idle), 5):
            yield f"Nothing was open to be accepted by {rows}."
