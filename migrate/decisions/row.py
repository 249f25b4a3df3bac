"""A row of the decisions table, parsed."""

import dataclasses
from dataclasses import dataclass

from migrate.decisions.refusals import Refusal, RefusedRowsError
from migrate.decisions.seen import SeenCell, digest
from migrate.document.conditions import Condition
from migrate.document.locations import Location
from migrate.record import Decision


@dataclass(frozen=True, kw_only=True)
class Row(Decision):
    """Its field and its value are in their proper spelling."""

    table: str
    """The name of the file that it is in."""
    index_in_table: int = dataclasses.field(compare=False)
    target: Location
    wanted: str | None = dataclasses.field(compare=False)
    """The value to write, which for `none` is None."""
    condition: Condition = ()
    """What a `where` row says."""
    slot: str
    """What it decides of its thing: its field, and for the study's date, for which sets."""
    is_unclear: bool = False
    """Whether it says None, which could be the word or could mean none. It is not applied."""
    builds: bool = dataclasses.field(default=False, compare=False)
    """Whether a `codelist` row wants one to be made, and not one of the file's."""
    remembered: SeenCell | None = None
    """Its `seen` cell. A row without one applies to whatever it names."""

    @property
    def is_as_offered(self) -> bool:
        return self.remembered is not None and digest(self.value) in self.remembered.offered

    def as_decision(self) -> Decision:
        return Decision(**{f.name: getattr(self, f.name) for f in dataclasses.fields(Decision)})

    def refusal(self, problem: str) -> RefusedRowsError:
        return refusal(self.table, self.index_in_table, self, problem)

    def conflict(self, other: "Row", location: str) -> RefusedRowsError:
        first, second = sorted((self, other), key=lambda row: (row.sheet or "", row.row or 0))
        both = f"rows {first.row} and {second.row}"
        if self.sheet or not (self.row and other.row):
            both = f"{first} and {second}"
        message = (
            f"{self.table}, {both}: they give {location} different values of {self.field}, "
            f"'{first.value}' and '{second.value}'. Remove one, or make its location more specific."
        )
        return RefusedRowsError(Refusal(second.index_in_table, message))


def refusal(table: str, index: int, decision: Decision, problem: str) -> RefusedRowsError:
    place = f"{table}, {decision.position}" if decision.row else table
    return RefusedRowsError(Refusal(index, f"{place}: {problem}."))
