"""Which of an output's findings its source had, which are gone, and which are new."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from migrate.checks.table import checks, checks_of
from migrate.document.views import STUDY
from migrate.record import RENAMING, Finding, Record


class History(NamedTuple):
    new: tuple[Finding, ...]
    already_lacking: tuple[Finding, ...]
    """What a 1.0 source lacked too, though no rule of 1.0 asked for it."""
    resolved: tuple[Finding, ...]


def new_locations(record: Record) -> dict[str, str]:
    """Where each thing of the source is in the output, if that has changed."""
    changes = (entry.change for entry in record.entries)
    renamed = {
        f"{change.location.partition(':')[0]}:{change.before}": change.location
        for change in changes
        if change.field == RENAMING and change.location.endswith(f":{change.after}")
    }
    return renamed | record.moves


def compare_findings(
    before: Sequence[Finding], after: Sequence[Finding], moves: dict[str, str], version: str
) -> History:
    """`version` is that of the source."""
    in_source = {key for finding in before for key in _keys(finding, moves)}
    in_output = {key for finding in after for key in _keys(finding, {})}
    resolved = tuple(f for f in before if in_output.isdisjoint(_keys(f, moves)))
    fresh = [finding for finding in after if in_source.isdisjoint(_keys(finding, {}))]
    moved = set(moves.values())
    lacking = {f: None for f in fresh if version == "1.0" and _was_lacking(f, moved)}
    return History(tuple(f for f in fresh if f not in lacking), tuple(lacking), resolved)


def _keys(finding: Finding, moves: dict[str, str]) -> Iterable[tuple[str, str]]:
    """What the study says of its guide in 2.0, a def:Standard says in 2.1."""
    for location in finding.covers or (finding.location,):
        is_standard = location.startswith("standard:")
        yield finding.rule, STUDY if is_standard else moves.get(location, location)


def _was_lacking(finding: Finding, moved: set[str]) -> bool:
    has_moved = finding.location in moved
    if checks()[finding.rule].against_the_variable:
        return not has_moved
    if finding.rule in checks_of("1.0"):  # These could not judge an item with no where clause.
        return has_moved
    return finding.rule in checks_of("2.0")
