"""Which of an output's findings its source had, which are gone, and which are new."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from migrate.checks.table import checks, checks_of
from migrate.document.locations import Kind, Location
from migrate.document.views import STUDY
from migrate.matter import Matter
from migrate.record import RENAMING, Record


class History(NamedTuple):
    new: tuple[Matter, ...]
    already_lacking: tuple[Matter, ...]
    """What a 1.0 source lacked too, though no rule of 1.0 asked for it."""
    resolved: tuple[Matter, ...]


def new_locations(record: Record) -> dict[str, str]:
    """Where each thing of the source is in the output, if that has changed."""
    renamed = {}
    for change in (entry.change for entry in record.entries if entry.change.field == RENAMING):
        now = Location.of(change.location)
        if now.prefix and now.name == change.after:
            renamed[f"{now.prefix}:{change.before}"] = change.location
    return renamed | record.moves


def compare_findings(
    before: Sequence[Matter], after: Sequence[Matter], moves: dict[str, str], version: str
) -> History:
    """`version` is that of the source."""
    in_source = {key for finding in before for key in _keys(finding, moves)}
    in_output = {key for finding in after for key in _keys(finding, {})}
    resolved = tuple(f for f in before if in_output.isdisjoint(_keys(f, moves)))
    fresh = [finding for finding in after if in_source.isdisjoint(_keys(finding, {}))]
    moved = set(moves.values())
    lacking = {f: None for f in fresh if version == "1.0" and _was_lacking(f, moved)}
    return History(tuple(f for f in fresh if f not in lacking), tuple(lacking), resolved)


def _keys(finding: Matter, moves: dict[str, str]) -> Iterable[tuple[str, str]]:
    """What the study says of its guide in 2.0, a def:Standard says in 2.1."""
    for location in finding.covers:
        is_standard = Location.of(location).kind is Kind.STANDARD
        yield finding.rule, STUDY if is_standard else moves.get(location, location)


def _was_lacking(finding: Matter, moved: set[str]) -> bool:
    has_moved = finding.reported_at in moved
    if checks()[finding.rule].against_the_variable:
        return not has_moved
    if finding.rule in checks_of("1.0"):  # These could not judge an item with no where clause.
        return has_moved
    return finding.rule in checks_of("2.0")
