"""The rows with which a user can settle a matter, each with its `seen` cell."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from migrate.decisions.seen import SeenCell, together
from migrate.document.locations import ANY
from migrate.matter import Matter
from migrate.record import ACCEPT, Decision, Offer
from migrate.review.baseline import Baseline
from migrate.review.recognition import Recogniser


@dataclass(frozen=True)
class Form:
    """Its locations are those by which a row must know each thing."""

    matter: Matter
    accept_at: tuple[str, SeenCell]
    answer_at: tuple[tuple[str, SeenCell], ...]
    suggestion: tuple[tuple[Offer, SeenCell], ...]

    @classmethod
    def of(cls, matter: Matter, recogniser: Recogniser, baseline: Baseline) -> "Form":
        in_a_row, field = recogniser.names.in_a_row, matter.field
        offered = matter.assumed, matter.suggested_value
        answer_at = tuple(
            (in_a_row(at, field), baseline.for_answer(at, field, *offered))
            for at in matter.answer_at
        )
        suggestion = tuple(
            (row._replace(location=in_a_row(row.location, row.field)), baseline.for_answer(*row))
            for row in matter.suggested
            if not matter.suggested_value
        )
        accept_at = in_a_row(matter.location, None), recogniser.seen(matter)
        return cls(matter, accept_at, answer_at, suggestion)

    def answered(self, value: str, note: str = "") -> list[Decision]:
        field, its_set = self.matter.field, self.matter.publishing_set
        if its_set and value and "=" not in value:
            value = f"{its_set}={value}"
        rows = (seeing(Decision(at, field, value, note), seen) for at, seen in self.answer_at)
        return [row for copies in rows for row in copies]

    def suggested(self, note: str = "") -> list[Decision]:
        if value := self.matter.suggested_value:
            return self.answered(value, note)
        rows = (seeing(Decision(*offer, note), seen) for offer, seen in self.suggestion)
        return [row for copies in rows for row in copies]

    def accepted(self, reason: str, note: str = "") -> list[Decision]:
        location, seen = self.accept_at
        return seeing(Decision(location, ACCEPT + self.matter.raised_by, reason, note), seen)


def all_accepted(group: Iterable[Form], reason: str, note: str = "") -> list[Decision]:
    """One row for a whole group, which closes these matters and no others of their rule."""
    forms = list(group)
    seen = SeenCell(closes=together(form.accept_at[1] for form in forms).closes)
    return seeing(Decision(ANY, ACCEPT + forms[0].matter.raised_by, reason, note), seen)


def seeing(row: Decision, seen: SeenCell | None) -> list[Decision]:
    """A row with its `seen` cell, or several copies if one cell cannot hold that."""
    if seen is None:
        return [row]
    return [replace(row, seen=cell) for cell in seen.cells(row.location, row.field)]
