"""The losses of a migration, open or accepted, as the lines of a table."""

from collections.abc import Iterator
from typing import NamedTuple

from migrate.catalogue.index import DEFINITION
from migrate.catalogue.properties import ORIGIN
from migrate.english import sentence_case
from migrate.facts import say
from migrate.grouping import grouped
from migrate.review.of_changes import Lost
from migrate.run.result import Result


class Loss(NamedTuple):
    """The same loss at one or more places."""

    what: str
    places: list[str]
    why: str
    accepted_because: str
    """Blank if it is open."""


def losses(result: Result) -> Iterator[Loss]:
    still_open = ((matter, "") for matter in result.matters)
    entries = (
        ((_what(lost), lost.reasons, reason), matter.at.spoken)
        for matter, reason in (*still_open, *result.accepted_losses)
        if isinstance(lost := matter.found, Lost)
    )
    for (what, reasons, accepted_because), same in grouped(entries, lambda entry: entry[0]).items():
        why = " ".join(say(reason.says, reason) for reason in reasons)
        yield Loss(what, [place for _, place in same], why, accepted_because)


def _what(lost: Lost) -> str:
    """Of a list, such as of keys, only what went. For an origin the reason says which part did."""
    name = sentence_case(lost.field)
    is_part_of_an_origin = lost.field == ORIGIN.field and lost.after
    if not lost.before or lost.field == DEFINITION.field or is_part_of_an_origin:
        return name
    kept = (lost.after or "").split(", ")
    return f"{name}: {', '.join(part for part in lost.before.split(', ') if part not in kept)}"
