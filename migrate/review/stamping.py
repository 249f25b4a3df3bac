"""Give each settled row the `seen` cell with which it is saved."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from migrate.checks.links import ONLY_IN_VALIDATE
from migrate.decisions.memory import Outdated, named_by_oid
from migrate.decisions.row import Row
from migrate.decisions.seen import SeenCell, digest, together
from migrate.document.locations import Kind, Location
from migrate.grouping import grouped
from migrate.record import ACCEPT, Decision
from migrate.review.acceptance import Acceptance
from migrate.review.baseline import Baseline
from migrate.review.forms import seeing
from migrate.review.rows_of_030 import note_without_quotes
from migrate.review.saved_table import Settled


def stamped(
    settled: Settled,
    baseline: Baseline,
    outdated: Sequence[Outdated],
    acceptance: Acceptance,
) -> Iterator[Decision]:
    """A row keeps what it first answered, so saving it again does not make it up to date."""
    stale = grouped(outdated, lambda found: found.row)
    for row in settled.given:
        note = row.note
        if row.is_acceptance:
            seen = _of_acceptance(row, acceptance)
            note = note_without_quotes(note, row.remembered or SeenCell())
        elif row.remembered and row.remembered.marks:
            seen = _kept(row, row.remembered, stale.get(row, []))
        else:
            earlier = row.remembered or SeenCell()
            seen = replace(
                baseline.for_row(row),
                offered=earlier.offered,
                place=earlier.place,
                kept=earlier.kept,
            )
        yield from seeing(replace(row.as_decision(), note=note, row=None, sheet=None), seen)
    for number, made in enumerate(settled.from_rules, 1):
        place = str(number) if Location.of(made.location).kind is Kind.STANDARD else ""
        offer = baseline.for_answer(made.location, made.field, made.value)
        yield from seeing(made, replace(offer, place=place))


def _of_acceptance(row: Row, acceptance: Acceptance) -> SeenCell | None:
    """A migration cannot see what a row for `validate` alone closes."""
    is_for_validate = row.field.removeprefix(ACCEPT) in ONLY_IN_VALIDATE
    return row.remembered if is_for_validate else acceptance.to_save(row)


def _kept(row: Row, seen: SeenCell, stale: list[Outdated]) -> SeenCell:
    now = together(found.now for found in stale)
    named = set(map(digest, named_by_oid(row)))
    states = {state for _, state in seen.marks | now.marks}
    return replace(
        seen,
        identities=frozenset(pair for pair in seen.identities if pair[0] in named),
        quotes=frozenset(quote for quote in seen.quotes | now.quotes if quote[0] in states),
        stale_value=digest(row.value) if stale else "",
        later_marks=now.marks,
    )
